"""A part as a spec file that `load` reads back."""

import json
import os
from pathlib import Path

from gearcad.api.product import Product
from gearcad.emitters.files import write_files
from gearcad.emitters.libraries import load
from gearcad.errors import SpecError
from gearcad.spec.keys import spec_of

SPEC_EXTENSIONS = (".toml", ".json")


def save(part: Product, path: str | os.PathLike[str]) -> None:
    """Write the keys that a part was given, as TOML or JSON by the extension."""
    extension, spec = Path(path).suffix.lower(), spec_of(part)
    if extension not in SPEC_EXTENSIONS:
        raise SpecError(
            f"spec file {os.fspath(path)!r} has no extension that names a format; end it in "
            f"{' or '.join(SPEC_EXTENSIONS)}"
        )
    if extension == ".json":
        text = json.dumps(spec, indent=2, ensure_ascii=False, allow_nan=False) + "\n"
    else:
        text = load("tomli_w").dumps(spec)
    write_files({Path(path): text.encode()})
