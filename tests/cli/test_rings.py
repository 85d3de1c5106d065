"""--modulus against PARI, and the commands kernel, saturate and solve --rows."""

import json
import math
import random
from pathlib import Path

import pytest
from harness import gp, integers, parse_plain, plain, product, run, smith

MODULI = [2, 12, 360, 2**16, 2**31 - 1, 2**32, 6**20, 2**62 - 57, 2**64, 10**40]


def transposed(matrix):
    return [list(column) for column in zip(*matrix, strict=True)]


def reduced(matrix, m):
    return [[x % m for x in row] for row in matrix]


def sample(m, rows=6, cols=8):
    """With many zero divisors."""
    generator = random.Random(m)
    left = [[generator.randrange(m) * 2**k * 3 ** (k // 2) for k in range(rows)] for _ in range(rows)]
    return product(left, [[generator.randrange(-m, m) for _ in range(cols)] for _ in range(rows)])


def in_pari(matrix):
    return "Mat([" + ";".join(",".join(map(str, row)) for row in matrix) + "])"


def howell(matrix, m, *options):
    return parse_plain(smith("hermite", "-", "--modulus", m, *options, stdin=plain(matrix)))


def answer(*arguments, **options):
    return json.loads(smith(*arguments, "--json", **options))


@pytest.mark.parametrize("m", MODULI)
def test_form_and_howell_form_agree_with_pari(m):
    a = sample(m)
    form = answer("form", "-", "--modulus", m, stdin=plain(a))
    expected = json.loads(gp(f"print([gcd(s, {m}) % {m} | s <- Vecrev(matsnf({in_pari(a)}))])"))
    assert list(map(int, form["invariant_factors"])) == expected
    assert (form["modulus"], form["rank"]) == (str(m), len(expected) - expected.count(0))
    # PARI reduces columns, from the last row up.
    image = f"matimagemod({in_pari(transposed(a)[::-1])}, {m})"
    assert howell(a, m) == reduced(json.loads(gp(f"print([Vecrev(c) | c <- Vecrev({image})])")), m)
    assert howell(transposed(a), m, "--columns") == transposed(howell(a, m))
    both = answer("hermite", "-", "--modulus", m, "--transform", stdin=plain(a))
    assert reduced(product(integers(both["U"]), a), m) == integers(both["H"]) == howell(a, m)


@pytest.mark.parametrize("m", MODULI)
def test_kernel_and_solutions_agree_with_pari(m):
    a = sample(m)
    Path("a").write_text(plain(a))
    kernel = parse_plain(smith("kernel", "a", "--modulus", m))
    theirs = json.loads(gp(f"print([Vec(c) | c <- Vec(matkermod({in_pari(a)}, {m}))])"))
    assert howell(transposed(kernel), m) == howell(theirs, m)
    for b in product(a, [[k] for k in range(8)]), [[k] for k in range(6)]:
        is_solvable = gp(f'print(type(matsolvemod({in_pari(a)}, {m}, {transposed(b)[0]}~)) == "t_COL")') == "1\n"
        result = answer("solve", "a", "-", "--modulus", m, stdin=plain(b), status=0 if is_solvable else 1)
        assert result["solvable"] == is_solvable
        if is_solvable:
            assert reduced(product(a, integers(result["X"])), m) == reduced(b, m)
            assert integers(result["kernel"]) == kernel


@pytest.mark.parametrize("want", ["U,V", "V,Uinv", "U,V,Uinv,Vinv"])
def test_verify_checks_a_modular_transform(want):
    Path("a").write_text(plain(sample(360)))
    smith("transform", "a", "--modulus", 360, "--want", want, "-o", "out")
    assert smith("verify", "a", "out", "--modulus", 360) == "verified\n"
    assert smith("verify", "a", "out", "--modulus", 720, status=1).startswith("failed")
    assert smith("verify", "a", "out", status=1).startswith("failed")


@pytest.mark.parametrize("text", ["1", "0", "", "2.5", "2^", "1^5", "2^3^2", "-3"])
def test_bad_moduli_are_refused(text):
    assert "--modulus" in run("form", "-", f"--modulus={text}", stdin="1 1 1", status=2).stderr


def test_a_zero_matrix_has_an_empty_howell_form():
    assert smith("hermite", "-", "--modulus", 6, stdin="1 3\n6 12 0\n") == "0 3\n"


def test_kernel_of_either_side_and_storage():
    a = sample(12)
    kernel = parse_plain(smith("kernel", "-", stdin=plain(a)))
    assert product(a, kernel) == [[0, 0]] * 6
    assert smith("form", "--list", "-", stdin=plain(kernel)) == "1\n1\n"
    triples = "".join(f"{j + 1} {i + 1} {x}\n" for i, row in enumerate(a) for j, x in enumerate(row))
    assert parse_plain(smith("kernel", "-", "--rows", "--format", "triples", stdin=triples)) == transposed(kernel)
    assert smith("kernel", "-", stdin="1 1\n5\n").split() == ["1", "0"]
    assert answer("kernel", "-", "--modulus", 12, stdin="1 1\n8\n")["orders"] == ["4"]


def test_saturate_agrees_with_pari():
    a = sample(12)
    result = answer("saturate", "-", stdin=plain([*a, a[0]]))
    theirs = json.loads(gp(f"print([Vec(c) | c <- Vec(matrixqz({in_pari(a)}~, -2))])"))
    assert integers(result["basis"]) == parse_plain(smith("hermite", "-", stdin=plain(theirs)))
    assert result["index"] == gp(f"print(vecprod(matsnf({in_pari(a)})))").strip()


def test_solve_rows_is_the_transposed_question():
    a = transposed(sample(12))
    Path("a").write_text(plain(a))
    b = product([list(range(8))], a)
    rational = answer("solve", "--rows", "a", "-", stdin=str(b[0]))
    assert product(integers(rational["numerator"]), a) == [[x * int(rational["denominator"]) for x in b[0]]]
    whole = answer("solve", "--rows", "--integer", "a", "-", stdin=plain(b))
    assert product(integers(whole["X"]) + integers(whole["kernel"]), a) == b + [[0] * 6] * 2
    modular = answer("solve", "--rows", "--modulus", 12, "a", "-", stdin=plain(b))
    assert reduced(product(integers(modular["X"]), a), 12) == reduced(b, 12)
    assert "which has 6, but B has 1" in run("solve", "--rows", "a", "-", stdin=plain(transposed(b)), status=2).stderr


@pytest.mark.parametrize("m", [12, 10**40])
def test_a_large_sparse_matrix_stays_sparse(m):
    """The Laplacian of a cycle, which would take 200 MB as a dense matrix. Its last factors are n and 0."""
    n = 5000
    lines = [f"{i + 1} {i + 1} 2\n{i + 1} {(i + 1) % n + 1} -1\n{(i + 1) % n + 1} {i + 1} -1\n" for i in range(n)]
    Path("a").write_text("".join([f"{n} {n} M\n", *lines, "0 0 0\n"]))
    tight = "--modulus", m, "--max-memory", "40M"
    factor = math.gcd(n, m)
    smith("transform", "a", "--want", "V,Uinv", "--to", "sms", "-o", "out", *tight)
    assert smith("verify", "a", "out", *tight) == "verified\n"
    assert smith("verify", "a", "out", "--modulus", 7 * m, *tight[2:], status=1).startswith("failed")
    assert answer("kernel", "a", *tight)["orders"] == [str(factor), str(m)]
    form = smith("hermite", "a", "--to", "sms", *tight).splitlines()
    assert (form[0], form[-3:-1]) == (f"{n - 1} {n} M", [f"{n - 1} {n - 1} {factor}", f"{n - 1} {n} {m - factor}"])
    b = [2, -1, *[0] * (n - 3), -1]
    x = [value for (value,) in integers(answer("solve", "a", "-", *tight, stdin=str(b))["X"])]
    assert all((2 * x[i] - x[i - 1] - x[(i + 1) % n] - b[i]) % m == 0 for i in range(n))


def test_short_vectors(tmp_path):
    draw = random.Random(1)
    a = [[draw.randint(-1000, 1000) for _ in range(30)] for _ in range(6)]
    (tmp_path / "b").write_text(plain([[row[3]] for row in a]))
    kernel = parse_plain(smith("kernel", "--short", "-", stdin=plain(a)))
    assert product(a, kernel) == [[0] * 24] * 6 and max(abs(x) for row in kernel for x in row) < 30
    answer = json.loads(smith("solve", "--integer", "--short", "--json", "-", tmp_path / "b", stdin=plain(a)))
    assert (integers(answer["X"]), integers(answer["kernel"])) == ([[int(j == 3)] for j in range(30)], kernel)
    assert "needs --integer" in run("solve", "--short", "-", tmp_path / "b", stdin=plain(a), status=2).stderr
    assert "--modulus" in run("kernel", "--short", "--modulus", 6, "-", stdin=plain(a), status=2).stderr
