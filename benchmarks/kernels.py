"""Steps a second of our kernels, as ratios to C solvers measured in the same run.

python benchmarks/kernels.py INSTANCES [--probsat BIN] [--yalsat BIN] [--ubcsat BIN] [--export]

INSTANCES is the folder with the public families. All sides search from random assignments for the
same number of steps, starting again when they find a model. Reading and indexing the formula is
not counted. Rounds are interleaved, and each side's best round counts.
"""

import argparse
import re
import statistics
import subprocess
import tempfile
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from timing import PROBSAT_FLIPS, YALSAT_FLIPS, probsat_command, timed, yalsat_command

import synth
from evaluators.dimacs import read_dimacs, write_dimacs
from evaluators.running import Instance, Limits, Runner, runner_for

ALGORITHMS = "probsat walksat novelty+ adaptnovelty+ g2wsat vw2 saps paws sparrow".split()
# Variables, clause length and ratio: at or above the threshold, so that runs are long.
RANDOM = {
    "3sat-250": (250, 3, 4.4),
    "3sat-5000": (5000, 3, 4.26),
    "3sat-1m": (1_000_000, 3, 4.2),
    "5sat": (500, 5, 21.1),
    "7sat": (120, 7, 88.0),
}
PUBLIC = {
    "flat200": "flat200/train/flat200-1.cnf",
    "swv": "swv/train/gzip_vc1071.cnf",
    "frb": "single/frb/frb50-23-1.cnf.xz",
    "logistics": "single/logistics/logistics.d.cnf",
}
# Geometric mean, and the least on any workload.
TARGETS = {"probsat": (2.0, 1.2), "ubcsat": (1.5, 1.0), "interpreter": (0.5, 0), "export": (0.9, 0)}
LARGE = 100_000


@dataclass
class Workload:
    name: str
    path: Path
    instance: Instance


def workload(name: str, instances: Path, folder: Path) -> Workload:
    if name in RANDOM:
        variables, k, ratio = RANDOM[name]
        (formula,) = synth.generate("ksat", variables=variables, k=k, ratio=ratio)
    else:
        formula = read_dimacs(instances / PUBLIC[name])
    write_dimacs(formula, folder / f"{name}.cnf")
    return Workload(name, folder / f"{name}.cnf", Instance(formula))


def rate(run: Callable[[int, int], tuple[int, float]], steps: int) -> float:
    """`run(seed, steps)` gives the steps made and their seconds."""
    made, seconds, seed = 0, 0.0, 1
    while made < steps:
        count, spent = run(seed, steps - made)
        made, seconds, seed = made + max(count, 1), seconds + spent, seed + 1
    return made / seconds


def ours(runner: Runner, load: Workload, seed: int, steps: int) -> tuple[int, float]:
    outcome = runner.run(load.instance, seed, Limits(steps))
    return outcome.steps, outcome.seconds


def ubcsat(command: list[object], runs: int, seed: int, steps: int) -> tuple[int, float]:
    """Its clock ticks every 10 ms, so short runs are made in one process."""
    flags = ["-seed", seed, "-runs", runs, "-cutoff", steps, "-r", "stats", "null"]
    output, _ = timed([*command, *flags, "-r", "out", "stdout", "steps,time"])
    rows = re.findall(r"^ +(\d+) +([\d.]+) *$", output, re.MULTILINE)
    return sum(int(made) for made, _ in rows), sum(float(seconds) for _, seconds in rows)


def exported(program: Path, path: Path, seed: int, steps: int) -> tuple[int, float]:
    output, _ = timed([program, path, "--seed", seed, "--max-steps", steps])
    made, seconds = (re.findall(rf"c {name} (\S+)", output)[0] for name in ("steps", "seconds"))
    return int(made), float(seconds)


class Program:
    """A solver that is timed from outside, less the time of a run of one step."""

    def __init__(self, command: Callable[[int, int], list[object]], pattern: str, rounds: int):
        self.command, self.pattern = command, pattern
        self.overhead = min(timed(command(1, 1))[1] for _ in range(rounds))

    def __call__(self, seed: int, steps: int) -> tuple[int, float]:
        output, seconds = timed(self.command(seed, steps))
        return int(re.findall(self.pattern, output)[-1]), max(seconds - self.overhead, 1e-6)


