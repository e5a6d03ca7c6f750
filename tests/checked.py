"""A kernel's source run as plain Python, on arrays of exactly the declared size."""

import __future__

import functools
import math

import numpy as np

from evaluators.codegen.kinds import functions_of, signature
from evaluators.codegen.to_python import to_python
from evaluators.kernels.encoder import encode
from evaluators.kernels.frame import COUNTERS
from evaluators.kernels.generator import constant_arguments, generate
from evaluators.kernels.interpreter import interpreter
from evaluators.kernels.plan import plan_for
from primitives import subset
from primitives.search.formula import FORMULA
from tests.oracle.numbers import floored, unbounded

# Python's own versions raise where the processor's give infinity or NaN.
_FUNCTIONS = {
    **vars(subset),
    "exp": functools.partial(unbounded, math.exp),
    "pow": functools.partial(unbounded, math.pow),
    "floor": floored,
    "log": math.log,
    "sqrt": math.sqrt,
}


class Checked:
    def __init__(self, name, values, kind):
        self.name, self.values = name, list(values)
        self.half = 0 if kind == "Floats" else 2 ** (np.iinfo(subset.DTYPES[kind]).bits - 1)

    def __getitem__(self, index):
        assert 0 <= index < len(self.values), f"{self.name}[{index}] is read"
        return self.values[index]

    def __setitem__(self, index, value):
        assert 0 <= index < len(self.values), f"{self.name}[{index}] is written"
        half = self.half
        assert abs(value) < 2**63 or not half, f"{self.name}[{index}] overflows"
        self.values[index] = (value + half) % (2 * half) - half if half else float(value)


def _loaded(kernel):
    namespace = dict(_FUNCTIONS)
    flags = __future__.annotations.compiler_flag
    exec(compile(to_python(kernel.module), "<kernel>", "exec", flags), namespace)
    entry = functions_of(kernel.module)[-1]
    return namespace[entry.name], signature(entry).parameters, kernel.buffers


@functools.cache
def _interpreter(shape):
    return _loaded(interpreter(shape))


@functools.lru_cache(maxsize=4)
def _generated(tree, shape):
    return _loaded(generate(plan_for(tree), shape))


def run_checked(tree, instance, seed, steps, as_data=False):
    """The work and the assignment after the steps. `as_data` runs the interpreter's source."""
    plan, layout = plan_for(tree), instance.layout
    shape, sizes = layout.shape, layout.dimensions
    search, kinds, buffers = _interpreter(shape) if as_data else _generated(tree, shape)
    given = {"seed": seed, "fresh": True, "step_limit": steps, "work_limit": 2**62, **sizes}
    given |= {a.name: layout.arrays[a.name][: a.size.at(sizes)] for a in FORMULA.arrays}
    for name, buffer in buffers.items():
        given[name] = np.ones(buffer.size.at(sizes) * (plan.slots if buffer.per_slot else 1), int)
    if as_data:
        given |= encode(plan, shape, sizes)
    else:
        given["constants"] = np.array(constant_arguments(plan))
    for name, kind in kinds.items():
        if kind in subset.DTYPES:
            given[name] = Checked(name, given[name].tolist(), kind)
    search(*(given[name] for name in kinds))
    values = [literal & 1 == 1 for literal in given["false_literal"].values[1:]]
    return given["counters"][COUNTERS["work"]], values
