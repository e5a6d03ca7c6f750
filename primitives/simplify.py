"""The simplifier: a bounded set of rewrites that keep what an algorithm selects.

Its result is canonical enough that most equal candidates become the same tree. Rewrites are
exact over the reals; rounding may differ, which is why only simplified trees are ever run.
"""

from __future__ import annotations

import functools
from collections.abc import Callable

from primitives import algebra
from primitives.code import states_read
from primitives.folding import value_of
from primitives.rows import ROWS
from primitives.rows.weights import WEIGHTS
from primitives.table import Scope, Slot, Type
from primitives.text.meaning import expanded
from primitives.tree import Node, apply, constant, distinct, excess, rewritten

_MAX_PASSES = 8
_MIRRORED = {"<": ">", ">": "<", "<=": ">=", ">=": "<=", "==": "==", "!=": "!="}
# Selectors that return a variable whenever their filter has one, and filters that always do.
_TOTAL_SELECTORS = {"uniform", "argmax", "argmin", "sample", "best", "oldest", "youngest"}
WEIGHT_FREE = {
    "penScore": "score",
    "penMake": "make",
    "penBreak": "break",
    "penPromising": "promising",
    "pen_improving_vars": "improving_vars",
    "pen_promising_vars": "promising_vars",
}


def simplify(tree: Node) -> Node:
    """Of a template, only the contents of the holes are simplified."""
    is_template = has_holes(tree)
    for _ in range(_MAX_PASSES):
        if is_template:
            simpler = rewritten(tree, _simplified_hole)
        else:
            simpler = _without_idle_weights(_simplified(tree))
        if simpler is tree or excess(simpler):
            break
        tree = simpler
    return tree


def has_holes(tree: Node) -> bool:
    return any(part.name == "_hole" for part in distinct(tree))


def _simplified_hole(part: Node) -> Node:
    if part.name != "_hole":
        return part
    return part.with_args([_simplified(without_holes(part))])


def without_holes(tree: Node) -> Node:
    return rewritten(tree, lambda part: part.args[0] if part.name == "_hole" else part)


def changes_weights(tree: Node) -> bool:
    if not tree.acts:
        return False
    actions = (part.row for part in distinct(tree) if part.type is Type.ACTION)
    return any(row.code and WEIGHTS in states_read(row.code) for row in actions)


def _without_idle_weights(tree: Node) -> Node:
    """Where no action can change a weight, weighted properties are the plain ones."""
    if changes_weights(tree) or tree.type is not Type.CHOICE:
        return tree
    if not any(part.name in WEIGHT_FREE for part in distinct(tree)):
        return tree
    return rewritten(tree, lambda p: apply(WEIGHT_FREE[p.name]) if p.name in WEIGHT_FREE else p)


@functools.lru_cache(maxsize=50_000)
def _simplified(tree: Node) -> Node:
    if not tree.args:
        return tree
    if algebra.is_arithmetic(tree):
        return _guarded(algebra.to_terms, _within_arithmetic(tree))
    args = [
        _as_key(slot, _simplified(arg)) for slot, arg in zip(tree.row.slots, tree.args, strict=True)
    ]
    tree = tree.with_args(args)
    value = value_of(tree)
    if value is not None:
        return _truth(bool(value)) if tree.type is Type.CONDITION else constant(value)
    rule = _RULES.get(tree.name)
    return (rule and rule(tree, *args)) or tree


def _within_arithmetic(tree: Node) -> Node:
    """Simplify below a sum or product, so that sympy sees it once and whole."""
    if algebra.is_arithmetic(tree):
        return tree.with_args([_within_arithmetic(arg) for arg in tree.args])
    simple = _simplified(tree)
    value = value_of(simple)
    return simple if value is None else constant(value)


def _guarded(terms_of: Callable[[Node], list[algebra.Term]], tree: Node) -> Node:
    try:
        return algebra.from_terms(terms_of(tree))
    except OverflowError:
        return tree


def _differs(value: Node) -> bool:
    """Whether two candidates of one filter can have different values."""
    return value.free and value.name not in ("length", "max_of", "min_of", "sum_of")


@functools.lru_cache(maxsize=50_000)
def _as_key(slot: Slot, tree: Node) -> Node:
    """Drop what cannot change a selection: under argmax, added constants and positive factors."""
    if slot.scope is not Scope.EACH or not (slot.ordinal or slot.proportional):
        return tree

    def relevant(whole: Node) -> list[algebra.Term]:
        terms = algebra.to_terms(whole)
        if slot.ordinal:
            terms = [term for term in terms if any(map(_differs, term[1]))]
        return algebra.without_common_factor(terms)

    if tree.name == "/" and (value_of(tree.args[1]) or 0) > 0:
        return _as_key(slot, tree.args[0])
    return _guarded(relevant, tree)


def _truth(holds: bool) -> Node:
    return apply("true" if holds else "false")


def _never_empty(candidates: Node) -> bool:
    if candidates.name in ("if", "chance"):
        return all(map(_never_empty, candidates.args[1:]))
    if candidates.name in ("top", "or_else"):
        return _never_empty(candidates.args[candidates.name == "or_else"])
    return candidates.row.returns == "clause" or candidates.name in ("all_vars", "false_vars")


def _never_none(choice: Node) -> bool:
    if choice.name in ("if", "chance"):
        return all(map(_never_none, choice.args[1:]))
    if choice.name in ("first_of", "do", "then", "propagating"):
        return any(arg.type is Type.CHOICE and _never_none(arg) for arg in choice.args)
    return choice.name in _TOTAL_SELECTORS and _never_empty(choice.args[0])


