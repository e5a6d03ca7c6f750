"""Trees as LaTeX, with constants at full precision."""

from collections.abc import Mapping

from primitives.rows.operators import NEGATION, POWER, PRODUCT
from primitives.table import Type
from primitives.text.printer import (
    format_number,
    needs_brackets,
    one_line,
    operands,
    precedence,
    shared_parts,
)
from primitives.tree import Node

_SIGNS = {
    "*": r"\cdot",
    "<=": r"\leq",
    ">=": r"\geq",
    "==": "=",
    "!=": r"\neq",
    "and": r"\wedge",
    "or": r"\vee",
    "not": r"\neg ",
}
_ENCLOSING = {
    "sqrt": (r"\sqrt{", "}"),
    "abs": (r"\left|", r"\right|"),
    "floor": (r"\left\lfloor ", r"\right\rfloor "),
}
_LINE_WIDTH = 64


def _word(name: str) -> str:
    stem = name.removesuffix("'").replace("_", r"\_")
    return "?" if name == "_hole" else rf"\mathrm{{{stem}}}" + "'" * name.endswith("'")


def _number(value: float) -> str:
    digits, _, exponent = format_number(value).partition("e")
    if not exponent:
        return digits
    factor = digits[:-1] if digits.lstrip("-") == "1" else rf"{digits} \times "
    return f"{factor}10^{{{int(exponent)}}}"


def _bracketed(text: str) -> str:
    return rf"\left({text}\right)"


class _Typesetter:
    def __init__(self, names: Mapping[Node, str]) -> None:
        self.names = names

    def operand(self, parent: Node, index: int) -> str:
        arg, level = parent.args[index], parent.row.precedence
        bracket = needs_brackets(parent, index) or (index == 1 and precedence(arg) == NEGATION)
        if arg.name == "/" and level in (PRODUCT, NEGATION):
            bracket = False
        if level == POWER and arg.is_constant and "e" in format_number(arg.value):
            bracket = True
        text = self.math(arg)
        return _bracketed(text) if bracket and arg not in self.names else text

    def math(self, tree: Node) -> str:
        if tree in self.names:
            return _word(self.names[tree])
        if tree.is_constant:
            return _number(tree.value)
        if tree.name == "/":
            return rf"\frac{{{self.math(tree.args[0])}}}{{{self.math(tree.args[1])}}}"
        if tree.name == "^":
            return f"{{{self.operand(tree, 0)}}}^{{{self.math(tree.args[1])}}}"
        if tree.name in _ENCLOSING:
            return self.math(tree.args[0]).join(_ENCLOSING[tree.name])
        sign = _SIGNS.get(tree.name, tree.name)
        if tree.row.precedence and len(tree.args) == 1:
            return sign + self.operand(tree, 0)
        if tree.row.precedence:
            return f"{self.operand(tree, 0)} {sign} {self.operand(tree, 1)}"
        inside = r",\, ".join(map(self.math, operands(tree)))
        return _word(tree.name) + (_bracketed(inside) if inside else "")

    def lines(self, tree: Node, depth: int, head: str = "", tail: str = "") -> list[str]:
        margin = "&" + r"\quad " * depth
        whole = Type.NUMBER.accepts(tree.type) or tree in self.names or not tree.args
        if whole or len(one_line(tree)) + 2 * depth <= _LINE_WIDTH:
            return [margin + head + self.math(tree) + tail]
        *others, last = operands(tree)
        return [
            f"{margin}{head}{_word(tree.name)}(",
            *(line for arg in others for line in self.lines(arg, depth + 1, tail=",")),
            *self.lines(last, depth + 1, tail=f"){tail}"),
        ]


def expression_latex(tree: Node) -> str:
    """One line of math mode, without dollar signs, that matplotlib can typeset too."""
    return _Typesetter({}).math(tree)


def algorithm_latex(tree: Node) -> str:
    """An indented `align*` environment, which needs the package amsmath."""
    known: dict[Node, str] = {}
    lines: list[str] = []
    for part, name in shared_parts(tree).items():
        lines += _Typesetter(known).lines(part, 0, head=f"{_word(name)} = ")
        known[part] = name
    lines += _Typesetter(known).lines(tree, 0)
    return "\\begin{align*}\n" + " \\\\\n".join(lines) + "\n\\end{align*}"
