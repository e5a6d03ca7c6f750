"""Changing constants. No kernel has to be compiled for that."""

from __future__ import annotations

import math
from random import Random

from populations.genetics.growth import random_value, rounded
from primitives.table import Span, Type
from primitives.tree import Node, constant, rewritten

_STEP_SIZES = (0.15, 0.4, 0.4, 1.0)
_EDGE = 0.002
_LARGEST = 1e15


def nudged(value: float, span: Span | None, rng: Random) -> float:
    """A nearby value: by a factor, or for a probability by a factor on its odds."""
    step = rng.gauss(0, rng.choice(_STEP_SIZES))
    if span is None or not span.low <= value <= span.high:
        if value == 0:
            return random_value(span, rng)
        moved = max(-_LARGEST, min(value * math.exp(step), _LARGEST))
        if value == int(value) and abs(value) >= 2 and rng.random() < 0.5:
            # Whole numbers are often counts or periods, which a fraction would switch off.
            return round(moved) if round(moved) != value else value + math.copysign(1, step)
        return rounded(moved)
    if span.log:
        # Narrow ranges, such as that of a factor just above 1, take smaller steps.
        moved = value * math.exp(step * min(1.0, math.log(span.high / span.low) / 3))
    else:
        share = min(max((value - span.low) / (span.high - span.low), _EDGE), 1 - _EDGE)
        odds = share / (1 - share) * math.exp(1.3 * step)
        moved = span.low + (span.high - span.low) * odds / (1 + odds)
    if span.integer and round(moved) == value:
        moved = value + math.copysign(1, step)
    return rounded(min(max(moved, span.low), span.high), span)


def skeleton(tree: Node) -> Node:
    """The same for trees that differ in their constants alone."""
    return rewritten(tree, lambda part: constant(0) if part.is_constant else part)


def blended(a: Node, b: Node) -> Node:
    """Halfway between two trees wherever they agree in form; `a` elsewhere.

    The mean of two good settings is less swayed by noise than either.
    """
    if a.is_constant and b.is_constant and a is not b and a.value * b.value > 0:
        mean = math.copysign(math.sqrt(abs(a.value)) * math.sqrt(abs(b.value)), a.value)
        whole = a.value == int(a.value) and b.value == int(b.value)
        return constant(round(mean) if whole else rounded(mean))
    if a is b or a.row is not b.row or (a.type is Type.NUMBER and not a.args):
        return a
    return a.with_args([blended(x, y) for x, y in zip(a.args, b.args, strict=True)])
