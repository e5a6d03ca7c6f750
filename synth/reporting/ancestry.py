"""The line of first parents that leads to the winner, condensed to what changed at each step."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator
from typing import NamedTuple

from populations.candidate import Candidate
from primitives.errors import InputError
from primitives.text.printer import one_line
from primitives.tree import Node, distinct
from synth.reporting.canvas import shortened
from synth.reporting.portrait import role
from synth.reporting.reading import Run

_NUMBER = r"(?<![\w.])\d[\d.]*(?:e[-+]?\d+)?"
_TOKEN = re.compile(rf"{_NUMBER}|\w+'?|.", re.DOTALL)
_MOST_KEPT, _MOST_CHANGED = 60, 300
_MOST_CHANGES = 8
# A changed operand is shown within its formula, if that is no larger than this.
_SMALL_FORMULA = 9


class Piece(NamedTuple):
    """`kind` is "kept", "removed" or "added"."""

    kind: str
    text: str


class Change(NamedTuple):
    place: str
    pieces: list[Piece]


class Step(NamedTuple):
    when: str
    how: str
    changes: list[Change]
    more: int = 0


def _rounded(text: str) -> str:
    return re.sub(
        _NUMBER,
        lambda m: f"{float(m[0]):.4g}" if re.fullmatch(r"\d+\.\d{5,}", m[0]) else m[0],
        text,
    )


def _around(inner: list[str], outer: list[str], kind: str) -> list[tuple[str, list[str]]] | None:
    for start in range(len(outer) - len(inner) + 1):
        if outer[start : start + len(inner)] == inner:
            return [(kind, outer[:start]), ("kept", inner), (kind, outer[start + len(inner) :])]
    return None


def _shared(old: list[str], new: list[str]) -> int:
    """How many tokens both begin with."""
    pairs = enumerate(zip(old, new, strict=False))
    return next((index for index, (was, now) in pairs if was != now), min(len(old), len(new)))


def difference(before: str, after: str) -> list[Piece]:
    """Works on the text alone, so it needs no primitive to be known."""
    if _rounded(before) != _rounded(after):
        before, after = _rounded(before), _rounded(after)
    old, new = _TOKEN.findall(before), _TOKEN.findall(after)
    parts = _around(new, old, "removed") or _around(old, new, "added")
    if parts is None:
        head = _shared(old, new)
        tail = _shared(old[head:][::-1], new[head:][::-1])
        parts = [
            ("kept", old[:head]),
            ("removed", old[head : len(old) - tail]),
            ("added", new[head : len(new) - tail]),
            ("kept", old[len(old) - tail :]),
        ]
    return [
        Piece(kind, shortened("".join(tokens), _MOST_KEPT if kind == "kept" else _MOST_CHANGED))
        for kind, tokens in parts
        if tokens
    ]


def _differing(old: Node, new: Node, place: str) -> Iterator[tuple[str, Node, Node]]:
    """The smallest subtrees that account for the difference."""
    if old is new:
        return
    is_small = bool(old.row.precedence) and old.size <= _SMALL_FORMULA
    if (
        old.row is not new.row
        or not old.args
        or is_small
        or old in distinct(new)
        or new in distinct(old)
    ):
        yield place, old, new
        return
    for index, (was, now) in enumerate(zip(old.args, new.args, strict=True)):
        yield from _differing(was, now, place if old.row.precedence else role(old, index))


def _changes(parent: Candidate, child: Candidate) -> list[Change]:
    try:
        pairs = dict.fromkeys(_differing(parent.genotype, child.genotype, ""))
    except InputError:
        return [Change("", difference(parent.text, child.text))]
    return [Change(place, difference(one_line(old), one_line(new))) for place, old, new in pairs]


def _when(candidate: Candidate) -> str:
    return "finals" if candidate.generation < 0 else f"generation {candidate.generation}"


def ancestry(run: Run) -> list[Step]:
    """Steps in a row that changed only constants are one."""
    if not run.lineage:
        return []
    first = run.lineage[0]
    origin = Change("", [Piece("kept", shortened(_rounded(first.text), 4 * _MOST_CHANGED))])
    steps = [Step(_when(first), f"{first.operator}: {first.family}", [origin])]

    def kind(pair: tuple[Candidate, Candidate]) -> object:
        was, now = (re.sub(_NUMBER, "0", candidate.text) for candidate in pair)
        return "constants" if was == now else pair[1].id

    for key, group in itertools.groupby(itertools.pairwise(run.lineage), kind):
        pairs = list(group)
        parent, child = pairs[0][0], pairs[-1][1]
        how = child.operator if len(pairs) == 1 else f"{key}, {len(pairs)} steps"
        if len(pairs) == 1 and child.id in run.mates:
            how += f", with a mate from {run.mates[child.id].family}"
        changes = _changes(parent, child)
        more = max(0, len(changes) - _MOST_CHANGES)
        steps.append(Step(_when(child), how, changes[:_MOST_CHANGES], more))
    return steps
