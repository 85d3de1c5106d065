"""The argument of a method ``coordinates``: one vector or many, each a sequence or a dict."""

import operator
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any

from . import _core
from ._foreign import Entry, from_entries, from_foreign, is_instance


class Vectors:
    """``names`` are the keys of a dict, which are otherwise indices. A length of None takes any."""

    def __init__(self, given: Any, length: int | None, names: Sequence[Hashable] | None = None) -> None:
        self._length, self._names = length, names
        self._places: dict[Hashable, int] | None = None
        if _is_matrix(given):
            self._is_batch = True
            self._rows = given._stored if hasattr(given, "_stored") else from_foreign(given)
            self._require_length(self._rows.shape()[1])
            return
        items = given if isinstance(given, Mapping) else list(given)
        self._is_batch = isinstance(items, list) and bool(items) and is_vector(items[0])
        vectors: Any = items if self._is_batch else [items]
        if any(isinstance(vector, Mapping) for vector in vectors) or length is None:
            entries = [entry for i, vector in enumerate(vectors) for entry in self._entries(i, vector)]
            self._rows = from_entries(len(vectors), length or 0, entries if length is not None else [])
        else:
            self._rows = _core.from_rows([self._listed(vector) for vector in vectors])

    def times(self, coordinate_map: _core.Stored, torsion: Sequence[int]) -> list[list[int]]:
        if self._length is None:
            return [[] for _ in range(self._rows.shape()[0])]
        return _core.coordinates(self._rows, coordinate_map, torsion)

    def answer(self, rows: list[list[int]]) -> Any:
        return rows if self._is_batch else rows[0]

    def _require_length(self, length: int) -> None:
        if self._length not in (None, length):
            raise ValueError(f"the vector has length {length}, but must have {self._length}")

    def _listed(self, vector: Iterable[Any]) -> list[Any]:
        entries = list(vector)
        self._require_length(len(entries))
        return entries

    def _entries(self, i: int, vector: Any) -> Iterator[Entry]:
        if not isinstance(vector, Mapping):
            return ((i, j, operator.index(x)) for j, x in enumerate(self._listed(vector)))
        return ((i, self._place(key), operator.index(x)) for key, x in vector.items())

    def _place(self, key: Any) -> int:
        if self._names is None:
            index = operator.index(key)
            if index < 0 or (self._length is not None and index >= self._length):
                raise ValueError(f"the vector has no entry {index}")
            return index
        if self._places is None:
            self._places = {name: k for k, name in enumerate(self._names)}
        if key not in self._places:
            raise ValueError(f"{key!r} is not a vertex")
        return self._places[key]


def _is_matrix(given: Any) -> bool:
    """SymPy's vectors are matrices of one row or column, and their items are their entries."""
    if is_instance(given, "sympy.matrices", "MatrixBase"):
        return 1 not in given.shape
    if is_instance(given, "flint", "fmpz_mat"):
        return 1 not in (given.nrows(), given.ncols())
    return len(getattr(given, "shape", ())) == 2


def is_vector(item: object) -> bool:
    """As the first item of a batch is."""
    return isinstance(item, Iterable) and not isinstance(item, str | bytes) and getattr(item, "ndim", 1) != 0


def by_rows(given: Any, rows: list[list[int]], torsion: Sequence[int]) -> Any:
    """For a coordinate map in lists, which one plain vector is not worth converting."""
    length = len(rows[0]) if rows else None
    if type(given) is list and len(given) == length and all(type(x) is int for x in given):
        values = [sum(map(operator.mul, row, given)) for row in rows]
        return [value % order for value, order in zip(values, torsion, strict=False)] + values[len(torsion) :]
    vectors = Vectors(given, length)
    return vectors.answer(vectors.times(_core.from_rows(rows), torsion))
