"""Twins of Sage's methods, with its conventions and types: ``smith_form(A)`` for ``A.smith_form()``.

All work over the integers. The first two also work over GF(p), and over the polynomial and Laurent rings in one
variable over it or QQ, where the factors are monic.

Needs Sage. Each function also takes the keywords of `smithform.Options`.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import TYPE_CHECKING, Any

from sage.matrix.constructor import matrix
from sage.rings.integer_ring import ZZ

from . import _complexes, _functions
from ._foreign import is_instance
from ._matrix import Matrix, MatrixLike
from ._results import AbelianGroup, Options

if TYPE_CHECKING:
    from typing_extensions import Unpack

__all__ = ["elementary_divisors", "hermite_form", "homology", "smith_form"]


def elementary_divisors(a: MatrixLike, **options: Unpack[Options]) -> list[Any]:
    """One for each row: the invariant factors, and then zeros. A matrix without entries has none."""
    if _polynomial_ring(a) is not None:
        diagonal = smith_form(a, transformation=False, **options)
        return [*diagonal.diagonal(), *[diagonal.base_ring().zero()] * (diagonal.nrows() - diagonal.ncols())]
    stored = _over_integers(a)
    factors = _functions.invariant_factors(stored, **options)
    zeros = [0] * (stored.shape[0] - len(factors)) if factors else []
    return [ZZ(factor) for factor in factors + zeros]


def smith_form(a: MatrixLike, transformation: bool = True, **options: Unpack[Options]) -> Any:
    """``(D, U, V)`` with ``D == U * a * V``, or ``D`` alone. ``U`` and ``V`` may differ from Sage's."""
    if _polynomial_ring(a) is not None:
        return _polynomial_smith_form(a, transformation, options)
    stored = _over_integers(a)
    rows, cols = stored.shape

    def diagonal(factors: list[int]) -> Any:
        return matrix(ZZ, rows, cols, {(i, i): s for i, s in enumerate(factors) if s}, sparse=_is_sparse(a))

    if not transformation:
        return diagonal(_functions.invariant_factors(stored, **options))
    t = _functions.transform(stored, **options)
    return diagonal(t.S), matrix(ZZ, rows, rows, t.U), matrix(ZZ, cols, cols, t.V)


def hermite_form(
    a: MatrixLike, *, include_zero_rows: bool = True, transformation: bool = False, **options: Unpack[Options]
) -> Any:
    """The row Hermite form ``H``, immutable as Sage's is, or ``(H, U)`` with ``H == U * a``."""
    stored = _over_integers(a)
    rows, cols = stored.shape
    if transformation:
        h, u = _functions.hermite_transform(stored, **options)
    else:
        h, u = _functions.hermite_form(stored, **options), []
    kept = rows if include_zero_rows else sum(map(any, h))
    form = matrix(ZZ, kept, cols, h[:kept], sparse=_is_sparse(a))
    form.set_immutable()
    return (form, matrix(ZZ, kept, rows, u[:kept])) if transformation else form


def homology(
    complex: Any, dim: Any = None, *, reduced: bool = True, cohomology: bool = False, **options: Unpack[Options]
) -> Any:
    """The integral homology of a ``ChainComplex``, or of a ``SimplicialComplex`` or other cell complex.

    The result is a dictionary by degree, or one group if ``dim`` is one degree. ``reduced``, which is Sage's default,
    and ``cohomology`` are for cell complexes.
    """
    from sage.homology.homology_group import HomologyGroup  # loads much that matrices do not need

    found: Callable[[Any], AbelianGroup]
    # The empty complex has a group in degree -1, which only its chain complex shows.
    if is_instance(complex, "sage.topology.simplicial_complex", "SimplicialComplex") and complex.dimension() >= 0:
        groups = dict(
            enumerate(_complexes.homology(facets=complex.facets(), reduced=reduced, cohomology=cohomology, **options))
        )
        degrees, found = list(groups), lambda degree: groups.get(degree, AbelianGroup(0, []))
    else:
        degrees, found = _by_chains(complex, reduced, cohomology, options)

    def group_in(degree: Any) -> Any:
        free_rank, torsion = found(degree)
        return HomologyGroup(len(torsion) + free_rank, ZZ, [ZZ(order) for order in torsion + [0] * free_rank])

    if dim is not None and not isinstance(dim, list | tuple | range):
        return group_in(dim)
    return {degree: group_in(degree) for degree in (degrees if dim is None else dim)}


def _by_chains(
    complex: Any, reduced: bool, cohomology: bool, options: Options
) -> tuple[Any, Callable[[Any], AbelianGroup]]:
    """The degrees, and a function that computes the group in one."""
    if hasattr(complex, "chain_complex"):
        chains = complex.chain_complex(augmented=reduced)
        degrees = range(complex.dimension() + 1)
    elif not hasattr(complex, "differential"):
        raise TypeError(f"{type(complex).__name__} is neither a chain complex nor a cell complex")
    elif cohomology:
        raise ValueError("for the cohomology of a chain complex, pass its dual()")
    else:
        chains, degrees = complex, complex.nonzero_degrees()
    if chains.base_ring() is not ZZ:
        raise TypeError(f"the complex is over {chains.base_ring()}, not over the integers")

    @cache
    def rank_and_cokernel(degree: Any) -> tuple[int, AbelianGroup]:
        differential = chains.differential(degree)
        group = _functions.cokernel(differential, **options)
        return differential.nrows() - group.free_rank, group

    def group_in(degree: Any) -> AbelianGroup:
        # The chains modulo the boundaries are the homology plus a free group, the image of the next differential.
        # Cohomology has the same rank, and the torsion of the next degree.
        degree = chains.grading_group()(degree)
        quotient = rank_and_cokernel(degree - chains.degree_of_differential())[1]
        next_rank, next_quotient = rank_and_cokernel(degree)
        return AbelianGroup(quotient.free_rank - next_rank, (next_quotient if cohomology else quotient).torsion)

    return degrees, group_in


def _polynomial_ring(a: Any) -> Any:
    """That of the matrix, or the one over its prime field, in which constants have the same form. Otherwise None."""
    ring: Any = a.base_ring() if hasattr(a, "base_ring") else ZZ
    if ring.is_field() and ring.is_finite() and ring.is_prime_field():
        return ring["x"]
    return ring if "Polynomial Ring" in str(ring) and not ring.is_field() else None


def _polynomial_smith_form(a: Any, transformation: bool, options: Options) -> Any:
    ring, rows, cols = a.base_ring(), a.nrows(), a.ncols()
    t = _functions.transform(a, "U,V" if transformation else "", over=_polynomial_ring(a), **options)
    form = matrix(ring, rows, cols, {(i, i): ring(s) for i, s in enumerate(t.S) if s}, sparse=_is_sparse(a))
    if t.U is None or t.V is None:
        return form
    return form, *(matrix(ring, len(x), len(x), [ring(entry) for row in x for entry in row]) for x in (t.U, t.V))


def _over_integers(a: Any) -> Matrix:
    """Over the rationals Sage's normal forms are others, even if every entry is whole."""
    if hasattr(a, "base_ring") and a.base_ring() is not ZZ:
        raise TypeError(f"the matrix is over {a.base_ring()}, not over the integers")
    return Matrix(a)


def _is_sparse(a: Any) -> bool:
    return hasattr(a, "base_ring") and bool(a.is_sparse())
