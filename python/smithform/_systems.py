"""Systems of linear equations."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, Any, SupportsIndex

from . import _core
from ._abelian import solved_rows
from ._functions import Side, _is_rows, _request
from ._matrix import MatrixLike, stored
from ._requests import Parts, compute
from ._results import IntegerSolution, Options, RationalMatrix, modulus_of

if TYPE_CHECKING:
    from typing_extensions import Unpack


def solve(
    a: MatrixLike,
    b: MatrixLike | Sequence[SupportsIndex],
    *,
    side: Side = "columns",
    modulus: SupportsIndex | None = None,
    **options: Unpack[Options],
) -> RationalMatrix | None:
    """A rational X with A X = B, for A of any shape, or None if there is none. A vector B is one column.

    ``side="rows"`` solves X A = B, where a vector is one row. Over Z/``modulus`` the denominator is 1.

    >>> solve([[1, 2], [3, 4]], [1, 0])
    RationalMatrix(numerator=[[-4], [3]], denominator=2)
    """
    request = _request("solve", rows=_is_rows(side))
    return _fraction(compute(request, (stored(a), _right_side(b, side)), options, modulus_of(modulus)), "numerator")


def solve_integer(
    a: MatrixLike,
    b: MatrixLike | Sequence[SupportsIndex],
    *,
    side: Side = "columns",
    short: bool = False,
    **options: Unpack[Options],
) -> IntegerSolution:
    """An integer X with A X = B, or the proof that there is none. A vector B is one column.

    Adding columns of `integer_kernel` gives every other solution. ``side="rows"`` solves X A = B, where a vector is one
    row and the obstruction a column. `solve_each` answers each right side on its own, and takes moduli.
    ``short`` reduces X modulo an LLL-reduced basis of the kernel, whatever that costs.

    >>> solve_integer([[1, 2], [3, 4]], [1, 1]).X
    [[-1], [1]]
    >>> solve_integer([[1, 2], [3, 4]], [1, 0]).X is None
    True
    """
    parts = compute(
        _request("solve_integer", rows=_is_rows(side), short=short), (stored(a), _right_side(b, side)), options
    )
    return IntegerSolution(parts.get("X"), _fraction(parts, "obstruction"))


def solve_each(
    a: MatrixLike,
    b: MatrixLike | Sequence[SupportsIndex],
    *,
    side: Side = "columns",
    moduli: Iterable[SupportsIndex] | None = None,
    **options: Unpack[Options],
) -> list[list[int] | None]:
    """For each column of B, an integer x for which A x is that column, or None. ``side="rows"`` solves x A = each row.

    With ``moduli``, equation i holds modulo moduli[i], or exactly if that is 0.

    >>> solve_each([[1, 2], [3, 4]], [[1, 1], [1, 0]])
    [[-1, 1], None]
    >>> solve_each([[1], [1], [1]], [2, 3, 2], moduli=[3, 5, 7])
    [[23]]
    """
    inputs = stored(a), _right_side(b, side), *([] if moduli is None else [stored([list(moduli)])])
    parts = compute(_request("solve_each", rows=_is_rows(side), moduli=moduli is not None), inputs, options)
    if not _is_rows(side):
        parts["X"] = [[row[j] for row in parts["X"]] for j in range(len(parts["solvable"]))]
    return solved_rows(parts)


def _right_side(b: Any, side: Side) -> _core.Stored:
    is_flat = isinstance(b, list | tuple | range) and len(b) > 0 and not hasattr(b[0], "__len__")
    is_array_vector = getattr(b, "ndim", None) == 1
    is_sage_vector = hasattr(b, "column") and not hasattr(b, "nrows")
    if not (is_flat or is_array_vector or is_sage_vector):
        return stored(b)
    if _is_rows(side):
        return stored(b.row() if is_sage_vector else [list(b)])
    return stored(b.column() if is_sage_vector else [[entry] for entry in b])


def _fraction(parts: Parts, numerator: str) -> RationalMatrix | None:
    return RationalMatrix(parts[numerator], parts["denominator"]) if numerator in parts else None
