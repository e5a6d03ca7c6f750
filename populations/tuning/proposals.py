"""Which configurations FocusedILS tries next."""

from __future__ import annotations

import itertools
from collections.abc import Iterable, Iterator
from random import Random
from typing import NamedTuple

from populations.store import Store
from populations.tuning.climbing import Climb, Trial
from populations.tuning.space import Space, Values
from primitives.errors import InputError
from primitives.text.printer import one_line
from primitives.tree import Node

_TRIES_EACH = 6
# The paper's strength of a perturbation.
_KICK_MOVES = 3
_RESTART_SHARE = 0.2
# Parameters that only help together are out of reach of single changes.
_DOUBLE_MOVE_SHARE = 0.25


class Proposal(NamedTuple):
    values: Values
    operator: str
    parent: Trial | None = None


def _walk(space: Space, values: Values, moves: int, rng: Random) -> Values:
    for _ in range(moves):
        values = next(space.neighbours(values, rng))
    return values


def around(space: Space, climb: Climb, rng: Random) -> Iterator[Proposal]:
    holder = climb.holder
    for hint in climb.hints:
        yield Proposal({**holder.values, **hint}, "combination", holder)
    for values in space.neighbours(holder.values, rng):
        further = int(rng.random() < _DOUBLE_MOVE_SHARE)
        yield Proposal(_walk(space, values, further, rng), "neighbour", holder)


def kicks(space: Space, incumbent: Trial, rng: Random) -> Iterator[Proposal]:
    """Starts for the next local search: the incumbent perturbed, a preset perturbed, or any."""
    presets = space.presets()
    while True:
        if rng.random() < _RESTART_SHARE:
            yield Proposal(space.sample(rng), "restart")
        elif presets and rng.random() < 2 * _RESTART_SHARE:
            yield Proposal(_walk(space, rng.choice(presets), 1, rng), "restart")
        else:
            values = _walk(space, incumbent.values, _KICK_MOVES, rng)
            yield Proposal(values, "perturbation", incumbent)


def unseen(
    space: Space, store: Store, proposals: Iterable[Proposal], count: int
) -> dict[Node, Proposal]:
    """Up to `count` proposals whose trees are new. Nothing is recorded."""
    found: dict[Node, Proposal] = {}
    for proposal in itertools.islice(proposals, _TRIES_EACH * count):
        try:
            tree = space.tree(proposal.values) if space.allows(proposal.values) else None
        except InputError:
            # These values choose a branch that is ill-typed or too large.
            continue
        if tree is not None and not store.has_seen(one_line(tree)):
            found.setdefault(tree, proposal)
            if len(found) == count:
                break
    return found
