"""What each command prints, and the common options."""

import json
from pathlib import Path

import pytest
from harness import ROOT, SMALL, contents, integers, parse_plain, plain, product, run, smith

A = parse_plain(SMALL.read_text())
SINGULAR = [[2, 4, 6], [1, 2, 3], [0, 6, 0], [3, 0, 9]]


def answer(*arguments, **options):
    return json.loads(smith(*arguments, "--json", **options))


def test_form():
    assert smith("form", "--list", "-", stdin=plain(SINGULAR)) == "1\n6\n0\n"
    assert smith("form", "--list", "-", stdin="0 3") == ""
    assert answer("form", SMALL) == {"rows": 3, "cols": 3, "rank": 3, "invariant_factors": ["1", "2", "144"]}
    big = 10**200 + 1
    diagonal = f"4 4 M\n1 1 {big}\n2 2 {big}\n0 0 0\n"
    assert smith("form", "--list", "-", stdin=diagonal) == f"{big}\n{big}\n0\n0\n"
    assert "001 [201 digits] (2 times)\n0 (2 times)\n--list" in smith("form", "-", stdin=diagonal)


def test_determinant_rank_and_unimodularity():
    assert smith("det", "-", stdin="[0, 5; 1, 0]") == "-5\n"
    assert answer("det", SMALL) == {"determinant": "288"}
    assert answer("rank", "-", stdin=plain(SINGULAR)) == {"rank": 2}
    assert smith("unimodular", "-", stdin="[2, 3; 1, 1]") == "yes\n"
    assert answer("unimodular", SMALL, status=1) == {"unimodular": False}
    assert "4 x 3" in run("det", "-", stdin=plain(SINGULAR), status=2).stderr


def test_solve():
    Path("b").write_text("1\n0\n0\n")
    x = answer("solve", SMALL, "b")
    assert product(A, integers(x["numerator"])) == [[int(x["denominator"])], [0], [0]]
    assert smith("solve", "--integer", SMALL, "b", status=1) == "none\n"
    none = answer("solve", "--integer", SMALL, "b", status=1)
    y, d = integers([none["obstruction"]]), int(none["denominator"])
    assert all(entry % d == 0 for entry in product(y, A)[0]) and y[0][0] % d != 0
    Path("b").write_text(plain(product(SINGULAR, [[1], [2], [3]])))
    x = answer("solve", "--integer", "-", "b", stdin=plain(SINGULAR))
    assert product(SINGULAR, integers(x["X"])) == product(SINGULAR, [[1], [2], [3]])
    assert integers(x["kernel"]) in ([[3], [0], [-1]], [[-3], [0], [1]])
    assert answer("solve", "-", "b", stdin="[1; 1; 1; 1]", status=1) == {"solvable": False}
    run("solve", SMALL, "b", status=2)


def test_hermite():
    assert smith("hermite", "-", stdin=plain(SINGULAR)) == plain([[1, 2, 3], [0, 6, 0], [0, 0, 0], [0, 0, 0]])
    rows = answer("hermite", "--transform", SMALL)
    assert product(integers(rows["U"]), A) == integers(rows["H"])
    columns = answer("hermite", "--transform", "--columns", SMALL)
    assert product(A, integers(columns["U"])) == integers(columns["H"]) != integers(rows["H"])


def test_cokernel_names_its_relations():
    result = run("cokernel", "-", stdin=plain(SINGULAR))
    assert (result.stdout, "Z^4 modulo the columns" in result.stderr) == ("Z^2 + Z/6\n", True)
    group = answer("cokernel", "--rows", "-", stdin=plain(SINGULAR))
    assert group == {"relations": "rows", "group": "Z + Z/6", "free_rank": 1, "torsion": ["6"]}
    generators = integers(answer("cokernel", "--rows", "--generators", SMALL)["generators"])
    found = answer("cokernel", "--rows", SMALL, "--coordinates", "-", stdin=plain(generators + A))
    assert integers(found["coordinates"]) == [[1, 0], [0, 1], [0, 0], [0, 0], [0, 0]]
    run("cokernel", SMALL, "--coordinates", "-", stdin="[1, 2]", status=2)


def test_homology():
    Path("d1").write_text("[0; 0; 0]")
    Path("d2").write_text("[1, 1, -1; 1, -1, 1]")
    assert [h["group"] for h in answer("homology", "--rows", "d1", "d2")["homology"]] == ["Z", "Z + Z/2", "0"]
    assert "zero" in run("homology", SMALL, SMALL, status=2).stderr


@pytest.mark.parametrize("matrix", [SINGULAR, SINGULAR[:3]])
def test_massager_says_why_there_is_none(matrix):
    message = run("massager", "-", "-o", "out", stdin=plain(matrix), status=2).stderr
    assert ("is singular" if len(matrix) == 3 else "4 x 3") in message and "smith form" in message
    assert contents(Path()) == {}


