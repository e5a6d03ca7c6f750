"""Write random or structured instances as DIMACS files.

`synth generate FAMILY --help` lists the options of a family. For example:

  synth generate ksat --variables 100 --count 40 --satisfiable --split --out uf100
  synth generate quasigroup --order 25 --count 10 --out squares
"""

import argparse
import os
import sys
from pathlib import Path

from evaluators.generators.families import FAMILIES
from primitives.errors import InputError

_PARTS = ("train", "test")


def configure(parser: argparse.ArgumentParser) -> None:
    families = parser.add_subparsers(
        title="families", dest="family", metavar="FAMILY", required=True
    )
    for family in FAMILIES.values():
        own = families.add_parser(
            family.name,
            help=family.summary,
            description=f"Write instances of {family.summary}.",
            epilog=f"example: synth generate {family.name} --count 20 --split --out instances",
        )
        _add_common_flags(own)
        size = own.add_argument_group(f"options of {family.name}")
        for option in family.options:
            default = "" if option.default is None else f" (default: {option.default})"
            size.add_argument(
                f"--{option.name}",
                type=option.kind,
                metavar="N" if option.kind is int else "X",
                help=option.help + default,
            )


def _add_common_flags(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--out", type=Path, required=True, metavar="DIR", help="folder for the files")
    add("--count", type=int, default=1, metavar="N", help="number of instances (default: 1)")
    add("--seed", type=int, default=0, metavar="N", help="random seed (default: 0)")
    add("--satisfiable", action="store_true", help="keep only satisfiable instances")
    add("--split", action="store_true", help="write half to DIR/train and half to DIR/test")
    add("--force", action="store_true", help="replace files of the same name")


def run(arguments: argparse.Namespace) -> int:
    from evaluators.dimacs import write_dimacs
    from evaluators.generators.sampling import Sample

    family = FAMILIES[arguments.family]
    options = {option.name: getattr(arguments, option.name) for option in family.options}
    sample = Sample(family.name, options, arguments.count, arguments.seed, arguments.satisfiable)
    paths = _paths(sample.names(), arguments.out, arguments.split)
    if not arguments.force:
        for path in filter(os.path.lexists, paths):
            raise InputError(f"{path} exists; choose another --out or --seed, or add --force")
    flags = [f"--{name} {value}" for name, value in sample.settings.items()]
    flags += ["--satisfiable"] * sample.filtered
    command = f"synth generate {family.name} {' '.join(flags)} --seed {sample.seed}"
    live = sys.stderr.isatty()
    written = 0
    try:
        for path, formula in zip(paths, sample, strict=True):
            path.parent.mkdir(parents=True, exist_ok=True)
            write_dimacs(formula, path, [family.summary, f"instance {written + 1} of: {command}"])
            written += 1
            if live:
                print(f"{written} of {len(paths)}", end="\r", file=sys.stderr, flush=True)
    except OSError as error:
        raise InputError(f"cannot create {error.filename}: {error.strerror}") from error
    finally:
        if written:
            print(f"wrote {written} of {len(paths)} instances to {arguments.out}", file=sys.stderr)
    return 0


def _paths(names: list[str], out: Path, split: bool) -> list[Path]:
    if split and len(names) < len(_PARTS):
        raise InputError("--split needs a --count of at least 2")
    # In turns, so that an instance stays on its side when the count grows.
    folders = [out / part for part in _PARTS] if split else [out]
    return [folders[n % len(folders)] / f"{name}.cnf" for n, name in enumerate(names)]
