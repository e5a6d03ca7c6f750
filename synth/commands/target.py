"""Make one run for a configurator: ParamILS, SMAC or irace.

The configurator appends its arguments to `synth target ALG [OPTIONS]`, and reads one line.
Their form tells the protocol. For example, as ParamILS and as irace would call it:

  synth target saps uf100/train/a.cnf 0 5.0 100000 42 -alpha 1.2 -rho 0.6
  synth target saps --max-steps 100000 1 1 42 uf100/train/a.cnf --alpha 1.2 --rho 0.6
"""

import argparse
import math

from primitives.errors import InputError
from synth.commands import options


def _add_options(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--protocol",
        choices=("paramils", "irace", "smac3"),
        help="paramils also serves SMAC 2 (default: told from the arguments)",
    )
    add(
        "--objective",
        choices=("steps", "work", "seconds"),
        help="the cost that is reported (default: steps; seconds under a bound)",
    )
    add(
        "--max-steps",
        type=options.positive_int,
        metavar="N",
        help="steps a run may take (default without any other limit: 1,000,000)",
    )
    add("--timeout", type=options.seconds, metavar="S", help="CPU seconds a run may take")
    add("--irace-space", action="store_true", help="print irace's parameter file for ALG instead")
    options.add_relaxed(parser)
    options.add_plugins(parser)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("algorithm", metavar="ALG", help="a catalogue name or a .sls file")
    _add_options(parser)
    parser.add_argument(
        "words", nargs=argparse.REMAINDER, metavar="...", help="the configurator's arguments"
    )


def _with_later_options(arguments: argparse.Namespace) -> argparse.Namespace:
    """argparse leaves all after ALG alone. Our options lead; the rest is the configurator's."""
    parser = argparse.ArgumentParser(prog="synth target", add_help=False)
    _add_options(parser)
    known = parser._option_string_actions
    words, count = arguments.words, 0
    while count < len(words) and (action := known.get(words[count].partition("=")[0])):
        count += 1 if action.nargs == 0 or "=" in words[count] else 2
    later = parser.parse_args(words[:count], arguments)
    later.words = words[count:]
    if not later.words and not later.irace_space:
        parser.error("the configurator's arguments are missing; see `synth target --help`")
    return later


def run(arguments: argparse.Namespace) -> int:
    from evaluators.running import UNLIMITED, Limits
    from primitives.catalogue import load
    from primitives.plugins import load_plugin
    from synth.target import PROTOCOLS, irace_space, protocol_of, run_target

    arguments = _with_later_options(arguments)
    for path in arguments.plugins:
        load_plugin(path)
    if arguments.irace_space:
        print(irace_space(load(arguments.algorithm)))
        return 0
    protocol = PROTOCOLS.get(arguments.protocol) or protocol_of(arguments.words)
    limits = Limits(arguments.max_steps or UNLIMITED, seconds=arguments.timeout or math.inf)
    try:
        request = protocol.read(arguments.words)
        algorithm = load(arguments.algorithm)
        result = run_target(
            algorithm, request, limits, arguments.objective, relaxed=arguments.relaxed
        )
    except InputError:
        if protocol.refusal:
            print(protocol.refusal)
        raise
    print(protocol.write(result))
    return 0
