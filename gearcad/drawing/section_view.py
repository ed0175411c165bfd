"""The section of a part, hatched and dimensioned. It stands to the right of the end view."""

import numpy as np

from gearcad.drawing.dimensioning import MOST_STACKED, STEP, across, diameters, upright
from gearcad.drawing.lines import chained, crossings, hatching
from gearcad.drawing.marks import Mark, Stroke, bounds, line
from gearcad.drawing.shape import Shape
from gearcad.parts.wheel import Wheel


def section_view(shape: Shape, scale: float) -> list[Mark]:
    marks: list[Mark] = []
    for number, section in enumerate(shape.sections):
        edges, slope = section.edges * scale, 135 if number % 2 else 45
        marks += [Stroke("HATCH", pair) for pair in hatching(edges, 2 + number // 2 % 2, slope)]
        lines = [*chained(edges), *(points * scale for points in section.beyond)]
        marks += [Stroke("SECTION", points) for points in lines]
        start, end = (point * scale for point in section.axis)
        if start != end and (shape.is_round or section.teeth):
            past = 3 * (end - start) / abs(end - start)
            marks.append(line("CENTRE", start - past, end + past))
    low, high = bounds(mark for mark in marks if mark.layer == "SECTION")
    if not shape.is_single:
        return [*marks, *_centre_distance(shape, scale, high)]
    for number, ends in enumerate(_lengths(shape)):
        first, second = (_lowest_at(shape, z) * scale for z in ends)
        marks.append(across(shape.part, scale, first, second, low - 1j * (9 + STEP * number)))
    if not shape.is_round:
        return [*marks, upright(shape.part, scale, complex(high.real, low.imag), high, high + 8)]
    return [*marks, *_reference_lines(shape, scale), *_diameters(shape, scale, low, high)]


def _centre_distance(shape: Shape, scale: float, high: complex) -> list[Mark]:
    axes = [section.axis for section in shape.sections[:2]]
    if (
        len(axes) < 2
        or not shape.is_round
        or any(a == b or abs((a - b).imag) > 1e-9 for a, b in axes)
    ):
        return []
    first, second = (end * scale + 3 for _, end in axes)
    is_apart = abs((first - second).imag) > 1e-6
    return [upright(shape.part, scale, first, second, high + 12)] if is_apart else []


def _reference_lines(shape: Shape, scale: float) -> list[Mark]:
    cuts, marks = [each.cut for each in shape.subject.everyone() if each.cut], list[Mark]()
    for teeth in shape.sections[0].teeth if cuts else ():
        cut = cuts[int(np.argmin([abs(cut.tooth.tip_radius - teeth.tips.max()) for cut in cuts]))]
        ends = (teeth.heights[[0, -1]] + 1j * cut.toothing.reference_radius) * scale + [-2, 2]
        marks += [Stroke("REFERENCE_CIRCLE", points) for points in (ends, ends.conj())]
    return marks


def _diameters(shape: Shape, scale: float, low: complex, high: complex) -> list[Mark]:
    """The teeth on the left; the bore and what else is turned on the right."""
    part, right = shape.part, high.real + 2
    toothed = [_corner_at(shape, radius, -1) * scale for radius in shape.toothed_radii]
    marks = diameters(part, scale, toothed, low.real - 1, -1)
    if shape.odd_bore:
        loop = shape.odd_bore.points(4096)
        ends = crossings(np.column_stack([loop, np.roll(loop, -1)]), 1e-9) * 1j * scale + high.real
        right += STEP
        marks.append(upright(part, scale, ends[0], ends[-1], right))
    turned = [_corner_at(shape, radius, 1) * scale for radius in shape.turned_radii]
    return [*marks, *diameters(part, scale, turned, right, 1)]


def _corner_at(shape: Shape, radius: float, side: int) -> complex:
    """The point at a radius, level with the last corner to one side that is nearest to it."""
    points = shape.section_points
    misses = abs(abs(points.imag) - radius)
    near = points[misses <= misses.min() + shape.part.tooth_size / 25]
    return complex(side * (side * near.real).max(), radius)


def _lowest_at(shape: Shape, z: float) -> complex:
    points = shape.section_points
    misses = abs(points.real - z)
    return complex(z, points[misses <= misses.min() + 1e-6].imag.min())


def _lengths(shape: Shape) -> list[tuple[float, float]]:
    """Stretches of the axis to dimension, the shortest first and the whole length last."""
    part, piece, z = shape.part, shape.pieces[0], shape.section_points.real
    walls = piece.body.walls
    whole = min(wall.bands[0].bottom for wall in walls), max(wall.bands[-1].top for wall in walls)
    if piece.placement.moves or not np.allclose(
        whole, (z.min(), z.max()), atol=part.tooth_size / 20
    ):
        return [(float(z.min()), float(z.max()))]
    stretches = sorted((float(t.heights[0]), float(t.heights[-1])) for t in shape.sections[0].teeth)
    stretches += [(whole[0], a) for a, b in stretches if whole[0] < a and b < whole[1]]
    if isinstance(part, Wheel) and part.web:
        middle, half = part.width / 2, part.mm(part.web.thickness) / 2
        stretches.append((middle - half, middle + half))
    ordered = sorted({*stretches} - {whole}, key=lambda ends: (ends[1] - ends[0], ends))
    return [*ordered[: MOST_STACKED - 1], whole]
