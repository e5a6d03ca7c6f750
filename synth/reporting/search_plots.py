"""Plots of a search: its progress, the Pareto front and the ablation, all on training instances."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

from matplotlib.artist import Artist
from matplotlib.ticker import MaxNLocator

from populations.pruning import Ablation
from populations.store import Milestone
from synth.reporting import canvas
from synth.reporting.ancestry import difference
from synth.reporting.canvas import BLUE, COLOURS, GREY, RED, Plot, shortened
from synth.reporting.reading import Point, Run

_STANDARD_ERRORS = 1.96
_WIDEST = math.log(1e3)
_WIDE = 5.4
_MOST_MARKED = 60
_START_MARKERS = "s^Dv"


def interval(value: float, error: float) -> tuple[float, float] | None:
    """Of 95%, from the standard error of the logarithm; None if it would say nothing."""
    reach = _STANDARD_ERRORS * error
    return (value / math.exp(reach), value * math.exp(reach)) if 0 <= reach < _WIDEST else None


def time_unit(seconds: float) -> tuple[str, int]:
    return (
        ("hours", 3600)
        if seconds > 10_800
        else ("minutes", 60)
        if seconds > 300
        else ("seconds", 1)
    )


def progress_plot(progress: Sequence[Milestone], unit: str) -> Plot | None:
    if not progress:
        return None
    clock, size = time_unit(progress[-1].seconds)
    measured = [milestone for milestone in progress if math.isfinite(milestone.cost)]
    label = f"best mean cost ({canvas.axis_unit(unit)})" if measured else "candidates scored"
    axes = canvas.new_axes(f"wall-clock time ({clock})", label, _WIDE, 3.0)
    shown = measured or progress
    times = [milestone.seconds / size for milestone in shown]
    values = [milestone.cost if measured else milestone.candidates for milestone in shown]
    (line,) = axes.plot(times, values, color=BLUE, lw=1.6, drawstyle="steps-post")
    axes.set_xlim(0, 1.04 * max(*times, 0.1))
    if not measured:
        line.set_marker("o" if len(shown) <= _MOST_MARKED else "")
        axes.set_ylim(bottom=0)
        caption = "No training instance has been solved, so there is no cost to show."
        return canvas.finished(axes, "progress", "Progress", caption)
    canvas.cost_scale(axes, "y", values, room=1.1)
    new = [i for i, milestone in enumerate(shown) if i == 0 or milestone.best != shown[i - 1].best]
    size_of_dot = 4.5 if len(new) <= _MOST_MARKED else 2
    axes.plot([times[i] for i in new], [values[i] for i in new], "o", color=BLUE, ms=size_of_dot)
    caption = (
        "The leader's estimated cost on the training instances after each generation; a dot marks "
        "a new leader. The estimate is optimistic, as the leader was picked for it, and can rise "
        "when more runs or harder instances come in."
    )
    return canvas.finished(axes, "progress", "Progress", caption)


def pareto_plot(run: Run, unit: str) -> Plot | None:
    if not run.front:
        return None
    axes = canvas.new_axes("size (nodes)", f"mean cost ({canvas.axis_unit(unit)})", _WIDE, 3.0)
    costs: list[float] = []

    def draw(points: Sequence[Point], **style: Any) -> Artist:
        measured = [(p.size, p.cost, p.error) for p in points if p.cost is not None]
        for size, cost, error in measured:
            ends = interval(cost, error) or (cost, cost)
            axes.plot([size, size], ends, color=style["color"], lw=0.8, alpha=0.6)
            costs.extend(ends)
        return axes.plot([row[0] for row in measured], [row[1] for row in measured], **style)[0]

    front = draw(run.front, color=BLUE, marker="o", markersize=4.5, drawstyle="steps-post")
    entries = [(front, "Pareto front")]
    if run.winner and run.winner.cost is not None:
        star = draw([run.winner], color=RED, marker="*", markersize=12, ls="", zorder=4)
        entries.append((star, "winner"))
    starts = [start for start in run.starts if start.cost is not None]
    for start, marker, colour in zip(starts, _START_MARKERS, COLOURS[2:], strict=False):
        mark = draw([start], color=colour, marker=marker, markersize=8, mfc="none", mew=1.3, ls="")
        entries.append((mark, shortened(start.family, 24)))
    canvas.cost_scale(axes, "y", costs, room=1.1)
    axes.set_xlim(0, axes.get_xlim()[1] + 1)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    canvas.add_legend(axes, entries)
    caption = (
        "Candidates that no smaller one beats, on fresh runs of the training instances, with 95% "
        "intervals. Open marks are starting points."
    )
    return canvas.finished(axes, "pareto", "Size against cost", caption)


def _cut_out(row: Ablation) -> str:
    pieces = difference(row.part, row.remainder)
    return shortened("".join(p.text if p.kind == "removed" else "□" for p in pieces), 40)


def ablation_plot(rows: Sequence[Ablation]) -> Plot | None:
    if not rows:
        return None
    label = "cost without the part ÷ cost with it"
    axes = canvas.new_axes(label, "part cut out", _WIDE + 2, 0.9 + 0.17 * max(len(rows), 3))
    ratios = [1.0]
    for number, row in enumerate(rows, start=1):
        ends = (None if row.capped else interval(row.ratio, row.error)) or (row.ratio, row.ratio)
        ratios += ends
        colour = BLUE if ends[0] > 1 else GREY
        axes.plot(ends, [number, number], color=colour, lw=1.2)
        axes.plot(row.ratio, number, ">" if row.capped else "o", color=colour, markersize=5)
    axes.axvline(1, color=GREY, lw=0.8)
    canvas.cost_scale(axes, "x", ratios, room=1.08)
    labels = [f"{_cut_out(row)}  ({number})" for number, row in enumerate(rows, start=1)]
    axes.set_yticks(range(1, len(rows) + 1), labels, size=8)
    axes.set_ylim(len(rows) + 0.7, 0.3)
    caption = (
        "The cuts of the table, with 95% intervals; □ is what stays. Right of 1, the part helps. "
        "An arrowhead is a lower bound: those runs were broken off."
    )
    return canvas.finished(axes, "ablation", "What each part is worth", caption)
