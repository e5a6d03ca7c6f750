"""Measure the CDCL engine beside the solvers of python-sat, and expSAT beside its bases.

python benchmarks/cdcl.py speed|exploration|agreement INSTANCES

INSTANCES is a folder with the public families under the names in FAMILIES.
"""

import argparse
import statistics
import time
from collections import Counter
from collections.abc import Iterable
from pathlib import Path

from pysat.solvers import Solver

from evaluators.cdcl.runner import CdclRunner
from evaluators.dimacs import read_dimacs
from evaluators.formula import Formula
from evaluators.running import Instance, Limits, Status, checked_model
from primitives.catalogue import load, names
from primitives.table import Engine

FAMILIES = {
    "bmc": ["single/bmc/*"],
    "swv": ["swv/*/*", "unsat/gzip*"],
    "qcp": ["single/qcp/*", "unsat/qcp*"],
    "uuf200": ["unsat/uuf200*"],
    "flat200": ["flat200/train/*"],
    "parity": ["single/parity/par16*"],
}
SPEED_FAMILIES = ("bmc", "swv", "qcp", "uuf200")
EXPLORATION_FAMILIES = ("bmc", "qcp", "uuf200", "flat200", "parity")
PEERS = ("glucose3", "glucose4", "minisat22")
SPEED_CONFLICTS = 20_000
ROUNDS = 3
# The published 2,500 seconds would never be reached here, so the switches come earlier.
VARIANTS = (
    "exp-glucose:",
    "exp-mc-lrb-vsids-switch:warmup=1000",
    "exp-mc-lrb-vsids-switch-2500:warmup=500,switch_time=0.02",
    "exp-mc-vsids-lrb-switch-2500:switch_time=0.02",
)
SEEDS = range(3)
EXPLORATION_LIMITS = Limits(work=4_000_000_000)
CADICAL_CONFLICTS, OUR_CONFLICTS = 20_000, 200_000

Effort = tuple[int, float]


def family(root: Path, name: str) -> list[Formula]:
    return [read_dimacs(path) for pattern in FAMILIES[name] for path in sorted(root.glob(pattern))]


def print_table(heading: list[str], rows: Iterable[list[str]]) -> None:
    print(f"| {' | '.join(heading)} |\n{'|---' * len(heading)}|")
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)


def peer_effort(peer: str, formula: Formula) -> Effort:
    """Propagations and CPU seconds after the clauses were added, which propagates their units."""
    with Solver(name=peer, bootstrap_with=formula.clauses()) as solver:
        before = solver.accum_stats()["propagations"]
        solver.conf_budget(SPEED_CONFLICTS)
        began = time.thread_time()
        solver.solve_limited()
        seconds = time.thread_time() - began
        return solver.accum_stats()["propagations"] - before, seconds


def our_effort(runner: CdclRunner, formula: Formula, limits: Limits) -> Effort:
    seconds = runner.run(Instance(formula), 0, limits).seconds
    return runner.workspace.counter("propagations"), seconds


def efforts(runner: CdclRunner, formula: Formula) -> list[Effort]:
    """Ours without loading, ours with it, and the peers: the fastest of rounds taken in turn."""
    # One unit of work past the start is one turn: the watch lists and the formula's own units.
    loading = Limits(work=runner.run(Instance(formula), 0, Limits(work=1)).work + 1)
    rounds = [
        [
            our_effort(runner, formula, loading),
            our_effort(runner, formula, Limits(steps=SPEED_CONFLICTS)),
            *(peer_effort(peer, formula) for peer in PEERS),
        ]
        for _ in range(ROUNDS)
    ]
    loaded, whole, *peers = map(min, zip(*rounds, strict=True))
    return [(whole[0] - loaded[0], max(whole[1] - loaded[1], 0.0)), whole, *peers]


def speed(root: Path) -> None:
    runner = CdclRunner(load("glucose").tree)

    def row(name: str) -> list[str]:
        columns = zip(*(efforts(runner, formula) for formula in family(root, name)), strict=True)
        rates = [sum(e[0] for e in column) / sum(e[1] for e in column) for column in columns]
        ratios = rates[0] / max(rates[2:-1]), rates[0] / rates[-1]
        return [name, *(f"{rate / 1e6:.1f}" for rate in rates), *(f"{r:.1f}" for r in ratios)]

    heading = ["family", "`glucose`", "with loading", *PEERS, "÷ faster Glucose", "÷ MiniSat"]
    print_table(heading, map(row, SPEED_FAMILIES))


def exploration(root: Path) -> None:
    families = {name: list(map(Instance, family(root, name))) for name in EXPLORATION_FAMILIES}

    def rows(variant: str) -> Iterable[list[str]]:
        runners = [CdclRunner(load(text).tree) for text in (variant, f"{variant},p_exp=0")]
        for name, instances in families.items():
            pairs = [
                [runner.run(instance, seed, EXPLORATION_LIMITS) for runner in runners]
                for instance in instances
                for seed in SEEDS
            ]
            sides = list(zip(*pairs, strict=True))
            cells = [variant.partition(":")[0], name, str(len(pairs))]
            cells.append(" / ".join(str(sum(run.solved for run in side)) for side in sides))
            for field, scale in (("steps", 1), ("seconds", 1000)):
                means = (statistics.fmean(getattr(run, field) for run in side) for side in sides)
                cells.append(" / ".join(f"{scale * mean:,.0f}" for mean in means))
            wins = sum(exp.work < base.work for exp, base in pairs)
            losses = sum(exp.work > base.work for exp, base in pairs)
            yield [*cells, f"{wins} / {losses}"]

    heading = ["variant", "family", "runs", "solved", "mean conflicts", "mean ms", "less work"]
    print_table(heading, (row for variant in VARIANTS for row in rows(variant)))


def agreement(root: Path) -> None:
    """The catalogue's CDCL algorithms take the instances in turn."""
    algorithms = [each for each in map(load, names()) if each.engine is Engine.CDCL]
    runners = [CdclRunner(algorithm.tree) for algorithm in algorithms]
    tallies: dict[str, Counter[str]] = {}
    for index, path in enumerate(sorted(root.rglob("*.cnf*"))):
        formula, runner = read_dimacs(path), runners[index % len(runners)]
        group = path.relative_to(root).parts[0]
        with Solver(name="cadical153", bootstrap_with=formula.clauses()) as solver:
            if group != "unsat":
                solver.conf_budget(CADICAL_CONFLICTS)
            expected = solver.solve_limited()
        result = "CaDiCaL gave up"
        if expected is not None:
            status = runner.run(Instance(formula), 0, Limits(steps=OUR_CONFLICTS)).status
            if status is Status.SATISFIABLE:
                checked_model(runner, formula)
            agrees = (status is Status.SATISFIABLE) == expected
            result = "we gave up" if not status else "agree" if agrees else "disagree"
        tallies.setdefault(group, Counter())[result] += 1
    results = ["agree", "disagree", "we gave up", "CaDiCaL gave up"]
    rows = ([group, *(str(tally[r]) for r in results)] for group, tally in tallies.items())
    print_table(["instances", *results], rows)


def main() -> None:
    measurements = {each.__name__: each for each in (speed, exploration, agreement)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("measurement", choices=measurements)
    parser.add_argument("instances", type=Path)
    arguments = parser.parse_args()
    measurements[arguments.measurement](arguments.instances)


if __name__ == "__main__":
    main()
