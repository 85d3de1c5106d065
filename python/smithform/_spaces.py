"""Complexes and pairs as arguments, and the requests of the table about them."""

from __future__ import annotations

import math
import operator
import os
from collections.abc import Hashable, Iterable, Mapping
from contextlib import suppress
from itertools import chain
from typing import Any, NamedTuple, SupportsIndex, TypeAlias

from . import _core
from ._foreign import is_instance
from ._matrix import MatrixLike, Pick, name_from, name_of, source_of, stored, warn_of
from ._requests import Parts
from ._results import Modulus, Options
from ._vertices import doubts_about_floats

FacetsLike: TypeAlias = Iterable[Iterable[Hashable]] | str | bytes | os.PathLike[str]
Degrees: TypeAlias = Iterable[SupportsIndex] | None

_GREY = "the array has values other than 0 and 1, and each is read as a cube; threshold a grey image first"


class Array(NamedTuple):
    """A byte for each place, with the last index running fastest."""

    shape: tuple[int, ...]
    places: bytes


class Space(NamedTuple):
    """A complex with any subcomplex, the vertices that their numbers stand for, and the doubts about them."""

    complex: _core.Facets | Array | tuple[_core.Stored, ...]
    vertices: list[Any]
    notes: list[str]
    subcomplex: _core.Facets | Array | list[list[int]] | None = None


class Question(NamedTuple):
    """The words of a request, and the inputs that they call for."""

    words: str
    degrees: list[int] | None = None
    modulus: Modulus = ()

    def ask(
        self,
        source: Space,
        options: Mapping[str, Any],
        target: Space | None = None,
        mapping: tuple[int, ...] | tuple[_core.Stored, ...] = (),
    ) -> Parts:
        given = source.complex, source.subcomplex, *((target.complex, target.subcomplex) if target else (None, None))
        complexes = tuple(_core.from_cubes(*one) if isinstance(one, Array) else one for one in given)
        if self.degrees is None:
            return _core.compute_on_spaces(self.words, complexes, mapping, (), self.modulus, options)
        inputs = (stored([self.degrees]),)
        return _core.compute_on_spaces(self.words + " degrees", complexes, mapping, inputs, self.modulus, options)


def question_of(operation: str, degrees: Degrees, modulus: Modulus, **flags: object) -> Question:
    if degrees is not None and not isinstance(degrees, Iterable):
        raise TypeError(f"degrees= takes a list, such as [{degrees}]")
    words = " ".join([operation, *(word for word, is_set in flags.items() if is_set)])
    return Question(words, None if degrees is None else list(map(operator.index, degrees)), modulus)


def _is_file(given: object) -> bool:
    return isinstance(given, str | bytes | os.PathLike)


def _simplices(facets: Any) -> list[tuple[Any, ...]]:
    if hasattr(facets, "columns"):
        raise TypeError("a data frame yields the names of its columns; pass its to_numpy()")
    return list(map(tuple, facets.tolist() if hasattr(facets, "tolist") else facets))


def _from_facets(facets: Any, pick: Pick, options: Options) -> Space:
    if _is_file(facets):
        complex, names, notes = _core.read_facets(source_of(facets, pick), options)
        return Space(complex, list(map(name_from, names)), notes)
    simplices = _simplices(facets)
    vertices: list[Any] = list(dict.fromkeys(chain.from_iterable(simplices)))
    notes = doubts_about_floats(vertices, hasattr(facets, "tolist"))
    with suppress(TypeError):  # vertices that have no order stay as they came
        vertices = sorted(vertices)
    number = {vertex: k for k, vertex in enumerate(vertices)}.__getitem__
    numbered = [tuple(map(number, simplex)) for simplex in simplices]
    complex = _core.from_facets(numbered, list(map(name_of, vertices)))
    if vertices and all(len(set(simplex)) == len(simplex) for simplex in numbered):
        return Space(complex, vertices, notes + _core.doubts_about_facets(complex))
    return Space(complex, vertices, [])  # the call will refuse a vertex twice


