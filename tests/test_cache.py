"""The folder of compiled kernels."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from evaluators.codegen import cache
from primitives.errors import InputError

SCRIPT = """
from evaluators.codegen.compiled import compiled
from primitives.search.draws import nth_salt

kernel = compiled(nth_salt)
assert kernel(5, 3) == nth_salt(5, 3)
print("loaded" if kernel.run.stats.cache_hits else "compiled")
"""


def run_with(folder):
    environment = {**os.environ, "SYNTH_CACHE": str(folder)}
    environment.pop("NUMBA_CACHE_DIR", None)
    done = subprocess.run(
        [sys.executable, "-c", SCRIPT], env=environment, capture_output=True, text=True
    )
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.strip()


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setenv("SYNTH_CACHE", str(tmp_path))
    return tmp_path


def test_a_kernel_is_compiled_once_and_damage_heals(tmp_path):
    assert [run_with(tmp_path), run_with(tmp_path)] == ["compiled", "loaded"]
    (code,) = tmp_path.rglob("*.nbc")
    code.write_bytes(code.read_bytes()[:100])
    assert run_with(tmp_path) == "compiled"
    run_with(tmp_path)
    assert run_with(tmp_path) == "loaded"


def test_kernels_run_where_the_cache_cannot_be_written(tmp_path):
    # Permissions would not stop root.
    (tmp_path / "file").write_text("kept")
    assert run_with(tmp_path / "file" / "cache") == "compiled"
    assert (tmp_path / "file").read_text() == "kept"


def test_a_changed_source_is_replaced_with_all_that_came_of_it(folder):
    path = cache.stored("key", "right")
    path.write_text("wrong")
    path.with_name("stale").touch()
    assert cache.stored("key", "right") == path
    assert [file.read_text() for file in path.parent.iterdir()] == ["right"]


def test_the_least_recently_used_kernels_go_first(folder, monkeypatch):
    text = "#" * 2**18
    paths = {key: cache.stored(key, text) for key in "abcd"}
    for age, path in enumerate(paths.values()):
        os.utime(path.parent, (age, age))
    cache.stored("a", text)
    (folder / "other").write_text(text)
    monkeypatch.setenv("SYNTH_CACHE_MB", "0.5")
    cache.stored("e", "")
    assert [key for key, path in paths.items() if path.exists()] == ["a", "d"]
    assert (folder / "other").exists()


def test_kernels_in_use_outlast_the_limit(folder, monkeypatch):
    monkeypatch.setenv("SYNTH_CACHE_MB", "0")
    assert all(map(Path.exists, [cache.stored(key, "text") for key in "abc"]))


def test_a_bad_limit_is_named(folder, monkeypatch):
    monkeypatch.setenv("SYNTH_CACHE_MB", "lots")
    with pytest.raises(InputError, match="SYNTH_CACHE_MB"):
        cache.stored("key", "text")
