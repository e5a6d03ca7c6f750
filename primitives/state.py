"""Search state: arrays and scalars, and the hooks that keep them current.

Kernel code refers to state by name, so what a primitive needs is read off its code.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any, TypeVar, cast

from primitives.subset import Floats, Ints

Code = Callable[..., Any]
AnyCode = TypeVar("AnyCode", bound=Code)


@dataclass(frozen=True)
class Size:
    """An array length: a constant plus multiples of the formula's dimensions."""

    terms: tuple[tuple[str, int], ...] = ()
    constant: int = 0

    def __add__(self, other: Size | int) -> Size:
        if isinstance(other, int):
            return Size(self.terms, self.constant + other)
        return Size(self.terms + other.terms, self.constant + other.constant)

    def __rmul__(self, factor: int) -> Size:
        scaled = tuple((name, factor * count) for name, count in self.terms)
        return Size(scaled, factor * self.constant)

    def at(self, dimensions: Mapping[str, int]) -> int:
        return self.constant + sum(count * dimensions[name] for name, count in self.terms)

    def __str__(self) -> str:
        parts = [name if count == 1 else f"{count} * {name}" for name, count in self.terms]
        if self.constant or not parts:
            parts.append(str(self.constant))
        return " + ".join(parts)


def dimension(name: str) -> Size:
    return Size(((name, 1),))


@dataclass(frozen=True, eq=False)
class Array:
    state: State
    name: str
    kind: str
    size: Size
    cleared: bool
    per_slot: bool


@dataclass(frozen=True, eq=False)
class Scalar:
    state: State
    name: str
    kept: bool


@dataclass(frozen=True)
class Setting:
    """A constant that the generator fixes for each shape of formula."""

    name: str


@dataclass(frozen=True, eq=False)
class Event:
    """A point in the search. Calling it in kernel code runs the hooks of all state in use."""

    name: str
    needs: State | None = None

    def __call__(self, *arguments: float) -> None: ...


STATES: list[State] = []


@dataclass(eq=False)
class State:
    """One piece of bookkeeping, present in a kernel only if the algorithm reads it.

    `common` state is tested first by the interpreter. Hooks run in order of definition.
    What the hooks read is kept too, and so is what it `requires`.
    """

    name: str
    common: bool = False
    arrays: list[Array] = field(default_factory=list)
    scalars: list[Scalar] = field(default_factory=list)
    hooks: list[tuple[Event, Code]] = field(default_factory=list)
    requires: list[State] = field(default_factory=list)

    def __post_init__(self) -> None:
        STATES.append(self)

    def ints(
        self,
        name: str,
        size: Size,
        kind: str = "Int32s",
        *,
        cleared: bool = True,
        per_slot: bool = False,
    ) -> Ints:
        """An array, zero at the start of a run if `cleared`.

        A `per_slot` array holds `size` entries for each distinct use of a stateful primitive.
        """
        self.arrays.append(Array(self, name, kind, size, cleared, per_slot))
        return cast(Ints, self.arrays[-1])

    def floats(
        self, name: str, size: Size, *, cleared: bool = True, per_slot: bool = False
    ) -> Floats:
        return cast(Floats, self.ints(name, size, "Floats", cleared=cleared, per_slot=per_slot))

    def integer(self, name: str, *, kept: bool = True) -> int:
        """A counter, zero at the start of a run. Kernel code assigns it under `global`.

        One that is not `kept` only carries a value within a step.
        """
        self.scalars.append(Scalar(self, name, kept))
        return cast(int, self.scalars[-1])

    def on(self, event: Event) -> Callable[[AnyCode], AnyCode]:
        def register(code: AnyCode) -> AnyCode:
            self.hooks.append((event, code))
            return code

        return register


def setting(name: str) -> int:
    return cast(int, Setting(name))


def uses(state: State) -> bool:
    """In kernel code: whether `state` is kept anyway. Code that asks does not need it."""
    raise NotImplementedError("kernel code is compiled, not called")


def spend(amount: int) -> None:
    """In kernel code: add to the run's work. One unit is about one processor cycle."""
