"""Evolve an algorithm for a set of instances, and test it on unseen ones.

The run folder gets best.sls and summary.json. For example:

  synth evolve uf100/train --test uf100/test --time 120 --out runs/uf100
  synth evolve uf100/train --from walksat --scores-only --time 60 --out runs/score
  synth evolve uf100/train --from 'sample(clause, ?)' --generations 20 --out runs/share
"""

import argparse

from populations.settings import DEFAULT_POPULATION, STRATEGIES
from synth.commands import options, searches

_OWN = "population strategy start from_scratch scores_only primitives without".split()


def configure(parser: argparse.ArgumentParser) -> None:
    searches.configure(parser)
    add = parser.add_argument
    add(
        "--population",
        type=options.positive_int,
        metavar="N",
        help=f"candidates that survive a generation (default: {DEFAULT_POPULATION})",
    )
    add(
        "--strategy",
        choices=STRATEGIES,
        help="; ".join(f"{name}: {text}" for name, text in STRATEGIES.items()) + " (default: race)",
    )
    origin = parser.add_mutually_exclusive_group().add_argument
    origin(
        "--from",
        action="append",
        dest="start",
        metavar="ALG",
        help="start from this, not the catalogue; if it has holes (?), only they evolve "
        "(repeatable)",
    )
    origin("--from-scratch", action="store_true", help="use no published algorithm")
    add("--scores-only", action="store_true", help="evolve only the scoring expressions of ALG")
    add("--primitives", metavar="A,B,...", help="the only primitives that may be brought in")
    add("--without", metavar="A,B,...", help="primitives that may not be brought in")


def run(arguments: argparse.Namespace) -> int:
    from synth.evolving import evolve

    return searches.run(arguments, evolve, **{name: getattr(arguments, name) for name in _OWN})
