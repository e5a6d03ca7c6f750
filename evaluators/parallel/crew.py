"""What the pool asks of a set of workers, wherever they are."""

from __future__ import annotations

from concurrent.futures import Future
from typing import Protocol

from evaluators.parallel.worker import Batch, Reply
from primitives.errors import InputError


class WorkerError(InputError):
    """Workers keep dying, or cannot be reached. The message is fit to show to a user."""


class Crew(Protocol):
    """`batch_seconds` is how long a batch must last for the cost of sending it not to matter."""

    batch_seconds: float

    @property
    def size(self) -> int: ...

    def now(self) -> float:
        """The time on the clock that deadlines are given in."""

    def submit(self, batch: Batch) -> Future[Reply]:
        """The future fails with `BrokenExecutor` if the batch was lost with a worker."""

    def check(self) -> None:
        """Called while replies are awaited. Raises WorkerError if none can come."""

    def is_worn(self, reply: Reply) -> bool:
        """Whether the workers should be replaced, to get their memory back."""

    def reset(self) -> None:
        """Drop all batches. The next one may be submitted straight away."""

    def close(self) -> None: ...
