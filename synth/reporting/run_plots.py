"""Plots of a comparison's runs. An unsolved run is never drawn as if it had ended at the cutoff."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.ticker import MaxNLocator, PercentFormatter
from numpy.typing import NDArray

from evaluators.running import UNLIMITED
from evaluators.statistics import Outcomes
from synth.comparing import Comparison
from synth.reporting import canvas
from synth.reporting.canvas import BLUE, COLOURS, FAINT, GREY, RED, Plot, shortened

Vector = NDArray[np.float64]
Curve = tuple[Vector, Vector]
# Lines differ in more than colour, for print.
_DASHES = (
    "-",
    (0, (5, 1.5)),
    (0, (1, 1)),
    (0, (5, 1.5, 1, 1.5)),
    (0, (2.5, 1.5)),
    (0, (8, 2)),
    "-",
)
_MARKERS = "os^Dv<>"
_MOST_MARKED = 30
_MOST_CORNERS = 600
_LEAST_RUNS_OF_ONE = 5
_LABEL = 36


def distribution(outcomes: Outcomes) -> Curve:
    """The corners of the share of all runs solved within a cost, up to the most that one spent."""
    costs = np.sort(outcomes.cost[outcomes.solved])
    shares = np.arange(1, len(costs) + 1) / outcomes.cost.size
    if len(costs) > _MOST_CORNERS:
        kept = np.linspace(0, len(costs) - 1, _MOST_CORNERS).round().astype(int)
        costs, shares = costs[kept], shares[kept]
    return (
        np.concatenate([[outcomes.cost.min()], costs, [outcomes.cost.max()]]),
        np.concatenate([[0.0], shares, [outcomes.solved.mean()]]),
    )


def cactus_curve(outcomes: Outcomes) -> Curve:
    medians = outcomes.medians()
    solved = np.sort(medians[np.isfinite(medians)])
    return np.arange(1.0, len(solved) + 1), solved


class RunPlots:
    """`order` has all names; the first ones get a colour, and the first two the scatter plot."""

    def __init__(self, comparison: Comparison, order: Sequence[str], unit: str) -> None:
        self.comparison, self.unit = comparison, canvas.axis_unit(unit)
        self.outcomes = {name: comparison.outcomes(name) for name in order}
        labels = [shortened(name, _LABEL) for name in order]
        if len(set(labels)) < len(labels):
            labels = [
                f"{text} ({comparison.names.index(n) + 1})"
                for n, text in zip(order, labels, strict=True)
            ]
        self.labels = dict(zip(order, labels, strict=True))
        limit = getattr(comparison.limits, comparison.objective)
        is_reached = limit < UNLIMITED and (comparison.runs["status"] == 0).any()
        self.cutoff: list[float] = [limit] if is_reached else []

    def all(self) -> list[Plot]:
        if not any(outcomes.solved.any() for outcomes in self.outcomes.values()):
            return []
        instances, runs = self.comparison.seeds.shape
        plots = [self.run_lengths()]
        if instances > 1 and runs >= _LEAST_RUNS_OF_ONE:
            plots.append(self.run_lengths_of_one())
        plots.append(self.cactus())
        if len(self.outcomes) > 1:
            plots.append(self.scatter())
        return plots

    def _lines(
        self, axes: Axes, curves: Mapping[str, Curve], *, marked: bool = False, **style: Any
    ) -> list[tuple[Artist, str]]:
        entries: list[tuple[Artist, str]] = []
        for rank, (name, curve) in enumerate(curves.items()):
            if rank < len(COLOURS):
                look: dict[str, Any] = style | {
                    "color": COLOURS[rank],
                    "ls": _DASHES[rank],
                    "zorder": 3 + rank / 10,
                }
                marker = _MARKERS[rank] if marked else ""
                (line,) = axes.plot(*curve, marker=marker, lw=1.3 if rank else 2, **look)
                entries.append((line, self.labels[name]))
            else:
                marker = "." if marked else ""
                (line,) = axes.plot(*curve, color=FAINT, lw=0.7, marker=marker, **style)
        if (others := len(curves) - len(COLOURS)) > 0:
            entries.append((line, f"{others} more"))
        return entries

    def _distributions(self, outcomes: Mapping[str, Outcomes]) -> Axes:
        axes = canvas.new_axes(f"run length ({self.unit})", "runs solved")
        curves = {name: distribution(own) for name, own in outcomes.items()}
        canvas.cost_scale(
            axes, "x", np.concatenate([self.cutoff, *(x for x, _ in curves.values())])
        )
        entries = self._lines(axes, curves, drawstyle="steps-post")
        entries += [(axes.axvline(at, color=GREY, lw=0.8), "cutoff") for at in self.cutoff]
        axes.set_ylim(-0.02, 1.02)
        axes.yaxis.set_major_formatter(PercentFormatter(1))
        canvas.add_legend(axes, entries)
        return axes

    def run_lengths(self) -> Plot:
        caption = "The share of all runs that were solved within a cost. Further left is faster."
        if not all(outcomes.solved.all() for outcomes in self.outcomes.values()):
            caption += (
                " Unsolved runs count in the total, so a curve with any stays below 100%, "
                "and is a lower bound beyond the point where the first was stopped."
            )
        axes = self._distributions(self.outcomes)
        return canvas.finished(axes, "run-lengths", "Run-length distributions", caption)

    def run_lengths_of_one(self) -> Plot:
        """Over many instances, differences in hardness hide the shape of a distribution."""
        comparison = self.comparison
        hardness = sum(comparison.charged(name).penalised().mean(axis=1) for name in self.outcomes)
        middle = int(np.argsort(hardness)[(len(comparison.instances) - 1) // 2])
        axes = self._distributions(
            {
                name: Outcomes(own.cost[[middle]], own.solved[[middle]])
                for name, own in self.outcomes.items()
            }
        )
        caption = f"The same for the instance of median hardness, {comparison.instances[middle]}."
        return canvas.finished(axes, "run-lengths-one", "On one instance", caption)

    def cactus(self) -> Plot:
        count = len(self.comparison.instances)
        axes = canvas.new_axes(f"instances solved, of {count:,}", f"median run ({self.unit})")
        curves = {name: cactus_curve(own) for name, own in self.outcomes.items()}
        canvas.cost_scale(
            axes, "y", np.concatenate([self.cutoff, *(y for _, y in curves.values())])
        )
        # A curve of one point is invisible without its marker.
        marked = count <= _MOST_MARKED or any(len(x) == 1 for x, _ in curves.values())
        entries = self._lines(axes, curves, marked=marked, markersize=3.5)
        entries += [(axes.axhline(at, color=GREY, lw=0.8), "cutoff") for at in self.cutoff]
        axes.set_xlim(0, count + max(0.5, 0.02 * count))
        axes.xaxis.set_major_locator(MaxNLocator(6, integer=True, steps=[1, 2, 5, 10]))
        canvas.add_legend(axes, entries)
        caption = (
            "Each algorithm's instances, sorted by the median of their runs. An instance counts "
            "if more than half of its runs were solved. Lower and further right is better."
        )
        return canvas.finished(axes, "cactus", "Cactus plot", caption)

    def scatter(self) -> Plot:
        ours, theirs = list(self.outcomes)[:2]
        y, x = self.outcomes[ours].medians(), self.outcomes[theirs].medians()
        labels = (f"{self.labels[name]}\nmedian run ({self.unit})" for name in (theirs, ours))
        axes = canvas.new_axes(next(labels), next(labels), height=canvas.HEIGHT + 0.4)
        known = np.concatenate([x[np.isfinite(x)], y[np.isfinite(y)], self.cutoff])
        canvas.cost_scale(axes, "x", known)
        canvas.cost_scale(axes, "y", known)
        low, high = axes.get_xlim()
        solved = np.isfinite(x) & np.isfinite(y)
        dots: dict[str, Any] = {"ls": "", "markersize": 4.5, "zorder": 3}
        axes.plot([low, high], [low, high], color=GREY, lw=0.8)
        axes.plot(x[solved], y[solved], marker="o", color=BLUE, alpha=0.65, mew=0, **dots)
        caption = (
            f"One point an instance. Below the diagonal, {ours} has a lower median than "
            f"{theirs}: on {(y < x).sum():,} of {len(x):,}, against {(y > x).sum():,} above it."
        )
        if not solved.all():
            band = _unsolved_bands(axes)
            places = (np.where(np.isfinite(v), v, band)[~solved] for v in (x, y))
            axes.plot(*places, marker="x", color=RED, **dots)
            caption += " A cross in a grey band is an instance whose median run is unsolved."
            if neither := int((np.isinf(x) & np.isinf(y)).sum()):
                caption += f" The corner holds {neither:,} for which that is so with both."
        return canvas.finished(axes, "scatter", "Instance by instance", caption)


def _unsolved_bands(axes: Axes) -> float:
    """Add a strip beyond the end of each scale, and return its middle."""
    low, high = axes.get_xlim()
    scale = axes.xaxis.get_transform()
    start, end = scale.transform(np.array([low, high]))
    middle, edge = scale.inverted().transform(end + (end - start) * np.array([0.045, 0.09]))
    ticks = [tick for tick in axes.get_xticks() if low <= tick <= high]
    axes.axvspan(high, edge, color="#eceef0", lw=0)
    axes.axhspan(high, edge, color="#eceef0", lw=0)
    axes.set(xticks=ticks, yticks=ticks)
    axes.set(xlim=(low, edge), ylim=(low, edge))
    words: dict[str, Any] = {"color": GREY, "fontsize": 8}
    axes.text(0.01, 1.01, "unsolved", transform=axes.transAxes, va="bottom", **words)
    axes.text(1.01, 0.01, "unsolved", transform=axes.transAxes, va="bottom", rotation=90, **words)
    return float(middle)
