"""Defining your own primitives. See docs/plugins.md."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from os import PathLike
from typing import TypeVar, overload

from primitives import plugins
from primitives.own import define_operator, define_property

_Function = TypeVar("_Function", bound=Callable[..., float])


def operator(function: _Function) -> _Function:
    """Add a function of numbers to the language, under its own name.

        @synth.operator
        def softplus(x):
            "A smooth max(x, 0)."
            return math.log(1 + math.exp(x))

    An argument or a result that is annotated `bool` is a condition.
    """
    define_operator(function)
    return function


@overload
def variable_property(rule: _Function, /) -> _Function: ...
@overload
def variable_property(
    *, start: float = 0.0, on: str | Sequence[str] = "flipped"
) -> Callable[[_Function], _Function]: ...
def variable_property(
    rule: _Function | None = None, /, *, start: float = 0.0, on: str | Sequence[str] = "flipped"
) -> _Function | Callable[[_Function], _Function]:
    """Add a number that each variable carries, under the name of the rule that updates it.

        @synth.variable_property(start=0, on=["flipped", "falsified"])
        def heat(old, flipped):
            "Rises when a clause of the variable turns false; halves when it is flipped."
            return old / 2 if flipped else old + 1

    The rule runs `on` these events: the variable is "flipped", or one of its clauses is
    "satisfied" or "falsified". It takes the old value and then, by name, any of `flipped`,
    `satisfied`, `falsified`, `step`, `age`, `gain`, `length`, `false_clauses`, `variables` and
    `clauses`.
    """

    def define(function: _Function) -> _Function:
        define_property(function, start, [on] if isinstance(on, str) else list(on))
        return function

    return define if rule is None else define(rule)


def load_plugin(path: str | PathLike[str]) -> None:
    """Run a Python file that defines primitives, as `--plugin` does."""
    plugins.load_plugin(path)
