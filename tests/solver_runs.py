"""Running a solver as a user does, and reading its output without the project's help."""

import os
import signal
import subprocess
import sys
import time
from typing import NamedTuple

SYNTH = [sys.executable, "-m", "synth"]
UNSATISFIABLE = "p cnf 2 4\n1 2 0\n1 -2 0\n-1 2 0\n-1 -2 0\n"


class Answer(NamedTuple):
    status: str
    figures: dict
    model: list | None


def parsed(output):
    lines = output.splitlines()
    assert all(line[:2] in ("c ", "s ", "v ") for line in lines), output
    (status,) = (line[2:] for line in lines if line[0] == "s")
    pairs = (line[2:].rsplit(" ", 1) for line in lines if line[0] == "c")
    figures = {name: int(value) for name, value in pairs if name in _FIGURES}
    literals = [int(word) for line in lines if line[0] == "v" for word in line.split()[1:]]
    assert literals[-1:] == [0] * (status == "SATISFIABLE")
    return Answer(status, figures, literals[:-1] if literals else None)


_FIGURES = ("seed", "steps", "fewest false clauses")


def satisfies(model, clauses, variables):
    true = set(model)
    is_complete = [abs(literal) for literal in model] == list(range(1, variables + 1))
    return is_complete and all(true.intersection(clause) for clause in clauses)


def run(command, *words, **options):
    words = [*command, *map(str, words)]
    return subprocess.run(words, capture_output=True, text=True, timeout=300, **options)


def left_waiting(command, *words, interrupt=False):
    """The exit code and answer of a solver whose standard input never ends."""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}

    def hear_interrupts():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen([*command, "-", *words], preexec_fn=hear_interrupts, **pipes) as process:
        try:
            if interrupt:
                # More than a pipe holds, so the solver is reading when this returns.
                os.write(process.stdin.fileno(), b"c comment\n" * 20_000)
                time.sleep(0.05)
                process.send_signal(signal.SIGINT)
            code = process.wait(120)
        finally:
            process.kill()
        assert process.stderr.read() == b""
        return code, parsed(process.stdout.read().decode())
