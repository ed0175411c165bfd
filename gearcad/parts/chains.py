"""Roller chains by number, in millimetres."""

import re
from dataclasses import dataclass

from gearcad.errors import SpecError
from gearcad.parts.messages import quoted
from gearcad.parts.notation import tidy


@dataclass(frozen=True)
class Chain:
    """`strand_pitch` is 0 where it is not known."""

    pitch: float
    roller_diameter: float
    inner_width: float
    strand_pitch: float = 0.0
    is_ansi: bool = False
    strands: int = 1


# ISO 606: pitch, roller diameter, inner width, strand pitch.
_ISO = {
    "05B": (8, 5.00, 3.00, 5.64), "06B": (9.525, 6.35, 5.72, 10.24),
    "08B": (12.7, 8.51, 7.75, 13.92), "10B": (15.875, 10.16, 9.65, 16.59),
    "12B": (19.05, 12.07, 11.68, 19.46), "16B": (25.4, 15.88, 17.02, 31.88),
    "20B": (31.75, 19.05, 19.56, 36.45), "24B": (38.1, 25.40, 25.40, 48.36),
    "28B": (44.45, 27.94, 30.99, 59.56), "32B": (50.8, 29.21, 30.99, 58.55),
    "08A": (12.7, 7.92, 7.85, 14.38), "10A": (15.875, 10.16, 9.40, 18.11),
    "12A": (19.05, 11.91, 12.57, 22.78), "16A": (25.4, 15.88, 15.75, 29.29),
    "20A": (31.75, 19.05, 18.90, 35.76), "24A": (38.1, 22.23, 25.22, 45.44),
    "28A": (44.45, 25.40, 25.22, 48.87), "32A": (50.8, 28.58, 31.55, 58.55),
}  # fmt: skip
_ANSI = {
    "25": (6.35, 3.30, 3.18, 0.0),
    "35": (9.525, 5.08, 4.77, 0.0),
    **{str(5 * int(name[:2])): sizes for name, sizes in _ISO.items() if name.endswith("A")},
}
_NUMBER = re.compile(
    r"(?:iso ?606|iso|ansi|din ?8187|no\.?|#)? ?#?(\d{1,3}) ?([ab]?)(?: ?- ?([1-6]))?"
)


def chain_named(text: str) -> Chain:
    """The chain of a number such as 08B, 08B-2, 40 or #40-2."""
    number = _NUMBER.fullmatch(tidy(text))
    name = number[1].zfill(2) + number[2].upper() if number else ""
    if not number or name not in _ISO | _ANSI:
        raise SpecError(
            f"chain {quoted(text)} is not in the table; use one of {', '.join(_ISO | _ANSI)}, or "
            "give pitch, roller_diameter and inner_width"
        )
    pitch, roller, width, strand_pitch = (_ISO | _ANSI)[name]
    return Chain(pitch, roller, width, strand_pitch, name in _ANSI, int(number[3] or 1))
