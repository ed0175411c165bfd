"""A worm wheel as the envelope of its worm.

Turning a worm is the same as sliding it along its axis. So in each plane square to the
wheel's axis the worm's section is a rack, and the wheel's section is what that rack cuts.
An *offset* is such a plane's distance above the mid-plane, for a right-hand worm.
"""

import cmath
import math
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

import numpy as np

from gearcad.generation.envelope import rack_envelope
from gearcad.generation.frames import CircularFrame
from gearcad.generation.trimming import nearest_chain
from gearcad.generation.undercut_crossing import initial_rise, joined
from gearcad.generation.worm_thread import MIRROR, Thread
from gearcad.geometry.arrays import Points, Reals
from gearcad.geometry.curves import Arc, Curve, Traced
from gearcad.geometry.profile import Profile
from gearcad.geometry.solvers import find_root

_ALONG = np.linspace(0, 1, 33)
#: Below this pressure angle in a section, the hob's flank all but overhangs.
_LEAST_SLOPE = math.tan(math.radians(1))


@dataclass(frozen=True)
class Hobbing:
    """A hob with the worm's flanks, which reaches `hob_radius` from its own axis.

    The blank is a cylinder of `outside_radius`, with a throat of `throat_radius` round the hob.
    """

    hob: Thread
    teeth: int
    centre_distance: float
    hob_radius: float
    hob_tip_radius: float
    throat_radius: float
    outside_radius: float
    _sides: dict[float, list[Curve]] = field(
        default_factory=dict, init=False, repr=False, compare=False
    )

    @property
    def frame(self) -> CircularFrame:
        return CircularFrame(self.teeth, self.teeth * self.hob.module / 2)

    @property
    def throat_reach(self) -> float:
        """The offset at which the throat runs into the outside cylinder."""
        gap = max(self.centre_distance - self.outside_radius, 0.0)
        return math.sqrt(max(self.throat_radius**2 - gap**2, 0.0))

    def tip_radius(self, offset: float) -> float:
        if abs(offset) >= self.throat_reach:
            return self.outside_radius
        return self.centre_distance - math.sqrt(self.throat_radius**2 - offset**2)

    def root_radius(self, offset: float) -> float:
        return self.centre_distance - math.sqrt(max(self.hob_radius**2 - offset**2, 0.0))

    def fault(self, offset: float) -> str | None:
        """Why the sections at an offset above and below the mid-plane are unsound, if they are."""
        module, offset = self.hob.module, abs(offset)
        if self._least_radius(offset) > self._round.end.real - module / 20:
            return "the hob's flank no longer reaches the blank"
        radii = self._flank(offset).points(_ALONG).real
        if (self._slopes(radii, -offset) < _LEAST_SLOPE).any():
            return "the hob's flank overhangs"
        sides = self.side(offset), self.side(-offset)
        if any(side[-1].role != "flank" for side in sides):
            return "the undercut leaves no flank"
        first, second = (np.concatenate([c.points(_ALONG) for c in side]) for side in sides)
        across = -np.angle(first) - np.interp(abs(first), abs(second), np.angle(second))
        if across[-1] * self.teeth < 0.02:
            return "the teeth come to a point"
        return "the undercut parts the teeth" if across.min() * self.teeth < 0.02 else None

    def side(self, offset: float) -> list[Curve]:
        """The clockwise side of the tooth, from root to tip. The other is its mirror image at
        the opposite offset."""
        offset = round(offset, 13)
        if offset not in self._sides:
            fillet, flank = (self._envelope(e, offset) for e in (self._round, self._flank(offset)))
            tip = self.tip_radius(offset)
            plain = joined(fillet, flank, tip)
            self._sides[offset] = plain or nearest_chain(self.frame, [fillet, flank], tip)
        return self._sides[offset]

    def creases(self, reach: float) -> list[float]:
        """The offsets, up to `reach`, at which the throat ends or an undercut sets in."""

        def rise(offset: float) -> float:
            return initial_rise(self._envelope(self._flank(offset), offset))

        rises = [(offset, rise(offset)) for offset in np.linspace(-reach, reach, 17).tolist()]
        onsets = [abs(find_root(rise, a, b)) for (a, p), (b, q) in pairwise(rises) if p * q < 0]
        found: list[float] = []
        for offset in (self.throat_reach, *onsets):
            gap = self.hob.module / (200 if found else 1e6)
            if offset < reach and all(abs(offset - other) > gap for other in (0, reach, *found)):
                found.append(offset)
        return found

    def section(self, offset: float) -> Profile:
        rising = self.side(offset)
        falling = [curve.moved(MIRROR).reversed() for curve in reversed(self.side(-offset))]
        pitch = math.tau / self.teeth
        foot, head = cmath.phase(falling[-1].end) - pitch, cmath.phase(rising[-1].end)
        root = Arc(0, self.root_radius(offset), foot, cmath.phase(rising[0].start) - foot, "root")
        tip = Arc(0, self.tip_radius(offset), head, cmath.phase(falling[0].start) - head, "tip")
        return Profile.of([root, *rising, tip, *falling], self.teeth)

    def tip_thickness(self, offset: float) -> float:
        """The transverse arc across the tip land."""
        angle = -sum(cmath.phase(self.side(at)[-1].end) for at in (offset, -offset))
        return angle * self.tip_radius(offset)

    def undercut(self, offset: float) -> bool:
        flank = self.side(offset)[-1]
        return isinstance(flank, Traced) and flank.first > 1e-6

    def contact_ratio(self, worm_radius: float) -> float:
        """The pitches of contact in the mid-plane, with a worm of this tip radius."""
        flank = self.side(0.0)[-1]
        assert isinstance(flank, Traced)
        radii = self._flank(0.0).points(np.array([flank.first, flank.last])).real
        radii = np.minimum(radii, worm_radius)
        from_pitch_line = self.centre_distance - self.frame.pitch_radius - radii
        travel = self.hob.widths(radii) + from_pitch_line / self.hob.slopes(radii)
        return float(abs(travel[1] - travel[0])) / self.hob.pitch

    @cached_property
    def _round(self) -> Arc:
        return self.hob.corner_round(self.hob_radius, self.hob_tip_radius)

    def _least_radius(self, offset: float) -> float:
        """The hob's radius where it passes the tip of the blank."""
        return math.hypot(offset, self.centre_distance - self.tip_radius(offset))

    def _flank(self, offset: float) -> Curve:
        return self.hob.flank(
            self._round.end.real, self._least_radius(offset) - self.hob.module / 1e4
        )

    def _slopes(self, radii: Reals, offset: float) -> Reals:
        """The tangent of the rack's pressure angle."""
        heights = np.sqrt(radii**2 - offset**2)
        return (self.hob.slopes(radii) * heights + self.hob.rise * offset / radii) / radii

    def _envelope(self, axial: Curve, offset: float) -> Curve:
        rise = self.hob.rise

        def trace(parameters: Reals) -> tuple[Points, Points]:
            points, tangents = axial.evaluate(parameters)
            radii = points.real
            heights = np.sqrt(radii * radii - offset * offset)
            rack = 1j * (points.imag + rise * np.arcsin(offset / radii)) - heights
            outwards = tangents.real / heights
            along = 1j * (tangents.imag - rise * offset / radii * outwards) - radii * outwards
            return rack, along / abs(along)

        edge = Traced(trace, role=axial.role)
        return rack_envelope(edge, self.teeth, self.frame.pitch_radius, self.centre_distance)
