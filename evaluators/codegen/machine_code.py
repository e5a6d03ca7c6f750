"""From kernel source to a function that can be called, through numba or from the cache.

A cached kernel is plain object code, which llvmlite loads in milliseconds. numba's own cache would
unpickle files, and importing numba takes longer than most searches.
"""

import ast
import ctypes
import functools
import hashlib
import re
import sys
import threading
from collections.abc import Callable
from pathlib import Path
from typing import Any

from evaluators.codegen import cache

# Takes the address of the table of arguments, and runs without the GIL.
Entry = Callable[[int], int]
_ENTRY = ctypes.CFUNCTYPE(ctypes.c_int64, ctypes.c_void_p)
_LOCK = threading.Lock()
_NEEDS_RUNTIME = re.compile(r'^declare .*@"?(numba_|NRT_|_?Py)', re.MULTILINE)


@functools.cache
def _llvm() -> Any:
    from llvmlite import binding

    binding.initialize_native_target()
    binding.initialize_native_asmprinter()
    binding.initialize_native_asmparser()
    return binding


@functools.cache
def _toolchain() -> bytes:
    """All that a kernel depends on beside its source."""
    import llvmlite

    llvm, here = _llvm(), Path(__file__)
    files = [here, here.with_name("to_llvm.py"), here.with_name("kinds.py")]
    host = llvm.get_process_triple(), llvm.get_host_cpu_name(), llvm.get_host_cpu_features()
    return repr((llvmlite.__version__, sys.version, host)).encode() + b"".join(
        map(Path.read_bytes, files)
    )


def _compile(source: str) -> Any:
    import numba
    from numba.extending import intrinsic

    from evaluators.codegen.to_llvm import call_with_table

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        return call_with_table(builder, ast.parse(source), arguments[0])

    def typed(typing_context: Any, table: Any) -> Any:
        return numba.int64(table), generate

    lowered = intrinsic(typed)

    def entry(table: Any) -> Any:
        return lowered(table)

    return numba.cfunc(numba.int64(numba.types.CPointer(numba.int64)))(entry)


def _object_code(function: Any) -> bytes | None:
    """The entry's name and the code, unless it cannot run without numba or be had from it."""
    try:
        _, _, (code, _) = function._library.serialize_using_object_code()
    except (AttributeError, RuntimeError, ValueError):
        return None
    if _NEEDS_RUNTIME.search(function.inspect_llvm()):
        return None
    return bytes(function.native_name.encode() + b"\n" + code)


def _load(stored: bytes) -> Entry:
    llvm = _llvm()
    name, _, code = stored.partition(b"\n")
    machine = llvm.Target.from_triple(llvm.get_process_triple()).create_target_machine(jit=True)
    engine = llvm.create_mcjit_compiler(llvm.parse_assembly(""), machine)
    engine.add_object_file(llvm.ObjectFileRef.from_data(code))
    engine.finalize_object()
    address = engine.get_function_address(name.decode())
    # Never freed: a thread may still be in the kernel when the program ends.
    engine.detach()
    return _ENTRY(address)


@functools.cache
def entry_for(source: str) -> Entry:
    with _LOCK:
        key = hashlib.sha256(_toolchain() + source.encode()).hexdigest()[:32]
        if stored := cache.load(key):
            return _load(stored)
        function = _compile(source)
        if stored := _object_code(function):
            cache.save(key, stored)
        entry = _ENTRY(function.address)
        entry.owner = function  # type: ignore[attr-defined]
        return entry
