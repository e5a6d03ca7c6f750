"""What the language leaves to chance or leaves open: random numbers, and the order of lists."""

import functools
from random import Random

from evaluators.kernels.plan import _Planner
from evaluators.running import Limits
from primitives.search import draws
from primitives.subset import wrap_add, wrap_mul
from primitives.text.meaning import expanded
from primitives.tree import distinct
from tests.oracle.search import Undecided

_BLIND_DRAWS = 32


def true_literals(values):
    return frozenset(v if value else -v for v, value in enumerate(values, start=1))


class KernelLuck:
    """The luck that a kernel has. This is all that the oracle knows of the implementation."""

    def __init__(self, tree, runner, instance, seed):
        self.runner, self.instance, self.seed = runner, instance, seed
        planner = _Planner()
        planner.whole(expanded(tree))
        self.salts = planner.salts
        self.salt = functools.cache(self._salt)
        self._steps = None

    def wind_to(self, steps):
        if steps != self._steps:
            self.outcome = self.runner.run(self.instance, self.seed, Limits(steps=steps))
            self._steps = steps
        return self.runner

    def assignment(self, step):
        return true_literals(self.wind_to(step).model())

    def redrawn(self, step):
        key, variables = self._key(step), range(1, self.instance.formula.variables + 1)
        return true_literals(draws.random_bits(key, draws.nth_salt(0, v)) & 1 for v in variables)

    def shuffled(self, s, node):
        order = []
        for v in s.now.variables:
            place = draws.random_below(self._key(s.step), draws.nth_salt(self.salt(node), v), v)
            order.append(v)
            order[place], order[-1] = order[-1], order[place]
        return order[::-1]

    def _salt(self, node):
        """A derived row draws at the outermost random part of its definition."""
        parts = reversed(distinct(expanded(node)))
        return next(self.salts[part] for part in parts if part in self.salts)

    def _key(self, step):
        return wrap_add(draws.random_bits(self.seed, 1), wrap_mul(step, draws.STEP_STRIDE))

    def unit(self, step, node, index=0):
        return draws.random_unit(self._key(step), draws.nth_salt(self.salt(node), index))

    def one_of(self, step, node, options):
        return options[draws.random_below(self._key(step), self.salt(node), len(options))]

    def donation(self, s, node, turn):
        key = draws.random_bits(self._key(s.step), draws.nth_salt(self.salt(node), turn))

        def draw(donors):
            for attempt in range(1, _BLIND_DRAWS + 1):
                if (guess := draws.random_below(key, attempt, len(s.now.clauses))) in donors:
                    return guess
            raise Undecided

        return draws.random_unit(key, 0), draw

    def false_clauses(self, s):
        order = self.wind_to(s.step - 1).state("false_clauses")[: len(s.now.false)].tolist()
        assert set(order) == s.now.false
        return order

    def arranged(self, s, row, members):
        members = tuple(dict.fromkeys(members))
        if row.view is None or row.name == "all_vars":
            return members
        if row.name.startswith("pen") and s.log[-1].kind not in ("start", "step"):
            # An action has rearranged the list since it could last be seen.
            if len(members) > 1:
                raise Undecided
            return members
        entries = self.wind_to(s.step - 1).state(row.view.name)[row.offset :][: len(members)]
        order = tuple(entry >> 1 for entry in entries.tolist())
        assert set(order) == set(members), row.name
        return order


class SharedLuck:
    """The same luck for every tree, so that two trees that select alike take the same steps."""

    def __init__(self, variables, seed):
        self.variables, self.seed = variables, seed

    def redrawn(self, step):
        rng = Random(f"{self.seed} {step}")
        return true_literals(rng.random() < 0.5 for _ in range(self.variables))

    def shuffled(self, s, node):
        return Random(f"{self.seed} {s.step} order").sample(s.now.variables, self.variables)

    def unit(self, step, node, index=0):
        # The simplifier turns one selector into another, but no other random row.
        kind = "selector" if node.name in ("uniform", "argmax", "argmin", "sample") else node.name
        return Random(f"{self.seed} {step} {kind} {index}").random()

    def one_of(self, step, node, options):
        return options[int(self.unit(step, node) * len(options))]

    def donation(self, s, node, turn):
        rng = Random(self.unit(s.step, node, turn))
        return rng.random(), lambda donors: rng.choice(sorted(donors))

    def false_clauses(self, s):
        return sorted(s.now.false)

    def arranged(self, s, row, members):
        return tuple(sorted(set(members)))
