"""Search methods at an equal budget, judged on a validation part of the training set.

python benchmarks/search.py RUNS TRAIN_FOLDER... [--time S] [--seeds N] [--jobs N]
    [--methods NAME...]

RUNS keeps every result, so an interrupted benchmark goes on where it stopped. No test instance is
read. `tune-saps` and `optuna-saps` search the same space for the least PAR10 in work.
"""

import argparse
import statistics
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
from families import Formulas
from timing import measure_ours

import synth
from evaluators.instances import load_instances
from evaluators.parallel.jobs import Job
from evaluators.parallel.pool import Pool
from evaluators.running import Limits
from populations.settings import Budget
from populations.tuning.space import Space
from primitives.algorithm import sls_text
from primitives.text.printer import one_line

VALIDATION_SECONDS, VALIDATION_TIMEOUT = 3, 1
# A trial of Optuna's is reported in so many stages, each of which takes about this long.
STAGES, STAGE_SECONDS = 5, 0.1


def evolved(strategy: str, train: Formulas, held: Formulas, out: Path, **budget: float) -> None:
    synth.evolve(train, out, test=held, strategy=strategy, resume=True, **budget)


def tuned(name: str, train: Formulas, held: Formulas, out: Path, **budget: float) -> None:
    synth.tune(name, train, out, test=held, resume=True, **budget)


def by_optuna(name: str, train: Formulas, held: Formulas, out: Path, **budget: float) -> None:
    """TPE with median pruning, on the same pool of workers."""
    import optuna

    began, workers = time.monotonic(), int(budget["jobs"])
    optuna.logging.set_verbosity(optuna.logging.WARNING)
    space = Space(synth.load(name))
    limits = Limits(work=int(Budget(budget["time"]).ceiling(workers)))
    rng = np.random.default_rng(int(budget["seed"]))
    instances = np.concatenate([rng.permutation(len(train)) for _ in range(500)])
    seeds = rng.integers(2**31, size=len(instances))

    def suggested(trial: optuna.Trial, title: str) -> float:
        parameter = space.parameters[title]
        if (span := parameter.span) is None:
            return trial.suggest_categorical(title, parameter.options)
        if span.integer:
            return trial.suggest_int(title, int(span.low), int(span.high), log=span.log)
        return trial.suggest_float(title, span.low, span.high, log=span.log)

    with Pool(train, workers) as pool:

        def runs_of(values: dict[str, float], part: slice) -> np.ndarray:
            text, own, own_seeds = one_line(space.tree(values)), instances[part], seeds[part]
            jobs = [
                Job(text, own[k::workers], own_seeds[k::workers], limits) for k in range(workers)
            ]
            return np.concatenate(pool.run(jobs))

        usual = runs_of(space.start, slice(0, 8))["seconds"].mean()
        stage = int(np.clip(workers * STAGE_SECONDS / usual, 4, len(instances) // STAGES))

        def cost(trial: optuna.Trial) -> float:
            values = {title: suggested(trial, title) for title in space.parameters}
            costs: list[float] = []
            for number in range(STAGES):
                runs = runs_of(values, slice(number * stage, (number + 1) * stage))
                costs += np.where(runs["status"], runs["work"], 10 * limits.work).tolist()
                trial.report(np.log(np.mean(costs)), number)
                if trial.should_prune():
                    raise optuna.TrialPruned
            return float(np.log(np.mean(costs)))

        study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=int(budget["seed"])))
        study.enqueue_trial(space.start)
        study.optimize(cost, timeout=max(1, budget["time"] - (time.monotonic() - began)))
    out.mkdir(parents=True, exist_ok=True)
    (out / "best.sls").write_text(sls_text(space.tree(study.best_params)))
    (out / "summary.json").write_text("{}")


METHODS: dict[str, Callable[..., None]] = {
    **{strategy: partial(evolved, strategy) for strategy in ("race", "gp", "random", "class")},
    "tune-satenstein": partial(tuned, "satenstein"),
    "tune-saps": partial(tuned, "saps"),
    "optuna-saps": partial(by_optuna, "saps"),
}


def train_and_validation(folder: Path) -> tuple[Formulas, Formulas]:
    formulas = load_instances([folder])
    return [formula for index, formula in enumerate(formulas) if index % 3], formulas[::3]


def run_folder(runs: Path, folder: Path, method: str, seed: int) -> Path:
    return runs / "-".join(folder.parts[-2:]) / f"{method}-{seed}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("runs", type=Path)
    parser.add_argument("folders", nargs="+", type=Path)
    parser.add_argument("--time", type=float, default=120)
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument("--jobs", type=int, default=1, help="workers of each search")
    parser.add_argument("--methods", nargs="+", choices=METHODS, default=list(METHODS)[:5])
    options = parser.parse_args()
    for folder in options.folders:
        train, held = train_and_validation(folder)
        field = {}
        for seed in range(options.seeds):
            for method in options.methods:
                out = run_folder(options.runs, folder, method, seed)
                if not (out / "summary.json").exists():
                    METHODS[method](
                        train, held, out, time=options.time, seed=seed, jobs=options.jobs
                    )
                field[out.name] = synth.load(str(out / "best.sls"))
        measured = measure_ours(held, field, VALIDATION_TIMEOUT, VALIDATION_SECONDS)
        print(f"{folder}: PAR10 in ms on {len(held)} validation instances")
        for method in options.methods:
            values = [
                1000 * measured[f"{method}-{s}"].mean("seconds") for s in range(options.seeds)
            ]
            each = " ".join(f"{value:9.3f}" for value in values)
            print(f"  {method:16} mean {statistics.geometric_mean(values):9.3f}  seeds {each}")


if __name__ == "__main__":
    main()
