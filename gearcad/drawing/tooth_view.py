"""An enlarged tooth: of an involute gear with its circles, or of any outline that repeats."""

import cmath
import math
from dataclasses import dataclass

import numpy as np

from gearcad.drawing.dimensioning import captioned
from gearcad.drawing.lines import ON_PAPER, clipped, polyline
from gearcad.drawing.marks import Mark, Stroke, Text, line
from gearcad.drawing.scales import fitted, ratio
from gearcad.drawing.subjects import Subject
from gearcad.generation.tooth import Cut, Tooth
from gearcad.geometry.arrays import Points
from gearcad.geometry.curves import Curve, Motion
from gearcad.geometry.profile import Run
from gearcad.parts.part import Part

_LINE = 4.6


@dataclass(frozen=True)
class Window:
    """A rectangle, in millimetres, of a part that `motion` has set with its teeth upwards."""

    motion: Motion
    low: complex
    high: complex

    @classmethod
    def on_gear(cls, cut: Cut, pitches: float, on_space: bool = False) -> "Window":
        """About a tooth or a space, with the reference circle through the origin."""
        gear, tooth = cut.toothing, cut.precut
        angle = gear.frame.tooth_angle - on_space * math.pi / gear.teeth
        up = 1j * gear.side
        motion = Motion(up * cmath.rect(1, -angle), -up * gear.reference_radius)
        half = min(pitches * math.pi / gear.teeth, 1.0)
        radii = np.array([[tooth.root_radius], [tooth.tip_radius]])
        corners = motion.points(radii * np.exp(1j * (angle + np.array([0, half]))))
        width, margin = gear.reference_radius * math.sin(half), 0.1 * gear.module
        low, high = corners.imag.min() - margin, corners.imag.max() + margin
        return cls(motion, complex(-width, low), complex(width, high))

    @property
    def size(self) -> complex:
        return self.high - self.low

    def strokes(self, layer: str, points: Points, scale: float) -> list[Mark]:
        """What shows of a polyline of the part."""
        stretches = clipped(self.motion.points(points), self.low, self.high)
        return [Stroke(layer, stretch * scale) for stretch in stretches]


