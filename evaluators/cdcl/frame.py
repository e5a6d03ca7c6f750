"""What both tiers share: the main loop, linked into one function that can be taken up again."""

from __future__ import annotations

import ast
import functools
from collections.abc import Mapping, Sequence

from evaluators.codegen import syntax as make
from evaluators.codegen.linker import Binding, Linker
from evaluators.kernels.frame import CONTROLS, Buffer, Kernel, is_own_function
from primitives.cdcl import loop
from primitives.cdcl.core import GIVEN, SOLVER_STATES, Real, ask, kept_states, work
from primitives.code import comment, parameters
from primitives.state import Array, Code, Event, Scalar, Size, State
from primitives.table import Row, Type

# A kernel's parameters are the CONTROLS, these, its buffers, and last its program.
INPUTS = {scalar.name: "int" for scalar in GIVEN.scalars} | {a.name: a.kind for a in GIVEN.arrays}
_OWN_NAMES = ("search", "counters", "reals", "constants", "program", "entries", "interpret")


@functools.cache
def _scalars(*, real: bool) -> dict[str, int]:
    scalars = (scalar for state in SOLVER_STATES for scalar in state.scalars)
    names = (scalar.name for scalar in scalars if isinstance(scalar, Real) == real)
    return {name: place for place, name in enumerate(names)}


def counter_place(name: str) -> int:
    """Where `counters` holds an integer of the search between slices."""
    return _scalars(real=False)[name]


def real_place(name: str) -> int:
    """Where `reals` holds a float of the search between slices."""
    return _scalars(real=True)[name]


class Frame(Linker):
    """Subclasses answer the main loop's questions, and say which state is in use."""

    def __init__(self) -> None:
        super().__init__()
        self.taken.update(_OWN_NAMES, CONTROLS)

    def answer(self, question: int, variable: ast.expr) -> tuple[list[ast.stmt], ast.expr]:
        raise NotImplementedError

    def expand(
        self, code: Code, arguments: Sequence[Binding]
    ) -> tuple[list[ast.stmt], ast.expr | None]:
        if code is not ask:
            return super().expand(code, arguments)
        question, variable = arguments
        assert isinstance(question, ast.Constant) and isinstance(question.value, int)
        assert isinstance(variable, ast.expr)
        return self.answer(question.value, variable)

    def scalar(self, item: object) -> ast.expr:
        assert isinstance(item, Scalar)
        return self.refer(item)

    def is_kept(self, bit: int) -> ast.expr:
        masked = ast.BinOp(self.scalar(kept_states), ast.BitAnd(), make.number(bit))
        return make.comparison(masked, ast.NotEq(), make.number(0))

    def guarded(self, state: State, block: list[ast.stmt]) -> list[ast.stmt]:
        test = self.uses(state)
        return block if isinstance(test, ast.Constant) else [ast.If(test, block, [])]

    def fire(self, event: Event, arguments: Sequence[ast.expr]) -> list[ast.stmt]:
        statements = []
        for state in SOLVER_STATES:
            test = self.uses(state)
            for hooked, code in state.hooks:
                if hooked is event and not (isinstance(test, ast.Constant) and not test.value):
                    statements += self.guarded(state, self.expand(code, arguments)[0])
        return statements

    def spend(self, amount: ast.expr) -> list[ast.stmt]:
        if isinstance(amount, ast.Constant) and amount.value == 0:
            return []
        return [make.update(self.scalar(work), ast.Add(), amount)]

    def operation(
        self, row: Row, operands: Sequence[ast.expr], context: Mapping[str, ast.expr]
    ) -> tuple[list[ast.stmt], ast.expr]:
        """A row applied to operands of its slots' types: a bool for a condition, else a float."""
        if row.code is None:
            return [], ast.IfExp(*operands)
        given = iter(operands)
        arguments = [context[p] if p in row.context else next(given) for p in parameters(row.code)]
        if is_own_function(row):
            return [], make.call(self.function(row.code), *arguments)
        statements, value = self.expand(row.code, arguments)
        assert value is not None
        is_whole = row.result is Type.NUMBER and row.returns != "float"
        return statements, make.call("float", value) if is_whole else value

    def _clearing(self, array: Array) -> ast.stmt:
        with self.index("i") as index:
            zero = make.number(0.0 if array.kind == "Floats" else 0)
            clear = make.assign(make.element(array.name, make.name(index)), zero)
            return make.loop(index, make.expression(str(array.size)), [clear])

    def assemble(self, program: Mapping[str, str]) -> Kernel:
        """The kernel returns one of the verdicts of primitives/cdcl/core.py."""
        start = self.expand(loop.start_run, [make.name("seed")])[0]
        limits = [make.name("step_limit"), make.name("work_limit")]
        body, verdict = self.expand(loop.run_slice, limits)
        stores, load, save = [], [], []
        for title, kind in (("counters", "Int64s"), ("reals", "Floats")):
            places = _scalars(real=kind == "Floats")
            stores.append(Array(GIVEN, title, kind, Size(constant=len(places)), True, False))
            for name in filter(self.scalars.__contains__, places):
                place = make.element(title, make.number(places[name]))
                load.append(make.assign(make.name(name), place))
                save.append(make.assign(place, make.name(name)))
        used = [a for state in SOLVER_STATES for a in state.arrays if a.name in self.arrays]
        arrays = [*stores, *used]
        statements = [
            ast.If(make.name("fresh"), [self._clearing(a) for a in arrays if a.cleared], []),
            *load,
            ast.If(make.name("fresh"), start, []),
            *body,
            comment("Keep the counters for the next call."),
            *save,
            ast.Return(verdict),
        ]
        kinds = {**CONTROLS, **INPUTS, **{array.name: array.kind for array in arrays}, **program}
        search = make.function("search", kinds, "int", statements)
        return Kernel(self.module(search), {a.name: Buffer(a.kind, a.size) for a in arrays})
