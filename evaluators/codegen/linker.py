"""Joining kernel functions into one module of self-contained source.

Functions that touch search state are expanded in place, with settings folded and hooks filled
in. All others stay functions.
"""

from __future__ import annotations

import ast
import keyword
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from evaluators.codegen import syntax as make
from evaluators.codegen.kinds import RESERVED
from primitives import code as reading
from primitives.errors import InputError
from primitives.state import STATES, Array, Code, Event, Scalar, Setting, State, spend, uses


@dataclass(frozen=True)
class View:
    """An argument that kernel code indexes or calls, standing for any expression of the index."""

    at: Callable[[ast.expr], ast.expr]
    length: ast.expr | None = None


Binding = ast.expr | View


class Linker:
    """Collects what expanded code refers to. Subclasses decide which state is in use."""

    def __init__(self, settings: Mapping[str, int] | None = None) -> None:
        self.settings = settings or {}
        self.functions: dict[Code | str, ast.FunctionDef] = {}
        self.arrays: dict[str, Array] = {}
        self.scalars: dict[str, Scalar] = {}
        self.taken = {*RESERVED, *keyword.kwlist}
        self.taken.update(array.name for state in STATES for array in state.arrays)
        self.taken.update(scalar.name for state in STATES for scalar in state.scalars)
        self._idle_indices: list[str] = []

    def uses(self, state: State) -> ast.expr:
        raise NotImplementedError

    def fire(self, event: Event, arguments: Sequence[ast.expr]) -> list[ast.stmt]:
        raise NotImplementedError

    def spend(self, amount: ast.expr) -> list[ast.stmt]:
        return []

    def fresh(self, stem: str) -> str:
        name, count = stem, 1
        while name in self.taken:
            count += 1
            name = f"{stem}_{count}"
        self.taken.add(name)
        return name

    @contextmanager
    def index(self, stem: str) -> Iterator[str]:
        """A name for a loop variable, free to be used again after the loop."""
        idle = [name for name in self._idle_indices if name.rstrip("_0123456789") == stem]
        name = min(idle) if idle else self.fresh(stem)
        if idle:
            self._idle_indices.remove(name)
        yield name
        self._idle_indices.append(name)

    def refer(self, item: Array | Scalar) -> ast.expr:
        if isinstance(item, Array):
            self.arrays[item.name] = item
        else:
            self.scalars[item.name] = item
        return make.name(item.name)

    def function(self, code: Code) -> str:
        """Add a function that touches no state, with all it calls. Returns its name."""
        if code not in self.functions:
            source = reading.syntax(code)
            title = self.fresh(code.__name__.lstrip("_"))
            kinds = {arg.arg: _annotation(code, arg.annotation) for arg in source.args.args}
            names = {local: make.name(local) for local in reading.local_names(code)}
            body = _Expansion(self, code, dict(names)).block(source.body)
            result = _annotation(code, source.returns)
            self.functions[code] = make.function(title, kinds, result, body)
        return self.functions[code].name

    def expand(
        self, code: Code, arguments: Sequence[Binding]
    ) -> tuple[list[ast.stmt], ast.expr | None]:
        """The statements of one call, and its value."""
        source = reading.syntax(code)
        # An opening comment looks like a docstring, but has no place in the file.
        is_documented = ast.get_docstring(source) and hasattr(source.body[0], "lineno")
        body = source.body[1:] if is_documented else source.body
        assigned = {
            node.id
            for node in ast.walk(source)
            if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)
        }
        has_effects = any(isinstance(n, ast.Assign | ast.AugAssign) for n in ast.walk(source))
        if len(arguments) != len(reading.parameters(code)):
            raise InputError(f"'{code.__name__}' is called with the wrong number of arguments")
        before: list[ast.stmt] = []
        names: dict[str, Binding] = {}
        for parameter, argument in zip(reading.parameters(code), arguments, strict=True):
            compound = not isinstance(argument, View | ast.Name | ast.Constant)
            if parameter in assigned or (compound and has_effects):
                assert not isinstance(argument, View)
                local = make.name(self.fresh(parameter))
                before.append(make.assign(local, argument))
                argument = local
            names[parameter] = argument
        statements = _Expansion(self, code, names).block(body)
        if statements and isinstance(statements[-1], ast.Return) and not _returns(statements[:-1]):
            return before + statements[:-1], statements[-1].value
        if not _returns(statements):
            return before + statements, None
        result = make.name(self.fresh("result"))
        return before + _assign_returns(code, statements, result), result

    def module(self, *entries: ast.FunctionDef) -> ast.Module:
        return ast.Module([*self.functions.values(), *entries], [])


