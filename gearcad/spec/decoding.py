"""Text files as editors and spreadsheets really save them."""

import codecs
import os
from pathlib import Path

from gearcad.errors import SpecError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: str | os.PathLike[str], limit: int) -> bytes:
    """The content of a file of at most `limit` bytes."""
    try:
        with Path(path).open("rb") as file:
            content = file.read(limit + 1)
    except OSError as error:
        raise SpecError(
            f"{os.fspath(path)} cannot be read: {error.strerror}; check its name"
        ) from None
    if len(content) > limit:
        raise SpecError(
            f"{os.fspath(path)} is larger than the limit of {limit / 1e6:g} MB; shorten it"
        )
    return content


def decode(content: bytes) -> str:
    """Text with plain line ends, from Unicode of any form or else Windows' Western code page."""
    encodings = [name for mark, name in _MARKS if content.startswith(mark)][:1]
    if not encodings and b"\0" in content[:200]:
        encodings = [
            "utf-16-be" if content[:200:2].count(0) > content[1:200:2].count(0) else "utf-16-le"
        ]
    for encoding in encodings or ["utf-8", "cp1252"]:
        try:
            text = content.decode(encoding)
        except UnicodeDecodeError:
            continue
        return text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a")
    raise SpecError("its encoding is not known; save it as UTF-8 text")
