"""Compiling linked kernel code with numba, and calling it."""

import ast
import functools
import hashlib
import shutil
import struct
import sys
import threading
import types
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from evaluators.codegen import cache
from evaluators.codegen.kinds import functions_of, signature
from evaluators.codegen.linker import link
from evaluators.codegen.to_python import to_python
from primitives.state import Code
from primitives.subset import DTYPES

Argument = NDArray[Any] | int | float

_FILE = """from __future__ import annotations

{source}

def entry(table):
    return lowered(table)
"""
_LOCK = threading.Lock()


class Compiled:
    """The last function of a module, compiled. It runs without the GIL and returns an integer.

    Arguments travel in one table of addresses and values. A caller in a hurry fills a table
    once, keeps the arrays alive, and calls `run` on it. Arrays that are written must not overlap.
    """

    def __init__(self, module: ast.Module) -> None:
        self.parameters = signature(functions_of(module)[-1]).parameters
        self.run = _dispatcher(to_python(module))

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
    return _dispatcher.cache_info().currsize


@functools.cache
def _toolchain() -> bytes:
    import numba

    here = Path(__file__)
    files = [here, here.with_name("to_llvm.py"), here.with_name("kinds.py")]
    return f"{numba.__version__} {sys.version}".encode() + b"".join(map(Path.read_bytes, files))


@functools.cache
def _dispatcher(source: str) -> Callable[[NDArray[np.int64]], int]:
    with _LOCK:
        key = hashlib.sha256(_toolchain() + source.encode()).hexdigest()[:32]
        text = _FILE.format(source=source)
        path = cache.stored(key, text)
        module = types.ModuleType(f"satsynth_kernel_{key}")
        module.__file__ = str(path)
        module.__dict__["lowered"] = _intrinsic(source)
        sys.modules[module.__name__] = module
        exec(compile(text, str(path), "exec"), module.__dict__)
        try:
            return _jit(module.entry, cached=True)
        except Exception:
            # A damaged or unwritable cache must not stop a run. A real fault recurs below.
            shutil.rmtree(path.parent, ignore_errors=True)
            return _jit(module.entry, cached=False)


def _jit(function: Code, *, cached: bool) -> Callable[[NDArray[np.int64]], int]:
    import numba

    options = {"nogil": True, "cache": cached, "_nrt": False, "no_cfunc_wrapper": True}
    dispatcher: Callable[[NDArray[np.int64]], int]
    dispatcher = numba.njit(numba.int64(numba.int64[::1]), **options)(function)
    return dispatcher


def _intrinsic(source: str) -> Any:
    import numba
    from numba.extending import intrinsic

    def generate(context: Any, builder: Any, typed: Any, arguments: Any) -> Any:
        from evaluators.codegen.to_llvm import call_with_table

        table = context.make_array(typed.args[0])(context, builder, arguments[0])
        return call_with_table(builder, ast.parse(source), table.data)

    def lowered(typing_context: Any, table: Any) -> Any:
        return numba.int64(table), generate

    return intrinsic(lowered)
