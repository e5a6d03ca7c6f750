"""Small formulas, jobs and process watching for the tests of the pool and what builds on it."""

import contextlib
import time

import numpy as np
import psutil

from evaluators.formula import Formula
from evaluators.parallel.jobs import Job
from evaluators.running import Limits
from primitives.catalogue import load

UNSATISFIABLE = Formula.from_clauses(
    [[a, 2 * b, 3 * c] for a in (1, -1) for b in (1, -1) for c in (1, -1)], name="unsatisfiable"
)


def planted(seed, variables=60):
    """Random 3-SAT that the all-true assignment satisfies."""
    rng = np.random.default_rng(seed)
    clauses = []
    while len(clauses) < 4.3 * variables:
        clause = (rng.choice(variables, 3, replace=False) + 1) * rng.choice([-1, 1], 3)
        if clause.max() > 0:
            clauses.append(clause.tolist())
    return Formula.from_clauses(clauses, variables, f"planted-{seed}")


FORMULAS = [planted(0), planted(1), planted(2), UNSATISFIABLE]


def some_jobs(count, steps=20_000, text=None):
    text = text or load("walksat").text
    return [
        Job(text, np.arange(4), np.arange(4) + 4 * number, Limits(steps), verify=True)
        for number in range(count)
    ]


def endless_job():
    return Job(load("walksat").text, np.array([3]), np.array([0]))


def without_times(results):
    return [runs[["status", "steps", "work", "fewest_false"]].tolist() for runs in results]


def eventually(condition, seconds=60):
    """The limit only keeps a failure from hanging the tests."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(0.02)
    return value


def has_ended(process):
    try:
        return not process.is_running() or process.status() == psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return True


def workers_of(pid=None):
    found = []
    for child in psutil.Process(pid).children():
        with contextlib.suppress(psutil.Error):
            if any("popen_loky" in word for word in child.cmdline()):
                found.append(child)
    return found
