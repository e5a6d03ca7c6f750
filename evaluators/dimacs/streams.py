"""The bytes of a text file, whatever its compression and encoding."""

import bz2
import codecs
import gzip
import io
import lzma
import sys
import zlib
from collections.abc import Callable, Generator
from contextlib import ExitStack
from pathlib import Path
from typing import Any, NamedTuple

from primitives.errors import InputError

CHUNK_SIZE = 1 << 20
STANDARD_INPUT = "-"


class Compression(NamedTuple):
    magic: bytes
    open: Callable[[Any, str], Any]


def _open_gzip(file: Any, mode: str) -> gzip.GzipFile:
    # Without a name or a time inside, one formula always gives the same bytes.
    return gzip.GzipFile("", mode, compresslevel=6, fileobj=file, mtime=0)


COMPRESSIONS = {
    ".gz": Compression(b"\x1f\x8b", _open_gzip),
    ".bz2": Compression(b"BZh", bz2.open),
    ".xz": Compression(b"\xfd7zXZ\0", lzma.open),
}
_UNSUPPORTED = {b"PK\3\4": "zip", b"\x28\xb5\x2f\xfd": "zstd", b"7z\xbc\xaf\x27\x1c": "7z"}
_MAGIC_SIZE = 6


class _Rewound(io.RawIOBase):
    """A stream with its first bytes put back, since a pipe cannot seek."""

    def __init__(self, head: bytes, rest: Any) -> None:
        self.head, self.rest = io.BytesIO(head), rest

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        return self.head.readinto(buffer) or int(self.rest.readinto(buffer))


def shown(path: str | Path) -> str:
    """The file's name in a message."""
    return "standard input" if str(path) == STANDARD_INPUT else str(path)


def read_chunks(path: str | Path, size: int = CHUNK_SIZE) -> Generator[bytes, None, None]:
    """Non-empty pieces of the unpacked file, with UTF-16 and UTF-32 turned into UTF-8."""
    try:
        with ExitStack() as stack:
            is_piped = str(path) == STANDARD_INPUT
            source = sys.stdin.buffer if is_piped else stack.enter_context(open(path, "rb"))
            stream = stack.enter_context(_unpacked(source, path))
            chunk = stream.read(max(size, _MAGIC_SIZE))
            encoding = _wide_encoding(chunk)
            decoder = codecs.getincrementaldecoder(encoding)("replace") if encoding else None
            while chunk:
                if text := decoder.decode(chunk).encode() if decoder else chunk:
                    yield text
                chunk = stream.read(size)
    except (OSError, EOFError, zlib.error, lzma.LZMAError) as error:
        reason = getattr(error, "strerror", None) or f"damaged or truncated archive ({error})"
        raise InputError(f"cannot read {shown(path)}: {reason}") from None


def _unpacked(source: Any, path: str | Path) -> Any:
    head = source.read(_MAGIC_SIZE)
    stream = io.BufferedReader(_Rewound(head, source))
    for magic, kind in _UNSUPPORTED.items():
        if head.startswith(magic):
            raise InputError(f"{shown(path)} is a {kind} archive; unpack it, or use gz, bz2 or xz")
    for compression in COMPRESSIONS.values():
        if head.startswith(compression.magic):
            return compression.open(stream, "rb")
    return stream


def _wide_encoding(head: bytes) -> str | None:
    if head.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    # Without a mark, two ASCII characters give UTF-16 away.
    zeros = tuple(byte == 0 for byte in head[:4])
    if zeros == (False, True, False, True):
        return "utf-16-le"
    return "utf-16-be" if zeros == (True, False, True, False) else None
