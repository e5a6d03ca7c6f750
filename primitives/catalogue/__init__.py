"""The published algorithms, one `.sls` text each, and the way from `ALG` to an algorithm."""

import functools
from importlib import resources
from pathlib import Path

from primitives.algorithm import Algorithm
from primitives.errors import InputError, suggestion
from primitives.text.source import MAX_TEXT

SUFFIX = ".sls"


@functools.cache
def names() -> tuple[str, ...]:
    files = resources.files(__package__).iterdir()
    return tuple(sorted(f.name.removesuffix(SUFFIX) for f in files if f.name.endswith(SUFFIX)))


@functools.cache
def published(name: str) -> Algorithm:
    text = resources.files(__package__).joinpath(name + SUFFIX).read_text(encoding="utf-8")
    return Algorithm(name, text)


def read_text(path: Path) -> str:
    """A small text file as editors save it: UTF-8 or UTF-16, with any line ending."""
    try:
        with path.open("rb") as file:
            data = file.read(4 * MAX_TEXT + 1)
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    if len(data) > 4 * MAX_TEXT:
        raise InputError(f"{path}: such a file may have at most {MAX_TEXT:,} characters")
    encoding = "utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
    # Only comments may be other than ASCII, so a legacy code page does no harm.
    text = data.decode(encoding, errors="replace")
    return text.replace("\r\n", "\n").replace("\r", "\n").replace("\ufeff", "")


def _base(name: str) -> Algorithm:
    if name.lower() in names():
        return published(name.lower())
    path = Path(name)
    if name.endswith(SUFFIX) or path.is_file():
        return Algorithm(name, read_text(path))
    if (path / "best.sls").is_file():
        raise InputError(f"{name} is a run folder; its algorithm is {path / 'best.sls'}")
    hint = suggestion(name, names()) or "; `synth list` shows the catalogue"
    raise InputError(f"unknown algorithm '{name}'{hint}")


def load(specification: str) -> Algorithm:
    """A catalogue name or a `.sls` file, with settings after a colon; or a text in the language."""
    name, settings = specification, ""
    if not _is_file(specification):
        if "(" in specification and not specification.endswith(SUFFIX) and ":" not in specification:
            name = ""
        elif ":" in specification and not specification.endswith(SUFFIX):
            name, _, settings = specification.rpartition(":")
        elif " -" in specification and specification.split()[0] in names():
            name, _, settings = specification.partition(" ")
    algorithm = _base(name) if name else Algorithm("program", specification)
    algorithm = algorithm.with_settings(settings)
    algorithm.template  # noqa: B018 - errors in the text surface here, not in the middle of a job
    return algorithm


def _is_file(name: str) -> bool:
    try:
        return Path(name).is_file()
    except (OSError, ValueError):
        return False
