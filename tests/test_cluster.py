"""A real scheduler and real worker processes, on loopback only."""

import contextlib
import json
import socket
import subprocess
import sys

import pytest

from evaluators.parallel import cluster
from evaluators.parallel.crew import WorkerError
from evaluators.parallel.pool import Pool
from primitives.errors import InputError
from tests.pools import FORMULAS, endless_job, eventually, some_jobs, without_times

distributed = pytest.importorskip("distributed", reason="the cluster extra is not installed")

LOOPBACK = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]


class Cluster:
    def __init__(self, folder):
        self.folder = folder
        self.processes = []
        self.file = folder / "scheduler.json"
        self.scheduler = self.start("scheduler", "--port", "0", "--scheduler-file", self.file)

    def start(self, kind, *words):
        home = self.folder / str(len(self.processes))
        home.mkdir()
        with (home / "log").open("w") as log:
            command = [sys.executable, "-m", f"distributed.cli.dask_{kind}", *words, *LOOPBACK]
            self.processes.append(subprocess.Popen(command, cwd=home, stdout=log, stderr=log))
        return self.processes[-1]

    @property
    def address(self):
        def read():
            with contextlib.suppress(OSError, ValueError):
                return json.loads(self.file.read_text())["address"]

        return eventually(read)

    def add_workers(self, count):
        options = ["--nthreads", "1", "--no-nanny", "--local-directory", "."]
        workers = [self.start("worker", self.address, *options) for _ in range(count)]
        with self.client() as client:
            client.wait_for_workers(count, timeout=120)
        return workers

    def client(self):
        return distributed.Client(self.address, set_as_default=False)


@pytest.fixture
def running(tmp_path):
    started = Cluster(tmp_path)
    yield started
    for process in started.processes:
        process.kill()
        process.wait()


def test_a_cluster_gives_the_local_results_through_thick_and_thin(running, monkeypatch):
    with Pool(FORMULAS, 1, running.address) as empty:
        assert [len(runs) for runs in empty.run(some_jobs(2), seconds=0.1)] == [0, 0]

    jobs = some_jobs(300)
    with Pool(FORMULAS, 1) as pool:
        expected = without_times(pool.run(jobs))
    victims = running.add_workers(2)[:1]
    deliveries = []
    call = cluster.ClusterCrew._call

    def counted(crew, worker, function, *arguments):
        if function is cluster.unload:
            deliveries.append(worker)
        return call(crew, worker, function, *arguments)

    monkeypatch.setattr(cluster.ClusterCrew, "_call", counted)
    with Pool(FORMULAS, 1, running.address) as pool:
        assert pool.workers == 2
        assert without_times(pool.run(jobs[:60])) == expected[:60]
        results = pool.run(jobs, done=lambda *_: victims and victims.pop().kill())
        assert without_times(results) == expected
        assert len(deliveries) == len(set(deliveries)) == 2

        assert len(pool.run([endless_job()], seconds=0.3)[0]) == 0
        with pytest.raises(InputError, match="braek"):
            pool.run(some_jobs(1, text="argmin(clause, braek)"))

        def interrupt():
            with running.client() as client:
                busy = lambda dask_worker: dask_worker.state.executing_count  # noqa: E731
                eventually(lambda: any(client.run(busy).values()))
            raise KeyboardInterrupt

        # The one worker that is left can do more only if the abandoned job has stopped.
        with pytest.raises(KeyboardInterrupt):
            pool.run([endless_job()], meanwhile=interrupt)
        assert without_times(pool.run(jobs[:3], seconds=60)) == expected[:3]

        with pytest.raises(WorkerError, match="scheduler"):
            pool.run([endless_job()], meanwhile=running.scheduler.kill)


def test_an_unreachable_scheduler_is_named(monkeypatch):
    monkeypatch.setattr(cluster, "CONNECT_SECONDS", 0.3)
    with socket.socket() as unanswered:
        unanswered.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{unanswered.getsockname()[1]}"
        with pytest.raises(WorkerError, match=f"cannot reach a Dask scheduler at {address}"):
            Pool(FORMULAS, 1, address)


@pytest.mark.parametrize("address", ["", "bogus://127.0.0.1:1", "127.0.0.1", "127.0.0.1:port"])
def test_a_malformed_address_is_refused_without_connecting(address, monkeypatch):
    monkeypatch.setattr(distributed, "Client", lambda *_, **__: pytest.fail("it connected"))
    with pytest.raises(InputError, match="not a scheduler's address"):
        Pool(FORMULAS, 1, address)


def test_the_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match=r"satsynth\[cluster\]"):
        Pool(FORMULAS, 1, "")
