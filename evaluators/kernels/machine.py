"""The instructions that a plan needs beside the primitives of the language."""

import functools

from primitives.search.core import step_key
from primitives.search.draws import random_unit
from primitives.search.formula import most
from primitives.state import Code, State, spend
from primitives.subset import Ints
from primitives.table import Candidates, Choice, Count, Each, Group, Row

_GROUP = Group("")

OUTCOMES = State("the latest outcome of each branch", common=True)
outcomes = OUTCOMES.integer("outcomes")
OUTCOME_BITS = 62
SURPRISE_COST = 22


def charge_branch(bit: int, taken: bool) -> None:
    """A branch is cheap unless the processor guesses wrong, as it mostly does at a change."""
    global outcomes
    changed = ((outcomes >> bit) & 1) ^ int(taken)
    outcomes ^= changed << bit
    spend(1 + SURPRISE_COST * changed)


def coin(p: float, salt: int) -> bool:
    return random_unit(step_key, salt) < p


def select(test: bool, a: float, b: float) -> float:
    return a if test else b


def select_condition(test: bool, a: bool, b: bool) -> bool:
    return a if test else b


def copy_number(a: float) -> float:
    return a


def copy_condition(a: bool) -> bool:
    return a


def copy_choice(choice: Choice) -> Choice:
    return choice


def copy_filter(candidates: Candidates, out: Ints) -> Count:
    for i in range(len(candidates)):
        out[i] = candidates[i]
    spend(len(candidates) >> 3)
    return len(candidates)


def table_size(signed: bool) -> Count:
    return most + 1 + (most if signed else 0)


def table_argument(signed: bool, position: int) -> int:
    return position - (most if signed else 0)


def look_up(table: Each, signed: bool, index: float) -> float:
    return table(int(index) + (most if signed else 0))


COIN = _GROUP.row("coin", coin, cost=12)
SELECT = _GROUP.row("select", select, cost=2)
SELECT_CONDITION = _GROUP.row("select", select_condition, cost=2)
COPY_NUMBER = _GROUP.row("number", copy_number)
COPY_CONDITION = _GROUP.row("condition", copy_condition)
COPY_CHOICE = _GROUP.row("choice", copy_choice, cost=0)
COPY_FILTER = _GROUP.row("filter", copy_filter, cost=0)
TABLE_SIZE = _GROUP.row("table_size", table_size)
TABLE_ARGUMENT = _GROUP.row("table_argument", table_argument)
LOOK_UP = _GROUP.row("look_up", look_up, cost=2)
MACHINE_ROWS = (
    COIN,
    SELECT,
    SELECT_CONDITION,
    COPY_NUMBER,
    COPY_CONDITION,
    COPY_CHOICE,
    COPY_FILTER,
    TABLE_SIZE,
    TABLE_ARGUMENT,
    LOOK_UP,
)


@functools.cache
def update_row(update: Code) -> Row:
    """The instruction that updates one use of a stateful primitive."""
    return _GROUP.row(update.__name__, update, cost=0)
