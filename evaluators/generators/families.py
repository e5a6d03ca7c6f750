"""The table of instance families and their options. Flags, help and validation derive from it."""

import numbers
from collections.abc import Mapping
from dataclasses import dataclass

from primitives.errors import InputError, suggestion


@dataclass(frozen=True)
class Option:
    """With no default, the builder derives a value from the other options, as `help` says."""

    name: str
    kind: type[int] | type[float]
    default: float | None
    low: float
    high: float
    help: str

    def checked(self, value: object) -> float:
        whole = self.kind is int
        is_number = isinstance(value, numbers.Integral if whole else numbers.Real)
        if is_number and not isinstance(value, bool):
            number: float = value  # type: ignore[assignment]
            if self.low <= number <= self.high:
                return self.kind(number)
        raise InputError(
            f"{self.name} must be a {'whole ' if whole else ''}number "
            f"from {self.low:,} to {self.high:,}, not {value!r}"
        )


@dataclass(frozen=True)
class Family:
    """`builder` is `module:function` in this package, so that the table imports nothing heavy.

    The function takes a numpy generator and the options by name, and returns a formula.
    """

    name: str
    summary: str
    builder: str
    always_satisfiable: bool
    options: tuple[Option, ...]

    def settings(self, given: Mapping[str, object]) -> dict[str, float]:
        """The given options, checked, over the defaults. None counts as not given."""
        names = [option.name for option in self.options]
        for name in given:
            if name not in names:
                hint = suggestion(name, names) or f"; it has {', '.join(names)}"
                raise InputError(f"{self.name} has no option '{name}'{hint}")
        settings = {}
        for option in self.options:
            value = option.default if given.get(option.name) is None else given[option.name]
            if value is not None:
                settings[option.name] = option.checked(value)
        return settings


_TABLE = (
    Family(
        "ksat",
        "uniform random k-SAT",
        "random_clauses:uniform",
        always_satisfiable=False,
        options=(
            Option("variables", int, 200, 1, 100_000_000, "number of variables"),
            Option("k", int, 3, 2, 64, "literals in a clause"),
            Option("ratio", float, None, 0, 10**8, "clauses a variable (default: the threshold)"),
            Option("clauses", int, None, 0, 10**8, "number of clauses, in place of a ratio"),
        ),
    ),
    Family(
        "hidden-solution",
        "hard random 3-SAT with a hidden solution (q-hidden formulas, not HGEN2)",
        "random_clauses:hidden_solution",
        always_satisfiable=True,
        options=(
            Option("variables", int, 400, 3, 100_000_000, "number of variables"),
            Option("ratio", float, 4.4, 0, 10**8, "clauses a variable"),
            Option("q", float, 0.618, 0.01, 1, "below 0.618, signs point away from the solution"),
        ),
    ),
    Family(
        "quasigroup",
        "completion of a Latin square with holes",
        "quasigroup:quasigroup",
        always_satisfiable=True,
        options=(
            Option("order", int, 25, 1, 100, "rows of the square"),
            Option("holes", int, None, 1, 10_000, "empty cells (default: 1.6 * order^1.55)"),
        ),
    ),
    Family(
        "small-world",
        "colouring of a ring lattice with some random edges",
        "colouring:small_world",
        always_satisfiable=False,
        options=(
            Option("vertices", int, 100, 3, 100_000, "vertices of the ring"),
            Option("neighbours", int, 10, 2, 100, "neighbours of a vertex in the ring; even"),
            Option("rewiring", float, 2**-7, 0, 1, "probability that an edge is replaced"),
            Option("colours", int, 6, 2, 100, "number of colours"),
        ),
    ),
    Family(
        "flat",
        "colouring of a flat graph, whose degrees say nothing of its hidden colouring",
        "colouring:flat",
        always_satisfiable=True,
        options=(
            Option("vertices", int, 150, 2, 100_000, "number of vertices"),
            Option("edges", int, None, 1, 10**6, "number of edges (default: near the threshold)"),
            Option("colours", int, 3, 2, 100, "number of colours"),
        ),
    ),
    Family(
        "factoring",
        "factoring a product of two primes through a multiplier circuit",
        "factoring:factoring",
        always_satisfiable=True,
        options=(
            Option("smallest", int, 256, 2, 10**18, "lower bound of the primes"),
            Option("largest", int, 511, 2, 10**18, "upper bound of the primes"),
        ),
    ),
    Family(
        "binary-search",
        "bounded model checking of a faulty binary search (own encoding, not CBMC)",
        "binary_search:binary_search",
        always_satisfiable=True,
        options=(
            Option("size", int, 32, 1, 2_000, "elements of the array"),
            Option("unwinding", int, 5, 1, 12, "iterations of the loop"),
            Option("bits", int, 12, 1, 32, "width of an element"),
        ),
    ),
)
FAMILIES = {family.name: family for family in _TABLE}


def family_named(name: str) -> Family:
    if name not in FAMILIES:
        hint = suggestion(str(name), FAMILIES) or f"; there are {', '.join(FAMILIES)}"
        raise InputError(f"unknown family '{name}'{hint}")
    return FAMILIES[name]
