"""The faces of a complex, the exact sequence of a pair, cup products, and the forms of a manifold."""

from __future__ import annotations

import operator
from collections.abc import Iterable
from fractions import Fraction
from typing import TYPE_CHECKING, Any, NamedTuple, SupportsIndex

from . import _display
from ._complexes import HomologyBasis, bases_in, faces_in
from ._matrix import Matrix, MatrixLike, Pick, holding
from ._results import Options, Rows, modulus_of
from ._spaces import Degrees, FacetsLike, Question, question_of, space_of

if TYPE_CHECKING:
    from typing_extensions import Unpack


class SimplicialFaces(NamedTuple):
    """``cells[k]`` lists the faces of dimension k as tuples of vertices, and ``boundaries`` is D_1, D_2, ...

    Column j of D_k is the boundary of ``cells[k][j]``. Points alone still have a D_1, with no columns.
    """

    cells: list[list[tuple[Any, ...]]]
    boundaries: list[Matrix]


class ExactSequence(NamedTuple):
    """... -> H_k(A) -> H_k(X) -> H_k(X, A) -> H_(k-1)(A) -> ..., with each arrow reversed in cohomology.

    Each list has an item for each degree k, and the matrices are as in `InducedMaps`. ``connecting`` has the map
    between the degrees k and k - 1, or None if that is not among them.
    """

    subcomplex: list[HomologyBasis]
    complex: list[HomologyBasis]
    pair: list[HomologyBasis]
    inclusion: list[Matrix]
    projection: list[Matrix]
    connecting: list[Matrix | None]


class CupProducts(NamedTuple):
    """The cohomology, and the nonzero products of its generators.

    ``terms[p, i, q, j]`` is generator i of H^p times generator j of H^q, as a dict from the generators of H^(p+q) to
    their coefficients. Generators count from 0.
    """

    cohomology: list[HomologyBasis]
    terms: dict[tuple[int, int, int, int], dict[int, int]]

    def multiply(self, p: int, u: Iterable[SupportsIndex], q: int, v: Iterable[SupportsIndex]) -> list[int]:
        """The coordinates of the product of a class of H^p and one of H^q, from theirs."""
        left, right = self._class(p, u), self._class(q, v)
        free_rank, orders = self._basis(p + q).group
        product = [0] * (len(orders) + free_rank)
        for i, x in left:
            for j, y in right:
                for k, coefficient in self.terms.get((p, i, q, j), {}).items():
                    product[k] += x * y * coefficient
        return [x % order for x, order in zip(product, orders, strict=False)] + product[len(orders) :]

    def _basis(self, degree: int) -> HomologyBasis:
        for basis in self.cohomology:
            if basis.degree == degree:
                return basis
        raise ValueError(f"the degree {degree} is not among those computed")

    def _class(self, degree: int, coordinates: Iterable[SupportsIndex]) -> list[tuple[int, int]]:
        free_rank, orders = self._basis(degree).group
        values = list(map(operator.index, coordinates))
        if len(values) != free_rank + len(orders):
            raise ValueError(f"a class of H^{degree} has {free_rank + len(orders)} coordinates, not {len(values)}")
        return [(i, x) for i, x in enumerate(values) if x]


@_display.by_fields
class IntersectionForm(NamedTuple):
    """The form on the free generators of the middle cohomology. A skew one has the signature 0."""

    form: Rows
    signature: int
    is_even: bool
    cohomology: HomologyBasis


@_display.by_fields
class LinkingForm(NamedTuple):
    """The form on the finite generators of H^((n+1)/2), with values modulo 1 over one denominator."""

    numerators: Rows
    denominator: int
    cohomology: HomologyBasis

    def fractions(self) -> list[list[Fraction]]:
        """Its rows, with each value in [0, 1)."""
        return [[Fraction(x, self.denominator) for x in row] for row in self.numerators]


def simplicial_faces(facets: FacetsLike, *, pick: Pick = None, **options: Unpack[Options]) -> SimplicialFaces:
    """Every face of a simplicial complex, in the order of the sorted vertices, and its boundary maps.

    >>> cells, (d1, d2) = simplicial_faces(["abc"])
    >>> cells[1], d2.tolist()
    ([('a', 'b'), ('a', 'c'), ('b', 'c')], [[1], [-1], [1]])
    """
    space = space_of({"facets": facets}, None, pick, options)
    parts = Question("simplicial_faces").ask(space, options)
    top = parts["dimension"]
    cells = [faces_in(parts[f"cells{k}"], k + 1, space.vertices) for k in range(top + 1)]
    return SimplicialFaces(cells, [holding(parts[f"D{k + 1}"]) for k in range(max(top, 1))])


