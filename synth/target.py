"""The target runner: one run as a configurator asks for it, and the answer in its format."""

from __future__ import annotations

import math
import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from evaluators.dimacs import read_dimacs
from evaluators.running import (
    UNLIMITED,
    Instance,
    Limits,
    Outcome,
    Status,
    checked_model,
    runner_for,
)
from evaluators.statistics import PENALTY
from primitives.algorithm import Algorithm
from primitives.errors import InputError
from primitives.parameters import Parameter
from primitives.text.printer import format_number

DEFAULT_STEPS = 1_000_000
# What ParamILS and SMAC pass for a limit that the scenario leaves out.
_NO_LIMIT = 2**31 - 1
_RESULTS = {Status.SATISFIABLE: "SAT", Status.UNSATISFIABLE: "UNSAT", Status.UNKNOWN: "TIMEOUT"}


@dataclass(frozen=True)
class Request:
    """`bound` limits the objective, whichever that is."""

    instance: str
    seed: int
    settings: Sequence[str]
    limits: Limits = Limits()  # noqa: RUF009 - frozen
    bound: float | None = None


class Result(NamedTuple):
    """`spent` is in the objective; `cost` is ten times the cutoff for an unsolved run."""

    request: Request
    outcome: Outcome
    spent: float
    cost: float


def _number(word: str) -> float | None:
    try:
        return None if math.isnan(float(word)) else float(word)
    except ValueError:
        return None


def _limit(word: str, what: str) -> float:
    value = math.inf if word == "max" else _number(word)
    if value is None:
        raise InputError(f"the {what} must be a number, not '{word}'")
    return math.inf if value <= 0 or value == _NO_LIMIT or value >= UNLIMITED else value


def _seed(word: str) -> int:
    try:
        # A deterministic scenario passes -1, or NA.
        return 0 if word == "NA" else int(word) % 2**63
    except ValueError:
        raise InputError(f"the seed must be a whole number, not '{word}'") from None


def _count(limit: float) -> int:
    return math.ceil(min(limit, UNLIMITED))


def _read_paramils(words: Sequence[str]) -> Request:
    if len(words) < 5:
        raise InputError("ParamILS passes INSTANCE INFO SECONDS RUNLENGTH SEED, then parameters")
    instance, _, seconds, length, seed, *settings = words
    limits = Limits(_count(_limit(length, "run length")), seconds=_limit(seconds, "cutoff time"))
    return Request(instance, _seed(seed), settings, limits)


def _write_paramils(result: Result) -> str:
    outcome = result.outcome
    return (
        f"Result for ParamILS: {_RESULTS[outcome.status]}, {outcome.seconds:.6f}, "
        f"{outcome.steps}, {_decimal(result.cost)}, {result.request.seed}"
    )


def _read_irace(words: Sequence[str]) -> Request:
    if len(words) < 4:
        raise InputError(
            "irace passes CONFIGURATION INSTANCE_ID SEED INSTANCE [BOUND], then parameters"
        )
    _, _, seed, instance, *settings = words
    bounded = bool(settings) and _number(settings[0]) is not None
    bound = _limit(settings.pop(0), "bound") if bounded else None
    return Request(instance, _seed(seed), settings, bound=bound)


def _write_irace(result: Result) -> str:
    if result.request.bound is None:
        return f"{_decimal(result.cost)} {result.outcome.seconds:.6f}"
    # With capping, irace knows a timeout by a cost at its bound, and adds the penalty itself.
    bound = result.request.bound
    spent = min(result.spent, bound)
    cost = spent if result.outcome.solved else bound if bound < math.inf else result.cost
    return f"{_decimal(cost)} {_decimal(spent)}"


