"""The discoveries in results/: evolve, tune the rivals as long, and test on unseen instances.

python benchmarks/campaign.py INSTANCES RUNS [--families NAME...] [--stages NAME...] [--time S]
    [--seeds N...] [--jobs N] [--ubcsat BIN] [--probsat BIN] [--yalsat BIN] [--results DIR]

INSTANCES holds the public families; the others are generated. A search whose .sls file is in DIR
is not repeated, and an interrupted one goes on from its folder in RUNS. The test takes whichever
algorithms DIR has, and needs an idle machine.
"""

import argparse
import platform
import statistics
from collections.abc import Callable
from functools import partial
from pathlib import Path

from families import GENERATED, PUBLIC, Formulas, spread, train_and_test
from timing import Measured, Peer, c_peers, measure_cadical, measure_ours, measure_peer

import synth
from primitives import catalogue
from primitives.table import Engine

SPACES = ("satenstein", "ve-sampler")
STAGES = ("evolve", "published", *SPACES, "test")
# Choosing a rival on training instances: how many of them, runs, timeout, and how many go on.
HEATS = ((8, 1, 0.05, 12), (40, 1, 0.25, 4), (100, 3, 0.5, 1))
PEER_HEATS = ((6, 0.1, 3), (20, 0.5, 1))
DISCOVERY = "best.sls"
CONTROL = "propagating(1, uniform(clause))"
# CPU seconds for the test runs of one algorithm.
TEST_SECONDS = 10


def processor() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    return names[0] if names else platform.machine()


