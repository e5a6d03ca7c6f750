"""CLASS's way of breeding (Fukunaga, 2008): two heuristics are joined under a test."""

from __future__ import annotations

from random import Random

from primitives.text.meaning import parse_expression
from primitives.tree import Node, apply, constant

COINS = (0.1, 0.25, 0.5, 0.75, 0.9)
TENURE = 5
# CLASS bounds depth; a composition that is deeper has its lowest parts replaced by simple ones.
MAX_DEPTH = 4
_JOINS = {"chance": (1, 2), "older": (0, 1), "if_tabu": (1, 2), "if_freebie": (0, 1)}
_JOINS |= {"better": (0, 1)}


def simple_heuristic(rng: Random) -> Node:
    clause = rng.choice(("clause", "clause", "clause2"))
    gain = rng.choice(("score", "score", "-break", "-break", "make"))
    forms = (
        *(f"best({clause}, {gain})",) * 3,
        f"second({clause}, {gain})",
        f"uniform({clause})",
        f"oldest({clause})",
        f"if_not_youngest({clause}, best({clause}, {gain}), second({clause}, {gain}))",
    )
    return parse_expression(rng.choice(forms))


def composed(a: Node, b: Node, rng: Random) -> tuple[str, Node]:
    """One of the ten compositions, and the name of its test."""
    options = [
        *(("coin", apply("chance", constant(p), a, b)) for p in COINS),
        ("age test", apply("older", a, b)),
        ("tabu test", apply("if_tabu", constant(TENURE), a, b)),
        ("zero-break test", apply("if_freebie", a, b)),
        ("gain comparison", apply("better", a, b, parse_expression("-break"))),
        ("gain comparison", apply("better", a, b, apply("score"))),
    ]
    name, child = rng.choice(options)
    return name, _bounded(child, rng.randint(2, MAX_DEPTH), rng)


def _bounded(tree: Node, depth: int, rng: Random) -> Node:
    if tree.name not in _JOINS:
        return tree
    if depth == 0:
        return simple_heuristic(rng)
    joined = _JOINS[tree.name]
    return tree.with_args(
        [_bounded(arg, depth - 1, rng) if i in joined else arg for i, arg in enumerate(tree.args)]
    )


def random_heuristic(rng: Random) -> Node:
    a, b = simple_heuristic(rng), simple_heuristic(rng)
    if rng.random() < 0.5:
        a = composed(a, simple_heuristic(rng), rng)[1]
    return composed(a, b, rng)[1]
