"""Run algorithms side by side, on the same instances and seeds.

The table gives the share solved, PAR10, the median of medians, and the speed-up over the first
algorithm with its interval and a paired test. For example:

  synth compare uf100/test -a walksat -a probsat -a walksat:wp=0.57 --runs 20 --csv runs.csv
  synth compare uf100/test -a probsat --external 'minisat=minisat {instance} {model}' --timeout 5
"""

import argparse
import contextlib
import math
import os
import shlex
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path

from primitives.errors import InputError
from synth.commands import options

_LOG_SECONDS = 10


def _named_command(text: str) -> tuple[str, str]:
    name, _, command = text.partition("=")
    if not name.strip() or "{" in name or " -" in name or not command.strip():
        raise argparse.ArgumentTypeError(
            f"expected NAME=COMMAND, such as 'kissat=kissat {{instance}}', not {text!r}"
        )
    return name.strip(), command.strip()


def configure(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("paths", nargs="+", metavar="PATH", help="a CNF file, a folder or an instance list")
    add(
        "--algorithm",
        "-a",
        action="append",
        default=[],
        dest="algorithms",
        metavar="ALG",
        help="a catalogue name, NAME:PARAMETER=VALUE or a .sls file (repeatable)",
    )
    add(
        "--external",
        type=_named_command,
        action="append",
        default=[],
        metavar="NAME=COMMAND",
        help="another solver; {instance}, {seed}, {timeout}, {steps} and {model} are filled in "
        "(repeatable)",
    )
    add("--baseline", metavar="NAME", help="what the others are set against (default: the first)")
    add(
        "--runs",
        type=options.positive_int,
        default=10,
        metavar="N",
        help="runs on each instance (default: 10)",
    )
    add(
        "--max-steps",
        type=options.non_negative_int,
        metavar="N",
        help="steps a run may take (default without --timeout: 1,000,000; 100,000 conflicts)",
    )
    add(
        "--timeout",
        type=options.seconds,
        metavar="S",
        help="CPU seconds a run may take (default where seconds rank: 10)",
    )
    add(
        "--objective",
        choices=("steps", "work", "seconds"),
        help="what ranks (default: steps; seconds with --timeout alone, and for unlike solvers)",
    )
    options.add_seed(parser)
    options.add_jobs(parser)
    add("--scheduler", metavar="ADDRESS", help="run on the Dask cluster with this scheduler")
    add("--csv", type=Path, metavar="FILE", help="write one row a run; - for standard output")
    add("--json", type=Path, metavar="FILE", help="write the settings, standings and runs")
    add("--latex", type=Path, metavar="FILE", help="write the table as LaTeX")
    add("--out", type=Path, metavar="DIR", help="write DIR/comparison.json, for `synth report`")
    add("--force", action="store_true", help="replace a comparison that is in DIR")
    options.add_relaxed(parser)
    options.add_plugins(parser)
    parser.set_defaults(usage_error=parser.error)


def run(arguments: argparse.Namespace) -> int:
    if not arguments.algorithms and not arguments.external:
        arguments.usage_error("give at least one algorithm, with -a ALG")

    from dataclasses import replace

    from evaluators.instances import find_instances
    from synth.comparing import Comparison, compare, destinations, storage, text_table

    external = dict(arguments.external)
    if len(external) < len(arguments.external):
        raise InputError("two external solvers have one name")
    saved = arguments.out and arguments.out / storage.FILE_NAME
    if saved and os.path.lexists(saved) and not arguments.force:
        raise InputError(f"{saved} exists; choose another --out, or add --force")
    if saved and (arguments.out / "summary.json").exists():
        raise InputError(f"{arguments.out} is the folder of a search; choose another --out")
    wanted = [
        (saved, Comparison.to_json),
        (arguments.csv, storage.to_csv),
        (arguments.json, Comparison.to_json),
        (arguments.latex, Comparison.to_latex),
    ]
    outputs = [(path, render) for path, render in wanted if path]
    instances = find_instances(arguments.paths)
    programs = [part for a in arguments.algorithms for part in (a, a.rpartition(":")[0]) if part]
    inputs = [*arguments.paths, *instances, *filter(os.path.isfile, programs), *arguments.plugins]
    destinations.check([path for path, _ in outputs], filter(os.path.isfile, inputs))

    with _progress() as progress:
        comparison = compare(
            instances,
            arguments.algorithms,
            external=external,
            baseline=arguments.baseline,
            runs=arguments.runs,
            max_steps=arguments.max_steps,
            timeout=arguments.timeout,
            objective=arguments.objective,
            seed=arguments.seed,
            jobs=arguments.jobs,
            scheduler=arguments.scheduler,
            relaxed=arguments.relaxed,
            progress=progress,
        )
    comparison = replace(comparison, command=_command(arguments))
    # Files come first, and each is tried: a closed pipe or a full disk must not cost the rest.
    failures = []
    for path, render in sorted(outputs, key=lambda o: o[0] == destinations.STANDARD_OUTPUT):
        try:
            destinations.write(path, render(comparison))
        except InputError as error:
            failures.append(str(error))
    piped = any(path == destinations.STANDARD_OUTPUT for path, _ in outputs)
    print(text_table(comparison), file=sys.stderr if piped else sys.stdout)
    if failures:
        raise InputError("; ".join(failures))
    return 0


def _command(arguments: argparse.Namespace) -> str:
    """The command that makes the same runs, however these were asked for."""
    words = ["synth", "compare", *(f"./{p}" if p[:1] == "-" != p else p for p in arguments.paths)]
    words += [word for algorithm in arguments.algorithms for word in ("-a", algorithm)]
    words += [word for pair in arguments.external for word in ("--external", "=".join(pair))]
    words += [word for plugin in arguments.plugins for word in ("--plugin", str(plugin))]
    for name in ("baseline", "runs", "max_steps", "timeout", "objective", "seed"):
        if (value := getattr(arguments, name)) is not None:
            words += [f"--{name.replace('_', '-')}", str(value)]
    return shlex.join(words + ["--relaxed"] * arguments.relaxed)


@contextlib.contextmanager
def _progress() -> Iterator[Callable[[int, int], None]]:
    """A bar on a terminal, and otherwise a line now and then."""
    if sys.stderr.isatty():
        from rich.console import Console
        from rich.progress import Progress

        with Progress(console=Console(stderr=True), transient=True, refresh_per_second=4) as bar:
            task = bar.add_task("comparing", total=None)
            yield lambda made, total: bar.update(task, completed=made, total=total)
        return
    began = logged = time.monotonic()

    def log(made: int, total: int) -> None:
        nonlocal logged
        now = time.monotonic()
        if made == total:
            print(f"{total:,} runs in {now - began:.1f} s", file=sys.stderr)
        elif now - logged >= _LOG_SECONDS:
            left = math.ceil((now - began) * (total - made) / made)
            print(f"{made:,} of {total:,} runs, about {left:,} s left", file=sys.stderr)
            logged = now

    yield log
