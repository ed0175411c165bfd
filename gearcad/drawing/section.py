"""The axial section of any body, from its mesh.

A point of a section is z + i * across, so that the axis lies along the sheet. As in ISO 2203,
teeth are shown uncut: the hatching stops at the root.
"""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from gearcad.bodies.body import Body
from gearcad.bodies.scene import Piece
from gearcad.bodies.walls import Wall
from gearcad.drawing.lines import crossings
from gearcad.emitters.mesh import Mesh, build_mesh
from gearcad.geometry.arrays import Points, Reals
from gearcad.geometry.curves import Arc
from gearcad.geometry.profile import Profile


@dataclass(frozen=True)
class Teeth:
    """The radii between which a toothed wall runs, at rising heights."""

    heights: Reals
    roots: Reals
    tips: Reals


@dataclass(frozen=True)
class Section:
    """One piece: the `edges` of what is cut, a row of two ends for each, and lines `beyond`."""

    edges: Points
    beyond: list[Points]
    teeth: list[Teeth]
    axis: tuple[complex, complex]


def sections(pieces: list[Piece], tolerance: float, at_x: float | None = None) -> list[Section]:
    """Each piece that the plane y = 0 passes through, or the plane x = `at_x`."""
    mesh_of, teeth_of = cache(lambda body: build_mesh(body, tolerance)), cache(_teeth)
    normal, across, offset = (1, 0, 0.0) if at_x is None else (0, 1, at_x)
    found = []
    for piece in pieces:
        mesh, matrix = mesh_of(piece.body), piece.placement.matrix
        # Just off the plane, so that no vertex lies in it.
        ends = _cut(
            mesh, piece.placement.apply(mesh.vertices)[:, normal] - offset - 1e-7 * tolerance
        )
        if not len(ends):
            continue
        origin, heading = (complex(matrix[2, n], matrix[across, n]) for n in (3, 2))
        on_axis = abs(matrix[normal, 3] - offset) < tolerance and abs(matrix[normal, 2]) < 1e-9
        teeth = teeth_of(piece.body) if on_axis else []
        placed = piece.placement.apply(ends)
        edges = placed[..., 2] + 1j * placed[..., across]
        beyond: list[Points] = []
        if abs(matrix[normal, 2]) < 1e-9:
            own = _without_teeth((edges - origin) / heading, teeth, 2 * tolerance)
            beyond = [
                *_far_edges(own, piece.body, tolerance),
                *(s for t in teeth for s in _outlines(t)),
            ]
            edges, beyond = origin + own * heading, [origin + s * heading for s in beyond]
        heights = mesh.vertices[:, 2]
        if not on_axis:
            heights = heights[:1]
        axis = origin + heading * heights.min(), origin + heading * heights.max()
        found.append(Section(edges, beyond, teeth, axis))
    return found


def round_radius(profile: Profile) -> float | None:
    """The radius of a profile that is one circle about the axis."""
    first, *others = profile.distinct_curves
    if isinstance(first, Arc) and not others and math.isclose(abs(first.sweep), math.tau):
        return None if first.centre else first.radius
    return None


def _cut(mesh: Mesh, levels: Reals) -> Reals:
    """Where triangles cross level 0, each from its falling edge to its rising one."""
    above = levels[mesh.triangles] > 0
    crossed = above.any(axis=1) & ~above.all(axis=1)
    triangles, above = mesh.triangles[crossed], above[crossed]
    following, next_above = np.roll(triangles, -1, axis=1), np.roll(above, -1, axis=1)
    falling, rising = above & ~next_above, ~above & next_above
    ends = []
    for high, low in (
        (triangles[falling], following[falling]),
        (following[rising], triangles[rising]),
    ):
        share = (levels[high] / (levels[high] - levels[low]))[:, None]
        ends.append(mesh.vertices[high] + share * (mesh.vertices[low] - mesh.vertices[high]))
    return np.stack(ends, axis=1)


def _teeth(body: Body) -> list[Teeth]:
    return [_radii(wall) for wall in body.walls if _is_toothed(wall)]


def _is_toothed(wall: Wall) -> bool:
    band = wall.bands[len(wall.bands) // 2]
    run, *others = band.section_at((band.bottom + band.top) / 2).runs
    return not others and bool(run.turn) and any(curve.role == "flank" for curve in run.curves)


def _radii(wall: Wall) -> Teeth:
    rows = []
    for band in wall.bands:
        for z in np.linspace(band.bottom, band.top, 2 if isinstance(band.section, Profile) else 5):
            curves = band.section_at(float(z)).distinct_curves
            radii = abs(np.concatenate([curve.outline for curve in curves]))
            rows.append((z, radii.min(), radii.max()))
    heights, inner, outer = np.array(rows).T
    return Teeth(heights, outer, inner) if wall.hollow else Teeth(heights, inner, outer)


def _without_teeth(edges: Points, walls: list[Teeth], slack: float) -> Points:
    """The section with every point of a tooth pressed down to the root."""
    z, across = edges.real, edges.imag
    for teeth in walls:
        root, tip = (np.interp(z, teeth.heights, radii) for radii in (teeth.roots, teeth.tips))
        within = (teeth.heights[0] - 1e-7 <= z) & (z <= teeth.heights[-1] + 1e-7)
        within &= abs(abs(across) - (root + tip) / 2) <= abs(tip - root) / 2 + slack
        across = np.where(within, np.sign(across) * root, across)
    return z + 1j * across


def _outlines(teeth: Teeth) -> list[Points]:
    tips, roots = teeth.heights + 1j * teeth.tips, teeth.heights + 1j * teeth.roots
    outline = np.concatenate([roots[:1], tips, roots[-1:]])
    return [outline, outline.conj()]


def _far_edges(edges: Points, body: Body, tolerance: float) -> list[Points]:
    """Where a flat face ends at a hole or a recess, the edge that runs on behind the cut."""
    swapped, lines = 1j * edges.conj(), []
    for z in sorted({z for wall in body.walls for z in (wall.bands[0].bottom, wall.bands[-1].top)}):
        below, above = (crossings(swapped, z + side * 1e-5) for side in (-1, 1))
        stops = np.sort(np.concatenate([below, above]))
        middles = (stops[1:] + stops[:-1]) / 2
        sides = np.searchsorted(below, middles) % 2 + np.searchsorted(above, middles) % 2
        wide = np.flatnonzero(np.diff(stops) > tolerance)
        for before, gap, after in zip(wide, wide[1:], wide[2:], strict=False):
            low, high = stops[gap], stops[gap + 1]
            if not sides[gap] and (
                (high > 0 and sides[after] == 1) or (low < 0 and sides[before] == 1)
            ):
                lines.append(z + 1j * np.array([low, high]))
    return lines
