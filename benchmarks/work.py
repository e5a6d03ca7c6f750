"""Whether `work` ranks algorithms as CPU time does, on each family.

python benchmarks/work.py FAMILY_FOLDER... [--also ALG...]

The catalogue, mutants of it and any further algorithms each take the same number of steps in their
generated kernels. That is the hard case: only the cost of a step tells them apart.
"""

import argparse
import statistics
from pathlib import Path
from random import Random

import numpy as np
from scipy.stats import spearmanr

from evaluators.instances import find_instances, load_instances
from evaluators.running import Instance, Limits, Runner, runner_for
from populations.genetics.variation import Breeder
from populations.genetics.vocabulary import Vocabulary
from populations.starts import published
from primitives.catalogue import load
from primitives.simplify import simplify
from primitives.table import Engine
from primitives.tree import Node

TARGET = 0.9


def mutants(trees: list[Node], count: int, rng: Random) -> list[Node]:
    breeder = Breeder(Vocabulary(Engine.LOCAL), trees)
    small = [tree for tree in trees if tree.size < 40]
    found: dict[Node, None] = {}
    while len(found) < count:
        tree = rng.choice(small)
        for _ in range(3):
            tree = breeder.vary(tree, rng.choice(small), rng)[1] or tree
        found[simplify(tree)] = None
    return list(found)


def spend(runner: Runner, instances: list[Instance], steps: int) -> tuple[int, float]:
    work, seconds = 0, 0.0
    for instance in instances:
        left, seed = steps, 0
        while left > 0:
            outcome = runner.run(instance, seed, Limits(left))
            left, seed = left - max(outcome.steps, 1), seed + 1
            work, seconds = work + outcome.work, seconds + outcome.seconds
    return work, seconds


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("families", nargs="+", type=Path)
    parser.add_argument("--also", nargs="+", default=[], metavar="ALG")
    parser.add_argument("--mutants", type=int, default=20)
    parser.add_argument("--steps", type=int, default=10_000)
    parser.add_argument("--rounds", type=int, default=5)
    options = parser.parse_args()
    trees = [algorithm.tree for algorithm in published(Engine.LOCAL) if ":" not in algorithm.name]
    trees += mutants(trees, options.mutants, Random(7)) + [load(a).tree for a in options.also]
    runners = [runner_for(tree) for tree in trees]
    least = 1.0
    for family in options.families:
        instances = list(map(Instance, load_instances(find_instances([family])[-2:])))
        rounds = [
            [spend(runner, instances, options.steps) for runner in runners]
            for _ in range(options.rounds)
        ]
        work = np.array([work for work, _ in rounds[0]])
        seconds = np.median([[seconds for _, seconds in row] for row in rounds], axis=0)
        rank = spearmanr(work, seconds).statistic
        least = min(least, rank)
        print(
            f"{family}: {len(trees)} algorithms, Spearman {rank:.3f}, "
            f"{statistics.median(work / seconds) / 1e9:.1f} billion units a second "
            f"(spread {np.log(work / seconds).std():.0%})",
            flush=True,
        )
    return int(least < TARGET)


if __name__ == "__main__":
    raise SystemExit(main())
