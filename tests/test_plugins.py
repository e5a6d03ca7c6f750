"""Own primitives. Each script runs in a process of its own, because rows are never removed."""

import itertools
import math
import re
import subprocess
import sys
import textwrap
from pathlib import Path

import pytest

import synth
from primitives.lowering import IMPORTS, Lowering
from primitives.plugins import Plugin, install, loaded_plugins

ROOT = Path(__file__).parents[1]
MANUAL = (ROOT / "docs" / "plugins.md").read_text(encoding="utf-8")
EXAMPLE = re.search(r"```python\n(.*?)```", MANUAL, re.DOTALL)[1]
HALF = 0.5


def python(*words, folder=ROOT, code=0):
    done = subprocess.run(
        [sys.executable, *map(str, words)], cwd=folder, capture_output=True, text=True
    )
    assert done.returncode == code, done.stderr
    return done.stdout


def lowered(function):
    lowering, namespace = Lowering(), {}
    name = lowering.function(function).name
    exec("\n".join([IMPORTS, *lowering.texts]), namespace)
    return namespace[name]


def is_small(x) -> bool:
    return -2 < x <= 1 and x != 0


def varied(a, b):
    """Most of what a definition may contain."""
    total: float = a * HALF + math.pi
    # Comments are fine.
    if is_small(a) or not b:
        total += max(a, b, 0.25) ** 2
    elif a > b:
        return math.ceil(a / 2) - math.floor(b) + (a > 2)
    else:
        größe = a % 3 + b // 2
        total -= größe
    return (a or 7) + (b and total) + (math.sqrt(abs(a)) if b else math.exp(+a))


def test_lowering_keeps_the_meaning_of_python():
    for a, b in itertools.product([-3.5, -1.0, 0.0, 1.0, 2.5, 4.0], repeat=2):
        assert lowered(varied)(a, b) == pytest.approx(varied(a, b))


def test_arithmetic_is_protected():
    def risky(x):
        return 7 / x + 7 // x + math.log(x) + math.sqrt(x - 4) + x**-1

    assert lowered(risky)(0.0) == 7 + 7 + 0 + 2 + 1


@pytest.mark.parametrize(
    ("definition", "words"),
    [
        ("def f(x):\n while x: x -= 1\n return x", r":4: `while x:` is not supported"),
        ("def f(x): return [x][0]", "is not supported"),
        ("def f(x): return x[0]", "is not supported"),
        ("def f(x): return x.real", "not a finite number"),
        ("def f(x): return x ^ 2", r"write a power with \*\*"),
        ("def f(x): return 'x'", "not a finite number"),
        ("def f(x): return math.sin(x)", "call abs, min, max"),
        ("def f(x): return math.log(x, 2)", "must have 1 argument"),
        ("def f(x): return later", "not defined above"),
        ("def f(x):\n if x: return 1", "without returning a value"),
        ("def f(x): return", "`return` with a value"),
        ("def f(x):\n if x: y = 1\n return y", ":5: `y` may be read before"),
        ("def f(x): return g(x)", "recursive"),
        ("def f(x, y=2): return x", "without defaults"),
        ("def f(): return 1", "needs an argument"),
        ("def score(x): return x", "word of the language"),
        ("def mix(x): return x", "word of the language"),
        ("def let(x): return x", "word of the language"),
        ("def größe(x): return x", "ASCII"),
        ("def _f(x): return x", "starting with a letter"),
        ("class f: pass", "written with `def`"),
        ("def f(x) return x", ":3: SyntaxError"),
    ],
)
def test_mistakes_in_an_operator(definition, words):
    definition = definition.replace("g(x)", "loop(x)")
    source = f"import math, synth\n@synth.operator\n{definition}\n"
    if "loop" in source:
        source = f"def loop(x): return loop(x)\n{source}"
    before = loaded_plugins()
    with pytest.raises(synth.InputError, match=words):
        install(Plugin("mine.py", source))
    assert loaded_plugins() == before


@pytest.mark.parametrize(
    ("options", "arguments", "words"),
    [
        ("on='fliped'", "old", "did you mean 'flipped'"),
        ("on=[]", "old", "can be updated on"),
        ("start=float('nan')", "old", "finite number"),
        ("", "old, steps", "did you mean 'step'"),
        ("", "step", "old value first"),
        ("on='falsified'", "old, false_clauses", "on 'flipped' alone"),
    ],
)
def test_mistakes_in_a_property(options, arguments, words):
    source = f"import synth\n@synth.variable_property({options})\ndef f({arguments}): return 1\n"
    with pytest.raises(synth.InputError, match=f"^mine.py:3: .*{words}"):
        install(Plugin("mine.py", source))


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (None, "cannot read"),
        (b"\n1 / 0", "mine.py:2: ZeroDivisionError"),
        (b"raise SystemExit(3)", "mine.py:1: SystemExit"),
        (b"\x7fELF\x00\xff", "must be Python source"),
        (b"#" * 2_000_000, "at most"),
    ],
    ids=range(5),
)
def test_files_that_cannot_be_loaded(tmp_path, content, words):
    if content is not None:
        (tmp_path / "mine.py").write_bytes(content)
    with pytest.raises(synth.InputError, match=words):
        synth.load_plugin(tmp_path / "mine.py")


def test_a_script_with_own_primitives(tmp_path):
    log = tmp_path / "log"
    python("-m", "tests.plugin_script", log)
    assert log.read_text() == "the script ran\n"


def test_a_notebook_cell_that_is_run_again():
    script = """
        import linecache, synth
        from primitives.folding import value_of
        from primitives.text.meaning import parse_expression

        for number, factor in enumerate([2, 2, 3]):
            cell = f"@synth.operator\\ndef scaled(x):\\n    return {factor} * x\\n"
            name = f"<cell {number}>"
            linecache.cache[name] = (len(cell), None, cell.splitlines(True), name)
            try:
                exec(compile(cell, name, "exec"))
            except synth.InputError as error:
                print(error)
            print(value_of(parse_expression("scaled(4)")))
    """
    first, again, refusal, last = python("-c", textwrap.dedent(script)).splitlines()
    assert first == again == last == "8.0"
    assert "defined differently already" in refusal
