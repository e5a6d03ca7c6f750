"""DRAT proofs, and `synth solve` with CDCL."""

import pytest

import synth
from evaluators.cdcl.runner import CdclRunner
from evaluators.dimacs import read_dimacs, write_dimacs
from evaluators.formula import Formula
from evaluators.running import Limits, runner_for
from primitives.catalogue import load
from synth.cli import main
from tests.cdcl.checker import BadProof, check_refutation
from tests.cdcl.drawing import BUSY, answer, instance_of, pigeons, random_clauses
from tests.shared import SHARED, needs_shared
from tests.solver_runs import parsed


def proved(text, clauses):
    pieces = []
    satisfiable = answer(CdclRunner(load(text).tree, proof=pieces.append), clauses)
    return None if satisfiable else b"".join(pieces).decode()


@pytest.fixture
def formula(tmp_path):
    write_dimacs(Formula.from_clauses(pigeons(5)), tmp_path / "pigeons.cnf")
    return tmp_path / "pigeons.cnf"


def solved(*words):
    return main(["solve", *map(str, words)])


def test_the_checker_refuses_wrong_proofs():
    clauses = pigeons(4)
    proof = proved(BUSY, clauses)
    check_refutation(clauses, proof)
    for wrong in ("0\n", "1 0\n" + proof, "d 1 2 0\n" + proof, "d 1 2 3 4 0\n" + proof, proof[:-2]):
        with pytest.raises(BadProof):
            check_refutation(clauses, wrong)
    with pytest.raises(BadProof):
        check_refutation(clauses[1:], proof)


def test_proofs_of_random_formulas_pass():
    formulas = [[[]], [[1], [-1]], *map(random_clauses, range(120))]
    proofs = [(clauses, proved(BUSY, clauses)) for clauses in formulas]
    counts = [check_refutation(clauses, proof) for clauses, proof in proofs if proof]
    assert len(counts) > 40
    assert min(map(sum, zip(*counts, strict=True))) > 2000


@needs_shared
@pytest.mark.parametrize(
    "name", ["ssa0432-003", "ssa2670-141", "uuf100-01", "gzip_vc1016", "qcplin2006.10218"]
)
def test_proofs_of_public_instances_pass(name):
    clauses = list(read_dimacs(SHARED / "instances" / "unsat" / f"{name}.cnf").clauses())
    check_refutation(clauses, proved("exp-glucose", clauses))


def test_a_long_proof_comes_in_pieces_and_changes_no_step():
    tree, instance, pieces = load("exp-glucose").tree, instance_of(pigeons(10)), []
    limits = Limits(steps=12_000)
    logged = CdclRunner(tree, proof=pieces.append).run(instance, 0, limits)
    assert logged[:3] == runner_for(tree, interpreted=True).run(instance, 0, limits)[:3]
    lines = b"".join(pieces).splitlines()
    assert len(pieces) > 2
    assert all(line.endswith(b" 0") for line in lines)
    assert sum(not line.startswith(b"d") for line in lines) >= limits.steps


def test_solve_exits_20_and_replaces_an_earlier_proof(formula, tmp_path, capsys):
    proof = tmp_path / "proof.drat"
    for seed in (1, 2):
        assert solved(formula, "-a", "exp-glucose", "--proof", proof, "--seed", seed) == 20
        steps = parsed(capsys.readouterr().out).figures["steps"]
        assert check_refutation(pigeons(5), proof.read_text())[0] >= steps - 1 > 50


def test_a_run_that_is_cut_off_proves_nothing(tmp_path):
    solution = synth.solve(pigeons(7), "exp-glucose", max_steps=9, proof=tmp_path / "proof")
    assert (solution.status.name, solution.steps, solution.fewest_false) == ("UNKNOWN", 9, None)
    with pytest.raises(BadProof, match="no empty clause"):
        check_refutation(pigeons(7), (tmp_path / "proof").read_text())


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["-a", "walksat"], "walksat is local search"),
        (["-a", "glucose", "--jobs", "2"], "one algorithm and one job"),
        (["-a", "glucose", "--preprocess", "sp"], "preprocessing"),
    ],
)
def test_proofs_are_refused_where_they_would_be_invalid(formula, tmp_path, capsys, words, cause):
    assert solved(formula, *words, "--proof", tmp_path / "proof") == 1
    assert cause in capsys.readouterr().err
    assert not (tmp_path / "proof").exists()


def test_a_proof_overwrites_no_other_file(formula, tmp_path, capsys):
    text, earlier = formula.read_text(), tmp_path / "earlier"
    earlier.write_text("1 0\n0\n")
    for source, target, cause in (
        (formula, formula, "is not a proof"),
        (earlier, earlier, "is not a proof"),
        (tmp_path / "absent.cnf", earlier, "absent.cnf"),
        (formula, tmp_path / "no" / "folder", "cannot write"),
    ):
        assert solved(source, "-a", "exp-glucose", "--proof", target) == 1
        assert cause in capsys.readouterr().err
    assert (formula.read_text(), earlier.read_text()) == (text, "1 0\n0\n")
