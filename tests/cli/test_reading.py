"""Archives as NumPy, SciPy and openpyxl write them, --pick, and the right side of solve."""

import datetime
from pathlib import Path

import numpy as np
import pytest
import scipy.sparse
from harness import SMALL, parse_plain, plain, run, smith

# In Hermite form, so that `hermite` copies it.
MATRIX = [[2, 1, -7, 4], [0, 3, 1230, -1]]


def read(*arguments):
    return parse_plain(smith("hermite", *arguments))


def workbook(**sheets):
    book = pytest.importorskip("openpyxl").Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save("a.xlsx")
    return "a.xlsx"


@pytest.mark.parametrize("last", [32767, -32767, 32768, -32768, 2**62, -(10**30)])
def test_a_large_file_is_widened_where_an_entry_needs_it(last):
    """It passes into shorts in pieces, and the piece with the last entry comes after others are stored."""
    n = 400
    a = np.tril(np.random.default_rng(1).integers(-32767, 32768, (n, n))).astype(object)
    np.fill_diagonal(a, 1)
    a[0, 0], a[-1, -1] = 3, last
    Path("a.txt").write_text(plain(a.tolist()))
    assert smith("det", "a.txt") == f"{3 * last}\n"
    if abs(last) < 2**63:
        np.save("a.npy", np.asfortranarray(a.astype(np.int64)))
        assert smith("det", "a.npy") == f"{3 * last}\n"
    Path("a.txt").write_text(plain(a.tolist()).replace(f" {last}\n", " 1x\n"))
    assert f"line {n + 1}: " in run("det", "a.txt", status=2).stderr


def test_workbooks():
    labelled = [["Relations"], [], [None, "a", "b", "c", "d"], *([datetime.date(2020, 1, 2), *row] for row in MATRIX)]
    assert read(workbook(Notes=[["Read me"]], Data=labelled)) == MATRIX
    assert read(workbook(Long=[[1, str(10**40 + 1)]])) == [[1, 10**40 + 1]]
    assert "2 matrices: 'A', 'B'" in run("form", workbook(A=[[1]], B=MATRIX), status=2).stderr
    assert read("a.xlsx", "--pick", "B") == MATRIX
    for cell, cause in ((10**15 + 1, "15 digits"), ("=A1+1", "no saved value"), (0.5, "not an integer")):
        message = run("form", workbook(A=[[1, cell]]), status=2).stderr
        assert "cell B1" in message and cause in message


@pytest.mark.parametrize("layout", ["csr", "csc", "coo", "dia", "bsr"])
def test_sparse_archives(layout):
    scipy.sparse.save_npz("a.npz", scipy.sparse.coo_matrix(MATRIX, dtype=float).asformat(layout))
    assert read("a.npz") == MATRIX


def test_duplicates_in_an_archive_add_up_unless_boolean():
    for kind, expected in ((bool, 1), (int, 2)):
        scipy.sparse.save_npz("a.npz", scipy.sparse.coo_matrix((np.array([0, 1, 1], kind), ([0] * 3, [0] * 3))))
        assert read("a.npz") == [[expected]]


def test_each_pick_goes_to_its_file():
    np.savez_compressed("a.npz", A=[[2, 0], [0, 3]], b=[4, 9], v=[[1, 1]])
    Path("b").write_text("4 9")
    Path("A").write_text("[2, 0; 0, 3]")
    expected = "numerator:\n2 1\n2\n3\ndenominator: 1\n"
    assert smith("solve", "--pick", "A", "--pick", "b", "a.npz", "a.npz") == expected
    assert smith("solve", "a.npz", "b", "--pick", "1") == expected
    assert smith("solve", "A", "a.npz", "--pick", "", "--pick", "b") == expected
    picked = smith("cokernel", "--coordinates", "a.npz", "a.npz", "--pick", "A", "--pick", "v")
    assert picked == smith("cokernel", "--coordinates", "-", "A", stdin="[[1, 1]]")
    assert "'A', 'b', 'v'" in run("form", "a.npz", status=2).stderr
    assert "more often" in run("form", "a.npz", "--pick", "A", "--pick", "b", status=2).stderr


def test_a_part_of_an_answer_reads_back():
    for options in ([], ["--json"], ["--to", "gap"], ["--to", "pari"], ["--to", "magma"]):
        smith("hermite", "-", "--transform", "-o", "answer", *options, stdin=plain(MATRIX))
        assert read("answer", "--pick", "H") == MATRIX


def test_flat_right_side_is_a_column():
    assert smith("solve", SMALL, "-", stdin="[1, 0, 0]") == smith("solve", SMALL, "-", stdin="3 1\n1\n0\n0\n")
    run("solve", SMALL, "-", stdin="[[1, 0, 0]]", status=2)
    Path("a").write_text("[2]")
    assert smith("solve", "a", "-", stdin="[2, 4, 6]") == "numerator:\n1 3\n1 2 3\ndenominator: 1\n"
