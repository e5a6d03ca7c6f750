import gzip
from pathlib import Path

import pytest

from evaluators.instances import find_instances, load_instances
from primitives.errors import InputError
from tests.shared import SHARED, needs_shared

CNF = b"c tiny\np cnf 2 1\n1 -2 0\n"


@pytest.fixture(autouse=True)
def elsewhere(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def put(name, content=CNF):
    path = Path(name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)
    return path


def test_a_folder_gives_its_formulas_in_order_and_nothing_else():
    wanted = [put("d/a.CNF"), put("d/b/bare"), put("d/b/z.cnf.gz", gzip.compress(CNF))]
    for clutter in ("README", ".DS_Store", "._a.cnf", ".git/x.cnf", "a.cnf~", "q.qdimacs"):
        put(f"d/{clutter}")
    put("d/notes.txt", b"some notes\n")
    put("d/all.zip", b"PK\3\4....")
    Path("d/b/loop").symlink_to("..")
    assert find_instances(["d"]) == wanted
    assert [formula.name for formula in load_instances(["d"])] == list(map(str, wanted))


def test_duplicates_are_dropped():
    first, second = put("d/a.cnf"), put("d/b.cnf")
    assert find_instances([second, "d", first.resolve()]) == [second, first]


@pytest.mark.parametrize(
    "line",
    [
        "cnf/a.cnf",
        "sets/cnf/a.cnf",
        "1234 cnf/a.cnf",
        "cnf/a.cnf SAT 0.5",
        "-1\tcnf/a.cnf\tSAT",
        '"7","cnf/a.cnf","info"',
        "cnf\\a.cnf  # from Windows",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_list_lines(line, encoding):
    instance = put("sets/cnf/a.cnf")
    listing = put("sets/train.txt", f"# training set\r\n\r\n{line}\r\n".encode(encoding))
    assert find_instances([listing]) == [instance]


def test_listed_names_with_spaces_and_folders():
    wanted = [put("my set/a b.cnf"), put("my set/c d.cnf"), put("more/e.cnf")]
    assert find_instances([put("list", b"my set/a b.cnf\n5 'my set/c d.cnf'\nmore\n")]) == wanted


@needs_shared
def test_a_paramils_list():
    text = (SHARED / "scenarios" / "instance-list.txt").read_bytes()
    wanted = [put(name.decode()) for name in text.split()]
    assert find_instances([put("scenario/list.txt", text)]) == wanted


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"a.cnf\n3 gone.cnf\n", "given:2: no instance 'gone.cnf'"),
        (b"# nothing\n", "given: .*empty"),
        (b"p wcnf 1 1 2\n", "given:1: this is WCNF"),
        (b"1 -2 0\n", "given:1: not DIMACS"),
        (b"\x7fELF\0\0", "given:1: not DIMACS"),
    ],
)
def test_bad_files(content, message):
    put("a.cnf")
    with pytest.raises(InputError, match=message):
        load_instances([put("given", content)])


def test_missing_paths_and_empty_folders():
    put("d/README")
    for paths, message in [(["d"], "no CNF files"), (["x"], "no such file"), ([], "no instances")]:
        with pytest.raises(InputError, match=message):
            find_instances(paths)


def test_relaxed_reaches_the_reader():
    path = put("short.cnf", b"p cnf 1 2\n1 0\n")
    with pytest.raises(InputError, match="2 clauses"):
        load_instances([path])
    assert load_instances([path], relaxed=True)[0].clause_count == 1