def rivals(
    options: argparse.Namespace, name: str, load: Workload, runs: int
) -> dict[str, Callable]:
    found: dict[str, Callable] = {}
    path, rounds = load.path, options.rounds
    if name == "probsat" and options.probsat:
        command = partial(probsat_command, options.probsat, path)
        found["probSAT"] = Program(command, PROBSAT_FLIPS, rounds)
    if name == "probsat" and options.yalsat:
        command = partial(yalsat_command, options.yalsat, path)
        found["YalSAT"] = Program(command, YALSAT_FLIPS, rounds)
    if name != "probsat" and options.ubcsat:
        found["UBCSAT"] = partial(ubcsat, [options.ubcsat, "-alg", name, "-i", path], runs)
    if options.export:
        program = path.with_name(name)
        if not program.exists():
            synth.export(name, to="c", path=path.with_name("export.c"))
            compile_line = [*options.cc.split(), "-o", program, path.with_name("export.c"), "-lm"]
            subprocess.run(compile_line, check=True)
            path.with_name("export.c").unlink()
        found["export"] = partial(exported, program, path)
    return found


def measure(options: argparse.Namespace, name: str, load: Workload) -> dict[str, float]:
    tree = synth.load(name).tree
    kernel = runner_for(tree)
    sides = {"kernel": partial(ours, kernel, load)}
    sides["interpreter"] = partial(ours, runner_for(tree, interpreted=True), load)
    seconds = options.seconds * (8 if load.instance.formula.variables > LARGE else 1)
    steps = runs = 0
    while seconds > 0:
        trial = kernel.run(load.instance, -runs, Limits(seconds=seconds))
        steps, runs, seconds = steps + trial.steps, runs + 1, seconds - trial.seconds
    sides |= rivals(options, name, load, runs)
    best: dict[str, float] = defaultdict(float)
    for _ in range(options.rounds):
        for side, run in sides.items():
            best[side] = max(best[side], rate(run, steps))
    return best


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instances", type=Path)
    for peer in ("probsat", "yalsat", "ubcsat"):
        parser.add_argument(f"--{peer}", type=Path, metavar="BIN")
    parser.add_argument("--export", action="store_true", help="time the C export too")
    parser.add_argument("--cc", default="gcc -O2", help="how to compile it")
    parser.add_argument("--algorithms", nargs="+", default=ALGORITHMS)
    parser.add_argument("--workloads", nargs="+", default=[*RANDOM, *PUBLIC])
    parser.add_argument("--seconds", type=float, default=0.2, help="of our kernel, a round")
    parser.add_argument("--rounds", type=int, default=2)
    options = parser.parse_args()
    ratios: dict[tuple[str, str], list[float]] = defaultdict(list)
    with tempfile.TemporaryDirectory() as folder:
        for title in options.workloads:
            load = workload(title, options.instances, Path(folder))
            for name in options.algorithms:
                rates = measure(options, name, load)
                kernel = rates.pop("kernel")
                line = {side: rates.pop(side) / kernel for side in TARGETS if side in rates}
                if rates:
                    line["probsat" if name == "probsat" else "ubcsat"] = kernel / max(
                        rates.values()
                    )
                for side, ratio in line.items():
                    ratios[side, name if side == "ubcsat" else ""].append(ratio)
                shown = "  ".join(f"{side} {ratio:5.2f}" for side, ratio in line.items())
                print(f"{title:10} {name:14} {kernel / 1e6:8.4f} M/s  {shown}", flush=True)
    print("\nprobsat, ubcsat: ours over the fastest peer; interpreter, export: over our kernel")
    missed = False
    for (side, name), values in sorted(ratios.items()):
        mean, least = statistics.geometric_mean(values), min(values)
        met = mean >= TARGETS[side][0] and least >= TARGETS[side][1]
        missed |= not met
        print(
            f"{side:12}{name:14} mean {mean:.2f}  least {least:.2f}  {'met' if met else 'MISSED'}"
        )
    return int(missed)


if __name__ == "__main__":
    raise SystemExit(main())
