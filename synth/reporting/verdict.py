"""What the page opens with: what was found, how much better it is, and how sure that is."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from synth.comparing import Comparison
from synth.comparing.tables import grid
from synth.reporting.canvas import compact
from synth.reporting.reading import Run
from synth.searching.testing import WINNER

_LEVEL = 0.05


class Verdict(NamedTuple):
    """`tone` is "better", "plain" or "open". `figures` are pairs of a value and its meaning."""

    tone: str
    headline: str
    sentences: Sequence[str]
    figures: Sequence[tuple[str, str]] = ()


class Duel:
    """The table of a comparison against one baseline, and the algorithm that the page is about."""

    def __init__(self, comparison: Comparison, run: Run | None) -> None:
        self.comparison, names = comparison, comparison.names
        rival = run.verdict["rival"] if run and run.verdict else None
        self.baseline = rival if rival and rival in names else names[0]
        self.rows = {row.name: row for row in comparison.standings(self.baseline)}
        best_other = next((name for name in self.rows if name != self.baseline), self.baseline)
        self.subject = WINNER if run and WINNER in names else best_other
        self.order = list(dict.fromkeys([self.subject, self.baseline, *self.rows]))
        self.headings, *cells = grid(comparison, self.baseline)
        self.cells = dict(zip(self.rows, cells, strict=True))
        self.unit = self.headings[2].removeprefix("PAR10 ")

    def cell(self, heading: str, name: str | None = None) -> str:
        return self.cells[self.subject if name is None else name][self.headings.index(heading)]

    @property
    def is_significant(self) -> bool:
        """The paired test agrees that the subject is the faster."""
        test = self.rows[self.subject].test
        return test is not None and test.p_value < _LEVEL and test.wins > test.losses

    def figures(self) -> list[tuple[str, str]]:
        if self.subject == self.baseline:
            return [(self.cell(heading), heading) for heading in self.headings[1:4]]
        solved = (
            self.cell("solved"),
            f"of runs solved\n{self.baseline}: {self.cell('solved', self.baseline)}",
        )
        if not (self.rows[self.subject].solved or self.rows[self.baseline].solved):
            return [solved]
        units = "instances" if len(self.comparison.instances) > 1 else "runs"
        return [
            (f"{self.cell('speed-up')}×", f"speed-up in {self.unit} (PAR10)"),
            (self.cell("95% interval"), "95% interval"),
            (self.cell("won-lost").replace("-", " : "), f"{units} won : lost\np {self.p_value}"),
            solved,
        ]

    @property
    def p_value(self) -> str:
        text = self.cell("p")
        return f"< {text[1:]}" if text.startswith("<") else f"= {text}"

    def caveats(self) -> list[str]:
        found = []
        if len(self.comparison.instances) == 1:
            found.append("There is only one instance, so this says nothing about others.")
        shares = [self.rows[name].solved for name in (self.subject, self.baseline)]
        if max(shares) > 0 and min(shares) < 1:
            found.append("Unsolved runs count as ten times the cutoff, so PAR10 depends on it.")
        return found


def of_comparison(duel: Duel) -> Verdict:
    subject, baseline, row = duel.subject, duel.baseline, duel.rows[duel.subject]
    if not any(other.solved for other in duel.rows.values()):
        advice = "No run ended with an answer, so no algorithm can be called better."
        return Verdict("plain", "Nothing was solved", [advice, "A higher cutoff may help."])
    if row.speedup is None:
        headline = f"{subject} solved {duel.cell('solved')} of its runs"
        sentences = ["It ran alone, so there is nothing to compare it with.", *duel.caveats()]
        return Verdict("plain", headline, sentences, duel.figures())
    tone, others = "plain", len(duel.rows) - 1
    if row.speedup.low > 1 and duel.is_significant:
        tone, headline = (
            "better",
            f"{subject} is {duel.cell('speed-up')} times as fast as {baseline}",
        )
        sentences = ["The interval lies above 1, and the paired test agrees."]
    elif row.speedup.low > 1:
        headline = f"{subject} leads {baseline}, but that is not certain"
        sentences = ["The interval lies above 1, but the paired test does not confirm it."]
    elif row.speedup.high < 1:
        headline = f"{subject} is no better than {baseline}, but slower"
        sentences = ["The whole interval lies below 1."]
    else:
        headline = f"{subject} is no better than {baseline}, as far as these runs can tell"
        sentences = ["The interval includes 1. More instances or runs would narrow it."]
    if others > 1:
        sentences.append(
            f"It is the best by PAR10 of the {others} algorithms set against the baseline; "
            "p is corrected for their number, the interval is not."
        )
    return Verdict(tone, headline, sentences + duel.caveats(), duel.figures())


def _origin(run: Run) -> list[str]:
    if run.winner is None:
        return []
    size, family = run.winner.size, run.winner.family
    if any(start.text == run.winner.text for start in run.starts):
        return [f"The winner is the starting point {family}, unchanged."]
    return [f"The winner has {size:,} nodes and descends from {family}."]


def of_run(run: Run, duel: Duel | None, unit: str) -> Verdict:
    if run.verdict is None:
        return _of_unfinished(run, unit)
    outcome, rival = run.verdict["outcome"], run.verdict["rival"]
    sentences = [run.verdict["text"], *_origin(run)]
    headline = {
        "better": f"The search found an algorithm that is faster than {rival}",
        "no better": f"The winner is no better than {rival}",
        "worse": f"The winner is no better than {rival}, but slower",
    }.get(outcome, "The winner has not been tested on unseen instances")
    tone = "better" if outcome == "better" else "plain"
    if duel is None:
        return Verdict(tone, headline, sentences)
    if outcome == "better" and duel.subject != duel.baseline:
        headline = (
            f"The winner is {duel.cell('speed-up')} times as fast as {rival} on unseen instances"
        )
        if not duel.is_significant:
            sentences.append(f"The paired test does not confirm the gain (p {duel.p_value}).")
    return Verdict(tone, headline, sentences + duel.caveats(), duel.figures())


def _of_unfinished(run: Run, unit: str) -> Verdict:
    sentences = [
        f"It is still going, or was interrupted; it last saved at {run.saved:%Y-%m-%d %H:%M %Z}."
    ]
    figures = []
    if run.progress:
        sentences.append(
            "Below is the best so far. It has not met the test instances, so nothing is known "
            "yet about whether it is better."
        )
        last = run.progress[-1]
        figures = [(f"{last.generation:,}", "generations"), (f"{last.candidates:,}", "candidates")]
        if last.cost < float("inf"):
            figures.append((compact(last.cost), f"best mean cost in training ({unit})"))
    else:
        sentences.append("No candidate has been ranked yet.")
    return Verdict("open", "This run is not finished", sentences, figures)
