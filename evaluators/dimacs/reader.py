"""Feeding a file to the scanner."""

import itertools
import re
from contextlib import closing
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from evaluators.codegen.compiled import compiled
from evaluators.dimacs import scanner
from evaluators.dimacs.streams import read_chunks, shown
from evaluators.formula import Formula
from primitives.errors import InputError

_EXCERPT = 30


def read_dimacs(path: str | Path, *, relaxed: bool = False) -> Formula:
    """Read a CNF file, or standard input for "-". `relaxed` trusts the body over the header."""
    state = np.zeros(scanner.STATE_SIZE, dtype=np.int64)
    literals = np.zeros(0, dtype=np.int32)
    with closing(read_chunks(path)) as chunks:
        for chunk in itertools.chain(chunks, [b""]):
            needed = int(state[scanner.LENGTH]) + len(chunk) // 2 + scanner.SPARE
            if needed > len(literals):
                # In place and in small steps, so that the peak stays near the final size.
                literals.resize(needed + needed // 16, refcheck=False)
            data = np.frombuffer(chunk, dtype=np.int8)
            if fault := compiled(scanner.scan)(data, len(chunk), state, literals, relaxed):
                raise InputError(f"{shown(path)}:{_explained(fault, state, chunk)}")
    literals.resize(int(state[scanner.LENGTH]), refcheck=False)
    return Formula(int(state[scanner.VARIABLES]), literals, str(path))


def _explained(fault: int, state: NDArray[np.int64], chunk: bytes) -> str:
    template = scanner.MESSAGES[fault]
    message = template.format(state[scanner.FIRST], state[scanner.SECOND])
    if chunk and "{}" not in template:
        offset = int(state[scanner.OFFSET])
        before = re.split(rb"[\r\n]", chunk[max(0, offset - _EXCERPT) : offset])[-1]
        after = re.split(rb"[\r\n]", chunk[offset : offset + _EXCERPT])[0]
        message += f" (found {(before + after).decode(errors='replace')!r})"
    return f"{state[scanner.LINE]}: {message}"
