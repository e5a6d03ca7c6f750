"""Rows for users' own primitives, written out as plugins that need nothing of the user's file."""

from __future__ import annotations

import inspect
import math
import re
import types
from collections.abc import Sequence
from dataclasses import replace

from primitives.code import is_kernel_function, syntax
from primitives.errors import InputError, suggestion
from primitives.lowering import IMPORTS, Lowered, Lowering
from primitives.plugins import Plugin, install, loaded_plugins, note_definition
from primitives.state import Code
from primitives.table import Engine, Group, add
from primitives.text.meaning import public_names
from primitives.text.source import KEYWORDS

OWN = "Own primitives"
EVENTS = ("flipped", "satisfied", "falsified")
MAX_OWN = 32
# Evolution draws an own primitive as often as the commoner built-in ones.
_WEIGHT = 3
# What a rule may ask for: its value at a flip, and at a clause's change (None if it has none).
_INPUTS = {
    "step": ("step", "step"),
    "age": ("step - {stamps}[v]", "step - {stamps}[v]"),
    "variables": ("variables", "variables"),
    "clauses": ("clauses", "clauses"),
    "length": ("0", "clause_length(clause)"),
    "gain": ("gain", "0"),
    "false_clauses": ("false_count", None),
}
_PROPERTY = """\
from primitives.search.core import false_count, falsified, flipped, satisfied, started, step
from primitives.search.formula import PER_VARIABLE, clause_length, clauses, literal_at, variables
from primitives.state import State, spend

STATE = State({name!r})
{values} = STATE.floats({values!r}, PER_VARIABLE, cleared=False)

@STATE.on(started)
def start() -> None:
    for v in range(variables + 1):
        {values}[v] = {start!r}

def read(variable: int) -> float:
    return {values}[variable]
"""
_STAMPS = '{stamps} = STATE.ints({stamps!r}, PER_VARIABLE, "Int64s")\n'
_AT_FLIP = """\
@STATE.on(flipped)
def at_flip(literal: int, gain: int) -> None:
    v = literal >> 1
    {update}
    spend({cost})
"""
_AT_CLAUSE = """\
@STATE.on({event})
def when_{event}(clause: int, variable: int) -> None:
    for j in range(clause_length(clause)):
        v = literal_at(clause, j) >> 1
        {update}
    spend({cost} * clause_length(clause))
"""


def define_operator(function: Code) -> None:
    lowering, lowered = _lowered(function)
    if not lowered.parameters:
        raise lowered.refuse(lowered.source, "needs an argument; for a constant, use `let`")
    options = f"{tuple(lowered.parameters)!r}, static=True, engine=None, cost={_cost(lowering)}"
    _define(lowered, [IMPORTS, *lowering.texts], f"{lowered.name}, {options}")


def define_property(function: Code, start: float, events: Sequence[str]) -> None:
    lowering, lowered = _lowered(function)
    name = function.__name__
    if not isinstance(start, int | float) or not math.isfinite(start):
        raise lowered.refuse(lowered.source, f"must start at a finite number, not {start!r}")
    for event in events or [""]:
        if event not in EVENTS:
            why = f"can be updated on {', '.join(EVENTS)}, not on {event!r}"
            raise lowered.refuse(lowered.source, why + suggestion(str(event), EVENTS))
    first = next(iter(lowered.parameters), None)
    if first is None or first in (*_INPUTS, *EVENTS):
        raise lowered.refuse(lowered.source, "must take the property's old value first")
    arrays = {"values": f"property_{name}", "stamps": f"flip_step_of_{name}"}
    parts = [IMPORTS, *lowering.texts, _PROPERTY.format(name=name, start=float(start), **arrays)]
    needs_age = "age" in lowered.parameters
    if needs_age:
        parts.append(_STAMPS.format(**arrays))
    for event in EVENTS:
        updates = [_update(lowered, event)] if event in events else []
        if needs_age and event == "flipped":
            updates.append("{stamps}[v] = step")
        if updates:
            hook = _AT_FLIP if event == "flipped" else _AT_CLAUSE
            update = "\n    ".join(updates).format(**arrays)
            parts.append(hook.format(event=event, update=update, cost=_cost(lowering)))
    _define(lowered, parts, "read, (), cost=2")


