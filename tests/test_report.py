"""Reports: what they say, what they draw, and how a browser shows them."""

import contextlib
import html
import json
import os
import re
import shutil
import subprocess
from html.parser import HTMLParser
from random import Random
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest

import synth
from evaluators.parallel.jobs import RUN
from evaluators.running import Limits
from evaluators.statistics import Outcomes
from populations.candidate import Candidate
from populations.store import Milestone, Store
from primitives.algorithm import Algorithm
from primitives.text.program import parse
from synth.cli import main
from synth.comparing.comparison import Comparison, Entrant
from synth.reporting import run_plots
from synth.reporting.ancestry import ancestry
from synth.reporting.canvas import house_style
from synth.reporting.portrait import portrait
from synth.reporting.reading import Run
from synth.reporting.verdict import Duel, of_comparison

SIMPLE = "argmax(clause, make / (1 + break^2))"
CUTOFF = 1000
ODD_NAMES = ["<script>alert(1)</script>", r"_$\frac{a$ & b", 'x\x1b[0m\x00\udcff"><img src=x> 名']
CHROMIUM = shutil.which("chromium") or shutil.which("chromium-browser")


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.source = path.read_text(encoding="utf-8")
        self.tags, self.attributes, self.text = set(), [], ""
        self.feed(self.source)
        self.text = " ".join(self.text.split())
        self.headline = html.unescape(re.search("<h1>(.*)</h1>", self.source)[1])

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)
        self.attributes += attributes

    def handle_data(self, data):
        self.text += data

    def values(self, *names):
        return [value for name, value in self.attributes if name in names]


def comparison_of(steps, names=None, entrants=None, objective="steps"):
    """`steps[algorithm][instance][run]`; from the cutoff on, a run is unsolved."""
    steps = np.asarray(steps)
    runs = np.zeros(steps.shape, RUN)
    runs["status"] = 10 * (steps < CUTOFF)
    runs["steps"] = runs["work"] = np.minimum(steps, CUTOFF)
    runs["seconds"] = runs["steps"] / 1e6
    names = names or [f"a{number}" for number in range(len(steps))]
    entrants = entrants or [Entrant(name, "local search", SIMPLE) for name in names]
    instances = tuple(f"<i>{number}$.cnf" for number in range(steps.shape[1]))
    seeds = np.zeros(steps.shape[1:], np.int64)
    limits = Limits(steps=CUTOFF)
    return Comparison(
        tuple(entrants),
        instances,
        instances,
        seeds,
        runs,
        limits,
        objective,
        0,
        "synth compare <x>",
    )


def drawn_steps(means, instances=12, runs=6):
    rng = np.random.default_rng(1)
    hardness = rng.lognormal(0, 1, (instances, 1))
    return [(mean * hardness * rng.exponential(1, (instances, runs))).astype(int) for mean in means]


def reported(folder, comparison):
    (folder / "comparison.json").write_text(comparison.to_json())
    return Page(synth.report(folder))


def plots_in(folder):
    return {path.stem for path in (folder / "plots").glob("*.svg")}


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    rng, folder = Random(0), tmp_path_factory.mktemp("report")
    for number in range(6):
        clauses = [
            [v * rng.choice((1, -1)) for v in rng.sample(range(1, 41), 3)] for _ in range(130)
        ]
        lines = "".join(f"{a} {b} {c} 0\n" for a, b, c in clauses)
        (folder / f"<b>{number}.cnf").write_text(f"p cnf 40 130\n{lines}")
    instances = sorted(folder.iterdir())
    run = folder / "<em>run"
    synth.evolve(instances, out=run, start=["walksat"], generations=2, population=4, jobs=1)
    synth.report(run)
    return run


@pytest.fixture
def copied(finished, tmp_path):
    return shutil.copytree(finished, tmp_path / "run")


@pytest.fixture(scope="module")
def odd(tmp_path_factory):
    folder = tmp_path_factory.mktemp("odd")
    names = [*ODD_NAMES, "long" * 60, *(f"walksat:wp=0.{number}" for number in range(36))]
    steps = drawn_steps([400, 30, 40, 50, *range(200, 920, 20)])
    reported(folder, comparison_of(steps, names))
    return folder


