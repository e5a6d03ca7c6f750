"""Turning the constants of an algorithm into declared parameters."""

from __future__ import annotations

from primitives.algorithm import Algorithm
from primitives.errors import InputError
from primitives.parameters import Parameter
from primitives.table import Row, Span, Type
from primitives.text.printer import format_number, pretty
from primitives.tree import Node, distinct, node

# A constant whose place suggests no range may shrink or grow by this factor.
_REACH = 10
_LARGEST = 1e15


def _span(parent: Node, index: int) -> Span | None:
    """None for a constant that is part of the form, such as the 0 of `break == 0`."""
    value, span = parent.args[index].value, parent.row.slots[index].span
    if span is not None and (value > 0 or not span.log):
        whole = span.integer and value == int(value)
        return Span(min(span.low, value), max(span.high, value), span.log, whole)
    if parent.name in ("==", "!=") or not 1 / _LARGEST < abs(value) < _LARGEST:
        return None
    low, high = sorted(float(f"{end:.6g}") for end in (value / _REACH, value * _REACH))
    if parent.name == "mod" and index == 1 and value == int(value) and value > 0:
        return Span(max(1, round(low)), high, log=True, integer=True)
    return Span(low, high, log=value > 0)


def tunable(algorithm: Algorithm) -> Algorithm:
    """The algorithm itself if it declares parameters; else with one for each constant.

    A part that occurs twice keeps one set of constants, since equal parts share random draws.
    """
    if algorithm.program.parameters:
        return algorithm
    lines: list[str] = []
    opened: dict[Node, Node] = {}
    for part in distinct(algorithm.tree):
        args = [opened[arg] for arg in part.args]
        for index, arg in enumerate(part.args):
            if arg.is_constant and (span := _span(part, index)):
                name = f"{part.name if part.name.isidentifier() else 'constant'}_{len(lines) + 1}"
                domain = Parameter(name, arg.value, span).domain
                lines.append(f"param {name} = {format_number(arg.value)} in {domain}")
                args[index] = node(Row(name, Type.NUMBER, (), "", "", engine=None))
        opened[part] = part.with_args(args)
    if not lines:
        raise InputError(
            f"{algorithm.name} has neither parameters nor constants to tune; "
            "`synth evolve --from` can change its form"
        )
    return Algorithm(algorithm.name, "\n".join([*lines, pretty(opened[algorithm.tree]), ""]))
