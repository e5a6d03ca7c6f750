"""What generated kernels and the interpreter have in common: one function around all state."""

from __future__ import annotations

import ast
import functools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from evaluators.codegen import syntax as make
from evaluators.codegen.linker import Binding, Linker, View
from evaluators.kernels.layout import Shape
from primitives.code import comment, parameters, syntax, touches_state
from primitives.search import stepping
from primitives.search.core import CORE, work
from primitives.search.formula import FORMULA, clause_length, literal_at
from primitives.state import Array, Code, Event, Scalar, Size, State
from primitives.table import Row

# A kernel's parameters are these, the formula, and then its buffers. The first call of a run has
# `fresh` set; later ones go on from the `counters`, which start with the core's.
CONTROLS = {"seed": "int", "fresh": "bool", "step_limit": "int", "work_limit": "int"}
FORMULA_PARAMETERS = {scalar.name: "int" for scalar in FORMULA.scalars} | {
    array.name: array.kind for array in FORMULA.arrays
}
COUNTERS = {scalar.name: index for index, scalar in enumerate(CORE.scalars)}
_OWN_NAMES = ("search", "counters", "constants", "slots", *CONTROLS)


@dataclass(frozen=True)
class Buffer:
    kind: str
    size: Size
    per_slot: bool = False


@dataclass(frozen=True)
class Kernel:
    """Linked source whose last function is the search, and the memory to give it."""

    module: ast.Module
    buffers: dict[str, Buffer]


@dataclass(frozen=True)
class Filter:
    """A filter's candidates in kernel code. `clause` is the dummy unless they are a clause's."""

    literals: View
    clause: ast.expr

    @property
    def size(self) -> ast.expr:
        assert self.literals.length is not None
        return self.literals.length

    def context(self, index: ast.expr) -> dict[str, Binding]:
        literal = self.literals.at(index)
        variable = ast.BinOp(literal, ast.RShift(), make.number(1))
        return {"literal": literal, "variable": variable, "position": index, "clause": self.clause}


