"""Linked kernel code as Python that numba's own compiler types as the subset does.

numba converts nothing when a variable is assigned or a function is called, and its `and` and `or`
give an operand, so those conversions are written out.
"""

import ast
import math
import re
import textwrap

from evaluators.codegen import syntax as make
from evaluators.codegen.kinds import MATH, Kinds, Signature
from evaluators.codegen.library import rebuilt_function
from evaluators.codegen.to_c import INDENT, WIDTH, is_eager
from evaluators.codegen.to_python import to_python


def python_number(value: float) -> str:
    return repr(value) if math.isfinite(value) else f'float("{value}")'


def to_numba(function: ast.FunctionDef, signatures: dict[str, Signature]) -> str:
    kinds = Kinds(function, signatures)

    def converted(node: ast.expr, kind: str) -> ast.expr:
        if kinds.of(node) == kind:
            return node
        if kind == "bool":
            return ast.Compare(node, [ast.NotEq()], [make.number(0)])
        if kind == "float" and kinds.of(node) == "bool":
            node = converted(node, "int")  # numba has no float(True)
        return ast.Call(make.name(kind), [node], [])

    def convert(node: ast.AST) -> ast.AST:
        match node:
            case ast.Assign([ast.Name() as target], value):
                node.value = converted(value, kinds.of(target))
            case ast.Return(ast.expr() as value):
                node.value = converted(value, signatures[function.name].result)
            case ast.BoolOp(_, parts):
                node.values = [converted(part, "bool") for part in parts]
            case ast.IfExp(_, body, orelse):
                kind = kinds.of(node)
                node.body, node.orelse = converted(body, kind), converted(orelse, kind)
            case ast.Call(ast.Name("float"), [argument]) if kinds.of(argument) == "bool":
                return converted(argument, "float")
            case ast.Call(ast.Name(name), arguments) if name in signatures:
                node.args = list(map(converted, arguments, signatures[name].parameters.values()))
            case ast.Call(ast.Name(name), arguments) if name in (*MATH, "min", "max", "abs"):
                node.args = [converted(argument, kinds.of(node)) for argument in arguments]
        return node

    def spell(node: ast.AST) -> ast.AST:
        match node:
            case ast.Constant(_, str(name)):
                return make.name(name)
            case ast.Call(ast.Name("min" | "max" as name), arguments):
                return make.call(f"{name}_of", *arguments)
            case ast.IfExp(test, body, orelse) if is_eager(body) and is_eager(orelse):
                return make.call("pick", test, body, orelse)
        return node

    text = to_python(rebuilt_function(rebuilt_function(function, convert), spell))
    head, _, body = text.partition("\n")
    if len(head) > WIDTH and (parts := re.fullmatch(r"(.*?\()(.*)(\) -> .*)", head)):
        inner = textwrap.fill(parts[2].replace(": ", ":"), WIDTH - 3 * len(INDENT))
        head = f"{parts[1]}\n{textwrap.indent(inner.replace(':', ': '), INDENT)}\n{parts[3]}"
    return f"{head}\n{body}".rstrip()
