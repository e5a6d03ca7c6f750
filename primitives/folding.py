"""The value of a tree of constants, computed by the operators' own code."""

import functools
import math

from primitives.code import touches_state
from primitives.table import Type
from primitives.tree import Node


@functools.lru_cache(maxsize=4096)
def value_of(tree: Node) -> float | None:
    """None if the tree reads the search, or if its value is not finite."""
    if tree.is_constant:
        return tree.value
    row = tree.row
    if tree.name == "if" and Type.NUMBER.accepts(tree.type):
        test = value_of(tree.args[0])
        return None if test is None else value_of(tree.args[1 if test else 2])
    if not row.static or row.code is None or touches_state(row.code):
        return None
    values = [value_of(arg) for arg in tree.args]
    if None in values:
        return None
    typed = [
        bool(value) if slot.type is Type.CONDITION else value
        for slot, value in zip(row.slots, values, strict=True)
    ]
    try:
        result = float(row.code(*typed))
    except (ArithmeticError, ValueError):
        return None
    return result if math.isfinite(result) else None
