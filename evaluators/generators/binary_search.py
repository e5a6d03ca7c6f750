"""Bounded model checking of this search, whose loop ends one element too early:

    low, high = 0, size
    while low + 1 < high:  # should be: low < high
        middle = (low + high) // 2
        if array[middle] == key: return True
        if array[middle] < key: low = middle + 1
        else: high = middle
    return False

A model is a strictly increasing array, and a key in it that `unwinding` iterations do not find.
"""

import itertools
from collections.abc import Mapping

import numpy as np

from evaluators.formula import Formula
from evaluators.generators import words
from evaluators.generators.circuit import FALSE, TRUE, Circuit
from evaluators.generators.words import Word
from primitives.errors import InputError

_ELEMENTS_A_PIN = 8


def binary_search(rng: np.random.Generator, size: int, unwinding: int, bits: int) -> Formula:
    """Instances of one size differ in the elements that are pinned to random values."""
    if size > 2**bits:
        raise InputError(f"{size} different elements do not fit in {bits} bits; raise bits")
    values = np.sort(rng.choice(2**bits, size, replace=False)).tolist()
    places = rng.choice(size, max(1, size // _ELEMENTS_A_PIN), replace=False).tolist()
    return encode(size, unwinding, bits, {place: values[place] for place in places})


def encode(size: int, unwinding: int, bits: int, pinned: Mapping[int, int]) -> Formula:
    """The first variables are the key and then the array, `bits` each, lowest bit first."""
    circuit = Circuit((size + 1) * bits)
    key, *array = (circuit.inputs[n * bits : (n + 1) * bits] for n in range(size + 1))
    required = []
    for place, value in sorted(pinned.items()):
        known = words.constant(value, bits)
        required += [[-circuit.differ(*pair)] for pair in zip(array[place], known, strict=True)]
        array[place] = known
    required += [[words.less(circuit, *pair)] for pair in itertools.pairwise(array)]
    required.append([words.equal(circuit, word, key) for word in array])
    required.append([-_found(circuit, array, key, unwinding)])
    return circuit.formula(required)


def _found(circuit: Circuit, array: list[Word], key: Word, unwinding: int) -> int:
    width = len(array).bit_length()
    low, high, one = (words.constant(value, width) for value in (0, len(array), 1))
    running, found = TRUE, FALSE
    for _ in range(unwinding):
        wide = words.less(circuit, words.add(circuit, low, one), [*high, FALSE])
        running = circuit.both(running, wide)
        middle = words.add(circuit, low, high)[1:]
        probed = words.element(circuit, array, middle)
        found = circuit.either(found, circuit.both(running, words.equal(circuit, probed, key)))
        below = words.less(circuit, probed, key)
        low = words.select(circuit, below, words.add(circuit, middle, one)[:width], low)
        high = words.select(circuit, below, high, middle)
    return found
