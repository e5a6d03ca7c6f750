"""The heuristics do what their rows say, judged by the state in which a run is left."""

import numpy as np
import pytest

from evaluators.cdcl.frame import real_place
from evaluators.running import Limits, runner_for
from primitives.catalogue import load, names
from primitives.errors import InputError
from primitives.simplify import simplify
from primitives.table import Engine
from primitives.text.program import parse
from tests.cdcl.drawing import CATALOGUE, instance_of, pigeons

HARD = instance_of(pigeons(9))
VARIABLES = np.arange(1, HARD.formula.variables + 1)
VSIDS = "cdcl(activity, 1, 0.9, luby_restart(5))"
EXP_VSIDS = "cdcl(activity + exploration, 1, 0.9, luby_restart(5))"


def left_by(text, instance=HARD, seed=0, **limits):
    runner = runner_for(parse(text), interpreted=True)
    runner.run(instance, seed, Limits(**limits))
    return runner.workspace


def real(memory, name):
    return memory.arrays["reals"][real_place(name)]


def luby(index):
    size = index.bit_length()
    return 2 ** (size - 1) if index == 2**size - 1 else luby(index - 2 ** (size - 1) + 1)


def test_the_catalogue_has_the_six_solvers():
    assert {name for name in names() if load(name).engine is Engine.CDCL} >= set(CATALOGUE)
    assert load("exp-glucose:p_exp=0").tree is load("glucose").tree
    assert load("exp-mc-lrb-vsids-switch:p_exp=0").tree is load("maple-lrb").tree


def test_activity_is_the_decayed_sum_of_bumps():
    """2,000 conflicts at this decay pass several rescalings."""
    text = "cdcl(activity + 0 * uses, 2, 0.7, luby_restart(50))"
    expected, counts = np.zeros(len(VARIABLES)), None
    for steps in range(1900, 2001):
        memory = left_by(text, steps=steps)
        before, counts = counts, memory.arrays["use_count"][VARIABLES]
        expected = 0.7 * (expected + 2 * (0 if before is None else counts - before))
    found = memory.arrays["scaled_activity"][VARIABLES] / real(memory, "bump_size")
    assert expected.max() > 1
    assert found == pytest.approx(expected, abs=1e-9)


def test_learning_rate_is_the_share_of_conflicts_while_assigned():
    # Deciding 1 assigns all the others, and meets a conflict that 4 takes no part in.
    instance = instance_of([[1, 4], [1, 2], [1, 3], [-2, -3]])
    text = "reward(cdcl(learning_rate, 0, 0.5, false), 0.4)"
    seed = next(s for s in range(99) if left_by(text, instance, s).counter("conflicts"))
    memory = left_by(text, instance, seed)
    assert memory.counter("conflicts") == 1
    assert memory.arrays["rate"][1:5].tolist() == [0.4, 0.4, 0.4, 0]


def test_decisions_take_the_highest_activity_plus_exploration_times_the_bump():
    text = f"explore({EXP_VSIDS}, 5, 12, 1, 0.3, 3 / lbd)"
    checked = 0
    for work in range(200_000, 4_000_000, 19_000):
        memory = left_by(text, work=work)
        arrays, last = memory.arrays, memory.counter("trail_size") - 1
        chosen = arrays["trail"][last] >> 1
        if last < 0 or arrays["reason_of"][chosen] or memory.counter("walks_left"):
            continue
        if memory.counter("propagated") != last or memory.counter("outdated_count"):
            continue
        exploration = arrays["walk_total"][VARIABLES] / arrays["walk_visits"][VARIABLES].clip(1)
        scores = arrays["scaled_activity"][VARIABLES] + exploration * real(memory, "bump_size")
        assert scores[chosen - 1] >= scores[arrays["truth"][2 * VARIABLES] == 0].max() * 0.999999
        checked += exploration.any()
    assert checked >= 5


