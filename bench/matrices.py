"""matrices.py NAME: prints a benchmark matrix such as random-1000-8-1; plain if dense, and SMS if sparse."""

import math
import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations, permutations, product
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Edge = tuple[int, ...]
Lines = Iterator[str]


def draws(rows: int, cols: int, seed: int, below: int) -> Array:
    """The outputs of SplitMix64 from `seed`, reduced modulo `below`, row after row."""
    state = np.cumsum(np.full(rows * cols, 0x9E3779B97F4A7C15, dtype=np.uint64)) + np.uint64(seed)
    for shift, multiplier in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1)):
        state ^= state >> np.uint64(shift)
        state *= np.uint64(multiplier)
    return (state % np.uint64(below)).astype(np.int64).reshape(rows, cols)


def plain(a: Array) -> Lines:
    yield "{} {}".format(*a.shape)
    yield from (" ".join(map(str, row.tolist())) for row in a)


def sms(rows: int, cols: int, entries: Iterable[tuple[int, int, int]]) -> Lines:
    yield f"{rows} {cols} M"
    yield from (f"{i + 1} {j + 1} {value}" for i, j, value in entries)
    yield "0 0 0"


def vandermonde(p: int) -> Array:
    """i^j mod p."""
    columns = [np.ones(p, dtype=np.int32)]
    while len(columns) < p:
        columns.append((columns[-1] * np.arange(p, dtype=np.int64) % p).astype(np.int32))
    return np.stack(columns, axis=1)


def random(n: int, bits: int, seed: int) -> Array:
    """Uniform signed entries of that many bits, drawn 32 bits at a time."""
    a = np.full((n, n), -(2 ** (bits - 1)), dtype=object)
    for position in range(0, bits, 32):
        a += draws(n, n, seed + position * 2**32, 2 ** min(bits - position, 32)).astype(object) * 2**position
    return a


def wide(rows: int, cols: int, seed: int) -> Array:
    """Uniform entries from -10 to 10."""
    return np.asarray(draws(rows, cols, seed, 21) - 10)


def between_triangles(diagonal: Array, seed: int) -> Array:
    both = (draws(len(diagonal), len(diagonal), seed, 3) - 1).astype(diagonal.dtype)
    np.fill_diagonal(both, 1)
    return np.asarray(np.tril(both) @ (diagonal[:, None] * np.triu(both)))


def planted(n: int, seed: int) -> Array:
    """L diag(1, ..., n) U for unit triangular L and U with entries -1, 0 and 1: ill conditioned."""
    return between_triangles(np.arange(1.0, n + 1), seed).astype(np.int64)


