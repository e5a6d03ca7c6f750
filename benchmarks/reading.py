"""Time our DIMACS reader beside probSAT's on one random 3-SAT file.

python benchmarks/reading.py PROBSAT [--variables N] [--rounds N]
"""

import argparse
import re
import resource
import statistics
import subprocess
import tempfile
import time
import tracemalloc
from pathlib import Path

import numpy as np

from evaluators.dimacs import read_dimacs, write_dimacs
from evaluators.generators.random_clauses import uniform
from evaluators.kernels.layout import Layout


def our_seconds(path: Path) -> float:
    """With the occurrence lists, which probSAT builds while it reads."""
    start = time.process_time()
    Layout(read_dimacs(path))
    return time.process_time() - start


def probsat_seconds(binary: Path, path: Path) -> float:
    """CPU time of a run without flips."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    command = [str(binary.resolve()), "--runs", "0", str(path), "1"]
    output = subprocess.run(command, capture_output=True, text=True).stdout
    if not re.search(r"number of clauses\s*:\s*[1-9]", output):
        raise SystemExit(f"{binary} did not read the file as probSAT does:\n{output}")
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("probsat", type=Path, help="the probSAT binary")
    parser.add_argument("--variables", type=int, default=1_000_000)
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    formula = uniform(np.random.default_rng(1), options.variables, 3, ratio=4.2)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "random.cnf")
        write_dimacs(formula, path)
        # This first reading also loads the kernel.
        if read_dimacs(path).digest != formula.digest:
            raise SystemExit("the formula read is not the one written")
        pairs = [
            (our_seconds(path), probsat_seconds(options.probsat, path))
            for _ in range(options.rounds)
        ]
        tracemalloc.start()
        read_dimacs(path)
        peak = tracemalloc.get_traced_memory()[1]
        megabytes = path.stat().st_size / 1e6
    ours, theirs = map(statistics.median, zip(*pairs, strict=True))
    print(f"{formula.variables} variables, {formula.clause_count} clauses, {megabytes:.0f} MB")
    print(f"CPU seconds: ours {ours:.2f}, probSAT {theirs:.2f}, speed-up {theirs / ours:.1f}")
    print(f"peak allocation {peak / 1e6:.0f} MB for {formula.literals.nbytes / 1e6:.0f} MB kept")


if __name__ == "__main__":
    main()
