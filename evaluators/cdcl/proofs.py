"""The solver's log of clauses as DRAT text."""

import numpy as np
from numpy.typing import NDArray

from evaluators.codegen.compiled import compiled
from primitives.cdcl.proof import DELETION
from primitives.subset import Int8s, Int32s

EMPTY_CLAUSE = b"0\n"
_NEWLINE, _SPACE, _MINUS, _ZERO, _DELETE = b"\n -0d"
# A sign, nine digits and a space.
_WIDEST = 11


def spell(words: Int32s, count: int, text: Int8s) -> int:
    size = 0
    for i in range(count):
        word = words[i]
        if word == DELETION:
            text[size] = _DELETE
            size += 1
        else:
            text[size] = _MINUS
            size += int(word < 0)
            rest = abs(word)
            digits = 1
            power = 10
            while power <= rest:
                digits += 1
                power *= 10
            for j in range(digits):
                text[size + digits - 1 - j] = _ZERO + rest % 10
                rest //= 10
            size += digits
        text[size] = _NEWLINE if word == 0 else _SPACE
        size += 1
    return size


def drat_text(words: NDArray[np.int32]) -> bytes:
    text = np.empty(_WIDEST * len(words), np.int8)
    return text[: compiled(spell)(words, len(words), text)].tobytes()
