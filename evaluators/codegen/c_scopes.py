"""Where C declares the variables of a kernel function: as near to their use as is safe."""

import ast
import functools
from collections.abc import Iterable, Iterator


def assigned_in(statements: list[ast.stmt]) -> set[str]:
    found = set()
    for node in (part for statement in statements for part in ast.walk(statement)):
        match node:
            case ast.Assign([ast.Name(n)]) | ast.AugAssign(ast.Name(n)) | ast.For(ast.Name(n)):
                found.add(n)
    return found


def _blocks(node: ast.stmt) -> Iterator[list[ast.stmt]]:
    if isinstance(node, ast.If | ast.While | ast.For):
        yield from (node.body, node.orelse)


class Scopes:
    """`declaring` holds the assignments that declare their variable; the other variables are
    declared `before` a statement, as zero."""

    def __init__(self, function: ast.FunctionDef, variables: Iterable[str]) -> None:
        self.declaring: set[ast.stmt] = set()
        self.before: dict[ast.stmt, list[str]] = {}
        self._names = functools.cache(self._free_names)
        loops = [node for node in ast.walk(function) if isinstance(node, ast.For)]
        self._indices = {ast.unparse(loop.target) for loop in loops}.intersection(variables)
        for loop in loops:
            self._indices -= {ast.unparse(loop.target)} & assigned_in(loop.body)
        self._indices -= self._names(function)
        self._names.cache_clear()
        for name in variables:
            if name not in self._indices:
                self._place(name, function.body, outermost=True)

    def owns_index(self, loop: ast.For) -> bool:
        """Whether the index lives only in loops, which never assign it."""
        return ast.unparse(loop.target) in self._indices

    def _free_names(self, node: ast.AST) -> frozenset[str]:
        match node:
            case ast.Name(name):
                return frozenset([name])
            case ast.For(ast.Name(index), bounds, body) if index in self._indices:
                return self._names(bounds) | (frozenset().union(*map(self._names, body)) - {index})
        return frozenset().union(*map(self._names, ast.iter_child_nodes(node)))

    def _users(self, name: str, block: list[ast.stmt]) -> list[ast.stmt]:
        return [statement for statement in block if name in self._names(statement)]

    def _is_set_first(self, name: str, block: list[ast.stmt]) -> bool:
        """Whether the block assigns the variable on every path before it reads it."""
        match self._users(name, block):
            case [ast.Assign([ast.Name(target)], value), *_]:
                return target == name and name not in self._names(value)
            case [ast.If(test, body, orelse), *_] if name not in self._names(test):
                return self._is_set_first(name, body) and self._is_set_first(name, orelse)
        return False

    def _place(self, name: str, block: list[ast.stmt], *, outermost: bool = False) -> bool:
        """False if the value may come from an earlier pass, so that it must live further out."""
        first, *others = self._users(name, block)
        inner = [part for part in _blocks(first) if self._users(name, part)]
        heads = (part for part in ast.iter_child_nodes(first) if isinstance(part, ast.expr))
        is_nested = (
            len(inner) == 1 and not others and all(name not in self._names(h) for h in heads)
        )
        if is_nested and self._place(name, inner[0]):
            return True
        is_set_first = self._is_set_first(name, block)
        if is_set_first and isinstance(first, ast.Assign):
            self.declaring.add(first)
        elif is_set_first or outermost:
            self.before.setdefault(first, []).append(name)
        return is_set_first or outermost
