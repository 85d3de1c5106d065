"""--each: how a file is cut into matrices, and that the answers come in order as the file arrives."""

import gzip
import json
import math
import random
import subprocess
from pathlib import Path

import pytest
from harness import SMITH, plain, run, smith


def table(matrix):
    return "".join(" ".join(map(str, row)) + "\n" for row in matrix)


def noise(count):
    """The first could be read as a plain matrix of 1 x 2."""
    generator = random.Random(1)
    entries = [*range(-3, 4), 2**63, -(10**30)]
    return [[[1, 2], [3, 4]], *([generator.choices(entries, k=2) for _ in range(2)] for _ in range(count))]


def determinant(a):
    return a[0][0] * a[1][1] - a[0][1] * a[1][0]


def factors(a):
    content = math.gcd(*a[0], *a[1])
    return f"{content} {abs(determinant(a)) // max(content, 1)}"


LAYOUTS = {
    "tables": lambda a: table(a) + "\n",
    "tables under comments, from Windows": lambda a: ("# next\n" + table(a) + " \n\n").replace("\n", "\r\n"),
    "plain": lambda a: plain(a) + "\n",
    "plain lines": lambda a: plain(a).replace("\n", " ") + "\n",
    "lists": lambda a: f"{a}\n",
    "lists on two lines": lambda a: f"[{a[0]},\n {a[1]}]\n",
    "pari": lambda a: f"[{a[0][0]},{a[0][1]};{a[1][0]},{a[1][1]}]\n",
    "rows in brackets": lambda a: f"[{a[0][0]} {a[0][1]}]\n[{a[1][0]} {a[1][1]}]\n\n",
    "csv": lambda a: table(a).replace(" ", ",") + "\n",
    "matrix market": lambda a: (
        f"%%MatrixMarket matrix array integer general\n2 2\n{a[0][0]}\n{a[1][0]}\n{a[0][1]}\n{a[1][1]}\n\n"
    ),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_layout_gives_the_answers_in_order(layout):
    matrices = noise(8000)
    text = "".join(map(LAYOUTS[layout], matrices)).rstrip()
    result = run("det", "--each", "-", "--threads", 3, stdin=text)
    assert result.stdout.split() == [str(determinant(a)) for a in matrices]
    assert len(result.stderr.splitlines()) <= 2


@pytest.mark.parametrize(
    "text",
    ["[[1,2],[3]]", "[[1,2],[3,4]]]", "[[1,2],[3,4],]", "[[1,,2]]", "[[1 -2],[3 4]]", "[[]]", "[[2],[4]]", "[[2,4]];",
     "[[1,2]] [[3,4]]", "[[1,2],[3,4.5]]", "[[007,-0]]", "[[2,4]]'", "[[1,2][3,4]]", "[[-]]",
     "2 4\n6", "1 2-3", "2 000\n6 4"],
)  # fmt: skip
def test_one_matrix_is_read_as_without_each(text):
    alone = run("form", "--json", "-", stdin=text, status=None)
    assert run("form", "--json", "--each", "-", stdin=text, status=alone.returncode).stdout == alone.stdout


def test_a_compressed_file():
    matrices = noise(20_000)
    Path("many.gz").write_bytes(gzip.compress("\n".join(map(table, matrices)).encode(), 1))
    assert smith("form", "--each", "many.gz").splitlines() == list(map(factors, matrices))


@pytest.mark.parametrize(
    "command", [["form"], ["form", "--modulus", 4], ["cokernel"], ["cokernel", "--rows"], ["rank"]]
)
def test_json_lines_are_the_single_answers(command):
    lines = ["[[2, 4, 6], [0, 6, 12]]", "[[0], [0]]", "[[7]]"]
    expected = [json.loads(smith(*command, "--json", "-", stdin=line)) for line in lines]
    answers = smith(*command, "--json", "--each", "-", stdin="\n".join(lines))
    assert list(map(json.loads, answers.splitlines())) == expected


def test_text_lines():
    text = "[[2, 4, 6], [0, 6, 12]]\n[[0], [0]]\n"
    assert smith("cokernel", "--each", "-", stdin=text) == "Z/2 + Z/6\nZ^2\n"
    assert smith("rank", "--each", "-", stdin=text) == "2\n0\n"
    assert smith("form", "--each", "-", stdin="0 3\n\n1 1\n5\n") == "\n5\n"
    assert smith("form", "--each", "-", stdin="# nothing\n\n") == ""


def test_two_readings_get_a_note_and_the_format_decides():
    text = "1 2\n3 4\n\n2 1\n6 8\n"
    result = run("form", "--each", "-", stdin=text)
    assert result.stdout == "1\n2\n" and "line 1: read the first two numbers" in result.stderr
    result = run("form", "--each", "-", "--format", "table", stdin=text)
    assert (result.stdout, result.stderr) == ("1 2\n1 10\n", "")


def test_a_long_matrix_among_short_ones():
    long = [[10**3000 if i == j else 0 for j in range(400)] for i in range(400)]
    assert smith("rank", "--each", "-", stdin="\n".join(map(table, [[[1, 1, 1]], long, [[0]]]))) == "1\n400\n0\n"


@pytest.mark.parametrize(
    ("bad", "message"),
    [("1 2 3\n4 5.5 6\n", "line 120002: "), ("1 2 3\n4 5 6\n", "matrix 40001 is not square")],
)
def test_a_fault_comes_after_the_answers_before_it(bad, message):
    Path("many").write_text("5 2\n3 4\n\n" * 40_000 + bad + "\n1 0\n0 1\n")
    result = run("det", "--each", "many", status=None)
    assert (result.returncode, result.stdout) == (2, "14\n" * 40_000) and message in result.stderr
    run("det", "--each", "many", "-o", "answers", status=2)
    assert not Path("answers").exists()


def test_refusals():
    assert "null bytes" in run("rank", "--each", "-", stdin="1\0", status=2).stderr
    assert "cannot read" in run("rank", "--each", "missing", status=2).stderr
    assert "line 1" in run("rank", "--each", "-", stdin="[[1, 2],", status=2).stderr
    assert "--pick" in run("rank", "--each", "-", "--pick", 1, status=2).stderr
    assert "--generators" in run("cokernel", "--each", "-", "--generators", status=2).stderr


def test_an_answer_does_not_wait_for_the_end():
    command = [SMITH, "det", "--each", "-"]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, bufsize=1) as child:
        for k in range(3):
            child.stdin.write(f"[[{k}, 0], [0, 2]]\n")
            assert child.stdout.readline() == f"{2 * k}\n"
    assert child.returncode == 0


def test_a_file_may_be_longer_than_the_memory():
    Path("many").write_text((" " * 200 + "[[3]]\n") * 50_000)
    assert smith("det", "--each", "many", "--max-memory", "5M") == "3\n" * 50_000
