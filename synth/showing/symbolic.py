"""Expressions to and from sympy. Both ways walk the tree; no text is evaluated."""

from __future__ import annotations

import functools
import math
import re
from typing import Any, overload

import sympy
from sympy.core.function import AppliedUndef

from primitives.algorithm import Algorithm
from primitives.errors import InputError
from primitives.folding import value_of
from primitives.rows.operators import WHOLE_EXPONENTS
from primitives.table import Type
from primitives.text.meaning import parse_expression
from primitives.text.printer import format_number, one_line
from primitives.tree import Node, distinct, scoring_expressions

# sympy's own versions of these would be rewritten by rules that do not hold for ours.
_OPAQUE = {
    "/": "protected_div",
    "^": "protected_pow",
    "log": "protected_log",
    "sqrt": "protected_sqrt",
    "<": "is_less",
    "<=": "is_at_most",
    ">": "is_greater",
    ">=": "is_at_least",
    "==": "is_equal",
    "!=": "is_unequal",
}
_FROM_OPAQUE = {function: name for name, function in _OPAQUE.items()}
_EXACT = {
    "+": sympy.Add,
    "-": lambda a, b=None: -a if b is None else a - b,
    "*": sympy.Mul,
    "exp": sympy.exp,
    "abs": sympy.Abs,
    "floor": sympy.floor,
    "min": sympy.Min,
    "max": sympy.Max,
}
_UNPROTECTED = {"/": lambda a, b: a / b, "^": sympy.Pow, "log": sympy.log, "sqrt": sympy.sqrt}
_FROM_SYMPY = {
    sympy.exp: "exp",
    sympy.log: "log",
    sympy.Abs: "abs",
    sympy.floor: "floor",
    sympy.Mod: "mod",
    sympy.Min: "min",
    sympy.Max: "max",
    sympy.And: "and",
    sympy.Or: "or",
    sympy.Not: "not",
}


@overload
def to_sympy(expression: str, *, protected: bool = True) -> Any: ...
@overload
def to_sympy(expression: Algorithm, *, protected: bool = True) -> list[Any]: ...
def to_sympy(expression: str | Algorithm, *, protected: bool = True) -> Any:
    """An expression such as "make - break" in sympy; for an algorithm, its scoring expressions.

    Properties become plain symbols. `/`, `^`, `log` and `sqrt` have values where sympy's have
    none, so they become functions that sympy leaves alone, such as `protected_div`. With
    `protected=False` they are sympy's own: good for calculus, but x / x then cancels.
    """
    if isinstance(expression, Algorithm):
        return [_converted(part, protected) for part in scoring_expressions(expression.tree)]
    if not isinstance(expression, str):
        raise InputError(f"expected a text or an algorithm, not {type(expression).__name__}")
    return _converted(parse_expression(expression), protected)


def _needs_no_protection(tree: Node) -> bool:
    last = value_of(tree.args[-1])
    if tree.name == "/":
        return bool(last)
    # sympy would work out a tower of powers in exact integers, however long that takes.
    is_tower = any(part.name == "^" for part in distinct(tree.args[0]))
    return tree.name == "^" and last in range(int(WHOLE_EXPONENTS) + 1) and not is_tower


def _converted(tree: Node, protected: bool) -> Any:
    done: dict[Node, Any] = {}
    for part in distinct(tree):
        args, value = [done[arg] for arg in part.args], value_of(part)
        # Constants without a finite value are left for the language to work out.
        stuck = part.name in ("^", "exp") and all(arg.is_number for arg in args)
        if value is not None and part.type is Type.NUMBER:
            is_whole = format_number(value).lstrip("-").isdigit()
            done[part] = sympy.Integer(value) if is_whole else sympy.Float(value)
        elif not args:
            done[part] = sympy.Symbol(part.name)
        elif part.name in _EXACT and not stuck:
            try:
                done[part] = _EXACT[part.name](*args)
            except ValueError:
                raise InputError(f"{one_line(part)} is not real without protection") from None
        elif (
            part.name in _UNPROTECTED
            and not stuck
            and (not protected or _needs_no_protection(part))
        ):
            done[part] = _UNPROTECTED[part.name](*args)
        else:
            done[part] = sympy.Function(_OPAQUE.get(part.name, part.name))(*args)
    return done[tree]


