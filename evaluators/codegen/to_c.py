"""Linked kernel code as C99 that computes the same bits.

Functions are named in CamelCase, which keeps them clear of everything in the C library.
"""

import ast
import math
import re
import textwrap
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from evaluators.codegen.c_scopes import Scopes, assigned_in
from evaluators.codegen.kinds import Kinds, Signature, constant_step, wider
from evaluators.codegen.library import variables_read
from evaluators.codegen.to_python import comment_lines
from primitives.code import comment_text

WIDTH = 100
INDENT = "    "
ELEMENTS = {
    "Int8s": "int8_t",
    "Int16s": "int16_t",
    "Int32s": "int32_t",
    "Int64s": "int64_t",
    "Floats": "double",
}
_TYPES = {"bool": "bool", "int": "int64_t", "float": "double", "None": "void"}
_SIGNS: dict[type, str] = {
    **{ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.FloorDiv: "/", ast.Mod: "%"},
    **{ast.LShift: "<<", ast.RShift: ">>", ast.BitAnd: "&", ast.BitOr: "|", ast.BitXor: "^"},
    **{ast.Eq: "==", ast.NotEq: "!=", ast.Lt: "<", ast.LtE: "<=", ast.Gt: ">", ast.GtE: ">="},
    **{ast.And: "&&", ast.Or: "||"},
}
# How tightly an expression binds. Below SUM, operands get parentheses as -Wall wants them.
_CHOICE, _LOGIC, _TEST, _BITS, _SUM, _PRODUCT, _UNARY, _ATOM = range(8)
_MACROS = re.compile(r"true|false|asm|typeof|linux|unix|i386|math_errhandling|\w+_t|[A-Z_].*")
_INT_BITS = 31
_UNROLLED = 16


class _Code(NamedTuple):
    """`bits` bounds the size of an integer that C would compute as a plain `int`."""

    text: str
    binding: int = _ATOM
    bits: int = 64

    def at(self, binding: int) -> str:
        return self.text if self.binding >= binding else f"({self.text})"

    def cast(self, kind: str) -> "_Code":
        return _Code(f"({_TYPES[kind]}){self.at(_UNARY)}", _UNARY)


def c_name(function: str) -> str:
    name = "".join(word[:1].upper() + word[1:] or "_" for word in function.split("_"))
    return name if name != name.upper() else f"{name}_function"


def c_variable(name: str) -> str:
    return f"{name}_value" if _MACROS.fullmatch(name) else name


def c_number(value: float) -> str:
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int):
        return "INT64_MIN" if value == -(2**63) else str(value)
    if math.isfinite(value):
        return repr(value)
    return "NAN" if math.isnan(value) else "-" * (value < 0) + "INFINITY"


def c_comment(line: str) -> str:
    """A comment that neither a trigraph nor a backslash can carry into the next line."""
    line = "".join(letter if letter.isprintable() else " " for letter in line).rstrip()
    line = re.sub(r"\?(?=\?)", "? ", line)
    return f"// {line} ." if line.endswith("\\") else f"// {line}".rstrip()


def c_string(text: str) -> str:
    plain = (b for b in text.encode(errors="replace"))
    spelt = (chr(b) if 32 <= b < 127 and chr(b) not in '"\\?' else f"\\{b:03o}" for b in plain)
    return f'"{"".join(spelt)}"'


def c_constants(constants: Mapping[str, float]) -> str:
    small = {n: v for n, v in constants.items() if isinstance(v, int) and abs(v) < 2**_INT_BITS}
    members = ", ".join(f"{name}\0=\0{value}" for name, value in small.items())
    lines = ["enum {", *_wrapped(members, INDENT, INDENT), "};"] if small else []
    for name, value in constants.items():
        if name not in small:
            lines.append(f"static const {_TYPES[type(value).__name__]} {name} = {c_number(value)};")
    return "\n".join(lines)


def _wrapped(text: str, first: str, later: str) -> list[str]:
    """NUL stands for a space that must not end a line."""
    lines = textwrap.wrap(
        text,
        WIDTH,
        initial_indent=first,
        subsequent_indent=later,
        break_long_words=False,
        break_on_hyphens=False,
    )
    return [line.replace("\0", " ") for line in lines]


def to_c(function: ast.FunctionDef, signatures: dict[str, Signature], *, entry: bool) -> str:
    """One function. As in kernels, the arrays given to an `entry` must not overlap."""
    return "\n".join(_Function(function, Kinds(function, signatures)).lines(entry))


