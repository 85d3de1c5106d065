"""Matrices in the library's own storage, and reading and writing them."""

from __future__ import annotations

import io
import operator
import os
import re
import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from importlib import import_module
from typing import IO, TYPE_CHECKING, Any, Protocol, SupportsIndex, TypeAlias, overload

from . import _core, _display
from ._foreign import Entry, from_entries, from_foreign
from ._results import Options, Rows, modulus_of

if TYPE_CHECKING:
    from typing_extensions import Unpack

_LONGEST_PATH = 1024
# What the notes call the options of the command.
_KEYWORDS = {"--format table reads an adjacency": "adjacency= takes an adjacency", "--directed": "directed=True"}

Pick: TypeAlias = str | int | None


class _HasShape(Protocol):
    """NumPy, SciPy, SymPy and `Matrix`."""

    @property
    def shape(self) -> object: ...


class _HasRowCount(Protocol):
    """python-flint and Sage."""

    def nrows(self) -> object: ...


MatrixLike: TypeAlias = Sequence[Sequence[SupportsIndex]] | _HasShape | _HasRowCount


class Matrix:
    """An unchanging integer matrix, dense or sparse, that functions use without converting it again.

    >>> a = Matrix([[1, 2, 3], [4, 5, 6]])
    >>> a.shape, a.is_sparse, a.tolist()
    ((2, 3), False, [[1, 2, 3], [4, 5, 6]])

    It is indexed as a NumPy array is, by integers and slices. A row or a column is a list, and a block a `Matrix`.
    ``numpy.array`` makes it an array of int64 if every entry fits, and otherwise one of Python ints.

    >>> a[1, -1], a[0], a[:, 1], a[:, 1:].tolist()
    (6, [1, 2, 3], [2, 5], [[2, 3], [5, 6]])
    """

    __slots__ = ("_stored",)

    def __init__(self, a: MatrixLike) -> None:
        self._stored: _core.Stored = stored(a)

    @classmethod
    def from_entries(cls, rows: SupportsIndex, cols: SupportsIndex, entries: Iterable[Entry]) -> Matrix:
        """A sparse matrix from (row, column, value) triples, counted from 0. Values at one place add up.

        >>> Matrix.from_entries(2, 10**9, [(1, 5, 2**64), (0, 7, 1), (0, 7, 2)]).entries()
        [(0, 7, 3), (1, 5, 18446744073709551616)]
        """
        return holding(from_entries(rows, cols, entries))

    @property
    def shape(self) -> tuple[int, int]:
        """The numbers of rows and columns."""
        return self._stored.shape()

    @property
    def is_sparse(self) -> bool:
        """Whether only the nonzero entries are stored."""
        return self._stored.is_sparse()

    def tolist(self) -> Rows:
        """The rows."""
        return self._stored.tolist()

    def entries(self) -> list[tuple[int, int, int]]:
        """The nonzero entries as (row, column, value), ordered by row and then by column."""
        return self._stored.entries()

    def to_scipy(self) -> Any:
        """A SciPy ``csr_array`` of int64. Raises OverflowError if an entry does not fit."""
        numpy, sparse = import_module("numpy"), import_module("scipy.sparse")
        i, j, values = numpy.array(self.entries(), numpy.int64).reshape(-1, 3).T
        return sparse.csr_array((values, (i, j)), shape=self.shape)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Any:
        if copy is False:
            raise ValueError("an array of a smithform.Matrix is always a copy")
        numpy = import_module("numpy")
        words = numpy.zeros(self.shape, numpy.int64)
        if self._stored.fill(words):
            array = words if dtype is None else words.astype(dtype, copy=False)
            if array is words or array.dtype.kind not in "iu" or numpy.array_equal(array, words):
                return array
            raise OverflowError(f"an entry does not fit {array.dtype}")
        return numpy.array(self.tolist(), object if dtype is None else dtype)

    @overload
    def __getitem__(self, key: tuple[SupportsIndex, SupportsIndex]) -> int: ...
    @overload
    def __getitem__(
        self, key: SupportsIndex | tuple[SupportsIndex, slice] | tuple[slice, SupportsIndex]
    ) -> list[int]: ...
    @overload
    def __getitem__(self, key: slice | tuple[slice, slice]) -> Matrix: ...
    def __getitem__(self, key: Any) -> Any:
        if isinstance(key, tuple) and len(key) != 2:
            raise IndexError(f"a matrix has two indices, not {len(key)}")
        i, j = key if isinstance(key, tuple) else (key, slice(None))
        rows, cols = map(_indices, (i, j), self.shape, ("row", "column"))
        if not isinstance(i, slice) and not isinstance(j, slice):
            return self._stored.entry(rows.start, cols.start)
        part = self._stored.part(rows, cols)
        if isinstance(i, slice) and isinstance(j, slice):
            return holding(part)
        return [x for row in part.tolist() for x in row]

    def __len__(self) -> int:
        return self.shape[0]

    def __iter__(self) -> Iterator[list[int]]:
        return (self[i] for i in range(len(self)))

    def __bool__(self) -> bool:
        return True  # also without rows, so that it tells a matrix from None

    def __repr__(self) -> str:
        rows, cols = self.shape
        return f"<{'sparse' if self.is_sparse else 'dense'} {rows} x {cols} smithform.Matrix>"

    def _repr_latex_(self) -> str:
        return f"${_display.matrix_latex(*self.shape, self._stored.entry)}$"

    def __reduce__(self) -> tuple[object, ...]:
        if self.is_sparse or 0 in self.shape:
            return Matrix.from_entries, (*self.shape, self.entries())
        return Matrix, (self.tolist(),)


