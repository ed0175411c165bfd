"""DXF outlines of tangent arcs and lines."""

import io
import math
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from gearcad.bodies.scene import MILLIMETRES, Contour, Scene
from gearcad.emitters.libraries import load
from gearcad.geometry.biarcs import fit_arcs
from gearcad.geometry.curves import Arc

_INSUNITS = {"mm": 4, "in": 1}
_COLOURS = {"PROFILE": 7, "BODY": 4}


def render(scene: Scene, tolerance: float) -> bytes:
    """Each contour as one closed polyline, or a circle, in the scene's units."""
    with reproducible():
        document = new_document(scene.units)
        for contour in scene.contours():
            add_contour(document, contour, tolerance, MILLIMETRES[scene.units])
        return document_bytes(document)


@contextmanager
def reproducible() -> Iterator[None]:
    """Keep the clock and random identifiers out of the documents made and written within."""
    options = load("ezdxf").options
    before = options.write_fixed_meta_data_for_testing
    options.write_fixed_meta_data_for_testing = True
    try:
        yield
    finally:
        options.write_fixed_meta_data_for_testing = before


def new_document(units: str) -> Any:
    return load("ezdxf").new("R2010", units=_INSUNITS[units])


def add_contour(document: Any, contour: Contour, tolerance: float, unit: float) -> None:
    """Draw a contour, with `unit` millimetres to the drawing unit."""
    if contour.layer not in document.layers:
        document.layers.add(contour.layer, color=_COLOURS.get(contour.layer, 7))
    space, attributes = document.modelspace(), {"layer": contour.layer}
    first, *others = contour.profile.distinct_curves
    if isinstance(first, Arc) and not others and math.isclose(first.sweep, math.tau):
        centre = contour.motion.point(complex(first.centre)) / unit
        space.add_circle((centre.real, centre.imag), first.radius / unit, dxfattribs=attributes)
        return
    chain = fit_arcs(contour.profile, tolerance)
    starts = contour.motion.points(chain.starts) / unit
    rows = np.zeros((len(starts), 5))
    rows[:, 0], rows[:, 1], rows[:, 4] = starts.real, starts.imag, chain.bulges
    # Appending points one at a time takes quadratic time.
    space.add_lwpolyline([], close=True, dxfattribs=attributes).lwpoints.extend(rows)


def document_bytes(document: Any) -> bytes:
    # ezdxf would list the classes in the order of a set, which changes from run to run.
    for name in sorted(document.entitydb.dxf_types_in_use()):
        document.classes.add_class(name)
    stream = io.StringIO()
    document.write(stream)
    return bytes(document.encode(stream.getvalue()))