def exact_sequence(
    boundaries: Iterable[MatrixLike] | None = None,
    *,
    facets: FacetsLike | None = None,
    cubical: Any = None,
    relative: Any,
    pick: Pick = None,
    degrees: Degrees = None,
    cohomology: bool = False,
    reduced: bool = False,
    modulus: SupportsIndex | None = None,
    **options: Unpack[Options],
) -> ExactSequence:
    """The long exact sequence of a pair. The arguments are those of `homology`.

    >>> disc = exact_sequence(facets=["abc"], relative=["ab", "bc", "ac"])
    >>> str(disc.pair[2].group), disc.connecting[2].tolist() in ([[1]], [[-1]])
    ('Z', True)
    """
    space = space_of({"boundaries": boundaries, "facets": facets, "cubical": cubical}, relative, pick, options)
    question = question_of(
        "exact_sequence coordinate_maps", degrees, modulus_of(modulus), cohomology=cohomology, reduced=reduced
    )
    parts = question.ask(space, options)
    pair = bases_in(parts, question, space)

    def arrow(name: str, basis: HomologyBasis) -> Matrix:
        return holding(parts[f"{name}{basis.degree}"])

    return ExactSequence(
        bases_in(parts, question, space, "subcomplex_"),
        bases_in(parts, question, space, "complex_"),
        pair,
        [arrow("inclusion", basis) for basis in pair],
        [arrow("projection", basis) for basis in pair],
        [arrow("connecting", basis) if f"connecting{basis.degree}" in parts else None for basis in pair],
    )


def cup_products(
    facets: FacetsLike,
    *,
    relative: FacetsLike | None = None,
    pick: Pick = None,
    degrees: Degrees = None,
    modulus: SupportsIndex | None = None,
    **options: Unpack[Options],
) -> CupProducts:
    """The cohomology ring of a simplicial complex or pair. The arguments are those of `homology`.

    Modulo 2, the generator of the projective plane has a square:

    >>> plane = ["123", "134", "145", "156", "126", "235", "346", "245", "356", "246"]
    >>> cup_products(plane, modulus=2).multiply(1, [1], 1, [1])
    [1]
    """
    space = space_of({"facets": facets}, relative, pick, options)
    question = question_of("cup_products coordinate_maps", degrees, modulus_of(modulus))
    parts = question.ask(space, options)
    terms: dict[tuple[int, int, int, int], dict[int, int]] = {}
    for p, i, q, j, k, coefficient in parts["products"].tolist():
        terms.setdefault((p, i, q, j), {})[k] = coefficient
    return CupProducts(bases_in(parts, question, space), terms)


def intersection_form(facets: FacetsLike, *, pick: Pick = None, **options: Unpack[Options]) -> IntersectionForm:
    """Of a closed orientable manifold of even dimension, which its first facet orients.

    Raises ValueError, with a face at fault, if it is not closed or cannot be oriented.

    >>> torus = [(i, (i + step) % 7, (i + 3) % 7) for i in range(7) for step in (1, 2)]
    >>> intersection_form(torus).form in ([[0, 1], [-1, 0]], [[0, -1], [1, 0]])
    True
    """
    space = space_of({"facets": facets}, None, pick, options)
    parts = Question("intersection_form coordinate_maps").ask(space, options)
    (middle,) = bases_in(parts, Question("", [parts["degree"]]), space)
    return IntersectionForm(parts["form"].tolist(), parts["signature"], parts["even"], middle)


def linking_form(facets: FacetsLike, *, pick: Pick = None, **options: Unpack[Options]) -> LinkingForm:
    """Of a closed orientable manifold of odd dimension, as `intersection_form` takes it.

    For u of order t, with d w = t u, the value on u and v is that of w v / t on the fundamental class.
    """
    space = space_of({"facets": facets}, None, pick, options)
    parts = Question("linking_form coordinate_maps").ask(space, options)
    (middle,) = bases_in(parts, Question("", [parts["degree"]]), space)
    return LinkingForm(parts["numerators"].tolist(), parts["denominator"], middle)
