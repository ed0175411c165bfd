"""DXF drawings: lines, arcs, ellipses, polylines and splines, in blocks or not."""

import math
from collections import defaultdict
from collections.abc import Iterable
from itertools import product
from typing import Any

import numpy as np

from gearcad.api.dxf_reading import opened_dxf
from gearcad.emitters.libraries import load
from gearcad.errors import SpecError
from gearcad.geometry.arrays import Points, Reals
from gearcad.inspection.deviation.cloud import Cloud
from gearcad.spec.decoding import read_bytes
from gearcad.spec.measured import LARGEST_FILE, MOST_POINTS, Request

_MOST_ENTITIES = 500_000


def read(request: Request) -> list[Cloud]:
    """Each connected outline, and then all of them together. Circles are never teeth."""
    read_bytes(request.path, LARGEST_FILE)
    with opened_dxf(request.path, request.layer, _MOST_ENTITIES) as (entities, own_unit):
        unit = request.unit or own_unit or request.spec_unit
        step = request.tooth_size / 20 / unit
        strokes = [_stroke(entity, step) * unit for entity in entities]
    strokes = [stroke for stroke in strokes if len(stroke) > 1]
    if not strokes:
        return []
    if not all((abs(stroke) < 1e9).all() for stroke in strokes):
        raise SpecError("it has coordinates that are no numbers or past 1e9 mm; export it again")
    if sum(map(len, strokes)) > 5 * MOST_POINTS:
        raise SpecError("it holds too much to measure; give the layer of the teeth with --layer")
    outlines = _connected(strokes, request.tooth_size / 50)
    clouds = [_cloud(outline, True) for outline in outlines]
    return clouds if len(clouds) == 1 else [*clouds, _cloud(strokes, False)]


def _cloud(strokes: list[Points], outline: bool) -> Cloud:
    plane = np.concatenate(strokes)
    points = np.column_stack([plane.real, plane.imag, np.zeros(len(plane))])
    return Cloud(points, flat=True, outline=outline)


def _stroke(entity: Any, step: float) -> Points:
    """Points on the entity itself, about `step` apart, seen from +Z."""
    kind = entity.dxftype()
    if kind == "LINE":
        return _bulged(_plane([entity.dxf.start, entity.dxf.end]), np.zeros(2), step)
    if kind == "SPLINE":
        spline = entity.construction_tool()
        knots = np.unique(spline.knots()[spline.degree : spline.count + 1])
        length = abs(np.diff(_plane(spline.control_points))).sum()
        each = int(np.clip(length / step / len(knots), 6, 200))
        at = np.interp(np.arange((len(knots) - 1) * each + 1) / each, range(len(knots)), knots)
        return _plane(spline.points(at.tolist()))
    if kind in ("ARC", "ELLIPSE"):
        ellipse = entity if kind == "ELLIPSE" else load("ezdxf.entities").Ellipse.from_arc(entity)
        tool = ellipse.construction_tool()
        if tool.param_span > math.tau - 1e-9:
            return np.zeros(0, complex)
        count = int(np.clip(tool.param_span * tool.major_axis.magnitude / step, 6, 400))
        return _plane(tool.vertices(tool.start_param + np.linspace(0, tool.param_span, count + 1)))
    if kind == "LWPOLYLINE":
        corners, bulges = list(entity.vertices_in_wcs()), [row[4] for row in entity.lwpoints]
    elif entity.is_2d_polyline or entity.is_3d_polyline:
        # The control points of a smoothed polyline are stored among its points.
        kept = [vertex for vertex in entity.vertices if not vertex.dxf.flags & 16]
        corners, bulges = [v.dxf.location for v in kept], [v.dxf.bulge for v in kept]
        if entity.is_2d_polyline:
            corners = list(entity.ocs().points_to_wcs(corners))
    else:
        return np.zeros(0, complex)
    if entity.is_closed:
        corners, bulges = corners + corners[:1], bulges + bulges[:1]
    sense = math.copysign(1, entity.dxf.extrusion[2])
    return _bulged(_plane(corners), sense * np.array(bulges), step)


def _plane(points: Iterable[Any]) -> Points:
    return np.array([complex(point[0], point[1]) for point in points], complex)


def _bulged(corners: Points, bulges: Reals, step: float) -> Points:
    """Points of a chain of arcs, with the middle of each among them."""
    if len(corners) < 2 or not np.isfinite(corners).all():
        return corners
    chords = np.diff(corners)
    least = 3 if len(chords) < 100_000 else 1
    counts = 2 * np.clip(np.ceil(abs(chords) / step / 2), least, 100).astype(int)
    arcs = np.repeat(np.arange(len(chords)), counts)
    shares = (np.arange(len(arcs)) - (np.cumsum(counts) - counts)[arcs]) / counts[arcs]
    half = 2 * np.arctan(bulges[arcs])
    lengths = shares * np.sinc(half * shares / math.pi) / np.sinc(half / math.pi)
    points = corners[arcs] + chords[arcs] * lengths * np.exp(1j * half * (shares - 1))
    return np.append(points, corners[-1])


def _connected(strokes: list[Points], gap: float) -> list[list[Points]]:
    """The strokes in groups whose ends meet, to within about `gap`."""
    parents = list(range(len(strokes)))

    def root(index: int) -> int:
        while parents[index] != index:
            parents[index] = parents[parents[index]]
            index = parents[index]
        return index

    cells: dict[tuple[int, int], int] = {}
    for index, stroke in enumerate(strokes):
        for end in (complex(stroke[0]) / gap, complex(stroke[-1]) / gap):
            for right, up in product((0, 1), repeat=2):
                other = cells.setdefault(
                    (math.floor(end.real) + right, math.floor(end.imag) + up), index
                )
                parents[root(other)] = root(index)
    groups = defaultdict(list)
    for index, stroke in enumerate(strokes):
        groups[root(index)].append(stroke)
    return list(groups.values())
