"""Users' own primitives: loading them, and carrying their definitions to other processes."""

from __future__ import annotations

import hashlib
import linecache
import sys
import tokenize
import traceback
import types
from dataclasses import dataclass
from os import PathLike
from pathlib import Path

from primitives.errors import InputError

MAX_PLUGIN_BYTES = 1_000_000


@dataclass(frozen=True)
class Plugin:
    """Python source that defines primitives when it is run."""

    name: str
    source: str


_INSTALLED: set[Plugin] = set()
_DEFINITIONS: dict[str, Plugin] = {}


def loaded_plugins() -> tuple[Plugin, ...]:
    """One plugin for each own primitive, named after it and holding only its definition.

    Installing these in another process repeats nothing else that a user's file or script does.
    """
    return tuple(_DEFINITIONS.values())


def note_definition(plugin: Plugin) -> None:
    _DEFINITIONS[plugin.name] = plugin


def install(plugin: Plugin) -> None:
    """Run the source, unless this process has done so already."""
    if plugin in _INSTALLED:
        return
    filename = f"<{plugin.name}>"
    # Without a time stamp, linecache keeps the lines although there is no such file.
    lines = [f"{line}\n" for line in plugin.source.split("\n")]
    linecache.cache[filename] = (len(plugin.source), None, lines, filename)
    digest = hashlib.sha256(repr(plugin).encode()).hexdigest()[:16]
    module = sys.modules[f"satsynth_plugin_{digest}"] = types.ModuleType(
        f"satsynth_plugin_{digest}"
    )
    module.__dict__.update(__file__=plugin.name, __plugin__=plugin)
    try:
        exec(compile(plugin.source, filename, "exec", dont_inherit=True), module.__dict__)
    except InputError as error:
        raise InputError(str(error).replace(filename, plugin.name)) from None
    except (Exception, SystemExit) as error:
        frames = traceback.extract_tb(error.__traceback__)
        numbers = [frame.lineno for frame in frames if frame.filename == filename]
        line = numbers[-1] if numbers else getattr(error, "lineno", None) or 1
        reason = error.msg if isinstance(error, SyntaxError) else error
        raise InputError(f"{plugin.name}:{line}: {type(error).__name__}: {reason}") from error
    _INSTALLED.add(plugin)


def load_plugin(path: str | PathLike[str]) -> Plugin:
    """Run a user's Python file."""
    try:
        if Path(path).stat().st_size > MAX_PLUGIN_BYTES:
            raise InputError(f"{path}: a plugin may have at most {MAX_PLUGIN_BYTES:,} bytes")
        with tokenize.open(path) as file:
            plugin = Plugin(str(path), file.read())
    except OSError as error:
        raise InputError(f"cannot read the plugin {path}: {error.strerror}") from None
    except (SyntaxError, UnicodeError):
        raise InputError(f"{path}: a plugin must be Python source in UTF-8") from None
    install(plugin)
    return plugin
