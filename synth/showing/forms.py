"""One algorithm as text, as LaTeX or as a tree."""

from collections.abc import Iterator

from primitives.algorithm import Algorithm, sls_text
from primitives.text.latex import algorithm_latex
from primitives.text.printer import format_number, operands
from primitives.tree import Node

_BRANCHES = ("├─ ", "└─ ", "│  ", "   ")
_ASCII_BRANCHES = ("+- ", "`- ", "|  ", "   ")


def tree_text(tree: Node, *, ascii_only: bool = False) -> str:
    """One node a line."""
    fork, corner, trunk, blank = _ASCII_BRANCHES if ascii_only else _BRANCHES

    def lines(part: Node, own: str, below: str) -> Iterator[str]:
        yield own + (format_number(part.value) if part.is_constant else part.name)
        args = operands(part)
        for arg in args[:-1]:
            yield from lines(arg, below + fork, below + trunk)
        if args:
            yield from lines(args[-1], below + corner, below + blank)

    return "\n".join(lines(tree, "", ""))


def _heading(algorithm: Algorithm) -> list[str]:
    """The description, and the values that the simplified tree was built from."""
    program, values = algorithm.program, algorithm.values
    active = program.active(values)
    lines = algorithm.description.splitlines()
    lines += ["Parameters:"] * bool(active)
    lines += [f"  {p.name} = {format_number(values[p.name])} in {p.domain}" for p in active]
    if idle := len(program.parameters) - len(active):
        lines.append(f"Parameters without effect at these values: {idle}")
    if program.presets:
        lines.append(f"Presets: {', '.join(program.presets)}")
    return lines


def shown(algorithm: Algorithm, form: str = "text", *, ascii_only: bool = False) -> str:
    """`form` is text, latex or tree, of the simplified algorithm; or source, as it was written."""
    if form == "source":
        return algorithm.source.rstrip("\n")
    heading = _heading(algorithm)
    if form == "text":
        return sls_text(algorithm.tree, "\n".join(heading)).rstrip("\n")
    if form == "latex":
        mark, body = "%", algorithm_latex(algorithm.tree)
    else:
        mark, body = "#", tree_text(algorithm.tree, ascii_only=ascii_only)
    return "\n".join([*(f"{mark} {line}".rstrip() for line in heading), body])
