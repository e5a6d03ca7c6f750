"""Building and folding small pieces of Python syntax."""

import ast
import operator
from collections.abc import Callable
from typing import Any

_FOLDABLE: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.LShift: operator.lshift,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
}


def name(identifier: str) -> ast.expr:
    return ast.Name(identifier)


def number(value: float, title: str | None = None) -> ast.expr:
    """Only exports show the `title`."""
    return ast.Constant(value, title if title != "u" else None)


def call(function: str, *arguments: ast.expr) -> ast.expr:
    match function, arguments:
        case "int", [ast.Call(ast.Name("float"), [whole])]:
            return call("int", whole)
        case "int", [ast.Constant(int(value) | float(value))]:
            return number(int(value))
    return ast.Call(name(function), list(arguments), [])


def element(array: str, index: ast.expr) -> ast.expr:
    return ast.Subscript(name(array), index)


def assign(target: ast.expr, value: ast.expr) -> ast.stmt:
    return ast.Assign([target], value, lineno=0)


def update(target: ast.expr, op: ast.operator, value: ast.expr) -> ast.stmt:
    assert isinstance(target, ast.Name | ast.Subscript)
    return ast.AugAssign(target, op, value)


def loop(index: str, count: ast.expr, body: list[ast.stmt]) -> ast.stmt:
    return ast.For(name(index), call("range", count), body, [], lineno=0)


def function(
    title: str, parameters: dict[str, str], result: str, body: list[ast.stmt]
) -> ast.FunctionDef:
    signature = ", ".join(f"{parameter}: {kind}" for parameter, kind in parameters.items())
    definition = ast.parse(f"def {title}({signature}) -> {result}: pass").body[0]
    assert isinstance(definition, ast.FunctionDef)
    definition.body = body
    return definition


def expression(text: str) -> ast.expr:
    """Parse text that the generator itself wrote."""
    return ast.parse(text, mode="eval").body


def binary(left: ast.expr, op: ast.operator, right: ast.expr) -> ast.expr:
    match left, op, right:
        case ast.Constant(int(a)), _, ast.Constant(int(b)) if type(op) in _FOLDABLE:
            return number(_FOLDABLE[type(op)](a, b))
        case _, ast.Add() | ast.Sub(), ast.Constant(int(0)):
            return left
        case _, ast.BitAnd(), ast.Constant(int(-1)):
            return left
        case ast.Constant(int(0)), ast.Add(), _:
            return right
        case ast.Constant(int(0)), ast.Mult(), ast.Name():
            return left
    return ast.BinOp(left, op, right)


def plus(left: ast.expr, right: ast.expr) -> ast.expr:
    return binary(left, ast.Add(), right)


def comparison(left: ast.expr, op: ast.cmpop, right: ast.expr) -> ast.expr:
    if isinstance(left, ast.Constant) and isinstance(right, ast.Constant):
        return number(_FOLDABLE[type(op)](left.value, right.value))
    return ast.Compare(left, [op], [right])
