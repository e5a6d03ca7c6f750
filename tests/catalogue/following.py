"""Following a kernel's run step by step with a naive reading of the same algorithm.

The reading tosses the kernel's coins and draws its clause, and names the variables that the paper
then allows: one, unless the paper draws uniformly or leaves a tie open. 0 is a null step.
"""

import random

import numpy as np

from evaluators.formula import Formula
from evaluators.kernels.frame import COUNTERS
from evaluators.kernels.plan import Branch
from evaluators.running import Instance, Limits, runner_for
from primitives.rows.weights import ONE
from primitives.search.draws import random_below, random_unit
from tests.catalogue.search import Search


class DepartureError(AssertionError):
    """The kernel did something that the reading does not allow."""


class Reading:
    """`coins` names the algorithm's coins in the order of its text."""

    coins = ()
    noises = ()

    def __init__(self, search, values):
        self.search = search
        self.values = values

    def choose(self, dice):
        raise NotImplementedError

    def after(self, variable):
        for noise in self.noises:
            noise.adapt(self.search)


def _instructions(block):
    for instruction in block:
        if isinstance(instruction, Branch):
            yield from _instructions(instruction.taken + instruction.other)
        else:
            yield instruction


class Dice:
    def __init__(self, plan, coins):
        def salts(*names):
            used = (i.salt for i in _instructions(plan.step) if i.row.name in names)
            return list(dict.fromkeys(used))

        self.coins = dict(zip(coins, salts("coin", "novelty"), strict=True))
        draws = ("clause", "clause2", "weighted_clause", "rand", "sample")
        self.others = {name: salts(name) for name in draws}
        self.key, self.false = 0, []

    def coin(self, name, probability):
        return random_unit(self.key, self.coins[name]) < probability

    def clause(self, name="clause"):
        return self.false[random_below(self.key, *self.others[name], len(self.false))]

    def in_proportion(self, name, shares):
        totals = np.cumsum(shares)
        ticket = random_unit(self.key, *self.others[name]) * totals[-1]
        return np.searchsorted(totals, ticket, side="right")

    def weighted_clause(self, weight):
        return self.false[self.in_proportion("weighted_clause", [weight[c] for c in self.false])]


def hard_clauses(lengths, seed, variables=24, count=150):
    """Random clauses, so many that the search goes on."""
    rng = random.Random(seed)
    draws = (rng.sample(range(1, variables + 1), rng.choice(lengths)) for _ in range(count))
    return [[v * rng.choice((1, -1)) for v in draw] for draw in draws]


def follow(algorithm, reading_type, clauses, *, steps, seed=1, values=None):
    """Returns how many steps were followed, and at how many only one variable was allowed."""
    instance = Instance(Formula.from_clauses(clauses))
    runner = runner_for(algorithm.tree, interpreted=True)
    outcome = runner.run(instance, seed, Limits(steps=0))
    search = Search(clauses, runner.model())
    reading = reading_type(search, {**algorithm.values, **(values or {})})
    dice = Dice(runner.plan, reading.coins)
    forced = 0
    while search.step < steps and not outcome.solved:
        search.step += 1
        dice.false = runner.state("false_clauses")[: len(search.false)].tolist()
        assert sorted(dice.false) == search.false
        before = runner.model()
        outcome = runner.run(instance, seed, Limits(steps=search.step))
        dice.key = int(runner.state("counters")[COUNTERS["step_key"]])
        (variable,) = (np.flatnonzero(before != runner.model()) + 1).tolist() or [0]
        allowed = reading.choose(dice) or [0]
        if variable not in allowed:
            raise DepartureError(f"step {search.step} flips {variable}, not one of {allowed}")
        if any(weight != 1 for weight in search.weight):
            weights = runner.state("weight")[: len(clauses)] / ONE
            if not np.allclose(weights, search.weight, rtol=1e-3):
                raise DepartureError(f"step {search.step} leaves other clause weights")
        if variable:
            search.flip(variable)
        reading.after(variable)
        forced += len(allowed) == 1
    return search.step, forced
