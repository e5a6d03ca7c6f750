"""Parameter spaces, and PCS files in both syntaxes."""

import itertools
import warnings
from random import Random

import pytest

from populations.tuning import pcs
from populations.tuning.constants import tunable
from populations.tuning.space import Space
from primitives import catalogue
from primitives.algorithm import Algorithm
from primitives.catalogue import load, read_text
from primitives.errors import InputError
from primitives.table import Span
from synth.cli import main
from tests.shared import SHARED, needs_shared


def scenario(name):
    return pcs.read(read_text(SHARED / "scenarios" / name), name)


def space_of(algorithm, text):
    return Space(load(algorithm), pcs.read(text, "x.pcs"))


def samples(space, count):
    rng = Random(0)
    return [space.sample(rng) for _ in range(count)]


@needs_shared
def test_the_saps_scenarios_restrict_saps():
    grid, ranges = (Space(load("saps"), scenario(n)) for n in ("saps-paramils.txt", "saps.pcs"))
    start = {"alpha": 1.189, "rho": 0.5, "ps": 0.1, "wp": 0.03}
    assert grid.active(grid.start) == ranges.active(ranges.start) == start
    assert grid.parameters["rho"].options == (0, 0.17, 0.333, 0.5, 0.666, 0.83, 1)
    assert ranges.parameters["alpha"].span == Span(1, 1.4, log=True)
    assert ranges.tree(start) is load("saps").with_values(start).tree


@needs_shared
def test_satensteins_own_file_reads_as_in_configspace():
    ours = scenario("satenstein.pcs")
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        from ConfigSpace.read_and_write import pcs as old_syntax

        theirs = old_syntax.read(read_text(SHARED / "scenarios" / "satenstein.pcs"))
    assert {name: p.default for name, p in ours.parameters.items()} == {
        name: pytest.approx(float(p.default_value)) for name, p in theirs.items()
    }
    assert ours.parameters["phi"].span == Span(3, 10, integer=True)
    assert ours.parameters["DLSc"].span == Span(1e-6, 0.1, log=True)
    for name in theirs:
        parents = {c.name for term in ours.conditions.get(name, []) for c in term}
        assert parents == {parent.name for parent in theirs.parents_of[name]}
    with pytest.raises(InputError, match="satenstein has no parameter 'CONadaptpromwalkprob'"):
        Space(load("satenstein"), ours)


@pytest.mark.parametrize("name", ["satenstein", "ve-sampler", "gsat", "captain-jack"])
def test_a_space_round_trips_with_its_conditions(name, capsys):
    assert main(["show", name, "--format", "pcs"]) == 0
    text, algorithm = capsys.readouterr().out, load(name)
    read, declared = pcs.read(text, name), Space(algorithm)
    assert {n: (p.default, p.span, p.options) for n, p in read.parameters.items()} == {
        n: (p.default, p.span, p.options) for n, p in algorithm.program.parameters.items()
    }
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        from ConfigSpace import Configuration
        from ConfigSpace.read_and_write import pcs_new

        theirs = pcs_new.read(text.splitlines())
    # The same parameters without their conditions, so that only the file's can act.
    lines = [f"param {n} = {p.default} in {p.domain}" for n, p in declared.parameters.items()]
    from_file = Space(Algorithm("bare", "\n".join([*lines, "uniform(clause)"])), read)
    for values in samples(declared, 60):
        active = declared.active(values)
        assert list(active) == [parameter.name for parameter in algorithm.program.active(values)]
        assert from_file.active(values) == active
        # ConfigSpace refuses a value for an inactive parameter, and none for an active one.
        typed = {n: v if read.parameters[n].span else f"{v:g}" for n, v in active.items()}
        Configuration(theirs, typed)


def test_both_syntaxes_mix_with_conditions_and_forbidden_values():
    space = space_of(
        "satenstein:dp=0.2",
        "Conditionals:\ndp | heuristic == 3 || heuristic in {4, 9} && tabu > 4 # a remark\n"
        "heuristic {2,3,4,9}[2]\ndp real [1e-3, .3] [0.1] log\n"
        "tabusearch ordinal {0, 1} [1]\ntabu [1, 9][3]il\nForbidden:\n{heuristic=2, tabu=9}\n",
    )
    assert space.start["dp"] == 0.2 and space.start["performTabuSearch"] == 1
    assert space.parameters["tabuLength"].span == Span(1, 9, log=True, integer=True)
    assert "dp" in space.active({"heuristic": 4, "tabuLength": 5})
    assert "dp" not in space.active({"heuristic": 4, "tabuLength": 4})
    assert "dp" not in space.active({"heuristic": 4, "tabuLength": 5, "performTabuSearch": 0})
    assert not space.allows({"tabuLength": 9}) and space.allows({"tabuLength": 9, "heuristic": 3})
    assert space.tree({"heuristic": 4, "dp": 0.01}) is space.tree({"heuristic": 4})


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "declares no parameter"),
        ("rdp 0 1", "x.pcs:1: expected a parameter"),
        ("\nrdp [0, 1] [0.5] logg", "x.pcs:2: expected a parameter"),
        ("rdp [0, 1] [2]", "'rdp' has an impossible"),
        ("rdp [1, 0] [0.5]", "'rdp' has an impossible"),
        ("rdp [0, 1] [0.5]l", "'rdp' has an impossible"),
        ("rdp [0, inf] [0.5]", "not 'inf'"),
        ("adaptive {on, off} [on]", "not 'on'"),
        ("heuristik {1, 2} [1]", "no parameter 'heuristik'.*heuristic"),
        ("heuristic {1, 99} [1]", "'heuristic' must be in"),
        ("tabu [1, 9] [3]", "whole numbers"),
        ("tabu [1, 9] [3]i\ntabuLength [1, 9] [3]i", "declared twice"),
        ("wp [0, 1] [0]\nwp | mode in {1}", "x.pcs:2: 'mode' is not declared"),
        ("wp [0, 1] [0]\nheuristic {1, 2} [2]\nheuristic | wp > 0", "cycle"),
        ("heuristic {1, 2} [2]\n{heuristic=2}", "forbidden"),
        ("heuristic {2} [2]\nrdp [0, 1] [0.5]", "left to vary"),
    ],
)
def test_a_faulty_file_is_refused_with_its_cause(text, message):
    with pytest.raises(InputError, match=message):
        space_of("satenstein", text)


def test_a_neighbour_differs_in_one_active_parameter():
    space, rng = Space(load("satenstein")), Random(1)
    for values in samples(space, 20):
        for neighbour in itertools.islice(space.neighbours(values, rng), 30):
            changed = {name for name in values if neighbour[name] != values[name]}
            assert len(changed) <= 1 and changed <= set(space.active(values))
            assert space.allows(neighbour)


def test_ranges_are_no_grid():
    space = Space(load("walksat"))
    reached = {n["wp"] for n in itertools.islice(space.neighbours(space.start, Random(0)), 2000)}
    assert len(reached) > 500 and {0, 1} <= reached


def test_opening_the_constants_keeps_the_algorithm():
    for name in catalogue.names():
        plain = Algorithm(name, load(name).text)
        if load(name).program.parameters and name not in ("gsat", "hsat"):
            assert tunable(plain).tree is plain.tree, name


def test_constants_that_are_equal_by_chance_vary_apart():
    space = Space(load("chance(0.5, uniform(clause), argmin(clause, break + 0.5 * flips))"))
    assert list(space.start.values()) == [0.5, 0.5]
    assert space.parameters["chance_2"].span == Span(0, 1)
