"""Compiled kernel code against the same functions run by Python."""

import itertools
import math
from math import floor, sqrt

import numpy as np
import pytest

from evaluators.codegen.compiled import compiled
from evaluators.codegen.linker import link
from evaluators.codegen.to_python import to_python
from primitives.errors import InputError
from primitives.search.draws import random_below, random_bits, random_unit
from primitives.subset import Floats, Int8s, Int64s

LIMIT = 7


def clamp(x: int, high: int) -> int:
    if x < 0:
        return 0
    return min(x, high)


def control_flow(n: int, out: Int64s) -> int:
    total = 0
    for i in range(n, -3, -2):
        if i == 4:
            continue
        # The inner loop ends early.
        j = 0
        while True:
            j += 1
            if j > clamp(i, LIMIT) or (j % 5 == 0 and not i & 1):
                break
        total += j * (i if i > 2 else -i) + (j // 2 << 1) + (i >> 1) + (i ^ j) + (i < j)
        out[clamp(i, 9)] -= abs(total)
    return total


def arithmetic(a: float, b: float, out: Floats) -> int:
    out[0] = a * b + 1.0
    out[1] = min(a, b)
    out[2] = max(a, b)
    out[3] = (a < b) + 2 * (a >= b) + 4 * (a != b) + 8 * (a == b)
    out[4] = sqrt(abs(a)) - b / 3
    out[5] = floor(a) + int(-a) if abs(a) < 1e9 else 0.0
    return 0


def narrow(values: Int8s, value: int) -> int:
    values[0] = value
    return values[0]


def draws(key: int, bits: Int64s, units: Floats, dice: Int64s, count: int) -> int:
    for i in range(count):
        bits[i] = random_bits(key, i)
        units[i] = random_unit(key, i)
        dice[i] = random_below(key, i, 6)
    return 0


def test_control_flow_and_integers():
    for n in range(-4, 30):
        ours, expected = np.zeros(10, np.int64), [0] * 10
        assert compiled(control_flow)(n, ours) == control_flow(n, expected)
        assert ours.tolist() == expected


def test_floating_point_is_that_of_python():
    # The product of the first two would differ under a fused multiply-add.
    values = [1 + 2**-30, -(1 - 2**-30), 0.0, -2.5, 1e308, 5e-324, math.inf, -math.inf, math.nan]
    for a, b in itertools.product(values, repeat=2):
        ours, expected = np.zeros(6), [0.0] * 6
        compiled(arithmetic)(a, b, ours)
        arithmetic(a, b, expected)
        np.testing.assert_array_equal(ours, expected)


def test_stores_truncate_and_loads_keep_the_sign():
    stored = [compiled(narrow)(np.zeros(1, np.int8), value) for value in (127, 128, 257, -1)]
    assert stored == [127, -128, 1, -1]


def test_arrays_of_another_type_are_refused():
    with pytest.raises(TypeError, match="int8"):
        compiled(narrow)(np.zeros(1, np.int32), 0)


def test_random_numbers():
    count = 60_000
    bits, units, dice = np.zeros(count, np.int64), np.zeros(count), np.zeros(count, np.int64)
    compiled(draws)(-5, bits, units, dice, count)
    assert bits[:50].tolist() == [random_bits(-5, i) for i in range(50)]
    assert np.abs(np.sort(units) - np.arange(count) / count).max() < 0.01
    assert np.abs(np.bincount(dice) - count / 6).max() < 400
    assert abs(np.corrcoef(units[1:], units[:-1])[0, 1]) < 0.02


def test_linked_source_stands_alone_with_its_comments():
    source = to_python(link(control_flow))
    assert "# The inner loop ends early." in source
    namespace = {"Int64s": None}
    exec(source, namespace)
    assert namespace["control_flow"](20, [0] * 10) == control_flow(20, [0] * 10)


def makes_a_list(n: int) -> int:
    return [n][0]


def changes_type(n: int) -> int:
    n = n / 2
    return n


def lacks_annotations(n):
    return n


def calls_print(n: int) -> int:
    return print(n)


@pytest.mark.parametrize(
    ("code", "words"),
    [
        (makes_a_list, r"test_codegen.py:\d+: `\[n\]` is not kernel code"),
        (changes_type, "float where int"),
        (lacks_annotations, "needs type annotations"),
        (calls_print, "not a call that kernels can make"),
    ],
)
def test_code_outside_the_subset_is_refused(code, words):
    with pytest.raises(InputError, match=words):
        compiled(code)
