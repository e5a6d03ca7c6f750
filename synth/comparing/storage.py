"""A comparison as JSON, both ways, and as CSV."""

from __future__ import annotations

import csv
import io
import json
import math
from dataclasses import asdict
from typing import Any

import numpy as np

from evaluators.parallel.jobs import OBJECTIVES, RUN
from evaluators.running import UNLIMITED, Limits
from primitives.errors import InputError
from synth import __version__
from synth.comparing.comparison import STATUS_NAMES, Comparison, Entrant

FILE_NAME = "comparison.json"
FORMAT = "satsynth comparison"
VERSION = 1
_FIELDS = RUN.names or ()
_FORMULA_STARTS = ("=", "+", "-", "@")


def _plain(value: Any) -> Any:
    """Named tuples become objects, and infinity null."""
    if hasattr(value, "_asdict"):
        return {name: _plain(part) for name, part in value._asdict().items()}
    return None if value == math.inf else value


def to_json(comparison: Comparison) -> str:
    limits = asdict(comparison.limits)
    instances = zip(comparison.instances, comparison.digests, comparison.seeds, strict=True)
    document = {
        "format": FORMAT,
        "version": VERSION,
        "release": __version__,
        "command": comparison.command,
        "objective": comparison.objective,
        "seed": comparison.seed,
        "limits": {name: limit if limit < UNLIMITED else None for name, limit in limits.items()},
        "algorithms": list(map(_plain, comparison.entrants)),
        "standings": list(map(_plain, comparison.standings())),
        "instances": [{"name": n, "digest": d, "seeds": s.tolist()} for n, d, s in instances],
        "runs": {field: comparison.runs[field].tolist() for field in _FIELDS},
    }
    lines = (f'  "{key}": {json.dumps(part, allow_nan=False)}' for key, part in document.items())
    return "{\n" + ",\n".join(lines) + "\n}\n"


def from_json(text: str | bytes) -> Comparison:
    try:
        document = json.loads(text.removeprefix("\ufeff") if isinstance(text, str) else text)
    except (ValueError, RecursionError) as error:
        raise InputError(f"not a comparison: it is not JSON ({error})") from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise InputError("not a comparison written by `synth compare`")
    if document.get("version") != VERSION:
        raise InputError(
            f"this release reads comparisons of version {VERSION}, "
            f"not {document.get('version')!r}; upgrade satsynth"
        )
    try:
        return _rebuilt(document)
    except KeyError as error:
        raise InputError(f"the comparison is damaged: it lacks {error}") from None
    except (ValueError, TypeError, OverflowError, AttributeError) as error:
        raise InputError(f"the comparison is damaged: {error}") from None


def _rebuilt(document: dict[str, Any]) -> Comparison:
    entrants = tuple(Entrant(*(str(a[f]) for f in Entrant._fields)) for a in document["algorithms"])
    instances = document["instances"]
    seeds = np.array([instance["seeds"] for instance in instances], np.int64)
    runs = np.zeros((len(entrants), *seeds.shape), RUN)
    for field in _FIELDS:
        column = np.array(document["runs"][field], RUN[field])
        if column.shape != runs.shape or column.ndim != 3 or not column.size:
            raise ValueError(f"'{field}' does not have a value for every run")
        runs[field] = column
    objective = document["objective"]
    if objective not in OBJECTIVES or not np.isin(runs["status"], list(STATUS_NAMES)).all():
        raise ValueError("unknown objective or status")
    if len({entrant.name for entrant in entrants}) < len(entrants):
        raise ValueError("two algorithms have one name")
    limits = {name: limit for name, limit in document["limits"].items() if limit is not None}
    for costs in (runs[objective], runs["seconds"], np.array(list(limits.values()))):
        if not (np.isfinite(costs) & (costs >= 0)).all():
            raise ValueError("a cost or limit is negative or not finite")
    return Comparison(
        entrants,
        tuple(str(instance["name"]) for instance in instances),
        tuple(str(instance["digest"]) for instance in instances),
        seeds,
        runs,
        Limits(**limits),
        objective,
        int(document["seed"]),
        str(document["command"]),
    )


def _cell(value: object) -> object:
    """A spreadsheet would take some texts for formulas."""
    if isinstance(value, float):
        return f"{value:.9f}"
    if isinstance(value, str) and value.lstrip().startswith(_FORMULA_STARTS):
        return f"'{value}"
    return value


def to_csv(comparison: Comparison) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(next(comparison.each_record()))
    writer.writerows(map(_cell, record.values()) for record in comparison.each_record())
    return text.getvalue()
