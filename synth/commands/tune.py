"""Tune the parameters of one algorithm for a set of instances, and test it on unseen ones.

An algorithm that declares no parameters, such as an evolved one, has its constants tuned. The run
folder gets best.sls and summary.json. For example:

  synth tune saps uf100/train --test uf100/test --time 60 --out runs/saps
  synth show satenstein --format pcs > space.pcs
  synth tune satenstein uf100/train --pcs space.pcs --out runs/satenstein
"""

import argparse
import functools

from synth.commands import searches


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("algorithm", metavar="ALG", help="a catalogue name or .sls file, with any starting values")
    searches.configure(parser)
    add("--pcs", metavar="FILE", help="tune only the parameters of this PCS file, in its domains")


def run(arguments: argparse.Namespace) -> int:
    from synth.tuning import tune

    return searches.run(arguments, functools.partial(tune, arguments.algorithm), pcs=arguments.pcs)
