"""The disk cache of compiled kernels: one file of object code each, behind its checksum."""

import contextlib
import hashlib
import os
import secrets
from pathlib import Path

import platformdirs

from primitives.errors import InputError

DEFAULT_LIMIT_MB = 256
_CHECKSUM_BYTES = 32


def cache_folder() -> Path:
    root = os.environ.get("SYNTH_CACHE") or platformdirs.user_cache_dir("satsynth")
    return Path(root) / "kernels"


def load(key: str) -> bytes | None:
    """None if the kernel is missing or damaged."""
    path = cache_folder() / f"{key}.kernel"
    try:
        data = path.read_bytes()
    except OSError:
        return None
    with contextlib.suppress(OSError):
        os.utime(path)
    checksum, code = data[:_CHECKSUM_BYTES], data[_CHECKSUM_BYTES:]
    return code if checksum == hashlib.sha256(code).digest() else None


def save(key: str, code: bytes) -> None:
    """A cache that cannot be written only costs time, so that is no error."""
    folder, limit = cache_folder(), _limit_bytes()
    draft = folder / f"{secrets.token_hex(8)}.kernel"
    try:
        folder.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(hashlib.sha256(code).digest() + code)
        draft.replace(folder / f"{key}.kernel")
        _evict(folder, limit)
    except OSError:
        with contextlib.suppress(OSError):
            draft.unlink()


def _limit_bytes() -> float:
    text = os.environ.get("SYNTH_CACHE_MB", str(DEFAULT_LIMIT_MB))
    try:
        return float(text) * 2**20
    except ValueError:
        raise InputError(f"SYNTH_CACHE_MB must be a number, not '{text}'") from None


def _evict(folder: Path, limit: float) -> None:
    """Remove the least recently used kernels until the cache is within its limit."""
    kernels = []
    for path in folder.glob("*.kernel"):
        with contextlib.suppress(OSError):
            status = path.stat()
            kernels.append((status.st_mtime, status.st_size, path))
    excess = sum(size for _, size, _ in kernels) - limit
    for _, size, path in sorted(kernels):
        if excess <= 0:
            break
        path.unlink(missing_ok=True)
        excess -= size
