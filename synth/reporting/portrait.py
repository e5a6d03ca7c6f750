"""One algorithm in all its forms: text, typeset formulas, a tree and a glossary."""

from __future__ import annotations

import io
import re
from dataclasses import replace
from string import ascii_uppercase
from typing import NamedTuple

import matplotlib
from markupsafe import Markup
from matplotlib.figure import Figure

from primitives.algorithm import Algorithm
from primitives.errors import InputError
from primitives.table import Type
from primitives.text.latex import expression_latex
from primitives.text.printer import one_line
from primitives.tree import CONSTANT, Node, distinct, node, rewritten, scoring_expressions
from synth.reporting import canvas
from synth.reporting.tree_plot import tree_plot
from synth.showing import shown

_MOST_FORMULAS = 12
_MOST_NODES = 120
# In characters of its text. A longer line has its largest parts set apart, under a letter.
_LINE = 72


class Formula(NamedTuple):
    """`lines` has the formula and then its lettered parts, or nothing if it is too large."""

    role: str
    text: str
    lines: list[Markup]


class Portrait(NamedTuple):
    """If the text cannot be read, `problem` says why, and there is nothing but the text."""

    text: str
    problem: str = ""
    formulas: tuple[Formula, ...] = ()
    formulas_left_out: int = 0
    tree: canvas.Plot | None = None
    glossary: tuple[tuple[str, str], ...] = ()


def role(parent: Node, index: int) -> str:
    return f"{parent.row.slots[index].name} of {parent.name}"


def _roles(tree: Node) -> dict[Node, str]:
    """The outermost expressions that compute something, or else the plain scores."""
    found: dict[Node, str] = {}

    def visit(part: Node) -> None:
        for index, arg in enumerate(part.args):
            if Type.NUMBER.accepts(arg.type):
                found.setdefault(arg, role(part, index))
            else:
                visit(arg)

    visit(tree)
    computed = {part: name for part, name in found.items() if part.args}
    return computed or {part: found[part] for part in scoring_expressions(tree) if part in found}


def _latex_lines(expression: Node) -> list[str]:
    letters: dict[Node, Node] = {}

    def letter(part: Node) -> Node:
        laps, index = divmod(len(letters), len(ascii_uppercase))
        name = ascii_uppercase[index] * (laps + 1)
        return letters.setdefault(part, node(replace(CONSTANT, name=name)))

    def fitted(part: Node) -> Node:
        while len(one_line(part)) > _LINE and (inner := [arg for arg in part.args if arg.args]):
            longest = max(inner, key=lambda arg: len(one_line(arg)))
            part = part.with_args([letter(arg) if arg is longest else arg for arg in part.args])
        return part

    whole = expression_latex(rewritten(expression, fitted))
    return [
        whole,
        *(rf"\mathrm{{{name.name}}} = {expression_latex(p)}" for p, name in letters.items()),
    ]


def _typeset(latex: str, prefix: str) -> Markup:
    figure, buffer = Figure(), io.BytesIO()
    figure.text(0, 0, f"${latex}$".replace(r"\frac", r"\dfrac"), size=13, parse_math=True)
    # As outlines, because the reader need not have the mathematical fonts.
    with matplotlib.rc_context({"svg.fonttype": "path"}):
        figure.savefig(
            buffer,
            format="svg",
            metadata=canvas.FORMATS["svg"],
            bbox_inches="tight",
            pad_inches=0.03,
            transparent=True,
        )
    return canvas.inline(re.sub(rb"<!--.*?-->", b"", buffer.getvalue()), prefix)


def _lines(expression: Node, prefix: str) -> list[Markup]:
    if expression.size > _MOST_NODES:
        return []
    try:
        return [_typeset(line, f"{prefix}-{n}") for n, line in enumerate(_latex_lines(expression))]
    except (ValueError, RecursionError):
        # matplotlib's parser gives up on deep nesting.
        return []


def portrait(algorithm: Algorithm) -> Portrait:
    try:
        tree, text = algorithm.tree, shown(algorithm)
    except InputError as error:
        return Portrait(algorithm.source.rstrip(), str(error).partition("\n")[0])
    roles = list(_roles(tree).items())
    formulas = tuple(
        Formula(name, one_line(part), _lines(part, f"formula{number}"))
        for number, (part, name) in enumerate(roles[:_MOST_FORMULAS])
    )
    rows = {part.row for part in distinct(tree) if not (part.is_constant or part.row.precedence)}
    glossary = tuple(sorted((row.usage, row.help) for row in rows))
    return Portrait(text, "", formulas, len(roles) - len(formulas), tree_plot(tree), glossary)
