"""A user's Python function as kernel code that is safe for all arguments.

Every number becomes a float, arithmetic gets the language's protected meanings, and every name
gets a prefix. There are no loops, arrays or integers, so nothing can hang, trap or overrun.
"""

from __future__ import annotations

import ast
import contextlib
import math
import numbers
import types
from collections.abc import Sequence

from primitives.code import comment_text, local_names, outer_names, syntax
from primitives.errors import InputError
from primitives.state import Code

IMPORTS = """\
from math import exp
from primitives.rows.operators import divide, logarithm, modulo, power, round_down, square_root
"""
# With their numbers of arguments.
_CALLS: dict[object, tuple[str, int]] = {
    abs: ("abs({})", 1),
    float: ("{}", 1),
    min: ("min({}, {})", 2),
    max: ("max({}, {})", 2),
    pow: ("power({}, {})", 2),
    math.pow: ("power({}, {})", 2),
    math.fabs: ("abs({})", 1),
    math.exp: ("exp({})", 1),
    math.log: ("logarithm({})", 1),
    math.sqrt: ("square_root({})", 1),
    math.floor: ("float(round_down({}))", 1),
    math.ceil: ("(0.0 - round_down(-{}))", 1),
}
_ARITHMETIC = {
    ast.Add: "({} + {})",
    ast.Sub: "({} - {})",
    ast.Mult: "({} * {})",
    ast.Div: "divide({}, {})",
    ast.FloorDiv: "float(round_down(divide({}, {})))",
    ast.Mod: "modulo({}, {})",
    ast.Pow: "power({}, {})",
}
_COMPARISONS = {
    ast.Eq: "==",
    ast.NotEq: "!=",
    ast.Lt: "<",
    ast.LtE: "<=",
    ast.Gt: ">",
    ast.GtE: ">=",
}
_CALLABLE = "abs, min, max, math's exp, log, sqrt, pow, floor and ceil, or a function of your own"
_MAX_NESTING = 50
_MAX_LINE = 10_000


def _is_bool(annotation: ast.expr | None) -> bool:
    return annotation is not None and ast.unparse(annotation).strip("'") == "bool"


class Lowering:
    """Collects the lowered `texts` of a function and of those that it calls."""

    def __init__(self) -> None:
        self.texts: list[str] = []
        self._done: dict[Code, Lowered] = {}
        self._names: set[str] = set()

    def function(self, code: Code) -> Lowered:
        if code not in self._done:
            name = f"user_{code.__name__ if code.__name__.isascii() else 'function'}"
            while name in self._names:
                name += "_"
            self._names.add(name)
            lowered = self._done[code] = Lowered(self, code, name)
            self.texts.append(lowered.text())
            lowered.finished = True
        return self._done[code]


