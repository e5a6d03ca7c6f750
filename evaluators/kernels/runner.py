"""Running a local-search tree in either tier, with little overhead for each run."""

from __future__ import annotations

import functools
import math
import time
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evaluators.codegen.compiled import Argument, Compiled
from evaluators.kernels.encoder import encode
from evaluators.kernels.frame import CONTROLS, COUNTERS, FORMULA_PARAMETERS, Kernel
from evaluators.kernels.generator import constant_arguments, generate
from evaluators.kernels.interpreter import interpreter, table_version
from evaluators.kernels.layout import Layout, Shape, aligned_zeros
from evaluators.kernels.plan import plan_for
from evaluators.running import SLICE_WORK, Instance, Limits, Outcome, Status, Stop
from primitives.subset import DTYPES
from primitives.tree import Node

_SEED, _FRESH, _STEP_LIMIT, _WORK_LIMIT = range(len(CONTROLS))
_FORMULA = slice(len(CONTROLS), len(CONTROLS) + len(FORMULA_PARAMETERS))
_STEP, _WORK, _FEWEST = (COUNTERS[name] for name in ("step", "work", "fewest_false"))
# A limit in seconds is checked about this many times before it is reached.
_CHECKS_PER_SECOND_LIMIT = 20
_WORK_PER_SECOND = 2e9


class Workspace:
    """A kernel with memory for the largest formula that it has met."""

    def __init__(self, kernel: Kernel) -> None:
        self.buffers = kernel.buffers
        self.compiled = Compiled(kernel.module)
        self.capacity: dict[str, int] = {}
        self.arrays: dict[str, NDArray[Any]] = {}
        self.table = np.zeros(0, np.int64)

    def reserve(self, dimensions: Mapping[str, int]) -> None:
        """`capacity` is a new object whenever the memory is."""
        if all(size <= self.capacity.get(name, -1) for name, size in dimensions.items()):
            return
        self.capacity = {n: max(size, self.capacity.get(n, 0)) for n, size in dimensions.items()}
        self.arrays = {
            name: aligned_zeros(
                buffer.size.at(self.capacity) * (self.capacity["slots"] if buffer.per_slot else 1),
                DTYPES[buffer.kind],
            )
            for name, buffer in self.buffers.items()
        }
        addresses = {name: array.ctypes.data for name, array in self.arrays.items()}
        self.table = np.array([addresses.get(n, 0) for n in self.compiled.parameters], np.int64)


@functools.cache
def shared_workspace(shape: Shape, version: int) -> Workspace:
    """Interpreted runs of one process take turns in this; they must not overlap in threads."""
    return Workspace(interpreter(shape))


class _Binding:
    """A workspace's table with one program's arguments at its end."""

    def __init__(self, workspace: Workspace, arguments: Mapping[str, Argument]) -> None:
        self.workspace = workspace
        self.capacity = workspace.capacity
        self.arguments = arguments
        self.counters = workspace.arrays["counters"]
        self.table = workspace.table.copy()
        self.table[-len(arguments) :] = [workspace.compiled.word(*a) for a in arguments.items()]


class LocalRunner:
    def __init__(self, tree: Node, *, interpreted: bool) -> None:
        self.plan = plan_for(tree)
        self.interpreted = interpreted
        self._workspaces: dict[Shape, Workspace] = {}
        self._bindings: dict[Shape, _Binding] = {}
        self._latest = Outcome(Status.UNKNOWN, 0, 0, 0.0, -1)
        self._layout: Layout | None = None

    def workspace(self, shape: Shape) -> Workspace:
        if shape not in self._workspaces:
            if self.interpreted:
                self._workspaces[shape] = shared_workspace(shape, table_version())
            else:
                self._workspaces[shape] = Workspace(generate(self.plan, shape))
        return self._workspaces[shape]

    def _bound(self, layout: Layout) -> _Binding:
        shape = layout.shape
        workspace = self.workspace(shape)
        workspace.reserve({**layout.dimensions, "slots": self.plan.slots})
        binding = self._bindings.get(shape)
        if binding is None or binding.capacity is not workspace.capacity:
            arguments: Mapping[str, Argument]
            if self.interpreted:
                arguments = encode(self.plan, shape, workspace.capacity)
            else:
                arguments = {"constants": np.array([*constant_arguments(self.plan), 0.0])}
            binding = self._bindings[shape] = _Binding(workspace, arguments)
        return binding

    def run(
        self, instance: Instance, seed: int, limits: Limits, stop: Stop | None = None
    ) -> Outcome:
        layout = self._layout = instance.layout
        if layout.has_empty_clause:
            self._latest = Outcome(Status.UNSATISFIABLE, 0, 0, 0.0, 1)
            return self._latest
        binding = self._bound(layout)
        table, counters, search = binding.table, binding.counters, binding.workspace.compiled.run
        table[_FORMULA] = layout.words
        table[_SEED] = (seed + 2**63) % 2**64 - 2**63
        table[_FRESH] = 1
        table[_STEP_LIMIT] = limits.steps
        stride = SLICE_WORK
        if limits.seconds != math.inf:
            stride = min(
                stride, int(limits.seconds * _WORK_PER_SECOND / _CHECKS_PER_SECOND_LIMIT) + 1
            )
        work = 0
        began = time.thread_time()
        while True:
            table[_WORK_LIMIT] = min(work + stride, limits.work)
            status = Status.UNKNOWN if search(table) else Status.SATISFIABLE
            seconds = time.thread_time() - began
            steps, work = counters.item(_STEP), counters.item(_WORK)
            self._latest = Outcome(status, steps, work, seconds, counters.item(_FEWEST))
            spent = steps >= limits.steps or work >= limits.work or seconds >= limits.seconds
            if status or spent or (stop is not None and stop()):
                return self._latest
            table[_FRESH] = 0

    def progress(self) -> Outcome:
        return self._latest

    def state(self, name: str) -> NDArray[Any]:
        """One of the search's arrays, as the latest run left it."""
        assert self._layout is not None
        return self._workspaces[self._layout.shape].arrays[name]

    def model(self) -> NDArray[np.bool_]:
        assert self._layout is not None
        values = self.state("false_literal")[1 : self._layout.dimensions["variables"] + 1]
        return np.array(values & 1, np.bool_)
