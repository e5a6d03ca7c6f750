"""Runs that last: the real commands in fresh processes, interrupted in every way."""

import contextlib
import json
import resource
import shutil
import signal
import sqlite3
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import psutil
import pytest

from populations.store import Store, StoreReader
from synth.cli import main
from tests.pools import eventually, has_ended, planted

GENERATIONS = 3
COMMANDS = {
    "evolve": ["evolve", "--from", "walksat", "--population", "4"],
    "tune": ["tune", "novelty+"],
}
# The command line, except that a signal is sent in the middle of the n-th batch of some phase.
# The phase "advance" is any generation after the first checkpoint.
SABOTEUR = """
import functools, os, sys
from populations.bench import Bench
from synth.cli import main

phase, (left, signal, victim) = sys.argv[1], map(int, sys.argv[2:5])
usual = Bench.run

def strike(*_):
    global signal
    if signal:
        sent, signal = signal, 0
        os.kill(victim or os.getpid(), sent)

def run(bench, entries, name, **options):
    global left
    is_advance = name == "race" and bench.store.record("checkpoint") is not None
    left -= phase == ("advance" if is_advance else name)
    if left == 0:
        bench.pool.run = functools.partial(bench.pool.run, done=strike)
    return usual(bench, entries, name, **options)

Bench.run = run
sys.exit(main(sys.argv[5:]))
"""
PLUGIN = """
import pathlib
import synth

pathlib.Path(__file__).with_suffix(".ran").touch()

@synth.operator
def cubed(x):
    "The third power."
    return x * x * x
"""


def write_instance(path, seed):
    formula = planted(seed)
    clauses = [" ".join(map(str, [*clause, 0])) for clause in formula.clauses()]
    path.write_text("\n".join([f"p cnf {formula.variables} {len(clauses)}", *clauses, ""]))


def launch(words, *, sabotage=None, largest_file=None):
    def prepare():
        # A shell starts background jobs with Ctrl-C ignored.
        signal.signal(signal.SIGINT, signal.SIG_DFL)
        if largest_file is not None:
            resource.setrlimit(resource.RLIMIT_FSIZE, (largest_file, largest_file))

    program = ["-m", "synth"] if sabotage is None else ["-c", SABOTEUR, *map(str, sabotage)]
    command = [sys.executable, *program, *words]
    done = subprocess.run(command, capture_output=True, text=True, preexec_fn=prepare)
    assert "Traceback" not in done.stderr, done.stderr
    return done


def finish(words, **options):
    done = launch(words, **options)
    assert done.returncode == 0, done.stderr
    return done


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir() if path.name != "run.lock"}


def outcome(folder):
    """All that should depend on the seed alone."""
    summary = json.loads((folder / "summary.json").read_text())
    with contextlib.closing(sqlite3.connect(folder / "run.sqlite")) as database:
        query = "SELECT text, operator FROM candidates WHERE generation >= 0 ORDER BY id"
        candidates = database.execute(query).fetchall()
    return {
        "best": (folder / "best.sls").read_text(),
        "cost": summary["winner"]["cost"],
        "test": [(row["algorithm"], row["par10_steps"]) for row in summary["test"]],
        "candidates": candidates,
    }


def stored(folder, ask):
    with contextlib.closing(StoreReader(folder)) as reader:
        return ask(reader)


def last_generation(folder):
    return stored(folder, StoreReader.progress)[-1].generation


@dataclass
class Reference:
    """An uninterrupted run, and the words to run it again."""

    command: list
    instances: Path
    folder: Path
    printed: str = ""

    def words(self, out, *more, budget=("--generations", GENERATIONS), jobs=1):
        words = [*self.command, self.instances, "--out", out, "--jobs", jobs, *budget, *more]
        return list(map(str, words))


@pytest.fixture(scope="module")
def instances(tmp_path_factory):
    folder = tmp_path_factory.mktemp("instances")
    for seed in range(5):
        write_instance(folder / f"{seed}.cnf", seed)
    return folder


