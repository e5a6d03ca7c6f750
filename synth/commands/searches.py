"""The flags and the progress display that `evolve` and `tune` share."""

from __future__ import annotations

import argparse
import contextlib
import sys
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING, Any

from synth.commands import options

if TYPE_CHECKING:
    from populations.search import Progress
    from synth.searching.discovery import Discovery

_LOG_SECONDS = 10
_SHARED = "test time generations seed objective max_steps jobs scheduler resume relaxed".split()


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("paths", nargs="+", metavar="PATH", help="a CNF file, a folder or an instance list")
    add("--out", required=True, metavar="DIR", help="the run folder")
    add(
        "--test",
        action="append",
        metavar="PATH",
        help="unseen instances for the final test (default: a quarter of the input is set aside)",
    )
    budget = parser.add_mutually_exclusive_group().add_argument
    budget("--time", type=options.seconds, metavar="S", help="wall-clock seconds (default: 600)")
    budget(
        "--generations",
        type=options.non_negative_int,
        metavar="N",
        help="stop after N generations; the result then depends on the seed alone",
    )
    add(
        "--objective",
        choices=("work", "steps", "seconds"),
        help="what to minimise (default: work, a repeatable count that tracks CPU time)",
    )
    add(
        "--max-steps",
        type=options.positive_int,
        metavar="N",
        help="the cutoff of a run (default: calibrated for each instance)",
    )
    options.add_seed(parser, default=None)
    options.add_jobs(parser)
    add("--scheduler", metavar="ADDRESS", help="run on the Dask cluster with this scheduler")
    add("--resume", action="store_true", help="go on with the run in DIR, or extend it")
    options.add_relaxed(parser)
    options.add_plugins(parser)


def run(arguments: argparse.Namespace, search: Callable[..., Discovery], **own: Any) -> int:
    shared = {name: getattr(arguments, name) for name in _SHARED}
    try:
        with _display() as progress:
            discovery = search(arguments.paths, arguments.out, progress=progress, **shared, **own)
    except KeyboardInterrupt:
        print("To go on from here, run the command again with --resume.", file=sys.stderr)
        raise
    print(discovery)
    print(f"The algorithm is in {discovery.folder / 'best.sls'}", file=sys.stderr)
    return 0


def _status(progress: Progress) -> str:
    cost = "nothing solved yet" if progress.cost is None else f"best cost {progress.cost:,.4g}"
    left = "" if progress.seconds_left is None else f", {progress.seconds_left:.0f} s left"
    return (
        f"{progress.seconds:.0f} s{left}: {progress.phase}, generation {progress.generation}, "
        f"{progress.candidates:,} candidates, {cost}"
    )


@contextlib.contextmanager
def _display() -> Iterator[Callable[[Progress], None]]:
    """The best algorithm so far on a terminal, and otherwise a plain line now and then."""
    opening = "Reading the instances and ranking the first candidates"
    if sys.stderr.isatty():
        from rich.console import Console, Group
        from rich.live import Live
        from rich.spinner import Spinner
        from rich.text import Text

        from primitives.text.printer import pretty
        from primitives.text.program import parse

        spinner = Spinner("dots", opening)
        with Live(spinner, console=Console(stderr=True), transient=True) as live:

            def show(progress: Progress) -> None:
                spinner.update(text=Text(_status(progress)))
                live.update(Group(spinner, Text(pretty(parse(progress.best)), style="dim")))

            yield show
        return
    print(opening, file=sys.stderr)
    last = ("", 0.0)

    def log(progress: Progress) -> None:
        nonlocal last
        if progress.phase != last[0] or progress.seconds - last[1] >= _LOG_SECONDS:
            print(_status(progress), file=sys.stderr)
            last = (progress.phase, progress.seconds)

    yield log
