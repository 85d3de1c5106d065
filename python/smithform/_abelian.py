"""Homomorphisms, subgroups and elements of the groups that matrices present, and pairs of lattices.

A group is given by its relations, as for `cokernel`, or as an `AbelianGroup`, whose generators are then those of its
summands: first the finite ones. Elements are always rows.
"""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, overload

from . import _core
from ._foreign import from_entries
from ._functions import Side, _delivered, _is_rows, _request
from ._matrix import Matrix, MatrixLike, stored
from ._requests import Parts, compute
from ._results import AbelianGroup, Homomorphism, Options, Rows, Subgroup, SubgroupPair, Subquotient

if TYPE_CHECKING:
    from typing_extensions import Unpack

GroupLike: TypeAlias = MatrixLike | AbelianGroup


def homomorphism(
    source: GroupLike,
    target: GroupLike,
    f: MatrixLike,
    relations: Side = "columns",
    *,
    generators: bool = False,
    sparse: bool = False,
    **options: Unpack[Options],
) -> Homomorphism:
    """The kernel, image and cokernel of the map that sends generator j of the source to column j of ``f``.

    A group is a matrix of relations, as for `cokernel`, or an `AbelianGroup`. With ``relations="rows"`` the images are
    rows too. ``generators`` gives each of the three groups its own, and ``sparse`` makes those a sparse `Matrix`.
    Raises ValueError, with the relation at fault, unless the map is well defined.

    >>> kernel, image, cokernel = homomorphism([[12]], [[18]], [[3]], generators=True)
    >>> print(kernel, image, cokernel, kernel.generators)
    Z/2 Z/6 Z/3 [[6]]
    """
    request = _request("homomorphism", rows=_is_rows(relations), generators=generators, sparse=sparse)
    parts = compute(request, _map(source, target, f, relations), options)
    return Homomorphism(*(_subquotient(parts, name) for name in Homomorphism._fields))


def preimages(
    source: GroupLike,
    target: GroupLike,
    f: MatrixLike,
    elements: MatrixLike,
    relations: Side = "columns",
    **options: Unpack[Options],
) -> list[list[int] | None]:
    """For each row of ``elements``, an element of the source that the `homomorphism` sends there, or None.

    >>> preimages([[12]], [[18]], [[3]], [[6], [4]])
    [[2], None]
    """
    inputs = *_map(source, target, f, relations), stored(elements)
    return solved_rows(compute(_request("preimages", rows=_is_rows(relations)), inputs, options))


def element_orders(
    group: GroupLike, elements: MatrixLike, relations: Side = "columns", **options: Unpack[Options]
) -> list[int | float]:
    """The order of each row of ``elements``, which may be ``math.inf``.

    >>> element_orders(AbelianGroup(1, [12]), [[8, 0], [0, 0], [1, 1]])
    [3, 1, inf]
    """
    request = _request("element_orders", rows=_is_rows(relations))
    return [order or math.inf for order in compute(request, (_relations(group), stored(elements)), options)["orders"]]


def subgroup(
    group: GroupLike,
    h: MatrixLike,
    relations: Side = "columns",
    *,
    generators: bool = False,
    sparse: bool = False,
    **options: Unpack[Options],
) -> Subgroup:
    """The subgroup that the rows of ``h`` generate, with its quotient and index. The rest is as for `homomorphism`.

    >>> print(*subgroup([[4, 0], [0, 6]], [[2, 2]]))
    Z/6 (Z/2)^2 4
    """
    request = _request("subgroup", rows=_is_rows(relations), generators=generators, sparse=sparse)
    parts = compute(request, (_relations(group), stored(h)), options)
    return Subgroup(_subquotient(parts, "subgroup"), _subquotient(parts, "quotient"), parts["index"] or math.inf)


def membership(
    group: GroupLike, h: MatrixLike, elements: MatrixLike, relations: Side = "columns", **options: Unpack[Options]
) -> list[list[int] | None]:
    """For each row of ``elements``, its coefficients on the rows of ``h``, or None if it is outside their `subgroup`.

    >>> membership([[4, 0], [0, 6]], [[2, 2]], [[0, 4], [1, 0]])
    [[2], None]
    """
    inputs = _relations(group), stored(h), stored(elements)
    return solved_rows(compute(_request("membership", rows=_is_rows(relations)), inputs, options))


def subgroup_pair(
    group: GroupLike,
    h: MatrixLike,
    k: MatrixLike,
    relations: Side = "columns",
    *,
    generators: bool = False,
    sparse: bool = False,
    **options: Unpack[Options],
) -> SubgroupPair:
    """The sum and the intersection of two subgroups, and the first modulo the intersection. See `subgroup`.

    >>> print(*subgroup_pair([[12]], [[2]], [[3]]))
    Z/12 Z/2 Z/3 3
    """
    request = _request("subgroup_pair", rows=_is_rows(relations), generators=generators, sparse=sparse)
    parts = compute(request, (_relations(group), stored(h), stored(k)), options)
    total, common, quotient = (_subquotient(parts, name) for name in SubgroupPair._fields[:3])
    return SubgroupPair(total, common, quotient, parts["index"] or math.inf)


@overload
def intersect(a: MatrixLike, b: MatrixLike, *, sparse: Literal[False] = False, **options: Unpack[Options]) -> Rows: ...
@overload
def intersect(a: MatrixLike, b: MatrixLike, *, sparse: Literal[True], **options: Unpack[Options]) -> Matrix: ...
def intersect(a: MatrixLike, b: MatrixLike, *, sparse: bool = False, **options: Unpack[Options]) -> Any:
    """The row Hermite basis, with no zero rows, of the vectors in both row lattices. ``sparse`` gives a `Matrix`.

    >>> intersect([[2, 0], [0, 1]], [[3, 3]])
    [[6, 6]]
    """
    first, second = stored(a), stored(b)
    # An empty list, such as an earlier answer, has forgotten its number of columns.
    if first.shape() == (0, 0):
        first = from_entries(0, second.shape()[1], [])
    if second.shape() == (0, 0):
        second = from_entries(0, first.shape()[1], [])
    return _delivered(compute(_request("intersect", sparse=sparse), (first, second), options)["basis"])


def solved_rows(parts: Parts) -> list[list[int] | None]:
    return [x if is_solvable else None for is_solvable, x in zip(parts["solvable"], parts["X"], strict=True)]


def _relations(group: GroupLike) -> _core.Stored:
    if not isinstance(group, AbelianGroup):
        return stored(group)
    size = len(group.torsion) + group.free_rank
    return from_entries(size, size, ((i, i, order) for i, order in enumerate(group.torsion)))


def _map(source: GroupLike, target: GroupLike, f: MatrixLike, relations: Side) -> tuple[_core.Stored, ...]:
    first, second, matrix = _relations(source), _relations(target), stored(f)
    if matrix.shape() == (0, 0):  # an empty list has forgotten its number of columns
        matrix = from_entries(0, second.shape()[1] if _is_rows(relations) else first.shape()[0], [])
    return first, second, matrix


def _subquotient(parts: Parts, name: str) -> Subquotient:
    group = Subquotient(parts[f"{name}_free_rank"], parts[f"{name}_torsion"])
    group.generators = _delivered(parts.get(f"{name}_generators"))
    return group
