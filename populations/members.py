"""The population: who survives, who breeds, and the Pareto front of cost against size."""

from __future__ import annotations

import functools
import math
import random
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from deap import base, tools

from populations.candidate import Candidate
from populations.genetics.constants import skeleton
from populations.racing.arena import Arena, Evidence, pack, unpack
from populations.store import StoreReader
from primitives.tree import Node

# A node must gain this share of the cost to earn its place.
PARSIMONY = 0.0015
# How far true scores in a population spread; a score on few runs is drawn in to the median.
_PRIOR_SPREAD = 0.25
_CAUTION = 0.7
_SAME_SKELETON = 4
_FAMILY_SHARE = 0.6


class _Merit(base.Fitness):  # type: ignore[misc]
    weights = (-1.0,)


class _CostAndSize(base.Fitness):  # type: ignore[misc]
    weights = (-1.0, -1.0)


@dataclass(eq=False)
class Member:
    """`estimate` and `doubt` are the mean and deviation of the belief about its log score.

    `behaviour` is the steps of the probe runs, which all candidates take, and their work.
    """

    candidate: Candidate
    evidence: Evidence
    behaviour: tuple[int, ...] = ()
    estimate: float = 0.0
    doubt: float = _PRIOR_SPREAD
    fitness: Any = field(default_factory=_Merit)

    @functools.cached_property
    def skeleton(self) -> Node:
        return skeleton(self.candidate.tree)

    @property
    def cautious(self) -> float:
        """Luck on few runs does not make a leader."""
        return self.estimate + _CAUTION * self.doubt

    @property
    def merit(self) -> float:
        return self.cautious + PARSIMONY * self.candidate.size

    def state(self) -> list[Any]:
        sums = pack(self.evidence.sums)
        return [self.candidate.id, sums, self.behaviour, self.estimate, self.doubt]

    @classmethod
    def restored(cls, state: Sequence[Any], store: StoreReader) -> Member:
        number, sums, behaviour, estimate, doubt = state
        evidence = Evidence(unpack(sums).reshape(3, -1))
        return cls(store.candidate(number), evidence, tuple(behaviour), estimate, doubt)


def assess(members: Iterable[Member], arena: Arena, prior: float) -> None:
    for member in members:
        score = arena.score(member.evidence)
        precision = score.error**-2 + _PRIOR_SPREAD**-2
        shrunk = (score.log * score.error**-2 + prior * _PRIOR_SPREAD**-2) / precision
        # The prior only ever counts against a candidate: a bad showing is not excused.
        member.estimate, member.doubt = max(shrunk, score.log), 1 / math.sqrt(precision)


def survivors(members: Sequence[Member], size: int) -> list[Member]:
    """Best first. No one form or lineage may crowd out all others."""
    kept: list[Member] = []
    crowded: list[Member] = []
    skeletons: Counter[Node] = Counter()
    families: Counter[str] = Counter()
    for member in sorted(members, key=lambda member: member.merit):
        family = member.candidate.family
        if skeletons[member.skeleton] >= _SAME_SKELETON:
            continue
        if families[family] >= _FAMILY_SHARE * size:
            crowded.append(member)
            continue
        kept.append(member)
        skeletons[member.skeleton] += 1
        families[family] += 1
    return sorted((kept + crowded)[:size], key=lambda member: member.merit)


def tournaments(members: Sequence[Member], count: int, size: int, seed: float) -> list[Member]:
    for member in members:
        member.fitness.values = (member.merit,)
    # DEAP draws from the global generator, which belongs to the user's program.
    outer = random.getstate()
    random.seed(seed)
    try:
        return list(tools.selTournament(members, count, size))
    finally:
        random.setstate(outer)


@dataclass
class _Point:
    id: int
    fitness: Any


def pareto_front(members: Sequence[Member]) -> list[Member]:
    """Those that no other beats in both cost and size, smallest first."""
    by_id = {member.candidate.id: member for member in members}
    archive = tools.ParetoFront(similar=lambda a, b: True)
    archive.update(
        [_Point(n, _CostAndSize((m.cautious, m.candidate.size))) for n, m in by_id.items()]
    )
    return sorted((by_id[point.id] for point in archive), key=lambda m: m.candidate.size)
