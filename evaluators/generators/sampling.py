"""A reproducible stream of distinct instances of one family."""

import importlib
import itertools
from collections.abc import Callable, Iterator, Mapping

import numpy as np

from evaluators.formula import Formula
from evaluators.generators.families import Option, family_named
from evaluators.generators.satisfiable import only_satisfiable
from primitives.errors import InputError

_COUNT = Option("count", int, None, 1, 1_000_000, "number of instances")
_SEED = Option("seed", int, None, 0, 2**64 - 1, "random seed")
_MAX_REPEATS = 100


class Sample:
    """`count` instances, built one at a time. A larger count begins with the same ones."""

    def __init__(
        self, family: str, options: Mapping[str, object], count: int, seed: int, satisfiable: bool
    ) -> None:
        self.family = family_named(family)
        self.settings = self.family.settings(options)
        self.count = int(_COUNT.checked(count))
        self.seed = int(_SEED.checked(seed))
        self.filtered = satisfiable and not self.family.always_satisfiable

    def names(self) -> list[str]:
        """Different for different samples, so that several can share a folder."""
        parts = [self.family.name, *(f"{name}{value}" for name, value in self.settings.items())]
        stem = "-".join([*parts, *["sat"] * self.filtered, f"seed{self.seed}"])
        return [f"{stem}-{number:04}" for number in range(1, self.count + 1)]

    def __iter__(self) -> Iterator[Formula]:
        formulas = only_satisfiable(self._distinct()) if self.filtered else self._distinct()
        for name in self.names():
            formula = next(formulas)
            yield Formula(formula.variables, formula.literals, name)

    def _distinct(self) -> Iterator[Formula]:
        module, function = self.family.builder.split(":")
        build: Callable[..., Formula]
        build = getattr(importlib.import_module(f"{__package__}.{module}"), function)
        seen: set[str] = set()
        repeats = 0
        for draw in itertools.count():
            rng = np.random.default_rng(np.random.SeedSequence(self.seed, spawn_key=[draw]))
            formula = build(rng, **self.settings)
            if formula.digest not in seen:
                seen.add(formula.digest)
                repeats = 0
                yield formula
            elif (repeats := repeats + 1) == _MAX_REPEATS:
                raise InputError(
                    f"{self.family.name} keeps repeating itself after {len(seen):,} distinct "
                    "instances of this size; ask for fewer or larger ones"
                )
