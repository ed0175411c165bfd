"""Text and numbers for XML files."""

import re

_FORBIDDEN = re.compile("[\x00-\x1f\ud800-\udfff\ufffe\uffff]")
_ENTITIES = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;"})


def escaped(text: str) -> str:
    """Text that stays text in an element or an attribute."""
    return _FORBIDDEN.sub(" ", text).translate(_ENTITIES)


def decimal(value: float, places: int) -> str:
    """A number with no exponent, no trailing zeros and no minus before zero."""
    return f"{round(value, places) + 0.0:.{places}f}".rstrip("0").rstrip(".")
