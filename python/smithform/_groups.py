"""The groups of graphs and of presentations."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable
from functools import partial
from itertools import chain
from typing import TYPE_CHECKING, Any, Literal, Protocol, SupportsIndex, TypeGuard, TypeVar, overload

from . import _core
from ._foreign import from_entries, is_instance
from ._functions import _request
from ._graphs import Choices, Numbered, joined_graph6, numbered, of_adjacency, of_text
from ._matrix import Pick, holding, name_from, name_of, rows_as_dicts, source_of, stored, warn_of
from ._requests import compute, interruptibly
from ._results import AbelianGroup, Abelianization, Modulus, Options, SandpileBasis, modulus_of

if TYPE_CHECKING:
    from typing_extensions import Unpack

Answer = TypeVar("Answer")
Text = str | bytes | os.PathLike[str]


class _HasRelators(Protocol):
    """SymPy's groups."""

    @property
    def relators(self) -> object: ...


@overload
def sandpile(
    graph: Iterable[Any] | Text | None = None,
    *,
    adjacency: Any = None,
    directed: bool | None = None,
    sink: Hashable = None,
    weight: str | None = "weight",
    pick: Pick = None,
    modulus: SupportsIndex | None = None,
    generators: Literal[False] = False,
    each: Literal[False] = False,
    **options: Unpack[Options],
) -> AbelianGroup: ...
@overload
def sandpile(
    graph: Iterable[Any] | Text | None = None,
    *,
    adjacency: Any = None,
    directed: bool | None = None,
    sink: Hashable = None,
    weight: str | None = "weight",
    pick: Pick = None,
    modulus: SupportsIndex | None = None,
    generators: Literal[True],
    each: Literal[False] = False,
    **options: Unpack[Options],
) -> SandpileBasis: ...
@overload
def sandpile(
    graph: Iterable[Any] | Text | None = None,
    *,
    adjacency: Any = None,
    directed: bool | None = None,
    sink: Hashable = None,
    weight: str | None = "weight",
    pick: Pick = None,
    modulus: SupportsIndex | None = None,
    generators: Literal[False] = False,
    each: Literal[True],
    **options: Unpack[Options],
) -> list[AbelianGroup]: ...
@overload
def sandpile(
    graph: Iterable[Any] | Text | None = None,
    *,
    adjacency: Any = None,
    directed: bool | None = None,
    sink: Hashable = None,
    weight: str | None = "weight",
    pick: Pick = None,
    modulus: SupportsIndex | None = None,
    generators: Literal[True],
    each: Literal[True],
    **options: Unpack[Options],
) -> list[SandpileBasis]: ...
def sandpile(
    graph: Iterable[Any] | Text | None = None,
    *,
    adjacency: Any = None,
    directed: bool | None = None,
    sink: Hashable = None,
    weight: str | None = "weight",
    pick: Pick = None,
    modulus: SupportsIndex | None = None,
    generators: bool = False,
    each: bool = False,
    **options: Unpack[Options],
) -> Any:
    """The torsion of the cokernel of the Laplacian, without the row and column of the vertex ``sink`` if one is named.

    A graph is any of NetworkX's, a list of edges ``(u, v)`` or ``(u, v, multiplicity)``, a dict of neighbours, the
    text of a file such as graph6, or its `pathlib.Path`. A matrix is given as ``adjacency``, with vertices from 0.
    Repeated edges add up, and loops change nothing. A NetworkX graph is directed if its class is, and as in its
    Laplacian the attribute ``weight`` counts as a multiplicity; None counts each edge once. With ``each``, the
    argument is a file or a list of graphs, such as strings of graph6, and the result is a list. ``pick`` chooses one
    graph of a file. A ``modulus`` m gives the group modulo m times itself, and ``generators`` a `SandpileBasis`.

    >>> print(sandpile([(u, v) for u in range(4) for v in range(u)]))
    (Z/4)^2
    >>> print(sandpile(adjacency=[[0, 1, 1], [1, 0, 1], [1, 1, 0]]), sandpile({0: [1, 2], 1: [0, 2], 2: [0, 1]}))
    Z/3 Z/3
    >>> triangle = sandpile([("a", "b"), ("b", "c"), ("c", "a")], sink="c", generators=True)
    >>> triangle.coordinates([triangle.generators[0], {"a": 2, "b": -1}])
    [[1], [0]]
    """
    if (graph is None) == (adjacency is None):
        raise TypeError("give either a graph or adjacency=")
    if pick is not None and not _is_text(graph):
        raise TypeError("pick= chooses among the graphs of a file")
    choices, ring = Choices(directed, sink, weight), modulus_of(modulus)
    given: Any = adjacency if graph is None else graph
    items = list(given) if each and not _is_text(graph) else [given]
    if each and graph is not None and not _is_text(graph):
        graph = joined_graph6(items) or graph
    notes: list[str] = []
    if _is_text(graph) and not generators:
        groups, notes = _core.sandpile_of_text(
            source_of(graph, pick), bool(directed), choices.named_sink(), ring, options
        )
        warn_of(notes)
        return _all_or_only([AbelianGroup(*group) for group in groups], each, "graphs")
    if _is_text(graph):
        graphs = of_text(source_of(graph, pick), choices, options, notes)
    elif graph is None:
        graphs = [of_adjacency(item, choices) for item in items]
    else:
        graphs = [_one_graph(k, item, choices, options, notes) for k, item in enumerate(items)]
    warn_of(notes)
    _all_or_only(graphs, each, "graphs")
    if generators:
        return _all_or_only([_sandpile_basis(one, ring, options) for one in graphs], each, "graphs")
    groups = _core.sandpile([one.fields for one in graphs], ring, options)
    return _all_or_only([AbelianGroup(*group) for group in groups], each, "graphs")


