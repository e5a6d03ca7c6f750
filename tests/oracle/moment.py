"""An assignment with clause weights, and what can be counted from it."""

from dataclasses import dataclass, replace
from functools import cached_property

from primitives.rows.weights import ONE


def cleaned(formula):
    clauses = (tuple(dict.fromkeys(clause)) for clause in formula.clauses())
    return tuple(clause for clause in clauses if not any(-x in clause for x in clause))


@dataclass(frozen=True, eq=False)
class Moment:
    """`true` holds the true literals, as in DIMACS. Weights are whole units of 1 / ONE."""

    clauses: tuple
    true: frozenset
    weights: tuple

    def flip(self, variable):
        return replace(self, true=self.true ^ {variable, -variable})

    def false_literal(self, variable):
        return -variable if variable in self.true else variable

    @cached_property
    def variables(self):
        return range(1, len(self.true) + 1)

    @cached_property
    def true_counts(self):
        return [len(self.true.intersection(clause)) for clause in self.clauses]

    @cached_property
    def false(self):
        return {c for c, count in enumerate(self.true_counts) if count == 0}

    def holders(self, literal):
        return [c for c, clause in enumerate(self.clauses) if literal in clause]

    def gaining(self, variable, true_count=0):
        """The clauses with this many true literals that the flip would give one more."""
        holders = self.holders(self.false_literal(variable))
        return [c for c in holders if self.true_counts[c] == true_count]

    def losing(self, variable, true_count=1):
        holders = self.holders(-self.false_literal(variable))
        return [c for c in holders if self.true_counts[c] == true_count]

    def weigh(self, clauses):
        return sum(self.weights[c] for c in clauses)

    def _scores(self, worth):
        scores = dict.fromkeys(self.variables, 0)
        for clause, count, amount in zip(self.clauses, self.true_counts, worth, strict=True):
            for literal in clause if count < 2 else ():
                if count == 0:
                    scores[abs(literal)] += amount
                elif literal in self.true:
                    scores[abs(literal)] -= amount
        return scores

    @cached_property
    def scores(self):
        return self._scores([1] * len(self.clauses))

    @cached_property
    def pen_scores(self):
        return self._scores(self.weights)

    def propagated(self, order):
        settled, waiting = {}, []

        def settle(literal):
            if abs(literal) not in settled:
                settled[abs(literal)] = literal
                waiting.append(literal)

        for clause in self.clauses:
            if len(clause) == 1:
                settle(clause[0])
        lost = set()
        for variable in order:
            for is_its_turn in (False, True):
                if is_its_turn:
                    settle(-self.false_literal(variable))
                while waiting:
                    lost.add(latest := -waiting.pop(0))
                    for c in self.holders(latest):
                        if len(left := set(self.clauses[c]) - lost) == 1:
                            settle(left.pop())
        return replace(self, true=frozenset(settled.values()))

    def members(self, clause):
        return tuple(map(abs, self.clauses[clause]))

    def neighbours(self, variable):
        clauses = self.holders(variable) + self.holders(-variable)
        return {other for c in clauses for other in self.members(c)} - {variable}


def first_moment(formula, true):
    clauses = cleaned(formula)
    return Moment(clauses, true, (ONE,) * len(clauses))
