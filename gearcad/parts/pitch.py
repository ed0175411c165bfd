"""The keys that gears, racks and sets share: pitch, angles, face and tool."""

import math
from dataclasses import dataclass
from functools import cached_property

from gearcad.bodies.scene import MILLIMETRES
from gearcad.errors import SpecError
from gearcad.generation.toothing import Toothing
from gearcad.parts.parameters import parameter
from gearcad.parts.part import Part, figure
from gearcad.parts.tools import Tool
from gearcad.parts.tooth_systems import TOOTH_SYSTEMS, Proportions

_MODULES = (0.01, 200.0)
_PRESSURE_ANGLES = (5.0, 50.0)


@dataclass(frozen=True, kw_only=True, repr=False)
class Pitched(Part):
    """A part or a set with involute teeth of one pitch."""

    module: float | None = parameter(
        "module", "Normal module, always in mm.", minimum=_MODULES[0], maximum=_MODULES[1]
    )
    diametral_pitch: float | None = parameter(
        "number",
        "Normal diametral pitch, per inch, in place of module.",
        minimum=MILLIMETRES["in"] / _MODULES[1],
        maximum=MILLIMETRES["in"] / _MODULES[0],
    )
    transverse_module: float | None = parameter(
        "module", "Transverse module, always in mm, in place of module.", above=0
    )
    pressure_angle: float | None = parameter(
        "angle",
        "Normal pressure angle. Default: 20.",
        minimum=_PRESSURE_ANGLES[0],
        maximum=_PRESSURE_ANGLES[1],
    )
    transverse_pressure_angle: float | None = parameter(
        "angle", "In place of pressure_angle.", above=0, maximum=89
    )
    helix_angle: float = parameter(
        "angle", "At the reference cylinder; hand gives its direction.", 0.0, minimum=0, maximum=80
    )
    hand: str = parameter(
        "choice", "Hand of the helix; of the lower half, if herringbone.", "right",
        choices=("right", "left"),
    )  # fmt: skip
    herringbone: bool = parameter("flag", "The helix reverses at mid-face.", False)
    face_width: float | None = parameter(
        "length", "Length of the teeth along the axis. Solids and meshes need it.", above=0
    )
    backlash: float = parameter(
        "length",
        "Taken off the normal tooth thickness by feeding the tool deeper. On a set it is the "
        "total of a mesh, split evenly.",
        0.0,
        minimum=0,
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
        self.at_most_one("module", "diametral_pitch", "transverse_module")
        self.at_most_one("pressure_angle", "transverse_pressure_angle")
        self.only_with("a helix_angle", self.helix_angle, "herringbone")
        if not (self.module or self.diametral_pitch or self.transverse_module):
            raise SpecError("module is missing; give it, or diametral_pitch or transverse_module")
        derived = (
            ("transverse_module", self.normal_module, _MODULES),
            ("transverse_pressure_angle", math.degrees(self.normal_angle), _PRESSURE_ANGLES),
        )
        for key, normal, (low, high) in derived:
            if not low - 1e-9 <= normal <= high + 1e-9:
                raise SpecError(
                    f"{self.stated(key)} makes the normal one {figure(normal)}; that must be "
                    f"from {low:g} to {high:g}"
                )
        if self.face_width and self.mm(self.face_width) < self.normal_module / 100:
            raise SpecError(
                f"{self.stated('face_width')} is too thin; give at least "
                f"{self.shown(self.normal_module / 100, 1)}"
            )

    @property
    def normal_module(self) -> float:
        if self.transverse_module:
            return self.transverse_module * math.cos(math.radians(self.helix_angle))
        return self.module or MILLIMETRES["in"] / (self.diametral_pitch or 1)

    @property
    def normal_angle(self) -> float:
        """The normal pressure angle in radians."""
        if self.transverse_pressure_angle:
            slope = math.tan(math.radians(self.transverse_pressure_angle))
            return math.atan(slope * math.cos(math.radians(self.helix_angle)))
        return math.radians(self.pressure_angle or 20)

    @property
    def hand_sign(self) -> int:
        """1 for a right hand, -1 for a left."""
        return 1 if self.hand == "right" else -1

    @property
    def tooth_size(self) -> float:
        return self.normal_module

    @cached_property
    def proportions(self) -> Proportions:
        if self.tooth_system is None:
            return Proportions()
        return TOOTH_SYSTEMS[self.tooth_system](self.normal_module, self.normal_angle)

    @property
    def addendum_coefficient(self) -> float:
        return self.proportions.addendum if self.addendum_factor is None else self.addendum_factor

    @property
    def width(self) -> float:
        """The face width in mm, which a solid cannot do without."""
        if self.face_width is None:
            raise SpecError("face_width is missing; give it to make a solid or a mesh")
        return self.mm(self.face_width)

    def toothing_of(self, teeth: int, internal: bool = False) -> Toothing:
        helix_angle = math.radians(self.helix_angle)
        return Toothing(teeth, self.normal_module, self.normal_angle, helix_angle, internal)

    def warnings(self) -> list[str]:
        found = []
        if self.transverse_module and not (self.pressure_angle or self.transverse_pressure_angle):
            found.append(
                "transverse_module is given with no pressure angle, so 20 degrees is taken as the "
                "normal one; give pressure_angle or transverse_pressure_angle to be sure"
            )
        if self.hand == "left" and not self.helix_angle:
            found.append('hand "left" has no effect without a helix_angle')
        return found
