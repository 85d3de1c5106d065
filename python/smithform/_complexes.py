"""The homology of chain complexes, simplicial complexes and arrays."""

from __future__ import annotations

import operator
from bisect import bisect_left
from collections.abc import Callable, Iterable, Mapping
from functools import cached_property
from itertools import combinations
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, SupportsIndex, overload

from . import _core, _display
from ._coordinates import is_vector
from ._foreign import from_entries
from ._matrix import Matrix, MatrixLike, Pick, holding, rows_as_dicts, stored, warn_of
from ._polynomials import PolynomialModule, homology_over, refuse_beside_ring
from ._requests import Parts
from ._results import AbelianGroup, Options, modulus_of
from ._spaces import Array, Degrees, FacetsLike, Question, Space, question_of, space_of

if TYPE_CHECKING:
    from typing_extensions import Unpack

_SHAPED_BY_MEMORY = (
    "the limit on memory has changed the route, and so perhaps the cycles: those of another call, and its classes and "
    "maps, fit these only under the same max_memory; compare their fingerprints"
)


class HomologyBasis:
    """One homology group, with a cycle for each cyclic summand: first the finite ones in order, then the free ones.

    A chain is a dict from cells to coefficients. A cell is a tuple of vertices, whose order orients it, or the lowest
    and the highest corner of a cube, or for boundary maps an index from 0. In cohomology, read cochains and cocycles.
    Classes and maps from separate calls fit together if their bases have the same ``fingerprint``, which is None in a
    pickle of version 0.1.
    """

    fingerprint: str | None = None
    _axes = 0
    _deferred: _DeferredBases | None = None

    def __init__(self, parts: Parts, prefix: str, degree: int, question: Question, space: Space) -> None:
        self.group: AbelianGroup
        self._cycles = holding(parts[f"{prefix}cycles{degree}"])
        self._cell_bytes: bytes | None = parts.get(f"{prefix}cells{degree}")
        self._degree, self._vertices, self._modulus = degree, space.vertices, question.modulus
        if isinstance(space.complex, Array):
            self._axes = len(space.complex.shape)
        if f"{prefix}differential{degree}" in parts:
            self._coordinate_map = holding(parts[f"{prefix}coordinate_map{degree}"])
            self._differential = holding(parts[f"{prefix}differential{degree}"])

    @property
    def degree(self) -> int:
        """The k of H_k."""
        return self._degree

    @cached_property
    def cycles(self) -> list[dict[Any, int]]:
        """Chain i generates summand i."""
        return rows_as_dicts(self._cycles, self._cell)

    def coordinates(self, cycle: Mapping[Any, SupportsIndex] | Iterable[Any]) -> Any:
        """The class of a cycle, as its coefficients on `cycles`. Raises ValueError if the chain is no cycle.

        For boundary maps it may also be a vector with an entry for each cell. A list of cycles gives a list of classes.
        """
        if self._deferred is not None:
            return self._deferred.matching(self).coordinates(cycle)
        if not isinstance(cycle, Mapping) and (cycle := list(cycle)) and is_vector(cycle[0]):
            return list(map(self.coordinates, cycle))
        if isinstance(cycle, Mapping):
            row = from_entries(1, self._cycles.shape[1], ((0, *self._term(*term)) for term in cycle.items()))
        elif self._cell_bytes is None:
            row = stored([list(cycle)])
        else:
            raise TypeError("a chain is a dict from tuples of vertices, or pairs of corners, to coefficients")
        matrices = stored(self._coordinate_map), stored(self._differential), row
        try:
            return _core.homology_class(self.group.torsion, self._modulus, matrices)[0]
        except ValueError as error:
            raise ValueError(f"not a cycle, with cells counted from 1: {error}") from None

    def _numbers_in(self, index: int) -> tuple[int, ...]:
        size = 2 * self._axes or self._degree + 1
        return tuple(memoryview(self._cell_bytes or b"").cast("I")[index * size : (index + 1) * size])

    def _cell(self, index: int) -> Any:
        if self._cell_bytes is None:
            return index
        numbers = self._numbers_in(index)
        if self._axes:
            return numbers[: self._axes], numbers[self._axes :]
        return tuple(self._vertices[v] for v in numbers)

    def _index(self, numbers: tuple[int, ...], cell: object) -> int:
        count = self._cycles.shape[1]
        index = bisect_left(range(count), numbers, key=self._numbers_in)
        if index == count or self._numbers_in(index) != numbers:
            raise ValueError(f"{cell!r} is not a face of dimension {self._degree}")
        return index

    @cached_property
    def _numbers(self) -> dict[Any, int]:
        return {vertex: number for number, vertex in enumerate(self._vertices)}

    def _term(self, cell: Any, coefficient: SupportsIndex) -> tuple[int, SupportsIndex]:
        """The cell's index, and the coefficient in the orientation of ascending vertices."""
        if self._cell_bytes is None:
            return cell, coefficient
        if self._axes:
            if not (isinstance(cell, tuple) and len(cell) == 2 and all(isinstance(end, tuple) for end in cell)):
                raise TypeError(f"a cube is a pair of corners, not {cell!r}")
            return self._index(cell[0] + cell[1] if len(cell[0]) == self._axes else (), cell), coefficient
        if not isinstance(cell, tuple):
            raise TypeError(f"an oriented simplex is a tuple of vertices, not {cell!r}")
        numbers = [self._numbers.get(vertex, -1) for vertex in cell]
        inversions = sum(u > v for u, v in combinations(numbers, 2))
        return self._index(tuple(sorted(numbers)), cell), operator.index(coefficient) * (-1) ** inversions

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


