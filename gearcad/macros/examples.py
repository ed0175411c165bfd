"""A first part of each kind, for a dialog to start from."""

import shlex
from typing import Any

from gearcad.api.kinds import kind_class
from gearcad.api.product import Product
from gearcad.errors import SpecError
from gearcad.parts.parameters import declarations, flattened, nested

_OPTIONS_WITH_VALUES = ("-o", "--output", "--tolerance")


def example_part(kind: str) -> Product | None:
    """The part of the kind's first example in `--help` that has a solid."""
    part_class = kind_class(kind)
    for line in part_class.examples:
        words = shlex.split(line)
        if words[:2] == ["gearcad", kind.replace("_", "-")]:
            try:
                part = part_class(**_spec(part_class, words[2:]))
                part.pieces()
            except SpecError:
                continue
            return part
    return None


def _spec(part_class: type[Product], words: list[str]) -> dict[str, Any]:
    # The command line's own parser needs click, which a CAD program's Python has not.
    leaves = flattened(declarations(part_class))
    paths = {"--" + "-".join(path).replace("_", "-"): path for path in leaves}
    values: dict[tuple[str, ...], Any] = {}
    rest = iter(words)
    for word in rest:
        if word in paths:
            values[paths[word]] = leaves[paths[word]].quantity == "flag" or next(rest)
        elif path := paths.get(word.replace("--no-", "--", 1)):
            values[path] = False
        elif word in _OPTIONS_WITH_VALUES:
            next(rest)
        elif part_class.argument and not word.startswith("-"):
            values[(part_class.argument,)] = word
    return nested(values)
