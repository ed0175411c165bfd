"""Which standard gears agree with a few measurements of an unknown one."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import product

from gearcad.generation import gauging
from gearcad.generation.toothing import Toothing
from gearcad.geometry.units import INCH

# ISO 54, first and second choice, and the finer modules in common use.
_MODULES = (
    0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.7, 0.75, 0.8, 1, 1.25, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 16,
    20, 25, 32, 40, 50,
)  # fmt: skip
_RARER_MODULES = (
    0.1, 0.15, 0.35, 0.45, 0.9, 1.125, 1.375, 1.75, 2.25, 2.75, 3.25, 3.5, 3.75, 4.5, 5.5, 6.5, 7,
    9, 11, 14, 18, 22, 28, 36, 45,
)  # fmt: skip
_PITCHES = (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10, 12, 16, 20, 24, 32, 48, 64, 80, 96, 120)
_RARER_PITCHES = (1.25, 1.75, 2.25, 3.5, 7, 9, 11, 14, 18, 22, 26, 28, 30, 36, 40, 44, 56, 72, 100)
# Each with what its rarity adds to the score.
_PRESSURE_ANGLES = (
    (20, 0.0),
    (14.5, 1.0),
    (25, 1.5),
    (15, 3.0),
    (17.5, 3.0),
    (22.5, 3.0),
    (30, 3.0),
)
_ADDENDA = ((1.0, 0.0), (0.8, 2.5))
_WORST_SCORE = 25.0


@dataclass(frozen=True)
class Readings:
    """What was measured, in mm and radians. `spans` are by the number of teeth spanned."""

    teeth: int
    tip_diameter: float
    spans: Mapping[int, float]
    uncertainty: float
    #: None if the gear is helical at an angle that is not known.
    helix_angle: float | None = 0.0


@dataclass(frozen=True)
class Candidate:
    """A gear that fits. Lengths are in mm; the lower its `score`, the likelier it is."""

    toothing: Toothing
    diametral_pitch: float | None
    addendum_factor: float
    profile_shift: float
    #: What the spans lack of the thickness that the shift gives: backlash and wear.
    thinning: float
    #: The readings less this gear's sizes, after thinning.
    tip_error: float
    span_error: float
    score: float


def candidates(readings: Readings) -> list[Candidate]:
    """The best gear of each standard pitch and pressure angle that fits, the likeliest first."""
    pitches = [
        *((m, None, 2.0 * (m in _RARER_MODULES)) for m in _MODULES + _RARER_MODULES),
        *((INCH / p, p, 2.0 * (p in _RARER_PITCHES)) for p in _PITCHES + _RARER_PITCHES),
    ]
    found = []
    for (module, pitch, rarity), (angle, oddness) in product(pitches, _PRESSURE_ANGLES):
        spur = Toothing(readings.teeth, module, math.radians(angle))
        best = min(_readings_of(readings, spur, pitch), key=lambda c: c.score, default=None)
        if best and best.score + rarity + oddness < _WORST_SCORE:
            found.append(replace(best, score=best.score + rarity + oddness))
    return sorted(found, key=lambda candidate: candidate.score)


def _readings_of(readings: Readings, spur: Toothing, pitch: float | None) -> Iterator[Candidate]:
    """The ways to explain the tip diameter: with no shift, and with the shift that it implies."""
    for addendum, rarity in _ADDENDA:
        helix = readings.helix_angle
        if helix is None:
            cosine = (
                spur.teeth
                * spur.module
                / max(readings.tip_diameter - 2 * addendum * spur.module, 1e-9)
            )
            if not 0.7 < cosine < 0.999:
                continue
            helix = math.acos(cosine)
        gear = replace(spur, helix_angle=helix)
        implied = (readings.tip_diameter / 2 - gear.reference_radius) / gear.module - addendum
        thickness = sum(
            gauging.thickness_for_span(gear, size, count) for count, size in readings.spans.items()
        ) / len(readings.spans)
        span_error = max(
            (size - gauging.span(gear, thickness, count) for count, size in readings.spans.items()),
            key=abs,
        )
        # Tips are shortened at will, so the spans may give the shift in place of the tip.
        by_span = gear.profile_shift(thickness + 0.03 * gear.module)
        for shift, penalty in ((0.0, 0.0), (round(implied, 2), 4.0), (round(by_span, 2), 6.0)):
            if not -1 <= shift <= 1.5:
                continue
            thinning = gear.thickness(shift) - thickness
            tip_error = 2 * gear.module * (implied - shift)
            score = rarity + penalty + (shift / 0.6) ** 2
            score += 2 * (span_error / readings.uncertainty) ** 2
            # Blanks are turned small and teeth cut thin far more often than the reverse.
            score += _one_sided(-tip_error, 0.04 * gear.module + 0.03, 2 * readings.uncertainty)
            score += _one_sided(thinning, 0.04 * gear.module + 0.05, readings.uncertainty)
            yield Candidate(gear, pitch, addendum, shift, thinning, tip_error, span_error, score)


def _one_sided(lack: float, usual: float, uncertainty: float) -> float:
    if lack < 0:
        return (lack / uncertainty) ** 2
    # Wear may be several times the usual allowance, so this grows slowly.
    return 2 * math.log1p((lack / (usual + uncertainty)) ** 2) + (lack / (4 * usual)) ** 2
