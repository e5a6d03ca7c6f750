"""The folder of compiled kernels."""

import os
import subprocess
import sys

import pytest

from evaluators.codegen import cache
from primitives.errors import InputError

SCRIPT = """
import sys
from evaluators.codegen.compiled import compiled
from primitives.rows.operators import power
from primitives.search.draws import nth_salt

kernel = compiled(nth_salt)
assert kernel(5, 3) == nth_salt(5, 3)
compiled(power)(2.0, 0.5)  # Needs libm to be linked.
print("compiled" if "numba" in sys.modules else "loaded")
"""


def run_with(folder):
    environment = {**os.environ, "SYNTH_CACHE": str(folder)}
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
    code = next(tmp_path.rglob("*.kernel"))
    code.write_bytes(code.read_bytes()[:100])
    assert run_with(tmp_path) == "compiled"
    assert run_with(tmp_path) == "loaded"


def test_kernels_run_where_the_cache_cannot_be_written(tmp_path):
    # Permissions would not stop root.
    (tmp_path / "file").write_text("kept")
    assert run_with(tmp_path / "file" / "cache") == "compiled"
    assert (tmp_path / "file").read_text() == "kept"


def test_the_least_recently_used_kernels_go_first(folder, monkeypatch):
    code = bytes(200_000)
    for age, key in enumerate("abcd"):
        cache.save(key, code)
        os.utime(cache.cache_folder() / f"{key}.kernel", (age, age))
    assert cache.load("a") == code
    (cache.cache_folder() / "other").write_bytes(code)
    monkeypatch.setenv("SYNTH_CACHE_MB", "0.5")
    cache.save("e", b"small")
    assert [key for key in "abcde" if cache.load(key)] == ["a", "d", "e"]
    assert (cache.cache_folder() / "other").exists()


def test_a_bad_limit_is_named(folder, monkeypatch):
    monkeypatch.setenv("SYNTH_CACHE_MB", "lots")
    with pytest.raises(InputError, match="SYNTH_CACHE_MB"):
        cache.save("key", b"code")
