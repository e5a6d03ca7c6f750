import re
import shlex
import shutil
import subprocess
import sys

import pytest

import synth
from evaluators.dimacs import write_dimacs
from synth.cli import main
from tests.pools import FORMULAS, UNSATISFIABLE


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_dimacs(FORMULAS[0], "sat.cnf")
    write_dimacs(UNSATISFIABLE, "unsat.cnf")
    return tmp_path


def steps(wp, seed=42):
    return synth.solve(FORMULAS[0], f"walksat:wp={wp}", seed=seed).steps


@pytest.mark.parametrize(
    ("words", "answer"),
    [
        ("sat.cnf 0 5.0 2147483647 42 -wp 0.3", "Result for ParamILS: SAT, T, {0}, {0}, 42"),
        ("sat.cnf '' max -1 42 -wp \"'0.3'\"", "Result for ParamILS: SAT, T, {0}, {0}, 42"),
        ("unsat.cnf 0 5.0 300 42", "Result for ParamILS: TIMEOUT, T, 300, 3000, 42"),
        ("--max-steps 20 unsat.cnf 0 5 300 42", "Result for ParamILS: TIMEOUT, T, 20, 200, 42"),
        ("1 2 42 sat.cnf --wp 0.3", "{0} T"),
        ("--protocol=irace 1 2 42 sat.cnf --wp=3e-01", "{0} T"),
        ("--max-steps 50 1 2 42 unsat.cnf", "500 T"),
        ("--objective steps 1 2 42 unsat.cnf 70 --wp 0.3", "70 70"),
        ("1 2 42 unsat.cnf 0.01 --wp 0.3", "0.01 0.01"),
        (
            "--seed=42 --instance=sat.cnf --instance_features=[] --wp=0.3",
            "cost={0}; runtime=T; status=SUCCESS",
        ),
    ],
)
def test_protocols(capsys, words, answer):
    assert steps(0.3) != steps(0.5)
    assert main(["target", "walksat", *shlex.split(words)]) == 0
    output, errors = capsys.readouterr()
    pattern = re.sub(r"\bT\b", r"\\d+\\.\\d+", answer.format(steps(0.3)))
    assert re.fullmatch(pattern + "\n", output) and not errors


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("sat.cnf 0 5 100 42 -wp 7", "must be in"),
        ("sat.cnf 0 5 100 42 -wq 0.5", "no parameter 'wq'"),
        ("sat.cnf 0 soon 100 42", "cutoff time"),
        ("sat.cnf 0", "ParamILS passes"),
        ("absent.cnf 0 5 100 42", "absent.cnf"),
    ],
)
def test_bad_input_aborts_the_configuration(capsys, words, message):
    assert main(["target", "walksat", *words.split()]) == 1
    output, errors = capsys.readouterr()
    assert output.startswith("Result for ParamILS: ABORT") and message in errors


def has_irace():
    check = ["Rscript", "-e", "library(irace)"]
    return shutil.which("Rscript") and not subprocess.run(check, capture_output=True).returncode


def test_irace_tunes_through_it(folder, capsys):
    if not has_irace():
        pytest.skip("irace is not installed (Debian: r-cran-irace)")
    assert main(["target", "walksat", "--irace-space"]) == 0
    (folder / "parameters.txt").write_text(capsys.readouterr().out)
    (folder / "instances.txt").write_text(f"{folder / 'sat.cnf'}\n")
    runner = folder / "target-runner"
    command = shlex.join([sys.executable, "-m", "synth", "target", "walksat"])
    runner.write_text(f'#!/bin/sh\nexec {command} "$@"\n')
    runner.chmod(0o755)
    # The smallest race that irace accepts, since every run starts Python.
    (folder / "scenario.txt").write_text(
        'trainInstancesDir = ""\ntrainInstancesFile = "instances.txt"\nseed = 1\n'
        "maxExperiments = 14\nnbIterations = 1\nnbConfigurations = 2\nminNbSurvival = 1\n"
        "firstTest = 2\nmu = 2\nelitist = 0\n"
    )
    program = """
        irace::irace.cmdline(character())
        load("irace.Rdata")
        costs <- iraceResults$experiments
        for (run in seq_len(nrow(costs))) for (id in seq_len(ncol(costs)))
            cat("seen", iraceResults$allConfigurations$wp[id],
                iraceResults$state$.irace$instancesList$seed[run], costs[run, id], "\\n")
    """
    (folder / "tune.R").write_text(program)
    done = subprocess.run(["Rscript", "tune.R"], capture_output=True, text=True, timeout=600)
    assert done.returncode == 0 and "Best configurations" in done.stdout, done.stdout + done.stderr
    seen = re.findall(r"^seen (\S+) (\d+) (\d+)", done.stdout, re.MULTILINE)
    assert len(seen) >= 4
    for wp, seed, cost in seen:
        assert int(cost) == steps(wp, int(seed))