def test_a_finished_run_has_every_part_in_order(finished):
    page, summary = (
        Page(finished / "report.html"),
        json.loads((finished / "summary.json").read_text()),
    )
    parts = [
        "verdict",
        "algorithm",
        "ancestry",
        "ablation",
        "progress",
        "pareto",
        "runs",
        "table",
        "repeat",
    ]
    assert [name for name in page.values("id") if name in parts] == parts
    assert summary["verdict"]["text"] in page.text and summary["command"] in page.text
    assert ("no better" in page.headline) == (summary["verdict"]["outcome"] != "better")
    assert plots_in(finished) >= {"tree", "progress", "pareto", "run-lengths", "cactus", "scatter"}
    for name in plots_in(finished):
        assert (finished / "plots" / f"{name}.pdf").read_bytes().startswith(b"%PDF")


def test_the_page_refers_to_nothing_outside_itself(finished):
    page = Page(finished / "report.html")
    ids = page.values("id")
    links = page.values("href", "xlink:href", "src") + re.findall(r"url\((.*?)\)", page.source)
    assert len(set(ids)) == len(ids)
    assert links and set(links) <= {f"#{name}" for name in ids}
    assert not page.tags & {"script", "link", "img", "em"}


def test_a_run_that_holds_its_lock_is_reported_and_goes_on(copied):
    (copied / "summary.json").unlink()
    (copied / "plots" / "mine.svg").write_text("mine")
    with contextlib.closing(Store(copied)) as store:
        leader = store.new_candidate(parse(SIMPLE), "walksat", "graft", [1], 3)
        store.add_milestone(Milestone(3, 99.0, 77, leader.id, 1234.0))
        store.commit(findings=None)
        before = store.path.read_bytes()
        page = Page(synth.report(copied))
        assert store.path.read_bytes() == before
        store.commit(elapsed=100)
    assert page.headline == "This run is not finished"
    assert all(words in page.text for words in (SIMPLE, "1.23k", "graft", "--resume"))
    assert plots_in(copied) == {"tree", "progress", "mine"}


def test_a_run_before_its_first_generation_and_with_nothing_solved(tmp_path):
    with contextlib.closing(Store(tmp_path)) as store:
        assert "No candidate has been ranked yet" in Page(synth.report(tmp_path)).text
        first = store.new_candidate(parse(SIMPLE), "<u>", "start", [], 0)
        store.add_milestone(Milestone(0, 1.0, 1, first.id, float("inf")))
        store.commit()
    page = Page(synth.report(tmp_path))
    assert "No training instance has been solved" in page.text and "u" not in page.tags


def test_long_ablations_and_ancestries_are_complete(copied):
    summary = json.loads((copied / "summary.json").read_text())
    cut = {"part": "make + age", "remainder": "make", "error": 0.1, "capped": False}
    summary["ablation"] = [cut | {"ratio": 14.5 - number} for number in range(14)]
    with contextlib.closing(Store(copied)) as store:
        last = store.candidate(1)
        for number in range(20):
            tree = parse(f"argmax(clause, {('make', 'age')[number % 2]})")
            last = store.new_candidate(tree, "walksat", f"move{number}.", [last.id], number)
        store.commit()
    summary["winner"]["id"] = last.id
    (copied / "summary.json").write_text(json.dumps(summary))
    (copied / "comparison.json").unlink()
    page = Page(synth.report(copied))
    assert re.findall(r"move(\d+)\.", page.text) == list(map(str, range(20)))
    assert page.source.count("make<del> + age</del>") == 14 and "1.23 to 1.82" in page.text


def test_own_primitives_are_plain_text_and_no_code_runs(copied):
    text = "argmax(clause, my_heat - break)"
    summary = json.loads((copied / "summary.json").read_text())
    summary["winner"]["text"], summary["settings"]["plugins"] = text, ["heat.py (01234567)"]
    (copied / "summary.json").write_text(json.dumps(summary))
    (copied / "best.sls").write_text(text)
    (copied / "heat.py").write_text(f"open({str(copied / 'ran')!r}, 'w')")
    page = Page(synth.report(copied))
    assert text in page.text and "heat.py" in page.text and "--plugin FILE" in page.text
    assert "tree" not in plots_in(copied) and not (copied / "ran").exists()


def test_an_edited_winner_is_not_passed_off_as_the_scored_one(copied):
    (copied / "best.sls").write_text("argmax(clause, 12345 * make - age)")
    (copied / "comparison.json").unlink()
    page = Page(synth.report(copied))
    assert "has changed since the run" in page.text and "12345 * make" not in page.text


