"""Other solvers, run from a command template. Their models are checked like our own."""

from __future__ import annotations

import enum
import functools
import re
import shlex
import shutil
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from evaluators.dimacs import write_dimacs
from evaluators.formula import Formula
from evaluators.parallel.jobs import RUN, Runs
from evaluators.parallel.supervision import supervisor
from evaluators.running import UNLIMITED, Instance, Limits, Status, Stop
from primitives.errors import InputError, suggestion

PLACEHOLDERS = ("instance", "seed", "timeout", "steps", "model")
NOT_REPORTED = -1
_PLACEHOLDER = re.compile(r"\{(\w+)\}")
_VERDICT = re.compile(rb"(?:s\s+)?(?:(SAT|UNSAT)(?:ISFIABLE)?|UNKNOWN|INDET(?:ERMINATE)?)")
_STEPS = re.compile(rb"c\s+steps\s+(\d{1,18})")
_STATUSES = {b"SAT": Status.SATISFIABLE, b"UNSAT": Status.UNSATISFIABLE, None: Status.UNKNOWN}


class Failure(enum.IntEnum):
    """What a run's status may be besides a Status."""

    WRONG = -1
    CRASHED = -2


@dataclass(frozen=True)
class ExternalSolver:
    """`template` is split into words as a shell would, but no shell ever sees it."""

    name: str
    template: str

    @functools.cached_property
    def words(self) -> list[str]:
        try:
            return shlex.split(self.template)
        except ValueError as error:
            raise InputError(f"{self.name}: cannot split the command: {error}") from None

    def check(self, limits: Limits, *, runs_here: bool = True) -> None:
        used = _PLACEHOLDER.findall(self.template)
        for name in used:
            if name not in PLACEHOLDERS:
                hint = suggestion(name, PLACEHOLDERS) or f"; there are {', '.join(PLACEHOLDERS)}"
                raise InputError(f"{self.name}: unknown placeholder {{{name}}}{hint}")
        if "instance" not in used:
            raise InputError(f"{self.name}: the command needs {{instance}} where the CNF file goes")
        if "steps" in used and limits.steps == UNLIMITED:
            raise InputError(f"{self.name}: the command has {{steps}}, so give --max-steps")
        for word in self.words:
            if re.fullmatch(r"[|&;]+|\d?[<>]+(&\d|\S*/\S*|\{\w+\})?", word):
                raise InputError(
                    f"{self.name}: no shell runs the command, so '{word}' has no meaning; "
                    "put it in a script"
                )
        if runs_here and shutil.which(self.words[0]) is None:
            raise InputError(f"{self.name}: cannot find the program '{self.words[0]}'")

    def command(self, instance: Path, model: Path, seed: int, limits: Limits) -> list[str]:
        values = {
            "instance": instance,
            "seed": seed,
            # Most solvers take whole seconds only. The exact limit is enforced from outside.
            "timeout": int(min(np.ceil(limits.seconds), 2**31 - 1)),
            "steps": limits.steps,
            "model": model,
        }
        return [_PLACEHOLDER.sub(lambda found: str(values[found[1]]), w) for w in self.words]


@dataclass(frozen=True)
class ExternalJob:
    """Run k is on the pool's formula `instances[k]` with `seeds[k]`, as in a Job."""

    solver: ExternalSolver
    instances: NDArray[np.int64]
    seeds: NDArray[np.int64]
    limits: Limits


@dataclass
class _Answer:
    status: Status | None = None
    literals: list[bytes] = field(default_factory=list)
    steps: int = NOT_REPORTED


def _lines(path: Path) -> Iterator[bytes]:
    if path.exists():
        with path.open("rb") as file:
            yield from map(bytes.strip, file)


def _read_answer(output: Iterable[bytes], model_file: Iterable[bytes]) -> _Answer:
    """The competition's format, or MiniSat's: a verdict and bare literals in a file."""
    answer = _Answer()
    for lines, bare in ((output, False), (model_file, True)):
        for line in lines:
            if verdict := _VERDICT.fullmatch(line):
                answer.status = _STATUSES[verdict[1]]
            elif steps := _STEPS.fullmatch(line):
                answer.steps = int(steps[1])
            elif re.match(rb"v(\s|$)", line) or (bare and re.match(rb"-?\d", line)):
                answer.literals += line.removeprefix(b"v").split()
    return answer


def _satisfies(words: list[bytes], formula: Formula) -> bool:
    """Variables that the solver leaves out count as false."""
    try:
        literals = np.array([int(word) for word in words], dtype=np.int64)
    except (ValueError, OverflowError):
        return False
    if ((literals > formula.variables) | (literals < -formula.variables)).any():
        return False
    values = np.zeros(formula.variables + 1, np.bool_)
    values[literals[literals > 0]] = True
    return not values[-literals[literals < 0]].any() and formula.is_model(values[1:])


@functools.lru_cache(maxsize=1)
def _as_file(formula: Formula) -> Path:
    """Plain DIMACS on the machine that runs the solver, whatever the formula was read from."""
    path = supervisor().folder / "instance.cnf"
    write_dimacs(formula, path)
    return path


def _run(
    solver: ExternalSolver, formula: Formula, seed: int, limits: Limits, stop: Stop | None
) -> tuple[int, int, int, float, int]:
    host = supervisor()
    model = host.folder / "model"
    model.unlink(missing_ok=True)
    command = solver.command(_as_file(formula), model, seed, limits)
    code, seconds = host.run(command, limits.seconds, stop)
    answer = _read_answer(_lines(host.output), _lines(model))
    status: int = answer.status or Status.UNKNOWN
    if code is None or seconds > limits.seconds:
        status = Status.UNKNOWN
    elif code < 0 or (code > 128 and answer.status is None):
        status = Failure.CRASHED
    elif answer.status is None and code:
        said = [line for path in (host.output, host.errors) for line in _lines(path) if line]
        last = f": {said[-1].decode(errors='replace')[:300]}" if said else ""
        raise InputError(f"it exited with code {code} and no 's' line{last}")
    elif status == Status.SATISFIABLE and not _satisfies(answer.literals, formula):
        if not answer.literals:
            raise InputError("it gave no model to check; it must print 'v' lines or fill {model}")
        status = Failure.WRONG
    return status, answer.steps, NOT_REPORTED, seconds, NOT_REPORTED


def execute_external(
    job: ExternalJob, instance_at: Callable[[int], Instance], stop: Stop | None = None
) -> Runs:
    """The runs that were made, in order. A run that `stop` broke off is left out."""
    records = []
    for index, seed in zip(job.instances.tolist(), job.seeds.tolist(), strict=True):
        formula = instance_at(index).formula
        try:
            record = _run(job.solver, formula, seed, job.limits, stop)
        except InputError as error:
            raise InputError(f"{job.solver.name} on {formula.name}: {error}") from None
        if stop is not None and stop():
            break
        records.append(record)
    return np.array(records, dtype=RUN)
