"""A plan as a kernel of its own: only the state it needs, with expressions fused into loops."""

from __future__ import annotations

import ast
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from evaluators.codegen import syntax as make
from evaluators.codegen.linker import Binding, View
from evaluators.kernels import machine
from evaluators.kernels.frame import Buffer, Filter, Frame, Kernel
from evaluators.kernels.layout import Shape
from evaluators.kernels.plan import CLAUSE_ROOM, Apply, Block, Branch, Plan, Value, is_elementwise
from primitives.code import comment, comment_text
from primitives.own import OWN
from primitives.search import stepping
from primitives.search.core import CRITICAL
from primitives.search.formula import clause_length
from primitives.state import Array, State
from primitives.table import Row, Scope, Slot, Type
from primitives.text.printer import one_line
from primitives.tree import Node

# Other constants are arguments, so that changing them needs no new kernel.
LITERAL_CONSTANTS = (0.0, 1.0)
_MAX_FUSED_DEPTH = 8
_COMMENT_WIDTH = 80
_STORAGE = {"float": "Floats", "int": "Int64s", "bool": "Int8s"}


def constant_arguments(plan: Plan) -> list[float]:
    return [value for value in plan.constants if value not in LITERAL_CONSTANTS]


@dataclass(frozen=True)
class _Number:
    """A value for the candidate at an index. `depth` counts the operators fused into it."""

    at: Callable[[ast.expr], ast.expr]
    kind: str
    depth: int = 0

    def converted(self, kind: str) -> Callable[[ast.expr], ast.expr]:
        if kind == self.kind:
            return self.at
        return lambda index: _convert(self.at(index), kind)


def _convert(value: ast.expr, kind: str) -> ast.expr:
    if kind == "float":
        return make.call("float", value)
    return make.comparison(value, ast.NotEq(), make.number(0))


def _stem(row: Row) -> str:
    """A user's name might mean something in C or in an export's frame."""
    return f"user_{row.name}" if row.group == OWN else row.name


def _fixed(value: ast.expr, kind: str) -> _Number:
    return _Number(lambda index: value, kind)