class _DeferredBases:
    """The coordinates of a volume take far more room than its cycles, so they are found when they are first used."""

    def __init__(self, question: Question, space: Space, options: Options) -> None:
        self._question, self._space = question._replace(words=question.words + " coordinate_maps"), space
        self._options = {key: x for key, x in options.items() if key in ("threads", "seed", "method", "max_memory")}

    @cached_property
    def _bases(self) -> dict[int, HomologyBasis]:
        parts = self._question.ask(self._space, self._options)
        return {basis.degree: basis for basis in bases_in(parts, self._question, self._space)}

    def matching(self, basis: HomologyBasis) -> HomologyBasis:
        if self._bases[basis.degree].fingerprint != basis.fingerprint:
            raise ValueError("these cycles were found under another release, processor or limit; compute them again")
        return self._bases[basis.degree]


def faces_in(numbers: bytes, size: int, vertices: list[Any]) -> list[tuple[Any, ...]]:
    named = map(vertices.__getitem__, memoryview(numbers).cast("I"))
    return list(zip(*[named] * size, strict=True))


def _groups_in(parts: Parts, question: Question, prefix: str = "") -> dict[int, AbelianGroup]:
    """By ascending degrees."""
    free_ranks = parts[prefix + "free_ranks"]
    degrees = range(len(free_ranks)) if question.degrees is None else sorted(set(question.degrees))
    torsion: dict[int, list[int]] = {}
    for degree, order in zip(parts[prefix + "degrees"], parts[prefix + "torsion"], strict=True):
        torsion.setdefault(degree, []).append(order)
    return {k: AbelianGroup(rank, torsion.get(k, [])) for k, rank in zip(degrees, free_ranks, strict=True)}


def bases_in(parts: Parts, question: Question, space: Space, prefix: str = "") -> list[HomologyBasis]:
    """In the order of the degrees asked for."""
    if parts[prefix + "shaped_by_memory"]:
        warn_of([_SHAPED_BY_MEMORY], depth=2)
    groups = _groups_in(parts, question, prefix)
    bases = {degree: HomologyBasis(parts, prefix, degree, question, space) for degree in groups}
    for basis, fingerprint in zip(bases.values(), parts[prefix + "bases"].split(), strict=True):
        basis.group, basis.fingerprint = groups[basis.degree], fingerprint
    return [bases[degree] for degree in question.degrees or bases]


