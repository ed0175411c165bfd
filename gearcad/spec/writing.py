"""A part as a spec file that `load` reads back."""

import json
import os
from contextlib import suppress
from pathlib import Path
from typing import Any

from gearcad.api.product import Product
from gearcad.emitters.files import write_files
from gearcad.emitters.libraries import load
from gearcad.errors import SpecError
from gearcad.parts.parameters import declarations
from gearcad.spec.keys import part_from, spec_of

SPEC_EXTENSIONS = (".toml", ".json")


def save(part: Product, path: str | os.PathLike[str]) -> None:
    """Write the keys that a part was given, as TOML or JSON by the extension."""
    extension, spec = Path(path).suffix.lower(), stated_spec(part)
    if extension not in SPEC_EXTENSIONS:
        raise SpecError(
            f"spec file {os.fspath(path)!r} has no extension that names a format; end it in "
            f"{' or '.join(SPEC_EXTENSIONS)}"
        )
    for name, declared in declarations(type(part)).items():
        if declared.is_path and name in spec:
            spec[name] = _from_folder(spec[name], Path(path).parent)
    if extension == ".json":
        text = json.dumps(spec, indent=2, ensure_ascii=False, allow_nan=False) + "\n"
    else:
        text = load("tomli_w").dumps(spec)
    write_files({Path(path): text.encode()})


def stated_spec(part: Product) -> dict[str, Any]:
    """The spec without the keys that its designation fills in, so that this can be edited."""
    spec = spec_of(part)
    if part.argument in spec:
        for key in [key for key in spec if key not in ("kind", part.argument)]:
            shorter = {name: value for name, value in spec.items() if name != key}
            with suppress(SpecError):
                if part_from(shorter) == part:
                    spec = shorter
    return spec


def _from_folder(file: str, folder: Path) -> str:
    """A spec names a file from its own folder."""
    try:
        return Path(os.path.relpath(os.path.realpath(file), folder.resolve())).as_posix()
    except ValueError:
        # On Windows no path leads from one drive to another.
        return os.path.abspath(file)