def _if(tree: Node, test: Node, a: Node, b: Node) -> Node | None:
    if test.name in ("true", "false") or a is b:
        return b if test.name == "false" else a
    if test.name == "not":
        return apply("if", test.args[0], b, a)
    if b.name == "nothing":
        return apply("when", test, a)
    if a.name == "if" and a.args[0] is test:
        return apply("if", test, a.args[1], b)
    if b.name == "if" and b.args[0] is test:
        return apply("if", test, a, b.args[2])
    return None


def _chance(tree: Node, p: Node, a: Node, b: Node) -> Node | None:
    value = value_of(p)
    if a is b or (value is not None and value >= 1):
        return a
    return b if value is not None and value <= 0 else None


def _when(tree: Node, test: Node, action: Node) -> Node | None:
    if test.name == "false" or action.name == "nothing":
        return apply("nothing")
    return action if test.name == "true" else None


def _first_of(tree: Node, a: Node, b: Node) -> Node | None:
    if a.name == "first_of":
        return apply("first_of", a.args[0], apply("first_of", a.args[1], b))
    if b.name == "none" or _never_none(a) or (a is b and not a.acts):
        return a
    return b if a.name == "none" else None


def _sequence(tree: Node, a: Node, b: Node) -> Node | None:
    if a.name == "both" and tree.name == "both":
        return apply("both", a.args[0], apply("both", a.args[1], b))
    return b if a.name == "nothing" else a if b.name == "nothing" else None


def _is_relative(value: Node) -> bool:
    """Whether a candidate's value may depend on which other candidates there are."""
    rows = (part.row for part in distinct(expanded(value)))
    return any("position" in row.context or row.name == "_candidates" for row in rows)


def _extreme(tree: Node, candidates: Node, *keys: Node) -> Node | None:
    """argmax and argmin: constant and repeated keys decide nothing; argmax(-x) = argmin(x)."""
    deciding = [key for key in dict.fromkeys(keys) if key.free]
    if len(keys) == 3 and any(map(_is_relative, keys[1:])):
        # Two tie-breaks are scored among the leaders, a single one among all candidates.
        deciding = list(keys)
    if not deciding:
        return apply("uniform", candidates)
    try:
        sums = [algebra.to_terms(key) for key in deciding]
    except OverflowError:
        return None
    if any(sums) and all(coefficient < 0 for terms in sums for coefficient, _ in terms):
        opposite = "argmin" if tree.name == "argmax" else "argmax"
        return apply(opposite, candidates, *(_simplified(apply("-", key)) for key in deciding))
    return apply(tree.name, candidates, *deciding)


def _ranked(tree: Node, candidates: Node, key: Node, *rest: Node) -> Node | None:
    """Ties go to the oldest anyway."""
    shorter = (tree.name, len(tree.args) - 1)
    if shorter in ROWS and rest[0].name == "age":
        return apply(tree.name, candidates, key, *rest[1:])
    return None


def _where(tree: Node, candidates: Node, keep: Node) -> Node | None:
    repeats = candidates.name == "where" and candidates.args[1] is keep and not _is_relative(keep)
    return candidates if repeats or keep.name == "true" else None


def _propagating(tree: Node, period: Node, choice: Node, *key: Node) -> Node | None:
    return apply("propagating", period, choice) if key and not key[0].free else None


def _logic(tree: Node, a: Node, b: Node) -> Node | None:
    neutral, absorbing = ("true", "false") if tree.name == "and" else ("false", "true")
    if a is b or b.name == neutral or a.name == absorbing:
        return a
    return b if a.name == neutral or b.name == absorbing else None


def _comparison(tree: Node, a: Node, b: Node) -> Node | None:
    if a is b:
        return _truth(tree.name in ("<=", ">=", "=="))
    if a.is_constant:
        return apply(_MIRRORED[tree.name], b, a)
    if tree.name == "==" and a.name == "break" and b is constant(0):
        return apply("freebie")
    return None


def _power(tree: Node, a: Node, b: Node) -> Node | None:
    if b is constant(0) or a is constant(1):
        return constant(1)
    return a if b is constant(1) else None


_RULES: dict[str, Callable[..., Node | None]] = {
    "if": _if,
    "chance": _chance,
    "when": _when,
    "first_of": _first_of,
    "where": _where,
    "propagating": _propagating,
    "^": _power,
    # x / 1 = x / 0 = x, and 0 / x = 0
    "/": lambda tree, a, b: a if value_of(b) in (0, 1) or a is constant(0) else None,
    # not not x = x
    "not": lambda tree, a: a.args[0] if a.name == "not" else None,
    # Equal shares are a uniform draw.
    "sample": lambda tree, candidates, share: (
        apply("uniform", candidates) if share.is_constant else None
    ),
    "top": lambda tree, candidates, key: candidates if key.is_constant else None,
    "or_else": lambda tree, a, b: a if a is b or _never_empty(a) else None,
    **dict.fromkeys(("min", "max"), lambda tree, a, b: a if a is b else None),
    # Applying these twice changes nothing.
    **dict.fromkeys(("abs", "floor"), lambda tree, a: a if a.name == tree.name else None),
    **dict.fromkeys(("do", "then", "both"), _sequence),
    **dict.fromkeys(("argmax", "argmin"), _extreme),
    **dict.fromkeys(("best", "second", "novelty"), _ranked),
    **dict.fromkeys(("and", "or"), _logic),
    **dict.fromkeys(_MIRRORED, _comparison),
}
