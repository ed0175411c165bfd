"""A gear cut by a rack tool of any form, by itself or in mesh with its mate."""

import math
from dataclasses import replace
from functools import cached_property
from typing import Any, Self

import numpy as np

from gearcad.bodies.body import Placement
from gearcad.bodies.scene import Contour, Piece
from gearcad.bodies.walls import Wall
from gearcad.errors import SpecError
from gearcad.generation.frames import CircularFrame
from gearcad.generation.rack_forms import half_widths, swept_by
from gearcad.generation.trimming import CutThroughError, trim
from gearcad.geometry.curves import Curve, Motion
from gearcad.geometry.profile import Profile
from gearcad.parts.gear_face import check_turns
from gearcad.parts.messages import concerning
from gearcad.parts.parameters import Member, declarations, parameter
from gearcad.parts.toothed import Toothed
from gearcad.parts.wheel import Wheel


class RolledBlank(Wheel):
    """What each gear of a pair has of its own."""

    teeth: int = parameter("count", "Number of teeth.", required=True, minimum=3, maximum=10_000)


class RolledGear(Toothed, RolledBlank):
    """A subclass gives the tool's form and the addendum."""

    wheel: Member | None = parameter(
        "member",
        "Make a pair: the keys of a wheel in mesh with this gear.",
        table=RolledBlank,
        without=("units",),
    )
    rotation: float = parameter(
        "angle", "How far this gear is turned, counter-clockwise; its wheel follows.", 0.0
    )

    @property
    def tool_form(self) -> list[Curve]:
        """One side of the tool's tooth, as `rack_forms` has it, before backlash."""
        raise NotImplementedError

    @property
    def addendum(self) -> float:
        """From the pitch circle to the tip of the blank."""
        raise NotImplementedError

    def mate_keys(self) -> dict[str, Any]:
        """The keys of this kind in which the mate differs."""
        return {}

    def check(self) -> None:
        super().check()
        self.only_with("a [wheel]", self.wheel, "rotation")
        if self.face_width:
            check_turns(self, self.twist_rate)
        self.check_wheel()
        if self.mate is not None:
            self._check_mesh(self.mate)

    @property
    def pitch_radius(self) -> float:
        return self.teeth * self.normal_module / math.cos(math.radians(self.helix_angle)) / 2

    @property
    def twist_rate(self) -> float:
        return self.hand_sign * math.tan(math.radians(self.helix_angle)) / self.pitch_radius

    @property
    def frame(self) -> CircularFrame:
        return CircularFrame(self.teeth, self.pitch_radius)

    @property
    def own_backlash(self) -> float:
        return self.mm(self.backlash) / (2 if self.wheel else 1)

    @cached_property
    def half(self) -> list[Curve]:
        # Feeding deeper would spoil a form that is not involute, so the tool is made thicker.
        form = [curve.moved(Motion(shift=self.own_backlash / 2)) for curve in self.tool_form]
        radius, depth = self.pitch_radius, form[-1].end.imag
        try:
            if depth < 0.99 * radius:
                swept = swept_by(form, self.teeth, radius, math.radians(self.helix_angle))
                half = trim(self.frame, swept, radius + self.addendum)
                if any(curve.role == "flank" for curve in half):
                    return half
        except CutThroughError:
            pass
        raise SpecError(
            f"with {self.stated('teeth')} and {self.stated('backlash')} the tool cuts right "
            "through the teeth; give more teeth or less backlash"
        )

    @cached_property
    def outline(self) -> Profile:
        return self.frame.profile(self.half)

    @cached_property
    def mate(self) -> Self | None:
        if self.wheel is None:
            return None
        keys = {
            **dict.fromkeys(declarations(type(self))["wheel"].children),
            **self.mate_keys(),
            "name": f"{self.title} wheel",
            "backlash": self.backlash / 2,
            "hand": "left" if self.helix_angle and self.hand == "right" else "right",
            **self.wheel,
        }
        with concerning("wheel"):
            return replace(self, wheel=None, rotation=0.0, **keys)

    @property
    def blank_radii(self) -> tuple[float, float]:
        return 0.0, abs(self.half[0].start)

    def toothed_contours(self) -> list[Contour]:
        return [Contour("PROFILE", self.outline)]

    def toothed_walls(self) -> list[Wall]:
        return [Wall.helical(self.outline, self.width, self.herringbone, self.twist_rate)]

    def contours(self) -> list[Contour]:
        return [
            replace(contour, motion=Motion.turn(angle, offset))
            for gear, angle, offset in self._seats()
            for contour in Wheel.contours(gear)
        ]

    def pieces(self) -> list[Piece]:
        return [
            Piece(gear.title, gear.body, Placement.turn("z", angle).then(Placement.shift(offset)))
            for gear, angle, offset in self._seats()
        ]

    def warnings(self) -> list[str]:
        found = [*super().warnings(), *self.wheel_warnings()]
        if self.half[-1].role != "tip":
            diameter = self.shown(2 * abs(self.half[-1].end))
            found.append(f"the tooth comes to a point at diameter {diameter}, and ends there")
        theirs = self.mate.warnings() if self.mate else []
        return [*found, *(f"wheel: {text}" for text in theirs if text not in found)]

    def _seats(self) -> list[tuple[Self, float, float]]:
        turn, mate = math.radians(self.rotation), self.mate
        if mate is None:
            return [(self, 0.0, 0.0)]
        angle = math.pi + (math.pi - turn * self.teeth) / mate.teeth
        return [(self, turn, 0.0), (mate, angle, self.pitch_radius + mate.pitch_radius)]

    def _check_mesh(self, mate: Self) -> None:
        """Two gears clear each other if their two tools, face to face, leave no gap."""
        heights = np.linspace(-self.addendum, mate.addendum, 400)
        covered = half_widths(self.tool_form, heights) + half_widths(mate.tool_form, -heights)
        lack = math.pi * self.normal_module - 2 * covered.min() - self.mm(self.backlash)
        depths = (
            self.tool_form[-1].end.imag - mate.addendum,
            mate.tool_form[-1].end.imag - self.addendum,
        )
        if lack > 1e-4 * self.normal_module or min(depths) < 0:
            remedy = "shorten the addendum"
            if min(depths) >= 0:
                remedy += f", or give a backlash of {self.shown(lack + self.mm(self.backlash), 1)}"
            raise SpecError(
                f"this gear and its [wheel], both from one tool, may run into each other; {remedy}"
            )