def from_sympy(expression: Any) -> str:
    """A sympy expression as text in the language. Symbols must be named after primitives.

    Division, powers and logarithms take on their protected meanings.
    """
    if isinstance(expression, int | float):
        expression = sympy.Float(expression)
    if not isinstance(expression, sympy.Basic):
        raise InputError(f"expected a sympy expression, not {type(expression).__name__}")
    return one_line(parse_expression(_text(expression)))


def _applied(name: str, *args: str) -> str:
    if name == "not":
        return f"(not {args[0]})"
    if name in ("and", "or") or not name[0].isalpha():
        return f"({f' {name} '.join(args)})"
    if name in ("min", "max"):
        return functools.reduce(lambda a, b: f"{name}({a}, {b})", args)
    return f"{name}({', '.join(args)})"


def _name(name: str) -> str:
    if not re.fullmatch(r"[A-Za-z]\w*'?", name, re.ASCII):
        raise InputError(f"{name!r} is not the name of a primitive")
    return name


def _text(expression: Any) -> str:
    args = expression.args
    if expression.is_Number or expression.is_NumberSymbol or expression is sympy.zoo:
        if not expression.is_finite or not math.isfinite(expression):
            raise InputError(f"{expression} is not a finite number")
        return f"({format_number(float(expression))})"
    if expression.is_Symbol:
        return _name(expression.name)
    if expression in (sympy.true, sympy.false):
        return str(expression).lower()
    if expression.is_Add:
        first, *others = sorted(expression.as_ordered_terms(), key=_is_subtracted)
        rest = (f" - {_text(-t)}" if _is_subtracted(t) else f" + {_text(t)}" for t in others)
        return f"({_text(first)}{''.join(rest)})"
    if expression.is_Mul or (expression.is_Pow and expression.exp.is_negative):
        return _quotient(expression)
    if expression.is_Pow:
        return _power(*args)
    if expression.is_Relational:
        return _applied(expression.rel_op, *map(_text, args))
    if isinstance(expression, sympy.Piecewise) and args[-1].cond is sympy.true:
        tests = "".join(f"if({_text(test)}, {_text(value)}, " for value, test in args[:-1])
        return tests + _text(args[-1].expr) + ")" * (len(args) - 1)
    if isinstance(expression, AppliedUndef):
        return _applied(
            _FROM_OPAQUE.get(expression.name) or _name(expression.name), *map(_text, args)
        )
    if expression.func in (sympy.re, sympy.conjugate):
        # sympy brings these in where it does not know that every symbol is real.
        return _text(args[0])
    if expression.func is sympy.im:
        return "0"
    if expression.func in _FROM_SYMPY:
        return _applied(_FROM_SYMPY[expression.func], *map(_text, args))
    raise InputError(f"the language has nothing like {expression}")


def _is_subtracted(term: Any) -> bool:
    return bool(term.as_coeff_Mul()[0] < 0)


def _quotient(product: Any) -> str:
    coefficient, rest = product.as_coeff_Mul()
    above, below = [], []
    for factor in rest.as_ordered_factors():
        if factor.is_Pow and factor.exp.is_negative:
            below.append(_power(factor.base, -factor.exp))
        else:
            above.append(_text(factor))
    if coefficient.is_Rational and coefficient.q != 1:
        below.insert(0, _text(sympy.Integer(coefficient.q)))
        coefficient = sympy.Integer(coefficient.p)
    if coefficient == -1 and above:
        above[0] = f"-{above[0]}"
    elif coefficient != 1 or not above:
        above.insert(0, _text(coefficient))
    return _applied("/", _applied("*", *above), *([_applied("*", *below)] if below else []))


def _power(base: Any, exponent: Any) -> str:
    if exponent == 1:
        return _text(base)
    if exponent == sympy.S.Half:
        return _applied("sqrt", _text(base))
    if exponent.is_Integer and exponent.is_odd and exponent > WHOLE_EXPONENTS:
        # Such a power would drop the sign.
        return _applied("*", _text(base), _power(base, exponent - 1))
    return _applied("^", _text(base), _text(exponent))
