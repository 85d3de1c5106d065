"""The homology of simplicial complexes and chain complexes."""

from __future__ import annotations

import operator
import os
from bisect import bisect_left
from collections.abc import Callable, Hashable, Iterable, Mapping
from contextlib import suppress
from functools import cached_property
from itertools import chain, combinations
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, SupportsIndex, TypeAlias, overload

from . import _core, _display
from ._foreign import from_entries
from ._matrix import Matrix, MatrixLike, Pick, holding, name_from, name_of, rows_as_dicts, source_of, stored, warn_of
from ._results import AbelianGroup, Modulus, Options, modulus_of
from ._vertices import doubts_about_floats

if TYPE_CHECKING:
    from typing_extensions import Unpack

FacetsLike: TypeAlias = Iterable[Iterable[Hashable]] | str | bytes | os.PathLike[str]

_SHAPED_BY_MEMORY = (
    "the limit on memory has changed the route, and so perhaps the cycles: those of another call, and its classes and "
    "maps, fit these only under the same max_memory; compare their fingerprints"
)


class HomologyBasis:
    """One homology group, with a cycle for each cyclic summand: first the finite ones in order, then the free ones.

    A chain is a dict from cells to coefficients. A cell is a tuple of vertices, whose order orients it, or for
    boundary maps an index from 0. In cohomology, read cochains and cocycles. Classes and maps from separate calls
    fit together if their bases have the same ``fingerprint``, which is None in a pickle of version 0.1.
    """

    fingerprint: str | None = None

    def __init__(self, fields: _core._Basis, degree: int, vertices: list[Any], modulus: Modulus) -> None:
        group, cycles, coordinate_map, differential, self._cell_bytes, (self.fingerprint, _) = fields
        self.group = AbelianGroup(*group)
        self._cycles, self._coordinate_map, self._differential = map(holding, (cycles, coordinate_map, differential))
        self._degree, self._vertices, self._modulus = degree, vertices, modulus

    @cached_property
    def cycles(self) -> list[dict[Any, int]]:
        """Chain i generates summand i."""
        return rows_as_dicts(self._cycles, self._cell)

    def coordinates(self, cycle: Mapping[Any, SupportsIndex] | Iterable[SupportsIndex]) -> list[int]:
        """The class of a cycle, as its coefficients on `cycles`. Raises ValueError if the chain is no cycle.

        For boundary maps it may also be a vector with an entry for each cell.
        """
        if isinstance(cycle, Mapping):
            row = from_entries(1, self._cycles.shape[1], ((0, *self._term(*term)) for term in cycle.items()))
        elif self._cell_bytes is None:
            row = stored([list(cycle)])
        else:
            raise TypeError("a simplicial chain is a dict from tuples of vertices to coefficients")
        matrices = stored(self._coordinate_map), stored(self._differential), row
        try:
            return _core.homology_class(self.group.torsion, self._modulus, matrices)[0]
        except ValueError as error:
            raise ValueError(f"not a cycle, with cells counted from 1: {error}") from None

    def _numbers_in(self, index: int) -> tuple[int, ...]:
        size = self._degree + 1
        return tuple(memoryview(self._cell_bytes or b"").cast("I")[index * size : (index + 1) * size])

    def _cell(self, index: int) -> Any:
        return index if self._cell_bytes is None else tuple(self._vertices[v] for v in self._numbers_in(index))

    @cached_property
    def _numbers(self) -> dict[Any, int]:
        return {vertex: number for number, vertex in enumerate(self._vertices)}

    def _term(self, cell: Any, coefficient: SupportsIndex) -> tuple[int, SupportsIndex]:
        """The cell's index, and the coefficient in the orientation of ascending vertices."""
        if self._cell_bytes is None:
            return cell, coefficient
        if not isinstance(cell, tuple):
            raise TypeError(f"an oriented simplex is a tuple of vertices, not {cell!r}")
        numbers = [self._numbers.get(vertex, -1) for vertex in cell]
        ascending, count = tuple(sorted(numbers)), self._cycles.shape[1]
        index = bisect_left(range(count), ascending, key=self._numbers_in)
        if index == count or self._numbers_in(index) != ascending:
            raise ValueError(f"{cell!r} is not a face of dimension {self._degree}")
        inversions = sum(u > v for u, v in combinations(numbers, 2))
        return index, operator.index(coefficient) * (-1) ** inversions

    def __repr__(self) -> str:
        return f"<smithform.HomologyBasis of {_display.group_text(*self.group)} in degree {self._degree}>"

    def _repr_latex_(self) -> str:
        return _display.basis_latex(self.group, self.cycles)


