import os
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import psutil
import pytest

import synth
from evaluators.dimacs import write_dimacs
from tests.pools import FORMULAS, UNSATISFIABLE, eventually, has_ended

SATISFIABLE = FORMULAS[0]
MODEL = "print('s SATISFIABLE'); print('v', *range(1, 31)); print('v', *range(31, 61), 0)"


def python(code, *words):
    return shlex.join([sys.executable, "-I", "-S", "-c", code, "{instance}", *words])


def record(template, formula=SATISFIABLE, **options):
    return synth.compare(
        formula, [], external={"x": template}, runs=1, jobs=1, **options
    ).records()[0]


@pytest.mark.parametrize(
    ("code", "status"),
    [
        (f"{MODEL}; raise SystemExit(10)", "satisfiable"),
        ("print('s SATISFIABLE'); print('v', *range(-60, 1))", "wrong"),
        (f"{MODEL}; print('v -1')", "wrong"),
        (f"{MODEL}; print('v 61')", "wrong"),
        (f"{MODEL}; print('v one')", "wrong"),
        ("print('s UNSATISFIABLE')", "unsatisfiable"),
        ("print('s UNKNOWN'); raise SystemExit(1)", "unknown"),
        ("import os; os.kill(os.getpid(), 9)", "crashed"),
    ],
)
def test_answers_are_checked(code, status):
    run = record(python(code))
    assert (run["status"], run["solved"]) == (status, int(status.endswith("satisfiable")))


def test_a_model_from_anyone_refutes_a_claim_of_unsatisfiability():
    liar = {"liar": python("print('s UNSATISFIABLE')")}
    comparison = synth.compare(SATISFIABLE, "walksat", external=liar, runs=2, jobs=1)
    assert comparison.objective == "seconds"
    assert [(row.name, row.solved) for row in comparison.standings()] == [
        ("walksat", 1),
        ("liar", 0),
    ]
    assert "liar gave a WRONG answer in 2 runs" in str(comparison)


def test_placeholders_are_filled_and_other_words_arrive_as_they_are(tmp_path):
    code = (
        "import sys; text = open(sys.argv[1]).read(); "
        "open(sys.argv[2], 'w').write(repr(sys.argv[3:]) + text); print('c steps 12')"
    )
    seen = tmp_path / "seen"
    template = python(code, str(seen), "--seed={seed}", "{timeout}", "{steps}", "$HOME *")
    run = record(template, timeout=2.5, max_steps=77)
    words = [f"--seed={run['seed']}", "3", "77", "$HOME *"]
    assert seen.read_text().startswith(f"{words}p cnf 60 {SATISFIABLE.clause_count}\n")
    assert (run["steps"], run["work"]) == (12, None)


def spinner(path):
    """It leaves the work to a child, which notes its number and the instance's path."""
    code = (
        "import os, sys\nif os.fork(): os.wait()\n"
        "open(sys.argv[2], 'w').write('%d %s' % (os.getpid(), sys.argv[1]))\nwhile True: pass"
    )
    return python(code, str(path))


def test_a_timeout_counts_and_kills_the_solvers_children(tmp_path):
    run = record(spinner(tmp_path / "pid"), timeout=0.2)
    assert run["status"] == "unknown" and run["seconds"] > 0.01
    pid = int((tmp_path / "pid").read_text().split()[0])
    eventually(lambda: not psutil.pid_exists(pid) or has_ended(psutil.Process(pid)))


def test_sleeping_is_not_cpu_time_but_has_its_limit():
    assert record(python(f"import time; time.sleep(0.5); {MODEL}"))["seconds"] < 0.4
    assert record(python("import time; time.sleep(600)"), timeout=0.1)["status"] == "unknown"


def test_nothing_is_left_after_a_kill(tmp_path):
    write_dimacs(SATISFIABLE, tmp_path / "a.cnf")
    note = tmp_path / "pid"
    words = ["compare", "a.cnf", "--jobs", "1", "--external", f"x={spinner(note)}"]
    with subprocess.Popen([sys.executable, "-m", "synth", *words], cwd=tmp_path) as owner:
        try:
            pid, instance = eventually(lambda: note.exists() and note.read_text()).split(" ", 1)
            solver = psutil.Process(int(pid))
            assert os.path.exists(instance)
        finally:
            owner.kill()
    eventually(lambda: has_ended(solver) and not Path(instance).parent.exists())


@pytest.mark.parametrize(
    ("template", "message"),
    [
        ("cat", "needs {instance}"),
        ("cat {instanse}", "did you mean 'instance'"),
        ("cat '{instance}", "cannot split"),
        ("cat {instance} {steps}", "give --max-steps"),
        ("cat < {instance}", "no shell"),
        ("no-such-solver {instance}", "cannot find the program"),
        (python("print('s SATISFIABLE')"), "no model to check"),
        (python("raise SystemExit('unknown flag')"), "code 1 and no 's' line: unknown flag"),
    ],
)
def test_a_command_that_cannot_work_is_refused(template, message):
    with pytest.raises(synth.InputError, match=message):
        record(template)


@pytest.mark.skipif(not shutil.which("minisat"), reason="minisat is not installed")
def test_a_real_solver_in_workers():
    minisat = {"minisat": "minisat -rnd-seed={seed} {instance} {model}"}
    comparison = synth.compare([SATISFIABLE, UNSATISFIABLE], [], external=minisat, runs=2, jobs=2)
    statuses = [run["status"] for run in comparison.records()]
    assert statuses == ["satisfiable"] * 2 + ["unsatisfiable"] * 2
