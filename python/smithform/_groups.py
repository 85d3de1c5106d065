"""The groups of graphs and of presentations."""

from __future__ import annotations

import os
from collections.abc import Hashable, Iterable
from functools import partial
from typing import TYPE_CHECKING, Any, Literal, TypeVar, overload

from . import _core
from ._graphs import Choices, numbered, of_adjacency
from ._matrix import Pick, holding, name_from, name_of, rows_as_dicts, source_of, warn_of
from ._requests import interruptibly
from ._results import AbelianGroup, Abelianization, Options

if TYPE_CHECKING:
    from typing_extensions import Unpack

Answer = TypeVar("Answer")
Text = str | bytes | os.PathLike[str]


@overload
def sandpile(
    graph: Iterable[Any] | Text | None = None,
    *,
    adjacency: Any = None,
    directed: bool | None = None,
    sink: Hashable = None,
    weight: str | None = "weight",
    pick: Pick = None,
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
    each: Literal[True],
    **options: Unpack[Options],
) -> list[AbelianGroup]: ...
def sandpile(
    graph: Iterable[Any] | Text | None = None,
    *,
    adjacency: Any = None,
    directed: bool | None = None,
    sink: Hashable = None,
    weight: str | None = "weight",
    pick: Pick = None,
    each: bool = False,
    **options: Unpack[Options],
) -> AbelianGroup | list[AbelianGroup]:
    """The torsion of the cokernel of the Laplacian, without the row and column of the vertex ``sink`` if one is named.

    A graph is any of NetworkX's, a list of edges ``(u, v)`` or ``(u, v, multiplicity)``, a dict of neighbours, the
    text of a file such as graph6, or its `pathlib.Path`. A matrix is given as ``adjacency``, with vertices from 0.
    Repeated edges add up, and loops change nothing. A NetworkX graph is directed if its class is, and as in its
    Laplacian the attribute ``weight`` counts as a multiplicity; None counts each edge once. With ``each``, the
    argument holds several graphs, and the result is a list. ``pick`` chooses one graph of a file.

    >>> print(sandpile([(u, v) for u in range(4) for v in range(u)]))
    (Z/4)^2
    >>> print(sandpile(adjacency=[[0, 1, 1], [1, 0, 1], [1, 1, 0]]), sandpile({0: [1, 2], 1: [0, 2], 2: [0, 1]}))
    Z/3 Z/3
    """
    if (graph is None) == (adjacency is None):
        raise TypeError("give either a graph or adjacency=")
    notes: list[str] = []
    if isinstance(graph, str | bytes | os.PathLike):
        named = () if sink is None else (name_of(sink),)
        groups, notes = _core.sandpile_of_text(source_of(graph, pick), bool(directed), named, options)
        warn_of(notes)
    elif pick is not None:
        raise TypeError("pick= chooses among the graphs of a file")
    else:
        given: Any = adjacency if graph is None else graph
        choices = Choices(directed, sink, weight)
        graphs = [
            of_adjacency(one, choices) if graph is None else numbered(one, choices, notes)
            for one in (given if each else [given])
        ]
        warn_of(notes)
        groups = _core.sandpile(graphs, options)
    return _all_or_only([AbelianGroup(*group) for group in groups], each, "graphs")


@overload
def abelianize(
    presentation: Text,
    *,
    pick: Pick = None,
    generators: Literal[False] = False,
    each: Literal[False] = False,
    **options: Unpack[Options],
) -> AbelianGroup: ...
@overload
def abelianize(
    presentation: Text,
    *,
    pick: Pick = None,
    generators: Literal[True],
    each: Literal[False] = False,
    **options: Unpack[Options],
) -> Abelianization: ...
@overload
def abelianize(
    presentation: Text, *, pick: Pick = None, generators: bool = False, each: Literal[True], **options: Unpack[Options]
) -> list[Any]: ...
def abelianize(
    presentation: Text, *, pick: Pick = None, generators: bool = False, each: bool = False, **options: Unpack[Options]
) -> Any:
    """The abelianisation of a presentation, or the group of linear relations, from text or a `pathlib.Path`.

    ``generators`` gives an `Abelianization`. With ``each`` the text holds several, and the result is a list.
    ``pick`` chooses one of them by its name or number.

    >>> print(abelianize("< s, t | s^2, (st)^3 >"), "and", abelianize("6x + 4y = 0"))
    Z/6 and Z + Z/2
    >>> abelianize("< a, b | a^2, b >", generators=True).generators
    ['a']
    """
    work = partial(_core.abelianize, source_of(presentation, pick), bool(generators))
    answers, notes = interruptibly(work, options) if generators else work(options)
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
