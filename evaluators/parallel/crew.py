"""What the pool asks of a set of workers, wherever they are."""

from __future__ import annotations

from concurrent.futures import Future
from typing import Any, Protocol

from evaluators.parallel.worker import Batch, Cargo, Reply
from primitives.errors import InputError


class WorkerError(InputError):
    """Workers keep dying, or cannot be reached. The message is fit to show to a user."""


class Crew(Protocol):
    """`batch_seconds` is how long a batch must last for the cost of sending it not to matter."""

    batch_seconds: float
    size: int

    def submit(self, batch: Batch, cargo: Cargo) -> Future[Any]: ...

    def reply(self, future: Future[Any], cargo: Cargo) -> Reply:
        """Of a finished future. Raises `BrokenExecutor` if the batch was lost with a worker."""

    def check(self) -> None:
        """Called while replies are awaited. Raises WorkerError if none can come."""

    def is_worn(self, reply: Reply) -> bool:
        """Whether the workers should be replaced, to get their memory back."""

    def reset(self) -> None:
        """Drop all batches and let go of the workers, until the next batch is submitted."""