def _is_text(given: object) -> TypeGuard[Text]:
    return isinstance(given, str | bytes | os.PathLike)


def _one_graph(index: int, item: Any, choices: Choices, options: Options, notes: list[str]) -> Numbered:
    if not _is_text(item):
        return numbered(item, choices, notes)
    try:
        graphs = of_text(source_of(item, None), choices, options, notes)
    except ValueError as error:
        raise ValueError(f"item {index} of the list: {error}") from None
    if len(graphs) != 1:
        raise ValueError(f"item {index} of the list holds {len(graphs)} graphs")
    return graphs[0]


def _sandpile_basis(graph: Numbered, modulus: Modulus, options: Options) -> SandpileBasis:
    count, edges, directed, sink = graph.fields
    arcs = edges if directed else chain(edges, ((v, u, times) for u, v, times in edges))
    inputs = from_entries(count, count, arcs), *([] if sink is None else [stored([[sink]])])
    request = _request("sandpile generators sparse", directed=directed, sink=sink is not None)
    parts = compute(request, inputs, options, modulus)
    chips = rows_as_dicts(holding(parts["generators"]), graph.vertices.__getitem__)
    matrices = holding(parts["coordinate_map"]), holding(parts["conserved"])
    return SandpileBasis(AbelianGroup(0, parts["torsion"]), chips, graph.vertices, *matrices)


@overload
def abelianize(
    presentation: Text | _HasRelators,
    *,
    pick: Pick = None,
    generators: Literal[False] = False,
    each: Literal[False] = False,
    **options: Unpack[Options],
) -> AbelianGroup: ...
@overload
def abelianize(
    presentation: Text | _HasRelators,
    *,
    pick: Pick = None,
    generators: Literal[True],
    each: Literal[False] = False,
    **options: Unpack[Options],
) -> Abelianization: ...
@overload
def abelianize(
    presentation: Text | Iterable[Text | _HasRelators],
    *,
    pick: Pick = None,
    generators: bool = False,
    each: Literal[True],
    **options: Unpack[Options],
) -> list[Any]: ...
def abelianize(
    presentation: Any, *, pick: Pick = None, generators: bool = False, each: bool = False, **options: Unpack[Options]
) -> Any:
    """The abelianisation of a presentation, or the group of linear relations, from text or a `pathlib.Path`.

    It also takes SymPy's ``FpGroup`` and ``FreeGroup``. ``generators`` gives an `Abelianization`. With ``each`` the
    text or a list holds several, and the result is a list. ``pick`` chooses one in a text by its name or number.

    >>> print(abelianize("< s, t | s^2, (st)^3 >"), "and", abelianize("6x + 4y = 0"))
    Z/6 and Z + Z/2
    >>> abelianize("< a, b | a^2, b >", generators=True).generators
    ['a']
    """
    is_list = each and isinstance(presentation, Iterable) and not _is_text(presentation)
    items = list(presentation) if is_list and not _is_sympy_group(presentation) else [presentation]
    if pick is not None and not _is_text(presentation):
        raise TypeError("pick= chooses among the presentations of a file")
    answers = []
    for item in items:
        if _is_sympy_group(item):
            answers.append(_of_sympy_group(item, bool(generators), options))
            continue
        work = partial(_core.abelianize, source_of(item, pick), bool(generators))
        found, notes = interruptibly(work, options) if generators else work(options)
        warn_of(notes)
        if is_list and len(found) != 1:
            raise ValueError(f"item {len(answers)} of the list holds {len(found)} presentations")
        answers += found
    results = [_in_names(answer) if generators else AbelianGroup(*answer[0]) for answer in answers]
    return _all_or_only(results, each, "presentations")


def _is_sympy_group(group: object) -> bool:
    is_free = is_instance(group, "sympy.combinatorics.free_groups", "FreeGroup")
    return is_free or is_instance(group, "sympy.combinatorics.fp_groups", "FpGroup")


def _of_sympy_group(group: Any, with_generators: bool, options: Options) -> Any:
    """The fields that `_in_names` takes, or the first of them."""
    symbols = dict.fromkeys(generator.array_form[0][0] for generator in group.generators)
    places = {symbol: j for j, symbol in enumerate(symbols)}
    sums = ((i, places[x], power) for i, word in enumerate(group.relators) for x, power in word.array_form)
    request = "cokernel_basis rows sparse" if with_generators else "cokernel rows"
    parts = compute(request, (from_entries(len(group.relators), len(places), sums),), options)
    fields = parts["free_rank"], parts["torsion"]
    if not with_generators:
        return (fields,)
    names = list(map(name_of, places))
    words = _core.spell(names, parts["generators"])
    return fields, [name.encode() for name in names], words, parts["generators"], parts["coordinate_map"]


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