def link(*entries: Code) -> ast.Module:
    """A module of functions that touch no state. The last entry comes last."""
    linker = Linker()
    for entry in entries:
        linker.function(entry)
    return linker.module()


def _annotation(code: Code, node: ast.expr | None) -> str:
    if node is None:
        raise InputError(f"'{code.__name__}' needs type annotations (int, float or bool)")
    return ast.unparse(node)


def _returns(statements: Sequence[ast.stmt]) -> bool:
    return any(isinstance(node, ast.Return) for s in statements for node in ast.walk(s))


def _assign_returns(code: Code, statements: list[ast.stmt], result: ast.expr) -> list[ast.stmt]:
    """Rewrite early returns as branches that assign `result`."""
    for index, statement in enumerate(statements):
        if not _returns([statement]):
            continue
        head, rest = statements[:index], statements[index + 1 :]
        if isinstance(statement, ast.Return):
            return [*head, make.assign(result, statement.value)] if statement.value else head
        if not isinstance(statement, ast.If):
            raise InputError(f"'{code.__name__}' reads state, so it cannot return from a loop")
        taken = _assign_returns(code, statement.body + rest, result)
        other = _assign_returns(code, statement.orelse + rest, result)
        return [*head, ast.If(statement.test, taken or [ast.Pass()], other)]
    return statements


def _does_something(statements: Sequence[ast.stmt]) -> bool:
    return any(reading.comment_text(statement) is None for statement in statements)