@overload
def homology(
    boundaries: Iterable[MatrixLike] | None = None,
    *,
    facets: FacetsLike | None = None,
    cubical: Any = None,
    relative: Any = None,
    pick: Pick = None,
    degrees: Degrees = None,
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
    cubical: Any = None,
    relative: Any = None,
    pick: Pick = None,
    degrees: Degrees = None,
    cohomology: bool = False,
    reduced: bool = False,
    modulus: SupportsIndex | None = None,
    cycles: Literal[True],
    **options: Unpack[Options],
) -> list[HomologyBasis]: ...
@overload
def homology(boundaries: Iterable[object], *, over: object, **options: Unpack[Options]) -> list[PolynomialModule]: ...
def homology(
    boundaries: Iterable[Any] | None = None,
    *,
    facets: FacetsLike | None = None,
    cubical: Any = None,
    relative: Any = None,
    pick: Pick = None,
    degrees: Degrees = None,
    cohomology: bool = False,
    reduced: bool = False,
    modulus: SupportsIndex | None = None,
    cycles: bool = False,
    over: object = None,
    **options: Unpack[Options],
) -> list[AbelianGroup] | list[HomologyBasis] | list[PolynomialModule]:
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

    ``cubical`` is an array of any dimension, or its file, with a closed unit cube at each nonzero. ``degrees`` gives
    those groups alone, in that order. ``relative`` is a subcomplex: its facets, its array, or for boundary maps a list
    for each degree of the indices of its cells.

    >>> [str(group) for group in homology(cubical=[[1, 1, 1], [1, 0, 1], [1, 1, 1]], degrees=[1])]
    ['Z']
    >>> [str(group) for group in homology(facets=["abc"], relative=["ab", "bc", "ac"])]
    ['0', '0', 'Z']

    With a polynomial ring as ``over``, boundary maps give a `PolynomialModule` for each degree.

    >>> [str(module) for module in homology([[["t - 1"]]], over="Q[t,1/t]")]
    ['Q[t,1/t]/(t - 1)', '0']
    """
    if over is not None:
        refuse_beside_ring(
            facets=facets,
            cubical=cubical,
            relative=relative,
            pick=pick,
            degrees=degrees,
            cohomology=cohomology,
            reduced=reduced,
            modulus=modulus,
            cycles=cycles,
        )
        return homology_over(() if boundaries is None else boundaries, over, options)
    space = space_of({"boundaries": boundaries, "facets": facets, "cubical": cubical}, relative, pick, options)
    flags = {"cohomology": cohomology, "reduced": reduced, "coordinate_maps": cycles and cubical is None}
    question = question_of("homology", degrees, modulus_of(modulus), cycles=cycles, **flags)
    parts = question.ask(space, options)
    if not cycles:
        groups = _groups_in(parts, question)
        return [groups[degree] for degree in question.degrees or groups]
    bases = bases_in(parts, question, space)
    if cubical is not None:
        deferred = _DeferredBases(question, space, options)
        for basis in bases:
            basis._deferred = deferred
    return bases


def induced_maps(
    mapping: Mapping[Any, Any] | Callable[[Any], Any] | Iterable[MatrixLike],
    boundaries: Iterable[MatrixLike] | None = None,
    *,
    facets: FacetsLike | None = None,
    pick: Pick = None,
    target: Any = None,
    relative: Any = None,
    target_relative: Any = None,
    degrees: Degrees = None,
    cohomology: bool = False,
    reduced: bool = False,
    modulus: SupportsIndex | None = None,
    **options: Unpack[Options],
) -> InducedMaps:
    """What a map of complexes does to their homology. The other arguments are those of `homology`.

    With ``facets``, the mapping is a dict or a function that gives each vertex its image. With boundary maps it is the
    matrices F_0, F_1, ..., where column j of F_k is the image of k-cell j. ``target`` is a complex in the same form as
    the source, and by default the source itself. Raises ValueError unless the map is simplicial, or a chain map.
    A map of pairs takes the subcomplex ``relative`` into ``target_relative``, or without a ``target`` into itself.

    >>> mirror = induced_maps({0: 1, 1: 0, 2: 2}, facets=[(0, 1), (1, 2), (0, 2)])
    >>> [matrix.tolist() for matrix in mirror.matrices]
    [[[1]], [[-1]]]
    """
    source = space_of({"boundaries": boundaries, "facets": facets}, relative, pick, options)
    sort = "boundaries" if facets is None else "facets"
    if target is None and target_relative is not None:
        raise TypeError("target_relative= needs target=")
    goal = source if target is None else space_of({sort: target}, target_relative, None, options)
    images: tuple[int, ...] | tuple[_core.Stored, ...]
    if facets is not None:
        images = _vertex_images(mapping, source.vertices, goal.vertices)
    elif isinstance(mapping, Mapping) or callable(mapping):
        raise TypeError("a map of vertices needs facets=; a chain map is a list of matrices")
    else:
        images = tuple(map(stored, mapping))
    question = question_of(
        "induced_maps coordinate_maps", degrees, modulus_of(modulus), cohomology=cohomology, reduced=reduced
    )
    parts = question.ask(source, options, None if target is None else goal, images)
    ours, theirs = bases_in(parts, question, source), bases_in(parts, question, goal, "target_")
    return InducedMaps(ours, theirs, [holding(parts[f"map{basis.degree}"]) for basis in ours[: len(theirs)]])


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
