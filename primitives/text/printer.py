"""Trees as text that parses back to the same tree."""

from collections import Counter
from collections.abc import Mapping

from primitives.rows.operators import COMPARISON, NEGATION, POWER
from primitives.tree import Node, distinct

WIDTH = 96
_ATOM = POWER + 1
# A repeated subtree of at least this size gets a name.
_WORTH_NAMING = 5


def format_number(value: float) -> str:
    """The shortest text that reads back as the same number."""
    return str(int(value)) if value == int(value) and abs(value) < 1e15 else repr(value)


def operands(tree: Node) -> list[Node]:
    """The arguments as they are written: chains of `first_of` and `both` are one call."""
    if tree.name in ("first_of", "both") and tree.args[1].name == tree.name:
        return [tree.args[0], *operands(tree.args[1])]
    return list(tree.args)


def precedence(tree: Node) -> int:
    if tree.is_constant and tree.value < 0:
        return NEGATION
    return tree.row.precedence or _ATOM


def needs_brackets(parent: Node, index: int) -> bool:
    level = parent.row.precedence
    if level == POWER:
        least = (_ATOM, NEGATION)[index]
    else:
        least = level + (index == 1 or level == COMPARISON)
    return precedence(parent.args[index]) < least


class _Printer:
    def __init__(self, names: Mapping[Node, str]) -> None:
        self.names = names

    def operand(self, parent: Node, index: int, indent: int | None) -> str:
        arg = parent.args[index]
        text = self.text(arg, indent)
        return f"({text})" if arg not in self.names and needs_brackets(parent, index) else text

    def text(self, tree: Node, indent: int | None = None) -> str:
        """On one line if `indent` is None or if it fits."""
        if tree in self.names:
            return self.names[tree]
        if tree.is_constant:
            return format_number(tree.value)
        if not tree.args:
            return tree.name
        if indent is not None and len(flat := self.text(tree)) + indent <= WIDTH:
            return flat
        if tree.row.precedence and len(tree.args) == 1:
            return f"{tree.name}{' ' * tree.name.isalpha()}{self.operand(tree, 0, indent)}"
        if tree.row.precedence:
            gap = " " if indent is None else "\n" + " " * indent
            symbol = "^" if tree.name == "^" else f"{gap}{tree.name} "
            return self.operand(tree, 0, indent) + symbol + self.operand(tree, 1, indent)
        name = "?" if tree.name == "_hole" else tree.name
        if indent is None:
            return f"{name}({', '.join(self.text(arg) for arg in operands(tree))})"
        margin = " " * (indent + 2)
        lines = ",\n".join(margin + self.text(arg, indent + 2) for arg in operands(tree))
        return f"{name}(\n{lines}\n{' ' * indent})"


def one_line(tree: Node) -> str:
    return _Printer({}).text(tree)


def shared_parts(tree: Node) -> dict[Node, str]:
    """A name for each sizeable part that occurs more than once, inner parts first."""
    parts = distinct(tree)
    uses = Counter(arg for part in parts for arg in part.args)
    taken = {part.name for part in parts}
    names: dict[Node, str] = {}
    for part in parts:
        if uses[part] > 1 and part.size >= _WORTH_NAMING:
            name = f"{part.type.value}{len(names) + 1}"
            while name in taken:
                name += "_"
            names[part] = name
    return names


def pretty(tree: Node, names: Mapping[Node, str] | None = None) -> str:
    """Indented text, with a `let` for each shared part that has none of these `names`."""
    known = dict(names or {})
    lines: list[str] = []
    for part, name in shared_parts(tree).items():
        if part not in known:
            lines.append(f"let {name} = {_Printer(known).text(part, 2)}")
            known[part] = name
    return "\n".join([*lines, _Printer(known).text(tree, 0)])
