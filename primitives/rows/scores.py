"""Scores, plain and weighted, and the variables whose score is positive.

Both kinds are kept by the same code, which `ScoreCache` instantiates twice.
"""

from collections.abc import Callable

from primitives.rows.counts import BREAKS, GAINS, break_count, break_of, make_of
from primitives.rows.weights import (
    UNIT,
    all_lifted,
    all_reweighed,
    reweighed,
    weigh_clauses,
    weight,
    weights_settled,
)
from primitives.search.core import (
    assigned,
    became_critical,
    critical_variable,
    false_clauses,
    false_count,
    false_literal,
    falsified,
    flipped,
    last_flipped,
    satisfied,
    true_count,
    was_relieved,
)
from primitives.search.formula import (
    CLAUSES,
    LITERALS,
    PER_VARIABLE,
    clause_length,
    clauses,
    literal_at,
    variables,
)
from primitives.state import Event, State, spend, uses

# No flip or action changes scores more often than this.
MOST_NOTES = 2 * LITERALS + CLAUSES + PER_VARIABLE + 2


class VariableList:
    """A set of variables, listed as their false literals, with removal in constant time."""

    def __init__(self, state: State, name: str) -> None:
        entries = self.entries = state.ints(name, PER_VARIABLE, cleared=False)
        # The place in the list plus 1, or 0 for a variable that is not in it.
        place = self.place = state.ints(f"{name}_place", PER_VARIABLE, cleared=False)
        count = self.count = state.integer(f"{name}_count")

        @state.on(assigned)
        def clear() -> None:
            nonlocal count
            count = 0
            for v in range(variables + 1):
                place[v] = 0

        def insert(variable: int) -> None:
            nonlocal count
            entries[count] = false_literal[variable]
            count += 1
            place[variable] = count

        def remove(variable: int) -> None:
            nonlocal count
            count -= 1
            filler = entries[count]
            entries[place[variable] - 1] = filler
            place[filler >> 1] = place[variable]
            place[variable] = 0

        self.insert = insert
        self.remove = remove


class ScoreCache:
    """Every variable's score under `worth`, with its improving and promising variables.

    Updates note the variables whose score crosses 0. The lists are settled from those notes once
    a flip or an action is complete, so a score that crosses and comes back changes nothing.
    """

    def __init__(self, name: str, kind: str, worth: Callable[[int], int], floor: int) -> None:
        cache = self.state = State(f"{name} cache", common=True)
        score = self.score = cache.ints(name, PER_VARIABLE, kind, cleared=False)
        changed = self.changed = Event(f"{name}_changed")  # (variable, change)
        recounted = self.recounted = Event(f"{name}_recounted")  # ()
        promoted = self.promoted = Event(f"{name}_promoted")  # (variable): it is promising now

        update_cost = 2 if worth is unit_worth else 6
        signs = State(f"{name} signs", common=True)
        was_positive = signs.ints(f"{name}_was_positive", PER_VARIABLE, "Int8s", cleared=False)
        crossed = signs.ints(f"{name}_crossed", MOST_NOTES, cleared=False)
        crossed_count = signs.integer(f"{name}_crossed_count")

        improving_state = State(f"{name} improving variables", common=True)
        improving = self.improving = VariableList(improving_state, f"{name}_improving")
        promising_state = State(f"{name} promising variables", common=True)
        promising = self.promising = VariableList(promising_state, f"{name}_promising")
        add_improving, drop_improving = improving.insert, improving.remove
        add_promising, drop_promising = promising.insert, promising.remove
        promising_place = promising.place

        def shift(variable: int, change: int) -> None:
            nonlocal crossed_count
            old = score[variable]
            score[variable] = old + change
            if uses(signs):
                crossed[crossed_count] = variable
                crossed_count += (old > 0) != (old + change > 0)
            changed(variable, change)

        def shift_clause(clause: int, change: int) -> None:
            for j in range(clause_length(clause)):
                shift(literal_at(clause, j) >> 1, change)
            spend(clause_length(clause))

        @cache.on(satisfied)
        def on_satisfied(clause: int, variable: int) -> None:
            shift_clause(clause, -worth(clause))
            shift(variable, -worth(clause))

        @cache.on(falsified)
        def on_falsified(clause: int, variable: int) -> None:
            shift_clause(clause, worth(clause))
            shift(variable, worth(clause))

        @cache.on(became_critical)
        def on_critical(clause: int, variable: int) -> None:
            shift(variable, -worth(clause))
            spend(update_cost)

        @cache.on(was_relieved)
        def on_relieved(clause: int, variable: int) -> None:
            shift(variable, worth(clause))
            spend(update_cost)

        def on_reweighed(clause: int, change: int) -> None:
            if true_count(clause) == 0:
                shift_clause(clause, change)
            else:
                shift(critical_variable(clause), -change)

        def on_lifted(change: int) -> None:
            # Break counts are kept whenever this cache is and the algorithm lifts.
            if uses(BREAKS):
                # Only variables in false clauses can be positive, so only they can cross 0.
                for i in range(false_count):
                    shift_clause(false_clauses[i], change)
                for i in range(false_count):
                    note_falling(false_clauses[i], change)
                for v in range(1, variables + 1):
                    score[v] -= change * break_count[v]
                spend(variables)
                recounted()

        def note_falling(clause: int, change: int) -> None:
            nonlocal crossed_count
            if uses(signs):
                for j in range(clause_length(clause)):
                    member = literal_at(clause, j) >> 1
                    crossed[crossed_count] = member
                    fall = change * break_count[member]
                    crossed_count += (score[member] > 0) & (score[member] <= fall)
                spend(3 * clause_length(clause))

        @cache.on(flipped)
        def on_flipped(literal: int, gain: int) -> None:
            sink_dummy()

        def sink_dummy() -> None:
            score[0] = floor

        @cache.on(assigned)
        def recount() -> None:
            for v in range(variables + 1):
                score[v] = 0
            for c in range(clauses):
                score[critical_variable(c)] -= worth(c)
            for i in range(false_count):
                unsatisfied = false_clauses[i]
                for j in range(clause_length(unsatisfied)):
                    score[literal_at(unsatisfied, j) >> 1] += worth(unsatisfied)
            sink_dummy()
            spend(variables + 3 * clauses + 10 * false_count)
            recounted()

        def note_all() -> None:
            nonlocal crossed_count
            for v in range(1, variables + 1):
                crossed[crossed_count] = v
                crossed_count += (score[v] > 0) != (was_positive[v] != 0)
            spend(2 * variables)

        def settle() -> None:
            nonlocal crossed_count
            spend(3 + 38 * crossed_count)
            for i in range(crossed_count):
                crosser = crossed[i]
                positive = score[crosser] > 0
                if positive != (was_positive[crosser] != 0):
                    was_positive[crosser] = positive
                    if positive:
                        if uses(improving_state):
                            add_improving(crosser)
                        if uses(promising_state) and crosser != last_flipped:
                            add_promising(crosser)
                            promoted(crosser)
                    else:
                        if uses(improving_state):
                            drop_improving(crosser)
                        if uses(promising_state) and promising_place[crosser] != 0:
                            drop_promising(crosser)
            crossed_count = 0

        @signs.on(flipped)
        def settle_flip(literal: int, gain: int) -> None:
            settle()

        # The lists are cleared by earlier hooks of `assigned`, so this state comes after them.
        first_lists = State(f"{name} first lists")

        @first_lists.on(assigned)
        def list_positive() -> None:
            for v in range(variables + 1):
                was_positive[v] = 0
            note_all()
            settle()

        improving_state.requires.append(first_lists)
        promising_state.requires.append(first_lists)
        if worth is not unit_worth:
            cache.on(reweighed)(on_reweighed)
            cache.on(all_reweighed)(recount)
            cache.on(all_lifted)(on_lifted)
            cache.on(weights_settled)(sink_dummy)
            signs.on(all_reweighed)(note_all)
            signs.on(weights_settled)(settle)


