"""--over and frobenius, with PARI as the oracle."""

import json
import random
import shutil
from pathlib import Path

import pytest
from harness import contents, gp, parse_plain, product, run, smith

MATRIX = "[x^2 - 1, 0, x - 1; 0, x - 1, 0]"
needs_pari = pytest.mark.skipif(not shutil.which("gp"), reason="PARI is not installed")


def over(command, *arguments, ring="Q[x]", stdin=MATRIX, **options):
    return smith(command, "-", *arguments, "--over", ring, stdin=stdin, **options)


def test_text_and_json():
    assert over("form") == "2 x 3 matrix of rank 2 over Q[x]\nx - 1 (2 times)\n"
    assert over("form", "--list", stdin="3x^2 - 12x + 1, 0\n0, 0") == "x^2 - 4*x + 1/3\n0\n"
    assert over("form", "--list", ring="GF(7)[z,1/z]", stdin="z^-2 - 2/z") == "z + 3\n"
    assert over("form", "--list", "--factor", stdin="x^4 - x^2") == "(x - 1)*x^2*(x + 1)\n"
    assert over("form", stdin="(x + 1)^40").endswith(" [degree 40]\n--list gives every term\n")
    assert over("cokernel", "--rows") == "Q[x] + (Q[x]/(x - 1))^2\n"
    assert (over("rank"), over("det", stdin="[0, x; 1/2, 1]")) == ("2\n", "-1/2*x\n")
    assert json.loads(over("form", "--json", "--factor", ring="GF(2)[x]", stdin="x^2 + 1")) == {
        "rows": 1,
        "cols": 1,
        "ring": "GF(2)[x]",
        "rank": 1,
        "invariant_factors": ["x^2 + 1"],
        "irreducibles": [[{"base": "x + 1", "exponent": 2}]],
    }
    module = {"module": "Q[x] + (Q[x]/(x - 1))^2", "free_rank": 1, "torsion": ["x - 1"] * 2}
    assert json.loads(over("cokernel", "--rows", "--json")) == module
    assert json.loads(over("homology", "--rows", "--json"))["homology"][0] == module
    assert json.loads(over("det", "--json", stdin="x")) == {"determinant": "x"}
    assert json.loads(over("transform", "--json", stdin="2x")) == {"S": ["x"], "U": [["1/2"]], "V": [["1"]]}
    assert json.loads(smith("frobenius", "-", "--json", stdin="1/2")) == {
        "ring": "Q[x]",
        "invariant_factors": ["x - 1/2"],
    }


@pytest.mark.parametrize("to", ["plain", "csv", "json", "pari", "magma", "sage"])
def test_a_result_is_verified_and_replaced(to):
    for want in ("U,V,Uinv,Vinv", "V,Uinv"):
        over("transform", "-o", "result", "--to", to, "--want", want, ring="Q[x,1/x]")
        assert over("verify", "result", ring="Q[x,1/x]") == "verified\n"
    assert len(contents(Path("result"))) == 3
    assert over("verify", "result", ring="Q[x,1/x]", stdin=MATRIX.replace("^2", "^3"), status=1).startswith("failed: ")


def test_a_folder_keeps_what_is_no_result():
    Path("P.txt").write_text("notes")
    over("transform", "-o", ".")
    before = contents(Path())
    assert "is in the way" in run("frobenius", "-", "-o", ".", stdin="1", status=3).stderr
    assert contents(Path()) == before and before["P.txt"] == b"notes"


@pytest.mark.parametrize("modulus", [[], ["--modulus", 7]])
def test_frobenius_writes_its_transformation(modulus):
    a = [[2, 1, 0], [0, 2, 0], [0, 0, 2]]
    for text in ("1/2 1\n0 1/3", str(a)):
        smith("frobenius", "-", "-o", "result", *modulus, stdin=text)
    f, p = (parse_plain(Path(f"result/{name}.txt").read_text()) for name in "FP")
    assert f == ([[2, 0, 0], [0, 0, 3], [0, 1, 4]] if modulus else [[2, 0, 0], [0, 0, -4], [0, 1, 4]])
    defects = [x - y for left, right in zip(product(a, p), product(p, f)) for x, y in zip(left, right)]
    assert not any(x % 7 if modulus else x for x in defects)
    assert "rank 3" in smith("form", "result/P.txt", *modulus)


def test_a_format_of_integers_says_that_it_holds_no_polynomials():
    Path("a.sms").write_text("1 1 M\n1 1 x+1\n0 0 0\n")
    assert "this format holds no polynomials" in run("form", "a.sms", "--over", "Q[x]", status=2).stderr


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["form", "-"], "--over 'Q[x]' reads polynomials"),
        (["form", "-", "--factor"], "--factor needs --over"),
        (["form", "-", "--over", "GF(6)[x]"], "not prime"),
        (["form", "-", "--over", "Z[x]"], "no principal ideal domain"),
        (["form", "-", "--over", "Q[x,y]"], "second variable"),
        (["rank", "-", "--over", "Q[t]"], "standard input: line 1: row 1, column 1: in 'x^2 - 1'"),
        (["form", "-", "--over", "Q[x]", "--modulus", 5], "--modulus cannot go with --over"),
        (["cokernel", "-", "--over", "Q[x]", "--generators"], "--generators cannot go with --over"),
        (["form", "-", "--over", "Q[x]", "--checkpoint", "saved"], "not saved"),
        (["transform", "-", "--over", "Q[x]", "--to", "mtx"], "only integers"),
        (["det", "-", "--over", "Q[x]"], "no determinant"),
        (["frobenius", "-", "--modulus", 6], "not prime"),
    ],
)
def test_refusals(arguments, message):
    assert message in run(*arguments, stdin=MATRIX, status=2).stderr
    assert not contents(Path())


def test_a_fraction_is_no_label():
    assert "2 x 3 matrix" in run("frobenius", "-", stdin="1/2 1 2\n1/3 3 4", status=2).stderr
    assert smith("frobenius", "-", stdin="1/2,1/3\n0,0") == "x^2 - 1/2*x\n"


@needs_pari
@pytest.mark.parametrize("p", [0, 2, 3, 2**61 - 1])
def test_against_pari(p):
    """The matrices are products through a diagonal, so that they have several factors. smith reads PARI's own text."""
    field, modulus = (f"*Mod(1,{p})", ["--modulus", p]) if p else ("", [])
    script = f"""setrand({random.Random(p).randrange(1, 10**6)}); show(v) = print(strjoin(Vecrev(liftall(v)), ";"));
        draw(n, d) = matrix(n, n, i, j, Pol(vector(d + 1, k, random(5) - 2)));
        {{for(n = 2, 5,
          until(matdet(A) != 0, A = draw(n, 1) * matdiagonal(vector(n, i, (x^2 + 1)^(i \\ 2))) * draw(n, 0){field});
          print(A); show([f / pollead(f) | f <- matsnf(A, 2)]); print(liftall(matdet(A)));
          B = draw(n, 0); B = matconcat([B, draw(n, 0) * (n % 2); 0, B]); B = simplify(B);
          print(B); show(matfrobenius(B{field}, 1)))}}"""
    lines = gp(script).splitlines()
    assert len(lines) == 20
    ring = f"GF({p})[x]" if p else "Q[x]"
    for a, factors, det, b, invariants in zip(*[iter(lines)] * 5):
        assert over("form", "--list", ring=ring, stdin=a).splitlines() == factors.split(";")
        assert over("det", ring=ring, stdin=a) == det + "\n"
        assert smith("frobenius", "-", *modulus, stdin=b).splitlines() == invariants.split(";")
