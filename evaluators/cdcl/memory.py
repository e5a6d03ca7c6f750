"""A kernel's buffers, of which those for clauses grow as the search needs them."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evaluators.cdcl.frame import counter_place
from evaluators.codegen.compiled import Compiled
from evaluators.kernels.frame import Buffer
from primitives.cdcl.core import VARIABLES
from primitives.errors import InputError
from primitives.state import dimension
from primitives.subset import DTYPES

# Enough for the formula's clauses with their headers, and for some learnt ones.
FIRST_ROOM = 2 * dimension("formula_size") + VARIABLES + 2**16
# Clauses are named by 32-bit places in the arena.
MAX_ROOM = 2**31 - 1
OUTGROWN = f"the clauses have outgrown the limit of {MAX_ROOM:,} words"
# The buffers that grow with the arena during a run, each with the counter of its used part.
GROWING = {"arena": "arena_end", "watches": "watches_end", "proof_log": "proof_size"}

Linked = tuple[Compiled, Mapping[str, Buffer]]


class Workspace:
    """A kernel with memory for the largest run that it has met."""

    def __init__(self, linked: Linked) -> None:
        self.compiled, self.buffers = linked
        self.capacity = {"variables": -1, "arena_room": -1, "knobs": -1}
        self.arrays: dict[str, NDArray[Any]] = {}
        self.table = np.zeros(len(self.compiled.parameters), np.int64)
        self._places = {name: place for place, name in enumerate(self.compiled.parameters)}

    def reserve(self, **needed: int) -> None:
        if all(size <= self.capacity[name] for name, size in needed.items()):
            return
        capacity = {name: max(size, needed.get(name, 0)) for name, size in self.capacity.items()}
        for name, buffer in self.buffers.items():
            old, size = self.arrays.get(name), buffer.size.at(capacity)
            if old is None or len(old) < size:
                new = np.zeros(size, DTYPES[buffer.kind])
                if old is not None and name in GROWING:
                    used = self.counter(GROWING[name])
                    new[:used] = old[:used]
                self.arrays[name] = new
                self.table[self._places[name]] = new.ctypes.data
        self.capacity = capacity
        self.table[self._places["arena_room"]] = capacity["arena_room"]

    def grow(self) -> None:
        """Double the room for clauses in the middle of a run."""
        room = self.capacity["arena_room"]
        if room >= MAX_ROOM:
            raise InputError(OUTGROWN)
        self.reserve(arena_room=min(2 * room, MAX_ROOM))

    def counter(self, name: str) -> int:
        return int(self.arrays["counters"][counter_place(name)])
