"""Print an algorithm as text, as LaTeX or as a tree.

These show the simplified algorithm, which is the one that runs, with its parameters filled in.
The text is a valid .sls file. `--format source` prints the text as it was written, and
`--format pcs` the space that `synth tune` searches. For example:

  synth show walksat:wp=0.57
  synth show vw2 --format latex
  synth show saps --format source
"""

import argparse
import sys

from synth.commands.options import add_plugins


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "algorithm", metavar="ALG", help="a catalogue name, NAME:PARAMETER=VALUE, or a .sls file"
    )
    parser.add_argument(
        "--format",
        choices=("text", "latex", "tree", "source", "pcs"),
        default="text",
        help="the form to print (default: text)",
    )
    add_plugins(parser)


def run(arguments: argparse.Namespace) -> int:
    from populations.tuning import constants, pcs
    from primitives.catalogue import load
    from synth.showing import shown

    if arguments.format == "pcs":
        print(pcs.write(constants.tunable(load(arguments.algorithm))), end="")
        return 0
    encoding = sys.stdout.encoding or "utf-8"
    is_narrow = not encoding.lower().startswith("utf")
    text = shown(load(arguments.algorithm), arguments.format, ascii_only=is_narrow)
    print(text.encode(encoding, "replace").decode(encoding))
    return 0
