"""Filters and selectors. A choice is a variable, or 0 for none."""

import itertools
import math
import sys

from tests.oracle.history import age, tabu
from tests.oracle.numbers import alone, total, unbounded
from tests.oracle.properties import pen_promising, positive, promising, queue
from tests.oracle.search import Candidates, means

LOWEST = -sys.float_info.max
LARGEST_SHARE = 1e290


def drawn(s, clause):
    s.drawn.append(clause)
    return Candidates(s.now.members(clause), clause)


def falsifications(s, clause):
    """The steps at which the clause became false. A start makes it false anew."""
    events = (event for event in s.events("start", "step") if clause in event.after.false)
    return [e.step for e in events if e.kind == "start" or clause not in e.before.false]


def proportional(options, shares, unit):
    sums = list(itertools.accumulate(shares))
    reached = (option for option, upto in zip(options, sums, strict=True) if upto > unit * sums[-1])
    return next(reached, options[-1])


for _name, _pick in {
    "clause": lambda s, node, false: s.luck.one_of(s.step, node, false),
    "clause2": lambda s, node, false: s.luck.one_of(s.step, node, false),
    "cyclic_clause": lambda s, node, false: false[(s.step - 1) % len(false)],
    "oldest_clause": lambda s, node, false: min(false, key=lambda c: falsifications(s, c)[-1]),
    "frequent_clause": lambda s, node, false: max(false, key=lambda c: len(falsifications(s, c))),
    "weighted_clause": lambda s, node, false: proportional(
        false, [s.now.weights[c] for c in false], s.luck.unit(s.step, node)
    ),
}.items():
    means(_name, form="random")(
        lambda s, node, pick=_pick: drawn(s, pick(s, node, s.luck.false_clauses(s)))
    )

LISTS = {
    "all_vars": lambda s: s.now.variables,
    "false_vars": lambda s: [v for c in s.luck.false_clauses(s) for v in s.now.members(c)],
    "improving_vars": lambda s: positive(s.now.scores),
    "pen_improving_vars": lambda s: positive(s.now.pen_scores),
    "promising_vars": lambda s: s.replayed(promising),
    "pen_promising_vars": lambda s: s.replayed(pen_promising),
    "pen_queued_vars": lambda s: s.replayed(queue)[0],
}
for _name, _members in LISTS.items():
    means(_name, form="random")(
        lambda s, node, members=_members: Candidates(s.luck.arranged(s, node.row, members(s)))
    )

means("where", 2)(lambda s, among, keep: among.only(itertools.compress(among.variables, keep)))
means("without", 2)(lambda s, among, choice: among.only(v for v in among.variables if v != choice))
means("just", 1)(lambda s, choice: alone(choice))
means("or_else", 2, form="lazy")(lambda s, node, a, b: a() if a().variables else b())


def standings(among, keys):
    """Each candidate's keys, with NaN as the lowest number."""
    rows = zip(among.variables, *keys, strict=True)
    return {v: [key if key > LOWEST else LOWEST for key in own] for v, *own in rows}


@means("top", 2)
def top(s, among, *keys):
    standing = standings(among, keys)
    highest = max(standing.values(), default=None)
    return among.only(v for v in among.variables if standing[v] == highest)


@means("uniform", 1, form="random")
def uniform(s, node, among):
    return s.luck.one_of(s.step, node, among.variables) if among.variables else 0


@means("argmax", 2, form="random")
@means("argmax", 3, form="random")
def argmax(s, node, among, *keys):
    return uniform(s, node, top(s, among, *keys))


@means("argmin", 2, 3, form="random")
def argmin(s, node, among, *keys):
    return argmax(s, node, among, *([-value for value in key] for key in keys))


@means("argmax", 4, form="lazy")
@means("argmin", 4, form="lazy")
def with_two_tie_breaks(s, node, candidates, key, tie, last):
    """The tie-breaks are scored among the leaders only."""
    sign = 1 if node.name == "argmax" else -1
    leaders = top(s, candidates(), [sign * value for value in key(candidates())])
    return argmax(s, node, leaders, *([sign * value for value in k(leaders)] for k in (tie, last)))


