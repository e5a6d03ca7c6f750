"""A long search: how busy its workers are, and whether its memory grows.

python benchmarks/endurance.py busy TRAIN_FOLDER [--time S] [--jobs N]
python benchmarks/endurance.py memory [--candidates N] [--jobs N]

`memory` searches on small formulas that have no model, with runs so short that it spends its time
on making and storing candidates.
"""

import argparse
import contextlib
import tempfile
from pathlib import Path

import psutil

import synth

LEAST_BUSY = 0.8
# From the middle of the run to its end.
MOST_GROWTH = 1.1
MARKS = 10


class EnoughError(Exception):
    pass


def busy(options: argparse.Namespace, out: str) -> bool:
    facts = synth.evolve(options.folder, out, time=options.time, jobs=options.jobs).summary[
        "search"
    ]
    share = facts["kernel_seconds"] / (facts["seconds"] * facts["workers"])
    print(f"{facts['candidates']:,} candidates in {facts['seconds']:.0f} s; {share:.0%} in kernels")
    return share >= LEAST_BUSY


def memory(options: argparse.Namespace, out: str) -> bool:
    sizes: list[int] = []

    def note(progress: synth.Progress) -> None:
        if progress.candidates >= (len(sizes) + 1) * options.candidates / MARKS:
            processes = [psutil.Process(), *psutil.Process().children(recursive=True)]
            sizes.append(sum(process.memory_info().rss for process in processes))
            print(f"{progress.candidates:8,} candidates {sizes[-1] / 2**20:6.0f} MB", flush=True)
        if len(sizes) == MARKS:
            raise EnoughError

    formulas = synth.generate("ksat", count=2, variables=40, ratio=8)
    with contextlib.suppress(EnoughError):
        budget = {"generations": options.candidates, "max_steps": 50, "jobs": options.jobs}
        synth.evolve(formulas, out, progress=note, **budget)
    return sizes[-1] <= MOST_GROWTH * sizes[MARKS // 2 - 1]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parts = parser.add_subparsers(required=True)
    first, second = (parts.add_parser(part.__name__) for part in (busy, memory))
    first.add_argument("folder", type=Path)
    first.add_argument("--time", type=float, default=600)
    first.set_defaults(measure=busy)
    second.add_argument("--candidates", type=int, default=50_000)
    second.set_defaults(measure=memory)
    for part in (first, second):
        part.add_argument("--jobs", type=int, default=2)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as out:
        return int(not options.measure(options, out))


if __name__ == "__main__":
    raise SystemExit(main())
