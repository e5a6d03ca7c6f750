"""What every engine offers: one run of an algorithm on an instance, within limits."""

from __future__ import annotations

import enum
import functools
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from evaluators.formula import Formula
from evaluators.kernels.layout import Layout
from primitives.table import Engine
from primitives.tree import Node

UNLIMITED = 2**62
# Kernels return to Python after this much work, some milliseconds, so that they can be stopped.
SLICE_WORK = 30_000_000


class Status(enum.IntEnum):
    """With the exit codes of the SAT Competition."""

    UNKNOWN = 0
    SATISFIABLE = 10
    UNSATISFIABLE = 20


@dataclass(frozen=True)
class Limits:
    """`seconds` is CPU time, and is checked between slices."""

    steps: int = UNLIMITED
    work: int = UNLIMITED
    seconds: float = math.inf


class Outcome(NamedTuple):
    """`seconds` is CPU time of the search alone, with its initialisation."""

    status: Status
    steps: int
    work: int
    seconds: float
    fewest_false: int

    @property
    def solved(self) -> bool:
        return self.status is not Status.UNKNOWN


class Instance:
    """A formula, with what is derived from it for running."""

    def __init__(self, formula: Formula) -> None:
        self.formula = formula

    @functools.cached_property
    def layout(self) -> Layout:
        return Layout(self.formula)


Stop = Callable[[], bool]


class Runner(Protocol):
    """Runs one algorithm, one run at a time."""

    def run(
        self, instance: Instance, seed: int, limits: Limits, stop: Stop | None = None
    ) -> Outcome:
        """`stop` is asked between slices."""

    def progress(self) -> Outcome:
        """The state of the present run as of its latest slice; another thread may ask."""

    def model(self) -> NDArray[np.bool_]:
        """The values of variables 1, 2, ... after a run that found a model. Not yet checked."""


def runner_for(tree: Node, *, interpreted: bool = False) -> Runner:
    """`interpreted` asks for the tier that compiles nothing new. Both take the same steps."""
    from evaluators.cdcl.runner import CdclRunner
    from evaluators.kernels.runner import LocalRunner

    if tree.engine is Engine.CDCL:
        return CdclRunner(tree, interpreted=interpreted)
    return LocalRunner(tree, interpreted=interpreted)


def checked_model(runner: Runner, formula: Formula) -> NDArray[np.bool_]:
    model = runner.model()
    if not formula.is_model(model):
        raise AssertionError(
            f"the search gave a wrong model for {formula.name}; please report this"
        )
    return model
