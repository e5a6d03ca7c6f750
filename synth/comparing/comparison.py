"""All runs of a comparison, and the figures that follow from them."""

from __future__ import annotations

import functools
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from evaluators import statistics
from evaluators.external import NOT_REPORTED, Failure
from evaluators.running import UNLIMITED, Limits, Status
from evaluators.statistics import Outcomes, PairedTest, Speedup
from primitives.errors import InputError, suggestion

EXTERNAL = "external"
STATUS_NAMES = {int(member): member.name.lower() for member in (*Status, *Failure)}


class Entrant(NamedTuple):
    """`engine` is "local search", "CDCL" or "external"; `text` the `.sls` text or the command."""

    name: str
    engine: str
    text: str


class Standing(NamedTuple):
    """`par10` and `median` (of medians) are in the objective; `seconds` is PAR10 in CPU time.

    `speedup` and `test` set the algorithm against the baseline, which has None for both.
    The p-value is adjusted for the number of algorithms.
    """

    name: str
    solved: float
    par10: float
    median: float
    seconds: float
    speedup: Speedup | None
    test: PairedTest | None


@dataclass(frozen=True, eq=False, repr=False)
class Comparison:
    """`runs[a, i, r]` is entrant a on instance i with `seeds[i, r]`.

    A run has the fields `status` (positive if solved), `steps`, `work`, `seconds` and
    `fewest_false`. The first entrant is the baseline. `command` is the command line, if any.
    """

    entrants: tuple[Entrant, ...]
    instances: tuple[str, ...]
    digests: tuple[str, ...]
    seeds: NDArray[np.int64]
    runs: NDArray[Any]
    limits: Limits
    objective: str
    seed: int
    command: str = ""

    @property
    def names(self) -> list[str]:
        return [entrant.name for entrant in self.entrants]

    def _runs_of(self, name: str) -> NDArray[Any]:
        if name not in self.names:
            raise InputError(f"'{name}' is not in this comparison{suggestion(name, self.names)}")
        runs: NDArray[Any] = self.runs[self.names.index(name)]
        return runs

    def outcomes(self, name: str, objective: str | None = None) -> Outcomes:
        """With what each run spent, which is all that is known of an unsolved one."""
        runs = self._runs_of(name)
        return Outcomes(runs[objective or self.objective], runs["status"] > 0)

    def charged(self, name: str, objective: str | None = None) -> Outcomes:
        """With one cutoff for all unsolved runs on an instance, so that giving up gains nothing.

        It is the limit on the objective, or else the most that any run there spent.
        """
        objective = objective or self.objective
        limit = getattr(self.limits, objective)
        cutoff = limit if limit < UNLIMITED else self.runs[objective].max(axis=(0, 2))[:, None]
        spent = self.outcomes(name, objective)
        return Outcomes(np.where(spent.solved, spent.cost, cutoff), spent.solved)

    def standings(self, baseline: str | None = None) -> list[Standing]:
        """Best first, by PAR10 in the objective."""
        if baseline in (None, self.names[0]):
            return list(self._standings)
        assert baseline is not None
        return self._against(baseline)

    @functools.cached_property
    def _standings(self) -> list[Standing]:
        return self._against(self.names[0])

    def _against(self, baseline: str) -> list[Standing]:
        spent, charged = self.outcomes(baseline), self.charged(baseline)
        rivals = [name for name in self.names if name != baseline]
        raw = [statistics.paired_test(self.outcomes(name), spent) for name in rivals]
        adjusted = statistics.holm([test.p_value for test in raw]) if raw else []
        tests = {n: t._replace(p_value=p) for n, t, p in zip(rivals, raw, adjusted, strict=True)}

        def standing(name: str) -> Standing:
            own = self.charged(name)
            return Standing(
                name,
                statistics.share_solved(own),
                statistics.par10(own),
                statistics.median_of_medians(own),
                statistics.par10(self.charged(name, "seconds")),
                None if name == baseline else statistics.speedup(own, charged),
                tests.get(name),
            )

        return sorted(map(standing, self.names), key=lambda row: row.par10)

    def records(self) -> list[dict[str, Any]]:
        """One dictionary a run, as `pandas.DataFrame` takes them."""
        return list(self.each_record())

    def each_record(self) -> Iterator[dict[str, Any]]:
        for name, of_entrant in zip(self.names, self.runs, strict=True):
            for instance, seeds, runs in zip(self.instances, self.seeds, of_entrant, strict=True):
                for seed, run in zip(seeds.tolist(), runs.tolist(), strict=True):
                    status, steps, work, seconds, _ = run
                    yield {
                        "algorithm": name,
                        "instance": instance,
                        "seed": seed,
                        "solved": int(status > 0),
                        "steps": None if steps == NOT_REPORTED else steps,
                        "seconds": seconds,
                        "work": None if work == NOT_REPORTED else work,
                        "status": STATUS_NAMES[status],
                    }

    def to_json(self) -> str:
        """Strict JSON with the settings, the standings and every run."""
        from synth.comparing.storage import to_json

        return to_json(self)

    @staticmethod
    def from_json(text: str | bytes) -> Comparison:
        from synth.comparing.storage import from_json

        return from_json(text)

    def to_latex(self) -> str:
        """A table for the `booktabs` package."""
        from synth.comparing.tables import latex_table

        return latex_table(self)

    def __repr__(self) -> str:
        from synth.comparing.tables import text_table

        return text_table(self)

    def _repr_html_(self) -> str:
        from synth.comparing.tables import html_table

        return html_table(self)
