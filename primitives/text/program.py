"""A `.sls` text: declarations, then the tree."""

from __future__ import annotations

from collections.abc import Mapping

from primitives.errors import InputError, suggestion
from primitives.folding import value_of
from primitives.parameters import Parameter
from primitives.table import Span, Type
from primitives.text.meaning import Definition, Elaborator, check_names
from primitives.text.source import Source, Syntax, subtrees, tokens
from primitives.tree import Node, check

FORMAT_VERSION = 1


class Program:
    """Declared names hide primitives, so a new primitive cannot change an existing text."""

    def __init__(self, text: str, name: str) -> None:
        self.source = Source(text, name)
        self.parameters: dict[str, Parameter] = {}
        self.presets: dict[str, dict[str, float]] = {}
        self.definitions: dict[str, Definition] = {}
        self._arities: dict[str, int] = {}
        self._refuse_later_version()
        *declarations, self._body = subtrees(self.source.parse("program"))
        for declaration in declarations:
            if declaration.data == "parameter":
                self._declare_parameter(declaration)
            elif declaration.data == "preset":
                self._declare_preset(declaration)
            elif declaration.data != "version":
                self._define(declaration)
        check_names(self.source, self._body, self._arities)

    def _refuse_later_version(self) -> None:
        # Before parsing, because a later version may have syntax that this one lacks.
        for number, line in enumerate(self.source.text.split("\n"), start=1):
            words = line.partition("#")[0].split()
            if words[:1] == ["version"] and words[1:2] not in ([], [str(FORMAT_VERSION)]):
                message = f"this release reads version {FORMAT_VERSION}, not {words[1]}"
                raise self.source.error_at(number, 1, f"{message}; upgrade satsynth")
            if words:
                return

    def _claim(self, declaration: Syntax, name: str, arity: int) -> None:
        if name in self._arities:
            raise self.source.error(declaration, f"'{name}' is declared twice")
        for user, definition in self.definitions.items():
            if name in definition.outer_names:
                message = f"'{name}' would hide the primitive that '{user}' uses; rename it"
                raise self.source.error(declaration, message)
        self._arities[name] = arity

    def _define(self, declaration: Syntax) -> None:
        name, *parameters = map(str, tokens(declaration))
        if len(set(parameters)) < len(parameters):
            raise self.source.error(declaration, f"'{name}' has two arguments of one name")
        body = subtrees(declaration)[0]
        check_names(self.source, body, self._arities | dict.fromkeys(parameters, 0))
        self.definitions[name] = Definition(tuple(parameters), body)
        self._claim(declaration, name, len(parameters))

    def _declare_parameter(self, declaration: Syntax) -> None:
        names, default, domain, condition = subtrees(declaration)
        name, *aliases = map(str, tokens(names))
        numbers = tuple(self.source.number(p) for p in subtrees(domain) if p.data == "signed")
        span = None
        if domain.data == "interval":
            marks = tokens(subtrees(domain)[-1])
            span = Span(numbers[0], numbers[1], "log" in marks, "integer" in marks)
            if span.low >= span.high:
                raise self.source.error(domain, "a range must run from low to high")
            if span.log and span.low <= 0:
                raise self.source.error(domain, "a log range must lie above 0")
        test = next(iter(subtrees(condition)), None)
        if test is not None:
            check_names(self.source, test, self._arities)
        options = () if span else numbers
        value = self.source.number(default)
        parameter = Parameter(name, value, span, options, tuple(aliases), test)
        if not parameter.allows(value):
            raise self.source.error(default, f"the default is not in {parameter.domain}")
        self._claim(declaration, name, 0)
        self.parameters[name] = parameter

    def _declare_preset(self, declaration: Syntax) -> None:
        name = str(tokens(declaration)[0])
        if name in self.presets:
            raise self.source.error(declaration, f"the preset '{name}' is declared twice")
        values = self.presets[name] = {}
        for setting in subtrees(declaration):
            value = self.source.number(subtrees(setting)[0])
            try:
                parameter = self.parameter(tokens(setting)[0])
                values[parameter.name] = parameter.checked(value)
            except InputError as error:
                raise self.source.error(setting, str(error)) from None

    def parameter(self, name: str) -> Parameter:
        """By its name or an alias; in any case of letters."""
        if name in self.parameters:
            return self.parameters[name]
        for parameter in self.parameters.values():
            if name.lower() in map(str.lower, (parameter.name, *parameter.aliases)):
                return parameter
        hint = (
            suggestion(name, self.parameters) or f"; it has {', '.join(self.parameters) or 'none'}"
        )
        raise InputError(f"{self.source.name} has no parameter '{name}'{hint}")

    @property
    def defaults(self) -> dict[str, float]:
        return {name: parameter.default for name, parameter in self.parameters.items()}

    def tree(self, values: Mapping[str, float] | None = None) -> Node:
        elaborator = Elaborator(self.source, self.definitions, {**self.defaults, **(values or {})})
        tree = elaborator.tree(self._body)
        try:
            return check(tree)
        except InputError as error:
            raise self.source.error(self._body, str(error)) from None

    def active(self, values: Mapping[str, float]) -> list[Parameter]:
        """The parameters whose conditions hold."""
        elaborator = Elaborator(self.source, self.definitions, {**self.defaults, **values})

        def holds(test: Syntax) -> bool:
            value = value_of(elaborator.tree(test, Type.CONDITION))
            if value is None:
                raise self.source.error(test, "a parameter's condition may use only parameters")
            return bool(value)

        return [p for p in self.parameters.values() if p.condition is None or holds(p.condition)]


def parse(text: str, name: str = "program") -> Node:
    """The tree of a whole algorithm, at its default parameters."""
    return Program(text, name).tree()
