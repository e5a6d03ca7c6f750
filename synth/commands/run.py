"""Run the experiment that a TOML file describes.

`command` names any other command. The other keys are its flags without the dashes, and its
arguments by their names in its help, in lower case. Paths start at the file's folder. For example,
`synth run experiment.toml` with:

  command = "evolve"
  path = ["uf100/train"]
  test = "uf100/test"
  time = 120
  out = "runs/first"
"""

import argparse
import contextlib
import shlex
import sys
from pathlib import Path
from typing import Any, NoReturn

from primitives.errors import InputError, suggestion


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="the experiment, as TOML")


def run(arguments: argparse.Namespace) -> int:
    import tomllib

    from primitives.catalogue import read_text
    from synth.cli import build_parser, dispatch

    text = read_text(arguments.file)
    parser = build_parser()
    try:
        words = _command_line(parser, tomllib.loads(text))
        given = parser.parse_args(words)
    except (tomllib.TOMLDecodeError, InputError) as error:
        raise InputError(f"{arguments.file}: {error}") from None
    folder = arguments.file.parent
    print(f"in {folder.resolve()}: synth {shlex.join(words)}", file=sys.stderr)
    with contextlib.chdir(folder):
        return dispatch(given)


def _refuse(message: str) -> NoReturn:
    raise InputError(message)


def _command_line(parser: argparse.ArgumentParser, table: dict[str, Any]) -> list[str]:
    """The words that say to `parser` what `table` says."""
    # A wrong value in a file is bad input, not wrong usage.
    parser.error = _refuse  # type: ignore[method-assign]
    actions = [a for a in parser._actions if a.default is not argparse.SUPPRESS]
    for action in actions:
        if isinstance(action, argparse._SubParsersAction):
            names = [name for name in action.choices if name != "run"]
            name = table.pop(action.dest, None)
            if name not in names:
                found = "is missing" if name is None else f"is {name!r}"
                _refuse(f"'{action.dest}' {found}; it must be one of {', '.join(names)}")
            return [name, *_command_line(action.choices[name], table)]
    by_key = {key: action for action in actions for key in _keys(action)}
    values: dict[argparse.Action, list[str]] = {}
    for key, value in table.items():
        found_action = by_key.get(key.replace("_", "-"))
        if found_action is None:
            _refuse(f"`{parser.prog}` has no option '{key}'{suggestion(key, by_key)}")
        if found_action in values:
            _refuse(f"'{key}' is given twice, under two names")
        values[found_action] = _words(found_action, key, value)
    flags = [word for a in actions if a.option_strings for word in values.get(a, ())]
    rest = [word for a in actions if not a.option_strings for word in values.get(a, ())]
    return [*flags, "--", *rest] if rest else flags


def _keys(action: argparse.Action) -> list[str]:
    names = action.option_strings or [str(action.metavar or action.dest).lower()]
    return [name.lstrip("-").replace("_", "-") for name in (*names, action.dest)]


def _words(action: argparse.Action, key: str, value: object) -> list[str]:
    flag = max(action.option_strings, key=len, default="")
    if isinstance(value, bool) and flag and action.nargs in (0, "?"):
        return [flag] * value
    if action.nargs == 0:
        _refuse(f"'{key}' must be true or false")
    items = value if isinstance(value, list) else [value]
    takes_several = action.nargs not in (None, "?")
    if len(items) != 1 and not takes_several and not isinstance(action, argparse._AppendAction):
        _refuse(f"'{key}' takes one value, not {len(items)}")
    if any(isinstance(item, bool) or not isinstance(item, str | int | float) for item in items):
        _refuse(f"'{key}' takes a number or a text in quotes")
    words = [str(item) for item in items]
    if any("\ufffd" in word or "\0" in word for word in words):
        _refuse(f"'{key}' holds a character that cannot be read; save the file as UTF-8")
    if not flag:
        return words
    return [flag, *words] if takes_several else [f"{flag}={word}" for word in words]
