"""The standings as a table, in text, LaTeX and HTML."""

from __future__ import annotations

import html
import math
import textwrap

from evaluators.external import Failure
from evaluators.running import UNLIMITED, Status
from primitives.table import Engine
from synth.comparing.comparison import EXTERNAL, Comparison, Standing
from synth.comparing.running import only_seconds_compare
from synth.solver_output import printable

_NOTE_WIDTH = 100
_SMALLEST_P = 0.0001
_LATEX = str.maketrans(
    {character: f"\\{character}" for character in "#$%&_{}"}
    | {character: f"{{{character}}}" for character in "[]*"}
    | {character: f"${character}$" for character in "<>|"}
    | {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
)


def _number(value: float) -> str:
    """Three significant digits, or all that stand before the point."""
    if value in (0, math.inf):
        return f"{value:g}"
    return f"{value:,.{max(0, 2 - math.floor(math.log10(value)))}f}"


def _counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _share(share: float) -> str:
    """Never rounded to none or all."""
    return f"{share:.0%}" if share in (0, 1) else f"{min(max(share, 0.001), 0.999):.1%}"


def _step_unit(comparison: Comparison) -> str:
    engines = {entrant.engine for entrant in comparison.entrants}
    if Engine.CDCL.value not in engines:
        return "steps"
    return "conflicts" if len(engines) == 1 else "steps or conflicts"


def _unit(comparison: Comparison) -> str:
    return _step_unit(comparison) if comparison.objective == "steps" else comparison.objective


def _cells(row: Standing, unit: str) -> dict[str, str]:
    cells = {
        "algorithm": printable(row.name),
        "solved": _share(row.solved),
        f"PAR10 {unit}": _number(row.par10),
        f"median {unit}": "unsolved" if row.median == math.inf else _number(row.median),
        "PAR10 seconds": _number(row.seconds),
    }
    if row.speedup is None or row.test is None:
        return cells | {"speed-up": "baseline"}
    p_value = row.test.p_value
    return cells | {
        "speed-up": _number(row.speedup.ratio),
        "95% interval": f"{_number(row.speedup.low)} to {_number(row.speedup.high)}",
        "won-lost": f"{row.test.wins}-{row.test.losses}",
        "p": f"<{_SMALLEST_P}" if p_value < _SMALLEST_P else f"{p_value:.2g}",
    }


def grid(comparison: Comparison, baseline: str | None = None) -> list[list[str]]:
    """The headings, then a row for each algorithm, best first."""
    rows = [_cells(row, _unit(comparison)) for row in comparison.standings(baseline)]
    headings = max(([*row] for row in rows), key=len)
    if len(rows) == 1:
        headings.remove("speed-up")
    return [headings, *([row.get(heading, "") for heading in headings] for row in rows)]


def caption(comparison: Comparison) -> str:
    limits = comparison.limits
    amounts = (
        (limits.steps, f"{limits.steps:,} {_step_unit(comparison)}"),
        (limits.work, f"{limits.work:,} units of work"),
        (limits.seconds, f"{limits.seconds:g} CPU seconds"),
    )
    cutoff = " or ".join(text for limit, text in amounts if limit < UNLIMITED) or "none"
    instances, runs = comparison.seeds.shape
    return (
        f"{_counted(instances, 'instance')}, {_counted(runs, 'run')} each, seed {comparison.seed}; "
        f"cutoff {cutoff}; ranked by {_unit(comparison)}."
    )


def notes(comparison: Comparison, baseline: str | None = None) -> list[str]:
    """What a reader needs to know to trust the table."""
    status = comparison.runs["status"]
    found = []
    if len(comparison.entrants) > 1:
        units = "instances" if len(comparison.instances) > 1 else "runs"
        found.append(
            f"Speed-up is the PAR10 of {printable(baseline or comparison.names[0])} over the "
            f"algorithm's; p is from a paired test over {units}, with Holm's correction."
        )
        if only_seconds_compare(entrant.engine for entrant in comparison.entrants):
            found.append("Solvers of different kinds count different steps, so seconds rank them.")
    if unsolved := int((status <= 0).all(axis=(0, 2)).sum()):
        found.append(f"No run solved {_counted(unsolved, 'instance')}; a higher cutoff may help.")
    for entrant, own in zip(comparison.entrants, status, strict=True):
        events = {
            Failure.WRONG.value: "gave a WRONG answer in {}, counted as unsolved",
            Failure.CRASHED.value: "crashed in {}, counted as unsolved",
        }
        if entrant.engine == EXTERNAL:
            events[Status.UNSATISFIABLE] = "answered unsatisfiable in {}, which is not checked"
        for code, event in events.items():
            if count := int((own == code).sum()):
                found.append(f"{printable(entrant.name)} {event.format(_counted(count, 'run'))}.")
    return found


def text_table(comparison: Comparison, baseline: str | None = None) -> str:
    """With its caption and notes. The baseline is the first algorithm unless one is named."""
    rows = grid(comparison, baseline)
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = [
        "  ".join([name.ljust(widths[0]), *map(str.rjust, figures, widths[1:])]).rstrip()
        for name, *figures in rows
    ]
    remarks = [textwrap.fill(note, _NOTE_WIDTH) for note in notes(comparison, baseline)]
    return "\n".join([caption(comparison), "", *lines, "", *remarks]).rstrip()


def latex_table(comparison: Comparison) -> str:
    headings, *rows = (
        " & ".join(cell.translate(_LATEX) for cell in row) + r" \\" for row in grid(comparison)
    )
    remarks = [caption(comparison), *notes(comparison), r"Needs \usepackage{booktabs}."]
    lines = [
        *(f"% {remark}" for remark in remarks),
        rf"\begin{{tabular}}{{l{'r' * headings.count(' & ')}}}",
        *(r"\toprule", headings, r"\midrule", *rows, r"\bottomrule"),
        r"\end{tabular}",
    ]
    return "\n".join(lines) + "\n"


def html_table(comparison: Comparison) -> str:
    def element(tag: str, text: str) -> str:
        return f"<{tag}>{html.escape(text)}</{tag}>"

    headings, *rows = grid(comparison)
    head = "".join(element("th", cell) for cell in headings)
    body = "".join(f"<tr>{''.join(element('td', cell) for cell in row)}</tr>" for row in rows)
    return (
        f"<table>{element('caption', caption(comparison))}<thead><tr>{head}</tr></thead>"
        f"<tbody>{body}</tbody></table>" + "".join(element("p", n) for n in notes(comparison))
    )
