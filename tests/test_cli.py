"""What all commands share: help, errors, completion, TOML files, and the installed package."""

import os
import shutil
import subprocess
import sys
import tomllib
import zipfile

import pytest

import synth
from synth import cli
from tests.shared import ROOT
from tests.solver_runs import SYNTH, parsed, run

PACKAGES = ("synth", "populations", "evaluators", "primitives")


def test_the_version_is_that_of_the_distribution(capsys):
    version = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    with pytest.raises(SystemExit, match="0"):
        cli.main(["--version"])
    assert capsys.readouterr().out == f"synth {version}\n"


@pytest.mark.parametrize("command", cli.COMMANDS)
def test_every_command_has_help_with_an_example(command, capsys):
    with pytest.raises(SystemExit, match="0"):
        cli.main([command, "--help"])
    assert f"synth {command}" in capsys.readouterr().out.partition("\n\n")[2]


def test_help_imports_nothing_heavy():
    script = "import sys, synth.cli; synth.cli.build_parser(); print(*sys.modules)"
    loaded = set(run([sys.executable, "-c", script]).stdout.split())
    assert "synth.commands.solve" in loaded
    assert not loaded & {"numpy", "numba", "sympy", "scipy", "deap", "matplotlib", "lark"}


def test_public_names_exist_for_python_and_for_type_checkers():
    source = (ROOT / "synth" / "__init__.py").read_text()
    for name in set(synth.__all__) - {"__version__"}:
        assert getattr(synth, name).__name__ == name
        assert f"{name} as {name}" in source
    assert not hasattr(synth, "absent")


def test_a_shadowing_file_is_named(tmp_path):
    (tmp_path / "primitives.py").write_text("")
    (tmp_path / "mine.py").write_text("import synth\n")
    done = run([sys.executable], tmp_path / "mine.py", env={**os.environ, "PYTHONPATH": str(ROOT)})
    assert f"{tmp_path / 'primitives.py'} shadows" in done.stderr


@pytest.mark.parametrize(
    ("error", "message"),
    [(MemoryError(), "out of memory"), (OSError(28, "No space", "f"), "synth: f: No space\n")],
)
def test_failures_of_the_machine_are_plain_messages(error, message, monkeypatch, capsys):
    def fail(arguments):
        raise error

    monkeypatch.setattr("synth.commands.solve.run", fail)
    assert cli.main(["solve", "f"]) == 1
    assert message in capsys.readouterr().err


@pytest.mark.parametrize(
    ("line", "word"), [("synth sol", "solve"), ("synth solve --ma", "--max-steps")]
)
def test_completion(line, word, tmp_path):
    protocol = {"_ARGCOMPLETE": "1", "COMP_LINE": line, "COMP_POINT": str(len(line))}
    protocol["_ARGCOMPLETE_STDOUT_FILENAME"] = str(tmp_path / "words")
    run(SYNTH, env=os.environ | protocol)
    assert (tmp_path / "words").read_text().split() == [word]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_an_experiment_file_equals_its_flags(encoding, tmp_path, capsys):
    def experiment(text):
        (tmp_path / "e.toml").write_text(text, encoding=encoding, newline="\r\n")
        return cli.main(["run", str(tmp_path / "e.toml")])

    assert not experiment(
        'command = "generate"\nfamily = "ksat"\nvariables = 50\nsatisfiable = true\n'
        'split = false\nout = "-größe"'
    )
    (file,) = (tmp_path / "-größe").iterdir()
    (tmp_path / "own.sls").write_text(synth.load("adaptnovelty+").text)
    assert 10 == experiment(
        f'command = "solve"\nfile = "-größe/{file.name}"\nalgorithm = ["own.sls"]\nseed = 3\n'
        "max_steps = 1e6\npreprocess = true"
    )
    from_file = parsed(capsys.readouterr().out)
    cli.main(["solve", str(file), "--seed", "3", "--preprocess"])
    assert from_file == parsed(capsys.readouterr().out)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("seed = 1", "'command' is missing"),
        ('command = "run"', "must be one of"),
        ("command = solve", "line 1"),
        ('command = "solve"\nsede = 1', "did you mean 'seed'"),
        ('command = "solve"\nfile = "f"\nseed = -1', "whole number"),
        ('command = "solve"\nseed = [1, 2]', "one value"),
        ('command = "solve"\nrelaxed = "no"', "true or false"),
        ('command = "solve"\nmax_steps = 1\nmax-steps = 2', "twice"),
        ('command = "solve"\n[seed]', "a number or a text"),
        ('command = "solve"\nfile = "größe"', "UTF-8"),
        ('command = "export"\nto = "c"', "required: ALG"),
    ],
)
def test_a_wrong_experiment_file(text, words, tmp_path, capsys):
    (tmp_path / "e.toml").write_text(text, encoding="latin-1")
    assert cli.main(["run", str(tmp_path / "e.toml")]) == 1
    message = capsys.readouterr().err
    assert words in message and "e.toml" in message


def test_the_wheel_is_complete_and_runs_outside_the_checkout(tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    for package in PACKAGES:
        shutil.copytree(ROOT / package, source / package, ignore=shutil.ignore_patterns("__py*"))
    expected = {p.relative_to(source).as_posix() for p in source.rglob("*") if p.is_file()}
    for name in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / name, source)
    build = [sys.executable, "-m", "build", "--wheel", "--outdir", tmp_path, source]
    subprocess.run(build, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("satsynth-*.whl"))) as wheel:
        assert {name for name in wheel.namelist() if ".dist-info" not in name} == expected
        wheel.extractall(site)
    outside = {"cwd": tmp_path, "env": {**os.environ, "PYTHONPATH": str(site)}}
    place = run([sys.executable, "-c", "import synth; print(synth.__file__)"], **outside)
    assert place.stdout.startswith(str(site))
    done = run(SYNTH, "solve", "-", input="p cnf 2 2\n1 0 -1 -2 0\n", **outside)
    assert (done.returncode, parsed(done.stdout).model) == (10, [1, -2])
    assert "SearchAny" in run(SYNTH, "export", "walksat", "--to", "c", **outside).stdout
