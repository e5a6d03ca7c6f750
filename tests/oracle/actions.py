"""Controllers and actions."""

import math
from dataclasses import replace

from primitives.rows.weights import ONE
from tests.oracle.choices import standings
from tests.oracle.numbers import modulo, within
from tests.oracle.search import Candidates, Undecided, means

# Beyond this many units, weights may saturate.
HEAVIEST = 2**51
NOBODY = Candidates(())

means("if", 3, form="lazy")(lambda s, node, test, a, b: a() if test() else b())
means("chance", 3, form="lazy")(
    lambda s, node, p, a, b: a() if s.luck.unit(s.step, node) < p() else b()
)
means("first_of", 2, form="lazy")(lambda s, node, a, b: a() or b())
means("when", 2, form="lazy")(lambda s, node, test, action: test() and action())
means("do", 2)(lambda s, action, choice: choice)
means("then", 2)(lambda s, choice, action: choice)
means("both", 2)(lambda s, a, b: None)
means("none")(lambda s: 0)
means("nothing")(lambda s: None)


@means("restart")
def restart(s):
    s.restart_due = True


@means("propagate", 0, 2, form="random")
def propagate(s, node, among=NOBODY, keys=()):
    order, standing = s.luck.shuffled(s, node), standings(among, [keys])
    ranked = sorted((v for v in order if v in standing), key=standing.get, reverse=True)
    s.settling_order = ranked + order


@means("propagating", 2, 3, form="lazy")
def propagating(s, node, period, choice, *key):
    chosen = choice()
    if modulo(s.step - 1, period()) == 0:
        everyone = Candidates(tuple(s.now.variables))
        propagate(s, node, *((everyone, key[0](everyone)) if key else ()))
    return chosen


@means("pass_turn")
def pass_turn(s):
    for clause in set(s.drawn):
        s.turns[clause] += 1


@means("blame_path", 1)
def blame_path(s, tenure):
    latest_first = [event.variable for event in reversed(s.events("step")) if event.variable]
    s.blamed += latest_first[: within(tenure, 0, 256)]


def units(amount):
    """The nearest whole number; negative amounts and NaN count as 0."""
    if amount > HEAVIEST:
        raise Undecided
    return math.floor(amount + 0.5) if amount > 0 else 0


def reweigh(s, action, weights):
    weights = tuple(max(weight, 1) for weight in weights)
    if max(weights) > HEAVIEST:
        raise Undecided
    s.record(action, replace(s.now, weights=weights))


def decayed(weight, amount):
    return max(weight - units(amount * ONE), ONE) if weight > ONE else weight


# A clause's new weight, from the old one, whether the clause is false, and the argument.
RULES = {
    ("add_weight", 1): lambda w, false, amount: w + units(amount * ONE) if false else w,
    ("scale_weight", 1): lambda w, false, factor: units(w * factor) if false else w,
    ("decay_weights", 1): lambda w, false, amount: decayed(w, amount),
    ("decay_satisfied", 1): lambda w, false, amount: w if false else decayed(w, amount),
    ("lift_weights", 1): lambda w, false, amount: w + units(amount * ONE),
    ("rescale_weights", 1): lambda w, false, factor: units(w * factor),
    ("floor_weights", 0): lambda w, false: max(w - w % ONE, ONE),
}
for (_name, _arity), _rule in RULES.items():

    @means(_name, _arity)
    def apply_rule(s, *args, name=_name, rule=_rule):
        reweigh(s, name, [rule(w, c in s.now.false, *args) for c, w in enumerate(s.now.weights)])


@means("transfer_weight", 3, form="random")
def transfer_weight(s, node, large, small, stray):
    now, weights = s.now, list(s.now.weights)
    for turn, taker in enumerate(s.luck.false_clauses(s)):
        donors = {c for c, weight in enumerate(weights) if c not in now.false and weight >= ONE}
        near = [c for literal in now.clauses[taker] for c in now.holders(literal) if c in donors]
        coin, draw = s.luck.donation(s, node, turn)
        if near and not coin < stray:
            donor = max(reversed(near), key=weights.__getitem__)
        elif donors:
            donor = draw(donors)
        else:
            continue
        gift = min(units((large if weights[donor] > ONE else small) * ONE), weights[donor] - 1)
        weights[donor] -= gift
        weights[taker] += gift
    reweigh(s, "transfer_weight", weights)