@_display.by_fields
class InducedMaps(NamedTuple):
    """The bases of two complexes, and a matrix for each degree that both have.

    Column j holds the coordinates in the target of the image of the source's cycle j. Cohomology goes the other way.
    """

    source: list[HomologyBasis]
    target: list[HomologyBasis]
    matrices: list[Matrix]


class _Complex(NamedTuple):
    stored: _core.Facets | tuple[_core.Stored, ...]
    vertices: list[Any]

    def bases(self, fields: list[_core._Basis], modulus: Modulus) -> list[HomologyBasis]:
        if fields[0][-1][1]:
            warn_of([_SHAPED_BY_MEMORY], depth=2)
        return [HomologyBasis(basis, degree, self.vertices, modulus) for degree, basis in enumerate(fields)]


def _from_maps(maps: Iterable[MatrixLike]) -> _Complex:
    matrices = tuple(map(stored, maps))
    if len(matrices) == 1 and _core.looks_like_facets(matrices[0]):
        warn_of(["read the matrix as the boundary map D1; if it lists facets, pass it as facets="], depth=3)
    return _Complex(matrices, [])


def _from_facets(facets: FacetsLike, options: Options, pick: Pick = None) -> _Complex:
    if isinstance(facets, str | bytes | os.PathLike):
        complex, names, notes = _core.read_facets(source_of(facets, pick), options)
        warn_of(notes, depth=3)
        return _Complex(complex, list(map(name_from, names)))
    if hasattr(facets, "columns"):
        raise TypeError("a data frame yields the names of its columns; pass its to_numpy()")
    simplices = list(map(tuple, facets.tolist() if hasattr(facets, "tolist") else facets))
    vertices: list[Any] = list(dict.fromkeys(chain.from_iterable(simplices)))
    notes = doubts_about_floats(vertices, hasattr(facets, "tolist"))
    with suppress(TypeError):  # vertices that have no order stay as they came
        vertices = sorted(vertices)
    number = {vertex: k for k, vertex in enumerate(vertices)}.__getitem__
    numbered = [tuple(map(number, simplex)) for simplex in simplices]
    complex = _core.from_facets(numbered, list(map(name_of, vertices)))
    if vertices and all(len(set(simplex)) == len(simplex) for simplex in numbered):  # or the call will refuse them
        warn_of(notes + _core.doubts_about_facets(complex), depth=3)
    return _Complex(complex, vertices)


def _given(
    boundaries: Iterable[MatrixLike] | None, facets: FacetsLike | None, pick: Pick, options: Options
) -> _Complex:
    if pick is not None and not isinstance(facets, str | bytes | os.PathLike):
        raise TypeError("pick= chooses among the complexes of a file")
    if boundaries is not None and facets is None:
        return _from_maps(boundaries)
    if facets is not None and boundaries is None:
        return _from_facets(facets, options, pick)
    raise TypeError("give either the boundary maps or facets=")


