"""Steps a second of exported solvers, as a share of the in-process kernel's.

python benchmarks/exports.py [ALG ...]
"""

import re
import statistics
import subprocess
import sys
import tempfile
from pathlib import Path

import synth
from evaluators.dimacs import write_dimacs

ALGORITHMS = ("probsat", "walksat", "adaptnovelty+", "saps")
# Above the threshold, so that no run ends early: k, variables, ratio, steps.
WORKLOADS = ((3, 5000, 4.5, 600_000), (5, 500, 23, 300_000))
REPEATS = 3


def built(algorithm: str, folder: Path) -> dict[str, list[str]]:
    synth.export(algorithm, "python", folder / "solver.py")
    synth.export(algorithm, "c", folder / "solver.c")
    subprocess.run(["gcc", "-O2", "-o", "solver", "solver.c", "-lm"], cwd=folder, check=True)
    return {"C": [str(folder / "solver")], "Python": [sys.executable, str(folder / "solver.py")]}


def seconds(command: list[str], path: Path, steps: int) -> float:
    words = [*command, str(path), "--max-steps", str(steps)]
    output = subprocess.run(words, capture_output=True, text=True, check=True).stdout
    return float(re.findall(r"c seconds (\S+)", output)[0])


def main() -> None:
    shares: dict[str, list[float]] = {"C": [], "Python": []}
    with tempfile.TemporaryDirectory() as name:
        path = Path(name) / "formula.cnf"
        for algorithm in sys.argv[1:] or ALGORITHMS:
            commands = built(algorithm, Path(name))
            for k, variables, ratio, steps in WORKLOADS:
                (formula,) = synth.generate("ksat", k=k, variables=variables, ratio=ratio)
                write_dimacs(formula, path)
                for language, command in commands.items():
                    ratios = [
                        synth.solve(formula, algorithm, max_steps=steps).seconds
                        / seconds(command, path, steps)
                        for _ in range(REPEATS)
                    ]
                    shares[language].append(statistics.median(ratios))
                    print(f"{algorithm:14} {k}-SAT {language:7} {shares[language][-1]:.2f}")
    for language, values in shares.items():
        print(f"geometric mean, {language}: {statistics.geometric_mean(values):.2f}")


if __name__ == "__main__":
    main()
