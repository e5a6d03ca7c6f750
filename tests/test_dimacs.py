import bz2
import csv
import gzip
import lzma
import os
import random
import subprocess
import sys

import numpy as np
import pytest
from pysat.formula import CNF, WCNF
from pysat.solvers import Solver

from evaluators.dimacs import read_dimacs, reader, streams, write_dimacs
from evaluators.formula import Formula
from primitives.errors import InputError
from tests.shared import SHARED, needs_shared

TEXT = "c café\np cnf 12 2\n1 -12 0\n2 3 0\n"
CLAUSES = [[1, -12], [2, 3]]


@pytest.fixture(params=[1, streams.CHUNK_SIZE], ids=["bytewise", "whole"])
def read(request, tmp_path, monkeypatch):
    """Reads given content, cut at every byte or not at all."""
    monkeypatch.setattr(reader, "read_chunks", lambda p: streams.read_chunks(p, request.param))

    def run(content, **options):
        path = tmp_path / "input"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_dimacs(path, **options)

    return run


FORMS = {
    "plain": TEXT,
    "crlf": TEXT.replace("\n", "\r\n"),
    "cr": TEXT.replace("\n", "\r"),
    "tabs": TEXT.replace(" ", " \t"),
    "upper case": TEXT.upper(),
    "no final newline": TEXT.rstrip(),
    "percent": TEXT + "%\n0\n\n",
    "end of text": TEXT + "\x1a",
    "layout": "\n p cnf 12 2 c why\n1\nc 5 0\n-12 0 2 3 c 7\n0c end",
    **{name: TEXT.encode(name) for name in ("utf-8-sig", "latin-1", "utf-16", "utf-32")},
    **{name: TEXT.encode(name) for name in ("utf-16-le", "utf-16-be")},
    **{module.__name__: module.compress(TEXT.encode()) for module in (gzip, bz2, lzma)},
    "packed utf-16": gzip.compress(TEXT.encode("utf-16")),
}


@pytest.mark.parametrize("form", FORMS)
def test_forms_of_one_formula(read, form):
    formula = read(FORMS[form])
    assert (formula.variables, list(formula.clauses())) == (12, CLAUSES)


@pytest.mark.parametrize(
    "clauses", [[], [[]], [[1], []], [[1, 1, -1]], [list(range(1, 3000))]], ids=lambda c: len(c)
)
def test_clauses_are_kept_as_written(read, clauses):
    body = "".join(" ".join(map(str, [*clause, 0])) + "\n" for clause in clauses)
    assert list(read(f"p cnf 3000 {len(clauses)}\n{body}").clauses()) == clauses


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", ":1: not DIMACS.*empty"),
        ("c only", ":1: not DIMACS"),
        ("hello world\n", ":1: not DIMACS"),
        ("c\r\nc\r\n1 2 0\r\n", ":3: not DIMACS"),
        (bytes(range(256)), ":1: not DIMACS"),
        ("p wcnf 2 1 9\n9 1 0\n", ":1: this is WCNF"),
        ("c new style\nh 1 2 0\n", ":2: this is WCNF"),
        ("p cnf 2 1\na 1 0\ne 2 0\n1 2 0\n", ":2: this is QDIMACS"),
        ("p cnf 2 1\nx1 2 0\n", ":2: this is an XOR"),
        ("p cnf 2 1\n1 0\np cnf 2 1\n", ":3: a second header"),
        ("p cnf 2\n1 0\n", ":1: the header must"),
        ("p cnf 2 1 5\n1 0\n", ":1: the header must"),
        ("p cnf -2 1\n", ":1: the header must"),
        ("p edge 2 1\n", ":1: the header must"),
        ("p cnfcnfcnfcnfcnf 2 1\n", ":1: the header must"),
        *[
            (f"p cnf 2 1\n\n1 {bad} 0\n", ":3: not DIMACS")
            for bad in "1.5 1-2 - --1 -0 a é".split()
        ],
        ("p cnf 1000000000000 1\n", ":1: 1000000000000 variables are over the limit"),
        ("p cnf 1 1000000000000\n", ":1: 1000000000000 clauses are over the limit"),
        ("p cnf 1 1\n4294967297 0\n", ":2: .*4294967297"),
        (f"p cnf 1 1\n{2**64 + 1} 0\n", ":2: a number of more than"),
        (gzip.compress(TEXT.encode(), mtime=0)[:-9], "truncated archive"),
        (lzma.compress(TEXT.encode())[:30] + bytes(40), "damaged"),
        (b"PK\3\4 and so on", "zip archive"),
    ],
)
@pytest.mark.parametrize("relaxed", [False, True])
def test_refusals_name_the_cause_and_the_line(read, content, message, relaxed):
    with pytest.raises(InputError, match=f"input.*{message}"):
        read(content, relaxed=relaxed)