def copies(run: Run, reach: int = 2) -> list[Curve]:
    """The curves of a run's first pitch, and of the pitches on each side of it."""
    reach = min(reach, (run.count - 1) // 2)
    return [
        curve.moved(Motion.turn(run.turn * copy, run.shift * copy))
        for copy in range(-reach, min(reach, run.count - reach - 1) + 1 + (run.count == 2))
        for curve in run.curves
    ]


def outline_of(tooth: Tooth, tolerance: float) -> Points:
    """A few teeth about +X."""
    return polyline(copies(tooth.profile.runs[0]), tolerance)


def enlargement(subject: Subject) -> tuple[Window, list[Curve]] | None:
    """A window on one tooth and the curves near it, if the part has teeth that repeat."""
    if cut := subject.cut:
        return Window.on_gear(cut, 1.1), copies(cut.tooth.profile.runs[0])
    if subject.members:
        return None
    run = max(subject.part.contours()[0].profile.runs, key=lambda run: run.count)
    if run.count < 3:
        return None
    points = np.concatenate([curve.outline for curve in run.curves])
    heights = abs(points) if run.turn else points.imag
    tops = points[heights >= heights.max() - 1e-9]
    top = complex(tops[0] + tops[-1]) / 2
    top = top if abs(tops[0] - tops[-1]) < 0.9 * abs(points[0] - points[-1]) else complex(tops[0])
    factor = 1j * abs(top) / top if run.turn else 1 + 0j
    motion = Motion(factor, -top * factor)
    width = 0.8 * (abs(top) * math.sin(min(abs(run.turn), 1.2)) + abs(run.shift))
    curves = copies(run)
    near = motion.points(np.concatenate([curve.outline for curve in curves]))
    depth = np.ptp(heights) + (abs(top) - math.sqrt(abs(top) ** 2 - width**2) if run.turn else 0)
    seen = near[(abs(near.real) <= width) & (near.imag >= -1.3 * depth)].imag
    margin = 0.05 * width
    return Window(
        motion, complex(-width, seen.min() - margin), complex(width, seen.max() + margin)
    ), curves


def tooth_view(subject: Subject, room: complex) -> list[Mark]:
    """The enlarged tooth, and on a gear that is finished, its precut form."""
    found = enlargement(subject)
    if found is None:
        return []
    (window, curves), cut = found, subject.cut

    def draw(scale: float) -> list[Mark]:
        marks = window.strokes("TOOTH", polyline(curves, ON_PAPER / scale), scale)
        if cut is None:
            return captioned(marks, f"TOOTH {ratio(scale)}")
        key = []
        if cut.stock:
            marks += window.strokes("PRECUT", outline_of(cut.precut, ON_PAPER / scale), scale)
            key = [f"Dashed: precut, {subject.part.shown(cut.stock)} of stock on each flank"]
        marks += circles(subject.part, cut, window, scale)
        return captioned(marks, f"TOOTH {ratio(scale)}{section_named(cut)}", *key)

    return fitted(draw, window.size, room)[0]


def section_named(cut: Cut) -> str:
    return ", TRANSVERSE SECTION" if cut.toothing.helix_angle else ""


def circles(part: Part, cut: Cut, window: Window, scale: float) -> list[Mark]:
    """The circles that pass through a window, each named on the right with its diameter."""
    gear, tooth = cut.toothing, cut.tooth
    named = [
        ("Tip", "TIP_CIRCLE", tooth.tip_radius),
        ("Reference", "REFERENCE_CIRCLE", gear.reference_radius),
        ("Base", "BASE_CIRCLE", gear.base_radius),
        ("Root form", "FORM_CIRCLE", cut.form_radii[0]),
        ("Root", "ROOT_CIRCLE", tooth.root_radius),
    ]
    if abs(cut.form_radii[1] - tooth.tip_radius) > 1e-6:
        named.append(("Tip form", "FORM_CIRCLE", cut.form_radii[1]))
    else:
        named[0] = ("Tip, tip form", *named[0][1:])
    if cut.stock and abs(cut.precut_flank[0] - cut.form_radii[0]) > 1e-6:
        named.append(("Precut form", "PRECUT", cut.precut_flank[0]))
    marks, labels = list[Mark](), []
    upwards = gear.side * 1j / window.motion.factor
    for name, layer, radius in named:
        half = math.asin(min(1.001 * window.high.real / radius, 1.0))
        count = math.ceil(half * math.sqrt(radius * scale / (2 * ON_PAPER))) + 2
        arc = radius * upwards * np.exp(1j * np.linspace(-half, half, count))
        if strokes := window.strokes(layer, arc, scale):
            marks += strokes
            points = np.concatenate([stroke.points for stroke in strokes])
            diameter = part.shown(2 * radius).rpartition(" ")[0]
            labels.append((complex(points[points.real.argmax()]), f"{name} Ø{diameter}"))
    labels.sort(key=lambda label: label[0].imag)
    right = window.high.real * scale
    for (point, text), height in zip(labels, _spread([p.imag for p, _ in labels]), strict=True):
        elbow = complex(right + 8, height)
        marks += [line("DIMENSIONS", point, elbow, elbow + 2), Text(text, elbow + 3 - 1.1j)]
    return [*marks, line("CENTRE", 1j * window.low.imag * scale, 1j * window.high.imag * scale)]


def _spread(heights: list[float]) -> list[float]:
    """Rising heights, moved as little as keeps them a line apart."""
    groups: list[list[float]] = []
    for index, height in enumerate(heights):
        groups.append([height - index * _LINE])
        while len(groups) > 1 and np.mean(groups[-2]) > np.mean(groups[-1]):
            groups[-2:] = [groups[-2] + groups[-1]]
    levels = [float(np.mean(group)) for group in groups for _ in group]
    return [level + index * _LINE for index, level in enumerate(levels)]
