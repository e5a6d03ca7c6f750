"""The folder of compiled kernels: one subfolder a kernel, named by all that it depends on."""

import atexit
import contextlib
import functools
import os
import shutil
import tempfile
import time
from pathlib import Path

import platformdirs

from primitives.errors import InputError

DEFAULT_LIMIT_MB = 256
# Another process may be about to load a kernel that it has just written.
_GRACE_SECONDS = 60


@functools.cache
def _scratch_folder() -> Path:
    folder = Path(tempfile.mkdtemp(prefix="satsynth-"))
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


def cache_folder() -> Path:
    return Path(os.environ.get("SYNTH_CACHE") or platformdirs.user_cache_dir("satsynth"))


def stored(key: str, text: str) -> Path:
    """The file that holds `text`; in a temporary folder if the cache cannot be written."""
    try:
        return _store(cache_folder() / "kernels", key, text)
    except OSError:
        return _store(_scratch_folder(), key, text)


def _store(root: Path, key: str, text: str) -> Path:
    path = root / key / "kernel.py"
    if path.is_file() and path.read_bytes() == text.encode():
        os.utime(path.parent)
        return path
    shutil.rmtree(path.parent, ignore_errors=True)
    root.mkdir(parents=True, exist_ok=True)
    _evict(root)
    draft = Path(tempfile.mkdtemp(dir=root))
    try:
        (draft / path.name).write_bytes(text.encode())
        draft.rename(path.parent)
    except OSError:
        shutil.rmtree(draft, ignore_errors=True)
        if not path.is_file():
            raise
    return path


def _limit_bytes() -> float:
    text = os.environ.get("SYNTH_CACHE_MB", str(DEFAULT_LIMIT_MB))
    try:
        return float(text) * 2**20
    except ValueError:
        raise InputError(f"SYNTH_CACHE_MB must be a number, not '{text}'") from None


def _size(folder: str) -> int:
    return sum(
        _size(entry.path) if entry.is_dir() else entry.stat().st_size
        for entry in os.scandir(folder)
    )


def _evict(root: Path) -> None:
    """Remove the least recently used kernels until the cache is within its limit."""
    kernels = []
    for entry in os.scandir(root):
        with contextlib.suppress(OSError):
            kernels.append((entry.stat().st_mtime, _size(entry.path), entry.path))
    excess = sum(size for _, size, _ in kernels) - _limit_bytes()
    for used, size, folder in sorted(kernels):
        if excess <= 0 or time.time() - used < _GRACE_SECONDS:
            break
        shutil.rmtree(folder, ignore_errors=True)
        excess -= size
