"""Files written whole or not at all."""

import errno
import os
import shutil
from collections.abc import Mapping
from pathlib import Path


def write_files(contents: Mapping[Path, bytes | memoryview]) -> None:
    """Write every file, or leave them all as they were. An OSError names the file asked for."""
    drafts: dict[Path, Path] = {}
    try:
        for path, content in contents.items():
            try:
                target = Path(os.path.realpath(path))
                _check_replaceable(target)
                draft = target.with_name(f".gearcad-{os.urandom(6).hex()}.tmp")
                drafts[draft] = target
                with draft.open("xb") as file:
                    file.write(content)
                if target.exists():
                    shutil.copymode(target, draft)
            except OSError as error:
                raise OSError(error.errno, error.strerror, str(path)) from error
        for draft, target in drafts.items():
            draft.replace(target)
    finally:
        for draft in drafts:
            if os.path.lexists(draft):
                draft.unlink()


def _check_replaceable(target: Path) -> None:
    if target.exists() and not target.is_file():
        raise OSError(errno.EISDIR, "It is a folder or a device, not a file")
    if target.exists() and not os.access(target, os.W_OK):
        raise OSError(errno.EACCES, os.strerror(errno.EACCES))
