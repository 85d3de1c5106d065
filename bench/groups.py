"""Maps of groups, intersections, systems with many sides and questions over Z/m, each beside what it is built on.

It calls the Python package, so that no time goes into text. After scripts/test:

    PYTHONPATH=build-test/site-packages build/venv/bin/python bench/groups.py [SECTION...]
"""

import argparse
import math
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

import numpy as np

import matrices
import smithform as sf
from matrices import Array, draws
from tables import Arguments, Lines, duration, figure, header, row

Result = TypeVar("Result")
PEER_LIMIT = 15


def timed(arguments: Arguments, work: Callable[..., Result]) -> tuple[float, Result]:
    """The best of up to three runs, within a second."""
    clock, options = (time.process_time, {"threads": 1}) if arguments.cpu else (time.perf_counter, {})
    times: list[float] = []
    while len(times) < 3 and sum(times) < 1:
        start = clock()
        result = work(**options)
        times.append(clock() - start)
    return min(times), result


def require(holds: bool, what: str) -> None:
    if not holds:
        sys.exit(f"smith is wrong on {what}")


def small(rows: int, cols: int, seed: int, bits: int = 8) -> Array:
    return np.asarray(draws(rows, cols, seed, 2**bits) - 2 ** (bits - 1))


def times(a: Array, b: Array) -> Array:
    """Exact, as the entries are short."""
    return np.asarray(a.astype(float) @ b.astype(float), dtype=np.int64)


