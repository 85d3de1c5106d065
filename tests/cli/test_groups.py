"""Maps, subgroups, systems with many sides and chips, through the command."""

import json
from pathlib import Path

import pytest
from harness import integers, parse_plain, plain, product, run, smith


@pytest.fixture(autouse=True)
def files():
    contents = {"g": [[4, 0], [0, 6], [0, 0]], "z": [[12]], "f": [[6, 4, 1]], "h": [[2, 2, 0]], "k": [[1, 3, 0]]}
    for name, rows in contents.items():
        Path(name).write_text(plain(rows))
        Path(name + "t").write_text(plain(list(zip(*rows))))


def answer(*arguments, **options):
    return json.loads(smith(*arguments, "--json", **options))


def test_map():
    lines = "kernel = Z + (Z/2)^2\nimage = Z/12\ncokernel = 0\n"
    assert smith("map", "g", "z", "f") == smith("map", "--rows", "gt", "zt", "ft") == lines
    found = answer("map", "g", "z", "f", "--generators")
    assert found["kernel"] == {"group": "Z + (Z/2)^2", "free_rank": 1, "torsion": ["2", "2"]}
    assert [x % 12 for [x] in product(integers(found["kernel_generators"]), [[6], [4], [1]])] == [0, 0, 0]
    [x] = integers(answer("map", "g", "z", "f", "--preimages", "-", stdin="[[7]]")["preimages"])
    assert (6 * x[0] + 4 * x[1] + x[2]) % 12 == 7
    assert "relation in column 2" in run("map", "g", "z", "-", stdin="[[3, 1, 0]]", status=2).stderr
    assert "F is 3 x 1" in run("map", "g", "z", "ft", status=2).stderr
    run("map", "g", "z", "f", "--preimages", "z", "--generators", status=2)


def test_subgroups_and_orders():
    assert smith("subgroup", "g", "h") == "subgroup = Z/6\nquotient = Z + (Z/2)^2\nindex = infinite\n"
    assert answer("subgroup", "--rows", "gt", "h")["index"] == "0"
    pair = answer("subgroup", "g", "k", "h", "--generators")
    assert (pair["index"], pair["intersection_generators"]) == ("2", [["2", "0", "0"]])
    elements = "[[0, 4, 0], [0, 0, 1]]"
    assert answer("subgroup", "g", "h", "--members", "-", stdin=elements, status=1) == {"members": [["2"], None]}
    assert answer("cokernel", "g", "--coordinates", "-", "--orders", stdin=elements)["orders"] == ["3", "0"]
    assert answer("cokernel", "g", "--coordinates", "-", "--orders", "--modulus", 9, stdin=elements)["orders"] == [
        "3",
        "9",
    ]
    run("cokernel", "g", "--orders", status=2)
    assert "rows of 1 entries" in run("subgroup", "g", "ht", status=2).stderr


def test_intersect():
    assert parse_plain(smith("intersect", "gt", "h")) == [[12, 12, 0]]
    assert smith("intersect", "h", "k") == "0 3\n" and answer("intersect", "h", "k") == {"basis": []}
    run("intersect", "g", "h", status=2)


def test_right_sides():
    Path("b").write_text(plain([[4, 8, 1, 0, 0], [6, 0, 0, 6, 0], [0, 0, 0, 0, 1]]))
    result = run("solve", "g", "b", "--integer", status=1)
    assert result.stdout == "none\n" and result.stderr.endswith(": 1-2, 4\n")
    assert answer("solve", "g", "b", "--integer", status=1)["solvable_sides"] == [True, True, False, True, False]
    assert smith("solve", "g", "b", "--integer", "--each", status=1) == "1 1\n2 0\nnone\n0 1\nnone\n"
    lines = smith("solve", "g", "b", "--modulus", 3, "--each", "--json", status=1).splitlines()
    assert [json.loads(line)["solvable"] for line in lines] == [True, True, True, True, False]
    found = answer("solve", "g", "b", "--moduli", "-", stdin="3 0 1")
    errors = [
        [x - y for x, y in zip(*rows)]
        for rows in zip(product([[4, 0], [0, 6]], integers(found["X"])), parse_plain(Path("b").read_text()))
    ]
    assert not any([x % 3 for x in errors[0]] + errors[1]) and found["kernel"] == [["3"], ["0"]]
    assert answer("solve", "--rows", "gt", "h", "--moduli", "-", stdin="3 5 0")["kernel"] == [["3", "0"], ["0", "5"]]
    for faulty in ["--each"], ["--moduli", "z"], ["--moduli", "h", "--modulus", 2]:
        run("solve", "g", "b", *faulty, status=2)


def test_moduli():
    many = "[[2, 1], [1, 5]]\n[[0, 1], [1, 0]]\n"
    assert smith("det", "--each", "-", "--modulus", 6, stdin=many) == "3\n5\n"
    assert smith("rank", "--each", "-", "--modulus", 3, stdin=many) == "1\n2\n"
    assert smith("cokernel", "--each", "-", "--modulus", "3^5", stdin=many) == "Z/9\n0\n"
    assert smith("cokernel", "g", "--modulus", 8) == "Z/2 + Z/4 + Z/8\n"
    assert smith("sandpile", "-", "--modulus", 6, stdin="CV\nC~\n") == "Z/3\n(Z/2)^2\n"
    assert "prime" in run("rank", "g", "--modulus", 6, status=2).stderr


@pytest.mark.parametrize("sink", [[], ["--sink", "c"]])
def test_generators_are_read_back_as_chips(sink):
    Path("graph").write_text('graph { "a b" -- "x,[y]" [weight=4]; "x,[y]" -- c [weight=8]; c -- "é\\"" [weight=2] }')
    text = smith("sandpile", "graph", "--generators", *sink)
    listed = "\n".join(map(json.dumps, answer("sandpile", "graph", "--generators", *sink)["generators"]))
    for chips in text.split("\n", 1)[1], listed:
        found = answer("sandpile", "graph", "--coordinates", "-", *sink, stdin=chips)
        assert integers(found["coordinates"]) == [[1, 0, 0], [0, 1, 0], [0, 0, 1]]


def test_faulty_chips():
    Path("one").write_text("C~\n")
    Path("two").write_text("C~\nCV\n")
    for graph, chips, cause in (
        ("one", "[0]", "no class"),
        ("one", "[4] - [0]", "'4' is not a vertex"),
        ("one", "[0, 1]", "several vertices"),
        ("two", "[1] - [0]", "--pick"),
        ("-", "C~", "standard input"),
    ):
        assert cause in run("sandpile", graph, "--coordinates", "-", stdin=chips, status=2).stderr
    assert smith("sandpile", "two", "--pick", 2, "--coordinates", "-", stdin="3[0] - 3[3]") == "Z/3\nclass: 0\n"
