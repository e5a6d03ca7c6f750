"""Write an algorithm as a standalone solver, in Python or C.

The solver takes the same steps as `synth solve` and gives the same output. For example:

  synth export runs/first/best.sls --to c -o solver.c
  cc -O2 -o solver solver.c -lm
  ./solver formula.cnf --seed 1 --timeout 60
"""

import argparse
import sys

from synth.commands import options
from synth.solver_output import LANGUAGES


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("algorithm", metavar="ALG", help="a catalogue name, NAME:PARAMETER=VALUE or a .sls file")
    add("--to", choices=LANGUAGES, required=True, help="Python with numba, or C99")
    add(
        "-o", "--out", default="-", metavar="FILE", help="where to write (default: standard output)"
    )
    add("--force", action="store_true", help="replace FILE even if it is not an earlier export")
    options.add_plugins(parser)


def run(arguments: argparse.Namespace) -> int:
    from synth.exporting import export

    if arguments.out == "-":
        sys.stdout.buffer.write(export(arguments.algorithm, arguments.to).encode())
    else:
        export(arguments.algorithm, arguments.to, arguments.out, force=arguments.force)
        print(f"wrote {arguments.out}", file=sys.stderr)
    return 0
