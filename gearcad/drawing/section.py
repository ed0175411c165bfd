"""The axial section of any body, from its mesh.

A point of a section is z + i * across, so that the axis lies along the sheet.
"""

from dataclasses import dataclass

import numpy as np

from gearcad.bodies.body import Body
from gearcad.bodies.scene import Piece
from gearcad.drawing.lines import crossings
from gearcad.emitters.mesh import Mesh
from gearcad.geometry.arrays import Points, Reals
from gearcad.geometry.profile import Profile
from gearcad.model.teeth import ToothBand

# The edges of more faces than this, such as serrations, would merge into one blot.
_MOST_FACES = 20


@dataclass(frozen=True)
class Section:
    """One piece: the `edges` of what is cut, a row of two ends for each, and lines `beyond`."""

    edges: Points
    beyond: list[Points]
    teeth: list[ToothBand]
    axis: list[complex]


def section_of(
    piece: Piece, mesh: Mesh, teeth: list[ToothBand], at_x: float | None, tolerance: float
) -> Section | None:
    """A piece cut by the plane y = 0, or by x = `at_x`; None if the plane misses it."""
    normal, across, offset = (1, 0, 0.0) if at_x is None else (0, 1, at_x)
    placement, matrix = piece.placement, piece.placement.matrix
    # Just off the plane, so that no vertex lies in it.
    ends = cut_edges(mesh, placement.apply(mesh.vertices)[:, normal] - offset - 1e-7 * tolerance)
    if not len(ends):
        return None
    placed = placement.apply(ends)
    edges = placed[..., 2] + 1j * placed[..., across]
    origin, heading = (complex(matrix[2, n], matrix[across, n]) for n in (3, 2))
    if abs(matrix[normal, 2]) > 1e-9:
        return Section(edges, [], [], [])
    on_axis = abs(matrix[normal, 3] - offset) < tolerance
    teeth = [each for each in teeth if on_axis or not each.all_round]
    own, outlines = (edges - origin) / heading, []
    for each in teeth:
        own = each.pressed(own, 2 * tolerance)
        outlines += [each.outline, each.outline.conj()] if each.all_round else [each.outline]
    beyond = [*_far_edges(own, piece.body, tolerance), *outlines]
    heights = mesh.vertices[:, 2]
    axis = [origin + heading * float(z) for z in (heights.min(), heights.max()) if on_axis]
    return Section(origin + own * heading, [origin + s * heading for s in beyond], teeth, axis)


def round_radius(profile: Profile) -> float | None:
    """The radius of a profile that is one circle about the axis."""
    circle = profile.as_circle()
    return circle.radius if circle and not circle.centre else None


def cut_edges(mesh: Mesh, levels: Reals) -> Reals:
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


def _far_edges(edges: Points, body: Body, tolerance: float) -> list[Points]:
    """Where a face ends at a hole or a recess, the edge that runs on behind the cut."""
    is_flat = (abs(np.diff(edges.real)) < 1e-9) & (abs(np.diff(edges)) > 1e-9)
    levels = np.unique(np.round(edges[is_flat[:, 0], 0].real, 7)).tolist()
    if body.cuts and body.walls:
        # The sides of a hole drilled across the axis are no faces.
        ends = [z for wall in body.walls for z in (wall.bands[0].bottom, wall.bands[-1].top)]
        levels = [z for z in levels if np.isclose(ends, z).any()]
    if len(levels) > _MOST_FACES:
        levels = [levels[0], levels[-1]]
    swapped, lines = 1j * edges.conj(), []
    for z in levels:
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
