"""Reading kernel code: its syntax tree, what its names mean, and the state it needs."""

import ast
import builtins
import functools
import inspect
import linecache
import types
from collections.abc import Iterable

from primitives import subset
from primitives.errors import InputError
from primitives.state import STATES, Array, Code, Event, Scalar, Setting, State, spend, uses


@functools.cache
def _definitions(text: str) -> dict[int, ast.FunctionDef]:
    module = ast.parse(text)
    lines = text.splitlines()
    found = [node for node in ast.walk(module) if isinstance(node, ast.FunctionDef)]
    for function in found:
        _keep_comments(function, lines)
    return {min([node.lineno, *(d.lineno for d in node.decorator_list)]): node for node in found}


def _keep_comments(function: ast.FunctionDef, lines: list[str]) -> None:
    """Turn comment lines into string statements, so that they reach exported source."""
    for parent in list(ast.walk(function)):
        for block in (getattr(parent, "body", None), getattr(parent, "orelse", None)):
            if not isinstance(block, list):
                continue
            for index in reversed(range(len(block))):
                line = getattr(block[index], "lineno", 0) - 2
                while line >= 0 and (above := lines[line].strip()).startswith("#"):
                    block.insert(index, comment(above[1:].strip()))
                    lines[line] = ""
                    line -= 1


def comment(text: str) -> ast.stmt:
    return ast.Expr(ast.Constant(text))


def comment_text(statement: ast.stmt) -> str | None:
    match statement:
        case ast.Expr(ast.Constant(str(text))):
            return text
    return None


@functools.cache
def syntax(code: Code) -> ast.FunctionDef:
    """The definition of a kernel function. It is shared: copy before changing it."""
    text = "".join(linecache.getlines(code.__code__.co_filename))
    definition = _definitions(text).get(code.__code__.co_firstlineno)
    if definition is None:
        raise InputError(f"cannot read the source of '{code.__name__}': define it in a file")
    return definition


def parameters(code: Code) -> tuple[str, ...]:
    return code.__code__.co_varnames[: code.__code__.co_argcount]


def local_names(code: Code) -> tuple[str, ...]:
    return code.__code__.co_varnames


@functools.cache
def outer_names(code: Code) -> dict[str, object]:
    """What each name that the function does not define itself refers to."""
    cells = (cell.cell_contents for cell in code.__closure__ or ())
    enclosing = dict(zip(code.__code__.co_freevars, cells, strict=True))
    names = (*code.__code__.co_names, *enclosing)
    scopes = (enclosing, code.__globals__, vars(builtins))
    return {name: scope[name] for scope in reversed(scopes) for name in names if name in scope}


def is_kernel_function(value: object) -> bool:
    return (
        isinstance(value, types.FunctionType)
        and value not in (uses, spend)
        and inspect.getmodule(value) is not subset
    )


@functools.cache
def touches_state(code: Code) -> bool:
    """Such code is expanded in place; other code stays a function of its own."""
    return any(
        isinstance(value, Array | Scalar | Setting | Event)
        or value is uses
        or value is spend
        or (is_kernel_function(value) and value is not code and touches_state(value))
        for value in outer_names(code).values()
    )


@functools.cache
def states_read(code: Code) -> frozenset[State]:
    found: set[State] = set()
    values = outer_names(code).values()
    for value in values:
        if isinstance(value, Array | Scalar):
            found.add(value.state)
        elif is_kernel_function(value) and value is not code:
            found |= states_read(value)
    # A State is only ever named as the argument of `uses`.
    return frozenset(found - {value for value in values if isinstance(value, State)})


@functools.cache
def _closure(wanted: frozenset[State]) -> tuple[State, ...]:
    found = set(wanted)
    for state in wanted:
        found.update(state.requires)
        for event, code in state.hooks:
            found |= states_read(code)
            if event.needs is not None:
                found.add(event.needs)
    if found != wanted:
        return _closure(frozenset(found))
    return tuple(state for state in STATES if state in found)


def with_dependencies(states: Iterable[State]) -> tuple[State, ...]:
    """The states and all that their hooks read, in order of definition."""
    return _closure(frozenset(states))
