"""A plan as data for the interpreter."""

from collections.abc import Mapping

import numpy as np

from evaluators.codegen.compiled import Argument
from evaluators.kernels.interpreter import (
    BEGIN,
    CONTROL_WIDTH,
    FINISH,
    JUMP,
    UNLESS_NONE,
    UNLESS_TRUE,
    flags,
    opcodes,
    table_version,
)
from evaluators.kernels.layout import Shape
from evaluators.kernels.plan import CLAUSE_ROOM, Apply, Block, Branch, Plan, Value
from primitives.errors import InputError
from primitives.table import Type


class _Encoder:
    def __init__(self, plan: Plan, dimensions: Mapping[str, int]) -> None:
        self.dimensions = dimensions
        self.opcodes = opcodes(table_version())
        self.code: list[int] = []
        # Whole 0 is the size of the filter that single values are computed over.
        self.places = {held: (index, 0) for index, held in enumerate(plan.constants.values())}
        self.numbers, self.wholes, self.pool = len(self.places), 2, 1

    def place(self, value: Value) -> tuple[int, int]:
        if value not in self.places:
            if Type.NUMBER.accepts(value.type):
                self.places[value] = (self.numbers, -1 if value.over else 0)
                self.numbers += value.over.room.at(self.dimensions) if value.over else 1
            else:
                self.places[value] = (self.wholes, self.pool)
                self.wholes += 2
                self.pool += value.room.at(self.dimensions) if value.type is Type.FILTER else 0
        return self.places[value]

    def control(self, opcode: int, bit: int = 0, operand: int = 0, target: int = 0) -> int:
        """Returns where the target is stored."""
        self.code += [opcode, bit, operand, target]
        return len(self.code) - 1

    def block(self, block: Block) -> None:
        for instruction in block:
            if isinstance(instruction, Branch):
                self.branch(instruction)
            else:
                self.apply(instruction)

    def branch(self, branch: Branch) -> None:
        opcode = UNLESS_NONE if branch.test.type is Type.CHOICE else UNLESS_TRUE
        pending = self.control(opcode, branch.bit, self.place(branch.test)[0])
        self.block(branch.taken)
        if branch.other:
            skip = self.control(JUMP)
            self.code[pending], pending = len(self.code), skip
            self.block(branch.other)
        self.code[pending] = len(self.code)

    def apply(self, instruction: Apply) -> None:
        over = instruction.over
        self.code += [
            self.opcodes[instruction.row],
            instruction.cost,
            *(self.place(over) if over else (0, 0)),
            *self.place(instruction.result),
            instruction.salt,
            instruction.slot,
            over is not None and over.room is CLAUSE_ROOM,
        ]
        for argument in instruction.args:
            self.code += self.place(argument)


def encode(plan: Plan, shape: Shape, dimensions: Mapping[str, int]) -> dict[str, Argument]:
    """The interpreter's program arguments, for formulas up to these dimensions."""
    encoder = _Encoder(plan, dimensions)
    encoder.block(plan.prologue)
    top = len(encoder.code)
    encoder.control(BEGIN)
    encoder.block(plan.step)
    after_flip = len(encoder.code) + CONTROL_WIDTH if plan.updates else top
    encoder.control(FINISH, 0, encoder.place(plan.choice)[0], after_flip)
    encoder.block(plan.updates)
    encoder.control(JUMP, target=top)
    if max(encoder.numbers, encoder.pool) >= 2**31:
        raise InputError("this program is too large to interpret on formulas of this size")
    numbers = np.empty(encoder.numbers + 1)
    numbers[: len(plan.constants)] = list(plan.constants)
    active = [0, 0]
    bits = flags(table_version())
    for word, bit in (bits[state] for state in plan.states(shape) if state in bits):
        active[word] |= 1 << bit
    return {
        "program": np.array(encoder.code, np.int32),
        "numbers": numbers,
        "wholes": np.ones(encoder.wholes, np.int64),
        "pool": np.zeros(encoder.pool, np.int32),
        "slots": plan.slots,
        "active": active[0],
        "active_more": active[1],
    }
