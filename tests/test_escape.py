"""A winner that could circle for ever gets a way out; others stay as they are."""

import pytest

import synth
from evaluators.running import Instance, Limits, runner_for
from populations.escape import with_escape
from primitives.text.printer import one_line
from primitives.text.program import parse

GREEDY = "best(clause, score)"


@pytest.mark.parametrize(
    "name", ["walksat", "probsat", "novelty+", "novelty++", "g2wsat", "vw2", "saps", "glucose"]
)
def test_what_walks_or_weighs_is_left_alone(name):
    assert with_escape(synth.load(name).tree) is synth.load(name).tree


@pytest.mark.parametrize(
    "text",
    [
        "novelty(clause, score, 0.5)",
        "first_of(best(where(clause, not tabu(2)), -break), sample(clause, relBreak))",
        "first_of(uniform(where(clause, freebie)), oldest(clause))",
        "chance(0.5, uniform(top(clause, score)), best(clause, -break))",
    ],
)
def test_random_choices_that_are_greedy_or_never_reached_do_not_count(text):
    guarded = with_escape(parse(text))
    assert one_line(guarded) == f"chance(0.001, uniform(clause), {text})"
    assert with_escape(guarded) is guarded


def test_the_walk_ends_runs_that_would_never_end():
    # From all false, variable 1 breaks least, and the unit clause flips it back.
    trap = Instance(synth.Formula.from_clauses([[1, 2], [-1], [-2, 3], [-2, 4]]))

    def stuck(tree):
        runner = runner_for(tree, interpreted=True)
        return sum(not runner.run(trap, seed, Limits(steps=200_000)).solved for seed in range(60))

    tree = parse("best(clause, -break)")
    assert stuck(tree) > 0
    assert stuck(with_escape(tree)) == 0


@pytest.mark.parametrize(("more", "walks"), [(",chance,uniform", True), ("", False)])
def test_a_search_hands_out_the_walk_if_it_may(more, walks, tmp_path, monkeypatch):
    formulas = synth.generate("ksat", count=8, variables=20, satisfiable=True)
    monkeypatch.setattr("populations.pruning.Pruner.prune", greedy_instead)
    monkeypatch.setattr("populations.search.TOLERANCE", 99)
    settings = {"generations": 0, "population": 2, "jobs": 1, "from_scratch": True}
    found = synth.evolve(formulas, tmp_path, primitives="clause,best,score" + more, **settings)
    expected = f"chance(0.001, uniform(clause), {GREEDY})" if walks else GREEDY
    assert one_line(found.algorithm.tree) == expected


def greedy_instead(pruner, winner, work):
    return pruner.race.bench.store.new_candidate(parse(GREEDY), "", "prune", [winner.id], -1)
