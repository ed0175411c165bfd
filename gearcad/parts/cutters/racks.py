"""The rack that generates a part, which a hob and a rack cutter share."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from gearcad.generation.conjugate import generating_side
from gearcad.generation.rack_tool import RackTool
from gearcad.generation.tool_sides import both_sides
from gearcad.geometry.curves import Curve, Line, Motion
from gearcad.parts.cutters.cutter import Cutter


@dataclass(frozen=True)
class GeneratingRack:
    """A rack's side in its normal section, with heights from the datum line, set to its work.

    `reach` is how far along the datum line, either way, the rack is in cut. `tool` is given
    if the flanks are straight, or nearly.
    """

    side: Sequence[Curve]
    pitch: float
    datum_radius: float
    rolling_radius: float
    helix_angle: float
    reach: float
    form_radius: float
    tool: RackTool | None = None
    warnings: tuple[str, ...] = ()

    @property
    def addendum(self) -> float:
        return max(float(curve.outline.imag.max()) for curve in self.side)

    @property
    def dedendum(self) -> float:
        return -self.side[0].start.imag


def row_of(side: Sequence[Curve], count: int) -> list[Curve]:
    """Teeth from right to left, the leftmost on the Y axis, with half a root land at each end."""
    root, tooth = side[0], both_sides(side[1:])
    pitch, curves = (
        2 * root.start.real,
        [root.moved(Motion(shift=(count - 1) * 2 * root.start.real))],
    )
    for number in reversed(range(count)):
        curves += [curve.moved(Motion(shift=number * pitch)) for curve in tooth]
        land = root.rough_length * (2 if number else 1)
        curves.append(Line(curves[-1].end, curves[-1].end - land, "root"))
    return curves


@dataclass(frozen=True, kw_only=True, repr=False)
class RackGenerated(Cutter):
    """A cutter that acts as a rack."""

    @cached_property
    def rack(self) -> GeneratingRack:
        teeth = self.teeth_cut_by("hob")
        cut, tool = teeth.finished_cut, teeth.finished_cut.tool
        assert isinstance(tool, RackTool)
        gear, rolling = cut.toothing, tool.rolling(cut.toothing)
        datum = tool.datum_radius(gear, cut.cut_thickness)
        dedendum = tool.dedendum or cut.tip_radius - datum + gear.module / 4
        radius, angle = rolling.reference_radius, rolling.transverse_pressure_angle
        approach = (gear.roll_length(cut.tip_radius) - radius * math.sin(angle)) * math.cos(angle)
        recess = (radius - datum + tool.addendum) / math.tan(angle)
        return GeneratingRack(
            generating_side(cut, tool, dedendum),
            tool.pitch,
            datum,
            radius,
            rolling.helix_angle,
            max(approach, recess) * math.cos(rolling.helix_angle),
            cut.precut_flank[0],
            tool,
            tuple(self.generating_warnings(teeth)),
        )

    def warnings(self) -> list[str]:
        return list(self.rack.warnings)
