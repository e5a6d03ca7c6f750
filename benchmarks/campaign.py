"""The discoveries in results/: evolve, tune the rivals as long, and test on unseen instances.

python benchmarks/campaign.py INSTANCES RUNS [--families NAME...] [--time S] [--seed N]
    [--spaces satenstein ve-sampler] [--external NAME=COMMAND]... [--results results]

INSTANCES holds the public families; the others are generated. RUNS keeps every run folder, so an
interrupted campaign goes on where it stopped, and a larger --time extends the same runs.
"""

import argparse
import json
import platform
import shlex
import shutil
import statistics
from pathlib import Path

import joblib

import synth
from evaluators.instances import load_instances
from evaluators.statistics import par10, share_solved, speedup
from primitives import catalogue
from primitives.table import Engine

PUBLIC = ("uf100", "uf250", "k5", "flat200", "sw100", "swv")
GENERATED = ("quasigroup", "hidden-solution", "factoring", "binary-search")
SPACES = ("satenstein", "ve-sampler")
# Choosing the best catalogue algorithm: instances, runs, timeout, and how many go on.
HEATS = ((8, 1, 0.05, 12), (40, 1, 0.25, 4), (100, 3, 0.5, 1))
DISCOVERY = "discovered"
# CPU seconds for the test runs of one algorithm.
TEST_SECONDS = 15


def family_instances(name: str, public: Path) -> tuple[list[synth.Formula], list[synth.Formula]]:
    if name in GENERATED:
        formulas = synth.generate(name, count=60, satisfiable=True)
        return formulas[::2], formulas[1::2]
    return load_instances([public / name / "train"]), load_instances([public / name / "test"])


def best_published(train: list[synth.Formula], memo: Path) -> str:
    """By successive halving on training instances, in CPU time."""
    if not memo.exists():
        field = [n for n in catalogue.names() if catalogue.published(n).engine is Engine.LOCAL]
        field = [name for name in field if name not in SPACES]
        for count, runs, timeout, kept in HEATS:
            sample = train[:: max(1, len(train) // count)]
            # Small families get their evidence from more runs.
            runs *= max(1, count // len(sample))
            heat = synth.compare(sample, field, runs=runs, timeout=timeout)
            field = [row.name for row in heat.standings()[:kept]]
        memo.parent.mkdir(parents=True, exist_ok=True)
        memo.write_text(field[0])
    return memo.read_text()


def tested(
    test: list[synth.Formula], field: dict[str, synth.Algorithm], options: argparse.Namespace
) -> synth.Comparison:
    settings = {"timeout": options.timeout, "external": dict(options.external)}
    trial = synth.compare(test, {DISCOVERY: field[DISCOVERY]}, runs=1, timeout=options.timeout)
    runs = min(max(round(TEST_SECONDS / trial.runs["seconds"].sum()), 5), 100)
    return synth.compare(test, field, runs=runs, seed=1, **settings)


def table(comparison: synth.Comparison) -> tuple[list[str], dict[str, float]]:
    lines = [
        "| algorithm | solved | PAR10 ms | mean steps | our speed-up in CPU time | in steps |",
        "|---|---|---|---|---|---|",
    ]
    ratios = {}
    for entrant in comparison.entrants:
        name, is_ours = entrant.name, entrant.engine != "external"
        seconds = comparison.charged(name, "seconds")
        cells = [name, f"{share_solved(seconds):.1%}", f"{1000 * par10(seconds):,.3f}"]
        cells.append(f"{comparison.outcomes(name, 'steps').cost.mean():,.0f}" if is_ours else "")
        for measure in ("seconds", "steps"):
            if name == DISCOVERY or (measure == "steps" and not is_ours):
                cells.append("")
                continue
            # A run that ran out of time counts ten times the steps that it made.
            figures = comparison.charged if measure == "seconds" else comparison.outcomes
            ratio, low, high = speedup(figures(DISCOVERY, measure), figures(name, measure))
            cells.append(f"{ratio:.2f} ({low:.2f} to {high:.2f})")
            ratios.setdefault(name, ratio)
        lines.append(f"| {' | '.join(cells)} |")
    return lines, ratios


def processor() -> str:
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    return f"{joblib.cpu_count()} cores, {names[0] if names else platform.machine()}"


def run_family(name: str, options: argparse.Namespace) -> float:
    train, test = family_instances(name, options.instances)
    runs = options.runs / name
    shared = {"test": test, "time": options.time, "seed": options.seed, "resume": True}
    found = synth.evolve(train, runs / f"evolve-{options.seed}", **shared)
    rival = best_published(train, runs / "best-published.txt")
    field = {DISCOVERY: found.algorithm, rival: synth.load(rival)}
    for space in (rival, *options.spaces):
        out = runs / f"tune-{space}-{options.seed}"
        field[f"{space}, tuned"] = synth.tune(space, train, out, **shared).algorithm
    comparison = tested(test, field, options)
    (runs / f"test-{options.seed}.json").write_text(comparison.to_json())
    lines, ratios = table(comparison)
    words = ["--families", name, "--time", f"{options.time:g}", "--seed", str(options.seed)]
    words += ["--timeout", f"{options.timeout:g}", "--spaces", *options.spaces]
    words += [w for title, _ in options.external for w in ("--external", f"{title}=COMMAND")]
    instances, each = comparison.seeds.shape
    folder = options.results / name
    folder.mkdir(parents=True, exist_ok=True)
    suffix = f"-seed{options.seed}" if options.seed else ""
    shutil.copy(found.folder / "best.sls", folder / f"best{suffix}.sls")
    text = [
        f"# {name}: test results",
        "",
        f"    python benchmarks/campaign.py INSTANCES RUNS {shlex.join(words)}",
        "",
        f"Each search had {options.time:g} s on {processor()}; evolution scored "
        f"{found.summary['search']['candidates']:,} candidates.",
        f"The test has {instances} unseen instances, {each} runs each, cut off at "
        f"{options.timeout:g} CPU seconds. Intervals are 95% bootstrap intervals.",
        "",
        *lines,
    ]
    (folder / f"test{suffix}.md").write_text("\n".join(text) + "\n")
    print("\n".join(text), json.dumps(found.summary["search"]), sep="\n", flush=True)
    return min(ratio for title, ratio in ratios.items() if title in field)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("instances", type=Path)
    parser.add_argument("runs", type=Path)
    parser.add_argument("--families", nargs="+", default=[*PUBLIC, *GENERATED])
    parser.add_argument("--spaces", nargs="*", default=SPACES, help="design spaces to tune too")
    parser.add_argument(
        "--external", action="append", default=[], type=lambda text: tuple(text.split("=", 1))
    )
    parser.add_argument("--time", type=float, default=600)
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--timeout", type=float, default=5, help="CPU seconds of a test run")
    parser.add_argument("--results", type=Path, default=Path("results"))
    options = parser.parse_args()
    gains = [run_family(name, options) for name in options.families]
    mean = statistics.geometric_mean(gains)
    print(f"over the best rival: geometric mean {mean:.2f}, least {min(gains):.2f}")
    return int(mean < 1.5 or min(gains) < 1)


if __name__ == "__main__":
    raise SystemExit(main())