def _update(rule: Lowered, event: str) -> str:
    arguments = ["{values}[v]"]
    for name in list(rule.parameters)[1:]:
        if name not in (*_INPUTS, *EVENTS):
            known = (*_INPUTS, *EVENTS)
            hint = suggestion(name, known) or f"; a rule can ask for {', '.join(known)}"
            raise rule.refuse(rule.source, f"has the unknown argument '{name}'{hint}")
        given = str(int(name == event)) if name in EVENTS else _INPUTS[name][event != "flipped"]
        if given is None:
            raise rule.refuse(rule.source, f"can ask for '{name}' only if it is on 'flipped' alone")
        arguments.append(given)
    typed = [
        f"float({argument})" if kind == "float" else f"{argument} != 0"
        for argument, kind in zip(arguments, rule.parameters.values(), strict=True)
    ]
    return f"{{values}}[v] = float({rule.name}({', '.join(typed)}))"


def _lowered(function: Code) -> tuple[Lowering, Lowered]:
    if not isinstance(function, types.FunctionType) or function.__name__ == "<lambda>":
        raise InputError(f"a primitive must be a function written with `def`, not {function!r}")
    lowering = Lowering()
    return lowering, lowering.function(function)


def _cost(lowering: Lowering) -> int:
    """A rough count of processor cycles."""
    text = "".join(lowering.texts)
    slow = len(re.findall(r"\b(?:exp|logarithm|power)\(", text))
    medium = len(re.findall(r"\b(?:divide|modulo|square_root)\(", text))
    return 2 + 25 * slow + 8 * medium + len(re.findall(r" [-+*<>] | if ", text))


def _define(lowered: Lowered, parts: list[str], arguments: str) -> None:
    name = lowered.code.__name__
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", name):
        why = "must be named with ASCII letters, digits and _, starting with a letter"
        raise lowered.refuse(lowered.source, why)
    help = " ".join((inspect.getdoc(lowered.code) or "").split())
    last = f"from primitives.own import register\nregister({name!r}, {help!r}, {arguments})"
    plugin = Plugin(name, "\n\n".join(part.strip() for part in (*parts, last)) + "\n")
    if plugin not in loaded_plugins() and (problem := _clash(name)):
        raise lowered.refuse(lowered.source, problem)
    install(plugin)


def _clash(name: str) -> str | None:
    own = [plugin.name for plugin in loaded_plugins()]
    if name in own:
        return "is defined differently already; choose a new name, or restart Python"
    if name in KEYWORDS or name in public_names():
        return "is a word of the language already; choose another name"
    if len(own) >= MAX_OWN:
        return f"is one too many: at most {MAX_OWN} own primitives can be loaded"
    return None


def register(
    name: str,
    help: str,
    code: Code,
    arguments: tuple[str, ...],
    *,
    cost: int,
    static: bool = False,
    engine: Engine | None = Engine.LOCAL,
) -> None:
    """The last line of a definition's plugin."""
    if problem := _clash(name):
        raise InputError(f"'{name}' {problem}")
    for function in filter(is_kernel_function, list(code.__globals__.values())):
        # Read now: another plugin of this name, though refused, would replace the lines.
        syntax(function)
    row = Group(OWN, engine).row(name, code, help=help, cost=cost, static=static, weight=_WEIGHT)
    slots = (replace(slot, name=title) for slot, title in zip(row.slots, arguments, strict=True))
    add(replace(row, slots=tuple(slots)))
    note_definition(code.__globals__["__plugin__"])
