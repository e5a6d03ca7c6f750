"""Running a kernel in pieces short enough for a time-out or Ctrl-C to take effect."""

from collections.abc import Callable, Iterator

Stop = Callable[[], bool]

# Literals that a kernel may visit in one call: some tens of milliseconds, if all miss the cache.
SLICE = 1 << 20


class Stopped(Exception):
    """The caller asked for the work to end."""


def poll(stop: Stop) -> None:
    if stop():
        raise Stopped


def slices(count: int, literals: int, stop: Stop) -> Iterator[tuple[int, int]]:
    """Ranges that cover `count` items, which hold `literals` literals between them."""
    step = max(1, SLICE * count // max(1, literals))
    for begin in range(0, count, step):
        poll(stop)
        yield begin, min(count, begin + step)
