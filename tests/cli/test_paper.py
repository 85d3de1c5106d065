"""The four checks of the paper's section "Correctness verification", on the files that massager writes."""

import functools
import json
import math
from pathlib import Path

import pytest
import sympy
from harness import gp, parse_plain, product, smith
from sympy.matrices.normalforms import invariant_factors
from sympy.polys.matrices import DomainMatrix

LARGEST_FOR_SYMPY = 13  # its Smith form takes minutes soon after


def vandermonde(p):
    return [[pow(i, j, p) for j in range(p)] for i in range(p)]


@functools.cache
def independent_answer(p):
    """The invariant factors and the determinant."""
    a = sympy.Matrix(vandermonde(p))
    if p <= LARGEST_FOR_SYMPY:
        return [abs(int(s)) for s in invariant_factors(a, domain=sympy.ZZ)], int(DomainMatrix.from_Matrix(a).det())
    return json.loads(gp(f"A = matrix({p}, {p}, i, j, (i-1)^(j-1) % {p}); print([Vecrev(matsnf(A)), matdet(A)])"))


@pytest.mark.parametrize("method", ["auto", "bls"])
@pytest.mark.parametrize("p", sympy.primerange(3, 54))
def test_four_checks(p, method):
    smith("generate", "vandermonde", p, "-o", "a")
    smith("massager", "a", "--full", "--method", method, "-o", "out")
    column, m, u, t = (parse_plain(Path(f"out/{name}.txt").read_text()) for name in "SMUT")
    s = [factor for (factor,) in column]
    factors, determinant = independent_answer(p)

    assert all(s[i + 1] % s[i] == 0 for i in range(p - 1))
    assert s == factors
    am, um = product(vandermonde(p), m), product(u, m)
    assert all(am[i][j] % s[j] == 0 and (t[i][j] + um[i][j]) % s[j] == 0 for i in range(p) for j in range(p))
    assert abs(determinant) == math.prod(s)
    # The last check shows that B is unimodular only if det T = 1.
    assert all(t[i][j] == (i == j) for i in range(p) for j in range(i + 1))
