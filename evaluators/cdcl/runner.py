"""Running a CDCL tree in either tier. A step is a conflict."""

from __future__ import annotations

import functools
import math
import time
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evaluators.cdcl.frame import INPUTS, counter_place
from evaluators.cdcl.generator import generate
from evaluators.cdcl.interpreter import encode, interpreter
from evaluators.cdcl.plan import Plan, plan_for
from evaluators.cdcl.proofs import EMPTY_CLAUSE, drat_text
from evaluators.codegen.compiled import Compiled
from evaluators.kernels.frame import CONTROLS, Buffer, Kernel
from evaluators.running import SLICE_WORK, Instance, Limits, Outcome, Status, Stop
from primitives.cdcl.core import NEEDS_ROOM, OUT_OF_STEPS
from primitives.cdcl.progress import WORK_PER_SECOND
from primitives.cdcl.proof import PROOF
from primitives.errors import InputError
from primitives.rows import ROWS
from primitives.subset import DTYPES
from primitives.tree import Node

# Clauses are named by 32-bit places in the arena.
MAX_ROOM = 2**31 - 1
SPARE_ROOM = 2**16
# A limit in seconds is checked about this many times before it is reached.
_CHECKS_PER_SECOND_LIMIT = 20
_MAX_LINKED = 64
_SEED, _FRESH, _STEP_LIMIT, _WORK_LIMIT = range(len(CONTROLS))
_INPUTS = slice(len(CONTROLS), len(CONTROLS) + len(INPUTS))
_ROOM = len(CONTROLS) + list(INPUTS).index("arena_room")
_CONFLICTS, _WORK, _PROOF_SIZE = map(counter_place, ("conflicts", "work", "proof_size"))
# The buffers that grow with the arena during a run, each with the counter of its used part.
GROWING = {"arena": "arena_end", "watches": "watches_end", "proof_log": "proof_size"}
_STATUSES = {status.value: status for status in Status}

Linked = tuple[Compiled, Mapping[str, Buffer]]


def first_room(variables: int, formula_size: int) -> int:
    """Enough for the formula's clauses with their headers, and for some learnt ones."""
    return 2 * formula_size + variables + SPARE_ROOM


class Workspace:
    """A kernel with memory for the largest run that it has met."""

    def __init__(self, linked: Linked) -> None:
        self.compiled, self.buffers = linked
        self.capacity = {"variables": -1, "arena_room": -1, "knobs": -1}
        self.arrays: dict[str, NDArray[Any]] = {}
        self.table = np.zeros(len(self.compiled.parameters), np.int64)
        self._places = {name: place for place, name in enumerate(self.compiled.parameters)}

    def reserve(self, **needed: int) -> None:
        """The contents survive if only `arena_room` is given."""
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

    def counter(self, name: str) -> int:
        return int(self.arrays["counters"][counter_place(name)])


def _linked(kernel: Kernel) -> Linked:
    return Compiled(kernel.module), kernel.buffers


@functools.cache
def _shared_workspace(version: int) -> Workspace:
    """Interpreted runs of one process take turns in this; they must not overlap in threads."""
    return Workspace(_linked(interpreter()))


_GENERATED: dict[object, Linked] = {}


def _generated(plan: Plan, code: bytes) -> Linked:
    """Trees that differ only in their constants have one `code`, and are linked once."""
    key = code, tuple(phase.states for phase in plan.phases)
    if key not in _GENERATED:
        if len(_GENERATED) >= _MAX_LINKED:
            _GENERATED.clear()
        _GENERATED[key] = _linked(generate(plan))
    return _GENERATED[key]


class CdclRunner:
    """`proof` receives the DRAT text of each run, piece by piece. It needs a generated kernel."""

    def __init__(
        self,
        tree: Node,
        *,
        interpreted: bool = False,
        proof: Callable[[bytes], object] | None = None,
    ) -> None:
        self.plan = plan_for(tree, PROOF) if proof else plan_for(tree)
        self.proof = proof
        self.interpreted = interpreted and not proof
        self._program = encode(self.plan)
        arguments = self._program if self.interpreted else [self._program.constants]
        self._addresses = [array.ctypes.data for array in arguments]
        self._latest = Outcome(Status.UNKNOWN, 0, 0, 0.0, 0)
        self._variables = 0

    @functools.cached_property
    def workspace(self) -> Workspace:
        if self.interpreted:
            return _shared_workspace(len(ROWS))
        code = self._program.entries.tobytes() + self._program.program.tobytes()
        return Workspace(_generated(self.plan, code))

    def _make_room(self, room: int) -> None:
        if room >= MAX_ROOM:
            raise InputError(f"the clauses have outgrown the limit of {MAX_ROOM:,} words")
        self.workspace.reserve(arena_room=min(2 * room, MAX_ROOM))
        self.workspace.table[_ROOM] = self.workspace.capacity["arena_room"]

    def _start(self, instance: Instance, seed: int, limits: Limits) -> None:
        workspace, literals = self.workspace, instance.formula.literals
        assert literals.dtype == np.int32
        self._literals = literals = np.ascontiguousarray(literals)
        self._variables = variables = instance.formula.variables
        knobs = len(self.plan.knobs)
        workspace.reserve(
            variables=variables, arena_room=first_room(variables, len(literals)), knobs=knobs
        )
        room, table = workspace.capacity["arena_room"], workspace.table
        table[_INPUTS] = variables, len(literals), room, knobs, literals.ctypes.data
        table[-len(self._addresses) :] = self._addresses
        table[_SEED] = (seed + 2**63) % 2**64 - 2**63
        table[_FRESH] = 1
        table[_STEP_LIMIT] = limits.steps

    def _flush_proof(self, status: Status) -> None:
        assert self.proof is not None
        arrays = self.workspace.arrays
        self.proof(drat_text(arrays["proof_log"][: arrays["counters"][_PROOF_SIZE]]))
        arrays["counters"][_PROOF_SIZE] = 0
        if status is Status.UNSATISFIABLE:
            self.proof(EMPTY_CLAUSE)

    def run(
        self, instance: Instance, seed: int, limits: Limits, stop: Stop | None = None
    ) -> Outcome:
        self._start(instance, seed, limits)
        workspace = self.workspace
        table, counters = workspace.table, workspace.arrays["counters"]
        stride = SLICE_WORK
        if limits.seconds != math.inf:
            share = limits.seconds * WORK_PER_SECOND / _CHECKS_PER_SECOND_LIMIT
            stride = min(stride, int(share) + 1)
        work = 0
        began = time.thread_time()
        while True:
            table[_WORK_LIMIT] = min(work + stride, limits.work)
            verdict = workspace.compiled.run(table)
            status = _STATUSES.get(verdict, Status.UNKNOWN)
            if self.proof:
                self._flush_proof(status)
            seconds, work = time.thread_time() - began, counters.item(_WORK)
            self._latest = Outcome(status, counters.item(_CONFLICTS), work, seconds, 0)
            spent = verdict == OUT_OF_STEPS or work >= limits.work or seconds >= limits.seconds
            if status or spent or (stop is not None and stop()):
                return self._latest
            if verdict == NEEDS_ROOM:
                self._make_room(int(table[_ROOM]))
            table[_FRESH] = 0

    def progress(self) -> Outcome:
        return self._latest

    def model(self) -> NDArray[np.bool_]:
        values: NDArray[np.bool_]
        values = self.workspace.arrays["truth"][2 : 2 * self._variables + 2 : 2] > 0
        return values