def test_names_stay_text_in_the_page_and_the_plots(odd):
    page = Page(odd / "report.html")
    assert not page.tags & {"script", "img", "i", "x"}
    assert not re.search("[\x00-\x08\x1b]", page.source)
    assert all(name in page.text for name in ODD_NAMES[:2])
    assert page.source.count("<tr") == 41
    for name in ("run-lengths", "cactus"):
        words = set(ElementTree.parse(odd / "plots" / f"{name}.svg").getroot().itertext())
        assert {*ODD_NAMES[:2], "33 more"} <= words


@pytest.mark.parametrize(
    ("steps", "words"),
    [
        (drawn_steps([100, 10]), "times as fast as a0"),
        (drawn_steps([10, 100]), "a1 is no better than a0, but slower"),
        (drawn_steps([50]) * 2, "a1 is no better than a0, as far as"),
        (drawn_steps([100, 3], instances=3), "not certain"),
        (drawn_steps([1]), "a0 solved 100% of its runs"),
    ],
)
def test_the_verdict_claims_no_more_than_the_runs_show(steps, words):
    assert words in of_comparison(Duel(comparison_of(steps), None)).headline


@pytest.mark.parametrize(
    ("steps", "plots"),
    [
        ([[[7]]], {"run-lengths", "cactus"}),
        ([[[0, 0]], [[0, 0]]], {"run-lengths", "cactus", "scatter"}),
        ([[[0], [CUTOFF], [9]], [[CUTOFF]] * 3], {"run-lengths", "cactus", "scatter"}),
        ([[[CUTOFF]], [[CUTOFF]]], set()),
    ],
)
@pytest.mark.filterwarnings("error")
def test_degenerate_comparisons(tmp_path, steps, plots):
    page = reported(tmp_path, comparison_of(steps))
    assert plots_in(tmp_path) == {"tree", *plots}
    assert (page.headline == "Nothing was solved") == (not plots)
    assert not re.search(r"\bnan\b", page.text)


def test_external_and_cdcl_solvers_whatever_the_users_matplotlib_settings(tmp_path):
    entrants = [Entrant("glucose", "CDCL", synth.load("glucose").text)]
    entrants.append(Entrant("other", "external", "other <{instance}"))
    comparison = comparison_of(drawn_steps([90, 9], runs=2), entrants=entrants, objective="seconds")
    with matplotlib.rc_context({"text.usetex": True}):
        page = reported(tmp_path, comparison)
        assert matplotlib.rcParams["text.usetex"]
    assert "other <{instance}" in page.text and "run length (CPU seconds)" in page.text
    assert "--plugin" not in page.text


def test_timeouts_are_not_drawn_as_solved(monkeypatch):
    outcomes = Outcomes([[5, 9], [7, 100]], [[True, True], [True, False]])
    costs, shares = run_plots.distribution(outcomes)
    assert list(zip(costs, shares, strict=True))[1:] == [
        (5, 0.25),
        (7, 0.5),
        (9, 0.75),
        (100, 0.75),
    ]
    assert [part.tolist() for part in run_plots.cactus_curve(outcomes)] == [[1], [7]]
    monkeypatch.setattr(run_plots.canvas, "finished", lambda axes, *_: axes)
    comparison = comparison_of([[[10], [CUTOFF]], [[20], [30]]])
    axes = run_plots.RunPlots(comparison, ["a1", "a0"], "steps").scatter()
    points = {line.get_marker(): line.get_xydata().tolist() for line in axes.lines}
    ((x, y),) = points["x"]
    assert points["o"] == [[10, 20]] and y == 30 and CUTOFF < x < axes.get_xlim()[1]


def test_ancestry_keeps_only_what_changed():
    texts = [
        "chance(0.5, uniform(clause), argmax(clause, score))",
        "chance(0.4, uniform(clause), argmax(clause, score))",
        "chance(0.3, uniform(clause), argmax(clause, score))",
        "chance(0.3, uniform(clause), argmax(clause, score + age))",
        "chance(0.3, uniform(clause), argmax(clause, score + unknown))",
    ]
    line = [Candidate(number, text, "f", "op", (), number) for number, text in enumerate(texts)]
    changed = [
        [piece for change in step.changes for piece in change.pieces if piece.kind != "kept"]
        for step in ancestry(Run(lineage=line))[1:]
    ]
    assert changed == [
        [("removed", "0.5"), ("added", "0.3")],
        [("added", " + age")],
        [("removed", "age"), ("added", "unknown")],
    ]