class Frame(Linker):
    def __init__(self, shape: Shape, states: Sequence[State], *, packed: bool) -> None:
        bits = 32 if shape.wide else 8
        super().__init__(
            {
                "fixed_length": shape.fixed_length,
                "packed": packed,
                "count_bits": bits,
                "count_mask": 2**bits - 1 if packed or not shape.wide else -1,
            }
        )
        self.taken.update(_OWN_NAMES)
        self.states = states
        narrow = "Int32s" if packed or shape.wide else "Int8s"
        self.cells = "Int64s" if packed and shape.wide else narrow
        self.buffers: dict[str, Buffer] = {}

    def guarded(self, blocks: Sequence[tuple[State, list[ast.stmt]]]) -> list[ast.stmt]:
        """Each block, to be run only if its state is in use."""
        raise NotImplementedError

    def fire(self, event: Event, arguments: Sequence[ast.expr]) -> list[ast.stmt]:
        blocks = [
            (state, self.hook(state, event, code, arguments))
            for state in self.states
            for hooked, code in state.hooks
            if hooked is event
        ]
        return self.guarded([(state, block) for state, block in blocks if block])

    def hook(
        self, state: State, event: Event, code: Code, arguments: Sequence[ast.expr]
    ) -> list[ast.stmt]:
        return self.statements(code, *arguments)

    def spend(self, amount: ast.expr) -> list[ast.stmt]:
        if isinstance(amount, ast.Constant) and amount.value == 0:
            return []
        assert isinstance(work, Scalar)
        return [make.update(self.refer(work), ast.Add(), amount)]

    def statements(self, code: Code, *arguments: Binding) -> list[ast.stmt]:
        return self.expand(code, arguments)[0]

    def expression(self, code: Code, *arguments: Binding) -> ast.expr:
        statements, value = self.expand(code, arguments)
        assert not statements and value is not None
        return value

    def invoke(
        self, row: Row, operands: Sequence[Binding], context: Mapping[str, Binding]
    ) -> tuple[list[ast.stmt], ast.expr | None]:
        code = row.code
        assert code is not None
        given = iter(operands)
        arguments = [context[p] if p in row.context else next(given) for p in parameters(code)]
        plain = [argument for argument in arguments if isinstance(argument, ast.expr)]
        if is_own_function(row) and len(plain) == len(arguments):
            return [], make.call(self.function(code), *plain)
        return self.expand(code, arguments)

    def clause_filter(self, clause: ast.expr, size: ast.expr | None = None) -> Filter:
        literals = View(
            lambda index: self.expression(literal_at, clause, index),
            size or self.expression(clause_length, clause),
        )
        return Filter(literals, clause)

    def begin_step(self) -> list[ast.stmt]:
        limits = make.name("step_limit"), make.name("work_limit")
        statements, going_on = self.expand(stepping.begin_step, limits)
        assert going_on is not None
        return [*statements, ast.If(ast.UnaryOp(ast.Not(), going_on), [ast.Break()], [])]

    def _clearing(self, array: Array, slots: ast.expr) -> ast.stmt:
        size = make.expression(str(array.size))
        count = make.binary(slots, ast.Mult(), size) if array.per_slot else size
        with self.index("i") as index:
            zero = make.number(0.0 if array.kind == "Floats" else 0)
            return make.loop(
                index, count, [make.assign(make.element(array.name, make.name(index)), zero)]
            )

    def counter_traffic(self) -> tuple[list[ast.stmt], list[ast.stmt], int]:
        """Scalars are local variables between these loads and stores of so many counters."""
        others = [x for s in self.states if s not in (CORE, FORMULA) for x in s.scalars]
        others = [scalar for scalar in others if scalar.name in self.scalars]
        kept = [make.name(scalar.name) for scalar in (*CORE.scalars, *others) if scalar.kept]
        places = [make.element("counters", make.number(index)) for index in range(len(kept))]
        load = list(map(make.assign, kept, places))
        load += [make.assign(make.name(x.name), make.number(0)) for x in others if not x.kept]
        return load, list(map(make.assign, places, kept)), len(kept)

    def kind_of(self, array: Array) -> str:
        return self.cells if array.kind == "Cells" else array.kind

    def assemble(self, body: list[ast.stmt], slots: ast.expr, extra: Mapping[str, str]) -> Kernel:
        """Wrap `body` so that a run can be started, left at a limit, and taken up again."""
        start = self.statements(stepping.start_run, make.name("seed"))
        arrays = [a for s in self.states if s is not FORMULA for a in s.arrays]
        arrays = [array for array in arrays if array.name in self.arrays]
        load, save, count = self.counter_traffic()
        counters = Array(CORE, "counters", "Int64s", Size(constant=count), True, False)
        clear = self.guarded([(a.state, [self._clearing(a, slots)]) for a in arrays if a.cleared])
        fresh = make.name("fresh")
        buffers = {
            array.name: Buffer(self.kind_of(array), array.size, array.per_slot)
            for array in (counters, *arrays)
        } | self.buffers
        kinds = {name: buffer.kind for name, buffer in buffers.items()}
        statements = [
            ast.If(fresh, [self._clearing(counters, slots)], []),
            *load,
            ast.If(fresh, clear + start, []),
            *body,
            comment("Keep the counters for the next call."),
            *save,
            ast.Return(make.element("counters", make.number(COUNTERS["false_count"]))),
        ]
        signature = {**CONTROLS, **FORMULA_PARAMETERS, **kinds, **extra}
        return Kernel(self.module(make.function("search", signature, "int", statements)), buffers)


@functools.cache
def is_own_function(row: Row) -> bool:
    """An operator that would repeat its arguments, or needs statements, is called instead."""
    assert row.code is not None
    if not row.slots or row.context or touches_state(row.code):
        return False
    source = syntax(row.code)
    if any(ast.unparse(a.annotation or source) not in ("float", "bool") for a in source.args.args):
        return False
    names = [n.id for s in source.body for n in ast.walk(s) if isinstance(n, ast.Name)]
    is_one_line = len(source.body) == 1 + bool(ast.get_docstring(source))
    return not is_one_line or any(names.count(p) > 1 for p in parameters(row.code))
