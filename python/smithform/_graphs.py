"""Graphs as Python holds them, turned into numbered vertices and edges."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from . import _core
from ._foreign import is_instance
from ._matrix import Matrix, MatrixLike, name_from, name_of
from ._results import Options
from ._vertices import doubts_about_floats

Edge = tuple[Any, ...]
_GRAPH6 = re.compile(rb"(>>(di)?graph6<<|>>sparse6<<)?[:&]?[?-~]+\s*")


class Choices(NamedTuple):
    directed: bool | None
    sink: Hashable
    weight: str | None

    def named_sink(self) -> tuple[str, ...]:
        """As the readers take it."""
        return () if self.sink is None else (name_of(self.sink),)


class Numbered(NamedTuple):
    fields: _core._Graph
    vertices: Sequence[Hashable]


def numbered(graph: Any, choices: Choices, notes: list[str]) -> Numbered:
    """From NetworkX, a dict of neighbours or a list of edges. Adds what is doubtful about the last two to `notes`."""
    if is_instance(graph, "networkx", "Graph"):
        if choices.directed is not None and bool(choices.directed) != graph.is_directed():
            kind = type(graph).__name__
            raise ValueError(f"directed={choices.directed} contradicts a {kind}; convert the graph in NetworkX")
        return _with_numbers(graph, graph.edges(data=True), choices._replace(directed=graph.is_directed()))
    if _lists_keys(graph):
        raise TypeError("the keys of these edges would pass for multiplicities; give the graph itself")
    is_view = is_instance(graph, "networkx.classes.reportviews", "OutEdgeView")
    if isinstance(graph, Mapping) and not is_view:
        return _with_numbers(graph, _edges_of_neighbours(graph, choices, notes), choices)
    is_array = is_instance(graph, "numpy", "ndarray")
    if isinstance(graph, str | bytes) or hasattr(graph, "is_directed") or (hasattr(graph, "shape") and not is_array):
        raise TypeError(
            f"expected a NetworkX graph, a dict or a list of edges, not a {type(graph).__name__}; "
            "adjacency= takes a matrix"
        )
    rows = graph.tolist() if is_array else list(graph)
    fields, vertices = _with_numbers((), rows, choices)
    notes += doubts_about_floats(vertices, is_array)
    if not is_view:
        notes += _core.doubts_about_edges(fields, list(map(name_of, vertices)), bytes(map(len, rows)))
    return Numbered(fields, vertices)


def of_adjacency(adjacency: MatrixLike, choices: Choices) -> Numbered:
    """Entry (i, j) counts the edges from i to j."""
    matrix = Matrix(adjacency)
    rows, cols = matrix.shape
    if rows != cols:
        raise ValueError(f"an adjacency matrix is square, not {rows} x {cols}")
    counts = {(i, j): count for i, j, count in matrix.entries()}
    for (i, j), count in counts.items():
        if count < 0:
            raise ValueError(
                f"entry [{i}][{j}] is negative, so this is no adjacency matrix; cokernel takes a Laplacian"
            )
        if not choices.directed and counts.get((j, i)) != count:
            raise ValueError(f"entry [{i}][{j}] differs from its mirror image; directed=True takes edges one way")
    edges = [(i, j, count) for (i, j), count in counts.items() if choices.directed or i < j]
    return _with_numbers(range(rows), edges, choices)


def of_text(source: _core._Source, choices: Choices, options: Options, notes: list[str]) -> list[Numbered]:
    """The vertices are the file's names, or ints where its format numbers them."""
    graphs, more = _core.read_graphs(source, bool(choices.directed), choices.named_sink(), options)
    notes += more
    return [
        Numbered(fields, list(map(name_from, names)) or range(first, first + fields[0]))
        for fields, names, first in graphs
    ]


def joined_graph6(items: list[Any]) -> bytes | None:
    """The file of these graphs, if each is one line of graph6, sparse6 or digraph6."""
    if not items or not all(isinstance(item, str | bytes) for item in items):
        return None
    lines = [item.encode() if isinstance(item, str) else item for item in items]
    return b"\n".join(map(bytes.strip, lines)) if all(map(_GRAPH6.fullmatch, lines)) else None


