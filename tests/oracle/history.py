"""Properties that are read from the log of the search."""

from tests.oracle.numbers import total, within
from tests.oracle.search import means


@means("past_age", 1, form="variable")
def past_age(s, v, n):
    flips, n = s.flips(v), within(n, 1, 8)
    return s.step - flips[-n].step if len(flips) >= n else s.step


@means("age", form="variable")
def age(s, v):
    return past_age(s, v, 1)


@means("tabu", 1, form="variable")
def tabu(s, v, tenure):
    return bool(s.flips(v)) and age(s, v) <= tenure


means("age'", form="variable")(lambda s, v: past_age(s, v, 2))
means("flipCount", form="variable")(lambda s, v: len(s.flips(v)))
means("stagnation", form="variable")(lambda s, v: s.blamed.count(v))
means("rand", form="random")(lambda s, node, v: s.luck.unit(s.step, node, v))


def flips_making(s, literal):
    return [event for event in s.flips(abs(literal)) if literal in event.after.true]


def gain(event):
    return len(event.before.false) - len(event.after.false)


def visits(s, literal):
    """For each time that a step drew a clause with the literal: its length, and whether the step
    flipped another variable or none."""
    return [
        (len(s.now.clauses[clause]), event.variable != abs(literal))
        for event in s.events("step")
        for clause in event.drawn
        if literal in s.now.clauses[clause]
    ]


def recent_flops(s, literal):
    count = 0
    for _, passed_over in visits(s, literal):
        count = count + 1 if passed_over else 0
    return count


# By the literal that is false now; the primed forms take the other one.
PAIRED = {
    "goodFlips": lambda s, x: sum(gain(event) > 0 for event in flips_making(s, x)),
    "badFlips": lambda s, x: sum(gain(event) < 0 for event in flips_making(s, x)),
    "flitCount": lambda s, x: len(visits(s, x)),
    "relFlitCount": lambda s, x: total(1 / length for length, _ in visits(s, x)),
    "flips": lambda s, x: len(flips_making(s, x)),
}
SINGLE = {
    "flops": lambda s, x: sum(passed_over for _, passed_over in visits(s, x)),
    "normFlops": lambda s, x: total(passed_over / length for length, passed_over in visits(s, x)),
    "resetFlops": recent_flops,
}
for _name, _count in (PAIRED | SINGLE).items():
    means(_name, form="variable")(lambda s, v, count=_count: count(s, s.now.false_literal(v)))
for _name, _count in PAIRED.items():
    means(f"{_name}'", form="variable")(
        lambda s, v, count=_count: count(s, -s.now.false_literal(v))
    )


def since_own_flip(s, v):
    """1 if a start came after the variable's latest flip, else 0; and the flips since either."""
    events = s.events("start", "step")
    last = max(i for i, event in enumerate(events) if event.kind == "start" or event.variable == v)
    return int(events[last].kind == "start"), events[last + 1 :]


@means("confTimes", form="variable")
def conf_times(s, v):
    first, flips = since_own_flip(s, v)
    changed = [clause for event in flips for clause in event.before.false ^ event.after.false]
    return first + sum(v in s.now.members(clause) for clause in changed)


@means("confChanged", form="variable")
def conf_changed(s, v):
    first, flips = since_own_flip(s, v)
    return bool(first or s.now.neighbours(v) & {event.variable for event in flips})


@means("satisfiedLast", form="among")
def satisfied_last(s, v, among):
    steps = [e for e in s.events("step") if among.clause in e.before.false - e.after.false]
    return bool(steps) and steps[-1].variable == v


@means("pickedLast", form="among")
def picked_last(s, v, among):
    steps = [event for event in s.events("step") if among.clause in event.drawn]
    return bool(steps) and steps[-1].variable == v


@means("hasTurn", form="among")
def has_turn(s, v, among):
    if among.clause is None:
        return False
    members = s.now.members(among.clause)
    return members[s.turns[among.clause] % len(members)] == v
