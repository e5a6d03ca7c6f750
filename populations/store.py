"""A run folder's SQLite store. Everything in it is text or plain numbers."""

from __future__ import annotations

import contextlib
import hashlib
import json
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from evaluators.parallel.jobs import RUN, Runs
from populations.candidate import Candidate
from primitives.errors import InputError
from primitives.text.printer import one_line
from primitives.tree import Node

FORMAT_VERSION = 1
STORE_NAME = "run.sqlite"
LOCK_NAME = "run.lock"
_SCHEMA = f"""
BEGIN;
CREATE TABLE records (name TEXT PRIMARY KEY, json TEXT NOT NULL);
CREATE TABLE instances (role TEXT, name TEXT, sha256 TEXT, variables INTEGER, clauses INTEGER);
CREATE TABLE candidates (
    id INTEGER PRIMARY KEY, text TEXT, family TEXT, operator TEXT, parents TEXT, generation INTEGER
);
CREATE TABLE results (
    candidate INTEGER, phase TEXT,
    runs INTEGER, solved INTEGER, steps INTEGER, work INTEGER, seconds REAL
);
CREATE TABLE progress (
    generation INTEGER PRIMARY KEY, seconds REAL, candidates INTEGER, best INTEGER, cost REAL
);
CREATE TABLE journal (job TEXT PRIMARY KEY, runs BLOB);
PRAGMA user_version = {FORMAT_VERSION};
COMMIT;
"""


class InstanceRecord(NamedTuple):
    role: str
    name: str
    sha256: str
    variables: int
    clauses: int


class Milestone(NamedTuple):
    """The best candidate after a generation, with its estimated mean cost in the objective."""

    generation: int
    seconds: float
    candidates: int
    best: int
    cost: float


def _fingerprint(text: str) -> bytes:
    return hashlib.blake2b(text.encode(), digest_size=8).digest()


def _storable(name: str) -> str:
    """File names need not be valid Unicode."""
    return name.encode(errors="replace").decode()


