import os
import signal
import subprocess
import sys
import threading
import time
from dataclasses import replace

import numpy as np
import psutil
import pytest

from evaluators.parallel import dispatch, local
from evaluators.parallel.crew import WorkerError
from evaluators.parallel.jobs import execute
from evaluators.parallel.pool import Pool
from evaluators.running import Instance
from primitives.errors import InputError
from tests.pools import (
    FORMULAS,
    endless_job,
    eventually,
    has_ended,
    some_jobs,
    without_times,
    workers_of,
)
from tests.shared import ROOT


def directly(jobs):
    instances = [Instance(formula) for formula in FORMULAS]
    return without_times(execute(job, instances.__getitem__) for job in jobs)


@pytest.fixture(scope="class", params=[1, 2])
def pool(request):
    with Pool(FORMULAS, request.param) as opened:
        yield opened


class TestAnyNumberOfWorkers:
    def test_results_are_those_of_running_the_jobs_directly(self, pool):
        jobs, before = some_jobs(60), pool.kernel_seconds
        expected = directly(jobs)
        results = pool.run(jobs)
        assert without_times(results) == expected
        spent = np.concatenate(results)["seconds"].sum()
        assert pool.kernel_seconds - before == pytest.approx(spent)
        assert pool.run([]) == []

    def test_callbacks_come_in_the_callers_thread(self, pool):
        calls = []
        results = pool.run(
            some_jobs(20),
            meanwhile=lambda: calls.append((threading.get_ident(), "meanwhile", None)),
            done=lambda number, runs: calls.append((threading.get_ident(), number, runs)),
        )
        assert {thread for thread, _, _ in calls} == {threading.get_ident()}
        assert calls[0][1] == "meanwhile"
        assert sorted(number for _, number, _ in calls[1:]) == list(range(20))
        assert all(runs is results[number] for _, number, runs in calls[1:])

    def test_the_time_limit_stops_running_jobs_and_skips_the_rest(self, pool):
        jobs = [endless_job()] * 30 + some_jobs(100)
        assert [len(runs) for runs in pool.run(jobs, seconds=0.2)] == [0] * len(jobs)
        assert without_times(pool.run(jobs[-3:])) == directly(jobs[-3:])

    def test_bad_input_arrives_as_such_and_the_pool_goes_on(self, pool):
        jobs = some_jobs(3)
        with pytest.raises(InputError, match="braek"):
            pool.run([replace(jobs[0], text="argmin(clause, braek)"), endless_job()])
        assert without_times(pool.run(jobs)) == directly(jobs)


@pytest.mark.filterwarnings("error::pytest.PytestUnhandledThreadExceptionWarning")
def test_an_error_with_full_queues_leaves_nothing_behind():
    bulky = replace(endless_job(), instances=np.full(20_000, 3), seeds=np.arange(20_000))
    threads = set(threading.enumerate())
    with Pool(FORMULAS, 2) as pool:
        pool.run(some_jobs(4))
        with pytest.raises(ZeroDivisionError):
            pool.run([bulky] * 30, meanwhile=lambda: time.sleep(0.5) or 1 / 0)
        assert not workers_of()
    eventually(lambda: set(threading.enumerate()) <= threads, 10)


def test_workers_stay_between_calls_and_a_killed_one_costs_only_a_retry():
    jobs = some_jobs(200)
    with Pool(FORMULAS, 2) as pool:
        pool.run(jobs[:4])
        first = workers_of()
        pool.run(jobs[:4])
        assert workers_of() == first and len(first) == pool.workers == 2
        victims = first[:1]
        results = pool.run(jobs, done=lambda *_: victims and victims.pop().kill())
        assert without_times(results) == directly(jobs)
        pool.run(jobs[:4])
        assert not set(workers_of()) & set(first)
    assert not workers_of()


def test_workers_that_keep_dying_end_in_a_clear_error():
    killed, over = set(), threading.Event()

    def kill_every_worker():
        while not over.wait(0.05):
            for worker in set(workers_of()) - killed:
                killed.add(worker)
                try:
                    worker.kill()
                except psutil.NoSuchProcess:
                    continue

    killer = threading.Thread(target=kill_every_worker)
    killer.start()
    try:
        with Pool(FORMULAS, 2) as pool, pytest.raises(WorkerError, match="workers died"):
            pool.run([endless_job()])
    finally:
        over.set()
        killer.join()
    assert len(killed) >= dispatch.MAX_ATTEMPTS


def test_workers_with_too_many_kernels_are_replaced(monkeypatch):
    jobs = some_jobs(2)
    with Pool(FORMULAS, 2) as pool:
        pool.run(jobs)
        worn = workers_of()
        monkeypatch.setattr(local, "MAX_KERNELS", 0)
        assert without_times(pool.run(jobs)) == directly(jobs)
        assert worn and all(map(has_ended, worn))


def test_a_single_process_hands_over_to_a_worker_once_it_holds_too_many_kernels(monkeypatch):
    jobs = some_jobs(2)
    with Pool(FORMULAS, 1) as pool:
        expected = without_times(pool.run(jobs))
        assert not workers_of()
        monkeypatch.setattr(local, "MAX_KERNELS", -1)
        seen = []
        results = pool.run(jobs, meanwhile=lambda: seen.extend(eventually(workers_of)))
        assert without_times(results) == expected and len(seen) == 1


def script(tmp_path, body):
    """It has no `__main__` guard."""
    path = tmp_path / "script.py"
    path.write_text(
        "import synth\nfrom evaluators.parallel.pool import Pool\nfrom tests.pools import *\n"
        + body
    )
    return subprocess.Popen(
        [sys.executable, path],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        env={**os.environ, "PYTHONPATH": str(ROOT)},
        start_new_session=True,
    )


ENDLESS = """
try:
    with Pool(FORMULAS, 2) as pool:
        pool.run(some_jobs(1) + [endless_job()] * 9, done=lambda *_: print("busy", flush=True))
except KeyboardInterrupt:
    print("interrupted")
"""


@pytest.mark.parametrize("moment", ["starting", "busy"])
def test_ctrl_c_ends_everything_quietly(tmp_path, moment):
    with script(tmp_path, ENDLESS) as process:
        try:
            if moment == "busy":
                assert process.stdout.readline() == "busy\n"
            workers = eventually(lambda: workers_of(process.pid))
            os.killpg(process.pid, signal.SIGINT)
            output, errors = process.communicate(timeout=60)
        finally:
            process.kill()
    assert output.endswith("interrupted\n") and errors == ""
    assert all(map(has_ended, workers))


def test_no_worker_outlives_a_killed_parent(tmp_path):
    with script(tmp_path, ENDLESS) as process:
        try:
            assert process.stdout.readline() == "busy\n"
            children = psutil.Process(process.pid).children()
        finally:
            process.kill()
        assert len(children) >= 2
        eventually(lambda: all(map(has_ended, children)))
        assert process.stderr.read() == ""


def test_a_scripts_own_primitive_reaches_the_workers(tmp_path):
    body = """
@synth.operator
def doubled(x):
    "Twice as much."
    return 2 * x

jobs = some_jobs(4, text="chance(0.5, uniform(clause), argmin(clause, doubled(break)))")
with Pool(FORMULAS, 1) as one, Pool(FORMULAS, 2) as two:
    print(without_times(one.run(jobs)) == without_times(two.run(jobs)))
"""
    with script(tmp_path, body) as process:
        assert process.communicate(timeout=120) == ("True\n", "")
