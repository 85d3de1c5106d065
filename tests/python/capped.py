"""Runs one case under rising caps on the address space, and prints how each run ends. SMITH_SLOW_TESTS tries more."""

import io
import itertools
import os
import random
import resource
import sys
from pathlib import Path

import smithform as sf

ANSWERED, REFUSED = 0, 10
ENOUGH_FOR_A_SMALL_CALL = 16e6
SPARE_MEGABYTES = [1.25**k for k in range(24)] if "SMITH_SLOW_TESTS" in os.environ else [2, 12, 17]


def draw(rows, cols, bits):
    generator = random.Random(1)
    return [[generator.getrandbits(bits) - 2 ** (bits - 1) for _ in range(cols)] for _ in range(rows)]


def graph(n, bits):
    generator = random.Random(1)
    entries = [(i, generator.randrange(n), generator.getrandbits(bits)) for i in range(n) for _ in range(4)]
    return sf.Matrix.from_entries(n, n, entries)


# What is computed, from what. Long integers fill most of the memory in each.
CASES = {
    "conversion": (sf.Matrix, lambda: draw(300, 300, 1000)),
    "conversion of words": (sf.Matrix, lambda: [[2**62] * 600] * 600),
    "invariant_factors": (sf.invariant_factors, lambda: sf.Matrix(draw(40, 40, 6000))),
    "sparse invariant_factors": (sf.invariant_factors, lambda: graph(200, 200)),
    "rank": (sf.rank, lambda: sf.Matrix(draw(30, 40, 4000) * 2)),
    "determinant": (sf.determinant, lambda: sf.Matrix(draw(8, 8, 100000))),
    "is_unimodular": (sf.is_unimodular, lambda: sf.Matrix(draw(100, 100, 4000))),
    "transform": (lambda a: sf.transform(a, "U,V,Uinv,Vinv"), lambda: sf.Matrix(draw(60, 60, 200))),
    "massager": (sf.massager, lambda: sf.Matrix([[x << 99 for x in row] for row in draw(90, 90, 70)])),
    "verify": (lambda pair: sf.verify(*pair), lambda: (a := draw(60, 60, 150), sf.transform(a, threads=1))),
    "hermite_form": (sf.hermite_form, lambda: sf.Matrix(draw(70, 140, 150))),
    "hermite_transform": (sf.hermite_transform, lambda: sf.Matrix(draw(90, 80, 100))),
    "solve": (lambda a: sf.solve(a, a), lambda: sf.Matrix(draw(70, 140, 150))),
    "solve_integer": (lambda a: sf.solve_integer(a, a), lambda: sf.Matrix(draw(60, 100, 150))),
    "integer_kernel": (sf.integer_kernel, lambda: sf.Matrix(draw(70, 140, 150))),
    "cokernel": (sf.cokernel, lambda: sf.Matrix(draw(50, 40, 5000))),
    "cokernel_basis": (sf.cokernel_basis, lambda: sf.Matrix(draw(140, 70, 150))),
    "homology": (lambda a: sf.homology([a]), lambda: graph(200, 200)),
    "cycles": (lambda a: sf.homology([a], cycles=True), lambda: graph(100, 200)),
    "facets": (lambda a: sf.homology(facets=a, cycles=True), lambda: list(itertools.combinations(range(24), 4))),
    "induced_maps": (lambda a: sf.induced_maps(int, facets=a), lambda: list(itertools.combinations(range(20), 4))),
    "sandpile": (sf.sandpile, lambda: graph(100, 1000).entries()),
    "abelianize": (
        lambda text: sf.abelianize(text, generators=True),
        lambda: ";".join("+".join(f"{abs(c)}x{j}" for j, c in enumerate(row)) for row in draw(50, 100, 200)),
    ),
    "saturate": (sf.saturate, lambda: sf.Matrix(draw(60, 120, 150))),
    "modulus": (lambda a: sf.transform(a, modulus=6**2000), lambda: sf.Matrix(draw(30, 30, 5000))),
    "each": (lambda all: sf.determinant(all, each=True), lambda: [sf.Matrix(draw(4, 4, 4000))] * 500),
    "sparse transform": (lambda a: sf.transform(a, "V,Uinv", sparse=True), lambda: graph(100, 200)),
    "parse_matrix": (sf.parse_matrix, lambda: ((b"9" * 30 + b" ") * 500 + b"\n") * 500),
    "write_matrix": (lambda a: sf.write_matrix(io.BytesIO(), a, "mtx"), lambda: sf.Matrix(draw(200, 200, 1500))),
}


def ending_under_cap(work, argument, spare_bytes):
    """How a forked child ends: a negative number is a signal."""
    child = os.fork()
    if child == 0:
        ending = 1
        try:
            mapped = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize()
            resource.setrlimit(resource.RLIMIT_AS, (mapped + spare_bytes, resource.RLIM_INFINITY))
            try:
                work(argument)
                outcome = ANSWERED
            except MemoryError:
                outcome = REFUSED
            if spare_bytes < ENOUGH_FOR_A_SMALL_CALL or sf.invariant_factors([[2, 0], [0, 3]]) == [1, 6]:
                ending = outcome
        finally:
            os._exit(ending)
    return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])


if __name__ == "__main__":
    work, make_argument = CASES[sys.argv[1]]
    argument = make_argument()
    for spare in SPARE_MEGABYTES:
        print(ending := ending_under_cap(work, argument, int(spare * 1e6)), end=" ", flush=True)
        if ending == ANSWERED:
            break
