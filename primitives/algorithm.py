"""An algorithm: a program with values for its parameters."""

from __future__ import annotations

import functools
import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from primitives.errors import InputError, suggestion
from primitives.simplify import simplify, without_holes
from primitives.table import Engine
from primitives.text.latex import expression_latex
from primitives.text.printer import format_number, pretty
from primitives.text.program import FORMAT_VERSION, Program
from primitives.tree import Node, check, scoring_expressions


def sls_text(tree: Node, comment: str = "") -> str:
    """The text of a `.sls` file."""
    heading = [f"# {line}".rstrip() for line in comment.splitlines()]
    return "\n".join([*heading, f"version {FORMAT_VERSION}", pretty(tree)]) + "\n"


@functools.lru_cache(maxsize=64)
def _program(text: str, name: str) -> Program:
    return Program(text, name)


@dataclass(frozen=True)
class Algorithm:
    """`source` is the text as written; `settings` holds the parameters that were set."""

    name: str
    source: str = field(repr=False)
    settings: tuple[tuple[str, float], ...] = ()

    @classmethod
    def from_tree(cls, tree: Node, name: str, comment: str = "") -> Algorithm:
        return cls(name, sls_text(check(tree), comment))

    @property
    def program(self) -> Program:
        return _program(self.source, self.name)

    @property
    def values(self) -> dict[str, float]:
        return {**self.program.defaults, **dict(self.settings)}

    @functools.cached_property
    def template(self) -> Node:
        """The tree as written, with any holes."""
        return self.program.tree(dict(self.settings))

    @functools.cached_property
    def tree(self) -> Node:
        """The simplified tree: what is run, scored, shown and exported."""
        return simplify(without_holes(self.template))

    @property
    def engine(self) -> Engine:
        return self.template.engine or Engine.LOCAL

    @property
    def label(self) -> str:
        """The name with its settings, as the command line takes it."""
        pairs = ",".join(f"{name}={format_number(value)}" for name, value in self.settings)
        return f"{self.name}:{pairs}" if pairs else self.name

    @property
    def description(self) -> str:
        """The comment that the text opens with."""
        lines = re.match(r"(\s*#.*\n)*", self.source)
        assert lines is not None
        return "\n".join(line.strip()[1:].strip() for line in lines[0].strip().splitlines())

    @property
    def text(self) -> str:
        """A `.sls` text of the simplified tree, with constants at full precision."""
        return sls_text(self.tree, self.description.partition("\n")[0])

    def _repr_markdown_(self) -> str:
        """For notebooks: the text, and the scoring expressions typeset."""
        text = sls_text(self.tree, self.description.partition("\n")[0] or self.label)
        scores = [score for score in scoring_expressions(self.tree) if score.args]
        return "\n\n".join([f"```\n{text}```", *(f"$${expression_latex(s)}$$" for s in scores)])

    def with_values(self, values: Mapping[str, float]) -> Algorithm:
        settings = dict(self.settings)
        for name, value in values.items():
            parameter = self.program.parameter(name)
            settings[parameter.name] = parameter.checked(float(value))
        return Algorithm(self.name, self.source, tuple(settings.items()))

    def with_settings(self, text: str) -> Algorithm:
        """Apply `a=1,b=2`, a preset's name, or flags as SATenstein takes them: `-a 1 -b 2`."""
        words = [word for word in re.split(r"[\s,=]+", text) if word]
        as_flags = "=" not in text and any(re.match(r"-[A-Za-z]", word) for word in words)
        result = self
        while words:
            word = words.pop(0)
            name = word.lstrip("-")
            if name == "preset" and words:
                result = result.with_values(self._preset(words.pop(0)))
            elif not words or not re.match(r"[-+]?[0-9.]", words[0]):
                result = result.with_values(self._lone_word(name, words))
            else:
                result = result.with_values({name: self._number(word, words.pop(0), as_flags)})
        return result

    def _preset(self, name: str) -> Mapping[str, float]:
        presets = self.program.presets
        if name not in presets:
            hint = suggestion(name, presets) or f"; it has {', '.join(presets) or 'none'}"
            raise InputError(f"{self.name} has no preset '{name}'{hint}")
        return presets[name]

    def _lone_word(self, name: str, rest: list[str]) -> Mapping[str, float]:
        program = self.program
        if name in program.presets or (program.presets and not rest and name not in self.values):
            return self._preset(name)
        parameter = program.parameter(name)
        given = f", not '{rest[0]}'" if rest else ""
        raise InputError(f"'{parameter.name}' needs a number in {parameter.domain}{given}")

    def _number(self, word: str, text: str, as_flags: bool) -> float:
        parameter = self.program.parameter(word.lstrip("-"))
        try:
            value = float(text)
        except ValueError:
            raise InputError(f"'{parameter.name}' needs a number, not '{text}'") from None
        # SATenstein's Table 17 prints `s -0.001` for `-s 0.001`.
        has_stray_dash = as_flags and not word.startswith("-") and not parameter.allows(value)
        return abs(value) if has_stray_dash else value
