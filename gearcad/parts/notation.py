"""Numbers, angles and words as people type them."""

import re
import unicodedata

_DECIMAL = r"(?:\d+(?:[.,]\d*)?|[.,]\d+)"
_NUMBER = re.compile(rf"[+-]?{_DECIMAL}(?:e[+-]?\d{{1,3}})?", re.ASCII)
_FRACTION = re.compile(rf"([+-]?)(?:(\d+)[ -]+)?({_DECIMAL}) ?/ ?({_DECIMAL})", re.ASCII)
_THOUSANDS = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_ANGLE = re.compile(
    rf"([+-]?)([^°]+?) ?(?:°|degrees|deg)(?: ?({_DECIMAL}) ?')?(?: ?({_DECIMAL}) ?(?:\"|''))?"
)
_VULGAR = re.compile("[¼-¾⅐-⅞]")
_LOOKALIKES = str.maketrans("\u2212\u2013\u00ba\u02da\u2032\u2019\u2033\u201d\u2044", "--°°''\"\"/")
_FLAGS = {
    **dict.fromkeys(("true", "yes", "y", "1", "on", "x", "wahr", "ja", "vrai", "oui"), True),
    **dict.fromkeys(("false", "no", "n", "0", "off", "falsch", "nein", "faux", "non"), False),
}


class NotationError(ValueError):
    """Text that cannot be read. The message says what to write instead."""


def tidy(text: str) -> str:
    """Lower case, single spaces, and plain signs in place of typographic ones."""
    text = _VULGAR.sub(lambda match: " " + unicodedata.normalize("NFKC", match[0]), text)
    return " ".join(text.translate(_LOOKALIKES).lower().split())


def word(text: str) -> str:
    """A name reduced to its letters and digits, for comparing."""
    return "".join(character for character in text.lower() if character.isalnum())


def read_number(text: str) -> float:
    """A decimal with a point or a comma, or a fraction such as 1/2 or 1 3/8."""
    text = tidy(text[:100])
    if _THOUSANDS.fullmatch(text):
        decimal, whole = text.replace(",", "."), text.replace(",", "")
        raise NotationError(f"is ambiguous; write {decimal} or {whole}")
    if _NUMBER.fullmatch(text):
        return _decimal(text)
    fraction = _FRACTION.fullmatch(text)
    if not fraction or not _decimal(fraction[4]):
        raise NotationError("is not a number; write one such as 2.5 or 1/2")
    size = float(fraction[2] or 0) + _decimal(fraction[3]) / _decimal(fraction[4])
    return -size if fraction[1] == "-" else size


def read_angle(text: str) -> float:
    """Degrees, with or without the sign, and with minutes and seconds if any."""
    angle = _ANGLE.fullmatch(tidy(text[:100]))
    if not angle:
        return read_number(text)
    minutes, seconds = _decimal(angle[3] or "0"), _decimal(angle[4] or "0")
    degrees = read_number(angle[2])
    if max(minutes, seconds) >= 60 or degrees < 0:
        raise NotationError("is not an angle; write one such as 22.5 or 22°11'30\"")
    return (-1 if angle[1] == "-" else 1) * (degrees + minutes / 60 + seconds / 3600)


def read_flag(text: str) -> bool:
    """Yes or no, in the words that spreadsheets use."""
    if tidy(text) not in _FLAGS:
        raise NotationError("is neither true nor false; write one of those")
    return _FLAGS[tidy(text)]


def _decimal(text: str) -> float:
    return float(text.replace(",", "."))
