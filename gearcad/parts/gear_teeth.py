"""The teeth of a cylindrical involute gear, without the blank that they stand on."""

from dataclasses import dataclass
from functools import cached_property

from gearcad.generation.tooth import Cut
from gearcad.generation.toothing import Toothing
from gearcad.parts import gear_cut, gear_face, gear_warnings
from gearcad.parts.flank_tables import Finish, Measure, Modification
from gearcad.parts.parameters import parameter
from gearcad.parts.pitch import Pitched

#: The keys that give the tooth thickness; a gear takes one of them at most.
THICKNESS_KEYS = ("profile_shift", "tooth_thickness", "span", "over_pins")


@dataclass(frozen=True, kw_only=True, repr=False)
class GearTeeth(Pitched):
    """The keys that shape a gear's teeth."""

    teeth: int = parameter("count", "Number of teeth.", required=True, minimum=3, maximum=10_000)
    internal: bool = parameter("flag", "The teeth point inwards.", False)
    profile_shift: float | None = parameter(
        "number",
        "Coefficient of the normal module. Positive thickens the tooth, internal too. Default: 0.",
        minimum=-100,
        maximum=100,
    )
    tooth_thickness: float | None = parameter(
        "length", "Normal arc thickness, before backlash, in place of profile_shift.", above=0
    )
    span: float | None = parameter(
        "length", "Span over measure.span_teeth, in place of profile_shift.", above=0
    )
    over_pins: float | None = parameter(
        "length",
        "Size over pins of measure.pin_diameter (between, if internal), in place of profile_shift.",
        above=0,
    )
    top_profile_shift: float | None = parameter(
        "number",
        "Profile shift at the top of the face, for a conical gear.",
        minimum=-100,
        maximum=100,
    )
    tip_diameter: float | None = parameter("length", "In place of addendum_factor.", above=0)
    root_diameter: float | None = parameter(
        "length", "In place of the tool's addendum, which then follows from it.", above=0
    )
    finish: Finish | None = parameter("table", "Shaving or grinding.", table=Finish)
    modification: Modification | None = parameter(
        "table", "Relief, crowning and chamfers.", table=Modification
    )
    measure: Measure | None = parameter("table", "How thickness is inspected.", table=Measure)
    groove_width: float | None = parameter(
        "length", "Of the centre groove of a herringbone gear; part of the face width.", above=0
    )
    groove_diameter: float | None = parameter(
        "length", "At the floor of that groove. Default: a quarter module past the root.", above=0
    )

    def check(self) -> None:
        super().check()
        self.at_most_one(*THICKNESS_KEYS)
        self.at_most_one("addendum_factor", "tip_diameter")
        self.only_with("herringbone", self.herringbone, "groove_width")
        self.only_with("groove_width", self.groove_width, "groove_diameter")
        self.face.check()

    @cached_property
    def toothing(self) -> Toothing:
        return self.toothing_of(self.teeth, self.internal)

    @cached_property
    def shift(self) -> float:
        """The profile shift coefficient, however the thickness was given."""
        return gear_cut.profile_shift(self)

    @cached_property
    def finished_cut(self) -> Cut:
        """The nominal section of the finished tooth: at z = 0, with no lead modification."""
        return gear_cut.nominal_cut(self)

    @cached_property
    def cut(self) -> Cut:
        """The nominal section at this gear's stage."""
        return self.finished_cut.unfinished() if self.stage == "precut" else self.finished_cut

    @cached_property
    def face(self) -> "gear_face.Face":
        """How the section changes along the axis."""
        return gear_face.Face(self)

    def warnings(self) -> list[str]:
        return [*super().warnings(), *gear_warnings.tooth_warnings(self)]
