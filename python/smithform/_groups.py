"""The groups of graphs and of presentations."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeVar, overload

from . import _core
from ._foreign import is_instance
from ._matrix import holding, name_from, name_of, rows_as_dicts, source_of, warn_of
from ._results import AbelianGroup, Abelianization, Options

if TYPE_CHECKING:
    from typing_extensions import Unpack

Answer = TypeVar("Answer")
Text = str | bytes | os.PathLike[str]


@overload
def sandpile(
    graph: Iterable[Any] | Text,
    *,
    directed: bool | None = None,
    sink: Hashable = None,
    weight: str | None = "weight",
    each: Literal[False] = False,
    **options: Unpack[Options],
) -> AbelianGroup: ...
@overload
def sandpile(
    graph: Iterable[Any] | Text,
    *,
    directed: bool | None = None,
    sink: Hashable = None,
    weight: str | None = "weight",
    each: Literal[True],
    **options: Unpack[Options],
) -> list[AbelianGroup]: ...
def sandpile(
    graph: Iterable[Any] | Text,
    *,
    directed: bool | None = None,
    sink: Hashable = None,
    weight: str | None = "weight",
    each: bool = False,
    **options: Unpack[Options],
) -> AbelianGroup | list[AbelianGroup]:
    """The torsion of the cokernel of the Laplacian, without the row and column of the vertex ``sink`` if one is named.

    A graph is any of NetworkX's, a list of edges ``(u, v)`` or ``(u, v, multiplicity)``, the text of a file such as
    graph6, or its `pathlib.Path`. Repeated edges add up, and loops change nothing. A NetworkX graph is directed if its
    class is, and as in its Laplacian the attribute ``weight`` counts as a multiplicity; None counts each edge once.
    With ``each``, the argument holds several graphs, and the result is a list.

    >>> print(sandpile([(u, v) for u in range(4) for v in range(u)]))
    (Z/4)^2
    """
    if isinstance(graph, str | bytes | os.PathLike):
        named = () if sink is None else (name_of(sink),)
        groups, notes = _core.sandpile_of_text(*source_of(graph), bool(directed), named, options)
        warn_of(notes)
    else:
        groups = _core.sandpile(
            [_numbered(one, directed, sink, weight) for one in (graph if each else [graph])], options
        )
    return _all_or_only([AbelianGroup(*group) for group in groups], each, "graphs")


def _lists_keys(edges: Any) -> bool:
    """Whether this is one of the views in which NetworkX adds a key to each edge of a multigraph."""
    views = ("OutMultiEdgeView", "OutMultiEdgeDataView")
    return any(is_instance(edges, "networkx.classes.reportviews", view) for view in views) and bool(edges.keys)


def _numbered(graph: Any, directed: bool | None, sink: Hashable, weight: str | None) -> _core._Graph:
    numbers: dict[Any, int] = {}
    if is_instance(graph, "networkx", "Graph"):
        if directed is not None and bool(directed) != graph.is_directed():
            raise ValueError(f"directed={directed} contradicts a {type(graph).__name__}; convert the graph in NetworkX")
        directed, numbers = graph.is_directed(), {node: k for k, node in enumerate(graph)}
        graph = graph.edges(data=True)
    elif _lists_keys(graph):
        raise TypeError("the keys of these edges would pass for multiplicities; give the graph itself")
    elif is_instance(graph, "networkx.classes.reportviews", "OutEdgeView"):
        graph = iter(graph)
    elif isinstance(graph, Mapping | str | bytes) or hasattr(graph, "is_directed") or hasattr(graph, "tocoo"):
        raise TypeError(f"expected a NetworkX graph or a list of edges, not a {type(graph).__name__}")
    edges = []
    for k, edge in enumerate(graph.tolist() if is_instance(graph, "numpy", "ndarray") else graph):
        is_ordered = isinstance(edge, tuple | list) or (
            isinstance(edge, set | frozenset) and len(edge) == 2 and not directed
        )
        if not is_ordered or len(edge) not in (2, 3):
            raise TypeError(f"edge {k} is {edge!r}, and not (u, v) or (u, v, multiplicity)")
        u, v, count = edge if len(edge) == 3 else (*edge, 1)
        if isinstance(count, Mapping):
            count = 1 if weight is None else count.get(weight, 1)
        if not hasattr(count, "__index__"):
            raise TypeError(f"the edge from {u!r} to {v!r} has the multiplicity {count!r}, which is not an integer")
        if count.__index__() < 0:
            raise ValueError(f"the edge from {u!r} to {v!r} has a negative multiplicity")
        edges.append((numbers.setdefault(u, len(numbers)), numbers.setdefault(v, len(numbers)), count))
    if sink is not None and sink not in numbers:
        raise ValueError(f"the sink {sink!r} is not a vertex")
    return len(numbers), edges, bool(directed), None if sink is None else numbers[sink]


@overload
def abelianize(
    presentation: Text, *, generators: Literal[False] = False, each: Literal[False] = False, **options: Unpack[Options]
) -> AbelianGroup: ...
@overload
def abelianize(
    presentation: Text, *, generators: Literal[True], each: Literal[False] = False, **options: Unpack[Options]
) -> Abelianization: ...
@overload
def abelianize(
    presentation: Text, *, generators: bool = False, each: Literal[True], **options: Unpack[Options]
) -> list[Any]: ...
def abelianize(presentation: Text, *, generators: bool = False, each: bool = False, **options: Unpack[Options]) -> Any:
    """The abelianisation of a presentation, or the group of linear relations, from text or a `pathlib.Path`.

    ``generators`` gives an `Abelianization`. With ``each`` the text holds several, and the result is a list.

    >>> print(abelianize("< s, t | s^2, (st)^3 >"), "and", abelianize("6x + 4y = 0"))
    Z/6 and Z + Z/2
    >>> abelianize("< a, b | a^2, b >", generators=True).generators
    ['a']
    """
    answers, notes = _core.abelianize(*source_of(presentation), bool(generators), options)
    warn_of(notes)
    results = [_in_names(answer) if generators else AbelianGroup(*answer[0]) for answer in answers]
    return _all_or_only(results, each, "presentations")


def _in_names(answer: _core._NamedBasis) -> Abelianization:
    group, names, words, *matrices = answer
    name = list(map(name_from, names)).__getitem__
    terms, coordinate_map = (rows_as_dicts(holding(matrix), name) for matrix in matrices)
    return Abelianization(AbelianGroup(*group), list(map(name_from, words)), terms, coordinate_map)


def _all_or_only(answers: list[Answer], each: bool, what: str) -> Answer | list[Answer]:
    if each:
        return answers
    if len(answers) != 1:
        raise ValueError(f"there are {len(answers)} {what}; each=True gives a list of their groups")
    return answers[0]
