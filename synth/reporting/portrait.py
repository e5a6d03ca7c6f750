"""One algorithm in all its forms: text, typeset formulas, a tree and a glossary."""

from __future__ import annotations

import io
import re
from typing import NamedTuple

import matplotlib
from markupsafe import Markup
from matplotlib.figure import Figure

from primitives.algorithm import Algorithm
from primitives.errors import InputError
from primitives.table import Type
from primitives.text.latex import expression_latex
from primitives.text.printer import one_line
from primitives.tree import Node, distinct, scoring_expressions
from synth.reporting import canvas
from synth.reporting.tree_plot import tree_plot
from synth.showing import shown

_MOST_FORMULAS = 12
# A larger formula is wider than any page, and a deeper one overflows matplotlib's parser.
_MOST_NODES, _MOST_DEPTH = 60, 14


class Formula(NamedTuple):
    """`svg` is None for one that is too large to typeset."""

    role: str
    text: str
    svg: Markup | None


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


def _typeset(expression: Node, prefix: str) -> Markup | None:
    if expression.size > _MOST_NODES or expression.depth > _MOST_DEPTH:
        return None
    figure, buffer = Figure(), io.BytesIO()
    latex = expression_latex(expression).replace(r"\frac", r"\dfrac")
    figure.text(0, 0, f"${latex}$", size=13, parse_math=True)
    # As outlines, because the reader need not have the mathematical fonts.
    with matplotlib.rc_context({"svg.fonttype": "path"}):
        try:
            figure.savefig(
                buffer,
                format="svg",
                metadata=canvas.FORMATS["svg"],
                bbox_inches="tight",
                pad_inches=0.03,
                transparent=True,
            )
        except (ValueError, RecursionError):
            return None
    return canvas.inline(re.sub(rb"<!--.*?-->", b"", buffer.getvalue()), prefix)


def portrait(algorithm: Algorithm) -> Portrait:
    try:
        tree, text = algorithm.tree, shown(algorithm)
    except InputError as error:
        return Portrait(algorithm.source.rstrip(), str(error).partition("\n")[0])
    roles = list(_roles(tree).items())
    formulas = tuple(
        Formula(name, one_line(part), _typeset(part, f"formula{number}"))
        for number, (part, name) in enumerate(roles[:_MOST_FORMULAS])
    )
    rows = {part.row for part in distinct(tree) if not (part.is_constant or part.row.precedence)}
    glossary = tuple(sorted((row.usage, row.help) for row in rows))
    return Portrait(text, "", formulas, len(roles) - len(formulas), tree_plot(tree), glossary)
