"""What the views need to know of any part's shape, whatever their scale."""

from functools import cached_property

import numpy as np

from gearcad.drawing.section import Section, round_radius, sections
from gearcad.drawing.subjects import Subject
from gearcad.errors import SpecError
from gearcad.geometry.arrays import Points
from gearcad.geometry.curves import Arc
from gearcad.geometry.profile import Profile
from gearcad.parts.bores import Bored


class Shape:
    """A round part is turned so that +X, where its keyway is, points up the sheet."""

    def __init__(self, subject: Subject) -> None:
        self.subject, self.part = subject, subject.part
        self.contours = self.part.contours()
        self.outlines = [c for c in self.contours if c.layer == "PROFILE"] or self.contours[:1]
        try:
            self.pieces = self.part.pieces()
        except SpecError:
            # With no face width there is an end view, and no section.
            self.pieces = []
        self.is_single = len(self.pieces) < 2 and len(self.outlines) == 1
        self.is_round = all(is_round(contour.profile) for contour in self.outlines)
        self.turn = 1j if self.is_round else 1 + 0j
        self.points = np.concatenate([c.motion.points(c.profile.points(8)) for c in self.contours])

    @property
    def has_parallel_axes(self) -> bool:
        return all(abs(piece.placement.matrix[2, 2]) > 1 - 1e-9 for piece in self.pieces)

    @cached_property
    def sections(self) -> list[Section]:
        """Through the axis; of a bar, across it through a tooth."""
        at_x, first = None, self.outlines[0]
        if not self.is_round:
            x, y = self.points.real, self.points.imag
            tops = x[y > y.max() - self.part.tooth_size / 100]
            at_x = float(tops[np.argmin(abs(tops - (x.min() + x.max()) / 2))])
            at_x = first.motion.shift.real if is_round(first.profile) else at_x
        return sections(self.pieces, self.part.tooth_size / 50, at_x)

    @cached_property
    def section_points(self) -> Points:
        return np.concatenate([p.ravel() for s in self.sections for p in (s.edges, *s.beyond)])

    @cached_property
    def turned_radii(self) -> list[float]:
        """Of the plain cylinders of a single round part, the smallest first."""
        if not (self.is_single and self.is_round):
            return []
        profiles = [contour.profile for contour in self.contours]
        for wall in self.pieces[0].body.walls if self.pieces else ():
            profiles += [band.section for band in wall.bands if isinstance(band.section, Profile)]
        return sorted({round(radius, 9) for radius in map(round_radius, profiles) if radius})

    @cached_property
    def toothed_radii(self) -> list[float]:
        """The radii of the teeth that a drawing gives, the smallest first."""
        if cut := self.subject.cut:
            radii = [cut.tooth.root_radius, cut.toothing.reference_radius, cut.tooth.tip_radius]
        elif teeth := [teeth for section in self.sections for teeth in section.teeth]:
            radii = [float(each.tips.max()) for each in teeth]
        else:
            radii = [float(abs(self.outlines[0].profile.points(64)).max())]
        return sorted({round(radius, 9) for radius in radii} - {*self.turned_radii})

    @cached_property
    def odd_bore(self) -> Profile | None:
        """A bore that has a keyway or flats."""
        bore = self.part.bore_profile() if isinstance(self.part, Bored) else None
        return bore if bore and self.is_single and not round_radius(bore) else None


def is_round(profile: Profile) -> bool:
    """Whether an outline goes round its origin."""
    return (
        any(run.turn and run.count > 1 for run in profile.runs)
        or any(isinstance(curve, Arc) and not curve.centre for curve in profile.distinct_curves)
        or (len(profile.runs) == 1 and profile.encloses(0j))
    )