@pytest.fixture(scope="module", params=COMMANDS)
def reference(request, instances, tmp_path_factory):
    run = Reference(COMMANDS[request.param], instances, tmp_path_factory.mktemp("run") / "out")
    run.printed = finish(run.words(run.folder)).stdout
    return run


@pytest.fixture
def copy(reference, tmp_path):
    return Path(shutil.copytree(reference.folder, tmp_path / "copy"))


@pytest.fixture
def refused(capsys):
    def check(words, folder, *causes):
        before = contents(folder)
        assert main(words) == 1
        message = capsys.readouterr().err
        assert all(cause in message for cause in causes), message
        assert contents(folder) == before

    return check


def test_no_interruption_changes_the_result(reference, tmp_path):
    out = tmp_path / "out"
    words = reference.words(out, "--resume")

    # Before the first checkpoint there is nothing to keep, not even the seed.
    early = launch(reference.words(out, "--seed", 9), sabotage=("pilot", 1, signal.SIGKILL, 0))
    assert early.returncode == -signal.SIGKILL

    stopped = launch(reference.words(out), sabotage=("advance", 2, signal.SIGINT, 0))
    assert stopped.returncode == 130 and "--resume" in stopped.stderr
    assert last_generation(out) == 1 and (out / "best.sls").exists()

    full = launch(words, largest_file=(out / "run.sqlite").stat().st_size // 2)
    assert full.returncode == 1 and "run.sqlite" in full.stderr and "--resume" in full.stderr
    assert last_generation(out) == 1

    two_workers = reference.words(out, "--resume", jobs=2)
    assert launch(two_workers, sabotage=("advance", 2, signal.SIGKILL, 0)).returncode < 0
    assert last_generation(out) == 2

    assert launch(words, sabotage=("final race", 2, signal.SIGKILL, 0)).returncode < 0
    assert last_generation(out) == GENERATIONS and not (out / "summary.json").exists()

    finish(words)
    assert outcome(out) == outcome(reference.folder)


def test_an_extended_run_on_two_workers_equals_a_whole_one(reference, tmp_path):
    out = tmp_path / "out"
    finish(reference.words(out, budget=("--generations", 1), jobs=2))
    assert outcome(out) != outcome(reference.folder)
    finish(reference.words(out, "--resume", jobs=2))
    assert outcome(out) == outcome(reference.folder)


def test_resuming_a_finished_run_only_prints_it(reference, copy, capsys):
    totals = stored(copy, StoreReader.totals)
    assert main(reference.words(copy, "--resume", budget=())) == 0
    assert capsys.readouterr().out == reference.printed
    assert stored(copy, StoreReader.totals) == totals
    assert contents(copy)["summary.json"] == contents(reference.folder)["summary.json"]


def test_more_time_extends_a_run_once(reference, copy, capsys):
    # So that the new budget does not depend on how long the reference took.
    with contextlib.closing(Store(copy)) as store:
        store.commit(elapsed=0.0)
    words = reference.words(copy, "--resume", budget=("--time", 4))
    assert main(words) == 0
    summary = json.loads((copy / "summary.json").read_text())
    assert summary["search"]["generations"] > GENERATIONS and summary["budget"]["seconds"] == 4

    # The finals may have ended early; the time that is left does not reopen the search.
    with contextlib.closing(Store(copy)) as store:
        store.commit(elapsed=0.0)
    assert main(words) == 0
    assert json.loads((copy / "summary.json").read_text()) == summary


def test_what_does_not_fit_the_folder_is_refused(reference, copy, tmp_path, refused):
    refused(reference.words(copy), copy, str(copy), "--resume")
    refused(reference.words(copy, "--resume", "--seed", 1), copy, "seed is 0, not 1")
    refused(reference.words(copy, "--resume", "--objective", "steps"), copy, "objective")
    for command in (["tune", "walksat"], ["evolve", "--from", "novelty"]):
        other = Reference(command, reference.instances, copy)
        cause = command[-1] if command[0] == reference.command[0] else "command"
        refused(other.words(copy, "--resume"), copy, cause)

    changed = Reference(reference.command, tmp_path / "changed", copy)
    shutil.copytree(reference.instances, changed.instances)
    write_instance(changed.instances / "3.cnf", 33)
    refused(changed.words(copy, "--resume"), copy, "3.cnf", "changed")
    (changed.instances / "3.cnf").unlink()
    refused(changed.words(copy, "--resume"), copy, "3.cnf", "missing")

    refused(reference.words(changed.instances, "--resume"), changed.instances, "holds no run")


def test_a_second_process_is_refused(reference, copy):
    with contextlib.closing(Store(copy)):
        second = launch(reference.words(copy, "--resume"))
    assert second.returncode == 1 and f"another process is running in {copy}" in second.stderr
    assert contents(copy) == contents(reference.folder)


@pytest.mark.parametrize(
    ("harm", "cause"),
    [
        ("PRAGMA user_version = 2", "format version 2"),
        ("DROP TABLE candidates", "damaged"),
        ("UPDATE records SET json = '{' WHERE name = 'checkpoint'", "damaged"),
        (lambda data: b"", "damaged"),
        (lambda data: data[: len(data) // 2], "damaged"),
        (lambda data: b"not a database" * 99, "damaged"),
        # The fifth page is where the table of candidates begins.
        (lambda data: data[: 4 * 4096] + b"\xff" * 4096 + data[5 * 4096 :], "damaged"),
    ],
)
def test_a_later_or_damaged_store_is_refused(reference, copy, refused, harm, cause):
    path = copy / "run.sqlite"
    if callable(harm):
        path.write_bytes(harm(path.read_bytes()))
    else:
        with contextlib.closing(sqlite3.connect(path)) as database:
            database.executescript(harm)
    refused(reference.words(copy, "--resume"), copy, str(path), cause)


def test_a_disk_that_is_full_from_the_start_leaves_a_usable_folder(instances, tmp_path):
    words = Reference(COMMANDS["tune"], instances, tmp_path).words(
        tmp_path, budget=("--generations", 0)
    )
    assert launch(words, largest_file=5000).returncode == 1
    assert (tmp_path / "run.sqlite").exists()
    assert main(words) == 0


def test_a_cluster_that_loses_a_worker_gives_the_local_result(reference, tmp_path):
    pytest.importorskip("distributed", reason="the cluster extra is not installed")
    from tests.test_cluster import Cluster

    cluster = Cluster(tmp_path)
    try:
        victim = psutil.Process(cluster.add_workers(2)[0].pid)
        words = reference.words(tmp_path / "out", "--scheduler", cluster.address)
        finish(words, sabotage=("advance", 2, signal.SIGKILL, victim.pid))
        eventually(lambda: has_ended(victim))
    finally:
        for process in cluster.processes:
            process.kill()
            process.wait()
    assert outcome(tmp_path / "out") == outcome(reference.folder)


@pytest.mark.parametrize("command", [["tune"], ["evolve", "--population", "4", "--from"]])
def test_own_primitives_reach_workers_and_only_on_request(command, instances, tmp_path):
    plugin, out = tmp_path / "mine.py", tmp_path / "out"
    plugin.write_text(PLUGIN)
    run = Reference([*command, "sample(clause, 1 / cubed(break + 0.7))"], instances, out)
    budget = ("--generations", 1)
    words = run.words(out, "--plugin", plugin, "--resume", budget=budget, jobs=2)
    assert launch(words, sabotage=("advance", 1, signal.SIGKILL, 0)).returncode < 0

    plugin.with_suffix(".ran").unlink()
    bare = launch(run.words(out, "--resume", budget=budget))
    assert bare.returncode == 1 and "cubed" in bare.stderr
    assert not plugin.with_suffix(".ran").exists()
    assert not any(b"x * x * x" in data for data in contents(out).values())

    plugin.write_text(PLUGIN.replace("x * x * x", "x * x"))
    assert "its plugins" in launch(words).stderr
    plugin.write_text(PLUGIN)
    finish(words)
    assert last_generation(out) == 1
    assert any("cubed" in text for text, _ in outcome(out)["candidates"][1:])
