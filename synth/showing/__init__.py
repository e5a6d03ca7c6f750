"""Algorithms, expressions and the tables, in forms for people and for other tools."""

from primitives.text.latex import algorithm_latex, expression_latex
from primitives.tree import scoring_expressions
from synth.showing.forms import shown, tree_text

__all__ = ["algorithm_latex", "expression_latex", "scoring_expressions", "shown", "tree_text"]