def _with_faces(space: Space, faces: Any, options: Options) -> Space:
    numbers = {vertex: k for k, vertex in enumerate(space.vertices)}
    notes: list[str] = []
    if _is_file(faces):
        part, names, notes = _core.read_facets(source_of(faces, None), options)
        spelled = list(map(name_from, names))
        simplices = [tuple(spelled[v] for v in facet) for facet in part.tolist()]
    else:
        simplices = _simplices(faces)
    try:
        numbered = [tuple(numbers[vertex] for vertex in simplex) for simplex in simplices]
    except KeyError as error:
        raise ValueError(f"the subcomplex has {error.args[0]!r}, which is not a vertex of the complex") from None
    subcomplex = _core.from_facets(numbered, list(map(name_of, space.vertices)))
    return space._replace(subcomplex=subcomplex, notes=space.notes + notes)


def _nested_array(rows: Any) -> tuple[tuple[int, ...], list[Any]]:
    shape: list[int] = []
    items = [rows]
    while items and all(isinstance(item, list | tuple) for item in items):
        if len(lengths := set(map(len, items))) > 1:
            raise ValueError(f"the lists along axis {len(shape)} differ in length")
        shape.append(lengths.pop())
        items = list(chain.from_iterable(items))
    return tuple(shape), items


def _from_array(array: Any, pick: Pick, options: Options) -> tuple[Array, list[str]]:
    if _is_file(array):
        extents, places, notes = _core.read_cubes(source_of(array, pick), options)
        return Array(tuple(extents), places), notes
    if is_instance(array, "numpy.ma", "MaskedArray") and array.mask.any():
        raise ValueError("the array has masked entries")
    if hasattr(array, "toarray"):
        array = array.toarray()
    if hasattr(array, "__array__") and (array := array.__array__()).dtype.kind in "biuf":
        if array.dtype.kind == "f" and not (abs(array) < math.inf).all():
            raise ValueError("the array has an entry that is not a finite number")
        filled = array != 0
        return Array(array.shape, filled.tobytes()), [] if (filled == array).all() else [_GREY]
    shape, items = _nested_array(array.tolist() if hasattr(array, "tolist") else array)
    for item in items:
        if not hasattr(item, "__float__"):
            raise TypeError(f"an array of cubes holds numbers, all at one depth, and not {item!r}")
        if not abs(item) < math.inf:
            raise ValueError("the array has an entry that is not a finite number")
    return Array(shape, bytes(bool(item) for item in items)), [] if all(item in (0, 1) for item in items) else [_GREY]


def _from_maps(maps: Iterable[MatrixLike], cells: Any) -> Space:
    matrices = tuple(map(stored, maps))
    notes = []
    if len(matrices) == 1 and _core.looks_like_facets(matrices[0]):
        notes.append("read the matrix as the boundary map D1; if it lists facets, pass it as facets=")
    if cells is None:
        return Space(matrices, [], notes)
    try:
        subcomplex = [list(map(operator.index, of_degree)) for of_degree in cells]
    except TypeError:
        raise TypeError("the subcomplex of boundary maps is a list for each degree, of its cells' indices") from None
    if any(not 0 <= cell < 2**63 for cell in chain.from_iterable(subcomplex)):
        raise ValueError("the subcomplex has an index that no cell has")
    return Space(matrices, [], notes, subcomplex)


def space_of(given: dict[str, Any], relative: Any, pick: Pick, options: Options) -> Space:
    """From the one of the keywords ``boundaries``, ``facets`` and ``cubical`` that is not None."""
    chosen = [(sort, complex) for sort, complex in given.items() if complex is not None]
    if pick is not None and not any(_is_file(complex) for _, complex in chosen):
        raise TypeError("pick= chooses among the complexes of a file")
    if len(chosen) != 1:
        sorts = (f"{sort}=" if sort != "boundaries" else "the boundary maps" for sort in given)
        raise TypeError("give either " + " or ".join(sorts))
    ((sort, complex),) = chosen
    if sort == "boundaries":
        space = _from_maps(complex, relative)
    elif sort == "facets":
        space = _from_facets(complex, pick, options)
        space = space if relative is None else _with_faces(space, relative, options)
    else:
        cubes, notes = _from_array(complex, pick, options)
        part, more = (None, []) if relative is None else _from_array(relative, None, options)
        space = Space(cubes, [], notes + more, part)
    warn_of(space.notes, depth=2)
    return space
