"""Groups as values, their maps and subgroups against counting, chips, and the Matrix among arrays."""

import itertools
import math
import pickle
import random
from collections import Counter

import flint
import networkx as nx
import numpy as np
import pytest
import scipy.sparse
import sympy
from sympy.combinatorics.fp_groups import FpGroup
from sympy.combinatorics.free_groups import free_group

import smithform as sf

G = sf.AbelianGroup


def elements_of(orders):
    return list(itertools.product(*map(range, orders)))


def span(orders, rows):
    found = {(0,) * len(orders)}
    for row in rows:
        multiples = range(math.lcm(*orders))
        found = {tuple((x + k * y) % d for x, y, d in zip(old, row, orders)) for old in found for k in multiples}
    return found


def test_a_group_is_still_a_tuple():
    free_rank, torsion = group = G(1, [2, 6])
    assert (free_rank, torsion) == group == (1, [2, 6]) < G(2, []) and group + group == (1, [2, 6], 1, [2, 6])
    assert Counter([group, pickle.loads(pickle.dumps(group)), G(1, [12]), G(0, [2, 6])])[G(1, [2, 6])] == 2
    assert (group.order, group.exponent, G(0, []).order, G(0, []).exponent) == (math.inf, math.inf, 1, 1)


def test_parts_and_sums_of_groups():
    draw = random.Random(1)
    for _ in range(30):
        orders = [draw.randrange(1, 200) for _ in range(draw.randrange(6))]
        group = G.from_orders(orders)
        powers = sorted((p, p**e) for order in orders for p, e in sympy.factorint(order).items())
        parts = group.primary_decomposition()
        assert [(p, q) for p in parts for q in parts[p]] == powers
        assert (group.order, group.exponent) == (math.prod(orders), math.lcm(*orders))
        assert G(2, []).direct_sum(*map(group.p_part, parts)) == G.from_orders([*orders, 0, math.inf])
    p, q = 1000000000039, 2**127 - 1
    assert G(0, [p, p * q**2]).primary_decomposition() == {p: [p, p], q: [q**2]}
    for faulty, error in ([-2], ValueError), ([2.0], TypeError):
        with pytest.raises(error):
            G.from_orders(faulty)
    with pytest.raises(ValueError, match="at least 2"):
        G(0, [2]).p_part(1)


