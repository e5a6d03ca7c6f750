"""Write one self-contained HTML page about a run or a comparison.

The page is DIR/report.html, and its plots are also saved in DIR/plots as SVG and PDF. DIR is the
--out folder of evolve, tune or compare. A search need not be over, and is not disturbed. Nothing
in DIR is executed: without --plugin, an algorithm with own primitives is shown as plain text.
For example:

  synth report runs/uf100
"""

import argparse
from pathlib import Path

from synth.commands.options import add_plugins
from synth.solver_output import printable


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder", type=Path, metavar="DIR", help="the folder of a run or a comparison"
    )
    add_plugins(parser)


def run(arguments: argparse.Namespace) -> int:
    from synth.reporting import report

    print(printable(str(report(arguments.folder))))
    return 0
