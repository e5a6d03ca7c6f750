# PYTHON_ARGCOMPLETE_OK
"""The `synth` command."""

import argparse
import importlib
import os
import sys
from collections.abc import Sequence

from primitives.errors import InputError
from synth import __version__

COMMANDS = (
    "evolve",
    "tune",
    "solve",
    "compare",
    "report",
    "export",
    "generate",
    "run",
    "list",
    "show",
    "target",
)
EXIT_BAD_INPUT = 1
EXIT_INTERRUPTED = 130
EXIT_BROKEN_PIPE = 141

_EPILOG = """\
`synth COMMAND --help` explains a command, with an example.
To complete commands and flags with Tab in bash or zsh:

  eval "$(register-python-argcomplete synth)"
"""


def build_parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="synth",
        description="Discover SAT-solving heuristics.",
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("--version", action="version", version=f"synth {__version__}")
    commands = parser.add_subparsers(dest="command", required=True, metavar="COMMAND")
    for name in COMMANDS:
        module = importlib.import_module(f"synth.commands.{name}")
        summary, _, epilog = (module.__doc__ or "").partition("\n")
        command = commands.add_parser(
            name,
            help=summary,
            description=summary,
            epilog=epilog.strip("\n"),
            formatter_class=argparse.RawDescriptionHelpFormatter,
        )
        module.configure(command)
        command.set_defaults(run=module.run)
    return parser


def dispatch(arguments: argparse.Namespace) -> int:
    for path in getattr(arguments, "plugins", ()):
        importlib.import_module("primitives.plugins").load_plugin(path)
    return int(arguments.run(arguments))


def main(argv: Sequence[str] | None = None) -> int:
    try:
        parser = build_parser()
        if "_ARGCOMPLETE" in os.environ:
            import argcomplete

            argcomplete.autocomplete(parser)
        code = dispatch(
            parser.parse_args(_with_scores_attached(sys.argv[1:] if argv is None else argv))
        )
        sys.stdout.flush()
        return code
    except InputError as error:
        return _fail(str(error))
    except KeyboardInterrupt:
        return _fail("interrupted", EXIT_INTERRUPTED)
    except BrokenPipeError:
        # Python flushes once more at exit, and would complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return EXIT_BROKEN_PIPE
    except OSError as error:
        place = f"{error.filename}: " if error.filename else ""
        return _fail(f"{place}{error.strerror or error}")
    except MemoryError:
        return _fail("out of memory; try a smaller formula or fewer --jobs")


def _with_scores_attached(argv: Sequence[str]) -> list[str]:
    """argparse would take the expression in `--score -break` for a flag."""
    words: list[str] = []
    for word in argv:
        if words[-1:] == ["--score"] and not word.startswith("--"):
            words[-1] += f"={word}"
        else:
            words.append(word)
    return words


def _fail(message: str, code: int = EXIT_BAD_INPUT) -> int:
    print(f"synth: {message}", file=sys.stderr)
    return code
