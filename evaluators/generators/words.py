"""Unsigned arithmetic in a circuit. A word is a list of signals, the lowest bit first."""

import functools

from evaluators.generators.circuit import FALSE, TRUE, Circuit

Word = list[int]


def constant(value: int, width: int) -> Word:
    return [TRUE if value >> bit & 1 else FALSE for bit in range(width)]


def add(circuit: Circuit, left: Word, right: Word) -> Word:
    """The sum, one bit wider."""
    total, carry = [], FALSE
    for a, b in zip(left, right, strict=True):
        total.append(circuit.differ(circuit.differ(a, b), carry))
        carry = circuit.majority(a, b, carry)
    return [*total, carry]


def multiply(circuit: Circuit, left: Word, right: Word) -> Word:
    product = constant(0, len(left))
    for shift, bit in enumerate(right):
        product[shift:] = add(circuit, product[shift:], [circuit.both(a, bit) for a in left])
    return product


def less(circuit: Circuit, left: Word, right: Word) -> int:
    borrow = FALSE
    for a, b in zip(left, right, strict=True):
        borrow = circuit.majority(-a, b, borrow)
    return borrow


def equal(circuit: Circuit, left: Word, right: Word) -> int:
    same = [-circuit.differ(a, b) for a, b in zip(left, right, strict=True)]
    return functools.reduce(circuit.both, same, TRUE)


def select(circuit: Circuit, test: int, then: Word, otherwise: Word) -> Word:
    return [circuit.select(test, a, b) for a, b in zip(then, otherwise, strict=True)]


def element(circuit: Circuit, array: list[Word], index: Word) -> Word:
    """`array[index]`, and some element where the index is out of range."""
    for bit in index:
        array = [
            select(circuit, bit, array[even + 1], array[even]) if even + 1 < len(array) else word
            for even, word in zip(range(0, len(array), 2), array[::2], strict=True)
        ]
    return array[0]
