"""A candidate algorithm, with where it came from."""

from __future__ import annotations

import functools
from dataclasses import dataclass

from primitives.simplify import simplify, without_holes
from primitives.text.printer import one_line
from primitives.text.program import parse
from primitives.tree import Node


@dataclass(eq=False)
class Candidate:
    """`text` may have holes. `family` names the starting point that its first parents lead to."""

    id: int
    text: str
    family: str
    operator: str
    parents: tuple[int, ...] = ()
    generation: int = 0

    @functools.cached_property
    def genotype(self) -> Node:
        return parse(self.text)

    @functools.cached_property
    def tree(self) -> Node:
        return simplify(without_holes(self.genotype)) if "?" in self.text else self.genotype

    @functools.cached_property
    def runnable(self) -> str:
        return one_line(self.tree) if "?" in self.text else self.text

    @property
    def size(self) -> int:
        return self.tree.size
