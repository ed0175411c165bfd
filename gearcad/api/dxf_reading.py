"""The outlines in anyone's DXF: which entities they are, and their unit."""

import logging
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from pathlib import Path
from typing import Any

from gearcad.emitters.libraries import load
from gearcad.errors import SpecError
from gearcad.geometry.units import INCH

#: Millimetres in each unit of $INSUNITS.
_UNITS = {1: INCH, 2: 12 * INCH, 4: 1.0, 5: 10.0, 6: 1e3, 8: INCH / 1e6, 9: INCH / 1e3, 13: 1e-3}
_CURVES = ("LINE", "ARC", "ELLIPSE", "SPLINE", "LWPOLYLINE", "POLYLINE")
_DEEPEST_BLOCK = 16


@contextmanager
def opened_dxf(
    path: Path, layer: str | None, most: int
) -> Iterator[tuple[list[Any], float | None]]:
    """The curves, out of their blocks, and the millimetres in the file's unit if it names one.

    Damage may show only when an entity is used, so that belongs inside the `with` too.
    """
    ezdxf = load("ezdxf")
    logging.getLogger("ezdxf").addHandler(logging.NullHandler())
    try:
        try:
            document = ezdxf.readfile(path)
        except (ezdxf.DXFError, OSError, UnicodeError):
            document = load("ezdxf.recover").readfile(path)[0]
        # R12 has no units, whatever the reading library fills in.
        code = document.header.get("$INSUNITS", 0) if document.dxfversion > "AC1009" else 0
        yield _entities(document, layer, most), _UNITS.get(code)
    except SpecError:
        raise
    # ezdxf passes on whatever a damaged value happens to raise.
    except Exception as error:
        raise SpecError(f"it is not valid DXF ({str(error)[:80]}); export it again") from None


def _entities(document: Any, wanted: str | None, most: int) -> list[Any]:
    """Those of the layer asked for; else of PROFILE; else all that show as solid lines."""
    found = list(islice(_exploded(document.modelspace(), "0", 0), most + 1))
    if len(found) > most:
        raise SpecError(f"it has more than {most} entities; export the outline alone")
    found = [(entity, layer) for entity, layer in found if entity.dxftype() in _CURVES]
    name = "PROFILE" if wanted is None else wanted
    chosen = [entity for entity, layer in found if layer.casefold() == name.casefold()]
    if chosen:
        return chosen
    if wanted is not None:
        layers = ", ".join(sorted({layer for _, layer in found})[:20])
        raise SpecError(f"layer {wanted!r} has no outline; use one of: {layers}")
    return [e for e, layer in found if _shows(document, e, layer)] or [e for e, _ in found]


def _shows(document: Any, entity: Any, name: str) -> bool:
    layer = document.layers.get(name) if document.layers.has_entry(name) else None
    linetype = entity.dxf.linetype.upper()
    if linetype == "BYLAYER" and layer is not None:
        linetype = layer.dxf.linetype.upper()
    hidden = entity.dxf.invisible or (layer is not None and (layer.is_off() or layer.is_frozen()))
    return not (hidden or any(w in linetype for w in ("CENTER", "DASH", "DOT", "HIDD", "PHANT")))


def _exploded(entities: Iterable[Any], above: str, depth: int) -> Iterator[tuple[Any, str]]:
    """Entities with their layers. In a block, layer 0 stands for the layer of the insert."""
    if depth > _DEEPEST_BLOCK:
        raise SpecError("its blocks hold themselves, or are nested too deeply; explode them")
    for entity in entities:
        own = entity.dxf.get("layer", "0") if entity.dxf.is_supported("layer") else "0"
        layer = above if own == "0" else own
        yield entity, layer
        if entity.dxftype() == "INSERT":
            for insert in entity.multi_insert() if entity.mcount > 1 else [entity]:
                yield insert, layer
                yield from _exploded(insert.virtual_entities(), layer, depth + 1)
