"""The compile-free tier: one kernel for all trees, which takes the plan as data.

Its cases are made from the same rows as generated kernels, and each state's hooks run under a
flag. An instruction is a run of integers in `program`: the fields below, then two for each
argument. Numbers live in `numbers`, at an offset plus the candidate's index and a mask, so that a
mask of 0 gives every candidate the same number. Choices live in `wholes`, as do each filter's size
and clause; a filter's literals are copied to `pool`.
"""

from __future__ import annotations

import ast
import functools
from collections.abc import Sequence

from evaluators.codegen import syntax as make
from evaluators.codegen.kinds import OUTLINED
from evaluators.codegen.linker import Binding, View
from evaluators.kernels import machine
from evaluators.kernels.frame import COUNTERS, FORMULA_PARAMETERS, Filter, Frame, Kernel
from evaluators.kernels.layout import Shape
from evaluators.kernels.plan import is_elementwise
from primitives.code import parameters, states_read, with_dependencies
from primitives.errors import InputError
from primitives.rows import ROWS
from primitives.search import core, stepping
from primitives.search.core import CORE
from primitives.search.formula import FORMULA
from primitives.state import STATES, Array, Code, Event, Scalar, State
from primitives.table import Engine, Row, Scope, Slot, Type

OPCODE, COST, OVER, OVER_BASE, RESULT, RESULT_BASE, SALT, SLOT, SHORT, ARGUMENTS = range(10)
# Control instructions are an opcode and three fields: the bit of its outcome, operand, target.
BEGIN, FINISH, JUMP, UNLESS_TRUE, UNLESS_NONE, FIRST_ROW = range(6)
CONTROL_WIDTH = 4
_FLAG_BITS = 62
_FLIP_EVENTS = (
    core.satisfied,
    core.falsified,
    core.became_critical,
    core.was_relieved,
    core.flipped,
    core.stepped,
    core.drawn,
)
# A row is outlined if evolution gives it less than this weight and it is longer than this.
_SELDOM, _LONG = 1.0, 8
PROGRAM_PARAMETERS = {
    "program": "Int32s",
    "numbers": "Floats",
    "wholes": "Int64s",
    "pool": "Int32s",
    "slots": "int",
    "active": "int",
    "active_more": "int",
}


def table_version() -> int:
    """Rows are only ever added, so their number tells whether a plugin has been loaded."""
    return len(ROWS)


@functools.cache
def opcodes(version: int) -> dict[Row, int]:
    rows = [r for r in ROWS.values() if r.code is not None and r.engine is not Engine.CDCL]
    updates = dict.fromkeys(machine.update_row(row.update) for row in rows if row.update)
    return {row: FIRST_ROW + i for i, row in enumerate([*machine.MACHINE_ROWS, *rows, *updates])}


@functools.cache
def flags(version: int) -> dict[State, tuple[int, int]]:
    """Each optional state's word and bit."""
    wanted: set[State] = set()
    for row in opcodes(version):
        assert row.code is not None
        wanted |= states_read(row.code)
        wanted |= {row.cache} if row.cache else set()
        wanted |= {row.view.state} if isinstance(row.view, Array) else set()
    optional = [state for state in with_dependencies(wanted) if state not in (CORE, FORMULA)]
    if len(optional) > 2 * _FLAG_BITS:
        raise InputError(f"at most {2 * _FLAG_BITS} pieces of state can be defined")
    return {state: divmod(index, _FLAG_BITS) for index, state in enumerate(optional)}


def _field(index: int) -> ast.expr:
    return make.element("program", make.plus(make.name("pc"), make.number(index)))


def _whole(index: ast.expr, offset: int = 0) -> ast.expr:
    return make.element("wholes", make.plus(index, make.number(offset)))


def _advance(width: int) -> ast.stmt:
    return make.update(make.name("pc"), ast.Add(), make.number(width))


