"""The envelope run backwards: the rack that cuts a given tooth, and the worm within a rack."""

import math
from collections.abc import Sequence

import numpy as np

from gearcad.generation.rack_tool import RackTool
from gearcad.generation.tool_sides import (
    clipped,
    inner_side,
    mapped,
    run_on,
    welded,
    with_corners,
)
from gearcad.generation.tooth import Cut
from gearcad.generation.toothing import involute_function
from gearcad.geometry.arrays import Points, dot
from gearcad.geometry.curves import Curve, Line, Motion


def conjugate_rack(
    curve: Curve, rolling_radius: float, datum_radius: float, squeeze: float = 1.0
) -> Curve:
    """The rack edge that cuts a curve of the space centred on +X, as a tool's side.

    The curve lies above the X axis and runs from root to tip. `squeeze`, the cosine of the
    helix angle, takes the transverse section to the normal one.
    """

    def law(points: Points, tangents: Points) -> tuple[Points, Points]:
        lever = dot(points, tangents)
        pitch_point = tangents * (lever - 1j * np.sqrt(np.maximum(rolling_radius**2 - lever**2, 0)))
        roll = np.angle(pitch_point)
        points, tangents = points * np.exp(-1j * roll), tangents * np.exp(-1j * roll)
        tangents = tangents.imag * squeeze - 1j * tangents.real
        along = (points.imag + rolling_radius * roll) * squeeze
        return along + 1j * (datum_radius - points.real), tangents / abs(tangents)

    return mapped(curve, law)


def generating_side(cut: Cut, tool: RackTool, dedendum: float) -> list[Curve]:
    """The side of the rack tooth that makes a cut, with any modification that it must carry."""
    gear, shortest = cut.toothing, cut.toothing.module / 2000
    side = _modified(cut, tool) if _carries_form(cut) else _plain_side(tool)
    side = welded([*side, Line(side[-1].end, 1j * tool.addendum, "tip")], shortest)
    return with_root(run_on(side, -dedendum), tool.pitch, gear.module)


def fillet_overcut(cut: Cut, tool: RackTool) -> float:
    """How much deeper than drawn a tool that carries a relieved foot cuts the fillet.

    The slope of the relief moves its contact towards the tool's tip, into the tip round.
    """
    if not _carries_form(cut):
        return 0.0
    edges, plain = _carried(cut, tool)
    corner = edges[-1].end
    if corner.imag > tool.addendum + cut.toothing.module / 2000:
        return math.inf
    points, tangents = np.hstack([curve.evaluate(np.linspace(0, 1, 1001)) for curve in plain])
    nearest = abs(points - corner).argmin()
    return max(float(dot(corner - points[nearest], -1j * tangents[nearest])), 0.0)


def _carries_form(cut: Cut) -> bool:
    return not cut.stock and bool(cut.form.crowning or cut.form.reliefs)


def _plain_side(tool: RackTool) -> list[Curve]:
    return [edge.moved(Motion(-1j)).reversed() for edge in reversed(tool.edges())]


def _carried(cut: Cut, tool: RackTool) -> tuple[list[Curve], list[Curve]]:
    """The edges that cut the modified flank, and the plain tooth moved out to their foot."""
    gear, rolling = cut.toothing, tool.rolling(cut.toothing)
    foot, head = gear.roll_length(cut.finish_radius), gear.roll_length(cut.tip_radius)
    turn = Motion.turn(math.pi / gear.teeth)
    flank = [c.moved(turn) for c in cut.form.curves(gear, cut.thickness, foot, head, 0.0)]
    setting = rolling.reference_radius, tool.datum_radius(gear, cut.cut_thickness)
    squeeze = math.cos(rolling.helix_angle)
    edges = [conjugate_rack(curve, *setting, squeeze) for curve in with_corners(flank, 1)]
    shift = Motion(shift=cut.form.depth(foot) / math.cos(tool.pressure_angle))
    plain = [curve.moved(shift) for curve in _plain_side(tool) if curve.role != "chamfer"]
    return [edge.reversed() for edge in reversed(edges)], plain


def _modified(cut: Cut, tool: RackTool) -> list[Curve]:
    side, (edges, plain) = _plain_side(tool), _carried(cut, tool)
    upper = clipped(plain, lambda points: points.imag - edges[-1].end.imag)
    edges = run_on(edges, min(side[0].start.imag, edges[0].start.imag))
    if side[0].role == "chamfer":
        # The ramp adds to the tool, so whichever lies further out is its edge.
        ramp, inwards = side[0], 1j * (side[0].end - side[0].start)
        edges = clipped(edges, lambda points: dot(ramp.start - points, inwards))
        edges.insert(0, Line(ramp.start, edges[0].start, "chamfer"))
    return [*edges, *upper]


def with_root(side: Sequence[Curve], pitch: float, module: float) -> list[Curve]:
    """A side that starts with a root land, in the middle of the space."""
    side = clipped(side, lambda points: pitch / 2 - module / 100 - points.real)
    foot = side[0].start
    return [Line(complex(pitch / 2, foot.imag), foot, "root"), *side]


def worm_side(
    side: Sequence[Curve], radius: float, lead_angle: float, module: float
) -> list[Curve]:
    """The axial section of the worm that a rack tooth envelops; heights are from its datum."""
    sine, advance = math.sin(lead_angle), radius * math.tan(lead_angle)

    def law(points: Points, tangents: Points) -> tuple[Points, Points]:
        contact = radius + points.imag - 1j * points.imag * sine * tangents.imag / tangents.real
        swing, distance = np.angle(contact), abs(contact)
        angle = (points.real / sine - contact.imag) / radius + swing
        across = (tangents.imag + 1j * tangents.real / sine) * np.exp(-1j * swing)
        tangents = advance * across.imag / distance + 1j * across.real
        return advance * angle + 1j * (distance - radius), tangents / abs(tangents)

    stretch = 1 / math.cos(lead_angle) - 1
    passed = [
        Line(c.first + c.first.real * stretch, c.last + c.last.real * stretch, c.role)
        if isinstance(c, Line) and c.first.imag == c.last.imag
        else mapped(c, law)
        for c in with_corners(side, -1)
    ]
    return inner_side(passed, side[-1].end.imag, module / 500)


def off_involute_worm(flank: Points, base_radius: float, advance: float) -> float:
    """The spread of points z + i * radius about the involute worm, along its normal.

    `advance` is the lead per radian.
    """
    angles = np.arccos(np.minimum(base_radius / flank.imag, 1.0))
    unwound = np.array([involute_function(angle) for angle in angles.tolist()])
    return (
        float(np.ptp(flank.real + advance * unwound))
        * base_radius
        / math.hypot(base_radius, advance)
    )
