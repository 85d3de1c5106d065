"""homology.py sage|regina groups|cycles FILE: prints the seconds, then "rank,order,order..." for each degree."""

import importlib
import sys
import time
from pathlib import Path

Groups = list[list[int]]


def sage(facets: list[list[int]], with_cycles: bool) -> Groups:
    complex_ = importlib.import_module("sage.topology.simplicial_complex").SimplicialComplex(
        facets, maximality_check=False, is_mutable=False
    )
    groups = []
    for _, found in sorted(complex_.homology(generators=with_cycles).items()):
        parts = [part for part, _ in found] if with_cycles else [found]
        orders = [int(order) for part in parts for order in part.invariants()]
        groups.append([orders.count(0), *sorted(filter(None, orders))])
    groups[0][0] += 1  # Sage gives generators only for reduced homology
    return groups


def regina(facets: list[list[int]], with_cycles: bool) -> Groups:
    """For closed manifolds of dimension 3 or 4. Regina leaves out the two outer degrees."""
    module = importlib.import_module("regina")
    n = len(facets[0])
    manifold = getattr(module, f"Triangulation{n - 1}")()
    open_sides: dict[frozenset[int], int] = {}
    for index, facet in enumerate(facets):
        simplex = manifold.newSimplex()
        for place, vertex in enumerate(facet):
            side = frozenset(facet) - {vertex}
            if (other := open_sides.setdefault(side, index)) != index:
                (apex,) = set(facets[other]) - side
                gluing = [facets[other].index(apex if v == vertex else v) for v in facet]
                simplex.join(place, manifold.simplex(other), getattr(module, f"Perm{n}")(gluing))
    inner = [manifold.markedHomology(k).unmarked() if with_cycles else manifold.homology(k) for k in range(1, n - 1)]
    orders = [[g.rank(), *(int(str(g.invariantFactor(i))) for i in range(g.countInvariantFactors()))] for g in inner]
    return [[1], *orders, [int(manifold.isOrientable())]]


def main() -> None:
    peer, task, path = sys.argv[1:]
    for module in ["sage.all__sagemath_graphs", "sage.all__sagemath_modules"] if peer == "sage" else ["regina"]:
        importlib.import_module(module)
    facets = [[int(vertex) for vertex in line.split()] for line in Path(path).read_text().splitlines()]
    start = time.perf_counter()
    groups = {"sage": sage, "regina": regina}[peer](facets, task == "cycles")
    print(time.perf_counter() - start, *(",".join(map(str, group)) for group in groups))


if __name__ == "__main__":
    main()
