"""Run-length distributions: ours, the reference's, and the distance between two."""

import csv
import functools

import numpy as np

from evaluators.dimacs import read_dimacs
from evaluators.running import Instance, Limits, runner_for
from primitives.catalogue import load
from tests.shared import SHARED

FOLDER = SHARED / "reference" / "run-lengths"
INSTANCES = ("ais6.cnf", "jnh1.cnf", "medium.cnf", "uf100-0111.cnf")
RUNS, CUTOFF = 1000, 20_000
# At 1,000 runs a side, equal distributions are further apart with p < 0.0001.
TOLERANCE = 0.10


@functools.cache
def reference():
    """The steps of the solved runs, by algorithm and instance."""
    with (FOLDER / "run-lengths.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert {(int(row["runs"]), int(row["cutoff"])) for row in rows} == {(RUNS, CUTOFF)}
    return {(r["algorithm"], r["instance"]): list(map(int, r["steps"].split())) for r in rows}


@functools.cache
def instance(name):
    return Instance(read_dimacs(FOLDER / "instances" / name))


@functools.cache
def measured(tree):
    """The steps of the solved runs, by instance."""
    runner, limits = runner_for(tree), Limits(steps=CUTOFF)
    runs = {
        name: [runner.run(instance(name), s, limits) for s in range(RUNS)] for name in INSTANCES
    }
    return {name: [run.steps for run in runs[name] if run.solved] for name in INSTANCES}


def distance(ours, theirs):
    """The largest gap between two distribution functions, with all runs in the denominator."""
    points = np.union1d(ours, theirs)
    below = [np.searchsorted(np.sort(steps), points, side="right") for steps in (ours, theirs)]
    return np.abs(below[0] - below[1]).max(initial=0) / RUNS


def distances(algorithm, name):
    """From the reference for `name`, by instance."""
    ours = measured(load(algorithm).tree)
    return {i: distance(steps, reference()[name, i]) for i, steps in ours.items()}