class _Generator(Frame):
    def __init__(self, plan: Plan, shape: Shape, *, for_export: bool) -> None:
        states = plan.states(shape)
        super().__init__(shape, states, packed=CRITICAL in states)
        self.plan = plan
        self.for_export = for_export
        self.numbers: dict[Value, _Number] = {}
        self.filters: dict[Value, Filter] = {}
        self.names: dict[Value, str] = {}

    def uses(self, state: State) -> ast.expr:
        return make.number(state in self.states)

    def guarded(self, blocks: Sequence[tuple[State, list[ast.stmt]]]) -> list[ast.stmt]:
        return [statement for _, block in blocks for statement in block]

    def spend(self, amount: ast.expr) -> list[ast.stmt]:
        return [] if self.for_export else super().spend(amount)

    def kernel(self) -> Kernel:
        plan = self.plan
        setup: list[ast.stmt] = []
        for value, held in plan.constants.items():
            place = make.number(value)
            if value not in LITERAL_CONSTANTS:
                place = make.name(self.fresh(f"c{len(setup)}"))
                setup.append(make.assign(place, make.element("constants", make.number(len(setup)))))
            self.numbers[held] = _fixed(place, "float")
        setup += self.block(plan.prologue)
        choice = make.name(self.name_of(plan.choice, "choice"))
        step = [
            *self.begin_step(),
            comment("The algorithm chooses a variable, as the literal to make true."),
            *self.block(plan.step),
            *self.statements(stepping.finish_step, choice),
            *self.block(plan.updates),
        ]
        body = [*setup, ast.While(make.number(True), step, [])]
        return self.assemble(body, make.number(plan.slots), {"constants": "Floats"})

    def name_of(self, value: Value, stem: str) -> str:
        if value not in self.names:
            stem = re.sub(r"\W", "", stem, flags=re.ASCII).lstrip("_") or "t"
            self.names[value] = self.fresh(stem if value.over is None else f"{stem}_values")
        return self.names[value]

    def note(self, node: Node | None) -> list[ast.stmt]:
        if node is None or not self.for_export:
            return []
        text = one_line(node)
        return [comment(text if len(text) <= _COMMENT_WIDTH else text[:_COMMENT_WIDTH] + " ...")]

    def block(self, block: Block) -> list[ast.stmt]:
        statements: list[ast.stmt] = []
        for instruction in block:
            if isinstance(instruction, Branch):
                statements += self.branch(instruction)
                continue
            cost = make.number(instruction.cost)
            if instruction.over is not None:
                cost = make.binary(cost, ast.Mult(), self.filters[instruction.over].size)
            statements += self.spend(cost)
            if instruction.over is not None and is_elementwise(instruction.row):
                statements += self.for_each(instruction, instruction.over)
            else:
                statements += self.once(instruction)
        return statements

    def branch(self, branch: Branch) -> list[ast.stmt]:
        test = self.numbers[branch.test].at(make.number(0))
        if branch.test.type is Type.CHOICE:
            test = make.comparison(test, ast.Eq(), make.number(0))
        taken, other = self.block(branch.taken), self.block(branch.other)
        if _is_empty(other):
            other = []
        choose = ast.If(test, [*taken, ast.Pass()] if _is_empty(taken) else taken, other)
        if self.for_export:
            return [choose]
        return [*self.statements(machine.charge_branch, make.number(branch.bit), test), choose]

    def operand(self, slot: Slot, value: Value, index: ast.expr) -> Binding:
        if slot.type is Type.FILTER:
            return self.filters[value].literals
        kind = {Type.NUMBER: "float", Type.CONDITION: "bool"}.get(slot.type, "int")
        at = self.numbers[value].converted(kind)
        return View(at) if slot.scope is Scope.EACH else at(index)

    def evaluate(
        self, instruction: Apply, index: ast.expr, context: dict[str, Binding]
    ) -> tuple[list[ast.stmt], ast.expr | None]:
        pairs = zip(instruction.row.slots, instruction.args, strict=False)
        operands = [self.operand(slot, value, index) for slot, value in pairs]
        own = {"salt": make.number(instruction.salt), "slot": make.number(instruction.slot)}
        return self.invoke(instruction.row, operands, {**own, **context})

    def for_each(self, instruction: Apply, over: Value) -> list[ast.stmt]:
        result, kind, candidates = instruction.result, instruction.row.returns, self.filters[over]

        def fused(index: ast.expr) -> ast.expr:
            _, value = self.evaluate(instruction, index, candidates.context(index))
            assert value is not None
            return value

        with self.index("i") as name:
            index = make.name(name)
            statements, value = self.evaluate(instruction, index, candidates.context(index))
        assert value is not None
        depth = 1 + max((self.numbers[arg].depth for arg in instruction.args), default=-1)
        is_shared = result.uses > 1 and depth > 0
        if not (statements or is_shared or result.stored or depth > _MAX_FUSED_DEPTH):
            self.numbers[result] = _Number(fused, kind, depth)
            return []
        array = self.name_of(result, _stem(instruction.row))
        self.buffers[array] = Buffer(_STORAGE[kind], over.room)
        stored = _Number(lambda i: make.element(array, i), "float" if kind == "float" else "int")
        self.numbers[result] = stored
        body = [*statements, make.assign(make.element(array, index), value)]
        return [*self.note(instruction.node), make.loop(name, candidates.size, body)]

    def once(self, instruction: Apply) -> list[ast.stmt]:
        row, result = instruction.row, instruction.result
        context: dict[str, Binding] = {}
        if instruction.over is not None:
            context["short"] = make.number(instruction.over.room is CLAUSE_ROOM)
        name = self.name_of(result, _stem(row))
        if "out" in row.context:
            self.buffers[f"{name}_list"] = Buffer("Int32s", result.room)
            self.taken.add(f"{name}_list")
            context["out"] = make.name(f"{name}_list")
        statements, value = self.evaluate(instruction, make.number(0), context)
        if not Type.NUMBER.accepts(row.result) or statements:
            statements = self.note(instruction.node) + statements
        if value is None:
            return statements
        statements.append(make.assign(make.name(name), value))
        if row.result is Type.FILTER:
            return statements + self.offer(instruction, name)
        self.numbers[result] = _fixed(make.name(name), row.returns)
        return statements

    def offer(self, instruction: Apply, name: str) -> list[ast.stmt]:
        """Record where a filter's candidates are. `name` holds what its code returned."""
        row, result = instruction.row, instruction.result
        if row.returns == "clause":
            size = self.expression(clause_length, make.name(name))
            if isinstance(size, ast.Constant):
                self.filters[result] = self.clause_filter(make.name(name))
                return []
            length = make.name(self.fresh(f"{name}_length"))
            self.filters[result] = self.clause_filter(make.name(name), length)
            return [make.assign(length, size)]
        array = f"{name}_list"
        if isinstance(row.view, Array):
            array = ast.unparse(self.refer(row.view))
        literals = View(
            lambda i: make.element(array, make.plus(i, make.number(row.offset))), make.name(name)
        )
        clause = self.filters[instruction.over].clause if instruction.over else make.name("clauses")
        statements = []
        if row is machine.COPY_FILTER:
            self.taken.add(f"{name}_clause")
            statements.append(make.assign(make.name(f"{name}_clause"), clause))
            clause = make.name(f"{name}_clause")
        self.filters[result] = Filter(literals, clause)
        return statements


def _is_empty(statements: list[ast.stmt]) -> bool:
    return all(comment_text(statement) is not None for statement in statements)


def generate(plan: Plan, shape: Shape, *, for_export: bool = False) -> Kernel:
    """An export names its primitives in comments and does not count work."""
    return _Generator(plan, shape, for_export=for_export).kernel()