def test_transform():
    result = answer("transform", "-", stdin=plain(SINGULAR))
    assert list(result) == ["S", "U", "V"] and result["S"] == ["1", "6", "0"]
    diagonal = product(product(integers(result["U"]), SINGULAR), integers(result["V"]))
    assert diagonal == [[1, 0, 0], [0, 6, 0], [0, 0, 0], [0, 0, 0]]


@pytest.mark.parametrize("command", [["massager"], ["massager", "--full"], ["transform", "--want", "U,V,Uinv,Vinv"]])
def test_verify_rejects_a_change_to_any_file(command):
    smith(*command, SMALL, "-o", "out")
    assert smith("verify", SMALL, "out") == "verified\n"
    for path in sorted(Path("out").iterdir()):
        original = path.read_text()
        changed = parse_plain(original)
        changed[-1][-1] += 1
        path.write_text(plain(changed))
        assert answer("verify", SMALL, "out", status=1)["failure"]
        path.write_text(original)
    assert smith("verify", "-", "out", stdin="[1, 0, 0; 0, 2, 0; 0, 0, 144]", status=1).startswith("failed: ")
    Path("out/S.txt").write_text("1 2\n2 144\n")
    assert "column" in smith("verify", SMALL, "out", status=1)
    run("verify", SMALL, "nowhere", status=2)


@pytest.mark.parametrize(
    "name", ["plain", "mtx", "csv", "json", "pari", "gap", "magma", "maple", "mathematica", "sage"]
)
def test_verify_reads_every_format(name):
    for matrix in (SMALL.read_text(), "[2, 3; 1, 1]"):
        smith("massager", "-", "-o", "out", "--to", name, stdin=matrix)
        assert smith("verify", "-", "out", stdin=matrix) == "verified\n"


def test_generate():
    assert parse_plain(smith("generate", "vandermonde", 7)) == [[i**j % 7 for j in range(7)] for i in range(7)]
    for bits in (1, 8, 60, 61, 200):
        entries = sum(parse_plain(smith("generate", "random", 10, 20, "--bits", bits)), [])
        half = 2 ** (bits - 1)
        assert len(entries) == 200 and -half <= min(entries) < -half / 2 and half // 2 <= max(entries) < half
    assert smith("generate", "random", 3) != smith("generate", "random", 3, "--seed", 1)
    assert smith("generate", "vandermonde", 2, "--format", "csv") == "1,0\n1,1\n"


def test_same_seed_gives_same_bytes_on_any_threads():
    smith("generate", "vandermonde", 101, "-o", "a")
    for threads in (1, 3):
        smith("--threads", threads, "massager", "a", "--seed", 7, "-o", threads)
    assert contents(Path("1")) == contents(Path("3"))


def test_stats_and_notes_go_to_standard_error():
    result = run("form", "--stats", SMALL)
    assert result.stdout == smith("form", SMALL)
    assert all(f"{label}:" in result.stderr for label in ("reading", "total", "batches", "restarts", "kernel", "proof"))
    stats = json.loads(run("hermite", "--stats", "--json", SMALL).stderr)
    assert {"reading", "writing"} <= {phase["name"] for phase in stats["phases"]}
    assert "--format table" in run("rank", "-", stdin="1 2\n3 4\n").stderr
    assert run("rank", "-", "--quiet", stdin="1 2\n3 4\n").stderr == ""
    assert smith("rank", "-", "--format", "table", stdin="1 2\n3 4\n") == "2\n"


@pytest.mark.parametrize(("size", "status"), [("8", 3), ("0.5k", 3), ("1.5MB", 0), ("1GiB", 0), ("2 g", 0)])
def test_memory_sizes(size, status):
    run("rank", ROOT / "examples" / "petersen.txt", "--max-memory", size, status=status)


@pytest.mark.parametrize(
    "words",
    [
        "",
        "frobnicate",
        "form",
        "form a a",
        "form missing",
        "form a --nonsense",
        "form a --threads -1",
        "form a --seed 1x",
        "form a --method fast",
        "form a --format xml",
        "form a --format pari",
        "form a --max-memory 0",
        "form a --max-memory 5x",
        "form a --max-memory 1.2.3G",
        "hermite a --to npy",
        "transform a --want U,W",
        "solve - -",
        "generate hilbert 3",
        "generate vandermonde 0",
        "generate random 3 --bits 0",
    ],
)
def test_bad_usage(words):
    Path("a").write_text(plain(A))
    run(*words.split(), stdin=plain(A), status=2)


def test_names_and_contents_are_escaped():
    name = "a\n\x1b[2J\udcff"
    Path(name).write_text("1 2 3\n4 5 \x07\n")
    assert run("form", name, status=2).stderr == "smith: a\\x0a\\x1b[2J\\xff: line 2: '\\x07' is not an integer\n"
    assert "\x1b" not in run("form", SMALL, name, status=2).stderr
    assert "\x1b" not in run("form", SMALL, "-o", name + "/out", status=3).stderr