@means("sample", 2, form="random")
def sample(s, node, among, shares):
    shares = [min(float(share), LARGEST_SHARE) if share > 0 else 0.0 for share in shares]
    if not any(shares):
        return uniform(s, node, among)
    return proportional(among.variables, shares, s.luck.unit(s.step, node))


def best_two(s, among, key, tie=None):
    ages = [age(s, v) for v in among.variables]
    standing = standings(among, [key, ages if tie is None else tie])
    return [*sorted(among.variables, key=standing.get, reverse=True), 0, 0][:2]


means("best", 2, 3)(lambda s, among, *keys: best_two(s, among, *keys)[0])
means("second", 2, 3)(lambda s, among, *keys: best_two(s, among, *keys)[1])
means("oldest", 1)(lambda s, among: max(among.variables, key=lambda v: age(s, v), default=0))
means("same", 2)(lambda s, a, b: a == b)


@means("youngest", 1)
def youngest(s, among):
    return min(among.variables, key=lambda v: age(s, v), default=0)


@means("novelty", 3, 4, form="random")
def novelty(s, node, among, *keys_and_noise):
    *keys, noise = keys_and_noise
    best, second = best_two(s, among, *keys)
    return second if best == youngest(s, among) and s.luck.unit(s.step, node) < noise else best


def score_of(choice, key):
    return total(key(alone(choice)))


def age_of(s, choice):
    return age(s, choice) if choice else 0


def higher(a, b, key):
    return b if score_of(b, key) > score_of(a, key) else a


means("better", 3, form="lazy")(lambda s, node, a, b, key: higher(a(), b(), key))
means("older", 2)(lambda s, a, b: b if age_of(s, b) > age_of(s, a) else a)


@means("if_tabu", 3, form="lazy")
def if_tabu(s, node, tenure, a, b):
    return b() if tabu(s, a(), tenure()) and a() else a()


@means("if_freebie", 2, form="lazy")
def if_freebie(s, node, a, b):
    return a() if a() and not s.now.losing(a()) else b()


@means("if_not_youngest", 3, form="lazy")
def if_not_youngest(s, node, candidates, a, b):
    return b() if a() == youngest(s, candidates()) else a()


@means("rnovelty", 3, form="lazy")
def rnovelty(s, node, candidates, key, noise):
    best, second = best_two(s, candidates(), key(candidates()))
    if best != youngest(s, candidates()):
        return best
    gap = score_of(best, key) - score_of(second, key) if second else 2
    if noise() < 0.5:
        odds = 2 * noise() if gap <= 1 else 0
    else:
        odds = 1 if gap == 1 else 2 * noise() - 1
    return second if s.luck.unit(s.step, node) < odds else best


@means("novelty_ahead", 4, form="lazy")
def novelty_ahead(s, node, candidates, key, ahead, noise):
    best, second = best_two(s, candidates(), key(candidates()))
    is_youngest = best == youngest(s, candidates())
    if is_youngest and s.luck.unit(s.step, node) < noise():
        return second
    if is_youngest or age_of(s, best) < age_of(s, second):
        return higher(second, best, ahead)
    return best


@means("outsider", 2, form="random")
def outsider(s, node, among, key):
    leaders = best_two(s, among, key)
    others = among.only(v for v in among.variables if v not in leaders)
    return uniform(s, node, others if others.variables else among)


@means("scan", 4, form="random")
def scan(s, node, among, costs, ties, bound):
    entries = list(zip(among.variables, costs, ties, strict=True))
    if not entries:
        return 0
    start = s.luck.one_of(s.step, node, range(len(entries)))
    held, held_cost, held_tie = entries[start]
    for turn, (variable, cost, tie) in enumerate(entries[start:] + entries[:start]):
        if cost <= 0:
            return variable
        odds = unbounded(math.pow, 0.5, min(cost - held_cost, bound))
        if cost < held_cost or (tie < held_tie and s.luck.unit(s.step, node, turn) < odds):
            held, held_cost, held_tie = variable, cost, tie
    return held
