"""Triangulations of known spaces, for the benchmark and the tests. Vertices are numbers from 0."""

import itertools
from collections.abc import Hashable, Iterable

Facets = list[tuple[int, ...]]


def numbered(facets: Iterable[Iterable[Hashable]]) -> Facets:
    numbers: dict[Hashable, int] = {}
    return [tuple(numbers.setdefault(vertex, len(numbers)) for vertex in facet) for facet in facets]


def sphere(dimension: int) -> Facets:
    return list(itertools.combinations(range(dimension + 2), dimension + 1))


def polygon(sides: int) -> Facets:
    return [(i, (i + 1) % sides) for i in range(sides)]


def real_projective_plane() -> Facets:
    return [facet for i in range(5) for facet in ((5, i, (i + 1) % 5), (i, (i + 1) % 5, (i + 3) % 5))]


def complex_projective_plane() -> Facets:
    """Kühnel's, on the affine plane over Z/3. Its facets are two lines that cross and are not level, or a level line
    with two points of the next."""
    points = list(itertools.product(range(3), repeat=2))
    crosses = [
        [((x + slope * t) % 3, (y + t) % 3) for slope, t in [(0, 0), *itertools.product(slopes, (1, 2))]]
        for x, y in points
        for slopes in itertools.combinations(range(3), 2)
    ]
    levels = [[(t, y) for t in range(3)] + [(t, (y + 1) % 3) for t in range(3) if t != x] for x, y in points]
    return numbered(crosses + levels)


def lens(p: int, q: int) -> Facets:
    """L(p, q): the join of two polygons of 2 p sides, subdivided, modulo a turn of both."""
    sides = 2 * p

    def orbit(face: Iterable[tuple[int, int]]) -> Hashable:
        return min(tuple(sorted((k, (i + 2 * t * (q if k else 1)) % sides) for k, i in face)) for t in range(p))

    tetrahedra = ([(0, i), (0, i + 1), (1, j), (1, (j + 1) % sides)] for i in range(2) for j in range(sides))
    flags = (order for tetrahedron in tetrahedra for order in itertools.permutations(tetrahedron))
    return numbered([orbit(order[:k]) for k in range(1, 5)] for order in flags)


def product(first: Facets, second: Facets) -> Facets:
    """Each product of two simplices has a facet for each staircase through its grid of vertices."""
    stride = max(map(max, second)) + 1
    facets = []
    for a, b in itertools.product(map(sorted, first), list(map(sorted, second))):
        steps = len(a) + len(b) - 2
        for across in itertools.combinations(range(steps), len(a) - 1):
            places = itertools.accumulate((step in across for step in range(steps)), initial=0)
            facets.append(tuple(a[i] * stride + b[k - i] for k, i in enumerate(places)))
    return facets


def connected_sum(first: Facets, second: Facets) -> Facets:
    """Joins them along their last facets, vertex by vertex."""
    shift = max(map(max, first)) + 1
    shared = dict(zip(second[-1], first[-1], strict=True))
    return numbered(first[:-1] + [tuple(shared.get(v, v + shift) for v in facet) for facet in second[:-1]])


def cone(facets: Facets) -> Facets:
    apex = max(map(max, facets)) + 1
    return [(*facet, apex) for facet in facets]


def matchings(points: int) -> Facets:
    """The largest sets of disjoint pairs."""

    def largest(rest: list[int]) -> Iterable[list[tuple[int, int]]]:
        if not rest:
            yield []
        for other in rest[1:]:
            yield from ([(rest[0], other), *more] for more in largest([v for v in rest[1:] if v != other]))

    return numbered(
        [pair for pair in pairs if points not in pair] for pairs in largest(list(range(points + points % 2)))
    )


def as_text(facets: Iterable[Iterable[int]]) -> str:
    return "".join(" ".join(map(str, facet)) + "\n" for facet in facets)
