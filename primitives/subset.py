"""The vocabulary of kernel code: the small part of Python that numba and C both take.

Kernel code is read as source; only functions that touch no state also run as Python. It has:

- 64-bit `int`, `float` and `bool` values; a variable keeps the type of its first assignment;
- flat arrays without lengths or negative indices, annotated with the names below;
- assignment, `if`, `while`, `for ... in range(...)`, `break`, `continue` and `return`;
- arithmetic, bit operators, single comparisons, `and`, `or`, `not`, `a if test else b`;
  `//` and `%` take non-negative integers, and integers must not overflow;
- `int`, `float`, `abs`, `min` and `max` of two, `sqrt`, `exp`, `log`, `pow` and `floor` from
  `math`, the functions below, other kernel functions, and numeric module constants.
"""

from typing import Protocol, TypeAlias


class Ints(Protocol):
    def __getitem__(self, index: int, /) -> int: ...
    def __setitem__(self, index: int, value: int, /) -> None: ...


class Floats(Protocol):
    def __getitem__(self, index: int, /) -> float: ...
    def __setitem__(self, index: int, value: float, /) -> None: ...


# Elements are signed. A load widens to 64 bits and a store truncates.
Int8s: TypeAlias = Ints
Int16s: TypeAlias = Ints
Int32s: TypeAlias = Ints
Int64s: TypeAlias = Ints

DTYPES = {
    "Int8s": "int8",
    "Int16s": "int16",
    "Int32s": "int32",
    "Int64s": "int64",
    "Floats": "float64",
}


def _wrapped(value: int) -> int:
    return (value + 2**63) % 2**64 - 2**63


def wrap_add(left: int, right: int) -> int:
    """Addition modulo 2^64."""
    return _wrapped(left + right)


def wrap_mul(left: int, right: int) -> int:
    """Multiplication modulo 2^64."""
    return _wrapped(left * right)


def shift_right(value: int, bits: int) -> int:
    """A right shift that fills with zeros."""
    return _wrapped(value % 2**64 >> bits)


def trailing_zeros(value: int) -> int:
    """The place of the lowest set bit of a value that is not 0."""
    return (value & -value).bit_length() - 1


def prefetch(array: Ints | Floats, index: int) -> None:
    """A hint that `array[index]` will be read soon."""
