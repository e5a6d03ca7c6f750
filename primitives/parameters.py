"""An algorithm's declared parameters."""

from __future__ import annotations

from dataclasses import dataclass

from primitives.errors import InputError
from primitives.table import Span
from primitives.text.printer import format_number
from primitives.text.source import Syntax


@dataclass(frozen=True)
class Parameter:
    """It has a `span` or `options`, and matters only where its `condition` holds."""

    name: str
    default: float
    span: Span | None = None
    options: tuple[float, ...] = ()
    aliases: tuple[str, ...] = ()
    condition: Syntax | None = None

    @property
    def domain(self) -> str:
        if self.span is None:
            return "{" + ", ".join(map(format_number, self.options)) + "}"
        marks = ", log" * self.span.log + ", integer" * self.span.integer
        return f"[{format_number(self.span.low)}, {format_number(self.span.high)}]{marks}"

    def allows(self, value: float) -> bool:
        if self.span is None:
            return value in self.options
        inside = self.span.low <= value <= self.span.high
        return inside and (not self.span.integer or value == int(value))

    def checked(self, value: float) -> float:
        if not self.allows(value):
            raise InputError(f"'{self.name}' must be in {self.domain}, not {value:g}")
        return value
