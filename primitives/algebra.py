"""Sums and products in a canonical form, through sympy.

Only +, - and * reach sympy, with exact decimal coefficients. Every other operator is an opaque
symbol there, because sympy would cancel x/x and knows nothing of the protected meanings.
"""

from __future__ import annotations

import functools
import math
from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from primitives.text.printer import one_line
from primitives.tree import MAX_DEPTH, Node, apply, constant

# A coefficient, and the factors that it multiplies.
Term = tuple[Fraction, tuple[Node, ...]]


def is_arithmetic(tree: Node) -> bool:
    return tree.name in ("+", "-", "*")


@functools.cache
def _symbol(index: int) -> Any:
    import sympy

    # Real and finite, so that a product with 0 is 0.
    return sympy.Symbol(f"x{index}", real=True)


def _to_sympy(tree: Node, atoms: dict[Node, Any]) -> Any:
    import sympy

    if tree.is_constant:
        return sympy.Rational(*Fraction(repr(tree.value)).as_integer_ratio())
    if not is_arithmetic(tree):
        return atoms.setdefault(tree, _symbol(len(atoms)))
    args = [_to_sympy(arg, atoms) for arg in tree.args]
    if len(args) == 1:
        return -args[0]
    if tree.name == "*":
        return args[0] * args[1]
    return args[0] + args[1] if tree.name == "+" else args[0] - args[1]


def _terms(expression: Any, atoms: dict[Any, Node]) -> list[Term]:
    terms = []
    for summand in expression.args if expression.is_Add else [expression]:
        number, rest = summand.as_coeff_Mul()
        coefficient = Fraction(int(number.p), int(number.q))
        factors: list[Node] = []
        for factor in () if rest.is_Number else rest.args if rest.is_Mul else [rest]:
            base, exponent = factor.as_base_exp()
            inner = atoms[base] if base.is_Symbol else from_terms(_terms(base, atoms))
            factors += [inner] * int(exponent)
        if coefficient:
            terms.append((coefficient, tuple(sorted(factors, key=_order))))
    return terms


def _order(tree: Node) -> tuple[int, str]:
    return tree.size, one_line(tree)


def to_terms(tree: Node) -> list[Term]:
    """The tree as a sum, with like terms collected. It can overflow as `from_terms` does."""
    if not is_arithmetic(tree):
        if tree.is_constant:
            return [(Fraction(repr(tree.value)), ())] if tree.value else []
        return [(Fraction(1), (tree,))]
    atoms: dict[Node, Any] = {}
    expression = _to_sympy(tree, atoms)
    terms = _terms(expression, {symbol: atom for atom, symbol in atoms.items()})
    return _merge_score(terms)


def _merge_score(terms: list[Term]) -> list[Term]:
    """make - break = score"""
    by_factors = {factors: coefficient for coefficient, factors in terms}
    make, lose, score = ((apply(name),) for name in ("make", "break", "score"))
    if make in by_factors and by_factors.get(lose) == -by_factors[make]:
        del by_factors[lose]
        by_factors[score] = by_factors.get(score, Fraction(0)) + by_factors.pop(make)
    return [(coefficient, factors) for factors, coefficient in by_factors.items() if coefficient]


def _product(coefficient: Fraction, factors: Iterable[Node]) -> Node:
    parts = list(factors)
    if abs(coefficient) != 1 or not parts:
        parts.insert(0, constant(float(coefficient)))
    elif coefficient < 0:
        parts[0] = apply("-", parts[0])
    return functools.reduce(functools.partial(apply, "*"), parts)


def from_terms(terms: list[Term]) -> Node:
    """Added terms before subtracted ones, simple before complex, the constant last.

    Raises OverflowError for a coefficient beyond floating point, or a chain too long to nest.
    """
    if len(terms) > MAX_DEPTH or any(len(factors) > MAX_DEPTH for _, factors in terms):
        raise OverflowError
    result = None
    for coefficient, factors in sorted(
        terms, key=lambda term: (term[0] < 0, not term[1], [_order(f) for f in term[1]])
    ):
        if result is None:
            result = _product(coefficient, factors)
        else:
            sign = "+" if coefficient > 0 else "-"
            result = apply(sign, result, _product(abs(coefficient), factors))
    return result or constant(0)


def without_common_factor(terms: list[Term]) -> list[Term]:
    """Divide by a positive factor where that leaves small whole coefficients.

    Any other division would round, and could turn a tie into a win.
    """
    if not terms:
        return terms
    common = Fraction(
        math.gcd(*(coefficient.numerator for coefficient, _ in terms)),
        math.lcm(*(coefficient.denominator for coefficient, _ in terms)),
    )
    has_unit = any(abs(coefficient) == 1 for coefficient, _ in terms)
    if has_unit or any(abs(coefficient) > 100 * common for coefficient, _ in terms):
        return terms
    return [(coefficient / common, factors) for coefficient, factors in terms]
