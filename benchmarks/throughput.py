"""New candidates a second with all overheads, and what a second worker adds.

python benchmarks/throughput.py [--steps N] [--batches N]

Candidates are bred, simplified, stored, sent to the pool and run for the full number of steps on
a formula that they cannot solve.
"""

import argparse
import contextlib
import tempfile
import time
from pathlib import Path
from random import Random

import numpy as np

import synth
from evaluators.parallel.jobs import Job
from evaluators.parallel.pool import Pool
from evaluators.running import Limits
from populations.bench import Bench
from populations.candidate import Candidate
from populations.genetics.variation import Breeder
from populations.genetics.vocabulary import Vocabulary
from populations.racing.arena import entry
from populations.starts import published
from populations.store import Store
from primitives.simplify import simplify
from primitives.table import Engine
from primitives.text.printer import one_line

BATCH = 96
LEAST_RATE, LEAST_SCALING = 50, 1.8


def candidates_a_second(workers: int, steps: int, batches: int) -> float:
    formulas = synth.generate("ksat", variables=100, ratio=4.8, seed=1)
    parents = [algorithm.tree for algorithm in published(Engine.LOCAL)]
    breeder, rng = Breeder(Vocabulary(Engine.LOCAL), parents), Random(0)
    job = Job("", np.zeros(1, np.int64), np.zeros(1, np.int64), Limits(steps), interpreted=True)
    with (
        tempfile.TemporaryDirectory() as folder,
        Pool(formulas, workers) as pool,
        contextlib.closing(Store(Path(folder))) as store,
    ):
        bench = Bench(pool, store, time.monotonic())
        unborn: list[Candidate] = []

        def breed() -> None:
            while len(unborn) < BATCH:
                child = breeder.vary(rng.choice(parents), rng.choice(parents), rng)[1]
                if child is not None and not store.has_seen(one_line(tree := simplify(child))):
                    unborn.append(store.new_candidate(tree, "", "", (), 0))

        def batch() -> None:
            entries = [entry(candidate, job) for candidate in unborn]
            unborn.clear()
            results = bench.run(entries, "race", meanwhile=breed, journal=False)
            assert all(runs["steps"].tolist() == [steps] for runs in results)
            store.commit()

        # The first batch starts the workers.
        breed()
        batch()
        began = time.monotonic()
        for _ in range(batches):
            batch()
        return batches * BATCH / (time.monotonic() - began)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--steps", type=int, default=20_000)
    parser.add_argument("--batches", type=int, default=5)
    options = parser.parse_args()
    rates: dict[int, float] = {}
    for workers in (1, 2, 1, 2):
        rate = candidates_a_second(workers, options.steps, options.batches)
        rates[workers] = max(rate, rates.get(workers, 0))
    scaling = rates[2] / rates[1]
    print(f"candidates a second: {rates[1]:.0f} with one worker, {rates[2]:.0f} with two")
    print(f"two workers score {scaling:.2f} times as many")
    return int(rates[2] < LEAST_RATE or scaling < LEAST_SCALING)


if __name__ == "__main__":
    raise SystemExit(main())