class Lowered:
    """`parameters` maps the names as written to float or bool."""

    def __init__(self, lowering: Lowering, code: Code, name: str) -> None:
        self.lowering, self.code, self.name = lowering, code, name
        self.source = syntax(code)
        self.outer = outer_names(code)
        self.finished = False
        self.nesting = 0
        arguments = self.source.args
        if arguments.vararg or arguments.kwarg or arguments.kwonlyargs or arguments.defaults:
            raise self.refuse(self.source, "takes plain arguments only, without defaults or stars")
        self.parameters = {
            argument.arg: "bool" if _is_bool(argument.annotation) else "float"
            for argument in (*arguments.posonlyargs, *arguments.args)
        }
        self.result = "bool" if _is_bool(self.source.returns) else "float"
        self.assigned = set(self.parameters)

    def refuse(self, node: ast.stmt | ast.expr, why: str) -> InputError:
        shown = self.code.__name__ if node is self.source else ast.unparse(node).splitlines()[0]
        return InputError(f"{self.code.__code__.co_filename}:{node.lineno}: `{shown[:80]}` {why}")

    def local(self, name: str) -> str:
        return f"my_{name}" if name.isascii() else f"my{local_names(self.code).index(name)}"

    def text(self) -> str:
        lines, returns = self.block(self.source.body, "    ")
        if not returns:
            raise self.refuse(self.source, "can reach its end without returning a value")
        signature = ", ".join(f"{self.local(n)}: {kind}" for n, kind in self.parameters.items())
        return "\n".join([f"def {self.name}({signature}) -> {self.result}:", *lines])

    def block(self, statements: Sequence[ast.stmt], margin: str) -> tuple[list[str], bool]:
        """Its lines, and whether it always returns."""
        lines: list[str] = []
        for statement in statements:
            returns = False
            match statement:
                case ast.Return(ast.expr() as value):
                    lines.append(f"{margin}return {self.typed(value, self.result)}")
                    returns = True
                case ast.Assign([ast.Name(name)], value) | ast.AnnAssign(
                    ast.Name(name), _, ast.expr() as value
                ):
                    lines.append(margin + self.assignment(name, value))
                case ast.AugAssign(ast.Name(name) as target, op, value):
                    whole = ast.copy_location(ast.BinOp(target, op, value), statement)
                    lines.append(margin + self.assignment(name, whole))
                case ast.If():
                    branches, returns = self.branch(statement, margin)
                    lines += branches
                case _ if not isinstance(statement, ast.Pass) and comment_text(statement) is None:
                    why = "is not supported: use assignments, `if` and `return` with a value"
                    raise self.refuse(statement, why)
            if returns:
                return lines, True
        return lines, False

    def assignment(self, name: str, value: ast.expr) -> str:
        text = f"{self.local(name)} = {self.typed(value, self.parameters.get(name, 'float'))}"
        self.assigned.add(name)
        return text

    def branch(self, statement: ast.If, margin: str) -> tuple[list[str], bool]:
        lines, before, reaching = [], self.assigned, []
        arms = {f"if {self.condition(statement.test)}:": statement.body, "else:": statement.orelse}
        self.descend(statement)
        for head, body in arms.items():
            self.assigned = set(before)
            inner, returns = self.block(body, margin + "    ")
            if inner or head != "else:":
                lines += [margin + head, *(inner or [f"{margin}    pass"])]
            if not returns:
                reaching.append(self.assigned)
        self.nesting -= 1
        self.assigned = set.intersection(*reaching) if reaching else before
        return lines, not reaching

    def descend(self, node: ast.stmt | ast.expr) -> None:
        self.nesting += 1
        if self.nesting > _MAX_NESTING:
            raise self.refuse(node, f"is nested more than {_MAX_NESTING} deep")

    def typed(self, node: ast.expr, wanted: str) -> str:
        self.descend(node)
        text, kind = self.expression(node)
        self.nesting -= 1
        if len(text) > _MAX_LINE:
            raise self.refuse(node, "is too long: assign its parts to variables")
        if kind == wanted:
            return text
        return f"({text} != 0.0)" if wanted == "bool" else f"(1.0 if {text} else 0.0)"

    def number(self, node: ast.expr) -> str:
        return self.typed(node, "float")

    def condition(self, node: ast.expr) -> str:
        return self.typed(node, "bool")

    def expression(self, node: ast.expr) -> tuple[str, str]:
        match node:
            case ast.Name(name) if name in local_names(self.code):
                if name not in self.assigned:
                    raise self.refuse(node, "may be read before it is assigned")
                return self.local(name), self.parameters.get(name, "float")
            case ast.Constant() | ast.Name() | ast.Attribute():
                return self.constant(node)
            case ast.BinOp(left, op, right) if type(op) in _ARITHMETIC:
                return _ARITHMETIC[type(op)].format(self.number(left), self.number(right)), "float"
            case ast.UnaryOp(ast.USub(), operand):
                return f"(-{self.number(operand)})", "float"
            case ast.UnaryOp(ast.UAdd(), operand):
                return self.number(operand), "float"
            case ast.UnaryOp(ast.Not(), operand):
                return f"(not {self.condition(operand)})", "bool"
            case ast.Compare(left, ops, others) if all(type(op) in _COMPARISONS for op in ops):
                terms = [self.number(term) for term in (left, *others)]
                links = zip(terms, ops, terms[1:], strict=False)
                tests = [f"{a} {_COMPARISONS[type(op)]} {b}" for a, op, b in links]
                return f"({' and '.join(tests)})", "bool"
            case ast.BoolOp():
                return self.logic(node)
            case ast.IfExp(test, body, orelse):
                arms = self.number(body), self.condition(test), self.number(orelse)
                return "({} if {} else {})".format(*arms), "float"
            case ast.Call():
                return self.call(node)
        hint = "; write a power with **" if isinstance(getattr(node, "op", 0), ast.BitXor) else ""
        raise self.refuse(node, f"is not supported: only arithmetic on plain numbers is{hint}")

    def logic(self, node: ast.BoolOp) -> tuple[str, str]:
        """As in Python, `a or b` is one of its operands."""
        word = "and" if isinstance(node.op, ast.And) else "or"
        parts = [self.expression(value) for value in node.values]
        if all(kind == "bool" for _, kind in parts):
            return f"({f' {word} '.join(text for text, _ in parts)})", "bool"
        *others, text = (t if kind == "float" else f"(1.0 if {t} else 0.0)" for t, kind in parts)
        for other in reversed(others):
            text = f"({other} if {other} {'==' if word == 'and' else '!='} 0.0 else {text})"
        return text, "float"

    def meaning(self, node: ast.expr) -> object:
        match node:
            case ast.Constant(value):
                return value
            case ast.Name(name) if name not in local_names(self.code):
                if name not in self.outer:
                    raise self.refuse(node, "is not defined above this function")
                return self.outer[name]
            case ast.Attribute(owner, name):
                module = self.meaning(owner)
                return getattr(module, name, None) if isinstance(module, types.ModuleType) else None
        return None

    def constant(self, node: ast.expr) -> tuple[str, str]:
        value = self.meaning(node)
        if isinstance(value, bool):
            return str(value), "bool"
        with contextlib.suppress(OverflowError):
            if isinstance(value, numbers.Real) and math.isfinite(value):
                return f"({float(value)!r})", "float"
        raise self.refuse(node, "is not a finite number")

    def call(self, node: ast.Call) -> tuple[str, str]:
        callee = self.meaning(node.func)
        if node.keywords:
            raise self.refuse(node, "must give its arguments without keywords")
        if isinstance(callee, types.FunctionType) and callee.__name__ != "<lambda>":
            inner = self.lowering.function(callee)
            if not inner.finished:
                raise self.refuse(node, "is recursive, so it might never end")
            kinds, result = list(inner.parameters.values()), inner.result
            form = f"{inner.name}({', '.join('{}' for _ in kinds)})"
        elif isinstance(callee, types.BuiltinFunctionType | type) and callee in _CALLS:
            form, count = _CALLS[callee]
            while callee in (min, max) and count < min(len(node.args), _MAX_NESTING):
                form, count = _CALLS[callee][0].format(form, "{}"), count + 1
            kinds, result = ["float"] * count, "float"
        else:
            raise self.refuse(node, f"is not supported: call {_CALLABLE}")
        if len(node.args) != len(kinds):
            raise self.refuse(node, f"must have {len(kinds)} argument{'s' * (len(kinds) != 1)}")
        return form.format(*map(self.typed, node.args, kinds)), result
