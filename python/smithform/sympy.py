"""Replacements for the functions of ``sympy.matrices.normalforms``. Needs SymPy.

The domain of a Smith form is ZZ, QQ[x], GF(p)[x] or GF(p). Polynomial factors are monic, with residues in [0, p).
"""

from typing import Any

from sympy import ZZ, Integer, Matrix, Symbol

from . import _functions
from ._matrix import Matrix as StoredMatrix
from ._matrix import MatrixLike
from ._terms import shape_and_entries

__all__ = ["hermite_normal_form", "invariant_factors", "smith_normal_decomp", "smith_normal_form"]


def invariant_factors(m: MatrixLike, domain: object = None) -> tuple[Any, ...]:
    """The min(rows, cols) invariant factors, zeros last.

    >>> invariant_factors(Matrix([[12, 6, 4], [3, 9, 6], [2, 16, 14]]), domain=ZZ)
    (1, 10, 30)
    >>> from sympy import QQ
    >>> x = Symbol("x")
    >>> invariant_factors(Matrix([[x - 2, 1], [0, x - 2]]), domain=QQ[x])
    (1, x**2 - 4*x + 4)
    """
    if (ring := _polynomial_ring(m, domain)) is not None:
        return tuple(_functions.invariant_factors(m, over=ring))
    return tuple(map(Integer, _functions.invariant_factors(_over_integers(m, domain))))


def smith_normal_form(m: MatrixLike, domain: object = None) -> Matrix:
    """The Smith form, in the shape of ``m``.

    >>> smith_normal_form(Matrix([[2, 4, 4], [-6, 6, 12]]))
    Matrix([
    [2, 0, 0],
    [0, 6, 0]])
    """
    if (ring := _polynomial_ring(m, domain)) is not None:
        return _diagonal(shape_and_entries(m)[:2], _functions.invariant_factors(m, over=ring))
    a = _over_integers(m, domain)
    return _diagonal(a.shape, _functions.invariant_factors(a))


def smith_normal_decomp(m: MatrixLike, domain: object = None) -> tuple[Matrix, Matrix, Matrix]:
    """The Smith form ``a`` and unimodular ``s`` and ``t`` with ``a == s * m * t``. These two may differ from SymPy's.

    >>> m = Matrix([[12, 6, 4], [3, 9, 6], [2, 16, 14]])
    >>> a, s, t = smith_normal_decomp(m)
    >>> a == s * m * t
    True
    """
    if (ring := _polynomial_ring(m, domain)) is not None:
        found = _functions.transform(m, over=ring)
        return _diagonal(shape_and_entries(m)[:2], found.S), Matrix(found.U), Matrix(found.V)
    a = _over_integers(m, domain)
    result = _functions.transform(a)
    return _diagonal(a.shape, result.S), Matrix(result.U), Matrix(result.V)


def hermite_normal_form(A: MatrixLike, *, D: object = None, check_rank: bool = False) -> Matrix:
    """SymPy's Hermite form: an upper triangular basis of the columns' lattice. The hints change nothing here.

    >>> hermite_normal_form(Matrix([[12, 6, 4], [3, 9, 6], [2, 16, 14]]))
    Matrix([
    [10,  0, 2],
    [ 0, 15, 3],
    [ 0,  0, 2]])
    """
    a = StoredMatrix(A)
    rows, cols = a.shape
    # It is the column form with both indices reversed, and without zero columns.
    flipped = StoredMatrix.from_entries(cols, rows, ((j, rows - 1 - i, value) for i, j, value in a.entries()))
    basis = [vector for vector in reversed(_functions.hermite_form(flipped)) if any(vector)]
    return Matrix(rows, len(basis), [vector[i] for i in reversed(range(rows)) for vector in basis])


def _polynomial_ring(m: MatrixLike, domain: Any) -> Any:
    """None if the domain is no polynomial ring or finite field. Constants have one form over a field and its ring."""
    if getattr(domain, "is_FiniteField", False):
        if any(getattr(entry, "free_symbols", ()) for entry in shape_and_entries(m)[2]):
            raise ValueError(f"the matrix has a variable, so it is not over {domain}")
        return domain[Symbol("x")]
    return domain if getattr(domain, "is_PolynomialRing", False) else None


def _over_integers(m: MatrixLike, domain: object) -> StoredMatrix:
    if domain is not None and domain != ZZ:
        raise ValueError(f"the domain must be ZZ, QQ[x], GF(p)[x] or GF(p), not {domain}; SymPy's own takes others")
    return StoredMatrix(m)


def _diagonal(shape: tuple[int, int], factors: list[Any]) -> Matrix:
    result = Matrix.zeros(*shape)
    for i, factor in enumerate(factors):
        result[i, i] = factor
    return result
