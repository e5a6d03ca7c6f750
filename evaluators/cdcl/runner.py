"""Running a CDCL tree in either tier. A step is a conflict."""

from __future__ import annotations

import functools
import math
import time
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from evaluators.cdcl.frame import INPUTS, counter_place
from evaluators.cdcl.generator import generate
from evaluators.cdcl.interpreter import encode, interpreter
from evaluators.cdcl.memory import FIRST_ROOM, Linked, Workspace
from evaluators.cdcl.plan import Plan, plan_for
from evaluators.cdcl.proofs import EMPTY_CLAUSE, drat_text, spell
from evaluators.codegen.compiled import Compiled, compiled
from evaluators.kernels.frame import CONTROLS, Kernel
from evaluators.running import SLICE_WORK, Instance, Limits, Outcome, Status, Stop
from primitives.cdcl.core import NEEDS_ROOM, OUT_OF_STEPS
from primitives.cdcl.progress import WORK_PER_SECOND
from primitives.cdcl.proof import PROOF
from primitives.rows import ROWS
from primitives.tree import Node

# A limit in seconds is checked about this many times before it is reached.
_CHECKS_PER_SECOND_LIMIT = 20
_MAX_LINKED = 64
_SEED, _FRESH, _STEP_LIMIT, _WORK_LIMIT = range(len(CONTROLS))
_INPUTS = slice(len(CONTROLS), len(CONTROLS) + len(INPUTS))
_CONFLICTS, _WORK, _PROOF_SIZE = map(counter_place, ("conflicts", "work", "proof_size"))
_STATUSES = {status.value: status for status in Status}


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

    def _start(self, instance: Instance, seed: int, limits: Limits) -> None:
        workspace, literals = self.workspace, instance.formula.literals
        assert literals.dtype == np.int32
        self._literals = literals = np.ascontiguousarray(literals)
        self._variables = variables = instance.formula.variables
        knobs = len(self.plan.knobs)
        least = FIRST_ROOM.at({"variables": variables, "formula_size": len(literals)})
        workspace.reserve(variables=variables, arena_room=least, knobs=knobs)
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
        if self.proof:
            compiled(spell)  # before the clock starts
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
                workspace.grow()
            table[_FRESH] = 0

    def progress(self) -> Outcome:
        return self._latest

    def model(self) -> NDArray[np.bool_]:
        values: NDArray[np.bool_]
        values = self.workspace.arrays["truth"][2 : 2 * self._variables + 2 : 2] > 0
        return values
