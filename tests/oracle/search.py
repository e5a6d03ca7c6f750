"""The course of a search, and the evaluation of a tree."""

from collections import defaultdict
from dataclasses import dataclass, replace
from typing import NamedTuple

from primitives.table import Scope
from primitives.tree import distinct
from tests.oracle.moment import Moment, first_moment

MEANINGS = {}


class Undecided(Exception):
    """The language does not say what happens next, so the comparison ends here."""


class Candidates(NamedTuple):
    variables: tuple
    clause: int | None = None

    def only(self, kept):
        return Candidates(tuple(kept), self.clause)


@dataclass(frozen=True)
class Event:
    """`kind` is "start" (or restart), "step", or the name of an action on weights.

    `variable` is the one flipped, or 0; for an action, that of the previous step.
    """

    kind: str
    step: int
    before: Moment
    after: Moment
    variable: int = 0
    drawn: tuple = ()


def means(name, *arities, form="plain"):
    """Register what a row means. The function takes the search, and then by `form`:

    plain: the values of the arguments; one that is read for each candidate is a list.
    variable: a variable, and then the same.
    among: a variable, its `Candidates`, and the arguments' values for all of them.
    random: the node, which names the draw, and then as plain.
    lazy: the node, and for each argument a function that evaluates it.
    An argument that is read after each flip is a list too, with one value a step.
    """

    def register(function):
        for arity in arities or [0]:
            assert (name, arity) not in MEANINGS
            MEANINGS[name, arity] = form, function
        return function

    return register


class Search:
    def __init__(self, tree, formula, luck):
        self.tree, self.luck = tree, luck
        self.now = first_moment(formula, luck.redrawn(0))
        self.log = [Event("start", 0, self.now, self.now)]
        self.step = self.previous = 0
        self.drawn, self.blamed, self.turns = [], [], defaultdict(int)
        self.restart_due, self.settling_order = False, None
        self.settings = {
            arg: []
            for part in distinct(tree)
            for slot, arg in zip(part.row.slots, part.args, strict=True)
            if slot.scope is Scope.SETTING
        }
        self._known, self._replays = {}, {}

    def advance(self):
        """Take a step. Returns the variable that was flipped, or 0."""
        self.step += 1
        self.drawn, self._known = [], {}
        variable = self.previous = self.value(self.tree)
        self.record("step", self.now.flip(variable) if variable else self.now)
        read = {arg: self.value(arg) for arg in self.settings}
        for arg, value in read.items():
            self.settings[arg].append(value)
        if (self.restart_due or self.settling_order) and self.now.false:
            start = self.now
            if self.restart_due:
                start = replace(start, true=self.luck.redrawn(self.step))
            if self.settling_order:
                start = start.propagated(self.settling_order)
            self.previous, self.restart_due, self.settling_order = 0, False, None
            self.record("start", start)
        return variable

    def record(self, kind, after):
        drawn = tuple(dict.fromkeys(self.drawn))
        self.log.append(Event(kind, self.step, self.now, after, self.previous, drawn))
        self.now, self._known = after, {}

    def events(self, *kinds):
        return [event for event in self.log if event.kind in kinds]

    def flips(self, variable):
        return [e for e in self.log if e.kind == "step" and e.variable == variable]

    def replayed(self, rule):
        """`state = rule(state, event)` over the whole log, starting from None."""
        state, done = self._replays.get(rule, (None, 0))
        for event in self.log[done:]:
            state = rule(state, event)
        self._replays[rule] = state, len(self.log)
        return state

    def value(self, node, among=None):
        """A list, if the node has a value for each of the candidates `among`."""
        if node.is_constant:
            return node.value
        if node.acts:
            result = self.evaluate(node, among)
            self._known = {}
            return result
        key = node, among if node.free else None
        if key not in self._known:
            self._known[key] = self.evaluate(node, among)
        return self._known[key]

    def each(self, node, among):
        value = self.value(node, among)
        return value if node.free else [value] * len(among.variables)

    def evaluate(self, node, among):
        form, meaning = MEANINGS[node.name, len(node.args)]
        if form == "lazy" and not node.free:
            return meaning(self, node, *(self._later(arg) for arg in node.args))
        if not node.free:
            args = []
            for slot, arg in zip(node.row.slots, node.args, strict=True):
                if slot.scope is Scope.EACH:
                    args.append(self.each(arg, args[0]))
                else:
                    is_setting = slot.scope is Scope.SETTING
                    args.append(self.settings[arg] if is_setting else self.value(arg))
            return meaning(self, node, *args) if form == "random" else meaning(self, *args)
        columns = [
            [self.settings[arg]] * len(among.variables)
            if slot.scope is Scope.SETTING
            else self.each(arg, among)
            for slot, arg in zip(node.row.slots, node.args, strict=True)
        ]
        results = []
        for variable, *args in zip(among.variables, *columns, strict=True):
            lead = {"plain": (), "variable": (variable,), "random": (node, variable)}
            if form == "among":
                results.append(meaning(self, variable, among, *columns))
            elif form == "lazy":
                results.append(meaning(self, node, *((lambda arg=arg: arg) for arg in args)))
            else:
                results.append(meaning(self, *lead[form], *args))
        return results

    def _later(self, node):
        def evaluate(among=None):
            return self.value(node) if among is None else self.each(node, among)

        return evaluate