@pytest.mark.parametrize(
    ("content", "message", "variables", "clauses"),
    [
        ("c\np cnf 2 3\n1 0\n", ":2: .* 3 clauses but the file has 1;", 2, [[1]]),
        ("p cnf 2 1\n1 0\n2 0\n", ":1: .* 1 clauses but the file has 2;", 2, [[1], [2]]),
        ("p cnf 2 1\n1 -7 0\n", ":2: .* 2 variables but variable 7", 7, [[1, -7]]),
        ("p cnf 2 2\n1 0\n1 2", ":3: the last clause has no closing 0", 2, [[1], [1, 2]]),
        ("p cnf 2 1\n1 0\n0\n", ":1: .* 1 clauses but the file has 2;", 2, [[1]]),
    ],
)
def test_a_mismatch_needs_relaxed(read, content, message, variables, clauses):
    with pytest.raises(InputError, match=message + ".*--relaxed"):
        read(content)
    formula = read(content, relaxed=True)
    assert (formula.variables, list(formula.clauses())) == (variables, clauses)


def test_damaged_text_is_refused_or_read_as_a_plain_split_reads_it(read):
    generator = random.Random(1)
    accepted = 0
    for _ in range(300):
        body = list("1 -12 0\n2 3 0\n-4 0\n")
        for _ in range(2):
            body[generator.randrange(len(body) - 3)] = generator.choice("0123- \n\t.px")
        try:
            formula = read("p cnf 99 3\n" + "".join(body))
        except InputError:
            continue
        accepted += 1
        assert formula.literals.tolist() == [int(word) for word in "".join(body).split()]
        assert formula.clause_count == 3
    assert 10 < accepted < 290


@needs_shared
def test_files_from_the_wild():
    folder = SHARED / "dimacs-forms"
    rows = csv.DictReader((folder / "EXPECTED.tsv").read_text().splitlines(), delimiter="\t")
    for row in rows:
        path = folder / row["file"]
        if row["expected"] == "MISMATCH":
            with pytest.raises(InputError, match="the header declares"):
                read_dimacs(path)
            read_dimacs(path, relaxed=True)
            continue
        with Solver(name="minisat22") as solver:
            solver.append_formula(list(read_dimacs(path).clauses()))
            assert solver.solve() == (row["expected"] == "SAT"), path


def test_compressed_standard_input():
    program = "from evaluators.dimacs import read_dimacs; print(list(read_dimacs('-').clauses()))"
    done = subprocess.run([sys.executable, "-c", program], input=FORMS["lzma"], capture_output=True)
    assert done.stdout.decode().strip() == str(CLAUSES)


def test_unreadable_paths(tmp_path):
    for path in (tmp_path, tmp_path / "absent.cnf"):
        with pytest.raises(InputError, match="cannot read"):
            read_dimacs(path)


@pytest.mark.parametrize("suffix", ["", *streams.COMPRESSIONS])
def test_pysat_reads_what_is_written(tmp_path, suffix):
    clauses = [[1, -10, 100_000_000], [-99_999_999], [9, 9]]
    path = tmp_path / f"out.cnf{suffix}"
    write_dimacs(Formula.from_clauses(clauses), path, ["two\n1 0"])
    written = CNF(from_file=str(path))
    assert (written.clauses, written.comments) == (clauses, ["c two", "c 1 0"])
    assert os.listdir(tmp_path) == [path.name]


def test_a_formula_of_many_chunks_round_trips(tmp_path):
    literals = np.random.default_rng(1).integers(-50, 50, 900_000, dtype=np.int32)
    literals[-1] = 0
    formula = Formula(50, literals)
    write_dimacs(formula, tmp_path / "big.cnf")
    assert read_dimacs(tmp_path / "big.cnf").digest == formula.digest


def test_a_failed_write_keeps_the_old_file(tmp_path):
    def comments():
        yield "first"
        raise KeyboardInterrupt

    path = tmp_path / "out.cnf"
    path.write_text("old")
    with pytest.raises(KeyboardInterrupt):
        write_dimacs(Formula.from_clauses([[1]]), path, comments())
    assert (path.read_text(), os.listdir(tmp_path)) == ("old", ["out.cnf"])
    with pytest.raises(InputError, match="cannot write"):
        write_dimacs(Formula.from_clauses([[1]]), tmp_path / "absent" / "out.cnf")


def test_formulas_from_clause_lists_arrays_and_pysat():
    for source in (CLAUSES, np.array(CLAUSES), iter(CLAUSES), CNF(from_clauses=CLAUSES)):
        formula = Formula.from_clauses(source)
        assert (formula.variables, list(formula.clauses())) == (12, CLAUSES)
    assert Formula.from_clauses([], variables=4).variables == 4


@pytest.mark.parametrize(
    ("clauses", "variables", "message"),
    [
        ([[1], [2, 0]], None, "clause 2 holds 0"),
        ([[1.5]], None, "not a list of integers"),
        ([1, 2], None, "not a list of integers"),
        ("a.cnf", None, "list of clauses"),
        ([[10**12]], None, "over the limit"),
        ([[-(2**31)]], None, "over the limit"),
        ([[-3]], 2, "2 variables are declared but 3"),
        ([], -1, "not a number of variables"),
        (WCNF(), None, "not plain CNF"),
    ],
)
def test_bad_clause_lists(clauses, variables, message):
    with pytest.raises(InputError, match=message):
        Formula.from_clauses(clauses, variables)
