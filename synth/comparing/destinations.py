"""The files that a comparison is written to: checked before the work, and replaced whole."""

from __future__ import annotations

import contextlib
import os
import secrets
import sys
import tempfile
from collections.abc import Iterable, Sequence
from pathlib import Path

from primitives.errors import InputError

STANDARD_OUTPUT = Path("-")


def _is_stream(path: Path) -> bool:
    """A pipe or a device, which is written to and never replaced."""
    # These may stand for a regular file that the shell has opened.
    if path in (Path("/dev/stdout"), Path("/dev/stderr")) or path.parent == Path("/dev/fd"):
        return True
    return path.exists() and not path.is_file() and not path.is_dir()


def check(outputs: Sequence[Path], inputs: Iterable[str | Path]) -> None:
    """Changes nothing. A missing folder is fine if it can be made."""
    taken = dict.fromkeys(map(os.path.realpath, inputs), "is an input too")
    for path in outputs:
        real = Path(os.path.realpath(path)) if path != STANDARD_OUTPUT else path
        if str(real) in taken:
            raise InputError(f"cannot write {path}: it {taken[str(real)]}")
        taken[str(real)] = "is named for two outputs"
        if path == STANDARD_OUTPUT:
            continue
        if path.is_dir():
            raise InputError(f"cannot write {path}: it is a folder")
        if (path.exists() or _is_stream(path)) and not os.access(path, os.W_OK):
            raise InputError(f"cannot write {path}: permission denied")
        if not _is_stream(path):
            try:
                tempfile.NamedTemporaryFile(dir=next(filter(Path.exists, real.parents))).close()
            except OSError as error:
                raise InputError(f"cannot write {path}: {error.strerror}") from None


def write(path: Path, text: str) -> None:
    data = text.encode(errors="backslashreplace")
    if path == STANDARD_OUTPUT:
        sys.stdout.write(data.decode())
        return
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{secrets.token_hex(8)}.part")
    try:
        if _is_stream(path):
            with path.open("ab") as stream:
                stream.write(data)
        else:
            target.parent.mkdir(parents=True, exist_ok=True)
            draft.write_bytes(data)
            draft.replace(target)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror}") from None
    finally:
        with contextlib.suppress(OSError):
            draft.unlink()