@pytest.mark.parametrize("seed", range(10))
def test_maps_and_subgroups_by_counting(seed):
    draw = random.Random(seed)
    source, target = G(0, [2, 4, 12]), G(0, [6, 12])
    images = [[draw.randrange(12) * (d // math.gcd(d, a)) for d in target.torsion] for a in source.torsion]
    image_of = {x: tuple(np.array(x) @ images % target.torsion) for x in elements_of(source.torsion)}
    kernel, image, cokernel = found = sf.homomorphism(source, target, images, "rows", generators=True)
    assert found == sf.homomorphism(source, target, np.transpose(images)) == pickle.loads(pickle.dumps(found))
    assert span(source.torsion, kernel.generators) == {x for x, y in image_of.items() if not any(y)}
    assert span(target.torsion, image.generators) == set(image_of.values())
    assert (kernel.order * image.order, image.order * cokernel.order) == (source.order, target.order)
    everything = elements_of(target.torsion)
    for y, x in zip(everything, sf.preimages(source, target, images, everything, "rows")):
        assert y not in image_of.values() if x is None else image_of[tuple(np.mod(x, source.torsion))] == y
    assert sf.element_orders(target, everything) == [len(span(target.torsion, [y])) for y in everything]
    other = draw.sample(everything, 1)
    h, k = span(target.torsion, images), span(target.torsion, other)
    assert [x is not None for x in sf.membership(target, other, everything)] == [y in k for y in everything]
    pair = sf.subgroup_pair(target, images, other, generators=True, sparse=True)
    assert span(target.torsion, pair.intersection.generators) == h & k and pair.index == len(h) // len(h & k)
    assert pair.sum == sf.subgroup(target, images + other).subgroup


def test_empty_lists_and_infinite_groups():
    z, trivial = G(1, []), G(0, [])
    assert sf.homomorphism(z, trivial, []) == (z, trivial, trivial) == sf.homomorphism(z, trivial, [[]], "rows")
    assert sf.subgroup(z, []) == (trivial, z, math.inf) and sf.membership(z, [], [[0], [1]]) == [[], None]
    assert sf.intersect([[1, 0]], [[0, 1]]) == [] == sf.intersect([], [[1, 2]])
    found = pickle.loads(pickle.dumps(sf.subgroup(z, [[0]], generators=True)))
    assert found.quotient.generators == [[1]] and r"\infty" in found._repr_latex_()
    with pytest.raises(ValueError, match="relation in column 1"):
        sf.homomorphism([[2]], z, [[1]])


def test_each_side_with_moduli():
    a, moduli = [[2, 4], [3, 1], [1, 1]], [8, 6, 0]
    sides = elements_of([8, 6, 2])
    reached = {((2 * x + 4 * y) % 8, (3 * x + y) % 6, x + y) for x in range(24) for y in (-x, 1 - x)}
    for found in (
        sf.solve_each(a, np.transpose(sides), moduli=moduli),
        sf.solve_each(np.transpose(a), sides, side="rows", moduli=moduli),
    ):
        assert [x is not None for x in found] == [b in reached for b in sides]
        for b, (x, y) in ((b, x) for b, x in zip(sides, found) if x):
            assert ((2 * x + 4 * y) % 8, (3 * x + y) % 6, x + y) == b
    for faulty in [], [8, 6], [8, 6, -1]:
        with pytest.raises(ValueError, match="modul"):
            sf.solve_each(a, [0, 0, 0], moduli=faulty)


def test_questions_modulo_m():
    a = [[2, 0], [0, -12]]
    assert (sf.rank(a, modulus=3), sf.determinant(a, modulus=7), sf.cokernel(a, modulus=8)) == (1, 4, (0, [2, 4]))
    assert sf.cokernel_basis(a, modulus=4).coordinates({1: 4, 0: 2}) == [0, 0]
    stack = np.array([a, [[0, 0], [0, 1]]])
    assert sf.rank(stack, modulus=2).tolist() == [0, 1] and sf.determinant(stack, modulus=5).tolist() == [1, 0]
    assert sf.cokernel(stack, modulus=6) == sf.cokernel(list(stack), each=True, modulus=6) == [(0, [2, 6]), (0, [6])]
    assert sf.sandpile(nx.petersen_graph(), modulus=25) == sf.sandpile(b"IheA@GUAo", modulus=5) == (0, [5, 5, 5])
    with pytest.raises(ValueError, match="prime"):
        sf.rank(a, modulus=6)


@pytest.mark.parametrize("sparse", [False, True])
def test_coordinates_of_dicts_and_batches(sparse):
    basis = sf.cokernel_basis([[4, 2], [2, 4], [6, 6]], sparse=sparse)
    vectors = [[1, 0, 0], [0, 5, -(2**70)], [4, 2, 6]]
    expected = [basis.coordinates(vector) for vector in vectors]
    assert expected[2] == [0, 0, 0] != expected[0]
    mixed = [{0: 1}, iter(vectors[1]), np.array(vectors[2])]
    for batch in vectors, mixed, sf.Matrix(vectors), sympy.Matrix(vectors), np.array(vectors, object):
        assert basis.coordinates(batch) == expected
    for one in {0: 1}, (1, 0, 0), np.array([1, 0, 0]), sympy.Matrix([1, 0, 0]), flint.fmpz_mat([[1, 0, 0]]):
        assert basis.coordinates(one) == expected[0]
    assert basis.coordinates(scipy.sparse.csr_array([[1, 0, 0]])) == expected[:1]
    for faulty in {3: 1}, {-1: 1}, [1, 0], [[1, 0]], np.ones((2, 2), int):
        with pytest.raises(ValueError, match="the vector has"):
            basis.coordinates(faulty)
    assert sf.cokernel_basis([[1]], sparse=sparse).coordinates([{0: 1}, [2]]) == [[], []]


@pytest.mark.parametrize("sink", [None, "b"])
@pytest.mark.parametrize("graph", [["ab", "ab", "bc", "ca", "cd", "da"], b"a b 2\nb c\nc a\nc d\nd a"])
def test_chips(graph, sink):
    graph = graph if isinstance(graph, bytes) else list(map(tuple, graph))
    pile = pickle.loads(pickle.dumps(sf.sandpile(graph, sink=sink, generators=True)))
    assert pile.group == sf.sandpile(graph) == (0, [13]) and list(pile.vertices) == ["a", "b", "c", "d"]
    firing = {"a": 4, "b": -2, "c": -1, "d": -1}
    assert pile.coordinates([*pile.generators, firing, list(firing.values())]) == [[1], [0], [0]]
    assert pile._repr_latex_().startswith("$")
    with pytest.raises(ValueError, match="'e' is not a vertex"):
        pile.coordinates({"e": 1})
    if sink:
        assert pile.coordinates({"b": 5}) == [0]
    else:
        with pytest.raises(ValueError, match="no class"):
            pile.coordinates({"b": 5})


def test_a_batch_of_cycles():
    h1 = sf.homology(facets=["ab", "bc", "ac", "cd", "ad"], cycles=True)[1]
    assert h1.coordinates(h1.cycles) == [[1, 0], [0, 1]]


def test_lists_of_graph6():
    graphs = [nx.cycle_graph(5), nx.complete_graph(4), nx.wheel_graph(70)]
    expected = sf.sandpile(graphs, each=True)
    lines = [nx.to_graph6_bytes(graphs[0]), "C~", nx.to_sparse6_bytes(graphs[2], header=False).decode()]
    assert sf.sandpile(iter(lines), each=True) == expected == sf.sandpile([graphs[0], *lines[1:]], each=True)
    assert [pile.group for pile in sf.sandpile(lines, each=True, generators=True)] == expected
    assert sf.sandpile(["a b 3", "a b 5"], each=True) == [(0, [3]), (0, [5])] and sf.sandpile([], each=True) == []
    for faulty, place in (["C~", "C~~"], "line 2"), (["C~", "C~\nC~"], "item 1"), (["C~", ""], "item 1"):
        with pytest.raises(ValueError, match=place):
            sf.sandpile(faulty, each=True)


def test_groups_of_sympy():
    free, a, b, c = free_group("a, b, c")
    group, text = FpGroup(free, [a**4, a * b * a * b**-3]), "< a, b, c | a^4, a*b*a*b^-3 >"
    assert sf.abelianize(group, generators=True) == sf.abelianize(text, generators=True)
    assert sf.abelianize([free, group, text], each=True) == [(3, []), (1, [2, 4]), (1, [2, 4])]
    assert sf.abelianize(free_group("")[0]) == (0, []) and c in group.generators


@pytest.mark.parametrize("sparse", [False, True])
def test_a_matrix_is_indexed_as_an_array(sparse):
    array = np.arange(20).reshape(4, 5) % 3 * np.arange(-2, 3)
    a = sf.Matrix(scipy.sparse.csr_array(array) if sparse else array)
    assert np.array(a).dtype == np.int64 and np.array(a).tolist() == list(a) == array.tolist() and len(a) == 4
    keys = [0, -1, np.int64(2), slice(None), slice(1, 3), slice(None, None, -2), slice(3, 1), slice(1, None, 10**30)]
    for i, j in itertools.product(keys, keys):
        assert np.array_equal(np.array(a[i, j]), array[i, j]) and np.array_equal(np.array(a[i]), array[i])
    for faulty, error in (4, IndexError), ((0, -6), IndexError), ((0, 0, 0), IndexError), (1.0, TypeError):
        with pytest.raises(error):
            a[faulty]


def test_long_entries_and_large_shapes_in_arrays():
    assert np.array(sf.Matrix([[2**63 - 1, -(2**63)]])).dtype == np.int64
    long = np.array(sf.Matrix([[2**63, -1]]))
    assert long.dtype == object and long.tolist() == [[2**63, -1]]
    for entry, dtype in (2**63, np.int64), (300, np.int8), (-1, np.uint64):
        with pytest.raises(OverflowError):
            np.array(sf.Matrix([[entry]]), dtype)
    wide = sf.Matrix.from_entries(10**12, 10**12, [(5, 10**11, 7)])
    assert wide[5, 10**11] == 7 and wide[5:, ::10].entries() == [(0, 10**10, 7)]
    assert wide[:0] and np.array(wide[:0, :3]).shape == (0, 3)