def unit_worth(clause: int) -> int:
    return 1


def weighted_worth(clause: int) -> int:
    return weight[clause]


# The dummy's score is kept so low that it never crosses 0.
PLAIN = ScoreCache("score", "Int32s", unit_worth, floor=-(2**30))
WEIGHTED = ScoreCache("pen_score", "Int64s", weighted_worth, floor=-(2**62))
SCORES, cached_score = PLAIN.state, PLAIN.score
PEN_SCORES, cached_pen_score = WEIGHTED.state, WEIGHTED.score
promising_place, pen_promising_place = PLAIN.promising.place, WEIGHTED.promising.place


@GAINS.primitive("score", cache=SCORES, bounded="signed", weight=8)
def score_of(variable: int, literal: int) -> int:
    """make - break."""
    if uses(SCORES):
        return cached_score[variable]
    return make_of(variable, literal) - break_of(variable, literal)


@GAINS.primitive("penScore", cache=PEN_SCORES, cost=1, weight=2)
def weighted_score(variable: int, literal: int) -> float:
    """penMake - penBreak."""
    if uses(PEN_SCORES):
        return cached_pen_score[variable] * UNIT
    return (weigh_clauses(literal, 0) - weigh_clauses(literal ^ 1, 1)) * UNIT


@GAINS.primitive("penMake", weight=0.5)
def weighted_make(literal: int) -> float:
    """The weight of the false clauses that the flip would satisfy."""
    return weigh_clauses(literal, 0) * UNIT


@GAINS.primitive("penBreak")
def weighted_break(literal: int) -> float:
    """The weight of the true clauses that the flip would falsify."""
    return weigh_clauses(literal ^ 1, 1) * UNIT


@GAINS.primitive("promising", weight=0.5)
def is_promising(variable: int) -> bool:
    """The score is positive, and has been since the start or since another variable's flip made
    it so."""
    return promising_place[variable] != 0


@GAINS.primitive("penPromising", weight=0.3)
def is_pen_promising(variable: int) -> bool:
    """promising, by penScore. A change of weights can promote any variable but the one flipped in
    the previous step."""
    return pen_promising_place[variable] != 0
