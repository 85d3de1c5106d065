"""Round trips with the real PARI, GAP, NumPy, SciPy and SymPy."""

import json
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
import scipy.io
import scipy.sparse
import sympy
from harness import gp, integers, parse_plain, plain, run, smith

BIG = 10**150
# In Hermite form, so that `hermite` copies them.
MATRICES = [[[5]], [[1, -2, 3]], [[1], [0], [0]], [[2, 1, -BIG, 4], [0, 3, 7, -1], [0, 0, 0, 0]]]


def written(matrix, name):
    return smith("hermite", "-", "--format", "plain", "--to", name, stdin=plain(matrix))


def read(text):
    return parse_plain(smith("hermite", "-", stdin=text))


def read_exactly(path, size):
    """The matrix in a file, as the X of I X = B."""
    return integers(json.loads(smith("solve", "-", path, "--json", stdin=plain(np.eye(size, dtype=int))))["numerator"])


@pytest.mark.parametrize("matrix", MATRICES)
def test_pari(matrix):
    size, printed, displayed = gp(f"A = {written(matrix, 'pari').strip()}; print(matsize(A)); print(A); A\n").split(
        "\n", 2
    )
    assert json.loads(size) == [len(matrix), len(matrix[0])]
    assert read(printed) == read(displayed) == matrix


def test_pari_takes_a_whole_answer():
    statements = smith("transform", "-", "--to", "pari", stdin="[2, 4; 6, 9]")
    assert gp(statements + "print(U * [2, 4; 6, 9] * V == matdiagonal(S[, 1]))").split()[-1] == "1"


@pytest.mark.skipif(not shutil.which("gap"), reason="GAP is not installed")
def test_gap():
    script = 'PrintTo("range", [[1 .. 3], [0, 4 .. 8]]);\n'
    for i, matrix in enumerate(MATRICES):
        script += f'A := {written(matrix, "gap")};; PrintTo("{i}", "A := ", A, ";");\n'
    script += smith("hermite", "-", "--transform", "--to", "gap", stdin="[2, 4; 6, 9]").replace(";", ";;")
    script += 'PrintTo("check", U * [[2, 4], [6, 9]] = H); Display(A);\n'
    displayed = subprocess.run(["gap", "-q", "-A", "--bare"], input=script, capture_output=True, text=True, check=True)
    assert [read(Path(str(i)).read_text()) for i in range(len(MATRICES))] == MATRICES
    assert "\\\n" in Path("3").read_text()
    assert read(displayed.stdout) == MATRICES[-1]
    assert read_exactly("range", 2) == [[1, 2, 3], [0, 4, 8]]
    assert Path("check").read_text() == "true"


def test_sympy_and_json():
    for matrix in MATRICES:
        a = sympy.Matrix(matrix)
        for text in (str(a), repr(a), sympy.pretty(a, use_unicode=True, wrap_line=False), json.dumps(matrix, indent=1)):
            assert read(text) == matrix
        assert integers(json.loads(written(matrix, "json"))) == matrix


@pytest.mark.parametrize(
    "kind", ["?", "i1", "u1", ">i2", "<u2", "<i4", ">u4", "<i8", ">i8", "<u8", "<f2", ">f4", "<f8"]
)
def test_npy(kind):
    a = np.array([[1, -2, 3], [100, 0, -128]]).astype(kind)
    for order, version in (("C", (1, 0)), ("F", (3, 0))):
        with open("a.npy", "wb") as file:
            np.lib.format.write_array(file, np.asarray(a, order=order), version)
        assert read_exactly("a.npy", 2) == integers(a)


def test_numpy_text():
    a = np.random.default_rng(1).integers(-(10**6), 10**6, (3, 30))
    for options in ({}, {"fmt": "%d", "delimiter": ","}, {"delimiter": "\t", "header": "a title"}, {"delimiter": ";"}):
        np.savetxt("a.gz", a, **options)
        assert read_exactly("a.gz", 3) == a.tolist()
    for text in (str(a), repr(a), repr(a % 100 * 1.0)):
        Path("a").write_text(text)
        assert read_exactly("a", 3) == (a % 100 if "." in text else a).tolist()
    smith("generate", "vandermonde", 3, "--to", "csv", "-o", "a.csv")
    assert np.loadtxt("a.csv", delimiter=",").tolist() == [[1, 0, 0], [1, 1, 1], [1, 2, 1]]


def test_what_numpy_loses_is_refused():
    np.savetxt("rounded", np.array([[2**53 + 1, 1, 1]]))
    np.save("pickled.npy", np.array([[BIG]], dtype=object))
    Path("elided").write_text(str(np.ones((40, 40), dtype=int)))
    for name, cause in (("rounded", "lost digits"), ("pickled.npy", "pickle"), ("elided", "left out")):
        assert cause in run("form", name, status=2).stderr


def test_scipy():
    a = np.random.default_rng(2).integers(-3, 4, (5, 5))
    for matrix in (a, a + a.T, a - a.T, 1.0 * a):
        for stored in (matrix, scipy.sparse.coo_matrix(matrix)):
            scipy.io.mmwrite("a.mtx", stored)
            assert read_exactly("a.mtx", 5) == matrix.tolist()
    smith("generate", "random", 3, 4, "--to", "mtx", "-o", "a.mtx")
    assert scipy.io.mmread("a.mtx").tolist() == parse_plain(smith("generate", "random", 3, 4))
