"""PCS files, in the syntax of ParamILS and in that of SMAC 2.10.

ConfigSpace reads and writes the parameters. It skips lines that it does not understand, cannot
write a condition with both `&&` and `||`, and misreads `in` within one. So each line is checked
here first, and conditions are handled here.
"""

from __future__ import annotations

import contextlib
import itertools
import math
import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field

from populations.tuning.conditions import Comparison, Term, listed, terms
from primitives.algorithm import Algorithm
from primitives.errors import InputError, suggestion
from primitives.parameters import Parameter
from primitives.table import Span
from primitives.text.printer import format_number

_NAME = r"[^\s|&=!<>,{}\[\]]+"
_HEADING = re.compile(r"(conditionals?|conditions|forbidden)\s*:", re.IGNORECASE)
_CHOICES = re.compile(rf"({_NAME})(?:\s+(categorical|ordinal))?\s*\{{(.*)\}}\s*\[(.*)\]")
_RANGE = re.compile(
    rf"({_NAME})(?:\s+(real|integer))?\s*\[([^,]*),([^,]*?)\]\s*\[(.*)\]\s*(log|i|l|il|li)?"
)
_COMPARISON = re.compile(rf"({_NAME})(?:\s+in\s*\{{(.*)\}}|\s*(==|!=|<|>)\s*({_NAME}))")
_MOST_TERMS = 1000

Condition = list[list[Comparison]]


@dataclass
class Pcs:
    """A condition holds if all comparisons of one of its lists do."""

    name: str
    parameters: dict[str, Parameter] = field(default_factory=dict)
    conditions: dict[str, Condition] = field(default_factory=dict)
    forbidden: list[list[Comparison]] = field(default_factory=list)


@contextlib.contextmanager
def _quietly() -> Iterator[None]:
    """ConfigSpace calls the format deprecated at every use."""
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        yield


def _number(text: str) -> float:
    with contextlib.suppress(ValueError):
        if math.isfinite(value := float(text)):
            return value
    raise InputError(f"expected a number, not '{text.strip()}'")


def _numbers(text: str) -> tuple[float, ...]:
    return tuple(map(_number, text.split(",")))


def _parameter(line: str) -> Parameter:
    from ConfigSpace.read_and_write import pcs_new

    if match := _CHOICES.fullmatch(line):
        name, kind, choices, default = match.groups()
        values = ", ".join(map(format_number, _numbers(choices)))
        domain, log = f"{kind or 'categorical'} {{{values}}}", False
    elif match := _RANGE.fullmatch(line):
        name, kind, low, high, default, marks = match.groups("")
        kind, log = "integer" if "i" in marks else kind or "real", "l" in marks
        domain = f"{kind} [{format_number(_number(low))}, {format_number(_number(high))}]"
    else:
        raise InputError("expected a parameter, a condition or a forbidden combination")
    try:
        read = pcs_new.read([f"x {domain} [{format_number(_number(default))}]{'log' * log}"])["x"]
    except (ValueError, TypeError, OverflowError, NotImplementedError) as error:
        reason = str(error.__cause__ or error).partition("\n")[0]
        raise InputError(f"'{name}' has an impossible domain or default ({reason})") from None
    if hasattr(read, "lower"):
        # ConfigSpace rounds to 13 places, which would move a tiny bound or a starting value.
        span = Span(_number(low), _number(high), bool(read.log), kind == "integer")
        return Parameter(name, _number(default), span)
    options = read.sequence if kind == "ordinal" else read.choices
    return Parameter(name, float(read.default_value), options=tuple(map(float, options)))


def _comparison(pcs: Pcs, text: str) -> Comparison:
    match = _COMPARISON.fullmatch(text.strip())
    if match is None:
        raise InputError(f"expected a comparison such as 'a in {{1, 2}}', not '{text.strip()}'")
    name, members, relation, value = match.groups()
    parameter = _declared(pcs, name)
    values = _numbers(value or members)
    if relation not in ("<", ">"):
        values = tuple(map(parameter.checked, values))
    return Comparison(name, relation or "in", values)