def tower(n: int, seed: int) -> Array:
    """The same around the diagonal 2^i 3^(i div 2)."""
    return between_triangles(np.array([6 ** (i // 2) * 2 ** (i - i // 2) for i in range(n)], dtype=object), seed)


def hilbert(n: int) -> Array:
    """1 / (i + j + 1), times the least number that makes them integers."""
    return np.asarray(math.lcm(*range(1, 2 * n)) // (np.add.outer(np.arange(n), np.arange(n)) + 1).astype(object))


def powers(n: int) -> Array:
    """(i + 1)^j."""
    return np.array([[base**exponent for exponent in range(n)] for base in range(1, n + 1)], dtype=object)


def lowrank(n: int, rank: int, seed: int) -> Array:
    """A product of n x rank and rank x n matrices with entries from -2 to 2."""
    left, right = draws(n, rank, seed, 5) - 2.0, draws(rank, n, seed + 2**32, 5) - 2.0
    return np.asarray(left @ right, dtype=np.int64)


def shuffled(a: Array) -> Array:
    """In an order that hides any triangular factors."""
    row_order = np.argsort(draws(1, a.shape[0], 2**40, 2**62)[0])
    column_order = np.argsort(draws(1, a.shape[1], 2**41, 2**62)[0])
    return a[np.ix_(row_order, column_order)]


def small_primes_hit(rows: int, cols: int, hits: int, seed: int) -> Array:
    """That many columns for each row, as a sieve finds them: column j is hit in proportion to 1 / (j + 8)."""
    ends = np.cumsum(2**40 // np.arange(8, cols + 8))
    return np.searchsorted(ends, draws(rows, hits, seed, int(ends[-1])), side="right")


def with_random_signs(places: Array, cols: int, seed: int) -> Lines:
    """Row i has 1 or -1 added in each of the columns places[i]."""
    rows, hits = places.shape
    positions, which = np.unique((places + cols * np.arange(rows)[:, None]).ravel(), return_inverse=True)
    sums = np.zeros_like(positions)
    np.add.at(sums, which, 2 * draws(rows, hits, seed + 2**32, 2).ravel() - 1)
    return sms(rows, cols, ((at // cols, at % cols, value) for at, value in zip(positions, sums, strict=True) if value))


def relations(rows: int, cols: int, seed: int) -> Lines:
    """Twenty hits in each row, the first of which takes each column in turn."""
    places = small_primes_hit(rows, cols, 20, seed)
    places[:, 0] = np.arange(rows) % cols
    return with_random_signs(places, cols, seed)


def sieve(rows: int, cols: int, hits: int, seed: int) -> Lines:
    """The same with any number of hits, a quarter of which are uniform."""
    places = small_primes_hit(rows, cols, hits, seed)
    places[:, : hits // 4] = draws(rows, hits // 4, seed + 2**33, cols)
    return with_random_signs(places, cols, seed)


def trefethen(n: int) -> Lines:
    """The primes on the diagonal, and 1 at each distance from it that is a power of two."""
    # The n-th prime is below n (log2 n + 2).
    is_prime = np.arange(n * (n.bit_length() + 2)) >= 2
    for divisor in range(2, math.isqrt(len(is_prime)) + 1):
        is_prime[divisor * divisor :: divisor] = False
    primes = np.flatnonzero(is_prime)
    offsets = sorted({0, *(sign << e for e in range(n.bit_length()) for sign in (-1, 1))})
    return sms(n, n, ((i, i + d, 1 if d else primes[i]) for i in range(n) for d in offsets if 0 <= i + d < n))


def sylvester(k: int) -> Array:
    """The Hadamard matrix of order 2^k."""
    return np.array([[(-1) ** (i & j).bit_count() for j in range(2**k)] for i in range(2**k)])


def laplacian(edges: Array) -> Array:
    a = -edges.astype(np.int64)
    np.fill_diagonal(a, edges.sum(axis=0))
    return a


def cube(k: int) -> Array:
    """The Laplacian of the k-cube."""
    return laplacian(np.array([[(i ^ j).bit_count() == 1 for j in range(2**k)] for i in range(2**k)]))


def graph(n: int, seed: int) -> Array:
    """The Laplacian of a graph with each edge present at even odds."""
    one_way = np.triu(draws(n, n, seed, 2), k=1)
    return laplacian(one_way | one_way.T)


def cycle(n: int) -> Lines:
    """The Laplacian of a cycle."""
    return sms(n, n, ((i, (i + step) % n, -1 if step else 2) for i in range(n) for step in (-1, 0, 1)))


def sparse_laplacian(n: int, edges: Iterable[Edge], degree: int) -> Lines:
    """Of a graph in which edges to a sink, which has no row, bring each vertex up to this degree."""
    entries = Counter({(i, i): degree for i in range(n)})
    for i, j in edges:
        entries[i, j] -= 1
        entries[j, i] -= 1
    return sms(n, n, ((i, j, entries[i, j]) for i, j in sorted(entries) if entries[i, j]))


def grid(k: int) -> Lines:
    """The sandpile matrix of the k x k grid."""
    across = ((k * y + x, k * y + x + 1) for y in range(k) for x in range(k - 1))
    down = ((i - k, i) for i in range(k, k * k))
    return sparse_laplacian(k * k, [*across, *down], 4)


def torus(k: int) -> Lines:
    """The Laplacian of the k x k x k torus."""
    edges = ((i, i + step * (1 - k if i // step % k == k - 1 else 1)) for i in range(k**3) for step in (1, k, k * k))
    return sparse_laplacian(k**3, edges, 6)


def regular(n: int, degree: int, seed: int) -> Lines:
    """The Laplacian of the graph that joins each vertex to its images under degree / 2 random permutations."""
    images = [np.argsort(keys, kind="stable").tolist() for keys in draws(degree // 2, n, seed, 2**62)]
    return sparse_laplacian(n, ((i, image[i]) for image in images for i in range(n)), 2 * len(images))


def bar(points: int, k: int) -> Lines:
    """The boundary of the k-chains, one in each row, in the normalised bar complex of a symmetric group."""
    elements = list(permutations(range(points)))
    times = [[elements.index(tuple(g[x] for x in h)) for h in elements] for g in elements]
    # Element 0 is the identity, and a chain that holds it is zero.
    letters = range(1, len(elements))
    column_of = {chain: j for j, chain in enumerate(product(letters, repeat=k - 1))}

    def boundary(chain: tuple[int, ...]) -> list[tuple[int, int]]:
        merged = ((*chain[: t - 1], times[chain[t - 1]][chain[t]], *chain[t + 1 :]) for t in range(1, k))
        signs: Counter[int] = Counter()
        for position, face in enumerate((chain[1:], *merged, chain[:-1])):
            if 0 not in face:
                signs[column_of[face]] += 1 - position % 2 * 2
        return sorted(signs.items())

    chains = enumerate(product(letters, repeat=k))
    entries = ((i, j, value) for i, chain in chains for j, value in boundary(chain) if value)
    return sms(len(letters) ** k, len(column_of), entries)


def matchings(edges: Sequence[Edge], size: int) -> Iterator[tuple[Edge, ...]]:
    """Each set of `size` disjoint edges, in lexicographic order."""
    if size == 0:
        yield ()
        return
    for position, first in enumerate(edges):
        later = [edge for edge in edges[position + 1 :] if set(edge).isdisjoint(first)]
        yield from ((first, *rest) for rest in matchings(later, size - 1))


def matching_boundary(edges: Sequence[Edge], k: int) -> Lines:
    """The boundary of the k-faces, one in each row, of the complex of matchings."""
    column_of = {face: j for j, face in enumerate(matchings(edges, k))}
    faces = list(matchings(edges, k + 1))
    entries = (
        (i, column_of[face[:drop] + face[drop + 1 :]], 1 - drop % 2 * 2)
        for i, face in enumerate(faces)
        for drop in reversed(range(k + 1))
    )
    return sms(len(faces), len(column_of), entries)


def matching(points: int, k: int) -> Lines:
    return matching_boundary(list(combinations(range(points), 2)), k)


def chess(ranks: int, files: int, k: int) -> Lines:
    return matching_boundary(list(product(range(ranks), range(ranks, ranks + files))), k)


DENSE: Sequence[Callable[..., Array]] = (
    vandermonde, random, wide, planted, tower, hilbert, powers, lowrank, sylvester, cube, graph,
)  # fmt: skip
SPARSE: Sequence[Callable[..., Lines]] = (
    cycle, grid, torus, regular, bar, matching, chess, relations, sieve, trefethen,
)  # fmt: skip


def lines_of(name: str) -> Lines:
    family, *fields = name.removeprefix("shuffled-").split("-")
    numbers = list(map(int, fields))
    for sparse in SPARSE:
        if sparse.__name__ == family:
            return sparse(*numbers)
    a = next(dense for dense in DENSE if dense.__name__ == family)(*numbers)
    return plain(shuffled(a) if name.startswith("shuffled-") else a)


if __name__ == "__main__":
    sys.set_int_max_str_digits(0)
    sys.stdout.writelines(f"{line}\n" for line in lines_of(sys.argv[1]))
