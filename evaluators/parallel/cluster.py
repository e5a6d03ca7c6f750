"""Workers of a Dask cluster, through joblib's back end. They share no files with this process."""

from __future__ import annotations

import contextlib
import logging
import time
from collections.abc import Callable, Iterator
from concurrent.futures import BrokenExecutor, CancelledError, Future
from importlib import metadata
from typing import Any

from joblib import parallel_config
from joblib.parallel import get_active_backend

from evaluators.parallel.crew import WorkerError
from evaluators.parallel.worker import Batch, Cargo, Reply, holds, perform, set_clock, unload
from primitives.errors import InputError

CONNECT_SECONDS = 10
WORKER_WAIT_SECONDS = 1800
_DISTRIBUTION = "satsynth"
_LOG = logging.getLogger(__name__)


class _Task:
    """A batch in the form that joblib's back ends take, and opaque to Dask."""

    def __init__(self, batch: Batch) -> None:
        self._batch = batch

    @property
    def items(self) -> list[tuple[Callable[[], Reply], tuple[()], dict[str, Any]]]:
        return [(self.perform, (), {})]

    def perform(self) -> Reply:
        from distributed import get_worker

        worker = get_worker()
        if not holds(self._batch.cargo):
            return Reply(missing=worker.address)
        # Dask cannot interrupt a task, but it marks one whose client has gone.
        state = worker.state.tasks[worker.get_current_task()]
        return perform(self._batch, lambda: bool(state.state == "cancelled"))


class ClusterCrew:
    """Workers may come and go. Replacing worn ones is left to Dask's nannies."""

    batch_seconds = 0.15

    def __init__(self, address: str) -> None:
        try:
            import distributed
        except ImportError:
            raise InputError(
                "a scheduler needs Dask; install it with: pip install 'satsynth[cluster]'"
            ) from None
        try:
            host, port = distributed.comm.get_address_host_port(address)
        except (ValueError, NotImplementedError):
            host, port = "", 0
        if not host or not 0 < port < 2**16:
            raise InputError(f"{address!r} is not a scheduler's address, such as tcp://HOST:8786")
        self._dask = distributed
        self._address = address
        self._client: Any = None
        self._backend: Any = None
        self._idle_since: float | None = None
        self.size = 0
        self._connect()

    def _connect(self) -> None:
        try:
            self._client = self._dask.Client(
                self._address, timeout=CONNECT_SECONDS, set_as_default=False
            )
        except (OSError, ValueError, TypeError, RuntimeError, AssertionError) as error:
            raise WorkerError(
                f"cannot reach a Dask scheduler at {self._address}: {error}"
            ) from None
        try:
            with self._reaching():
                self._check_release(
                    "the scheduler",
                    lambda: self._client.run_on_scheduler(metadata.version, _DISTRIBUTION),
                )
                self.size = len(self._client.nthreads())
        except BaseException:
            self.reset()
            raise
        with parallel_config(backend="dask", client=self._client):
            self._backend, _ = get_active_backend()
        self._backend.start_call()

    @contextlib.contextmanager
    def _reaching(self) -> Iterator[None]:
        try:
            if self._client.status != "running":
                raise ConnectionError
            yield
        except OSError:
            raise WorkerError(f"lost the Dask scheduler at {self._address}") from None

    def _check_release(self, place: str, ask: Callable[[], str]) -> None:
        """Another release may take other steps, which would mix two algorithms' results."""
        try:
            theirs = ask()
        except ImportError:
            raise WorkerError(f"{_DISTRIBUTION} is not installed where {place} runs") from None
        with contextlib.suppress(metadata.PackageNotFoundError):
            if theirs != (ours := metadata.version(_DISTRIBUTION)):
                raise WorkerError(f"{place} has {_DISTRIBUTION} {theirs}, but this is {ours}")

    def _call(self, worker: str, function: Callable[..., Any], *arguments: object) -> Any:
        return self._client.run(function, *arguments, workers=[worker])[worker]

    def _supply(self, worker: str, cargo: Cargo) -> None:
        # If the worker has died meanwhile, its batch simply goes to another.
        with contextlib.suppress(OSError, KeyError):
            if not self._call(worker, holds, cargo.name):
                self._check_release(
                    f"the worker {worker}",
                    lambda: self._call(worker, metadata.version, _DISTRIBUTION),
                )
                self._call(worker, unload, cargo)
                self._call(worker, set_clock, cargo.name, time.time())

    def submit(self, batch: Batch, cargo: Cargo) -> Future[Any]:
        if self._client is None:
            self._connect()
        future: Future[Any] = self._backend.submit(_Task(batch), callback=lambda _: None)
        return future

    def reply(self, future: Future[Any], cargo: Cargo) -> Reply:
        try:
            reply: Reply = self._backend.retrieve_result_callback(future.result())[0]
        except (self._dask.KilledWorker, CancelledError) as error:
            self.check()
            raise BrokenExecutor from error
        except ImportError as error:
            raise WorkerError(f"a Dask worker lacks a package: {error}") from None
        if reply.missing is not None:
            self._supply(reply.missing, cargo)
            self.check()
        return reply

    def check(self) -> None:
        with self._reaching():
            self.size = len(self._client.nthreads())
        if self.size:
            self._idle_since = None
        elif self._idle_since is None:
            self._idle_since = time.monotonic()
            _LOG.warning("waiting for workers to join the scheduler at %s", self._address)
        elif time.monotonic() - self._idle_since > WORKER_WAIT_SECONDS:
            raise WorkerError(
                f"the scheduler at {self._address} has had no workers for "
                f"{WORKER_WAIT_SECONDS // 60} minutes"
            )

    def is_worn(self, reply: Reply) -> bool:
        return False

    def reset(self) -> None:
        backend, client, self._backend, self._client = self._backend, self._client, None, None
        if backend is not None:
            backend.abort_everything()
            backend.stop_call()
        if client is not None:
            client.close()
