"""A pinion and its mate: an external or internal wheel, a rack, or a wheel on a crossed axis."""

import math
from functools import cached_property
from typing import ClassVar

from gearcad.bodies.body import Placement
from gearcad.errors import SpecError
from gearcad.generation.meshing import Meshing
from gearcad.geometry.curves import Motion
from gearcad.parts.contact import Contact
from gearcad.parts.duty import Duty
from gearcad.parts.gear import Gear
from gearcad.parts.gear_set import SHARED_KEYS, GearSet, Seat
from gearcad.parts.messages import concerning
from gearcad.parts.parameters import Member, parameter
from gearcad.parts.rack import Rack


class Pair(GearSet):
    """The pinion stands at the origin, and meshes on +X; a rack lies beneath it, towards -Y."""

    kind: ClassVar[str] = "pair"

    pinion: Member = parameter(
        "member", "The pinion's own keys.", required=True, table=Gear,
        without=(*SHARED_KEYS, "internal", "rim_diameter"),
    )  # fmt: skip
    wheel: Member | None = parameter(
        "member", "The wheel's own keys.", table=Gear, without=SHARED_KEYS
    )
    rack: Member | None = parameter(
        "member", "A rack's own keys, in place of the wheel.", table=Rack, without=SHARED_KEYS
    )
    shaft_angle: float = parameter(
        "angle",
        "Between crossed axes; the wheel's helix follows from it.",
        0.0,
        minimum=0,
        maximum=150,
    )
    duty: Duty | None = parameter("table", "Load, speed and materials, for analysis.", table=Duty)

    def check(self) -> None:
        self.at_most_one("wheel", "rack")
        is_external = self.rack is None and not (self.wheel or Member()).get("internal")
        self.only_with("an external wheel", is_external, "shaft_angle", "tip_shortening")
        self.only_with(
            "parallel axes (no shaft_angle)", not self.shaft_angle, "herringbone", "duty"
        )
        if self.duty and self.rack is not None:
            self.duty.check_without_dynamics()
        super().check()

    @cached_property
    def contact(self) -> Contact:
        teeth = self.teeth_of("pinion", self.pinion)
        return self._with_wheel(teeth) if self.rack is None else self._with_rack(teeth, self.rack)

    def contacts(self) -> list[Contact]:
        return [self.contact]

    def seats(self) -> list[Seat]:
        pinion, mate = self.contact.pinion, self.contact.mate
        distance, turn = self.contact.centre_distance, math.radians(self.rotation)
        first = Seat(pinion.title, pinion, Motion.turn(turn))
        if isinstance(mate, Rack):
            # A quarter turn back, the tooth on +X points into a space in the rack's middle.
            rolled = (math.pi / 2 * pinion.toothing.reference_radius) % mate.transverse_pitch
            along = rolled + turn * pinion.toothing.reference_radius
            shift = complex(along - (mate.teeth + 1) // 2 * mate.transverse_pitch, -distance)
            return [first, Seat(mate.title, mate, Motion(shift=shift))]
        carried = turn * pinion.teeth / mate.teeth
        if mate.internal:
            return [first, Seat(mate.title, mate, Motion.turn(carried, -distance))]
        angle = math.pi + math.pi / mate.teeth - carried
        if not self.shaft_angle:
            return [first, Seat(mate.title, mate, Motion.turn(angle, distance))]
        return self._crossed(pinion, mate, turn, angle)

    def _crossed(self, pinion: Gear, wheel: Gear, turn: float, angle: float) -> list[Seat]:
        # Crossed gears share no plane, so a flat file lays them side by side.
        apart = pinion.cut.tip_radius + wheel.cut.tip_radius + self.normal_module
        flat = Motion.turn(turn), Motion.turn(angle, apart)
        if not (pinion.face_width and wheel.face_width):
            return [
                Seat(g.title, g, motion) for g, motion in zip((pinion, wheel), flat, strict=True)
            ]
        middle = pinion.width / 2
        tilted = (
            Placement.turn("z", angle - wheel.face.twist(wheel.width / 2))
            .then(Placement.shift(z=-wheel.width / 2))
            .then(Placement.turn("x", -self.hand_sign * math.radians(self.shaft_angle)))
            .then(Placement.shift(x=self.contact.centre_distance, z=middle))
        )
        upright = Placement.turn("z", turn - pinion.face.twist(middle))
        return [
            Seat(pinion.title, pinion, flat[0], upright),
            Seat(wheel.title, wheel, flat[1], tilted),
        ]

    def _with_wheel(self, teeth: int) -> Contact:
        wheel_teeth, given = self.teeth_of("wheel", self.wheel), self.wheel or Member()
        internal = bool(given.get("internal"))
        if internal and wheel_teeth <= teeth:
            raise SpecError(
                f"wheel.teeth {wheel_teeth} cannot go round the pinion; give more than {teeth}"
            )
        if self.shaft_angle and {"span", "over_pins"} & set(given):
            raise SpecError(
                "wheel.span and wheel.over_pins depend on a helix that shaft_angle has yet to "
                "settle; give wheel.profile_shift or wheel.tooth_thickness"
            )
        nominal = Meshing(
            self.toothing_of(teeth),
            wheel_teeth,
            internal,
            math.radians(self.shaft_angle),
            self.normal_angle,
        )
        shifts = self.given_shift("pinion", self.pinion), self.given_shift("wheel", given)
        meshing, first, second = self.meshed(nominal, shifts, self._distance)
        shortening = self.shortening(meshing, first + second)
        helix = {}
        if self.shaft_angle:
            angle = round(math.degrees(meshing.wheel.helix_angle), 11)
            is_right = (self.hand == "right") == meshing.same_hand or not angle
            helix = {"helix_angle": angle, "hand": "right" if is_right else "left"}
        pinion = self.gear("pinion", self.pinion, True, profile_shift=first, shortening=shortening)
        wheel = self.gear(
            "wheel", given, meshing.same_hand, profile_shift=second, shortening=shortening, **helix
        )
        return Contact(pinion, wheel, meshing.centre_distance, meshing.working_angle, bool(helix))

    def _with_rack(self, teeth: int, given: Member) -> Contact:
        with concerning("rack"):
            rack = Rack(**self.member_keys("rack", given, same_hand=False))
        reference = self.toothing_of(teeth).reference_radius + rack.datum_height
        shift = ((self._distance or reference) - reference) / self.normal_module
        pinion = self.gear("pinion", self.pinion, True, profile_shift=shift)
        distance = self._distance or reference + pinion.shift * self.normal_module
        return Contact(pinion, rack, distance, self.normal_angle)

    @property
    def _distance(self) -> float | None:
        return self.mm(self.centre_distance) if self.centre_distance else None
