"""The computations. Each converts its input, calls the extension, and names the parts of the result."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, Literal, SupportsIndex

from . import _core
from ._foreign import from_entries
from ._matrix import MatrixLike, stored
from ._results import (
    AbelianGroup,
    CokernelBasis,
    HermiteTransform,
    IntegerSolution,
    Massager,
    Options,
    RationalMatrix,
    Rows,
    Transform,
    Verdict,
)

if TYPE_CHECKING:
    from typing_extensions import Unpack

Side = Literal["rows", "columns"]
_MULTIPLIERS = ("U", "V", "Uinv", "Vinv")


def invariant_factors(a: MatrixLike, **options: Unpack[Options]) -> list[int]:
    """The diagonal of the Smith form: min(rows, cols) nonnegative integers, each dividing the next, zeros last.

    >>> invariant_factors([[1, 2, 3], [4, 5, 6], [7, 8, 9]])
    [1, 3, 0]
    """
    return _core.invariant_factors(stored(a), options)


def rank(a: MatrixLike, **options: Unpack[Options]) -> int:
    """The rank over the rationals.

    >>> rank([[1, 2, 3], [4, 5, 6], [7, 8, 9]])
    2
    """
    return _core.rank(stored(a), options)


def determinant(a: MatrixLike, **options: Unpack[Options]) -> int:
    """The determinant, with its sign. Raises ValueError unless the matrix is square.

    >>> determinant([[1, 2], [3, 4]])
    -2
    """
    return _core.determinant(stored(a), options)


def is_unimodular(a: MatrixLike, **options: Unpack[Options]) -> bool:
    """Whether the matrix is square with determinant 1 or -1.

    >>> is_unimodular([[2, 3], [3, 5]])
    True
    """
    return _core.is_unimodular(stored(a), options)


def transform(a: MatrixLike, want: str | Iterable[str] = "U,V", **options: Unpack[Options]) -> Transform:
    """The Smith form with the multipliers named in ``want``, out of U, V, Uinv and Vinv: U A V = diag(S).

    (V, Uinv) and (U, Vinv) are the compact pairs; U with V can take n times more room. Multipliers are not unique:
    those of one call fit together, and those of two calls need not.

    >>> t = transform([[2, 4], [6, 8]], want="V,Uinv")
    >>> t.S, t.U, is_unimodular(t.V)
    ([2, 4], None, True)
    """
    names = want.replace(",", " ").split() if isinstance(want, str) else list(want)
    for name in names:
        if name not in _MULTIPLIERS:
            raise ValueError(f"{name!r} is not a multiplier; they are {', '.join(_MULTIPLIERS)}")
    u, v, u_inverse, v_inverse = (name in names for name in _MULTIPLIERS)
    return Transform(*_core.transform(stored(a), u, v, u_inverse, v_inverse, options))


def massager(a: MatrixLike, *, full: bool = False, **options: Unpack[Options]) -> Massager:
    """A Smith massager for the k invariant factors above 1: M is n x k, U is k x n and T is k x k.

    ``full`` pads it to k = n. Raises ValueError unless the matrix is square and nonsingular.

    >>> S, M, U, T = massager([[1, 2], [3, 11]])
    >>> S, (1 * M[0][0] + 2 * M[1][0]) % 5, (3 * M[0][0] + 11 * M[1][0]) % 5
    ([5], 0, 0)
    """
    return Massager(*_core.massager(stored(a), bool(full), options))


def verify(a: MatrixLike, result: Transform | Massager, **options: Unpack[Options]) -> Verdict:
    """Checks a result of `transform` or `massager` by plain arithmetic that shares no fast path with them.

    >>> a = [[2, 4], [6, 8]]
    >>> bool(verify(a, transform(a))), bool(verify(a, transform(a)._replace(S=[1, 8])))
    (True, False)
    """
    matrix = stored(a)
    if isinstance(result, Transform):
        multipliers = tuple(None if x is None else stored(x) for x in result[1:])
        return Verdict(_core.verify_transform(matrix, result.S, multipliers, options))
    if not isinstance(result, Massager):
        raise TypeError(f"a Transform or a Massager can be verified, not a {type(result).__name__}")
    u = stored(result.U)
    if u.shape()[0] == 0:  # an empty list has forgotten its number of columns
        u = from_entries(0, matrix.shape()[0], [])
    return Verdict(_core.verify_massager(matrix, result.S, stored(result.M), u, stored(result.T), options))


def hermite_form(a: MatrixLike, side: Side = "rows", **options: Unpack[Options]) -> Rows:
    """The Hermite form, in the shape of the input.

    The row form is in echelon form with positive pivots, the entries above a pivot lie in [0, pivot), and zero rows
    come last. The column form is the transposed row form of the transpose.

    >>> hermite_form([[1, 2, 3], [4, 5, 6], [7, 8, 9]])
    [[1, 2, 3], [0, 3, 6], [0, 0, 0]]
    """
    return _core.hermite_form(stored(a), _is_rows(side), options)


def hermite_transform(a: MatrixLike, side: Side = "rows", **options: Unpack[Options]) -> HermiteTransform:
    """The Hermite form H with a unimodular U: U A = H for the row form, and A U = H for the column form.

    >>> hermite_transform([[1, 2], [3, 4]])
    HermiteTransform(H=[[1, 0], [0, 2]], U=[[-2, 1], [3, -1]])
    """
    return HermiteTransform(*_core.hermite_transform(stored(a), _is_rows(side), options))


def solve(a: MatrixLike, b: MatrixLike | Sequence[SupportsIndex], **options: Unpack[Options]) -> RationalMatrix | None:
    """A rational X with A X = B, for A of any shape, or None if there is none. A vector B is one column.

    >>> solve([[1, 2], [3, 4]], [1, 0])
    RationalMatrix(numerator=[[-4], [3]], denominator=2)
    """
    solution = _core.solve(stored(a), _right_side(b), options)
    return None if solution is None else RationalMatrix(*solution)


def solve_integer(
    a: MatrixLike, b: MatrixLike | Sequence[SupportsIndex], **options: Unpack[Options]
) -> IntegerSolution:
    """An integer X with A X = B, or the proof that there is none. A vector B is one column.

    Adding columns of `integer_kernel` gives every other solution.

    >>> solve_integer([[1, 2], [3, 4]], [1, 1]).X
    [[-1], [1]]
    >>> solve_integer([[1, 2], [3, 4]], [1, 0]).X is None
    True
    """
    x, obstruction = _core.solve_integer(stored(a), _right_side(b), options)
    return IntegerSolution(x, None if obstruction is None else RationalMatrix(*obstruction))


def integer_kernel(a: MatrixLike, **options: Unpack[Options]) -> Rows:
    """A matrix whose cols - rank columns are a basis of the integer solutions of A x = 0.

    >>> [abs(x) for [x] in integer_kernel([[4, 6]])]
    [3, 2]
    """
    return _core.integer_kernel(stored(a), options)


def cokernel(a: MatrixLike, relations: Side = "columns", **options: Unpack[Options]) -> AbelianGroup:
    """Z^rows modulo the columns, or Z^cols modulo the rows.

    >>> print(cokernel([[2, 0, 0], [0, 3, 0]], relations="rows"))
    Z + Z/6
    """
    return AbelianGroup(*_core.cokernel(stored(a), _is_rows(relations), options))


def cokernel_basis(a: MatrixLike, relations: Side = "columns", **options: Unpack[Options]) -> CokernelBasis:
    """The cokernel with a generator of each summand and the map to coordinates.

    >>> basis = cokernel_basis([[2, 0], [0, 3]])
    >>> basis.group, basis.coordinates(basis.generators[0]), basis.coordinates([2, 3])
    (AbelianGroup(free_rank=0, torsion=[6]), [1], [0])
    """
    group, generators, coordinate_map = _core.cokernel_basis(stored(a), _is_rows(relations), options)
    return CokernelBasis(AbelianGroup(*group), generators, coordinate_map)


def homology(boundaries: Iterable[MatrixLike], **options: Unpack[Options]) -> list[AbelianGroup]:
    """H_0, ..., H_n from the boundary maps D_1, ..., D_n.

    D_k has a row for each (k-1)-cell and a column for each k-cell. Raises ValueError unless the maps compose to zero.
    For the projective plane, with one cell in each dimension:

    >>> [str(group) for group in homology([[[0]], [[2]]])]
    ['Z', 'Z/2', '0']
    """
    return [AbelianGroup(*group) for group in _core.homology([stored(d) for d in boundaries], options)]


def _is_rows(side: str) -> bool:
    if side not in ("rows", "columns"):
        raise ValueError(f"expected 'rows' or 'columns', not {side!r}")
    return side == "rows"


def _right_side(b: Any) -> _core.Stored:
    is_flat = isinstance(b, list | tuple | range) and len(b) > 0 and not hasattr(b[0], "__len__")
    is_array_vector = getattr(b, "ndim", None) == 1
    is_sage_vector = hasattr(b, "column") and not hasattr(b, "nrows")
    if is_sage_vector:
        return stored(b.column())
    return stored([[entry] for entry in b] if is_flat or is_array_vector else b)
