"""Converts other packages' matrices. None is imported: a package whose matrix is at hand is loaded already."""

import sys
from collections.abc import Iterable
from typing import Any, SupportsIndex

from . import _core

Entry = tuple[SupportsIndex, SupportsIndex, SupportsIndex]


def from_entries(rows: SupportsIndex, cols: SupportsIndex, entries: Iterable[Entry]) -> _core.Stored:
    row_indices, col_indices, values = [], [], []
    for i, j, value in entries:
        row_indices.append(i)
        col_indices.append(j)
        values.append(value)
    return _core.from_triples(rows, cols, row_indices, col_indices, values)


def from_foreign(a: Any) -> _core.Stored:
    if is_instance(a, "numpy", "ndarray"):
        return _from_numpy(a)
    if "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(a):
        _require_two_dimensions(a)
        coo = a.tocoo(copy=a.dtype.kind == "b")
        if a.dtype.kind == "b":
            coo.has_canonical_format = False  # the flag goes stale if the caller has edited the indices
            coo.sum_duplicates()  # True + True is True
        return _core.from_triples(a.shape[0], a.shape[1], _native(coo.row), _native(coo.col), _native(coo.data))
    if is_instance(a, "sympy.matrices", "MatrixBase"):
        return _from_places(a.rows, a.cols, a.todok())
    if is_instance(a, "sympy.polys.matrices", "DomainMatrix"):
        if not a.domain.is_ZZ:
            raise TypeError(f"the matrix is over {a.domain}, not over the integers")
        return _from_places(a.shape[0], a.shape[1], a.to_dok())
    if is_instance(a, "flint", "fmpz_mat"):
        return _from_rows(a.nrows(), a.ncols(), a.tolist())
    if is_instance(a, "sage.structure.element", "Matrix"):
        return _from_sage(a)
    if hasattr(a, "__array__"):
        return _from_numpy(a.__array__())
    if hasattr(a, "nrows"):
        raise TypeError(f"{type(a).__name__} is not a type of integer matrix")
    return _core.from_rows(a)


def is_instance(a: object, module: str, name: str) -> bool:
    return isinstance(a, getattr(sys.modules.get(module), name, ()))


def _from_rows(rows: int, cols: int, lists: object) -> _core.Stored:
    """An empty list would forget the number of columns."""
    return _core.from_rows(lists) if rows else from_entries(rows, cols, [])


def _from_places(rows: int, cols: int, values: dict[tuple[int, int], SupportsIndex]) -> _core.Stored:
    return from_entries(rows, cols, ((i, j, value) for (i, j), value in values.items()))


def _require_two_dimensions(a: Any) -> None:
    if len(a.shape) != 2:
        raise ValueError(f"a matrix has two dimensions, but this array has shape {a.shape}")


def _native(array: Any) -> Any:
    """The array with integers that the extension reads in place."""
    if array.dtype.kind in "iub":
        return array if array.dtype.isnative else array.astype(array.dtype.newbyteorder("="))
    if array.size == 0:
        return array.astype(int)  # NumPy and SciPy give floats to arrays made without entries
    raise TypeError(f"the entries are {array.dtype}, not integers; if they are exact, convert them with .astype(int)")


def _from_numpy(array: Any) -> _core.Stored:
    _require_two_dimensions(array)
    if is_instance(array, "numpy.ma", "MaskedArray") and sys.modules["numpy.ma"].is_masked(array):
        raise ValueError("the array has masked entries")
    if array.dtype.kind == "O":
        return _from_rows(array.shape[0], array.shape[1], array.tolist())
    return _core.from_buffer(_native(array))


def _from_sage(a: Any) -> _core.Stored:
    if a.base_ring().characteristic() != 0:  # residues would pass for integers
        raise TypeError(f"the matrix is over {a.base_ring()}, not over the integers")
    rows, cols = a.nrows(), a.ncols()
    if a.is_sparse():
        return _from_places(rows, cols, a.dict())
    entries = a.list()
    return _from_rows(rows, cols, [entries[i * cols : (i + 1) * cols] for i in range(rows)])
