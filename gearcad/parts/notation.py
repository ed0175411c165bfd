"""Numbers, angles and words as people type them."""

import re
import unicodedata

_DECIMAL = r"(?:\d+(?:[.,]\d*)?|[.,]\d+)"
_NUMBER = re.compile(rf"[+-]?{_DECIMAL}(?:e[+-]?\d{{1,3}})?", re.ASCII)
_FRACTION = re.compile(rf"([+-]?)(?:(\d+)[ -]+)?({_DECIMAL}) ?/ ?({_DECIMAL})", re.ASCII)
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_ANGLE = re.compile(
    rf"([+-]?)([^°:]+?) ?(?:°|:|degrees|degree|deg\.?|d)"
    rf"(?: ?({_DECIMAL}) ?(?:'(?!')|:|min|m|$))?(?: ?({_DECIMAL}) ?(\"|''|sec|s)?)?",
    re.ASCII,
)
_UNIT = re.compile(r"(.*[\d.]) ?(mm|in\.?|inch|inches|\"|'')")
_TWO_PITCHES = re.compile(r"(?:[4-9]|\d\d+) ?/ ?\d+")
_LONGEST = 100
_VULGAR = re.compile("[¼-¾⅐-⅞]")
_LOOKALIKES = str.maketrans("\u2212\u2013\u00ba\u02da\u2032\u2019\u2033\u201d\u2044", "--°°''\"\"/")
_INVISIBLE = dict.fromkeys(map(ord, "\u200b\u200e\u200f\u202a\u202c\u2060\ufeff"))
_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_PLAIN = {**_LOOKALIKES, **_INVISIBLE, **_FULL_WIDTH}
_FLAGS = {
    **dict.fromkeys(("true", "yes", "y", "1", "on", "x", "wahr", "ja", "vrai", "oui"), True),
    **dict.fromkeys(("false", "no", "n", "0", "off", "falsch", "nein", "faux", "non"), False),
}


class NotationError(ValueError):
    """Text that cannot be read. The message says what to write instead."""


def tidy(text: str) -> str:
    """Lower case, single spaces, and plain signs in place of typographic ones."""
    text = _VULGAR.sub(lambda match: " " + unicodedata.normalize("NFKC", match[0]), text)
    return " ".join(text.translate(_PLAIN).lower().split())


def word(text: str) -> str:
    """A name reduced to its letters and digits, for comparing."""
    return "".join(
        character for character in text.translate(_FULL_WIDTH).lower() if character.isalnum()
    )


def read_number(text: str) -> float:
    """A decimal with a point or a comma, or a fraction such as 1/2 or 1 3/8."""
    text = _short(text)
    if _NUMBER.fullmatch(text):
        return _decimal(text)
    fraction = _FRACTION.fullmatch(text)
    if not fraction or not _decimal(fraction[4]):
        raise NotationError("is not a number; write one such as 2.5 or 1/2")
    share = _decimal(fraction[3]) / _decimal(fraction[4])
    if fraction[2] and not (share < 1 and (fraction[3] + fraction[4]).isdigit()):
        raise NotationError("is not a mixed number; write one such as 1 3/8")
    size = float(fraction[2] or 0) + share
    return -size if fraction[1] == "-" else size


def read_angle(text: str) -> float:
    """Degrees, with or without the sign; or 22°11'30", 22d11m30s or 22:11:30."""
    angle = _ANGLE.fullmatch(_short(text))
    if not angle:
        return read_number(text)
    degrees = read_number(angle[2])
    minutes, seconds = _decimal(angle[3] or "0"), _decimal(angle[4] or "0")
    # Only the last figure of an angle may have a fraction.
    uneven = (degrees % 1 and (angle[3] or angle[4])) or (minutes % 1 and angle[4])
    unmarked = angle[4] and not (angle[3] or angle[5])
    if max(minutes, seconds) >= 60 or angle[2].lstrip()[:1] in "+-" or uneven or unmarked:
        raise NotationError("is not an angle; write one such as 22.5 or 22°11'30\"")
    return (-1 if angle[1] == "-" else 1) * (degrees + minutes / 60 + seconds / 3600)


def read_rate(text: str) -> float:
    """A share, as 0.02 or as 2%."""
    number = _short(text)
    return read_number(number[:-1]) / 100 if number.endswith("%") else read_number(number)


def read_pitch(text: str) -> float:
    """A diametral pitch. 3/4 is a fraction, but 8/10 is not."""
    if _TWO_PITCHES.fullmatch(_short(text)):
        raise NotationError(
            "names two pitches, as a stub tooth or a spline has; give the first, and the depth "
            "by addendum_factor and tool.addendum_factor"
        )
    return read_number(text)


def split_unit(text: str) -> tuple[str, str | None]:
    """A length without the unit that follows it, and that unit if any: "mm" or "in"."""
    length = _UNIT.fullmatch(tidy(text)) if len(text) <= _LONGEST else None
    return (length[1], "mm" if length[2] == "mm" else "in") if length else (text, None)


def read_flag(text: str) -> bool:
    """Yes or no, in the words that spreadsheets use."""
    if tidy(text) not in _FLAGS:
        raise NotationError("is neither true nor false; write one of those")
    return _FLAGS[tidy(text)]


def _short(text: str) -> str:
    if len(text := tidy(text)) > _LONGEST:
        raise NotationError(f"is too long for a number; write at most {_LONGEST} characters")
    return text


def _decimal(text: str) -> float:
    if _THOUSANDS.fullmatch(text):
        decimal, whole = text.replace(",", "."), text.replace(",", "")
        raise NotationError(f"is ambiguous; write {decimal} or {whole}")
    return float(text.replace(",", "."))
