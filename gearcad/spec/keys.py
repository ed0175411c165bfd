"""From the keys of a spec, however they are spelled, to a part."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from gearcad.api.kinds import kind_class, kind_names
from gearcad.api.product import Product
from gearcad.bodies.scene import MILLIMETRES
from gearcad.errors import SpecError
from gearcad.parts.messages import quoted, suggestion
from gearcad.parts.notation import NotationError, read_number, split_unit, word
from gearcad.parts.parameters import Parameter, declarations, flattened, given_values, nested


def part_from(spec: Mapping[str, Any], folder: Path | None = None) -> Product:
    """The part that a spec describes. Keys may be in any letter case, and tables flattened.

    The files that it names are found from `folder`, if one is given.
    """
    kinds = [value for key, value in spec.items() if word(str(key)) == "kind"]
    if len(kinds) > 1:
        raise SpecError("kind is given twice; keep one")
    part = kind_class(read_kind(kinds[0] if kinds else None))
    rest = {key: value for key, value in spec.items() if word(str(key)) != "kind"}
    declared = declarations(part)
    given = respelled(rest, declared)
    for name, value in given.items():
        if folder and declared[name].is_path and isinstance(value, str):
            given[name] = str(folder / value)
    units = declared["units"].read("units", given.get("units"))
    return part(**_in_units(given, declared, units, ""))


def read_kind(value: Any) -> str:
    """The kind of part that a value names; a gear if there is none."""
    choice = Parameter("choice", "The kind of part.", "gear", choices=kind_names())
    return choice.read("kind", value)


def spec_of(part: Product) -> dict[str, Any]:
    """The spec that gives this part again."""
    return {"kind": part.kind, **given_values(part)}


def respelled(spec: Mapping[str, Any], declared: Mapping[str, Parameter]) -> dict[str, Any]:
    """A spec with each key as it is declared, in its table."""
    leaves = flattened(declared)
    paths = {spelling(path): path for path in leaves}
    tables = {spelling(path[:depth]) for path in leaves for depth in range(1, len(path))}
    values: dict[tuple[str, ...], Any] = {}
    for typed, value in _entries(spec, (), tables):
        path = paths.get(spelling(typed))
        key = ".".join(typed)
        if path is None:
            if spelling(typed) in tables:
                if value is None:
                    continue
                raise SpecError(
                    f"{key} {quoted(value)} is not a table; write its keys under [{key}]"
                )
            raise SpecError(f"unknown key {quoted(key)}; {suggestion(key, map('.'.join, leaves))}")
        if path in values:
            raise SpecError(f"{'.'.join(path)} is given twice; keep one")
        if isinstance(value, list) and leaves[path].quantity == "members":
            children = leaves[path].children
            value = [respelled(v, children) if isinstance(v, Mapping) else v for v in value]
        values[path] = value
    return nested({path: value for path, value in values.items() if value is not None})


def spelling(path: tuple[str, ...]) -> str:
    """What is left of a key when letter case, spaces, dots and dashes are set aside."""
    return word("".join(path)).replace("center", "centre")


def _in_units(
    given: Mapping[str, Any], declared: Mapping[str, Parameter], units: str, prefix: str
) -> dict[str, Any]:
    """Lengths that name their own unit, such as 1/2", as numbers in the spec's."""
    values = dict(given)
    for name, value in given.items():
        entry, key = declared[name], prefix + name
        if entry.table and isinstance(value, Mapping):
            values[name] = _in_units(value, entry.children, units, f"{key}.")
        elif entry.table and isinstance(value, list):
            values[name] = [
                _in_units(v, entry.children, units, f"{key}.") if isinstance(v, Mapping) else v
                for v in value
            ]
        elif isinstance(value, str) and entry.quantity in ("length", "module"):
            number, unit = split_unit(value)
            wanted = units if entry.quantity == "length" else "mm"
            if unit == wanted:
                values[name] = number
            elif unit and entry.quantity == "length":
                try:
                    size = read_number(number) * MILLIMETRES[unit] / MILLIMETRES[units]
                except NotationError as error:
                    raise SpecError(f"{key} {quoted(value)} {error}") from None
                values[name] = float(f"{size:.15g}")
    return values


def _entries(
    table: Mapping[str, Any], above: tuple[str, ...], tables: set[str]
) -> Iterator[tuple[tuple[str, ...], Any]]:
    for key, value in table.items():
        path = (*above, str(key))
        if isinstance(value, Mapping) and spelling(path) in tables:
            yield from _entries(value, path, tables)
        else:
            yield path, value
