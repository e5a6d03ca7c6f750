"""The log of added and deleted clauses, which the caller empties between slices."""

from primitives.cdcl.core import ROOM, VARIABLES, SolverState
from primitives.state import uses
from primitives.subset import Ints

# A slice ends once the log is this long. One turn of the search adds at most the rest of its size.
PROOF_CHUNK = 2**18
# An entry is DIMACS literals and a 0, after this mark if the clause is deleted.
DELETION = 2**31 - 1

PROOF = SolverState("proof")
proof_log = PROOF.ints("proof_log", 2 * ROOM + 2 * VARIABLES + PROOF_CHUNK, cleared=False)
proof_size = PROOF.integer("proof_size")


def log_word(word: int) -> None:
    global proof_size
    proof_log[proof_size] = word
    proof_size += 1


def log_clause(source: Ints, begin: int, end: int) -> None:
    if uses(PROOF):
        for k in range(begin, end):
            log_word(-(source[k] >> 1) if source[k] & 1 else source[k] >> 1)
        log_word(0)


def log_deletion(source: Ints, begin: int, end: int) -> None:
    if uses(PROOF):
        log_word(DELETION)
        log_clause(source, begin, end)


def log_is_full() -> bool:
    return uses(PROOF) and proof_size >= PROOF_CHUNK
