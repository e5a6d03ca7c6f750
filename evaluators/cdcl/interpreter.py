"""One kernel for all trees, which takes their expressions as register code.

Its cases are the rows' own code, so it computes the same values as a generated kernel.
"""

from __future__ import annotations

import ast
import functools
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from evaluators.cdcl.frame import Frame
from evaluators.cdcl.plan import Plan, cost_of, operations, state_bit
from evaluators.codegen import syntax as make
from evaluators.kernels.frame import Kernel
from primitives.cdcl.core import QUESTIONS, SOLVER, Real, phase
from primitives.cdcl.proof import PROOF
from primitives.rows import ROWS
from primitives.state import State
from primitives.table import Engine, Row, Type
from primitives.tree import Node

# An instruction is an opcode, the register of its result, a slot, and those of its operands.
_OPCODE, _RESULT, _SLOT, _OPERANDS = range(4)
# `entries` has these for each phase and question.
_BEGIN, _END, _ANSWER, _COST, _ENTRY = range(5)
PROGRAM = {"program": "Int32s", "entries": "Int32s", "constants": "Floats"}


class Program(NamedTuple):
    """The registers are the constants, and after them the results of one expression."""

    program: NDArray[np.int32]
    entries: NDArray[np.int32]
    constants: NDArray[np.float64]


@functools.cache
def _instruction_set(version: int) -> tuple[dict[Row, int], int]:
    """The opcodes, and the words of an instruction, for a table of this many rows."""
    rows = [
        row
        for row in ROWS.values()
        if row.engine in (None, Engine.CDCL) and (row.code is not None or row.name == "if")
    ]
    return {row: i for i, row in enumerate(rows)}, _OPERANDS + max(len(r.slots) for r in rows)


def encode(plan: Plan) -> Program:
    opcodes, width = _instruction_set(len(ROWS))
    words: list[int] = []
    entries: dict[Node, tuple[int, int, int, int]] = {}
    answers = [answer for each in plan.phases for answer in each.answers]
    for answer in dict.fromkeys(answers):
        begin = len(words)
        places = dict(plan.constants)
        for part in operations(answer):
            places[part] = len(places)
            fields = [opcodes[part.row], places[part], plan.knobs.get(part, 0)]
            fields += [places[arg] for arg in part.args]
            words += fields + [0] * (width - len(fields))
        entries[answer] = begin, len(words), places[answer], cost_of(answer)
    results = max(len(operations(answer)) for answer in entries)
    return Program(
        np.array(words, np.int32),
        np.array([entries[answer] for answer in answers], np.int32),
        np.array([*(part.value for part in plan.constants), *[0.0] * results]),
    )


class _Interpreter(Frame):
    def __init__(self) -> None:
        super().__init__()
        self.taken.update(("counter", "finish", "variable"))
        self.interpret = self._interpret()

    def uses(self, state: State) -> ast.expr:
        if state in (SOLVER, PROOF):
            return make.number(state is SOLVER)
        return self.is_kept(state_bit(state))

    def _case(self, row: Row, opcode: int) -> ast.match_case:
        def field(offset: int) -> str:
            return f"program[counter + {offset}]"

        operands = [
            make.expression(
                f"constants[{field(_OPERANDS + index)}]" + " != 0.0" * (slot.type is Type.CONDITION)
            )
            for index, slot in enumerate(row.slots)
        ]
        context = {"variable": make.name("variable"), "slot": make.expression(field(_SLOT))}
        statements, value = self.operation(row, operands, context)
        store = make.assign(make.expression(f"constants[{field(_RESULT)}]"), value)
        return ast.match_case(ast.MatchValue(make.number(opcode)), None, [*statements, store])

    def _interpret(self) -> ast.FunctionDef:
        """It is linked first, so its parameters are just the state that the rows read."""
        opcodes, width = _instruction_set(len(ROWS))
        cases = [self._case(row, opcode) for row, opcode in opcodes.items()]
        counter = make.name("counter")
        dispatch = ast.Match(make.expression(f"program[counter + {_OPCODE}]"), cases)
        advance = make.update(counter, ast.Add(), make.number(width))
        kinds = {"counter": "int", "finish": "int", "variable": "int"}
        kinds |= {name: PROGRAM[name] for name in ("program", "constants")}
        kinds |= {name: array.kind for name, array in self.arrays.items()}
        kinds |= {n: "float" if isinstance(s, Real) else "int" for n, s in self.scalars.items()}
        body = ast.While(make.expression("counter < finish"), [dispatch, advance], [])
        return make.function("interpret", kinds, "None", [body])

    def answer(self, question: int, variable: ast.expr) -> tuple[list[ast.stmt], ast.expr]:
        present = ast.unparse(self.scalar(phase))

        def entry(field: int) -> ast.expr:
            offset = question * _ENTRY + field
            return make.expression(f"entries[{present} * {len(QUESTIONS) * _ENTRY} + {offset}]")

        state = [make.name(argument.arg) for argument in self.interpret.args.args[3:]]
        call = make.call("interpret", entry(_BEGIN), entry(_END), variable, *state)
        result = make.name(self.fresh("answer"))
        return [
            *self.spend(entry(_COST)),
            ast.If(make.comparison(entry(_BEGIN), ast.Lt(), entry(_END)), [ast.Expr(call)], []),
            make.assign(result, make.element("constants", entry(_ANSWER))),
        ], result

    def module(self, *entries: ast.FunctionDef) -> ast.Module:
        return super().module(self.interpret, *entries)


def interpreter() -> Kernel:
    return _Interpreter().assemble(PROGRAM)