class _Function:
    def __init__(self, function: ast.FunctionDef, kinds: Kinds) -> None:
        self.function = function
        self.kinds = kinds
        self.scopes = Scopes(function, kinds.locals)

    def lines(self, entry: bool) -> Iterator[str]:
        own = self.kinds.signatures[self.function.name]
        pointer = "\0*restrict\0" if entry else "\0*"
        parameters = [
            (ELEMENTS[kind] + pointer if kind in ELEMENTS else f"{_TYPES[kind]}\0") + c_variable(n)
            for n, kind in own.parameters.items()
        ]
        head = f"{'ENTRY' if entry else 'HELPER'} {_TYPES[own.result]} {c_name(self.function.name)}"
        yield from _wrapped(f"{head}({', '.join(parameters) or 'void'})", "", 2 * INDENT)
        yield "{"
        read = set(variables_read(self.function))
        yield from (f"{INDENT}(void){c_variable(n)};" for n in own.parameters if n not in read)
        yield from self.block(self.function.body, INDENT)
        yield "}"

    def declared(self, name: str) -> str:
        return f"{_TYPES[self.kinds.variables[name]]} {c_variable(name)}"

    def block(self, statements: list[ast.stmt], indent: str) -> Iterator[str]:
        for node in statements:
            for name in self.scopes.before.get(node, ()):
                yield f"{indent}{self.declared(name)} = 0;"
            if (text := comment_text(node)) is not None:
                yield from (indent + c_comment(line) for line in comment_lines(text))
            elif isinstance(node, ast.If | ast.While | ast.For):
                yield from self.compound(node, indent)
                yield indent + "}"
            elif not isinstance(node, ast.Pass):
                yield from _wrapped(f"{self.simple(node)};", indent, indent + INDENT)

    def compound(
        self, node: ast.If | ast.While | ast.For, indent: str, lead: str = ""
    ) -> Iterator[str]:
        inner = indent + INDENT
        if isinstance(node, ast.For):
            yield from self.loop(node, indent)
        else:
            word = "if" if isinstance(node, ast.If) else "while"
            test = self.value(node.test, "bool").text
            yield from _wrapped(f"{lead}{word} ({test}) {{", indent, inner + INDENT)
        yield from self.block(node.body, inner)
        match node.orelse:
            case [ast.If() as chained] if chained not in self.scopes.before:
                yield from self.compound(chained, indent, "} else ")
            case [_, *_]:
                yield indent + "} else {"
                yield from self.block(node.orelse, inner)

    def loop(self, node: ast.For, indent: str) -> Iterator[str]:
        assert isinstance(node.iter, ast.Call) and isinstance(node.target, ast.Name)
        bounds, variable = node.iter.args, c_variable(node.target.id)
        index = variable if self.scopes.owns_index(node) else f"{variable}_next"
        first = self.value(bounds[0], "int").text if len(bounds) > 1 else "0"
        stop, step = bounds[min(1, len(bounds) - 1)], constant_step(bounds)
        start, end = f"int64_t {index} = {first}", self.value(stop, "int").at(_SUM)
        # Python reads the bound once.
        reads_memory = any(isinstance(part, ast.Subscript | ast.Call) for part in ast.walk(stop))
        if reads_memory or assigned_in([node]).intersection(variables_read(stop)):
            start, end = f"{start}, {variable}_stop = {end}", f"{variable}_stop"
        advance = {1: f"{index}++", -1: f"{index}--"}.get(
            step, f"{index}\0{'+-'[step < 0]}=\0{abs(step)}"
        )
        is_short = len(bounds) == 1 and end.isdigit() and int(end) <= _UNROLLED
        head = f"for ({start}; {index}\0{'<' if step > 0 else '>'}\0{end}; {advance})\0{{"
        yield from _wrapped("UNROLLED " * is_short + head, indent, indent + 2 * INDENT)
        if index != variable:
            yield f"{indent}{INDENT}{variable} = {index};"

    def simple(self, node: ast.stmt) -> str:
        match node:
            case ast.Assign([target], value):
                is_new = node in self.scopes.declaring
                place = self.declared(ast.unparse(target)) if is_new else self.natural(target).text
                return f"{place} = {self.value(value, self.kinds.of(target)).text}"
            case ast.AugAssign(target, op, value):
                operand = self.value(value, self.kinds.of(target))
                return f"{self.natural(target).text} {_SIGNS[type(op)]}= {operand.text}"
            case ast.Return(ast.expr() as value):
                result = self.kinds.signatures[self.function.name].result
                return f"return {self.value(value, result).text}"
            case ast.Return() | ast.Break() | ast.Continue():
                return type(node).__name__.lower()
            case ast.Expr(call):
                return self.natural(call).text
        raise AssertionError(ast.dump(node))

    def value(self, node: ast.expr, kind: str) -> _Code:
        code, own = self.natural(node), self.kinds.of(node)
        if own == kind or (own, kind) == ("bool", "int"):
            return code
        return _Code(f"{code.at(_SUM)} != 0", _TEST, 1) if kind == "bool" else code.cast(kind)

    def natural(self, node: ast.expr) -> _Code:
        kind = self.kinds.of(node)
        match node:
            case ast.Constant(int(value) | float(value), name):
                text = name or c_number(value)
                bits = value.bit_length() if isinstance(value, int) else 64
                return _Code(text, _UNARY if text[0] == "-" else _ATOM, bits)
            case ast.Name(name):
                return _Code(c_variable(name), bits=1 if kind == "bool" else 64)
            case ast.Subscript(array, index):
                bits = {"Int8s": 8, "Int16s": 16, "Int32s": _INT_BITS}.get(self.kinds.of(array), 64)
                return _Code(
                    f"{self.natural(array).text}[{self.value(index, 'int').text}]", _ATOM, bits
                )
            case ast.BinOp(left, op, right):
                return self.binary(
                    self.value(left, kind), _SIGNS[type(op)], self.value(right, kind)
                )
            case ast.UnaryOp(ast.Not(), operand):
                return _Code(f"!{self.value(operand, 'bool').at(_ATOM)}", _BITS, 1)
            case ast.UnaryOp(op, operand):
                code = self.value(operand, kind)
                sign = {ast.USub: "-", ast.UAdd: "+", ast.Invert: "~"}[type(op)]
                if code.bits == _INT_BITS or self.kinds.of(operand) == "bool":
                    return _Code(sign + code.cast(kind).text, _UNARY)
                return _Code(sign + code.at(_ATOM), _UNARY, code.bits + 1)
            case ast.Compare(left, [op], [right]):
                common = wider("int", self.kinds.of(left), self.kinds.of(right))
                one, other = (self.value(side, common).at(_SUM) for side in (left, right))
                if one == other and common == "int":
                    # Compilers warn of a comparison of an integer with itself.
                    holds = c_number(isinstance(op, ast.Eq | ast.LtE | ast.GtE))
                    return _Code(f"((void)({one}), {holds})", bits=1)
                return _Code(f"{one} {_SIGNS[type(op)]} {other}", _TEST, 1)
            case ast.BoolOp(op, parts):
                texts = (self.value(part, "bool").at(_TEST) for part in parts)
                return _Code(f" {_SIGNS[type(op)]} ".join(texts), _LOGIC, 1)
            case ast.IfExp(test, body, orelse):
                return self.choice(test, body, orelse, kind)
            case ast.Call(ast.Name(name), arguments):
                return self.call(name, arguments, kind)
        raise AssertionError(ast.dump(node))

    def binary(self, left: _Code, sign: str, right: _Code) -> _Code:
        widest = max(left.bits, right.bits)
        bits = {"+": widest + 1, "-": widest + 1, "*": left.bits + right.bits}.get(sign, widest)
        if sign in ("<<", ">>"):
            is_safe = sign == ">>" and right.text.isdigit() and int(right.text) < _INT_BITS
            bits, widest = (left.bits if is_safe else 64), left.bits
        if widest <= _INT_BITS < bits:
            left, bits = left.cast("int"), 64
        binding = _SUM if sign in "+-" else _PRODUCT if sign in "*/%" else _BITS
        if binding == _BITS:
            return _Code(f"{left.at(_UNARY)} {sign} {right.at(_UNARY)}", binding, bits)
        return _Code(f"{left.at(binding)} {sign} {right.at(binding + 1)}", binding, bits)

    def choice(self, test: ast.expr, body: ast.expr, orelse: ast.expr, kind: str) -> _Code:
        decided = self.value(test, "bool")
        taken, other = self.value(body, kind), self.value(orelse, kind)
        if kind != "bool" and is_eager(body) and is_eager(orelse):
            return _Code(f"pick_{kind}({decided.text}, {taken.text}, {other.text})")
        text = f"{decided.at(_TEST)} ? {taken.at(_SUM)} : {other.at(_SUM)}"
        return _Code(text, _CHOICE, max(taken.bits, other.bits))

    def call(self, name: str, arguments: list[ast.expr], kind: str) -> _Code:
        wanted = [kind] * len(arguments)
        if name in ("int", "float"):
            return self.value(arguments[0], kind)
        if name == "prefetch":
            wanted = [self.kinds.of(arguments[0]), "int"]
        elif name in self.kinds.signatures:
            name, wanted = c_name(name), list(self.kinds.signatures[name].parameters.values())
        elif name in ("min", "max", "abs"):
            name = "fabs" if (name, kind) == ("abs", "float") else f"{name}_{kind}"
        texts = [code.text for code in map(self.value, arguments, wanted)]
        return _Code(f"{name}({', '.join(texts)})", bits=1 if kind == "bool" else 64)


def is_eager(node: ast.expr) -> bool:
    """Whether it is safe and cheap to compute even where its value is not wanted."""
    parts = ast.Subscript | ast.Call | ast.FloorDiv | ast.Mod | ast.LShift
    return not any(isinstance(part, parts) for part in ast.walk(node))
