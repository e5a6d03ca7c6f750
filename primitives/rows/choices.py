"""Choices between variables that are already chosen, as in CLASS, and the selectors built so."""

from math import pow
from typing import Annotated

from primitives.rows.selectors import SELECTORS
from primitives.search.core import step_key
from primitives.search.draws import nth_salt, random_below, random_unit
from primitives.state import spend
from primitives.table import (
    CHOICE,
    EACH,
    FILTER,
    KEY,
    PROBABILITY,
    Candidates,
    Choice,
    Each,
    Group,
    Type,
    number_in,
)

BETWEEN = Group("Choices between variables")


@BETWEEN.primitive("same", weight=0.3)
def same(a: Choice, b: Choice) -> bool:
    """Both are the same variable, or both are none."""
    return a == b


_PAIR = {"a": CHOICE, "b": CHOICE}
for _name, _slots, _definition, _help, _weight in (
    (
        "better",
        {**_PAIR, "key": EACH},
        "if(of(b, key) > of(a, key), b, a)",
        "b if its key is higher than a's, else a. The key of none is 0.",
        0.7,
    ),
    ("older", _PAIR, "better(a, b, age)", "b if its age is higher than a's, else a.", 1),
    (
        "if_tabu",
        {"tenure": number_in(1, 50, log=True, integer=True), **_PAIR},
        "if(of(a, tabu(tenure)) > 0, b, a)",
        "b if a was flipped within the last `tenure` steps, else a.",
        0.7,
    ),
    (
        "if_freebie",
        _PAIR,
        "if(of(a, freebie) > 0, a, b)",
        "a if it is a variable whose flip breaks nothing, else b.",
        0.7,
    ),
    (
        "if_not_youngest",
        {"candidates": FILTER, **_PAIR},
        "if(same(a, youngest(candidates)), b, a)",
        "a, unless it is youngest(candidates); then b.",
        0.7,
    ),
):
    BETWEEN.define(_name, Type.CHOICE, _slots, _definition, _help, weight=_weight)

_BEST, _SECOND = "best(candidates, key)", "second(candidates, key)"
_GAP = f"if(count(candidates) < 2, 2, of({_BEST}, key) - of({_SECOND}, key))"
_FORESEEN = f"better({_SECOND}, {_BEST}, ahead)"
SELECTORS.define(
    "rnovelty",
    Type.CHOICE,
    {"candidates": FILTER, "key": EACH, "noise": PROBABILITY},
    f"""if_not_youngest(candidates, {_BEST}, chance(
        if(noise < 0.5, if({_GAP} <= 1, 2 * noise, 0), if({_GAP} == 1, 1, 2 * noise - 1)),
        {_SECOND}, {_BEST}))""",
    "R-Novelty's rule: `best`, unless it is the youngest; then `second` with a probability that "
    "depends on the gap between their keys, which is 2 for a lone candidate. For noise below 0.5 "
    "that is 2 * noise if the gap is at most 1, else 0; otherwise it is 1 if the gap is 1, else "
    "2 * noise - 1.",
    weight=0.5,
)
SELECTORS.define(
    "novelty_ahead",
    Type.CHOICE,
    {"candidates": FILTER, "key": KEY, "ahead": EACH, "noise": PROBABILITY},
    f"""if(same({_BEST}, youngest(candidates)),
        chance(noise, {_SECOND}, {_FORESEEN}),
        if(of({_SECOND}, age) > of({_BEST}, age), {_FORESEEN}, {_BEST}))""",
    "Novelty's rule with look-ahead. If `best` is the youngest, `second` with probability `noise`. "
    "Failing that, if `best` is the youngest or younger than `second`, better(second, best, "
    "ahead). Otherwise `best`.",
    weight=0.1,
)
SELECTORS.define(
    "outsider",
    Type.CHOICE,
    {"candidates": FILTER, "key": KEY},
    f"uniform(or_else(without(without(candidates, {_BEST}), {_SECOND}), candidates))",
    "A uniformly drawn candidate other than `best` and `second`; any, if there is no other.",
    weight=0.2,
)


@SELECTORS.primitive("scan", cost=12, weight=0.3)
def scan(
    candidates: Candidates,
    cost: Each,
    tie: Each,
    bound: Annotated[float, number_in(1, 6, integer=True)],
    salt: int,
) -> Choice:
    """Go once round the candidates from a uniformly drawn start, and take the first whose cost is
    0 or less. Until then hold one, at first the start. Another replaces it if its cost is lower
    or, failing that, if its `tie` is lower, with probability 2^-min(its extra cost, bound)."""
    spend(15)
    held = 0
    held_cost = 0.0
    held_tie = 0.0
    place = random_below(step_key, salt, len(candidates))
    for i in range(len(candidates)):
        value = cost(place)
        breaker = tie(place)
        replaces = (i == 0) | (value < held_cost)
        if not replaces and breaker < held_tie:
            spend(40)
            odds = pow(0.5, min(value - held_cost, bound))
            replaces = random_unit(step_key, nth_salt(salt, i)) < odds
        if replaces or value <= 0.0:
            held = candidates[place]
            held_cost = value
            held_tie = breaker
        if value <= 0.0:
            break
        place = place + 1 if place + 1 < len(candidates) else 0
    return held
