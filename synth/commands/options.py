"""Value types and flags that several commands share. A wrong value is wrong usage."""

import argparse
import decimal
import math
from pathlib import Path

_LARGEST = 2**62
_SEEDS = 2**63
_MOST_JOBS = 1024


def _whole(text: str, least: int, most: int) -> int:
    try:
        value = decimal.Decimal(text)
        if least <= value <= most and value == int(value):
            return int(value)
    except decimal.InvalidOperation:
        pass
    raise argparse.ArgumentTypeError(
        f"expected a whole number from {least} to {most:,}, not {text!r}"
    )


def positive_int(text: str) -> int:
    """Also as `1e6` or `1_000_000`."""
    return _whole(text, 1, _LARGEST)


def non_negative_int(text: str) -> int:
    return _whole(text, 0, _LARGEST)


def seed(text: str) -> int:
    return _whole(text, 0, _SEEDS - 1)


def jobs(text: str) -> int:
    return _whole(text, 1, _MOST_JOBS)


def seconds(text: str) -> float:
    try:
        if 0 < float(text) < math.inf:
            return float(text)
    except ValueError:
        pass
    raise argparse.ArgumentTypeError(f"expected a positive number of seconds, not {text!r}")


def add_seed(parser: argparse.ArgumentParser, default: int | None = 0) -> None:
    """A default of None lets a command tell whether the flag was given."""
    parser.add_argument(
        "--seed", type=seed, default=default, metavar="N", help="random seed (default: 0)"
    )


def add_jobs(
    parser: argparse.ArgumentParser, help: str = "worker processes (default: one a core)"
) -> None:
    """`arguments.jobs` is None unless the flag is given."""
    parser.add_argument("--jobs", "-j", type=jobs, metavar="N", help=help)


def add_relaxed(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--relaxed", action="store_true", help="accept CNF files whose header and body disagree"
    )


def add_plugins(parser: argparse.ArgumentParser) -> None:
    """The files are loaded before the command runs."""
    parser.add_argument(
        "--plugin",
        type=Path,
        action="append",
        default=[],
        dest="plugins",
        metavar="FILE",
        help="run this Python file first, for the primitives that it defines (repeatable)",
    )
