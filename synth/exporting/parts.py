"""The seam between an export's frame and the engine that an algorithm runs on."""

from collections.abc import Mapping
from typing import NamedTuple


class EnginePart(NamedTuple):
    """`templates/NAME.c.j2` and `NAME.py.j2` define `solve`, and see `context` as `engine`.

    An engine's module offers `part(algorithm, library)`, which adds its kernels to the library.
    `local.py` is the pattern; the comments on `solve` in its templates state the contract.
    """

    name: str
    context: Mapping[str, object]
