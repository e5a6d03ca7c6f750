"""What a folder holds, as plain values. Nothing in it is executed or changed."""

from __future__ import annotations

import contextlib
import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Any, NamedTuple

from populations.candidate import Candidate
from populations.pruning import Ablation
from populations.store import STORE_NAME, Milestone, StoreReader
from primitives.errors import InputError
from synth.comparing import Comparison, storage
from synth.searching.discovery import SUMMARY_NAME, Discovery


class Point(NamedTuple):
    """A candidate in the finals. `error` is the standard error of the cost's logarithm."""

    id: int
    family: str
    text: str
    size: int
    cost: float | None
    error: float


@dataclass
class Run:
    """`verdict` is None until the run is over. `lineage` ends with the best candidate."""

    command: str = ""
    objective: str = "work"
    plugins: list[str] = field(default_factory=list)
    saved: datetime | None = None
    training_instances: int = 0
    progress: list[Milestone] = field(default_factory=list)
    lineage: list[Candidate] = field(default_factory=list)
    mates: dict[int, Candidate] = field(default_factory=dict)
    winner: Point | None = None
    starts: list[Point] = field(default_factory=list)
    front: list[Point] = field(default_factory=list)
    ablation: list[Ablation] = field(default_factory=list)
    verdict: dict[str, str] | None = None
    source: str | None = None
    effort: dict[str, float] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)
    unsolved: list[str] = field(default_factory=list)


class Contents(NamedTuple):
    """At least one of `run` and `comparison` is there."""

    name: str
    run: Run | None
    comparison: Comparison | None


def read(folder: Path) -> Contents:
    if not folder.is_dir():
        problem = "is a file" if folder.exists() else "does not exist"
        raise InputError(f"{folder} {problem}; give the folder of a run or a comparison")
    name = folder.resolve().name
    if (folder / SUMMARY_NAME).is_file() or (folder / STORE_NAME).is_file():
        try:
            return Contents(name, *_run(folder))
        except (KeyError, TypeError, ValueError, AttributeError, OverflowError) as error:
            cause = f"it lacks {error}" if isinstance(error, KeyError) else error
            raise InputError(f"the run in {folder} is damaged: {cause}") from None
    if not (folder / storage.FILE_NAME).is_file():
        raise InputError(
            f"{folder} holds neither a run nor a comparison: it has no {STORE_NAME}, "
            f"{SUMMARY_NAME} or {storage.FILE_NAME}"
        )
    return Contents(name, None, Comparison.from_json((folder / storage.FILE_NAME).read_bytes()))


def _run(folder: Path) -> tuple[Run, Comparison | None]:
    run, comparison = Run(), None
    if (folder / SUMMARY_NAME).is_file():
        discovery = Discovery.open(folder)
        _take_summary(run, discovery.summary)
        run.source, comparison = discovery.algorithm.source, discovery.comparison
    if (folder / STORE_NAME).is_file():
        # The run's lock is never tried: holding it for an instant could turn a resume away.
        with contextlib.closing(StoreReader(folder)) as store:
            _take_store(run, store)
    return run, comparison


def _point(record: Mapping[str, Any]) -> Point:
    cost = None if record["cost"] is None else float(record["cost"])
    return Point(
        int(record["id"]),
        str(record["family"]),
        str(record["text"]),
        int(record["size"]),
        cost if cost is not None and 0 <= cost < math.inf else None,
        float(record["error"] or 0),
    )


def _take_findings(run: Run, findings: Mapping[str, Any]) -> None:
    run.winner = _point(findings["winner"])
    run.starts = list(map(_point, findings["starts"]))
    run.front = [point for point in map(_point, findings["pareto_front"]) if point.cost is not None]
    run.ablation = [
        Ablation(
            str(row["part"]),
            str(row["remainder"]),
            float(row["ratio"]),
            float(row["error"]),
            bool(row["capped"]),
        )
        for row in findings["ablation"]
    ]


def _take_settings(run: Run, settings: Mapping[str, Any]) -> None:
    run.objective = str(settings["objective"])
    run.plugins = list(map(str, settings["plugins"]))


def _take_summary(run: Run, summary: Mapping[str, Any]) -> None:
    _take_findings(run, summary)
    _take_settings(run, summary["settings"])
    verdict, search = summary["verdict"], summary["search"]
    run.verdict = {name: str(verdict[name]) for name in ("outcome", "text")}
    run.verdict["rival"] = str(verdict.get("rival", ""))
    run.command = str(summary["command"])
    run.notes = list(map(str, summary["notes"]))
    run.unsolved = list(map(str, summary["unsolved"]))
    run.training_instances = int(search["training_instances"])
    run.effort = {name: int(search[name]) for name in ("generations", "candidates", "runs")}
    run.effort["seconds"] = float(search["seconds"])


def _take_store(run: Run, store: StoreReader) -> None:
    run.progress = [
        Milestone(int(m.generation), float(m.seconds), int(m.candidates), m.best, float(m.cost))
        for m in store.progress()
    ]
    if run.verdict is None:
        run.saved = datetime.fromtimestamp(store.path.stat().st_mtime).astimezone()
        run.command = str(store.record("command") or "")
        run.training_instances = sum(record.role == "train" for record in store.instances())
        if settings := store.record("settings"):
            _take_settings(run, settings)
        if findings := store.record("findings"):
            _take_findings(run, findings)
        if run.progress:
            generation, seconds, candidates, _, _ = run.progress[-1]
            run.effort = {"generations": generation, "candidates": candidates, "seconds": seconds}
    if run.winner or run.progress:
        line = [store.candidate(run.winner.id if run.winner else run.progress[-1].best)]
        # A parent is older than its child, so even a damaged store cannot lead in a circle.
        while (parents := line[-1].parents) and parents[0] < line[-1].id:
            if len(parents) > 1:
                run.mates[line[-1].id] = store.candidate(parents[1])
            line.append(store.candidate(parents[0]))
        run.lineage = line[::-1]
