import argparse
import math
import subprocess
import sys

import pytest
from pysat.solvers import Minisat22

from evaluators.dimacs import read_dimacs
from evaluators.generators import satisfiable
from evaluators.generators.families import FAMILIES
from primitives.errors import InputError
from synth.commands import generate as command
from synth.generating import generate


def run(line, out):
    parser = argparse.ArgumentParser()
    command.configure(parser)
    return command.run(parser.parse_args([*line.split(), "--out", str(out)]))


def digests(formulas):
    return [formula.digest for formula in formulas]


def written(folder):
    return digests(map(read_dimacs, sorted(folder.glob("*.cnf"))))


def has_model(formula):
    with Minisat22(bootstrap_with=formula.clauses()) as solver:
        return solver.solve()


@pytest.mark.parametrize("family", FAMILIES)
def test_defaults_give_distinct_reproducible_files(family, tmp_path):
    assert run(f"{family} --count 3 --seed 5", tmp_path) == 0
    assert written(tmp_path) == digests(generate(family, count=4, seed=5))[:3]
    assert len({*written(tmp_path), *digests(generate(family, seed=6))}) == 4


def test_a_file_names_the_command_that_makes_it_again(tmp_path):
    run("ksat --variables 20 --ratio 4.5 --seed 3 --satisfiable", tmp_path / "a")
    (path,) = (tmp_path / "a").iterdir()
    run(path.read_text().splitlines()[1].partition("synth generate")[2], tmp_path / "b")
    assert (tmp_path / "b" / path.name).read_bytes() == path.read_bytes()


def test_split_keeps_the_sides_apart_when_the_count_grows(tmp_path):
    run("ksat --count 3 --split", tmp_path)
    run("ksat --count 6 --split --force", tmp_path)
    train, test = written(tmp_path / "train"), written(tmp_path / "test")
    assert (len(train), len(test), len({*train, *test})) == (3, 3, 6)
    with pytest.raises(InputError, match="at least 2"):
        run("ksat --split", tmp_path)


def test_nothing_is_written_if_a_file_exists(tmp_path):
    run("ksat --count 2", tmp_path)
    first, second = sorted(tmp_path.iterdir())
    first.unlink()
    second.write_text("mine")
    with pytest.raises(InputError, match="--force"):
        run("ksat --count 2", tmp_path)
    assert not first.exists() and second.read_text() == "mine"
    with pytest.raises(InputError, match="cannot create"):
        run("ksat", second)


@pytest.mark.parametrize(
    ("family", "options"),
    [
        ("ksat", {"variables": 30}),
        ("small-world", {"vertices": 20, "neighbours": 4, "colours": 3, "rewiring": 0.1}),
    ],
)
def test_the_filter_keeps_exactly_the_satisfiable_instances(family, options):
    expected = list(filter(has_model, generate(family, count=40, **options)))
    assert 0 < len(expected) < 40
    kept = generate(family, count=len(expected), satisfiable=True, **options)
    assert digests(kept) == digests(expected)


def test_a_hopeless_filter_gives_up(monkeypatch):
    with pytest.raises(InputError, match="in a row were unsatisfiable"):
        generate("ksat", variables=20, ratio=20, satisfiable=True)
    with pytest.raises(InputError, match="can be filtered"):
        generate("ksat", variables=300_000, satisfiable=True)
    monkeypatch.setattr(satisfiable, "MAX_PROPAGATIONS", 1000)
    with pytest.raises(InputError, match="undecided"):
        generate("ksat", variables=1000, satisfiable=True)


@pytest.mark.parametrize(
    ("family", "options", "message"),
    [
        ("kstat", {}, "did you mean 'ksat'"),
        ("ksat", {"variable": 5}, "did you mean 'variables'"),
        ("ksat", {"variables": 2}, "at least 3 variables"),
        ("ksat", {"variables": 10.5}, "whole number"),
        ("ksat", {"variables": "10"}, "whole number"),
        ("ksat", {"variables": 10**12}, "to 100,000,000"),
        ("ksat", {"variables": 10**8}, "the limit is"),
        ("ksat", {"k": 64}, "the limit is"),
        ("ksat", {"ratio": math.nan}, "ratio must be"),
        ("ksat", {"ratio": 4, "clauses": 9}, "not both"),
        ("ksat", {"count": 0}, "count must be"),
        ("ksat", {"seed": -1}, "seed must be"),
        ("quasigroup", {"order": 3, "holes": 10}, "9 cells"),
        ("quasigroup", {"order": 80, "holes": 6400}, "the limit is"),
        ("small-world", {"neighbours": 3}, "even"),
        ("small-world", {"vertices": 100_000, "colours": 100}, "the limit is"),
        ("flat", {"vertices": 6, "edges": 13}, "at most 12"),
        ("flat", {"vertices": 2}, "3 colours"),
        ("factoring", {"smallest": 24, "largest": 28}, "no prime"),
        ("factoring", {"smallest": 5, "largest": 7, "count": 4}, "after 3 distinct"),
        ("binary-search", {"size": 9, "bits": 3}, "do not fit"),
    ],
)
def test_bad_options_are_refused(family, options, message):
    with pytest.raises(InputError, match=message):
        generate(family, **options)


def test_the_table_of_families_is_light():
    code = "import sys, evaluators.generators.families; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