@overload
def homology(
    boundaries: Iterable[MatrixLike] | None = None,
    *,
    facets: FacetsLike | None = None,
    pick: Pick = None,
    cohomology: bool = False,
    reduced: bool = False,
    modulus: SupportsIndex | None = None,
    cycles: Literal[False] = False,
    **options: Unpack[Options],
) -> list[AbelianGroup]: ...
@overload
def homology(
    boundaries: Iterable[MatrixLike] | None = None,
    *,
    facets: FacetsLike | None = None,
    pick: Pick = None,
    cohomology: bool = False,
    reduced: bool = False,
    modulus: SupportsIndex | None = None,
    cycles: Literal[True],
    **options: Unpack[Options],
) -> list[HomologyBasis]: ...
def homology(
    boundaries: Iterable[MatrixLike] | None = None,
    *,
    facets: FacetsLike | None = None,
    pick: Pick = None,
    cohomology: bool = False,
    reduced: bool = False,
    modulus: SupportsIndex | None = None,
    cycles: bool = False,
    **options: Unpack[Options],
) -> list[AbelianGroup] | list[HomologyBasis]:
    """H_0, ..., H_n from the boundary maps D_1, ..., D_n, or from the ``facets`` of a simplicial complex.

    D_k has a row for each (k-1)-cell and a column for each k-cell. Raises ValueError unless the maps compose to zero.
    For the projective plane, with one cell in each dimension:

    >>> [str(group) for group in homology([[[0]], [[2]]])]
    ['Z', 'Z/2', '0']

    A facet lists any hashable vertices. ``facets`` may also be the text of a file or its `pathlib.Path`, whose vertices
    are strings, and of whose complexes ``pick`` chooses one. ``modulus`` takes coefficients in Z/modulus, and
    ``cycles`` gives a `HomologyBasis` for each group.

    >>> circle = homology(facets=["ab", "bc", "ac"], cycles=True)[1]
    >>> circle.group, circle.coordinates({("a", "b"): 3, ("b", "c"): 3, ("c", "a"): 3}) in ([3], [-3])
    (AbelianGroup(free_rank=1, torsion=[]), True)
    """
    given = _given(boundaries, facets, pick, options)
    kind = bool(cohomology), bool(reduced), modulus_of(modulus)
    if cycles:
        return given.bases(_core.homology_bases(given.stored, kind, options), kind[2])
    return [AbelianGroup(*group) for group in _core.homology(given.stored, kind, options)]


def induced_maps(
    mapping: Mapping[Any, Any] | Callable[[Any], Any] | Iterable[MatrixLike],
    boundaries: Iterable[MatrixLike] | None = None,
    *,
    facets: FacetsLike | None = None,
    pick: Pick = None,
    target: Any = None,
    cohomology: bool = False,
    reduced: bool = False,
    modulus: SupportsIndex | None = None,
    **options: Unpack[Options],
) -> InducedMaps:
    """What a map of complexes does to their homology. The other arguments are those of `homology`.

    With ``facets``, the mapping is a dict or a function that gives each vertex its image. With boundary maps it is the
    matrices F_0, F_1, ..., where column j of F_k is the image of k-cell j. ``target`` is a complex in the same form as
    the source, and by default the source itself. Raises ValueError unless the map is simplicial, or a chain map.

    >>> mirror = induced_maps({0: 1, 1: 0, 2: 2}, facets=[(0, 1), (1, 2), (0, 2)])
    >>> [matrix.tolist() for matrix in mirror.matrices]
    [[[1]], [[-1]]]
    """
    source = _given(boundaries, facets, pick, options)
    images: tuple[int, ...] | tuple[_core.Stored, ...]
    if facets is not None:
        goal = source if target is None else _from_facets(target, options)
        images = _vertex_images(mapping, source.vertices, goal.vertices)
    elif isinstance(mapping, Mapping) or callable(mapping):
        raise TypeError("a map of vertices needs facets=; a chain map is a list of matrices")
    else:
        goal = source if target is None else _from_maps(target)
        images = tuple(map(stored, mapping))
    kind = bool(cohomology), bool(reduced), modulus_of(modulus)
    ours, theirs, matrices = _core.induced_maps(source.stored, goal.stored, images, kind, options)
    return InducedMaps(source.bases(ours, kind[2]), goal.bases(theirs, kind[2]), list(map(holding, matrices)))


def _vertex_images(mapping: Any, source: list[Any], target: list[Any]) -> tuple[int, ...]:
    if not (isinstance(mapping, Mapping) or callable(mapping)):
        raise TypeError(f"a map of vertices is a dict or a function, not a {type(mapping).__name__}")
    numbers = {vertex: k for k, vertex in enumerate(target)}

    def image_of(vertex: Any) -> int:
        if isinstance(mapping, Mapping) and vertex not in mapping:
            raise ValueError(f"the vertex {vertex!r} has no image")
        image = mapping[vertex] if isinstance(mapping, Mapping) else mapping(vertex)
        if image not in numbers:
            raise ValueError(f"{vertex!r} goes to {image!r}, which is not a vertex of the target")
        return numbers[image]

    return tuple(map(image_of, source))
