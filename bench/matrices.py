"""matrices.py NAME: prints a benchmark matrix such as random-1000-8-1; plain if dense, and SMS if sparse."""

import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations, product
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Edge = tuple[int, ...]


def draws(rows: int, cols: int, seed: int, below: int) -> Array:
    """The outputs of SplitMix64 from `seed`, reduced modulo `below`, row after row."""
    state = np.cumsum(np.full(rows * cols, 0x9E3779B97F4A7C15, dtype=np.uint64)) + np.uint64(seed)
    for shift, multiplier in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1)):
        state ^= state >> np.uint64(shift)
        state *= np.uint64(multiplier)
    return (state % np.uint64(below)).astype(np.int64).reshape(rows, cols)


def plain(a: Array) -> Iterator[str]:
    yield "{} {}".format(*a.shape)
    yield from (" ".join(map(str, row.tolist())) for row in a)


def sms(rows: int, cols: int, entries: Iterable[tuple[int, int, int]]) -> Iterator[str]:
    yield f"{rows} {cols} M"
    yield from (f"{i + 1} {j + 1} {value}" for i, j, value in entries)
    yield "0 0 0"


def vandermonde(p: int) -> Iterator[str]:
    """i^j mod p."""
    powers = [np.ones(p, dtype=np.int32)]
    while len(powers) < p:
        powers.append((powers[-1] * np.arange(p, dtype=np.int64) % p).astype(np.int32))
    return plain(np.stack(powers, axis=1))


def random(n: int, bits: int, seed: int) -> Iterator[str]:
    """Uniform signed entries of that many bits, drawn 32 bits at a time."""
    a = np.full((n, n), -(2 ** (bits - 1)), dtype=object)
    for position in range(0, bits, 32):
        a += draws(n, n, seed + position * 2**32, 2 ** min(bits - position, 32)).astype(object) * 2**position
    return plain(a)


def wide(rows: int, cols: int, seed: int) -> Iterator[str]:
    """Uniform entries from -10 to 10."""
    return plain(draws(rows, cols, seed, 21) - 10)


def planted(n: int, seed: int) -> Iterator[str]:
    """L diag(1, ..., n) U for unit triangular L and U with entries -1, 0 and 1: ill conditioned."""
    both = draws(n, n, seed, 3) - 1
    np.fill_diagonal(both, 1)
    return plain(np.tril(both) @ (np.arange(1, n + 1)[:, None] * np.triu(both)))


def sylvester(k: int) -> Iterator[str]:
    """The Hadamard matrix of order 2^k."""
    return plain(np.array([[(-1) ** (i & j).bit_count() for j in range(2**k)] for i in range(2**k)]))


def laplacian(edges: Array) -> Iterator[str]:
    a = -edges.astype(np.int64)
    np.fill_diagonal(a, edges.sum(axis=0))
    return plain(a)


def cube(k: int) -> Iterator[str]:
    """The Laplacian of the k-cube."""
    return laplacian(np.array([[(i ^ j).bit_count() == 1 for j in range(2**k)] for i in range(2**k)]))


def graph(n: int, seed: int) -> Iterator[str]:
    """The Laplacian of a graph with each edge present at even odds."""
    one_way = np.triu(draws(n, n, seed, 2), k=1)
    return laplacian(one_way | one_way.T)


def cycle(n: int) -> Iterator[str]:
    """The Laplacian of a cycle."""
    return sms(n, n, ((i, (i + step) % n, -1 if step else 2) for i in range(n) for step in (-1, 0, 1)))


def matchings(edges: Sequence[Edge], size: int) -> Iterator[tuple[Edge, ...]]:
    """Each set of `size` disjoint edges, in lexicographic order."""
    if size == 0:
        yield ()
        return
    for position, first in enumerate(edges):
        later = [edge for edge in edges[position + 1 :] if set(edge).isdisjoint(first)]
        yield from ((first, *rest) for rest in matchings(later, size - 1))


def matching_boundary(edges: Sequence[Edge], k: int) -> Iterator[str]:
    """The boundary of the k-faces, one in each row, of the complex of matchings."""
    column_of = {face: j for j, face in enumerate(matchings(edges, k))}
    faces = list(matchings(edges, k + 1))
    entries = (
        (i, column_of[face[:drop] + face[drop + 1 :]], 1 - drop % 2 * 2)
        for i, face in enumerate(faces)
        for drop in reversed(range(k + 1))
    )
    return sms(len(faces), len(column_of), entries)


def matching(points: int, k: int) -> Iterator[str]:
    return matching_boundary(list(combinations(range(points), 2)), k)


def chess(ranks: int, files: int, k: int) -> Iterator[str]:
    return matching_boundary(list(product(range(ranks), range(ranks, ranks + files))), k)


GENERATORS: Sequence[Callable[..., Iterator[str]]] = (
    vandermonde, random, wide, planted, sylvester, cube, graph, cycle, matching, chess,
)  # fmt: skip


if __name__ == "__main__":
    family, *arguments = sys.argv[1].split("-")
    generator = next(candidate for candidate in GENERATORS if candidate.__name__ == family)
    sys.stdout.writelines(f"{line}\n" for line in generator(*map(int, arguments)))