class _Interpreter(Frame):
    def __init__(self, shape: Shape, version: int) -> None:
        self.flags = flags(version)
        self.version = version
        states = [s for s in STATES if s in self.flags or s in (CORE, FORMULA)]
        super().__init__(shape, states, packed=True)
        self.taken.update(("pc", "size", *PROGRAM_PARAMETERS))
        self.counters = dict(COUNTERS)
        self.outlined: dict[Code, tuple[str, list[str]]] = {}

    def refer(self, item: Array | Scalar) -> ast.expr:
        """Scalars stay in `counters`, where outlined code reaches them too."""
        if isinstance(item, Array) or item.state is FORMULA:
            return super().refer(item)
        index = self.counters.setdefault(item.name, len(self.counters))
        return make.element("counters", make.number(index))

    def counter_traffic(self) -> tuple[list[ast.stmt], list[ast.stmt], int]:
        return [], [], len(self.counters)

    def outline(self, code: Code, body: list[ast.stmt], given: Sequence[str] = ()) -> None:
        """Make `body` a function. Compile time grows faster than the size of a function, and what
        is seldom run should not take registers from the rest."""
        kinds = {"counters": "Int64s", "pc": "int", **FORMULA_PARAMETERS, **PROGRAM_PARAMETERS}
        kinds |= {name: self.kind_of(array) for name, array in self.arrays.items()}
        named = {n.id for s in body for n in ast.walk(s) if isinstance(n, ast.Name)}
        shared = {name: kind for name, kind in kinds.items() if name in named}
        title = self.fresh(OUTLINED + code.__name__)
        self.outlined[code] = title, list(shared)
        self.functions[title] = make.function(
            title, dict.fromkeys(given, "int") | shared, "None", body
        )

    def call_outlined(self, code: Code, *arguments: ast.expr) -> list[ast.stmt]:
        title, shared = self.outlined[code]
        return [ast.Expr(make.call(title, *arguments, *map(make.name, shared)))]

    def hook(
        self, state: State, event: Event, code: Code, arguments: Sequence[ast.expr]
    ) -> list[ast.stmt]:
        if event in _FLIP_EVENTS and (state.common or state is CORE):
            return super().hook(state, event, code, arguments)
        if code not in self.outlined:
            given = [self.fresh(name) for name in parameters(code)]
            self.outline(code, self.statements(code, *map(make.name, given)) or [ast.Pass()], given)
        return self.call_outlined(code, *arguments)

    def any_of(self, states: Sequence[State]) -> ast.expr:
        masks = [0, 0]
        for state in states:
            word, bit = self.flags[state]
            masks[word] |= 1 << bit
        words = zip(("active", "active_more"), masks, strict=True)
        return make.expression(f"({' | '.join(f'{w} & {m}' for w, m in words if m)}) != 0")

    def uses(self, state: State) -> ast.expr:
        return self.any_of([state]) if state in self.flags else make.number(state in self.states)

    def guarded(self, blocks: Sequence[tuple[State, list[ast.stmt]]]) -> list[ast.stmt]:
        """Runs of uncommon states share one test, which skips them all."""
        statements: list[ast.stmt] = []
        rare: list[tuple[State, ast.stmt]] = []

        def flush() -> None:
            inner = [guard for _, guard in rare]
            shared = len(rare) > 1 and ast.If(self.any_of([s for s, _ in rare]), inner, [])
            statements.extend([shared] if shared else inner)
            rare.clear()

        for state, block in blocks:
            if state.common or state not in self.flags:
                flush()
                statements += [ast.If(self.uses(state), block, [])]
            else:
                rare.append((state, ast.If(self.uses(state), block, [])))
        flush()
        return statements

    def kernel(self) -> Kernel:
        onward, jump = [_advance(CONTROL_WIDTH)], [make.assign(make.name("pc"), _field(3))]
        holds = make.comparison(make.element("numbers", _field(2)), ast.NotEq(), make.number(0.0))
        is_none = make.comparison(_whole(_field(2)), ast.Eq(), make.number(0))

        def branch(test: ast.expr) -> list[ast.stmt]:
            charge = self.statements(machine.charge_branch, _field(1), test)
            return [*charge, ast.If(test, onward, jump)]

        cases = {
            BEGIN: self.begin_step() + onward,
            FINISH: self.statements(stepping.finish_step, _whole(_field(2))) + jump,
            JUMP: jump,
            UNLESS_TRUE: branch(holds),
            UNLESS_NONE: branch(is_none),
        }
        cases |= {opcode: self.case(row) for row, opcode in opcodes(self.version).items()}
        arms = [ast.match_case(ast.MatchValue(make.number(k)), None, v) for k, v in cases.items()]
        body = [
            make.assign(make.name("pc"), make.number(0)),
            ast.While(make.number(True), [ast.Match(_field(OPCODE), arms)], []),
        ]
        return self.assemble(body, make.name("slots"), PROGRAM_PARAMETERS)

    def operand(self, slot: Slot, place: int, index: ast.expr, over: Filter) -> Binding:
        if slot.type is Type.FILTER:
            return over.literals
        if slot.type is Type.CHOICE:
            return _whole(_field(place))

        def at(i: ast.expr) -> ast.expr:
            masked = (
                i if isinstance(i, ast.Constant) else ast.BinOp(i, ast.BitAnd(), _field(place + 1))
            )
            number = make.element("numbers", make.plus(_field(place), masked))
            if slot.type is Type.CONDITION:
                return make.comparison(number, ast.NotEq(), make.number(0.0))
            return number

        return View(at) if slot.scope is Scope.EACH else at(index)

    def case(self, row: Row) -> list[ast.stmt]:
        slots = _read_slots(row)
        size = make.name("size")
        literals = View(lambda i: make.element("pool", make.plus(_field(OVER_BASE), i)), size)
        over = Filter(literals, _whole(_field(OVER), 1))
        out = View(lambda i: make.element("pool", make.plus(_field(RESULT_BASE), i)))
        short = make.comparison(_field(SHORT), ast.NotEq(), make.number(0))
        context: dict[str, Binding] = {
            "salt": _field(SALT),
            "slot": _field(SLOT),
            "short": short,
            "out": out,
        }
        has_filter = any(slot.type is Type.FILTER for slot in slots)
        head = self.spend(_field(COST))
        if has_filter or is_elementwise(row):
            head = [make.assign(size, _whole(_field(OVER)))]
            head += self.spend(ast.BinOp(_field(COST), ast.Mult(), size))
        with self.index("i") as name:
            index = make.name(name) if is_elementwise(row) else make.number(0)
            operands = [
                self.operand(s, ARGUMENTS + 2 * k, index, over) for k, s in enumerate(slots)
            ]
            body, value = self.invoke(row, operands, {**context, **over.context(index)})
        if value is not None and row.result is Type.FILTER:
            body += self.offer(row, value, over.clause if has_filter else make.name("clauses"), out)
        elif value is not None and row.result is Type.CHOICE:
            body.append(make.assign(_whole(_field(RESULT)), value))
        elif value is not None:
            body.append(
                make.assign(make.element("numbers", make.plus(_field(RESULT), index)), value)
            )
        if is_elementwise(row):
            body = [make.loop(name, size, body)]
        body = [*head, *body]
        if row.code and (row.result is Type.ACTION or row.weight < _SELDOM) and _is_long(body):
            self.outline(row.code, body)
            body = self.call_outlined(row.code)
        return [*body, _advance(ARGUMENTS + 2 * len(slots))]

    def offer(self, row: Row, value: ast.expr, clause: ast.expr, out: View) -> list[ast.stmt]:
        count = make.name(self.fresh("offered"))
        statements = [make.assign(count, value)]
        source = None
        if row.returns == "clause":
            clause, source = count, self.clause_filter(count).literals
            assert source.length is not None
            count = source.length
        elif isinstance(row.view, Array):
            array = ast.unparse(self.refer(row.view))
            source = View(lambda i: make.element(array, make.plus(i, make.number(row.offset))))
        if source is not None:
            with self.index("j") as name:
                index = make.name(name)
                statements += [
                    make.loop(name, count, [make.assign(out.at(index), source.at(index))])
                ]
        header = _field(RESULT)
        return [
            *statements,
            make.assign(_whole(header), count),
            make.assign(_whole(header, 1), clause),
        ]


def _is_long(body: list[ast.stmt]) -> bool:
    return sum(isinstance(node, ast.stmt) for s in body for node in ast.walk(s)) > _LONG


def _read_slots(row: Row) -> list[Slot]:
    return [slot for slot in row.slots if slot.scope is not Scope.SETTING]


def interpreter(shape: Shape) -> Kernel:
    return _Interpreter(shape, table_version()).kernel()
