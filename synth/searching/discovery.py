"""The result of a search, as its run folder holds it."""

from __future__ import annotations

import html
import json
import os
import textwrap
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from primitives.algorithm import Algorithm
from primitives.catalogue import read_text
from primitives.errors import InputError
from synth.comparing import Comparison, storage, text_table
from synth.searching.testing import WINNER
from synth.solver_output import printable

SUMMARY_NAME = "summary.json"
FORMAT, VERSION = "satsynth summary", 1
_NAMED_AT_MOST = 10


@dataclass(frozen=True, repr=False)
class Discovery:
    """`summary` is the content of summary.json; `comparison` has the runs of the test, if any."""

    folder: Path
    algorithm: Algorithm
    summary: dict[str, Any]
    comparison: Comparison | None

    @staticmethod
    def open(folder: str | os.PathLike[str]) -> Discovery:
        """The result of a finished run. Nothing in the folder is executed."""
        folder = Path(folder)
        try:
            summary = json.loads((folder / SUMMARY_NAME).read_bytes())
            version = summary["version"] if summary["format"] == FORMAT else None
        except FileNotFoundError:
            raise InputError(f"{folder} holds no finished run: it has no {SUMMARY_NAME}") from None
        except (ValueError, KeyError, TypeError):
            version = None
        if not isinstance(version, int):
            raise InputError(f"{folder / SUMMARY_NAME} is damaged, or is not a run's summary")
        if version > VERSION:
            raise InputError(f"{folder} has format version {version}; upgrade satsynth to read it")
        runs = folder / storage.FILE_NAME
        comparison = Comparison.from_json(runs.read_bytes()) if runs.is_file() else None
        best = Algorithm(str(folder / WINNER), read_text(folder / WINNER))
        return Discovery(folder, best, summary, comparison)

    @property
    def verdict(self) -> str:
        return str(self.summary["verdict"]["text"])

    def pareto_front(self) -> list[dict[str, Any]]:
        """The best algorithm at each size, with its training cost, as records for pandas."""
        return [dict(point) for point in self.summary["pareto_front"]]

    def _remarks(self) -> list[str]:
        remarks = list(self.summary["notes"])
        if unsolved := self.summary["unsolved"]:
            more = f" and {len(unsolved) - _NAMED_AT_MOST} more" * (len(unsolved) > _NAMED_AT_MOST)
            remarks.append(
                f"Never solved in training: {', '.join(unsolved[:_NAMED_AT_MOST])}{more}."
            )
        return [*remarks, self.verdict]

    def __repr__(self) -> str:
        parts = [self.algorithm.source.rstrip()]
        if self.comparison is not None:
            parts.append(
                "Test: " + text_table(self.comparison, self.summary["verdict"].get("rival"))
            )
        wrapped = (
            textwrap.fill(printable(remark), 100, break_long_words=False, break_on_hyphens=False)
            for remark in self._remarks()
        )
        return "\n\n".join([*parts, "\n".join(wrapped)])

    def _repr_html_(self) -> str:
        table = self.comparison._repr_html_() if self.comparison else ""
        remarks = "".join(f"<p>{html.escape(remark)}</p>" for remark in self._remarks())
        return f"{remarks}<pre>{html.escape(self.algorithm.source)}</pre>{table}"
