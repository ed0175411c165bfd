"""The lines and arcs of a tool profile, read from a DXF."""

import math
from collections.abc import Iterable, Iterator
from itertools import islice
from pathlib import Path
from typing import Any

from gearcad.bodies.scene import MILLIMETRES
from gearcad.emitters.libraries import load
from gearcad.errors import SpecError
from gearcad.geometry.curves import Arc, Curve, Line, Motion

_LARGEST_FILE = 5_000_000
_MOST_CURVES = 400
_INSUNITS = {1: 25.4, 4: 1.0, 5: 10.0, 6: 1000.0}
_CONSTRUCTION = ("CENTER", "DASH", "DOT", "HIDD", "PHANT")


def read_tool_curves(path: str, units: str) -> list[Curve]:
    """Those of layer PROFILE, or else all that are drawn solid; in millimetres."""
    try:
        if not Path(path).is_file() or Path(path).stat().st_size > _LARGEST_FILE:
            raise SpecError("it is missing or larger than 5 MB; check its name")
        document = load("ezdxf.recover").readfile(path)[0]
        entities = list(islice(_exploded(document.modelspace()), 20 * _MOST_CURVES))
        chosen = [entity for entity in entities if entity.dxf.layer.upper() == "PROFILE"]
        chosen = chosen or [entity for entity in entities if _is_solid(document, entity)]
        if len(chosen) > _MOST_CURVES:
            raise SpecError(f"it has more than {_MOST_CURVES} curves; draw one tooth")
        code = document.header.get("$INSUNITS") if document.dxfversion > "AC1009" else None
        scale = Motion(_INSUNITS.get(code or 0, MILLIMETRES[units]))
        return [_curve(entity).moved(scale) for entity in chosen]
    except SpecError as error:
        raise SpecError(f"tool_file {path!r}: {error}") from None
    except ImportError:
        raise
    # ezdxf passes on whatever a damaged value happens to raise.
    except Exception as error:
        raise SpecError(
            f"tool_file {path!r} is not a readable DXF ({str(error)[:80]}); export it again"
        ) from None


def _exploded(entities: Iterable[Any]) -> Iterator[Any]:
    for entity in entities:
        if entity.dxftype() in ("INSERT", "LWPOLYLINE", "POLYLINE"):
            yield from _exploded(entity.virtual_entities())
        elif entity.dxftype() in ("LINE", "ARC", "SPLINE", "ELLIPSE"):
            yield entity


def _is_solid(document: Any, entity: Any) -> bool:
    linetype = entity.dxf.linetype.upper()
    if linetype == "BYLAYER" and document.layers.has_entry(entity.dxf.layer):
        linetype = document.layers.get(entity.dxf.layer).dxf.linetype.upper()
    return not any(word in linetype for word in _CONSTRUCTION)


def _curve(entity: Any) -> Curve:
    kind, values = entity.dxftype(), entity.dxf
    curve: Curve
    if kind == "LINE":
        curve = Line(complex(*values.start.vec2), complex(*values.end.vec2))
    elif kind == "ARC":
        sweep = math.radians((values.end_angle - values.start_angle) % 360)
        curve = Arc(
            complex(*values.center.vec2), values.radius, math.radians(values.start_angle), sweep
        )
        # A mirrored arc is stored as seen from behind.
        curve = curve.moved(Motion(-1, mirror=True)) if values.extrusion.z < 0 else curve
    else:
        raise SpecError(f"it holds a {kind}; convert that to lines and arcs")
    if not (abs(curve.outline) < 1e9).all():
        raise SpecError("it has coordinates that are no numbers; export it again")
    return curve
