"""Cycloidal gears: epicycloids above the pitch circle and hypocycloids beneath it."""

import math
from functools import cached_property
from typing import Any, ClassVar

from gearcad.errors import SpecError
from gearcad.generation.rack_forms import cycloidal_form, rounded
from gearcad.geometry.curves import Curve
from gearcad.parts.parameters import parameter
from gearcad.parts.rolled.gear import RolledGear

_INTERCHANGEABLE = 6.0  # modules: the circle that gives a pinion of 12 teeth radial flanks


class Cycloidal(RolledGear):
    """Two gears mesh if each one's tip circle is the other's root circle."""

    kind: ClassVar[str] = "cycloidal"

    tip_circle_diameter: float | None = parameter(
        "length", "Of the circle that rolls the epicycloid. Default: 6 modules.", above=0
    )
    root_circle_diameter: float | None = parameter(
        "length", "Of the circle that rolls the hypocycloid. Default: 6 modules.", above=0
    )
    addendum_factor: float = parameter(
        "number", "Addendum in modules.", 1.0, minimum=0.1, maximum=3
    )
    clearance_factor: float = parameter(
        "number", "Root clearance in modules.", 0.25, minimum=0, maximum=1
    )

    @property
    def addendum(self) -> float:
        return self.addendum_factor * self.normal_module

    @property
    def rolling_diameters(self) -> tuple[float, float]:
        """Of the tip circle and the root circle."""
        tip, root = (
            self.mm(given) if given else _INTERCHANGEABLE * self.normal_module
            for given in (self.tip_circle_diameter, self.root_circle_diameter)
        )
        return tip, root

    @cached_property
    def tool_form(self) -> list[Curve]:
        module, (tip, root) = self.normal_module, self.rolling_diameters
        clearance = self.clearance_factor * module
        depth = self.addendum + clearance
        for key, diameter, height in (("tip", tip, self.addendum), ("root", root, depth)):
            if not 1.05 * height <= diameter <= 1e4 * module:
                raise SpecError(
                    f"{key}_circle_diameter {self.shown(diameter)} cannot roll this tooth; "
                    "give from "
                    f"{self.shown(1.05 * height, 1)} to {self.shown(1e4 * module)}"
                )
        form = cycloidal_form(math.pi * module, root / 2, tip / 2, depth, self.addendum)
        if form[-1].end.real < 0:
            raise SpecError(
                f"root_circle_diameter {self.shown(root)} brings the tool to a point before the "
                "root; give a larger one, or less addendum_factor or clearance_factor"
            )
        # A round no larger than the clearance stays clear of the working flank.
        return rounded(form, math.pi * module, clearance)

    def mate_keys(self) -> dict[str, Any]:
        return {
            "tip_circle_diameter": self.root_circle_diameter,
            "root_circle_diameter": self.tip_circle_diameter,
        }

    def warnings(self) -> list[str]:
        found = super().warnings()
        if self.rolling_diameters[1] > self.pitch_radius * (1 + 1e-9):
            found.append(
                f"root_circle_diameter {self.shown(self.rolling_diameters[1])} undercuts "
                "the teeth; "
                f"{self.shown(self.pitch_radius, -1)} gives radial flanks"
            )
        return found