def _indices(key: SupportsIndex | slice, size: int, what: str) -> range:
    if isinstance(key, slice):
        return range(size)[key]
    if not hasattr(key, "__index__"):
        raise TypeError(f"the index of a {what} is an integer or a slice, not a {type(key).__name__}")
    index = operator.index(key)
    if not -size <= index < size:
        raise IndexError(f"there is no {what} {index} among {size}")
    return range(index % size, index % size + 1)


def stored(a: MatrixLike) -> _core.Stored:
    if type(a) is list:
        return _core.from_rows(a)
    return a._stored if isinstance(a, Matrix) else from_foreign(a)


def holding(storage: _core.Stored) -> Matrix:
    matrix = Matrix.__new__(Matrix)
    matrix._stored = storage
    return matrix


def rows_as_dicts(a: Matrix, key: Callable[[int], Any]) -> list[dict[Any, int]]:
    """The nonzero entries of each row, under the keys of their columns."""
    rows: list[dict[Any, int]] = [{} for _ in range(a.shape[0])]
    for i, j, value in a.entries():
        rows[i][key(j)] = value
    return rows


def name_of(label: object) -> str:
    """What the library calls a vertex. It must be valid UTF-8."""
    return str(label).encode(errors="backslashreplace").decode()


def name_from(spelling: bytes) -> str:
    return spelling.decode(errors="surrogateescape")


def _pick_text(pick: Pick) -> str:
    return "" if pick is None else str(pick)


def source_of(text: str | bytes | os.PathLike[str], pick: Pick) -> _core._Source:
    """The contents of a file or its path, whether it is the path, and which of its objects is meant."""
    if isinstance(text, os.PathLike):
        return _readable(text), True, _pick_text(pick)
    if not isinstance(text, str | bytes):
        raise TypeError(f"expected text or a pathlib.Path, not a {type(text).__name__}")
    if isinstance(text, bytes):
        return text, False, _pick_text(pick)
    # As contents, the name of a file would be one vertex, and get an answer.
    if len(text) <= _LONGEST_PATH and (re.fullmatch(r"[\w~./:-]*[./][\w-]+", text) or os.path.isfile(text)):
        raise ValueError(f"{text!r} looks like the name of a file; pass a pathlib.Path, or bytes if it is the contents")
    return text.encode(), False, _pick_text(pick)


def warn_of(notes: list[str], depth: int = 1) -> None:
    """``depth`` counts the package's functions between here and the user's line."""
    for note in dict.fromkeys(notes):
        for option, keyword in _KEYWORDS.items():
            note = note.replace(option, keyword)
        warnings.warn(note, stacklevel=depth + 2)


def _readable(path: str | os.PathLike[str]) -> bytes:
    if not os.path.exists(path) or os.path.isdir(path) or not os.access(path, os.R_OK):
        open(path, "rb").close()  # raises the precise OSError; opening a usable pipe twice would lose its contents
    name = os.fsencode(path)
    return b"./-" if name == b"-" else name


def _read(source: _core._Source, format: str | None, modulus: SupportsIndex | None, options: Options) -> Matrix:
    storage, notes = _core.read(source, format or "", modulus_of(modulus), options)
    warn_of(notes, depth=2)
    return holding(storage)


def read_matrix(
    path: str | os.PathLike[str],
    format: str | None = None,
    *,
    pick: Pick = None,
    modulus: SupportsIndex | None = None,
    **options: Unpack[Options],
) -> Matrix:
    """Reads a file in any format that the ``smith`` command reads. Sparse formats stay sparse.

    The format is detected unless named, with a warning if two readings were possible. Of several matrices in the
    file, `pick` gives the name of one, or its number counted from 1. With a `modulus`, residues modulo a multiple of it
    are read too. Raises OSError if the file cannot be opened, and ValueError, with the line and the cause, if it is
    not one exact integer matrix.

    >>> read_matrix("examples/klein_d2.sms")
    <sparse 3 x 2 smithform.Matrix>
    """
    a = _read((_readable(path), True, _pick_text(pick)), format, modulus, options)
    if _core.looks_like_edges(a._stored):
        warn_of(["read the file as a matrix; if it lists the edges of a graph, sandpile gives its group"])
    return a


def parse_matrix(
    contents: str | bytes,
    format: str | None = None,
    *,
    pick: Pick = None,
    modulus: SupportsIndex | None = None,
    **options: Unpack[Options],
) -> Matrix:
    """As `read_matrix`, for a file's contents.

    >>> parse_matrix("[1, 2; 3, 4]").tolist()
    [[1, 2], [3, 4]]
    >>> parse_matrix("A = [1, 2]; B = [3, 4]", pick="B").tolist()
    [[3, 4]]
    """
    encoded = contents.encode() if isinstance(contents, str) else contents
    return _read((encoded, False, _pick_text(pick)), format, modulus, options)


def write_matrix(
    file: str | os.PathLike[str] | IO[Any], a: MatrixLike, format: str = "plain", **options: Unpack[Options]
) -> None:
    """Writes to a path or an open file, in a format that the ``smith`` command writes, at any length of the entries.

    A file at the path is not touched until the whole text is ready. In "mtx" and "sms" a sparse matrix stays sparse.

    >>> import sys
    >>> write_matrix(sys.stdout, [[1, 2], [3, 4]], "csv")
    1,2
    3,4
    """
    contents = _core.write(stored(a), format, options)
    if isinstance(file, str | os.PathLike):
        with open(file, "wb") as out:
            out.write(contents)
    elif isinstance(file, io.TextIOBase) or hasattr(file, "encoding"):
        file.write(contents.decode())
    else:
        file.write(contents)