def _read_smac3(words: Sequence[str]) -> Request:
    values = {name: value for name, _, value in (w.lstrip("-").partition("=") for w in words)}
    if values.get("instance") in (None, "None"):
        raise InputError("SMAC3 passed no --instance=FILE; give its scenario a list of instances")
    instance, seed = values.pop("instance"), _seed(values.pop("seed", "0"))
    values.pop("instance_features", None)
    caps = [values.pop(name, "None") for name in ("budget", "cutoff")]
    bound = min((_limit(cap, "budget") for cap in caps if cap != "None"), default=None)
    return Request(instance, seed, [f"{n}={v}" for n, v in values.items()], bound=bound)


def _write_smac3(result: Result) -> str:
    # Any other status would make SMAC3 replace the cost by that of a crash.
    return f"cost={_decimal(result.cost)}; runtime={result.outcome.seconds:.6f}; status=SUCCESS"


def _decimal(value: float) -> str:
    return f"{value:.9f}".rstrip("0").rstrip(".")


class Protocol(NamedTuple):
    """`refusal` is the line that tells the configurator to give up, where it has one."""

    read: Callable[[Sequence[str]], Request]
    write: Callable[[Result], str]
    refusal: str = ""


PROTOCOLS = {
    "paramils": Protocol(_read_paramils, _write_paramils, "Result for ParamILS: ABORT, 0, 0, 0, 0"),
    "irace": Protocol(_read_irace, _write_irace),
    "smac3": Protocol(_read_smac3, _write_smac3),
}


def protocol_of(words: Sequence[str]) -> Protocol:
    """SMAC3 passes only flags. irace has the instance fourth, where ParamILS has a number."""
    if words and words[0].startswith("--"):
        return PROTOCOLS["smac3"]
    fourth = words[3] if len(words) > 3 else "0"
    is_length = fourth == "max" or _number(fourth) is not None
    is_paramils = is_length and (os.path.exists(words[0]) or not os.path.exists(fourth))
    return PROTOCOLS["paramils" if is_paramils else "irace"]


def run_target(
    algorithm: Algorithm,
    request: Request,
    limits: Limits,
    objective: str | None = None,
    *,
    relaxed: bool = False,
) -> Result:
    """The tighter of `limits` and the request's own holds."""
    objective = objective or ("steps" if request.bound is None else "seconds")
    limits = Limits(
        min(limits.steps, request.limits.steps),
        seconds=min(limits.seconds, request.limits.seconds),
    )
    if request.bound is not None and request.bound < getattr(limits, objective):
        cap = request.bound if objective == "seconds" else _count(request.bound)
        limits = replace(limits, **{objective: cap})  # type: ignore[arg-type]
    if limits == Limits():
        limits = Limits(DEFAULT_STEPS)
    # The Java SMAC quotes each value, and passes the quotes on.
    settings = " ".join(word.replace("'", "") for word in request.settings)
    runner = runner_for(algorithm.with_settings(settings).tree)
    formula = read_dimacs(request.instance, relaxed=relaxed)
    outcome = runner.run(Instance(formula), request.seed, limits)
    if outcome.status is Status.SATISFIABLE:
        checked_model(runner, formula)
    spent, cutoff = getattr(outcome, objective), getattr(limits, objective)
    cost = spent if outcome.solved else PENALTY * (cutoff if cutoff < UNLIMITED else spent)
    return Result(request, outcome, spent, cost)


def irace_space(algorithm: Algorithm) -> str:
    """irace's parameter file. It has no conditions: a parameter that is inactive does nothing."""

    def line(parameter: Parameter) -> str:
        span = parameter.span
        kind = "c" if span is None else ("i" if span.integer else "r") + ",log" * span.log
        values = parameter.options if span is None else (span.low, span.high)
        domain = ", ".join(map(format_number, values))
        return f'{parameter.name} "--{parameter.name} " {kind} ({domain})'

    fixed = dict(algorithm.settings)
    free = [p for name, p in algorithm.program.parameters.items() if name not in fixed]
    if not free:
        raise InputError(f"{algorithm.label} has no parameters left to tune")
    return "\n".join(map(line, free))
