"""The promising list of gNovelty+ and Sparrow, whose marks decide what a weight change promotes.

Those solvers mark all neighbours at each flip. Here a mark is brought up to date only when the
variable's score changes sign or the mark is asked for, which gives the same list at less cost.
"""

from primitives.rows.filters import FILTERS
from primitives.rows.history import flipped_at
from primitives.rows.scores import MOST_NOTES, WEIGHTED, VariableList, cached_pen_score
from primitives.rows.weights import all_lifted, all_reweighed, reweighed, weights_settled
from primitives.search.core import (
    assigned,
    critical_variable,
    flipped,
    last_flipped,
    step,
    true_count,
)
from primitives.search.formula import (
    PER_VARIABLE,
    clause_length,
    literal_at,
    occurrence_count,
    occurrence_start,
    occurrences,
    variables,
)
from primitives.state import State, spend
from primitives.table import Count

QUEUE = State("queued variables")
_queued = VariableList(QUEUE, "queued")
enqueue, dequeue, queue_place, queue_length = (
    _queued.insert, _queued.remove, _queued.place, _queued.count,
)  # fmt: skip
queue_mark = QUEUE.ints("queue_mark", PER_VARIABLE, "Int8s", cleared=False)
# The mark is right up to this step, and the score has had this sign since.
marked_until = QUEUE.ints("marked_until", PER_VARIABLE, "Int64s", cleared=False)
queue_sign = QUEUE.ints("queue_sign", PER_VARIABLE, "Int8s", cleared=False)
# The variables to look at once the flip or the action is complete. Repeats do no harm.
waiting = QUEUE.ints("queue_waiting", 2 * MOST_NOTES, cleared=False)
waiting_count = QUEUE.integer("queue_waiting_count")
score_rise = QUEUE.ints("score_rise", PER_VARIABLE, "Int64s")


@QUEUE.on(assigned)
def start_queue() -> None:
    for v in range(1, variables + 1):
        queue_sign[v] = cached_pen_score[v] > 0
        queue_mark[v] = queue_sign[v]
        marked_until[v] = step
        if queue_sign[v] != 0:
            enqueue(v)
    spend(8 * variables)


def wait_if(variable: int, wanted: bool) -> None:
    global waiting_count
    waiting[waiting_count] = variable
    waiting_count += wanted


@QUEUE.on(WEIGHTED.changed)
def note_crossing(variable: int, change: int) -> None:
    new = cached_pen_score[variable]
    wait_if(variable, (new > 0) != (new - change > 0))
    spend(2)


def note_rise(variable: int, change: int) -> None:
    score_rise[variable] += change
    wait_if(variable, variable != 0)
    spend(4)


@QUEUE.on(reweighed)
def note_rises(clause: int, change: int) -> None:
    if true_count(clause) == 0:
        for j in range(clause_length(clause)):
            note_rise(literal_at(clause, j) >> 1, change)
    else:
        note_rise(critical_variable(clause), -change)


@QUEUE.on(all_reweighed)
def note_all_crossings() -> None:
    for v in range(1, variables + 1):
        wait_if(v, (cached_pen_score[v] > 0) != (queue_sign[v] != 0))
    spend(3 * variables)


@QUEUE.on(all_lifted)
def note_lifted(change: int) -> None:
    note_all_crossings()


def catch_up(variable: int) -> None:
    """Apply the neighbours' flips since `marked_until`: each sets the mark to the sign."""
    for side in range(2):
        i = occurrence_start[2 * variable + side]
        end = i + occurrence_count[2 * variable + side]
        while i < end and queue_mark[variable] != queue_sign[variable]:
            holder = occurrences[i]
            for j in range(clause_length(holder)):
                other = literal_at(holder, j) >> 1
                if other != variable and flipped_at[other] > marked_until[variable]:
                    queue_mark[variable] = queue_sign[variable]
            spend(4 + 5 * clause_length(holder))
            i += 1


def requeue(variable: int, may_enter: bool, until: int) -> None:
    queue_sign[variable] = cached_pen_score[variable] > 0
    marked_until[variable] = until
    if queue_sign[variable] == 0:
        if queue_place[variable] != 0:
            dequeue(variable)
            queue_mark[variable] = 0
    elif may_enter and queue_mark[variable] == 0:
        enqueue(variable)
        queue_mark[variable] = 1


@QUEUE.on(flipped)
def requeue_after_flip(literal: int, gain: int) -> None:
    global waiting_count
    for i in range(waiting_count):
        waiter = waiting[i]
        if (cached_pen_score[waiter] > 0) != (queue_sign[waiter] != 0):
            if waiter == literal >> 1:
                catch_up(waiter)
            else:
                queue_mark[waiter] = queue_sign[waiter]
            requeue(waiter, waiter != literal >> 1, step)
    spend(10 + 20 * waiting_count)
    waiting_count = 0


@QUEUE.on(weights_settled)
def requeue_after_action() -> None:
    global waiting_count
    for i in range(waiting_count):
        waiter = waiting[i]
        positive = cached_pen_score[waiter] > 0
        if positive != (queue_sign[waiter] != 0) or (positive and score_rise[waiter] > 0):
            catch_up(waiter)
            requeue(waiter, waiter != last_flipped, step - 1)
        score_rise[waiter] = 0
    score_rise[0] = 0
    spend(10 + 8 * waiting_count)
    waiting_count = 0


@FILTERS.primitive("pen_queued_vars", view=_queued.entries, cost=10, weight=0.5)
def queued_variables() -> Count:
    """The promising variables as gNovelty+ and Sparrow keep them. A start or restart lists and
    marks just the variables with a positive penScore. A flip first sets the mark of each variable
    that shares a clause with it to whether its penScore was positive, and then lists and marks the
    unmarked of them whose penScore is positive now. An action lists and marks each unmarked
    variable, except the previous step's, whose penScore it raises to a positive value (from 0 or
    less, for lift_weights, rescale_weights and floor_weights). After a flip or action, a listed
    variable whose penScore is not positive is dropped and unmarked."""
    return queue_length
