"""Linked kernel code as Python text."""

import ast
import re

from primitives.code import comment_text

_MARK = "comment_"


class _Marker(ast.NodeTransformer):
    """`ast.unparse` cannot write comments, so each travels as a numbered name."""

    def __init__(self) -> None:
        self.comments: list[str] = []

    def visit_Expr(self, node: ast.Expr) -> ast.stmt:
        text = comment_text(node)
        if text is None:
            return node
        self.comments.append(text)
        return ast.Expr(ast.Name(f"{_MARK}{len(self.comments) - 1}"))


def comment_lines(text: str) -> list[str]:
    return [line.strip() for line in text.strip().splitlines()]


def to_python(source: ast.AST) -> str:
    marker = _Marker()
    text = ast.unparse(marker.visit(ast.parse(ast.unparse(source))))

    def restore(found: re.Match[str]) -> str:
        lines = comment_lines(marker.comments[int(found[2])])
        return "\n".join(f"{found[1]}# {line}".rstrip() for line in lines)

    return re.sub(rf"^( +){_MARK}(\d+)$", restore, text, flags=re.MULTILINE) + "\n"
