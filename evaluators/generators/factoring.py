"""Factoring: find the inputs of a multiplier from its output."""

import numpy as np
import sympy

from evaluators.formula import Formula
from evaluators.generators import words
from evaluators.generators.circuit import Circuit
from primitives.errors import InputError


def factoring(rng: np.random.Generator, smallest: int, largest: int) -> Formula:
    if sympy.nextprime(smallest - 1) > largest:
        raise InputError(f"there is no prime from {smallest} (smallest) to {largest} (largest)")
    product = _prime(rng, smallest, largest) * _prime(rng, smallest, largest)
    return encode(product, largest.bit_length())


def encode(product: int, width: int) -> Formula:
    """The first `width` variables are one factor, lowest bit first, and the next the other."""
    circuit = Circuit(2 * width)
    left, right = circuit.inputs[:width], circuit.inputs[width:]
    outputs = words.multiply(circuit, left, right)
    required = [[signal if product >> bit & 1 else -signal] for bit, signal in enumerate(outputs)]
    if product.bit_length() <= width:
        # The product itself would fit, so neither factor may be 1.
        required += [left[1:], right[1:]]
    return circuit.formula(required)


def _prime(rng: np.random.Generator, smallest: int, largest: int) -> int:
    while True:
        number = int(rng.integers(smallest, largest + 1))
        if sympy.isprime(number):
            return number