def test_walk_scores_are_omega_to_the_distance_over_the_lbd():
    text = f"explore({EXP_VSIDS}, 1, 100, 1, 1, 0.5 ^ distance / lbd)"
    checked = 0
    for work in range(30_000, 1_000_000, 5_000):
        memory = left_by(text, work=work)
        if memory.counter("has_explored"):
            path = memory.arrays["explored"][: memory.counter("explored_count")]
            distances = np.arange(len(path))[::-1]
            expected = 0.5**distances / memory.counter("learnt_lbd")
            assert memory.arrays["walk_total"][path].tolist() == expected.tolist()
            checked += len(path) > 2
    assert checked >= 5


@pytest.mark.parametrize(("height", "probability"), [(-1, 1), (1, 0)])
def test_a_closed_gate_leaves_the_base_solver(height, probability):
    base = left_by(VSIDS, steps=500).counter("propagations")
    shut = left_by(f"explore({EXP_VSIDS}, 5, 5, {height}, {probability}, 1)", steps=500)
    assert shut.counter("propagations") == base
    assert left_by(f"explore({EXP_VSIDS}, 5, 5, 1, 1, 1)", steps=500).counter("propagations") > base


@pytest.mark.parametrize(
    ("merit", "raises"),
    [("conflicts", lambda n: 0), ("-conflicts", lambda n: 1), ("1", lambda n: n - 1)],
)
def test_adaptation_keeps_gains_undoes_losses_and_moves_on_at_a_stall(merit, raises):
    text = f"adapt(explore({EXP_VSIDS}, adapted(1, 1, 3), adapted(2, 1, 5), 1, 0.1, 1), {merit})"
    memory = left_by(text, steps=300)
    notches, restarts = memory.arrays["notches"][:2], memory.counter("restarts")
    assert restarts > 10
    assert notches.sum() == raises(restarts)
    assert np.ptp(notches) <= 1


def test_an_adapted_value_returns_to_its_start_beyond_its_bound():
    text = f"adapt(explore({EXP_VSIDS}, 1, adapted(2, 2, 7), 1, 1, 1), 1)"
    lengths = {left_by(text, steps=steps).counter("walk_length") for steps in range(5, 200, 3)}
    assert lengths == {2, 4, 6}


def test_luby_follows_the_sequence():
    for steps in range(10, 700, 23):
        memory = left_by(VSIDS, steps=steps)
        restarts = memory.counter("restarts")
        assert memory.counter("luby_term") == luby(restarts + 1)
        assert 5 * sum(map(luby, range(1, restarts + 1))) <= steps
    assert restarts > 30


def test_phases_switch_and_keep_only_their_own_state():
    text = f"switch(conflicts < 100, {VSIDS}, cdcl(learning_rate, 1, 0.9, false))"
    assert not left_by(text, steps=99).arrays["rate"][VARIABLES].any()
    activities = left_by(text, steps=150).arrays["scaled_activity"][VARIABLES]
    memory = left_by(text, steps=400)
    assert memory.arrays["rate"][VARIABLES].any()
    assert (memory.arrays["scaled_activity"][VARIABLES] == activities).all()


def test_forgetting_spares_the_core():
    def words(core):
        return left_by(f"forget({VSIDS}, 100, {core}, 0, 1)", steps=2000).counter("arena_end")

    assert words(100) > 5 * words(0)


def test_the_simplifier_keeps_the_scale_and_offset_of_a_score():
    tree = parse("cdcl(2 * activity + 3, 4 * lbd, 0.9, true)")
    assert simplify(tree) is tree


def test_a_bare_hole_starts_from_a_cdcl_part():
    holed = load("def solver(key) = cdcl(key, 1, 0.95, ?)\nsolver(?)")
    assert holed.tree is parse("cdcl(activity, 1, 0.95, glucose_restart(0.8))")


@pytest.mark.parametrize("text", ["cdcl(make, 1, 0.9, true)", "argmax(clause, activity)"])
def test_mixing_engines_is_a_type_error(text):
    with pytest.raises(InputError, match="the two kinds cannot be mixed"):
        parse(text)
