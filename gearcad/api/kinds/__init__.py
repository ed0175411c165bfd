"""One module for each kind of part, named as the kind. It holds the public class as `PART`.

Commands, spec files and dialogs find the kinds here, so a new kind registers nothing.
"""

import importlib
import pkgutil
from functools import cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from gearcad.api.product import Product


@cache
def kind_names() -> tuple[str, ...]:
    """Every kind, without loading any."""
    return tuple(sorted(module.name for module in pkgutil.iter_modules(__path__)))


def kind_class(name: str) -> "type[Product]":
    """The public class of one of `kind_names()`."""
    part: type[Product] = importlib.import_module(f"{__name__}.{name}").PART
    return part