def _lists_keys(edges: Any) -> bool:
    """Whether this is one of the views in which NetworkX adds a key to each edge of a multigraph."""
    views = ("OutMultiEdgeView", "OutMultiEdgeDataView")
    return any(is_instance(edges, "networkx.classes.reportviews", view) for view in views) and bool(edges.keys)


def _multiplicity(u: Any, v: Any, count: Any, weight: str | None) -> int:
    if isinstance(count, Mapping):
        count = 1 if weight is None else count.get(weight, 1)
    if count is None:  # Sage's edge without a label
        return 1
    if not hasattr(count, "__index__"):
        raise TypeError(f"the edge from {u!r} to {v!r} has the multiplicity {count!r}, which is not an integer")
    if count.__index__() < 0:
        raise ValueError(f"the edge from {u!r} to {v!r} has a negative multiplicity")
    return int(count.__index__())


def _listed(u: Any, neighbours: Any, weight: str | None) -> Iterator[tuple[Any, int]]:
    if isinstance(neighbours, str | bytes) or not isinstance(neighbours, Iterable):
        raise TypeError(f"the neighbours of {u!r} are a list or a dict, not {neighbours!r}")
    if not isinstance(neighbours, Mapping):
        yield from ((v, 1) for v in neighbours)
        return
    for v, count in neighbours.items():
        # A multigraph of NetworkX has the attributes of each parallel edge under its key.
        has_keys = isinstance(count, Mapping) and count and all(isinstance(x, Mapping) for x in count.values())
        yield from ((v, _multiplicity(u, v, one, weight)) for one in (count.values() if has_keys else [count]))


def _edges_of_neighbours(graph: Mapping[Any, Any], choices: Choices, notes: list[str]) -> list[Edge]:
    """An undirected edge may be listed at both its ends, if all are."""
    counts: Counter[Edge] = Counter()
    for u, neighbours in graph.items():
        for v, count in _listed(u, neighbours, choices.weight):
            if isinstance(v, tuple) and not isinstance(u, tuple) and v not in graph:
                raise ValueError(f"{v!r} is no vertex; a multiplicity is written {{neighbour: 2}}")
            counts[u, v] += count
    lists_both_ends = any(u != v and (v, u) in counts for u, v in counts)
    if choices.directed or not lists_both_ends:
        if choices.directed is None and counts:
            notes.append("read the lists as an undirected graph; directed=True takes edges one way")
        return [(*ends, count) for ends, count in counts.items()]
    edges: dict[frozenset[Any], Edge] = {}
    for (u, v), count in counts.items():
        if counts[v, u] < count:
            raise ValueError(
                f"{u!r} lists {v!r} more often than it is listed in return; directed=True takes edges one way"
            )
        edges[frozenset((u, v))] = u, v, count
    return list(edges.values())


def _with_numbers(vertices: Iterable[Any], rows: Iterable[Any], choices: Choices) -> Numbered:
    numbers = {vertex: k for k, vertex in enumerate(vertices)}
    edges = []
    for k, edge in enumerate(rows):
        is_ordered = isinstance(edge, tuple | list) or (
            isinstance(edge, set | frozenset) and len(edge) == 2 and not choices.directed
        )
        if not is_ordered or len(edge) not in (2, 3):
            raise TypeError(f"edge {k} is {edge!r}, and not (u, v) or (u, v, multiplicity); adjacency= takes a matrix")
        u, v, *count = edge
        multiplicity = _multiplicity(u, v, count[0], choices.weight) if count else 1
        edges.append((numbers.setdefault(u, len(numbers)), numbers.setdefault(v, len(numbers)), multiplicity))
    if choices.sink is not None and choices.sink not in numbers:
        raise ValueError(f"the sink {choices.sink!r} is not a vertex")
    sink = None if choices.sink is None else numbers[choices.sink]
    return Numbered((len(numbers), edges, bool(choices.directed), sink), list(numbers))