class _Expansion:
    """Copies one function body, replacing its names."""

    def __init__(self, linker: Linker, code: Code, names: dict[str, Binding]) -> None:
        self.linker = linker
        self.code = code
        self.names = names
        self.outer = reading.outer_names(code)
        self.pending: list[ast.stmt] = []

    def refuse(self, node: ast.AST, why: str = "is not kernel code") -> InputError:
        where = f"{self.code.__code__.co_filename}:{getattr(node, 'lineno', '?')}"
        return InputError(f"{where}: `{ast.unparse(node).splitlines()[0]}` {why}")

    def block(self, statements: Sequence[ast.stmt]) -> list[ast.stmt]:
        outer, self.pending = self.pending, []
        for statement in statements:
            made = self.statement(statement)
            self.pending.extend(made)
            if made and isinstance(made[-1], ast.Return):
                break
        result, self.pending = self.pending, outer
        return result

    def statement(self, node: ast.stmt) -> list[ast.stmt]:
        match node:
            case ast.Assign([target], value):
                value = self.value(value)
                return [make.assign(self.value(target), value)]
            case ast.AugAssign(target, op, value):
                value = self.value(value)
                return [make.update(self.value(target), op, value)]
            case ast.If(test, body, orelse):
                test = self.value(test)
                if isinstance(test, ast.Constant):
                    return self.block(body if test.value else orelse)
                body, orelse = self.block(body), self.block(orelse)
                if not _does_something(body):
                    test, body, orelse = ast.UnaryOp(ast.Not(), test), orelse, []
                return [ast.If(test, body, orelse)] if _does_something(body) else []
            case ast.While(test, body, []):
                return [ast.While(self.conditional(test), self.block(body), [])]
            case ast.For(ast.Name(index), ast.Call(ast.Name("range"), bounds), body, []):
                return self.loop(index, [self.value(bound) for bound in bounds], body)
            case ast.Return(value):
                return [ast.Return(value and self.value(value))]
            case ast.Expr(ast.Call() as call):
                made = self.call(call)
                return [ast.Expr(made)] if isinstance(made, ast.Call) else []
            case ast.Expr(ast.Constant(str())) | ast.Break() | ast.Continue():
                return [node]
            case ast.Global() | ast.Nonlocal() | ast.Pass():
                return []
        raise self.refuse(node)

    def loop(self, index: str, bounds: list[ast.expr], body: list[ast.stmt]) -> list[ast.stmt]:
        if index in self.names:
            target, body = self.value(make.name(index)), self.block(body)
        else:
            with self.linker.index(index) as name:
                target = self.names[index] = make.name(name)
                body = self.block(body)
            del self.names[index]
        made = ast.For(target, make.call("range", *bounds), body, [], lineno=0)
        return [made] if _does_something(body) else []

    def conditional(self, node: ast.expr) -> ast.expr:
        """An expression that may run often or not at all, so nothing can be hoisted out of it."""
        count = len(self.pending)
        result = self.value(node)
        if len(self.pending) != count:
            raise self.refuse(node, "needs statements of its own: assign it to a variable first")
        return result

    def binding(self, node: ast.expr) -> Binding:
        if isinstance(node, ast.Name) and node.id in self.names:
            return self.names[node.id]
        return self.value(node)

    def value(self, node: ast.expr) -> ast.expr:
        match node:
            case ast.Constant(int() | float()):
                return node
            case ast.Name(identifier):
                return self.named(node, identifier)
            case ast.Subscript(array, index):
                source = self.binding(array)
                if isinstance(source, View):
                    return source.at(self.value(index))
                return ast.Subscript(source, self.value(index))
            case ast.BinOp(left, op, right):
                return make.binary(self.value(left), op, self.value(right))
            case ast.UnaryOp(op, operand):
                operand = self.value(operand)
                if isinstance(op, ast.Not) and isinstance(operand, ast.Constant):
                    return make.number(not operand.value)
                return ast.UnaryOp(op, operand)
            case ast.Compare(left, [ast.Eq() | ast.NotEq() | ast.Lt() | ast.LtE() as op], [right]):
                return make.comparison(self.value(left), op, self.value(right))
            case ast.Compare(left, [ast.Gt() | ast.GtE() as op], [right]):
                return make.comparison(self.value(left), op, self.value(right))
            case ast.BoolOp(op, [first, *others]):
                first = self.value(first)
                rest = ast.BoolOp(op, others) if len(others) > 1 else others[0]
                if isinstance(first, ast.Constant):
                    decided = bool(first.value) == isinstance(op, ast.Or)
                    return first if decided else self.value(rest)
                return ast.BoolOp(op, [first, self.conditional(rest)])
            case ast.IfExp(test, body, orelse):
                test = self.value(test)
                if isinstance(test, ast.Constant):
                    return self.value(body if test.value else orelse)
                return ast.IfExp(test, self.conditional(body), self.conditional(orelse))
            case ast.Call():
                result = self.call(node)
                if result is None:
                    raise self.refuse(node, "has no value")
                return result
        raise self.refuse(node)

    def named(self, node: ast.expr, identifier: str) -> ast.expr:
        if identifier not in self.names and identifier in reading.local_names(self.code):
            self.names[identifier] = make.name(self.linker.fresh(identifier))
        found = self.names.get(identifier, self.outer.get(identifier))
        if isinstance(found, ast.expr):
            return found
        if isinstance(found, Array | Scalar):
            return self.linker.refer(found)
        if isinstance(found, Setting):
            return make.number(self.linker.settings[found.name])
        if isinstance(found, int | float):
            return make.number(found, identifier)
        raise self.refuse(node, "is not a number, a variable or search state")

    def call(self, node: ast.Call) -> ast.expr | None:
        if not isinstance(node.func, ast.Name) or node.keywords:
            raise self.refuse(node, "must call a plain name, without keywords")
        callee = self.names.get(node.func.id, self.outer.get(node.func.id))
        if callee is uses:
            state = self.outer[ast.unparse(node.args[0])]
            assert isinstance(state, State)
            return self.linker.uses(state)
        if callable(callee) and reading.is_kernel_function(callee):
            bindings = [self.binding(argument) for argument in node.args]
            plain = [binding for binding in bindings if isinstance(binding, ast.expr)]
            if len(plain) == len(bindings) and not reading.touches_state(callee):
                return make.call(self.linker.function(callee), *plain)
            statements, result = self.linker.expand(callee, bindings)
            self.pending.extend(statements)
            return result
        if callee is len and isinstance(view := self.binding(node.args[0]), View):
            return view.length
        arguments = [self.value(argument) for argument in node.args]
        if isinstance(callee, View):
            return callee.at(arguments[0])
        if isinstance(callee, Event):
            self.pending.extend(self.linker.fire(callee, arguments))
            return None
        if callee is spend:
            self.pending.extend(self.linker.spend(arguments[0]))
            return None
        return make.call(getattr(callee, "__name__", node.func.id), *arguments)
