"""From the paths that a user gives (files, folders and instance lists) to formulas."""

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import closing
from pathlib import Path

from evaluators.dimacs import read_dimacs
from evaluators.dimacs.streams import COMPRESSIONS, STANDARD_INPUT, read_chunks
from evaluators.formula import Formula
from primitives.errors import InputError

MAX_LIST_BYTES = 64 << 20
_SNIFF_BYTES = 1 << 16
_CNF_SUFFIXES = (".cnf", ".dimacs")
_RELATED_SUFFIXES = (".wcnf", ".qdimacs", ".qcnf", ".icnf")
_CLUTTER = re.compile(r"^(\.|readme|__macosx$|__pycache__$)|(~|\.(bak|orig|md))$", re.IGNORECASE)
_COLUMN = re.compile(r""""([^"]*)"|'([^']*)'|([^\s,;]+)""")
_CNF_HEADER = re.compile(rb"p\s+cnf\s", re.IGNORECASE)
# A header of any format, or a clause that lacks one: the reader has the better message for both.
_DIMACS_LINE = re.compile(rb"p\s+\w+\s+\d|(h\s+)?(-?\d+\s+)+0$|.*\0", re.IGNORECASE)


def find_instances(paths: Sequence[str | Path]) -> list[Path]:
    """The CNF files that the paths stand for, in order and each once."""
    if isinstance(paths, str | Path):
        paths = [paths]
    if not paths:
        raise InputError("no instances were given")
    found: dict[str, Path] = {}
    for path in paths:
        if not str(path):
            raise InputError("an instance path is empty")
        for instance in _expanded(Path(path)):
            found.setdefault(os.path.realpath(instance), instance)
    return list(found.values())


def load_instances(paths: Sequence[str | Path], *, relaxed: bool = False) -> list[Formula]:
    return [read_dimacs(path, relaxed=relaxed) for path in find_instances(paths)]


def _expanded(path: Path) -> list[Path]:
    if str(path) == STANDARD_INPUT:
        return [path]
    if os.path.isdir(path):
        return _in_folder(path)
    if not os.path.exists(path):
        raise InputError(f"{path}: no such file or folder")
    # A pipe can be read only once, so it is never sniffed.
    if not path.is_file() or _suffix(path) in _CNF_SUFFIXES + _RELATED_SUFFIXES:
        return [path]
    return [path] if _DIMACS_LINE.match(_first_statement(path)) else _listed(path)


def _suffix(path: Path) -> str:
    """The suffix under that of a compression."""
    suffix = path.suffix.lower()
    return Path(path.stem).suffix.lower() if suffix in COMPRESSIONS else suffix


def _first_statement(path: Path) -> bytes:
    """The first line that is neither blank nor a DIMACS comment."""
    with closing(read_chunks(path, _SNIFF_BYTES)) as chunks:
        head = next(chunks, b"").removeprefix(b"\xef\xbb\xbf")
    lines = (line.strip() for line in head.splitlines())
    return next((line for line in lines if line[:1] not in b"cC"), b"")


def _in_folder(folder: Path) -> list[Path]:
    found = [path for path in _files_under(folder, set()) if _holds_cnf(path)]
    if not found:
        raise InputError(f"{folder}: no CNF files in this folder")
    return found


def _files_under(folder: Path, visited: set[Path]) -> Iterator[Path]:
    # Links to folders are followed, so a cycle is possible.
    if folder.resolve() in visited:
        return
    visited.add(folder.resolve())
    try:
        entries = sorted(folder.iterdir())
    except OSError as error:
        raise InputError(f"cannot read {folder}: {error.strerror}") from None
    for entry in entries:
        if not _CLUTTER.search(entry.name):
            yield from _files_under(entry, visited) if os.path.isdir(entry) else [entry]


def _holds_cnf(path: Path) -> bool:
    if _suffix(path) in _CNF_SUFFIXES:
        return True
    if _suffix(path) in _RELATED_SUFFIXES or not os.path.isfile(path):
        return False
    try:
        return bool(_CNF_HEADER.match(_first_statement(path)))
    except InputError:
        return False


def _listed(listing: Path) -> list[Path]:
    found: list[Path] = []
    for number, raw in enumerate(_list_lines(listing), 1):
        line = os.fsdecode(raw).strip()
        if not line or line.startswith("#"):
            continue
        names = _names_on(line)
        places = (
            base / spelling
            for name in names
            for spelling in (os.path.expanduser(name), name.replace("\\", "/"))
            for base in (listing.parent, Path())
        )
        entry = next(filter(os.path.exists, places), None)
        if entry is None:
            raise InputError(
                f"{listing}:{number}: no instance {names[-1][:200]!r} beside the list or in the "
                "working directory (the file has no 'p cnf' header, so it is read as a list)"
            )
        found += _in_folder(entry) if entry.is_dir() else [entry]
    if not found:
        raise InputError(f"{listing}: neither a CNF formula nor a list of instances: it is empty")
    return found


def _list_lines(listing: Path) -> list[bytes]:
    text = bytearray()
    with closing(read_chunks(listing)) as chunks:
        for chunk in chunks:
            text += chunk
            if len(text) > MAX_LIST_BYTES:
                raise InputError(
                    f"{listing}: no 'p cnf' header, and over the limit of "
                    f"{MAX_LIST_BYTES >> 20} MB for a list of instances"
                )
    return bytes(text).removeprefix(b"\xef\xbb\xbf").splitlines()


def _names_on(line: str) -> list[str]:
    """The line as one name with spaces, then the instance column of `[SEED] INSTANCE [MORE]`."""
    columns = [name for groups in _COLUMN.findall(line) if (name := "".join(groups))] or [line]
    has_seed = len(columns) > 1 and re.fullmatch(r"-?\d+", columns[0])
    return [line, columns[1 if has_seed else 0]]
