"""A text in the language, its syntax tree, and errors that point into it."""

import functools
import math
from dataclasses import dataclass
from importlib import resources
from typing import TypeAlias

import lark

from primitives.errors import InputError

MAX_TEXT = 200_000
KEYWORDS = ("version", "param", "preset", "let", "def", "in", "and", "or", "not")
Syntax: TypeAlias = lark.Tree[lark.Token]
_SHOWN_WIDTH = 100


@functools.cache
def _parser() -> lark.Lark:
    grammar = resources.files(__package__).joinpath("grammar.lark").read_text(encoding="utf-8")
    return lark.Lark(grammar, parser="lalr", start=["program", "expression"])


def first_token(syntax: Syntax | lark.Token) -> lark.Token:
    while not isinstance(syntax, lark.Token):
        syntax = syntax.children[0]
    return syntax


def tokens(syntax: Syntax) -> list[lark.Token]:
    return [child for child in syntax.children if isinstance(child, lark.Token)]


def subtrees(syntax: Syntax) -> list[Syntax]:
    return [child for child in syntax.children if isinstance(child, lark.Tree)]


@dataclass(frozen=True)
class Source:
    text: str
    name: str

    def error_at(self, line: int, column: int, message: str) -> InputError:
        shown = self.text.split("\n")[line - 1].rstrip().replace("\t", " ")
        skipped = max(0, column - _SHOWN_WIDTH + 20)
        shown = shown[skipped : skipped + _SHOWN_WIDTH]
        shown = "".join(letter if letter.isprintable() else "?" for letter in shown)
        pointer = " " * (column - 1 - skipped) + "^"
        return InputError(f"{self.name}:{line}:{column}: {message}\n  {shown}\n  {pointer}")

    def error(self, place: Syntax | lark.Token, message: str) -> InputError:
        token = first_token(place)
        return self.error_at(token.line or 1, token.column or 1, message)

    def number(self, syntax: Syntax) -> float:
        value = float("".join(tokens(syntax)))
        if not math.isfinite(value):
            raise self.error(syntax, "this number is too large")
        return value

    def parse(self, start: str) -> Syntax:
        if len(self.text) > MAX_TEXT:
            raise InputError(f"{self.name}: a program may have at most {MAX_TEXT:,} characters")
        try:
            return _parser().parse(self.text, start=start)
        except lark.UnexpectedCharacters as error:
            message = f"unexpected character {error.char!r}"
            raise self.error_at(error.line, error.column, message) from None
        except lark.UnexpectedToken as error:
            token = error.token
            if token.type != "$END":
                hint = "; compare with '=='" if token == "=" else ""
                raise self.error(token, f"unexpected '{token}'{hint}") from None
            unclosed = "RPAR" in error.expected and self.text.count("(") > self.text.count(")")
            missing = "a ')'" if unclosed else "an expression"
            line, column = token.end_line or 1, token.end_column or 1
            raise self.error_at(line, column, f"the text ends where {missing} is due") from None
