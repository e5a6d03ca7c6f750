"""A CDCL tree as phases, each with one expression for every question of the main loop."""

from __future__ import annotations

import functools
from dataclasses import dataclass

from primitives.cdcl.core import QUESTIONS, SOLVER, SOLVER_STATES
from primitives.cdcl.rows import DEFAULTS, FORM_STATES
from primitives.code import states_read
from primitives.state import State
from primitives.table import Type
from primitives.text.meaning import expanded, parse_expression
from primitives.tree import Node, apply, constant, distinct


@dataclass(frozen=True)
class Phase:
    """`answers` is in the order of QUESTIONS."""

    answers: tuple[Node, ...]
    states: frozenset[State]


@dataclass(frozen=True)
class Plan:
    """`constants` and `knobs` give each constant and each `adapted` value its place."""

    phases: tuple[Phase, ...]
    constants: dict[Node, int]
    knobs: dict[Node, int]


def state_bit(state: State) -> int:
    return 1 << SOLVER_STATES.index(state)


@functools.lru_cache(maxsize=4096)
def operations(expression: Node) -> tuple[Node, ...]:
    """What must be computed, arguments first. Both arms of an `if` are."""
    return tuple(part for part in distinct(expression) if not part.is_constant)


def cost_of(expression: Node) -> int:
    return sum(part.row.cost for part in operations(expression))


@functools.cache
def _defaults() -> dict[str, Node]:
    return {question: parse_expression(text) for question, text in DEFAULTS.items()}


_Leaf = tuple[dict[str, Node], frozenset[State]]


def _split(tree: Node, outer: _Leaf, leaves: list[_Leaf]) -> Node:
    """Collect the phases, and return the expression that numbers the present one.

    Where two forms answer one question, the outer one counts.
    """
    if tree.name == "if":
        test, *arms = tree.args
        return apply("if", test, *[_split(arm, outer, leaves) for arm in arms])
    given = {slot.name: arg for slot, arg in zip(tree.row.slots, tree.args, strict=True)}
    inner = given.pop("solver", None)
    states = {FORM_STATES[tree.name]} if tree.name in FORM_STATES else set()
    leaf = given | outer[0], outer[1] | states
    if inner is not None:
        return _split(inner, leaf, leaves)
    if leaf not in leaves:
        leaves.append(leaf)
    return constant(leaves.index(leaf))


def _phase(answers: dict[str, Node], wanted: frozenset[State]) -> Phase:
    codes = {part.row.code for answer in answers.values() for part in operations(answer)}
    read = wanted.union(*(states_read(code) for code in codes if code is not None))
    required = (other for state in read for other in state.requires)
    states = frozenset({SOLVER, *read, *required}).intersection(SOLVER_STATES)
    answers = {**answers, "kept": constant(sum(map(state_bit, states)))}
    return Phase(tuple(answers[question] for question in QUESTIONS), states)


def plan_for(tree: Node, *also: State) -> Plan:
    """`also` is state to keep in every phase."""
    assert tree.type is Type.SOLVER
    leaves: list[_Leaf] = []
    selector = _split(expanded(tree), ({}, frozenset(also)), leaves)
    phases = tuple(
        _phase({**_defaults(), **answers, "phase": selector}, states) for answers, states in leaves
    )
    answers = dict.fromkeys(answer for phase in phases for answer in phase.answers)
    parts = dict.fromkeys(part for answer in answers for part in distinct(answer))
    constants = [part for part in parts if part.is_constant]
    knobs = [part for part in parts if "slot" in part.row.context]
    return Plan(
        phases,
        {part: place for place, part in enumerate(constants)},
        {part: place for place, part in enumerate(knobs)},
    )
