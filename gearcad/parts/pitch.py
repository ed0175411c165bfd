"""The keys that gears, racks and sets with involute teeth share."""

import math
from functools import cached_property

from gearcad.generation.toothing import Toothing
from gearcad.parts.parameters import parameter
from gearcad.parts.tools import Tool
from gearcad.parts.tooth_systems import TOOTH_SYSTEMS, Proportions
from gearcad.parts.toothed import Toothed

_PRESSURE_ANGLES = (5.0, 50.0)


class Pitched(Toothed):
    """A part or a set with involute teeth of one pitch."""

    pressure_angle: float | None = parameter(
        "angle",
        "Normal pressure angle. Default: 20.",
        minimum=_PRESSURE_ANGLES[0],
        maximum=_PRESSURE_ANGLES[1],
    )
    transverse_pressure_angle: float | None = parameter(
        "angle", "In place of pressure_angle.", above=0, maximum=89
    )
    addendum_factor: float | None = parameter(
        "number",
        "Addendum in normal modules, before the shift. Default: 1.",
        minimum=-5,
        maximum=10,
    )
    tooth_system: str | None = parameter(
        "choice",
        "Standard proportions, as defaults for the addendum, the tool and the stock.",
        choices=tuple(TOOTH_SYSTEMS),
    )
    stage: str = parameter(
        "choice", "As finished, or as it comes off the tool.", "finished",
        choices=("finished", "precut"),
    )  # fmt: skip
    tool: Tool | None = parameter("table", "The tool that cuts the teeth.", table=Tool)

    def check(self) -> None:
        super().check()
        self.at_most_one("pressure_angle", "transverse_pressure_angle")
        normal = math.degrees(self.normal_angle)
        self.check_normal("transverse_pressure_angle", normal, _PRESSURE_ANGLES)

    @property
    def normal_angle(self) -> float:
        """The normal pressure angle in radians."""
        if self.transverse_pressure_angle:
            slope = math.tan(math.radians(self.transverse_pressure_angle))
            return math.atan(slope * math.cos(math.radians(self.helix_angle)))
        return math.radians(self.pressure_angle or 20)

    @cached_property
    def proportions(self) -> Proportions:
        if self.tooth_system is None:
            return Proportions()
        return TOOTH_SYSTEMS[self.tooth_system](self.normal_module, self.normal_angle)

    @property
    def addendum_coefficient(self) -> float:
        return self.proportions.addendum if self.addendum_factor is None else self.addendum_factor

    def toothing_of(self, teeth: int, internal: bool = False) -> Toothing:
        helix_angle = math.radians(self.helix_angle)
        return Toothing(teeth, self.normal_module, self.normal_angle, helix_angle, internal)

    def warnings(self) -> list[str]:
        found = super().warnings()
        if self.transverse_module and not (self.pressure_angle or self.transverse_pressure_angle):
            found.append(
                "transverse_module is given with no pressure angle, so 20 degrees is taken as the "
                "normal one; give pressure_angle or transverse_pressure_angle to be sure"
            )
        return found
