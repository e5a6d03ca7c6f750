"""What a flip would do, and which variables are promising."""

from primitives.rows.weights import ONE
from tests.oracle.numbers import divided
from tests.oracle.search import means

REWRITES = ("lift_weights", "rescale_weights", "floor_weights")

GAINS = {
    "make": lambda now, v: len(now.gaining(v)),
    "break": lambda now, v: len(now.losing(v)),
    "score": lambda now, v: len(now.false) - len(now.flip(v).false),
    "make2": lambda now, v: len(now.gaining(v, 1)),
    "break2": lambda now, v: len(now.losing(v, 2)),
    "occ": lambda now, v: len(now.holders(now.false_literal(v))),
    "value": lambda now, v: v in now.true,
    "freebie": lambda now, v: not now.losing(v),
    "relMake": lambda now, v: divided(len(now.gaining(v)), GAINS["occ"](now, v)),
    "relBreak": lambda now, v: divided(len(now.losing(v)), GAINS["occ"](now.flip(v), v)),
    "penMake": lambda now, v: now.weigh(now.gaining(v)) / ONE,
    "penBreak": lambda now, v: now.weigh(now.losing(v)) / ONE,
    "penScore": lambda now, v: (now.weigh(now.gaining(v)) - now.weigh(now.losing(v))) / ONE,
}
for _name, _gain in GAINS.items():
    means(_name, form="variable")(lambda s, v, gain=_gain: gain(s.now, v))
for _name in ("make", "break", "score", "occ", "relMake", "relBreak"):
    means(f"{_name}'", form="variable")(lambda s, v, gain=GAINS[_name]: gain(s.now.flip(v), v))


def positive(scores):
    return {variable for variable, score in scores.items() if score > 0}


def _promoted(promising, event, before, after):
    if event.kind == "start":
        return positive(after)
    risen = positive(after) - positive(before) - {event.variable}
    return (promising & positive(after)) | risen


def promising(state, event):
    return _promoted(state, event, event.before.scores, event.after.scores)


def pen_promising(state, event):
    return _promoted(state, event, event.before.pen_scores, event.after.pen_scores)


def queue(state, event):
    """The listed variables and the marked ones."""
    before, after = event.before.pen_scores, event.after.pen_scores
    if event.kind == "start":
        return positive(after), positive(after)
    listed, marked = state
    if event.kind == "step":
        near = event.before.neighbours(event.variable)
        marked = (marked - near) | (near & positive(before))
        entering = near & positive(after)
    elif event.kind in REWRITES:
        entering = positive(after) - positive(before) - {event.variable}
    else:
        entering = {v for v in positive(after) if after[v] > before[v]} - {event.variable}
    entering -= marked
    dropped = listed - positive(after)
    return (listed | entering) - dropped, (marked | entering) - dropped


means("promising", form="variable")(lambda s, v: v in s.replayed(promising))
means("penPromising", form="variable")(lambda s, v: v in s.replayed(pen_promising))


def promotions(state, event):
    """For each promising variable, the step that made it so."""
    earlier = {} if event.kind == "start" else state
    return {v: earlier.get(v, event.step) for v in promising(set(earlier), event)}


@means("seniority", form="variable")
def seniority(s, v):
    since = s.replayed(promotions)
    return s.step - since[v] - v / (len(s.now.variables) + 1) if v in since else 0


def _two_flips(variable, before, after, promising_now):
    eligible = [v for v in before if v != variable and (v in promising_now or before[v] <= 0)]
    return before[variable] + max([0, *(after[v] for v in eligible)])


@means("lookahead", form="variable")
def lookahead(s, v):
    return _two_flips(v, s.now.scores, s.now.flip(v).scores, s.replayed(promising))


@means("penLookahead", form="variable")
def pen_lookahead(s, v):
    return (
        _two_flips(v, s.now.pen_scores, s.now.flip(v).pen_scores, s.replayed(pen_promising)) / ONE
    )