@pytest.mark.parametrize("name", ["saps", "sparrow", "glucose"])
def test_published_formulas_are_typeset(name):
    with house_style():
        formulas = portrait(synth.load(name)).formulas
    assert formulas and all("<path" in "".join(formula.lines) for formula in formulas)


def test_a_long_formula_is_broken_into_lettered_parts():
    with house_style():
        (formula,) = portrait(synth.load("probsat")).formulas
    widths = [float(re.search(r'width="([\d.]+)pt', line)[1]) for line in formula.lines]
    assert len(widths) > 1 and max(widths) < 500


def test_a_huge_tree_is_folded():
    lets = "".join(f"let x{n + 1} = max(x{n} + {n + 2}, age / x{n})\n" for n in range(11))
    algorithm = Algorithm("huge", f"let x0 = make - break\n{lets}argmax(clause, x11)")
    with house_style():
        shown = portrait(algorithm)
    assert algorithm.tree.size > 10_000 and "folded" in shown.tree.caption
    assert shown.tree.svg.count("<text") <= 110 and not shown.formulas[0].lines


@pytest.mark.parametrize(
    ("name", "content", "words"),
    [
        ("other.txt", "", "neither a run nor a comparison"),
        ("comparison.json", "{", "not JSON"),
        ("run.sqlite", "no database" * 99, "damaged"),
        ("summary.json", '{"format": "satsynth summary", "version": 1}', "it lacks 'winner'"),
    ],
)
def test_a_bad_folder_is_refused_and_left_alone(tmp_path, capsys, name, content, words):
    (tmp_path / name).write_text(content)
    (tmp_path / "best.sls").write_text(SIMPLE)
    assert main(["report", str(tmp_path)]) == 1
    assert words in capsys.readouterr().err
    assert {path.name for path in tmp_path.iterdir()} == {name, "best.sls"}


def test_the_command_prints_the_path_and_follows_no_link(tmp_path, capsys):
    (tmp_path / "comparison.json").write_text(comparison_of([[[CUTOFF]]]).to_json())
    (tmp_path / "thesis").write_text("mine")
    (tmp_path / "report.html").symlink_to("thesis")
    assert main(["report", str(tmp_path)]) == 0
    assert capsys.readouterr().out == f"{tmp_path / 'report.html'}\n"
    assert (tmp_path / "thesis").read_text() == "mine"


# A headless window cannot be as narrow as a phone, but a frame can.
MEASURE = """<script>onload = () => { document.body.textContent = JSON.stringify(
  [...document.querySelectorAll("iframe")].map(({contentDocument: page}) => ({
    overflow: page.documentElement.scrollWidth - page.documentElement.clientWidth,
    foreign: page.querySelectorAll("script, img, em, i").length,
    widths: [...page.querySelectorAll("figure svg")].map(s => s.getBoundingClientRect().width),
  })))}</script>"""


@pytest.mark.skipif(CHROMIUM is None, reason="Chromium is not installed")
def test_chromium_shows_the_pages_wide_and_narrow(finished, odd, tmp_path):
    sources = {f: html.escape(Page(f / "report.html").source) for f in (finished, odd)}
    cases = [(folder, width) for folder in sources for width in (360, 1100)]
    frames = "".join(
        f'<iframe width="{width}" srcdoc="{sources[folder]}"></iframe>' for folder, width in cases
    )
    harness = tmp_path / "frames.html"
    harness.write_text(f'<!DOCTYPE html><meta charset="utf-8">{MEASURE}{frames}', encoding="utf-8")
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
    flags += ["--disable-background-networking", "--disable-component-update"]
    flags += ["--no-sandbox"] * (hasattr(os, "geteuid") and os.geteuid() == 0)
    flags += [f"--user-data-dir={tmp_path / 'profile'}", "--dump-dom", harness.as_uri()]
    dom = subprocess.run([CHROMIUM, *flags], capture_output=True, check=True, timeout=120).stdout
    measured = json.loads(re.search(rb"<body>(.*)</body>", dom, re.DOTALL)[1])
    for (folder, _), seen in zip(cases, measured, strict=True):
        assert (seen["overflow"], seen["foreign"]) == (0, 0)
        assert len(seen["widths"]) == len(plots_in(folder)) and min(seen["widths"]) > 100