class StoreReader:
    """Safe to use while a search writes."""

    def __init__(self, folder: Path, *, may_be_empty: bool = False) -> None:
        self.path = folder / STORE_NAME
        if not may_be_empty and not self.path.is_file():
            raise InputError(f"{folder} is not a run folder: it has no {STORE_NAME}")
        with self._guarded():
            self._database = sqlite3.connect(self.path, timeout=60)
            ((version,),) = self._database.execute("PRAGMA user_version")
            self._is_empty = version == 0
            if self._is_empty and not may_be_empty:
                raise InputError(f"{self.path} holds no run yet")
            if version > FORMAT_VERSION:
                raise InputError(
                    f"{self.path} has format version {version}, and this release reads up to "
                    f"{FORMAT_VERSION}; upgrade satsynth"
                )

    @contextlib.contextmanager
    def _guarded(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.OperationalError as error:
            # A missing table or a garbled text, not trouble with the disk.
            if getattr(error, "sqlite_errorname", "SQLITE_ERROR") == "SQLITE_ERROR":
                raise InputError(f"{self.path} is damaged: {str(error)[:80]}") from None
            raise InputError(
                f"cannot use {self.path}: {error}. What was saved is intact; "
                "once that is mended, go on with --resume"
            ) from None
        except (sqlite3.DatabaseError, json.JSONDecodeError, UnicodeDecodeError) as error:
            raise InputError(f"{self.path} is damaged: {error}") from None

    def _select(self, query: str, *values: object) -> list[Any]:
        with self._guarded():
            return [] if self._is_empty else self._database.execute(query, values).fetchall()

    def close(self) -> None:
        self._database.close()

    def record(self, name: str) -> Any:
        """A JSON value such as "settings" or "checkpoint"; None if it was never saved."""
        rows = self._select("SELECT json FROM records WHERE name = ?", name)
        with self._guarded():
            return json.loads(rows[0][0]) if rows else None

    def instances(self) -> list[InstanceRecord]:
        return [InstanceRecord(*r) for r in self._select("SELECT * FROM instances ORDER BY rowid")]

    def candidate(self, number: int) -> Candidate:
        rows = self._select("SELECT * FROM candidates WHERE id = ?", number)
        if not rows:
            raise InputError(f"{self.path} is damaged: candidate {number} is missing")
        ((_, text, family, operator, parents, generation),) = rows
        return Candidate(number, text, family, operator, tuple(json.loads(parents)), generation)

    def progress(self) -> list[Milestone]:
        return [Milestone(*row) for row in self._select("SELECT * FROM progress ORDER BY 1")]

    def totals(self) -> tuple[int, int, float]:
        """Candidates scored, runs made, and their CPU seconds."""
        query = "SELECT count(DISTINCT candidate), total(runs), total(seconds) FROM results"
        ((candidates, runs, seconds),) = self._select(query)
        return candidates, int(runs), seconds


class Store(StoreReader):
    """Holds the folder's lock. New rows reach the disk together, at a `commit`.

    Runs made since the last commit are kept in a journal, from which a resumed search replays.
    """

    def __init__(self, folder: Path) -> None:
        self.path = folder / LOCK_NAME
        with self._guarded():
            # SQLite's lock works on every platform, and ends with the process however that ends.
            self._lock = sqlite3.connect(self.path, timeout=0, isolation_level=None)
            try:
                self._lock.execute("PRAGMA journal_mode = OFF")
                self._lock.execute("BEGIN EXCLUSIVE")
            except sqlite3.OperationalError as error:
                if error.sqlite_errorname != "SQLITE_BUSY":
                    raise
                raise InputError(f"another process is running in {folder}") from None
        try:
            super().__init__(folder, may_be_empty=True)
            self._prepare()
        except BaseException:
            self._lock.close()
            raise
        self._rows: dict[str, list[Sequence[object]]] = {}
        self._next_id = 1
        self._seen: set[bytes] = set()
        for number, text, generation in self._select("SELECT id, text, generation FROM candidates"):
            self._next_id = number + 1
            if generation >= 0:
                self._seen.add(_fingerprint(text))

    def _prepare(self) -> None:
        if self._is_empty:
            with self._guarded():
                self._database.executescript(_SCHEMA)
            self._is_empty = False
        ((finding,),) = self._select("PRAGMA quick_check(1)")
        if finding != "ok":
            raise InputError(f"{self.path} is damaged: {finding.splitlines()[-1]}")

    def close(self) -> None:
        super().close()
        self._lock.close()

    def _add(self, table: str, row: Sequence[object]) -> None:
        self._rows.setdefault(table, []).append(row)

    def has_seen(self, text: str) -> bool:
        return _fingerprint(text) in self._seen

    def new_candidate(
        self, tree: Node, family: str, operator: str, parents: Iterable[int], generation: int
    ) -> Candidate:
        """Generation -1 is for what is made after the search; it does not count as seen."""
        text, family = one_line(tree), _storable(family)
        candidate = Candidate(self._next_id, text, family, operator, tuple(parents), generation)
        candidate.genotype = tree
        self._next_id += 1
        if generation >= 0:
            self._seen.add(_fingerprint(text))
        row = (candidate.id, text, family, operator, json.dumps(candidate.parents), generation)
        self._add("candidates", row)
        return candidate

    def start_over(self, instances: Iterable[InstanceRecord], **records: object) -> None:
        """Begin a run, in place of any that did not reach its first checkpoint."""
        for record in instances:
            self._add("instances", record._replace(name=_storable(record.name)))
        with self._guarded():
            self._database.execute("DELETE FROM instances")
            self._database.execute("DELETE FROM records")
        self.commit(**records)

    def add_result(self, candidate: Candidate, phase: str, runs: Runs) -> None:
        if len(runs):
            solved = int(np.count_nonzero(runs["status"]))
            sums = (runs[field].sum().item() for field in ("steps", "work", "seconds"))
            self._add("results", (candidate.id, phase, len(runs), solved, *sums))

    def add_milestone(self, milestone: Milestone) -> None:
        self._add("progress", milestone)

    def _write(self, table: str, rows: Sequence[Sequence[object]]) -> None:
        if rows:
            marks = ", ".join("?" * len(rows[0]))
            self._database.executemany(f"INSERT OR REPLACE INTO {table} VALUES ({marks})", rows)

    def commit(self, **records: object) -> None:
        """Save the new rows and these JSON records, and empty the journal."""
        with self._guarded(), self._database:
            for table, rows in self._rows.items():
                self._write(table, rows)
            self._write("records", [(name, json.dumps(v)) for name, v in records.items()])
            self._database.execute("DELETE FROM journal")
        self._rows = {}

    def journalled(self, job: str) -> Runs | None:
        rows = self._select("SELECT runs FROM journal WHERE job = ?", job)
        return np.frombuffer(rows[0][0], RUN) if rows else None

    def journal(self, jobs: Sequence[tuple[str, Runs]], **records: object) -> None:
        with self._guarded(), self._database:
            self._write("journal", [(job, runs.tobytes()) for job, runs in jobs])
            self._write("records", [(name, json.dumps(v)) for name, v in records.items()])
