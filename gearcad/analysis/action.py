"""The line of action of a parallel-axis pair, as each of its two members sees it."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from gearcad.analysis.section import Section
from gearcad.geometry.arrays import Reals
from gearcad.parts.contact import Contact
from gearcad.parts.gear import Gear
from gearcad.parts.rack import Rack


@dataclass(frozen=True)
class Flank:
    """One member's working flank. Places are roll lengths of the pinion, as in `Contact`."""

    contact: Contact
    part: Gear | Rack
    drives: bool

    @cached_property
    def section(self) -> Section:
        return Section.of(self.part)

    @property
    def side(self) -> int:
        """1 for an external gear, -1 for an internal one, and 0 for a rack."""
        return 0 if isinstance(self.part, Rack) else self.part.toothing.side

    @property
    def ends(self) -> tuple[float, float]:
        """The places between which it has an involute, the lower first."""
        return self.contact.pinion_flank if self.drives else self.contact.mate_flank

    @property
    def active_tip(self) -> float:
        """The place at which it is touched nearest to its tip."""
        return self.contact.path[self.drives]

    def rolls(self, places: Reals) -> Reals:
        """Its own roll lengths, which are its radii of curvature. A rack has none."""
        assert isinstance(self.part, Gear)
        rolls = places
        if not self.drives:
            rolls = self.contact.mate_roll_length(self.part, 0.0) - self.side * places
        return np.maximum(rolls, 1e-4 * self.part.normal_module)

    def curvatures(self, places: Reals) -> Reals:
        """In the transverse section; negative on an internal gear."""
        return self.side / self.rolls(places) if self.side else 0 * places

    def rolling(self, places: Reals) -> Reals:
        """How far contact moves along this flank for each millimetre along the line of action."""
        if isinstance(self.part, Rack):
            return math.tan(self.contact.transverse_angle) + 0 * places
        return self.rolls(places) / self.part.toothing.base_radius

    def levels(self, places: Reals) -> Reals:
        """How far towards its tip from its reference circle or line it is touched."""
        if isinstance(self.part, Rack):
            tip = next(curve for curve in self.part.half if curve.role == "flank").end.imag
            below = (places - self.ends[0]) * math.sin(self.contact.transverse_angle)
            return tip - self.part.datum_height - below
        toothing = self.part.toothing
        radii = np.hypot(toothing.base_radius, self.rolls(places))
        return self.side * (radii - toothing.reference_radius)


@dataclass(frozen=True)
class Action:
    """What every method needs to know of a mesh."""

    contact: Contact

    @cached_property
    def flanks(self) -> tuple[Flank, Flank]:
        contact = self.contact
        return Flank(contact, contact.pinion, True), Flank(contact, contact.mate, False)

    @property
    def base_radius(self) -> float:
        return self.contact.pinion.toothing.base_radius

    @property
    def base_pitch(self) -> float:
        return self.contact.pinion.toothing.transverse_base_pitch

    @property
    def base_helix_angle(self) -> float:
        return self.contact.pinion.toothing.base_helix_angle

    @property
    def pitch_radius(self) -> float:
        """The pinion's working pitch radius."""
        return self.contact.working_radius(self.contact.pinion)

    @property
    def helices(self) -> int:
        return 1 + self.contact.pinion.herringbone

    @property
    def width(self) -> float:
        """The face that both members share, without a herringbone's groove."""
        parts = self.contact.pinion, self.contact.mate
        groove = max(part.mm(part.groove_width or 0) for part in parts if isinstance(part, Gear))
        return min(part.width for part in parts) - groove

    @property
    def overlap_ratio(self) -> float:
        return self.contact.overlap_ratio or 0.0

    def curvatures(self, places: Reals) -> Reals:
        """The relative curvature of the two flanks, in the transverse section."""
        return self.flanks[0].curvatures(places) + self.flanks[1].curvatures(places)