def relations(name: str, n: int) -> Array:
    families: dict[str, Callable[[], Array]] = {
        "random": lambda: small(n, n, 1),
        "random, with Z^2": lambda: small(n, n - 2, 1),
        "vandermonde": lambda: matrices.vandermonde(next(p for p in range(n, 2 * n) if pow(2, p, p) == 2)),
        "planted": lambda: matrices.planted(n, 1),
        "planted, with Z": lambda: matrices.planted(n // 2, 1)[:, 1:],
        "Laplacian of a complete graph": lambda: n * np.eye(n, dtype=np.int64) - 1,
    }
    return families[name]().astype(np.int64)


def maps(arguments: Arguments) -> Lines:
    """Six times an isomorphism, between two presentations of one group, with relations added to make F dense."""
    yield header("relations", "summands", "two bases", "map", "ratio", "with generators", "ratio")
    names = "random", "random, with Z^2", "vandermonde", "planted", "planted, with Z", "Laplacian of a complete graph"
    for name in names:
        a = relations(name, arguments.order)
        n = len(a)
        shear = (np.eye(n, dtype=np.int64) + np.eye(n, k=1, dtype=np.int64))[np.argsort(draws(1, n, 2, 2**62)[0])]
        b = times(shear, a)
        source, target, f = map(sf.Matrix, (a, b, 6 * shear + times(b, small(a.shape[1], n, 3, 1))))
        first, basis = timed(arguments, partial(sf.cokernel_basis, source, sparse=True))
        bases = first + timed(arguments, partial(sf.cokernel_basis, target, sparse=True))[0]
        free_rank, torsion = basis.group
        common = [math.gcd(6, order) for order in torsion]
        image = [order // g for order, g in zip(torsion, common, strict=True)] + [0] * free_rank
        expected = tuple(map(sf.AbelianGroup.from_orders, (common, image, common + [6] * free_rank)))
        cells = []
        for generators in False, True:
            seconds, found = timed(
                arguments, partial(sf.homomorphism, source, target, f, generators=generators, sparse=True)
            )
            require(found == expected, name)
            cells += [duration(seconds), figure(seconds / bases)]
        yield row(f"{name}, {n}", free_rank + len(torsion), duration(bases), *cells)


def through_kernel(a: Array, b: Array, **options: Any) -> list[list[int]]:
    kernel = np.array(sf.integer_kernel(np.vstack([a, b]), side="rows", **options), dtype=object)
    basis: list[list[int]] = sf.hermite_form(kernel[:, : len(a)] @ a.astype(object), **options)
    return basis


def in_pari(a: Array, b: Array) -> str:
    """The Hermite form of Zassenhaus's matrix."""
    if not shutil.which("gp"):
        return "absent"
    stack = np.block([[a, a], [0 * b, b]]).T
    script = (
        f"m = [{';'.join(','.join(map(str, line)) for line in stack.tolist())}]; gettime(); mathnf(m); print(gettime())"
    )
    try:
        done = subprocess.run(
            ["gp", "-q", "-f", "-s", "2G"], input=script, text=True, capture_output=True, timeout=PEER_LIMIT, check=True
        )
    except subprocess.TimeoutExpired:
        return f"over {PEER_LIMIT} s"
    return duration(int(done.stdout) / 1000)


def intersections(arguments: Arguments) -> Lines:
    """Lattices with entries of 8 bits. The peers run on the first pair alone."""
    r = 3 * arguments.order // 10
    space = small(r, r + r // 3, 3, 2)
    pairs = {
        "full rank": (small(r, r, 1), small(r, r, 2)),
        "three times as many rows": (2 * small(3 * r, r, 1), small(r, r, 2)),
        "in one subspace": (times(small(r, r, 1), space), times(small(r, r, 2), space)),
        "in 10 more dimensions": (small(r, r + 10, 1), small(r, r + 10, 2)),
        "in a third more dimensions": (small(r, r + r // 3, 1), small(r, r + r // 3, 2)),
    }
    yield header("lattices", "rank of the result", "two Hermite forms", "intersect", "through a kernel", "PARI")
    for name, (a, b) in pairs.items():
        forms = sum(timed(arguments, partial(sf.hermite_form, sf.Matrix(x), sparse=True))[0] for x in (a, b))
        seconds, basis = timed(arguments, partial(sf.intersect, sf.Matrix(a), sf.Matrix(b), sparse=True))
        peers = ["", ""]
        if name == "full rank" and not arguments.no_peers:
            obvious, expected = timed(arguments, partial(through_kernel, a, b))
            require(list(basis) == expected, name)
            peers = [duration(obvious), in_pari(a, b)]
        yield row(f"{name}, {r}", len(basis), duration(forms), duration(seconds), *peers)


def sides(arguments: Arguments) -> Lines:
    """Fifty right sides, of which every other one is made to have a solution."""
    n = arguments.order
    a = small(n, n, 1)
    b = times(a, small(n, 50, 2)) + (np.arange(50) % 2) * small(n, 50, 3)
    yield header("system", "with a solution", "solve_each", "solve_integer on two sides, times 25")
    matrix = sf.Matrix(a)
    pair = sum(timed(arguments, partial(sf.solve_integer, matrix, b[:, j]))[0] for j in (0, 1))
    moduli = {"exact": None, "moduli 2 to 101": 2 + np.arange(n) % 100, "moduli 0 to 12": np.arange(n) % 13}
    for name, each in moduli.items():
        seconds, found = timed(arguments, partial(sf.solve_each, matrix, b, moduli=each))
        errors = a.astype(object) @ np.array(found[0], dtype=object) - b[:, 0]
        require(
            not any(x % m if m else x for x, m in zip(errors, [0] * n if each is None else each.tolist(), strict=True)),
            name,
        )
        yield row(
            f"{name}, {n}",
            sum(x is not None for x in found),
            duration(seconds),
            duration(25 * pair) if each is None else "",
        )


def residues(arguments: Arguments) -> Lines:
    dense = sf.Matrix(small(arguments.order, arguments.order, 1))
    side = math.isqrt(10 * arguments.order)
    laplacian = sf.parse_matrix("\n".join(matrices.grid(side)))
    edges = [(i, j) for i, j, _ in laplacian.entries() if i < j]
    questions: dict[str, Callable[..., object]] = {
        "determinant, random": partial(sf.determinant, dense),
        "cokernel, random": partial(sf.cokernel, dense),
        "cokernel_basis, random": partial(sf.cokernel_basis, dense, sparse=True),
        f"determinant, grid of side {side}": partial(sf.determinant, laplacian[1:, 1:]),
        "cokernel_basis, that grid": partial(sf.cokernel_basis, laplacian, sparse=True),
        "sandpile, that grid": partial(sf.sandpile, edges),
        "with generators": partial(sf.sandpile, edges, generators=True),
    }
    yield header("question", "over Z", "modulo 360", "modulo 2^61 - 1")
    for name, ask in questions.items():
        yield row(name, *(duration(timed(arguments, partial(ask, modulus=m))[0]) for m in (None, 360, 2**61 - 1)))


def main() -> None:
    sections = {section.__name__: section for section in (maps, intersections, sides, residues)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(sections)} (default: all)")
    parser.add_argument("--order", type=int, default=1000, help="of the relations; lattices have 0.3 times that rank")
    parser.add_argument("--cpu", action="store_true", help="the processor's time on one thread, for a busy machine")
    parser.add_argument("--no-peers", action="store_true")
    arguments = parser.parse_args()
    if unknown := set(arguments.sections) - set(sections):
        parser.error(f"there is no section {unknown.pop()}")
    for name in arguments.sections or sections:
        print(f"\n## {name}\n")
        for line in sections[name](arguments):
            print(line, flush=True)


if __name__ == "__main__":
    main()