def _declared(pcs: Pcs, name: str) -> Parameter:
    if name not in pcs.parameters:
        raise InputError(f"'{name}' is not declared{suggestion(name, pcs.parameters)}")
    return pcs.parameters[name]


def _add(pcs: Pcs, line: str) -> None:
    if line.startswith("{") and line.endswith("}"):
        pairs = line[1:-1].split(",")
        pcs.forbidden.append([_comparison(pcs, re.sub("=+", "==", pair)) for pair in pairs])
    elif "|" in line:
        child, _, text = line.partition("|")
        name = _declared(pcs, child.strip()).name
        added = [[_comparison(pcs, c) for c in term.split("&&")] for term in text.split("||")]
        # Several lines for one parameter must all hold.
        earlier = pcs.conditions.get(name, [[]])
        if len(earlier) * len(added) > _MOST_TERMS:
            raise InputError(f"the condition of '{name}' has over {_MOST_TERMS:,} alternatives")
        pcs.conditions[name] = [a + b for a, b in itertools.product(earlier, added)]
    else:
        parameter = _parameter(line)
        if pcs.parameters.setdefault(parameter.name, parameter) is not parameter:
            raise InputError(f"'{parameter.name}' is declared twice")


def read(text: str, name: str) -> Pcs:
    pcs = Pcs(name)
    lines = [re.sub('#.*|"', "", line).strip() for line in text.split("\n")]
    # A condition may come before the parameters that it names.
    ordered = sorted(enumerate(lines, 1), key=lambda pair: "|" in pair[1] or pair[1][:1] == "{")
    for number, line in ordered:
        if line and not _HEADING.fullmatch(line):
            try:
                with _quietly():
                    _add(pcs, line)
            except InputError as error:
                raise InputError(f"{name}:{number}: {error}") from None
    if not pcs.parameters:
        raise InputError(f"{name} declares no parameter")
    return pcs


def _declaration(parameter: Parameter, default: float) -> str:
    import ConfigSpace
    from ConfigSpace.read_and_write import pcs_new

    name, span = parameter.name, parameter.span
    if span is None:
        options = list(map(format_number, dict.fromkeys(parameter.options)))
        made = ConfigSpace.Categorical(name, options, default=format_number(default))
    elif span.integer:
        bounds = math.ceil(span.low), math.floor(span.high)
        made = ConfigSpace.Integer(name, bounds, default=int(default), log=span.log)
    else:
        made = ConfigSpace.Float(name, (span.low, span.high), default=default, log=span.log)
    return str(pcs_new.write(ConfigSpace.ConfigurationSpace({name: made})))


def _comparisons(parameter: Parameter, kept: frozenset[float], may_list: bool) -> list[str]:
    name, values = parameter.name, listed(parameter)
    others = [value for value in values if value not in kept]
    if len(kept) == 1:
        return [f"{name} == {format_number(min(kept))}"]
    if parameter.span is not None and len(others) > 1:
        low, high = min(kept), max(kept)
        above = [f"{name} > {format_number(low - 1)}"] * (low > values[0])
        below = [f"{name} < {format_number(high + 1)}"] * (high < values[-1])
        return above + below + [f"{name} != {format_number(v)}" for v in others if low < v < high]
    if may_list and len(others) > 1:
        return [f"{name} in {{{', '.join(map(format_number, sorted(kept)))}}}"]
    return [f"{name} != {format_number(value)}" for value in others]


def write(algorithm: Algorithm) -> str:
    """The declared parameters in the newer syntax, with the algorithm's values as defaults."""
    program = algorithm.program

    def conjunction(term: Term, may_list: bool) -> str:
        parts = (_comparisons(program.parameters[n], kept, may_list) for n, kept in term.items())
        return " && ".join(itertools.chain.from_iterable(parts))

    with _quietly():
        lines = [_declaration(p, algorithm.values[name]) for name, p in program.parameters.items()]
    lines.append("")
    for name, parameter in program.parameters.items():
        found = terms(program, parameter.condition) if parameter.condition else []
        if found and all(found):
            lines.append(f"{name} | " + " || ".join(conjunction(t, len(found) == 1) for t in found))
    return "\n".join(lines).rstrip() + "\n"
