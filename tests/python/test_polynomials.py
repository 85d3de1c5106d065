"""Polynomial rings in Python: each package's types in and out, with SymPy as the oracle."""

import pickle
import random
from fractions import Fraction

import flint
import numpy as np
import pytest
import sympy
from sympy import GF, QQ, Poly, Rational
from sympy.matrices import normalforms
from sympy.polys.matrices import DomainMatrix

import smithform as sf
import smithform.sympy as twins
from smithform._requests import compute

x = sympy.Symbol("x")


def test_texts_fractions_and_own_polynomials(tmp_path):
    a = [["2x^2 - 1/2", 0], [Fraction(0), sf.Polynomial((Fraction(-1, 2), 1))]]
    factors = [sf.Polynomial((Fraction(-1, 2), 1)), sf.Polynomial((Fraction(-1, 4), 0, 1))]
    assert sf.invariant_factors(a, over="Q[x]") == factors == pickle.loads(pickle.dumps(factors))
    (tmp_path / "a.csv").write_text("2x^2 - 1/2, 0\n0, x - 1/2\n")
    assert sf.invariant_factors(tmp_path / "a.csv", over="Q[x]") == factors
    assert sf.rank("[x, x; 1, 1]", over="Q[x]") == 1
    assert sf.invariant_factors([["x^2", 0], [0, 0]], over="Q[x]", factor=True) == [
        [(sf.Polynomial((0, 1)), 2)],
        [(sf.Polynomial(()), 1)],
    ]
    text = "-t^2 + 2/3*t - 1 + 5*t^-2"
    assert str(sf.determinant([[text]], over="Q[t,1/t]")) == text
    assert sf.cokernel(np.zeros((0, 2), dtype=int), "rows", over="Q[x]") == sf.PolynomialModule(2, [])
    long = sf.Polynomial((10**5000, 1))
    assert sf.determinant([[long]], over="Q[x]") == long and len(str(long)) == 5005


def test_transform_and_verify():
    a = [["t^-1", "t + 1", 2], ["t^2 - 1", 0, "t - 1"]]
    for ring in ("Q[t,1/t]", "GF(3)[t,1/t]"):
        t = sf.transform(a, "U,V,Vinv", over=ring)
        assert t.Uinv is None and sf.invariant_factors(a, over=ring) == t.S and sf.verify(a, t, over=ring)
        assert not sf.verify(a, t._replace(S=[1, 1]), over=ring)
    with pytest.raises(TypeError, match="over"):
        sf.verify(a, t)


def test_flint_in_and_out():
    big = 2**89 - 1
    for ring, make in (
        ("Q[x]", flint.fmpq_poly),
        ("GF(5)[x]", lambda c: flint.nmod_poly(c, 5)),
        (f"GF({big})[x]", flint.fmpz_mod_poly_ctx(big)),
    ):
        factors = sf.invariant_factors([[make([2, 2]), 1], [0, make([1, 1])]], over=ring)
        assert factors == [make([1]), make([1, 2, 1])] and type(factors[0]) is type(make([1]))
    assert sf.frobenius(flint.nmod_mat([[1, 1], [0, 1]], 2)) == [flint.nmod_poly([1, 0, 1], 2)]
    assert sf.frobenius(flint.fmpq_mat([[flint.fmpq(1, 2)]])) == [flint.fmpq_poly([-1, 2], 2)]


def test_sympy_in_and_out():
    t = sympy.Symbol("t", positive=True)
    assert sf.determinant(sympy.Matrix([[1 / t, 1], [(t + 1) ** 2 / 2, t]]), over="Q[t,1/t]") == sympy.expand(
        1 - (t + 1) ** 2 / 2
    )
    assert sf.invariant_factors([[Poly(2 * x + 1, x, modulus=5)]], over="GF(5)[x]") == [Poly(x + 3, x, modulus=5)]
    assert sf.invariant_factors(DomainMatrix([[QQ[x](2 * x + 1)]], (1, 1), QQ[x]), over=QQ[x]) == [x + Rational(1, 2)]
    assert twins.invariant_factors(sympy.Matrix([[1, 2], [3, 1]]), domain=GF(5)) == (1, 0)
    assert twins.smith_normal_form(sympy.zeros(0, 2), domain=QQ[x]).shape == (0, 2)