def best_published(train: Formulas, memo: Path, jobs: int) -> str:
    """At its defaults, by successive halving in CPU time."""
    if not memo.exists():
        field = [n for n in catalogue.names() if catalogue.published(n).engine is Engine.LOCAL]
        field = [name for name in field if name not in SPACES]
        for count, runs, timeout, kept in HEATS:
            sample = spread(train, count)
            # Small families get their evidence from more runs.
            runs *= max(1, count // len(sample))
            heat = synth.compare(sample, field, runs=runs, timeout=timeout, jobs=jobs)
            field = [row.name for row in heat.standings()[:kept]]
        memo.parent.mkdir(parents=True, exist_ok=True)
        memo.write_text(field[0])
    return memo.read_text()


def best_peer(train: Formulas, peers: dict[str, Peer]) -> str:
    field = list(peers)
    for count, timeout, kept in PEER_HEATS:
        sample = spread(train, count)
        times = {name: measure_peer(sample, peers[name], timeout, timeout) for name in field}
        field = sorted(field, key=lambda name: times[name].mean("seconds"))[:kept]
    return field[0]


def keep(path: Path, search: Callable[[], synth.Discovery]) -> None:
    if path.exists():
        return
    found = search()
    facts, seed = found.summary["search"], found.summary["settings"]["seed"]
    origin = (
        f"# --time {found.summary['budget']['seconds']:g} --seed {seed} --jobs {facts['workers']} "
        f"on an {processor()}: {facts['candidates']:,} candidates, {facts['runs']:,} runs\n"
    )
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(found.algorithm.source.replace("version ", origin + "version ", 1))
    print(path, path.read_text(), sep="\n", flush=True)


def search(name: str, train: Formulas, test: Formulas, options: argparse.Namespace) -> None:
    runs, folder = options.runs / name, options.results / name
    shared = {"test": test, "time": options.time, "jobs": options.jobs, "resume": True}
    for seed in options.seeds if "evolve" in options.stages else ():
        evolving = partial(synth.evolve, train, runs / f"evolve-{seed}", seed=seed, **shared)
        keep(folder / (f"seed-{seed}.sls" if seed else DISCOVERY), evolving)
    rivals = [space for space in SPACES if space in options.stages]
    if "published" in options.stages and set(tuned(folder)) <= set(SPACES):
        rivals.insert(0, best_published(train, runs / "best-published.txt", options.jobs))
    for rival in rivals:
        tuning = partial(synth.tune, rival, train, runs / f"tune-{rival}-0", seed=0, **shared)
        keep(folder / "tuned" / f"{rival}.sls", tuning)


def tuned(folder: Path) -> dict[str, Path]:
    paths = sorted(folder.glob("tuned/*.sls"), key=lambda path: (path.stem in SPACES, path))
    return {path.stem: path for path in paths}


def table(measured: dict[str, Measured]) -> list[str]:
    lines = [
        "| algorithm | runs | solved | PAR10 ms | speed-up of best.sls | steps | ratio of steps |",
        "|---|---|---|---|---|---|---|",
    ]
    ours = measured[DISCOVERY]
    for name, own in measured.items():
        cells = [name, str(own.runs), f"{own.mean('solved'):.1%}"]
        for column, figure in (("seconds", "{:,.3f}"), ("steps", "{:,.0f}")):
            mean = own.mean(column) * (1000 if column == "seconds" else 1)
            ratio = "{:,.2f} ({:,.2f} to {:,.2f})".format(*ours.speedup_over(own, column))
            cells += [figure.format(mean), "" if own is ours else ratio] if mean else ["", ""]
        lines.append(f"| {' | '.join(cells)} |")
    return lines


def run_test(name: str, train: Formulas, test: Formulas, options: argparse.Namespace) -> float:
    """Writes the family's table. Returns the speed-up over the fastest rival of ours."""
    folder, timeout = options.results / name, options.timeout
    own = [folder / DISCOVERY, *sorted(folder.glob("seed-*.sls"))]
    field = {path.name: synth.load(str(path)) for path in own}
    rivals = {}
    for rival, path in tuned(folder).items():
        rivals |= {rival: synth.load(rival)} if rival not in SPACES else {}
        rivals[f"{rival}, tuned"] = synth.load(str(path))
    if "propagat" in field[DISCOVERY].text:
        field["propagation alone"] = synth.load(CONTROL)
    measured = measure_ours(test, {**field, **rivals}, timeout, TEST_SECONDS)
    if peers := c_peers(options.ubcsat, options.probsat, options.yalsat):
        peer = best_peer(train, peers)
        measured[peer] = measure_peer(test, peers[peer], timeout, TEST_SECONDS)
    measured["CaDiCaL 1.9.5"] = measure_cadical(test, timeout)
    stages = ["evolve", "published", *(space for space in SPACES if space in tuned(folder)), "test"]
    flags = f"--families {name}" + f" --stages {' '.join(stages)}" * (tuple(stages) != STAGES)
    flags += f" --seeds {' '.join(map(str, range(len(own))))}" * (len(own) > 1)
    flags += "".join(f" --{p} BIN" for p in ("ubcsat", "probsat", "yalsat") if getattr(options, p))
    text = [
        f"# {name}",
        "",
        f"    python benchmarks/campaign.py INSTANCES RUNS {flags} --results NEW",
        "",
        f"{len(test)} unseen instances, a cutoff of {timeout:g} CPU seconds, an {processor()}. "
        "The [method](../README.md#method) explains the rows.",
        "",
        *table(measured),
    ]
    (folder / "test.md").write_text("\n".join(text) + "\n")
    print(*text, sep="\n", flush=True)
    return min(measured[DISCOVERY].speedup_over(measured[rival]).ratio for rival in rivals)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instances", type=Path)
    parser.add_argument("runs", type=Path)
    parser.add_argument("--families", nargs="+", default=[*PUBLIC, *GENERATED])
    parser.add_argument("--stages", nargs="+", choices=STAGES, default=STAGES)
    parser.add_argument("--time", type=float, default=600)
    parser.add_argument("--seeds", nargs="+", type=int, default=[0], help="of the evolution")
    parser.add_argument("--jobs", type=int, default=1, help="workers of each search")
    parser.add_argument("--timeout", type=float, default=2, help="CPU seconds of a test run")
    for peer in ("ubcsat", "probsat", "yalsat"):
        parser.add_argument(f"--{peer}", type=Path, metavar="BIN")
    parser.add_argument("--results", type=Path, default=Path("results"), metavar="DIR")
    options = parser.parse_args()
    gains = []
    for name in options.families:
        train, test = train_and_test(name, options.instances)
        search(name, train, test, options)
        if "test" in options.stages:
            gains.append(run_test(name, train, test, options))
    if not gains:
        return 0
    mean = statistics.geometric_mean(gains)
    print(f"over the fastest rival: geometric mean {mean:.2f}, least {min(gains):.2f}")
    return int(mean < 1.5 or min(gains) < 1)


if __name__ == "__main__":
    raise SystemExit(main())
