"""Teeth as ISO 2203 shows them in a section: uncut, so that the hatching stops at the root."""

import cmath
from dataclasses import dataclass, field

import numpy as np

from gearcad.bodies.body import Body
from gearcad.bodies.walls import Wall
from gearcad.geometry.arrays import Points, Reals
from gearcad.geometry.curves import Motion
from gearcad.geometry.profile import Profile
from gearcad.parts.bevel import Bevel
from gearcad.parts.part import Part
from gearcad.parts.rack import Rack


@dataclass(frozen=True)
class Teeth:
    """The radii between which teeth run, at rising heights along the axis.

    On a cone, heights run along the pitch line and radii across it; `frame` takes both to
    z + i * radius.
    """

    heights: Reals
    roots: Reals
    tips: Reals
    frame: Motion = field(default_factory=Motion)
    all_round: bool = True

    @property
    def on_cone(self) -> bool:
        return self.frame != Motion()

    @property
    def outline(self) -> Points:
        tips, roots = self.heights + 1j * self.tips, self.heights + 1j * self.roots
        return self.frame.points(np.concatenate([roots[:1], tips, roots[-1:]]))

    def pressed(self, points: Points, slack: float) -> Points:
        """Points of a section, with those that lie in the teeth pressed down to the root."""
        own = (points.real + 1j * abs(points.imag) - self.frame.shift) / self.frame.factor
        own, past = (own.conj(), slack) if self.on_cone else (own, 1e-7)
        root, tip = (np.interp(own.real, self.heights, radii) for radii in (self.roots, self.tips))
        within = (self.heights[0] - past <= own.real) & (own.real <= self.heights[-1] + past)
        within &= abs(own.imag - (root + tip) / 2) <= abs(tip - root) / 2 + slack
        moved = self.frame.points(own.real + 1j * root)
        return np.where(within, np.where(points.imag < 0, moved.conj(), moved), points)


def teeth_of(body: Body, owner: Part | None) -> list[Teeth]:
    """From the part that the body belongs to, if that is a bevel gear or a rack."""
    if isinstance(owner, Bevel):
        return [_on_cone(owner)]
    if isinstance(owner, Rack):
        root, tip = (np.full(2, y) for y in (owner.root_height, owner.half[-1].end.imag))
        return [Teeth(np.array([0, owner.width]), root, tip, all_round=False)]
    found: list[Teeth] = []
    for teeth in map(_on_wall, filter(_is_toothed, body.walls)):
        last = found[-1] if found else None
        slack = abs(teeth.tips[0] - teeth.roots[0]) / 3
        is_next = last and abs(last.heights[-1] - teeth.heights[0]) < 1e-9
        if last and is_next and abs(last.tips[-1] - teeth.tips[0]) < slack:
            found.pop()
            pairs = (
                (last.heights, teeth.heights),
                (last.roots, teeth.roots),
                (last.tips, teeth.tips),
            )
            heights, roots, tips = (np.concatenate(pair) for pair in pairs)
            teeth = Teeth(heights, roots, tips)
        found.append(teeth)
    return found


def _is_toothed(wall: Wall) -> bool:
    band = wall.bands[len(wall.bands) // 2]
    runs = band.section_at((band.bottom + band.top) / 2).runs
    roles = {curve.role for run in runs for curve in run.curves}
    is_sector = bool(roles & {"boss", "rim"})
    return any(run.turn for run in runs) and "flank" in roles and not is_sector


def _on_wall(wall: Wall) -> Teeth:
    rows = []
    for band in wall.bands:
        for z in np.linspace(band.bottom, band.top, 2 if isinstance(band.section, Profile) else 7):
            curves = band.section_at(float(z)).distinct_curves
            radii = abs(np.concatenate([curve.outline for curve in curves]))
            rows.append((z, radii.min(), radii.max()))
    heights, inner, outer = np.array(rows).T
    return Teeth(heights, outer, inner) if wall.hollow else Teeth(heights, inner, outer)


def _on_cone(gear: Bevel) -> Teeth:
    teeth = gear.toothing
    ends = teeth.toe, teeth.heel
    return Teeth(
        np.array(ends),
        np.array([-teeth.dedendum_at(distance) for distance in ends]),
        np.array([teeth.addendum_at(distance) for distance in ends]),
        Motion(-cmath.rect(1, -gear.cone_angle), gear.apex_height, mirror=True),
    )
