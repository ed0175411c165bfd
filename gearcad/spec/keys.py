"""From the keys of a spec, however they are spelled, to a part."""

from collections.abc import Iterator, Mapping
from typing import Any

from gearcad.api.kinds import kind_class, kind_names
from gearcad.api.product import Product
from gearcad.errors import SpecError
from gearcad.parts.notation import word
from gearcad.parts.parameters import (
    Parameter,
    declarations,
    flattened,
    given_values,
    nested,
    quoted,
    suggestion,
)


def part_from(spec: Mapping[str, Any]) -> Product:
    """The part that a spec describes. Keys may be in any letter case, and tables flattened."""
    kinds = [value for key, value in spec.items() if word(str(key)) == "kind"]
    if len(kinds) > 1:
        raise SpecError("kind is given twice; keep one")
    choice = Parameter("choice", "The kind of part.", "gear", choices=kind_names())
    part = kind_class(choice.read("kind", kinds[0] if kinds else None))
    rest = {key: value for key, value in spec.items() if word(str(key)) != "kind"}
    return part(**respelled(rest, declarations(part)))


def spec_of(part: Product) -> dict[str, Any]:
    """The spec that gives this part again."""
    return {"kind": part.kind, **given_values(part)}


def respelled(spec: Mapping[str, Any], declared: Mapping[str, Parameter]) -> dict[str, Any]:
    """A spec with each key as it is declared, in its table."""
    leaves = flattened(declared)
    paths = {_spelling(path): path for path in leaves}
    tables = {_spelling(path[:depth]) for path in leaves for depth in range(1, len(path))}
    values: dict[tuple[str, ...], Any] = {}
    for typed, value in _entries(spec, (), tables):
        path = paths.get(_spelling(typed))
        key = ".".join(typed)
        if path is None:
            if _spelling(typed) in tables:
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


def _spelling(path: tuple[str, ...]) -> str:
    return word("".join(path)).replace("center", "centre")


def _entries(
    table: Mapping[str, Any], above: tuple[str, ...], tables: set[str]
) -> Iterator[tuple[tuple[str, ...], Any]]:
    for key, value in table.items():
        path = (*above, str(key))
        if isinstance(value, Mapping) and _spelling(path) in tables:
            yield from _entries(value, path, tables)
        else:
            yield path, value
