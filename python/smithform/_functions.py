"""The computations on matrices. Each converts its input, makes a request, and names the parts of the result."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, Literal, SupportsIndex, overload

from . import _core, _many, _polynomials
from ._foreign import from_entries
from ._matrix import Matrix, MatrixLike, holding, stored
from ._polynomials import PolynomialModule, PolynomialTransform, refuse_beside_ring
from ._requests import Parts, compute
from ._results import (
    AbelianGroup,
    CokernelBasis,
    HermiteTransform,
    Massager,
    ModularKernel,
    Options,
    Rows,
    Saturation,
    SparseBasis,
    SparseHermiteTransform,
    SparseKernel,
    SparseSaturation,
    SparseTransform,
    Transform,
    Verdict,
    modulus_of,
)

if TYPE_CHECKING:
    from typing_extensions import Unpack

Side = Literal["rows", "columns"]
_MULTIPLIERS = ("U", "V", "Uinv", "Vinv")


@overload
def invariant_factors(
    a: MatrixLike, *, modulus: SupportsIndex | None = None, each: Literal[False] = False, **options: Unpack[Options]
) -> list[int]: ...
@overload
def invariant_factors(
    a: Iterable[MatrixLike], *, modulus: SupportsIndex | None = None, each: Literal[True], **options: Unpack[Options]
) -> Any: ...
@overload
def invariant_factors(a: object, *, over: object, factor: bool = False, **options: Unpack[Options]) -> list[Any]: ...
def invariant_factors(
    a: Any,
    *,
    modulus: SupportsIndex | None = None,
    each: bool = False,
    over: object = None,
    factor: bool = False,
    **options: Unpack[Options],
) -> Any:
    """The diagonal of the Smith form: min(rows, cols) nonnegative integers, each dividing the next, zeros last.

    >>> invariant_factors([[1, 2, 3], [4, 5, 6], [7, 8, 9]])
    [1, 3, 0]

    Over Z/``modulus`` they are divisors of the modulus, with 0 for itself. With ``each``, ``a`` holds many matrices,
    and the result is a list of their answers. A stack of shape (k, m, n) needs no ``each``. If it is a NumPy array so
    is the result: of int64 if every answer fits, and otherwise of Python ints.

    >>> invariant_factors([[[2, 0], [0, 3]], [[8]]], modulus=12, each=True)
    [[1, 6], [4]]

    ``over`` is a polynomial ring: "Q[x]", "GF(7)[x]", "Q[t,1/t]" or "GF(7)[t,1/t]", or one of SymPy or Sage. Entries
    may then be texts, or polynomials of those or of python-flint, and the monic factors have their type. ``factor``
    gives each as a list of irreducibles with their exponents.

    >>> invariant_factors([["x", 0], [0, "x^2 - x"]], over="Q[x]", factor=True)
    [[(x, 1)], [(x - 1, 1), (x, 1)]]
    """
    if over is not None:
        refuse_beside_ring(modulus=modulus, each=each)
        return _polynomials.factors_over(a, over, factor, options)
    if factor:
        raise ValueError("factor needs a polynomial ring as over")
    if each or _many.is_stack(a):
        return _many.answers("invariant_factors", a, modulus_of(modulus), options)
    return compute("invariant_factors", (stored(a),), options, modulus_of(modulus))["S"]


@overload
def rank(
    a: MatrixLike, *, modulus: SupportsIndex | None = None, each: Literal[False] = False, **options: Unpack[Options]
) -> int: ...
@overload
def rank(
    a: Iterable[MatrixLike], *, modulus: SupportsIndex | None = None, each: Literal[True], **options: Unpack[Options]
) -> Any: ...
@overload
def rank(a: object, *, over: object, **options: Unpack[Options]) -> int: ...
def rank(
    a: Any, *, modulus: SupportsIndex | None = None, each: bool = False, over: object = None, **options: Unpack[Options]
) -> Any:
    """The rank over the rationals, or a prime ``modulus``.

    It takes many matrices, or a ring as ``over``, as `invariant_factors` does.

    >>> rank([[1, 2, 3], [4, 5, 6], [7, 8, 9]])
    2
    """
    if over is not None:
        refuse_beside_ring(modulus=modulus, each=each)
        return _polynomials.rank_over(a, over, options)
    if each or _many.is_stack(a):
        return _many.answers("rank", a, modulus_of(modulus), options)
    return compute("rank", (stored(a),), options, modulus_of(modulus))["rank"]


@overload
def determinant(
    a: MatrixLike, *, modulus: SupportsIndex | None = None, each: Literal[False] = False, **options: Unpack[Options]
) -> int: ...
@overload
def determinant(
    a: Iterable[MatrixLike], *, modulus: SupportsIndex | None = None, each: Literal[True], **options: Unpack[Options]
) -> Any: ...
@overload
def determinant(a: object, *, over: object, **options: Unpack[Options]) -> Any: ...
def determinant(
    a: Any, *, modulus: SupportsIndex | None = None, each: bool = False, over: object = None, **options: Unpack[Options]
) -> Any:
    """The determinant, with its sign, or in [0, ``modulus``). Raises ValueError unless the matrix is square.

    It takes many matrices, or a ring as ``over``, as `invariant_factors` does.

    >>> determinant([[1, 2], [3, 4]])
    -2
    """
    if over is not None:
        refuse_beside_ring(modulus=modulus, each=each)
        return _polynomials.determinant_over(a, over, options)
    if each or _many.is_stack(a):
        return _many.answers("determinant", a, modulus_of(modulus), options)
    return compute("determinant", (stored(a),), options, modulus_of(modulus))["determinant"]


def is_unimodular(a: MatrixLike, **options: Unpack[Options]) -> bool:
    """Whether the matrix is square with determinant 1 or -1.

    >>> is_unimodular([[2, 3], [3, 5]])
    True
    """
    return bool(compute("is_unimodular", (stored(a),), options)["unimodular"])


@overload
def transform(
    a: MatrixLike,
    want: str | Iterable[str] = "U,V",
    *,
    modulus: SupportsIndex | None = None,
    sparse: Literal[False] = False,
    **options: Unpack[Options],
) -> Transform: ...
@overload
def transform(
    a: MatrixLike,
    want: str | Iterable[str] = "U,V",
    *,
    modulus: SupportsIndex | None = None,
    sparse: Literal[True],
    **options: Unpack[Options],
) -> SparseTransform: ...
@overload
def transform(
    a: Any, want: str | Iterable[str] = "U,V", *, over: object, **options: Unpack[Options]
) -> PolynomialTransform: ...
def transform(
    a: Any,
    want: str | Iterable[str] = "U,V",
    *,
    modulus: SupportsIndex | None = None,
    sparse: bool = False,
    over: object = None,
    **options: Unpack[Options],
) -> Transform | SparseTransform | PolynomialTransform:
    """The Smith form with the multipliers named in ``want``, out of U, V, Uinv and Vinv: U A V = diag(S).

    (V, Uinv) and (U, Vinv) are the compact pairs; U with V can take n times more room. Multipliers are not unique:
    those of one call fit together, and those of two calls need not. With a ``modulus`` all is over Z/modulus.
    ``sparse`` gives a `SparseTransform`, and a polynomial ring as ``over`` a `PolynomialTransform`.

    >>> t = transform([[2, 4], [6, 8]], want="V,Uinv")
    >>> t.S, t.U, is_unimodular(t.V)
    ([2, 4], None, True)
    """
    names = want.replace(",", " ").split() if isinstance(want, str) else list(want)
    for name in names:
        if name not in _MULTIPLIERS:
            raise ValueError(f"{name!r} is not a multiplier; they are {', '.join(_MULTIPLIERS)}")
    if over is not None:
        refuse_beside_ring(modulus=modulus, sparse=sparse)
        return _polynomials.transform_over(a, over, names, options)
    request = " ".join(["transform sparse" if sparse else "transform", *names]) if names else "invariant_factors"
    parts = compute(request, (stored(a),), options, modulus_of(modulus))
    return (SparseTransform if sparse else Transform)(parts["S"], *map(_delivered, map(parts.get, _MULTIPLIERS)))


def massager(a: MatrixLike, *, full: bool = False, **options: Unpack[Options]) -> Massager:
    """A Smith massager for the k invariant factors above 1: M is n x k, U is k x n and T is k x k.

    ``full`` pads it to k = n. Raises ValueError unless the matrix is square and nonsingular.

    >>> S, M, U, T = massager([[1, 2], [3, 11]])
    >>> S, (1 * M[0][0] + 2 * M[1][0]) % 5, (3 * M[0][0] + 11 * M[1][0]) % 5
    ([5], 0, 0)
    """
    return Massager(**compute(_request("massager", full=full), (stored(a),), options))


def verify(
    a: Any,
    result: Transform | SparseTransform | PolynomialTransform | Massager,
    *,
    modulus: SupportsIndex | None = None,
    over: object = None,
    **options: Unpack[Options],
) -> Verdict:
    """Checks a result of `transform` or `massager` by plain arithmetic that shares no fast path with them.

    A transform over Z/m needs its ``modulus``, and one of polynomials its ring as ``over``.

    >>> a = [[2, 4], [6, 8]]
    >>> bool(verify(a, transform(a))), bool(verify(a, transform(a)._replace(S=[1, 8])))
    (True, False)
    """
    unsaved = {**options, "checkpoint": None}  # a check trusts no record
    if over is not None or isinstance(result, PolynomialTransform):
        refuse_beside_ring(modulus=modulus)
        return _polynomials.verify_over(a, result, over, unsaved)
    matrix = stored(a)
    if isinstance(result, Transform | SparseTransform):
        given = {name: stored(x) for name, x in zip(_MULTIPLIERS, result[1:], strict=True) if x is not None}
        inputs = (matrix, stored([result.S]), *given.values())
        return Verdict(compute(" ".join(["verify_transform", *given]), inputs, unsaved, modulus_of(modulus))["failure"])
    if not isinstance(result, Massager):
        raise TypeError(f"a Transform or a Massager can be verified, not a {type(result).__name__}")
    if modulus is not None:
        raise ValueError("a massager has no modulus")
    u = stored(result.U)
    if u.shape()[0] == 0:  # an empty list has forgotten its number of columns
        u = from_entries(0, matrix.shape()[0], [])
    inputs = (matrix, stored([result.S]), stored(result.M), u, stored(result.T))
    return Verdict(compute("verify_massager", inputs, unsaved)["failure"])


@overload
def hermite_form(
    a: MatrixLike,
    side: Side = "rows",
    *,
    modulus: SupportsIndex | None = None,
    sparse: Literal[False] = False,
    **options: Unpack[Options],
) -> Rows: ...
@overload
def hermite_form(
    a: MatrixLike,
    side: Side = "rows",
    *,
    modulus: SupportsIndex | None = None,
    sparse: Literal[True],
    **options: Unpack[Options],
) -> Matrix: ...
def hermite_form(
    a: MatrixLike,
    side: Side = "rows",
    *,
    modulus: SupportsIndex | None = None,
    sparse: bool = False,
    **options: Unpack[Options],
) -> Rows | Matrix:
    """The Hermite form, in the shape of the input.

    The row form is in echelon form with positive pivots, the entries above a pivot lie in [0, pivot), and zero rows
    come last. The column form is the transposed row form of the transpose. A ``modulus`` gives the Howell form over
    Z/modulus, which has no zero rows and may have more rows than ``a``. ``sparse`` gives a sparse `Matrix`.

    >>> hermite_form([[1, 2, 3], [4, 5, 6], [7, 8, 9]])
    [[1, 2, 3], [0, 3, 6], [0, 0, 0]]
    """
    request = _request("hermite_form", columns=not _is_rows(side), sparse=sparse)
    form: Rows | Matrix = _delivered(compute(request, (stored(a),), options, modulus_of(modulus))["H"])
    return form


@overload
def hermite_transform(
    a: MatrixLike,
    side: Side = "rows",
    *,
    modulus: SupportsIndex | None = None,
    sparse: Literal[False] = False,
    **options: Unpack[Options],
) -> HermiteTransform: ...
@overload
def hermite_transform(
    a: MatrixLike,
    side: Side = "rows",
    *,
    modulus: SupportsIndex | None = None,
    sparse: Literal[True],
    **options: Unpack[Options],
) -> SparseHermiteTransform: ...
def hermite_transform(
    a: MatrixLike,
    side: Side = "rows",
    *,
    modulus: SupportsIndex | None = None,
    sparse: bool = False,
    **options: Unpack[Options],
) -> HermiteTransform | SparseHermiteTransform:
    """The Hermite form H with a unimodular U: U A = H for the row form, and A U = H for the column form.

    With a ``modulus``, H is the Howell form, and U need not be square. With ``sparse`` both are a sparse `Matrix`.

    >>> hermite_transform([[1, 2], [3, 4]])
    HermiteTransform(H=[[1, 0], [0, 2]], U=[[-2, 1], [3, -1]])
    """
    request = _request("hermite_transform", columns=not _is_rows(side), sparse=sparse)
    parts = compute(request, (stored(a),), options, modulus_of(modulus))
    return (SparseHermiteTransform if sparse else HermiteTransform)(_delivered(parts["H"]), _delivered(parts["U"]))


@overload
def integer_kernel(
    a: MatrixLike,
    *,
    side: Side = "columns",
    modulus: None = None,
    short: bool = False,
    sparse: Literal[False] = False,
    **options: Unpack[Options],
) -> Rows: ...
@overload
def integer_kernel(
    a: MatrixLike,
    *,
    side: Side = "columns",
    modulus: None = None,
    short: bool = False,
    sparse: Literal[True],
    **options: Unpack[Options],
) -> Matrix: ...
@overload
def integer_kernel(
    a: MatrixLike,
    *,
    side: Side = "columns",
    modulus: SupportsIndex,
    sparse: Literal[False] = False,
    **options: Unpack[Options],
) -> ModularKernel: ...
@overload
def integer_kernel(
    a: MatrixLike, *, side: Side = "columns", modulus: SupportsIndex, sparse: Literal[True], **options: Unpack[Options]
) -> SparseKernel: ...
def integer_kernel(
    a: MatrixLike,
    *,
    side: Side = "columns",
    modulus: SupportsIndex | None = None,
    short: bool = False,
    sparse: bool = False,
    **options: Unpack[Options],
) -> Any:
    """A matrix whose cols - rank columns are a basis of the integer solutions of A x = 0.

    With ``side="rows"`` its rows are those of x A = 0. ``sparse`` gives a sparse `Matrix`, and a ``modulus`` a
    `ModularKernel`, or with both a `SparseKernel`. ``short`` asks for an LLL-reduced basis, whatever that costs.

    >>> [abs(x) for [x] in integer_kernel([[4, 6]])]
    [3, 2]
    """
    request = _request("integer_kernel", rows=_is_rows(side), short=short, sparse=sparse)
    parts = compute(request, (stored(a),), options, modulus_of(modulus))
    kernel = _delivered(parts["kernel"])
    return kernel if modulus is None else (SparseKernel if sparse else ModularKernel)(kernel, parts["orders"])


@overload
def saturate(a: MatrixLike, *, sparse: Literal[False] = False, **options: Unpack[Options]) -> Saturation: ...
@overload
def saturate(a: MatrixLike, *, sparse: Literal[True], **options: Unpack[Options]) -> SparseSaturation: ...
def saturate(a: MatrixLike, *, sparse: bool = False, **options: Unpack[Options]) -> Saturation | SparseSaturation:
    """The integer vectors in the rational span of the rows. With ``sparse`` the basis is a sparse `Matrix`.

    >>> saturate([[2, 4, 6]])
    Saturation(basis=[[1, 2, 3]], index=2)
    """
    parts = compute(_request("saturate", sparse=sparse), (stored(a),), options)
    return (SparseSaturation if sparse else Saturation)(_delivered(parts["basis"]), parts["index"])


@overload
def cokernel(
    a: MatrixLike,
    relations: Side = "columns",
    *,
    modulus: SupportsIndex | None = None,
    each: Literal[False] = False,
    **options: Unpack[Options],
) -> AbelianGroup: ...
@overload
def cokernel(
    a: Iterable[MatrixLike],
    relations: Side = "columns",
    *,
    modulus: SupportsIndex | None = None,
    each: Literal[True],
    **options: Unpack[Options],
) -> list[AbelianGroup]: ...
@overload
def cokernel(
    a: object, relations: Side = "columns", *, over: object, **options: Unpack[Options]
) -> PolynomialModule: ...
def cokernel(
    a: Any,
    relations: Side = "columns",
    *,
    modulus: SupportsIndex | None = None,
    each: bool = False,
    over: object = None,
    **options: Unpack[Options],
) -> Any:
    """Z^rows modulo the columns, or Z^cols modulo the rows. With ``each``, or for a stack, a list of groups.

    A ``modulus`` puts Z/modulus in the place of Z.

    >>> print(cokernel([[2, 0, 0], [0, 3, 0]], relations="rows"))
    Z + Z/6
    >>> print(*cokernel([[[2], [4]], [[3, 0]]], each=True), sep=", ")
    Z + Z/2, Z/3

    With a polynomial ring as ``over`` it is a `PolynomialModule`.

    >>> print(cokernel([["t - 1"], ["t^-1 - t"]], over="Q[t,1/t]"))
    Q[t,1/t] + Q[t,1/t]/(t - 1)
    """
    if over is not None:
        refuse_beside_ring(modulus=modulus, each=each)
        return _polynomials.cokernel_over(a, over, _is_rows(relations), options)
    if each or _many.is_stack(a):
        return _many.cokernels(a, _is_rows(relations), options, modulus_of(modulus))
    return _group(
        compute("cokernel rows" if _is_rows(relations) else "cokernel", (stored(a),), options, modulus_of(modulus))
    )


@overload
def cokernel_basis(
    a: MatrixLike,
    relations: Side = "columns",
    *,
    modulus: SupportsIndex | None = None,
    torsion: bool = False,
    sparse: Literal[False] = False,
    **options: Unpack[Options],
) -> CokernelBasis: ...
@overload
def cokernel_basis(
    a: MatrixLike,
    relations: Side = "columns",
    *,
    modulus: SupportsIndex | None = None,
    torsion: bool = False,
    sparse: Literal[True],
    **options: Unpack[Options],
) -> SparseBasis: ...
def cokernel_basis(
    a: MatrixLike,
    relations: Side = "columns",
    *,
    modulus: SupportsIndex | None = None,
    torsion: bool = False,
    sparse: bool = False,
    **options: Unpack[Options],
) -> CokernelBasis | SparseBasis:
    """The cokernel with a generator of each summand and the map to coordinates.

    ``torsion`` leaves the free summands out of both matrices, and ``sparse`` gives a `SparseBasis`. A ``modulus``
    puts Z/modulus in the place of Z.

    >>> basis = cokernel_basis([[2, 0], [0, 3]])
    >>> basis.group, basis.coordinates(basis.generators[0]), basis.coordinates([2, 3])
    (AbelianGroup(free_rank=0, torsion=[6]), [1], [0])
    """
    request = _request("cokernel_basis", rows=_is_rows(relations), torsion=torsion, sparse=sparse)
    parts = compute(request, (stored(a),), options, modulus_of(modulus))
    matrices = _delivered(parts["generators"]), _delivered(parts["coordinate_map"])
    return (SparseBasis if sparse else CokernelBasis)(_group(parts), *matrices)


def _request(operation: str, **words: object) -> str:
    for word, is_wanted in words.items():
        if is_wanted:
            operation += " " + word
    return operation


def _group(parts: Parts) -> AbelianGroup:
    return AbelianGroup(parts["free_rank"], parts["torsion"])


def _delivered(a: Rows | _core.Stored | None) -> Any:
    return holding(a) if isinstance(a, _core.Stored) else a


def _is_rows(side: str) -> bool:
    if side not in ("rows", "columns"):
        raise ValueError(f"expected 'rows' or 'columns', not {side!r}")
    return side == "rows"
