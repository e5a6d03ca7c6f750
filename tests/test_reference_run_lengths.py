"""The catalogue has the run-length distributions of the reference solvers."""

import pytest

from primitives.catalogue import load
from tests.catalogue.run_lengths import INSTANCES, TOLERANCE, distances, reference
from tests.shared import needs_shared

pytestmark = needs_shared

REFERENCED = (
    "gsat", "gwsat", "hsat", "walksat", "walksat-tabu", "vw1", "vw2", "vw2-sat05", "novelty",
    "novelty+", "novelty++", "novelty+p", "rnovelty", "rnovelty+", "adaptnovelty+", "g2wsat",
    "adaptg2wsat+", "adaptg2wsat-p", "hybrid", "sparrow", "saps", "rsaps", "paws", "ddfw",
    "captain-jack",
)  # fmt: skip
# Table 5 of the SATenstein paper, where there is a reference.
CHALLENGERS = {
    "anov": "adaptnovelty+",
    "ranov": "adaptnovelty+",
    "g2": "g2wsat",
    "vw": "vw2",
    "vw-sat05": "vw2-sat05",
    "ag2+": "adaptg2wsat+",
    "ag2p": "adaptg2wsat-p",
    "saps": "saps",
    "rsaps": "rsaps",
    "paws": "paws",
}


def test_no_reference_is_left_out():
    assert {name for name, _ in reference()} == set(REFERENCED)


@pytest.mark.parametrize("instance", INSTANCES)
@pytest.mark.parametrize("name", REFERENCED)
def test_run_lengths_match(name, instance, request):
    if (name, instance) == ("hybrid", "ais6.cnf"):
        reason = "this reference clears only half of its scores between runs; see docs/papers.md"
        request.applymarker(pytest.mark.xfail(reason=reason, strict=True))
    assert distances(name, name)[instance] <= TOLERANCE


@pytest.mark.parametrize(("preset", "name"), CHALLENGERS.items())
def test_satenstein_emulates_the_challenger(preset, name):
    found = distances(f"satenstein:{preset}", name)
    assert max(found.values()) <= TOLERANCE, found


@pytest.mark.parametrize(("preset", "name"), [("gnov", "gnovelty+"), ("ag20", "adaptg2wsat0")])
def test_the_other_challengers_are_the_catalogue_s_own_trees(preset, name):
    assert load(f"satenstein:{preset}").tree is load(name).tree


def test_another_algorithm_does_not_match():
    assert max(distances("walksat", "vw1").values()) > TOLERANCE