@pytest.mark.parametrize("p", [0, 2, 7])
def test_twins_against_sympy(p):
    draw, field = random.Random(p), GF(p) if p else QQ

    def monic(f):
        return Poly(f, x, domain=field).monic()

    for rows, cols in ((2, 3), (3, 3), (3, 2)):
        left = sympy.Matrix(rows, 2, lambda *_: draw.randint(-2, 2) * x + draw.randint(-2, 2))
        m = (left * sympy.diag(x + 1, x**2 - 1) * sympy.Matrix(2, cols, lambda *_: draw.randint(-2, 2))).expand()
        ours, theirs = (package.invariant_factors(m, domain=field[x]) for package in (twins, normalforms))
        assert [monic(f) for f in ours if f] == [monic(f) for f in theirs if f]
        form, u, v = twins.smith_normal_decomp(m, domain=field[x])
        assert form == twins.smith_normal_form(m, domain=field[x])
        assert all(Poly(f, x, domain=field).is_zero for f in u * m * v - form)


def test_frobenius():
    a = sympy.Matrix([[Rational(1, 2), 1, 0], [0, Rational(1, 2), 0], [0, 0, Rational(1, 2)]])
    factors, f, p = sf.frobenius(a, transform=True, factor=True)
    assert factors == [[(x - Rational(1, 2), 1)], [(x - Rational(1, 2), 2)]]
    assert a * sympy.Matrix(p) == sympy.Matrix(p) * sympy.Matrix(f) and sympy.Matrix(p).det() != 0
    assert list(map(str, sf.frobenius([[Fraction(1, 2)]], modulus=7))) == ["x + 3"]
    assert sf.frobenius(np.eye(2, dtype=int)) == [sf.Polynomial((-1, 1))] * 2 and sf.frobenius([]) == []


def test_requests_in_text():
    def ask(request, *inputs):
        return compute(request, tuple(map(sf._core.from_rows, inputs)), {})

    assert ask("invariant_factors over: Q[x]: [[x, 1], [0, x]]") == {"S": "1\nx^2\n", "rank": 2}
    terms = [[1, 1, 0, 0, 0], [0, 0, 1, 1, 2], [0, 0, -1, 3, 1], [0, 0, 1, 1, 2]]
    assert ask("polynomials: Q[t,1/t]", terms) == {"A": "1 1\nt+3*t^-1\n"}
    assert ask("homology over: Q[t,1/t]", terms)["modules"] == "Q[t,1/t]/(t^2 + 3)\n0\n"
    for bad in ([[1, 1]], [terms[0], [1, 0, 0, 1, 1]], [terms[0], [0, 0, 0, 1, 0]], [terms[0], [0, 0, 10**6, 1, 1]]):
        with pytest.raises(ValueError, match="input 1"):
            ask("rank over: Q[x]", bad)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: sf.rank([[1, x * sympy.Symbol("y")]], over="Q[x]"), ValueError, "^row 1, column 2: .*'y' is not"),
        (lambda: sf.rank([[1 / (x + 1)]], over="Q[x]"), ValueError, "division by a polynomial"),
        (lambda: sf.rank([[1 / x]], over="Q[x]"), ValueError, "negative power"),
        (lambda: sf.rank([[x ** (10**9)]], over="Q[x]"), ValueError, "limit"),
        (lambda: sf.rank([[0.5 * x]], over="Q[x]"), ValueError, "decimal"),
        (lambda: sf.rank([[0.5]], over="Q[x]"), TypeError, "exact"),
        (lambda: sf.rank([['x", "1']], over="Q[x]"), ValueError, "not expected"),
        (lambda: sf.rank([["x"], []], over="Q[x]"), ValueError, "row 2"),
        (lambda: sf.rank(["x"], over="Q[x]"), TypeError, "rows"),
        (lambda: sf.rank([[flint.nmod_poly([1], 5)]], over="Q[x]"), ValueError, "modulo 5"),
        (lambda: sf.rank([[1]], over="GF(9)[x]"), ValueError, "prime"),
        (lambda: sf.rank([[1]], over=QQ), TypeError, "ring"),
        (lambda: sf.invariant_factors([[1]], over="Q[x]", modulus=3), ValueError, "modulus"),
        (lambda: sf.invariant_factors([[1]], factor=True), ValueError, "over"),
        (lambda: twins.smith_normal_form(sympy.Matrix([[x]]), domain=sympy.ZZ[x]), ValueError, "principal"),
        (lambda: twins.smith_normal_form(sympy.Matrix([[x]]), domain=GF(5)), ValueError, "variable"),
        (lambda: sf.frobenius([[1]], modulus=6), ValueError, "prime"),
        (lambda: sf.frobenius(flint.nmod_mat([[1]], 5), modulus=7), ValueError, "modulo 5"),
    ],
)
def test_refusals(call, error, message):
    with pytest.raises(error, match=message):
        call()
