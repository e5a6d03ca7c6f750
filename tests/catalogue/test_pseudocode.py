"""Algorithms without reference run lengths take the steps that their papers prescribe."""

import random

import pytest

from primitives.catalogue import load
from tests.catalogue import expression_readings, readings
from tests.catalogue.configurations import configured
from tests.catalogue.following import DepartureError, follow, hard_clauses
from tests.catalogue.satenstein_reading import Satenstein

THREE_SAT = hard_clauses([3], seed=1)
MIXED = hard_clauses([2, 3, 3, 3, 4, 5], seed=2)
STEPS = 300
# Settings under which every rule fires within a few hundred steps, and a wrong value of each.
ADAPTIVE = "theta=0.05"
FORGETFUL = "threshold=5,rho=0.25"
CASES = [
    ("novelty++prime:dp=0.2", readings.NoveltyPrime, {"dp": 0.1}),
    (f"adaptg2wsat0:{ADAPTIVE}", readings.AdaptG2wsat0, {"phi": 0.2}),
    (f"sattime:{ADAPTIVE}", readings.Sattime, {"theta": 0.2}),
    (f"gnovelty+:{ADAPTIVE},wp=0.05", readings.GNovelty, {"sp": 0.3}),
    (f"gnovelty+pcl:{ADAPTIVE},tenure=5", readings.GNoveltyPcl, {"tenure": 6}),
    (f"pcf-v:{ADAPTIVE},alpha=0.437", readings.Pcf, {"alpha": 0.3}),
    (f"pcf-v:{ADAPTIVE},alpha=0.437,queued=1", readings.Pcf, {"queued": 0}),
    (f"pcf-s:{ADAPTIVE},alpha=0.437", readings.Pcf, {"tenure": 10}),
    ("probsat", readings.Probsat, {"cb": 2.3}),
    ("frwcb", readings.Frwcb, {"p": 0.5}),
    (f"ccanr:{FORGETFUL}", readings.Ccanr, {"rho": 0.5}),
    (f"swcca:{FORGETFUL},q_sparse=0.5", readings.Swcca, {"q_sparse": 0}),
    (f"swqcc:{FORGETFUL}", readings.Swqcc, {"threshold": 6}),
    ("vw2+ve", expression_readings.Vw2Ve, {"a": 2}),
    ("walksat+ve:wp=0.1,a3=3,norm2=3,norm3=2,invert4=1", expression_readings.WalksatVe, {"c1": 3}),
]
# Few clauses, so that their mean weight soon passes the threshold.
SMALL = hard_clauses([2, 3, 3], seed=3, variables=8, count=50)


def formulas(algorithm):
    return [THREE_SAT, MIXED, *([SMALL] if FORGETFUL in algorithm else [])]


@pytest.mark.parametrize(("algorithm", "reading", "wrong"), CASES, ids=[c[0] for c in CASES])
def test_steps_follow_the_paper(algorithm, reading, wrong):
    for clauses in formulas(algorithm):
        steps, forced = follow(load(algorithm), reading, clauses, steps=STEPS)
        assert steps == STEPS
        assert forced > STEPS / 2


@pytest.mark.parametrize(("algorithm", "reading", "wrong"), CASES, ids=[c[0] for c in CASES])
def test_a_wrong_parameter_is_noticed(algorithm, reading, wrong):
    with pytest.raises(DepartureError):
        for clauses in reversed(formulas(algorithm)):
            follow(load(algorithm), reading, clauses, steps=STEPS, values=wrong)


def test_choices_between_variables():
    reading = readings.Composite
    assert follow(load(reading.TEXT), reading, MIXED, steps=STEPS) == (STEPS, STEPS)


@pytest.mark.parametrize("diversifier", range(1, 14))
def test_ve_sampler_follows_section_5(diversifier):
    algorithm = configured(load("ve-sampler"), random.Random(diversifier), q3=diversifier, w3=20)
    steps, forced = follow(algorithm, expression_readings.VeSampler, MIXED, steps=150)
    assert steps == 150
    assert forced > 75


def satenstein_cases():
    for heuristic in range(1, 16):
        yield {"usePromisingList": 0, "singleClauseAsNeighbor": 1, "heuristic": heuristic}
    for rule in range(1, 12):
        yield {"usePromisingList": 1, "selectPromVariable": rule}
    for measure in (1, 2, 3):
        dynamic = {"usePromisingList": 0, "singleClauseAsNeighbor": 0, "scoringMeasure": measure}
        yield {**dynamic, "useClausePenalty": 0}
        for scheme in (1, 2):
            yield {**dynamic, "useClausePenalty": 1, "smoothingScheme": scheme}


def readable_satenstein(fixed, seed):
    """A random configuration; not adaptive if that would bring in a schedule or RSAPS."""
    algorithm = configured(load("satenstein"), random.Random(seed), **fixed)
    is_scheduled = any(f"{name}(" in algorithm.text for name in ("phase", "smoothing_rate"))
    return algorithm.with_values({"useAdaptiveMechanism": 0}) if is_scheduled else algorithm


@pytest.mark.parametrize(("seed", "fixed"), list(enumerate(satenstein_cases())))
def test_satenstein_follows_its_tables(seed, fixed):
    clauses = MIXED if seed % 2 else THREE_SAT
    steps, forced = follow(readable_satenstein(fixed, seed), Satenstein, clauses, steps=150)
    assert steps == 150
    assert forced > 15
