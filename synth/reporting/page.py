"""The parts of a report, put together. The template escapes everything but our own SVG."""

from __future__ import annotations

import contextlib
from typing import Any

import jinja2
from markupsafe import Markup

from primitives.algorithm import Algorithm
from primitives.errors import InputError
from synth import __version__
from synth.comparing import tables
from synth.comparing.comparison import EXTERNAL
from synth.reporting import search_plots, verdict
from synth.reporting.ancestry import ancestry, difference
from synth.reporting.canvas import Plot, axis_unit, compact, shortened
from synth.reporting.portrait import Portrait, portrait
from synth.reporting.reading import Contents, Run
from synth.reporting.run_plots import RunPlots
from synth.reporting.verdict import Duel
from synth.searching.testing import WINNER
from synth.solver_output import printable


def _visible(value: object) -> object:
    """Escaping leaves control characters and broken Unicode in place."""
    if isinstance(value, str) and not isinstance(value, Markup):
        return "\n".join(map(printable, value.split("\n")))
    return value


def _duration(seconds: float) -> str:
    clock, size = search_plots.time_unit(seconds)
    return f"{compact(seconds / size)} {clock}"


def _template() -> jinja2.Template:
    environment = jinja2.Environment(
        loader=jinja2.PackageLoader(__package__, "templates"),
        autoescape=True,
        finalize=_visible,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(compact=compact, shortened=shortened, duration=_duration)
    environment.globals.update(interval=search_plots.interval, difference=difference)
    return environment.get_template("report.html.j2")


def _best(run: Run) -> tuple[Algorithm | None, list[str]]:
    """The algorithm that was scored, as its file spells it unless that has been changed since."""
    if run.winner is None:
        return (Algorithm(WINNER, run.lineage[-1].text) if run.lineage else None), []
    scored = Algorithm(WINNER, run.winner.text)
    if run.source is None:
        return scored, []
    saved = Algorithm(WINNER, run.source)
    try:
        tree = scored.tree
    except InputError:
        return saved, []
    with contextlib.suppress(InputError):
        if saved.tree is tree:
            return saved, []
    return scored, [f"{WINNER} has changed since the run. This page shows what was scored."]


def _of_run(run: Run, duel: Duel | None) -> dict[str, Any]:
    unit = duel.unit if duel and duel.comparison.objective == run.objective else run.objective
    best, notes = _best(run)
    return {
        "verdict": verdict.of_run(run, duel, unit),
        "notes": run.notes + notes,
        "heading": "The winner" if run.winner else "The best so far",
        "portrait": best and portrait(best),
        "ancestry": ancestry(run),
        "unit": axis_unit(unit),
        "command": run.command,
        "ablation_plot": search_plots.ablation_plot(run.ablation),
        "progress_plot": search_plots.progress_plot(run.progress, unit),
        "pareto_plot": search_plots.pareto_plot(run, unit),
    }


def _of_comparison(duel: Duel) -> dict[str, Any]:
    comparison = duel.comparison
    name, engine, text = comparison.entrants[comparison.names.index(next(iter(duel.rows)))]
    is_ahead = len(duel.rows) > 1 and duel.rows[name].solved > 0
    return {
        "verdict": verdict.of_comparison(duel),
        "notes": [],
        "heading": f"The lowest PAR10: {name}" if is_ahead else name,
        "portrait": Portrait(text) if engine == EXTERNAL else portrait(Algorithm(name, text)),
        "command": comparison.command,
    }


def page(contents: Contents) -> tuple[str, list[Plot]]:
    name, run, comparison = contents
    duel = Duel(comparison, run) if comparison else None
    if run is None:
        assert duel is not None
        parts = _of_comparison(duel)
    else:
        parts = _of_run(run, duel)
    run_plots = []
    if duel is not None:
        run_plots = RunPlots(duel.comparison, duel.order, duel.unit).all()
        parts["caption"] = tables.caption(duel.comparison)
        parts["table_notes"] = tables.notes(duel.comparison, duel.baseline)
    text = _template().render(
        name=name, release=__version__, run=run, duel=duel, run_plots=run_plots, **parts
    )
    drawn = [parts["portrait"] and parts["portrait"].tree, *parts.values(), *run_plots]
    return text, [plot for plot in drawn if isinstance(plot, Plot)]
