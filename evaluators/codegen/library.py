"""Several linked modules as one source, tidied for a reader: the input of both exports."""

import ast
import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from types import ModuleType

from evaluators.codegen.kinds import RESERVED, functions_of
from primitives.code import comment_text

Rewrite = Callable[[ast.AST], ast.AST | None]

# Constants keep their names unless C's headers or the C frame may define the same.
_CONSTANT = re.compile(
    r"(?!M_|FP_|MATH_|HUGE_VAL|STATUS_|EXIT_|.*_(MAX|MIN|C)$|(INFINITY|NAN|HELPER|ENTRY|UNROLLED)$)"
    r"[A-Z][A-Z0-9_]*$"
)


def rebuilt(node: ast.AST, rewrite: Rewrite) -> ast.AST | None:
    """A copy without shared parts, rewritten from the leaves up. None drops an item of a list."""
    fields = {}
    for name, value in ast.iter_fields(node):
        if isinstance(value, list):
            parts = (rebuilt(item, rewrite) for item in value)
            value = [part for part in parts if part is not None]
        elif isinstance(value, ast.AST):
            value = rebuilt(value, rewrite)
        fields[name] = value
    copy = type(node)(**fields)
    copy.lineno = 0  # type: ignore[attr-defined]
    return rewrite(copy)


def rebuilt_function(function: ast.FunctionDef, rewrite: Rewrite) -> ast.FunctionDef:
    result = rebuilt(function, rewrite)
    assert isinstance(result, ast.FunctionDef)
    return result


def variables_read(node: ast.AST) -> Iterator[str]:
    """The names whose values `node` uses, other than to update themselves."""
    match node:
        case ast.Name(name):
            yield name
        case ast.Assign([ast.Name()], value) | ast.AugAssign(ast.Name(), _, value):
            yield from variables_read(value)
        case ast.Call(_, parts):
            for part in parts:
                yield from variables_read(part)
        case _:
            for child in ast.iter_child_nodes(node):
                yield from variables_read(child)


def _without_dead_code(function: ast.FunctionDef) -> ast.FunctionDef:
    """Without the variables that nothing reads. Expects a copy that it may change."""
    read = set(variables_read(function))
    dropped = []

    def drop(node: ast.AST) -> ast.AST | None:
        match node:
            case ast.Assign([ast.Name(name)], value) | ast.AugAssign(ast.Name(name), _, value):
                if name not in read and not _may_write(value, function):
                    dropped.append(node)
                    return None
            case ast.If(body=body) | ast.For(body=body) | ast.While(body=body):
                if all(comment_text(statement) is not None for statement in body):
                    body.append(ast.Pass())
        return node

    result = rebuilt_function(function, drop)
    return _without_dead_code(result) if dropped else result


def _may_write(value: ast.expr, function: ast.FunctionDef) -> bool:
    """Only a call that is given an array can have an effect."""
    arrays = {
        parameter.arg
        for parameter in function.args.args
        if ast.unparse(parameter.annotation or function) not in ("int", "float", "bool")
    }
    calls = (node for node in ast.walk(value) if isinstance(node, ast.Call))
    return any(isinstance(a, ast.Name) and a.id in arrays for call in calls for a in call.args)


@dataclass
class Section:
    """An entry, after the constants and helpers that it is the first to need."""

    constants: dict[str, float] = field(default_factory=dict)
    functions: list[ast.FunctionDef] = field(default_factory=list)


def _called(function: ast.FunctionDef) -> set[str]:
    return {ast.unparse(node.func) for node in ast.walk(function) if isinstance(node, ast.Call)}


class Library:
    """Equal helpers stand once. A constant with a name has it in `ast.Constant.kind`."""

    def __init__(self, reserved: Iterable[str] = ()) -> None:
        self.sections: list[Section] = []
        self._taken = {*RESERVED, *reserved}
        self._helpers: dict[str, str] = {}
        self._constants: dict[str, float] = {}

    def claim(self, module: ModuleType) -> None:
        """Keep the names of the module's constants for them, so that a frame can use them."""
        numbers = {name: value for name, value in vars(module).items() if type(value) is int}
        self._constants.update(numbers)

    def add(self, module: ast.Module, name: str) -> ast.FunctionDef:
        """The module's last function becomes the entry `name`, less the parameters it ignores."""
        *helpers, entry = map(_without_dead_code, functions_of(module))
        called = _called(entry)
        for helper in reversed(helpers):
            called |= _called(helper) if helper.name in called else set()
        variables = {v for function in (*helpers, entry) for v in variables_read(function)}
        renamed: dict[str, str] = {}

        def rename(node: ast.AST) -> ast.AST:
            if isinstance(node, ast.Call):
                node.func = ast.Name(renamed.get(ast.unparse(node.func), ast.unparse(node.func)))
            elif isinstance(node, ast.Constant) and node.kind:
                assert isinstance(node.value, int | float)
                node.kind = self._constant(node.kind.lstrip("_"), node.value)
            return node

        self.sections.append(Section())
        self._taken.add(name)
        for helper in helpers:
            if helper.name in called:
                renamed[helper.name] = self._helper(rebuilt_function(helper, rename), variables)
        entry = rebuilt_function(entry, rename)
        entry.name = name
        mentioned = {node.id for node in ast.walk(entry) if isinstance(node, ast.Name)}
        entry.args.args = [parameter for parameter in entry.args.args if parameter.arg in mentioned]
        self.sections[-1].functions.append(entry)
        return entry

    def _helper(self, function: ast.FunctionDef, variables: set[str]) -> str:
        """The name of the function, which none of `variables` hides."""
        stem = function.name = re.sub(r"_\d+$", "", function.name)
        text = ast.unparse(function)
        if text not in self._helpers or self._helpers[text] in variables:
            count = 1
            while function.name in self._taken or function.name in variables:
                count += 1
                function.name = f"{stem}_{count}"
            self._helpers[text] = function.name
            self._taken.add(function.name)
            self.sections[-1].functions.append(function)
        return self._helpers[text]

    def _constant(self, name: str, value: float) -> str | None:
        """The name, if it is free for this value."""
        if not _CONSTANT.match(name) or name in self._taken or isinstance(value, bool):
            return None
        if repr(self._constants.setdefault(name, value)) != repr(value):
            return None
        if not any(name in section.constants for section in self.sections):
            self.sections[-1].constants[name] = value
        return name
