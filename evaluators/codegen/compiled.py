"""Calling compiled kernel code with numpy arrays."""

import ast
import functools
import struct
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evaluators.codegen.kinds import functions_of, signature
from evaluators.codegen.linker import link
from evaluators.codegen.machine_code import entry_for
from evaluators.codegen.to_python import to_python
from primitives.state import Code
from primitives.subset import DTYPES

Argument = NDArray[Any] | int | float


class Compiled:
    """The last function of a module, compiled. It runs without the GIL and returns an integer.

    Arguments travel in one table of addresses and values. A caller in a hurry fills a table
    once, keeps the arrays alive, and calls `run` on it. Arrays that are written must not overlap.
    """

    def __init__(self, module: ast.Module) -> None:
        self.parameters = signature(functions_of(module)[-1]).parameters
        self._entry = entry_for(to_python(module))

    def run(self, table: NDArray[np.int64]) -> int:
        return self._entry(table.ctypes.data)

    def word(self, name: str, argument: Argument) -> int:
        kind = self.parameters[name]
        if kind in DTYPES:
            if not (
                isinstance(argument, np.ndarray)
                and argument.dtype == DTYPES[kind]
                and argument.flags.c_contiguous
            ):
                raise TypeError(f"{name} must be a contiguous {DTYPES[kind]} array")
            return argument.ctypes.data
        if kind == "float":
            return int(struct.unpack("q", struct.pack("d", argument))[0])
        return int(argument)

    def table(self, *arguments: Argument) -> NDArray[np.int64]:
        pairs = zip(self.parameters, arguments, strict=True)
        return np.array([self.word(*pair) for pair in pairs], dtype=np.int64)

    def __call__(self, *arguments: Argument) -> int:
        return self.run(self.table(*arguments))


@functools.cache
def compiled(code: Code) -> Compiled:
    """A kernel function that touches no search state, ready to call."""
    return Compiled(link(code))


def kernels_loaded() -> int:
    """Compiled code is never freed, so a long-lived worker watches this number."""
    return entry_for.cache_info().currsize
