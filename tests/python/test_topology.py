"""Pairs, products and forms, against exact sequences, duality, Künneth's formula and the definitions."""

import itertools
import math
import pickle
import random
import sys
from collections import Counter
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
import scipy.ndimage
import scipy.sparse

import smithform as sf

ROOT = Path(__file__).resolve().parents[2]
sys.path.append(str(ROOT / "bench"))
import spaces  # noqa: E402

PLANE = spaces.real_projective_plane()
CP2 = spaces.complex_projective_plane()
CIRCLE = spaces.polygon(3)
TORUS = spaces.product(CIRCLE, CIRCLE)
MOEBIUS = [facet for facet in PLANE if 5 not in facet]


def names(groups):
    return ", ".join(str(getattr(group, "group", group)) for group in groups)


def orders(group):
    return [*group.torsion, *[0] * group.free_rank]


def group_of(cyclic_orders):
    return sf.cokernel(np.diag(cyclic_orders).astype(int))


def sides(facets):
    """Those that lie in one facet alone."""
    counts = Counter(side for facet in facets for side in itertools.combinations(sorted(facet), len(facet) - 1))
    return [side for side, count in counts.items() if count == 1]


def reversed_orientation(facets):
    a, b, *rest = facets[0]
    return [(b, a, *rest), *facets[1:]]


def test_faces_and_boundary_maps():
    cells, boundaries = sf.simplicial_faces(["cab", "cd", "e"])
    assert cells[1] == [("a", "b"), ("a", "c"), ("b", "c"), ("c", "d")] and list(map(len, cells)) == [5, 4, 1]
    for k, matrix in enumerate(boundaries, 1):
        expected = {(cell[:i] + cell[i + 1 :], cell): (-1) ** i for cell in cells[k] for i in range(k + 1)}
        assert {(cells[k - 1][i], cells[k][j]): x for i, j, x in matrix.entries()} == expected
    assert sf.homology(sf.simplicial_faces(PLANE).boundaries) == sf.homology(facets=PLANE)
    assert sf.simplicial_faces([[7]]).boundaries[0].shape == (1, 0)


def test_degrees_come_in_the_order_asked_for():
    assert names(sf.homology(facets=PLANE, degrees=[1, 7, 0])) == "Z/2, 0, Z"
    assert [basis.degree for basis in sf.homology(facets=PLANE, degrees=(2, 1), cycles=True)] == [2, 1]
    mirror = sf.induced_maps({0: 1, 1: 0, 2: 2}, facets=CIRCLE, degrees=[1, 0])
    assert [matrix.tolist() for matrix in mirror.matrices] == [[[-1]], [[1]]]
    for degrees, error in ([], ValueError), ([-1], ValueError), (1, TypeError), ([1.0], TypeError):
        with pytest.raises(error):
            sf.homology(facets=PLANE, degrees=degrees)


@pytest.mark.parametrize(("a", "b"), [(PLANE, PLANE), (spaces.lens(4, 1), PLANE), (TORUS, PLANE)])
def test_kuenneth(a, b):
    expected = [[] for _ in range(len(a[0]) + len(b[0]))]
    for (p, g), (q, h) in itertools.product(enumerate(sf.homology(facets=a)), enumerate(sf.homology(facets=b))):
        for x, y in itertools.product(orders(g), orders(h)):
            expected[p + q].append(math.gcd(x, y))
            expected[p + q + 1] += [math.gcd(x, y)] if x and y else []
    assert sf.homology(facets=spaces.product(a, b)) == list(map(group_of, expected[:-1]))


def is_exact(into, group, out, next_group):
    """The group modulo the image of `into` is the image of `out`, which is x modulo those that go to relations."""
    into, out = (np.array(a.tolist(), int).reshape(a.shape) for a in (into, out))
    relations, next_relations = (np.diag(orders(g)).astype(int) for g in (group, next_group))
    solutions = sf.integer_kernel(np.hstack([out, next_relations]), sparse=True).tolist()[: len(relations)]
    kernel = np.array(solutions, int).reshape(len(relations), -1) if solutions else relations
    image = np.hstack([into, relations])
    return all(sf.solve_integer(x, y).X is not None for x, y in ((image, kernel), (kernel, image)) if y.size)


@pytest.mark.parametrize("cohomology", [False, True])
@pytest.mark.parametrize("modulus", [None, 4])
@pytest.mark.parametrize(
    "given",
    [
        {"facets": MOEBIUS, "relative": sides(MOEBIUS)},
        {"facets": PLANE, "relative": MOEBIUS, "reduced": True},
        {"facets": spaces.product(PLANE, CIRCLE), "relative": spaces.product(PLANE, CIRCLE)[::7]},
        {"boundaries": [[[0]], [[6]], [[0]]], "relative": [[0], [0]]},
        {"cubical": np.ones((3, 3)), "relative": [[1, 1, 1], [1, 0, 1], [1, 1, 1]]},
    ],
)
def test_the_sequence_of_a_pair_is_exact(given, modulus, cohomology):
    found = sf.exact_sequence(**given, modulus=modulus, cohomology=cohomology)
    assert names(found.pair) == names(sf.homology(**given, modulus=modulus, cohomology=cohomology))
    groups = [basis.group for three in reversed(list(zip(*found[:3]))) for basis in three]
    arrows = [arrow for three in reversed(list(zip(*found[3:]))) for arrow in three][:-1]
    if cohomology:
        groups, arrows = groups[::-1], arrows[::-1]
    first, last = len(orders(groups[0])), len(orders(groups[-1]))
    arrows = [sf.Matrix.from_entries(first, 0, []), *arrows, sf.Matrix.from_entries(0, last, [])]
    assert all(map(is_exact, arrows, groups, arrows[1:], [*groups[1:], sf.AbelianGroup(0, [])]))


def test_relative_classes():
    path = {"facets": ["ab", "bc", "cd"], "relative": ["a", "cd"]}
    chains = sf.homology(**path, cycles=True)[1]
    (unit,) = chains.coordinates({("a", "b"): 1, ("b", "c"): 1})
    assert abs(unit) == 1 and chains.coordinates({("b", "a"): 1, ("c", "b"): 1, ("c", "d"): 9}) == [-unit]
    cochains = sf.homology(**path, cycles=True, cohomology=True)[1]
    assert cochains.coordinates({("a", "b"): 1}) == cochains.coordinates({("b", "c"): 1}) != [0]
    for basis, chain in (chains, {("a", "b"): 1}), (cochains, {("c", "d"): 1}):
        with pytest.raises(ValueError, match="not a cycle"):
            basis.coordinates(chain)
    assert names(sf.homology(facets="a b\nb c", relative="[[a], [c]]")) == "0, Z"
    assert sf.homology(facets=PLANE, relative=[]) == sf.homology(facets=PLANE)
    for relative, cause in (["ac"], r"\[a, c\], which is not a face"), (["z"], "'z', which is not a vertex"):
        with pytest.raises(ValueError, match=cause):
            sf.homology(facets=["ab", "bc"], relative=relative)


def test_maps_of_pairs():
    hexagon = spaces.polygon(6)
    disc, rim = spaces.cone(CIRCLE), CIRCLE
    wrap = {v: v % 3 for v in range(6)} | {6: 3}
    given = {"facets": spaces.cone(hexagon), "relative": hexagon, "target": disc}
    for cohomology in False, True:
        maps = sf.induced_maps(wrap, **given, target_relative=rim, cohomology=cohomology)
        assert maps.matrices[2].tolist() in ([[2]], [[-2]])
    with pytest.raises(ValueError, match="not in that of the target"):
        sf.induced_maps(wrap, **given, target_relative=rim[:2])
    with pytest.raises(ValueError, match="not in that of the target"):
        sf.induced_maps([[[0, 1], [1, 0]], [[-1]]], [[[-1], [1]]], relative=[[0]])


def test_duality():
    closed = spaces.product(spaces.lens(3, 1), CIRCLE)
    assert sf.homology(facets=closed) == sf.homology(facets=closed, cohomology=True)[::-1]
    with_sides = [facet for facet in closed if 0 not in facet], spaces.product(spaces.lens(3, 1), [(0, 1)])
    for bounded, cohomology in itertools.product(with_sides, (False, True)):
        relative = sf.homology(facets=bounded, relative=sides(bounded), cohomology=cohomology)
        assert relative == sf.homology(facets=bounded, cohomology=not cohomology)[::-1]


@pytest.mark.parametrize("modulus", [None, 2, 4, 6 * 10**20])
@pytest.mark.parametrize(
    "given",
    [
        {"facets": spaces.product(PLANE, CIRCLE)},
        {"facets": spaces.lens(2, 1) + [(-1, -2), (-2, -3), (-1, -3)]},
        {"facets": MOEBIUS, "relative": sides(MOEBIUS)},
    ],
)
def test_products_agree_with_the_definition(given, modulus):
    ring = sf.cup_products(**given, modulus=modulus)
    cells = sf.simplicial_faces(given["facets"]).cells
    for left, right in itertools.product(ring.cohomology, repeat=2):
        p, q = left.degree, right.degree
        pairs = itertools.product(left.cycles, right.cycles) if p + q < len(cells) else []
        for u, v in pairs:
            product = {cell: u.get(cell[: p + 1], 0) * v.get(cell[p:], 0) for cell in cells[p + q]}
            expected = ring.cohomology[p + q].coordinates({cell: x for cell, x in product.items() if x})
            assert ring.multiply(p, left.coordinates(u), q, right.coordinates(v)) == expected


def test_rings_that_the_groups_do_not_show():
    wedge = spaces.sphere(2) + [(0, 4), (4, 5), (0, 5), (0, 6), (6, 7), (0, 7)]
    assert sf.homology(facets=wedge) == sf.homology(facets=TORUS)
    assert not sf.cup_products(wedge, degrees=[1, 2]).terms
    terms = sf.cup_products(TORUS, degrees=[1, 2]).terms
    assert set(terms) == {(1, 0, 1, 1), (1, 1, 1, 0)} and {term[0] for term in terms.values()} == {1, -1}
    # The product of the two classes of degree 2 has order 2, in a group that has no other source.
    assert sf.cup_products(spaces.product(PLANE, PLANE), degrees=[2, 4]).multiply(2, [1, 0], 2, [0, 1]) == [1]
    with pytest.raises(ValueError, match="not among"):
        sf.cup_products(TORUS, degrees=[1]).multiply(1, [1, 0], 1, [0, 1])


def invariants(facets):
    form, signature, is_even, cohomology = sf.intersection_form(facets)
    assert sf.is_unimodular(form) and len(form) == cohomology.group.free_rank
    assert signature == np.sign(np.linalg.eigvalsh(np.add(form, np.transpose(form)))).sum()
    return len(form), signature, is_even


def test_intersection_forms():
    _, sign, _ = invariants(CP2)
    assert abs(sign) == 1 and invariants(reversed_orientation(CP2)) == (1, -sign, False)
    spheres = spaces.product(spaces.sphere(2), spaces.sphere(2))
    # Two copies that are joined vertex by vertex are mirror images.
    mirrored = spaces.connected_sum(CP2, CP2)
    assert sf.homology(facets=spheres) == sf.homology(facets=mirrored)
    assert invariants(spheres) == (2, 0, True) and invariants(mirrored) == (2, 0, False)
    assert invariants(spaces.connected_sum(CP2, reversed_orientation(CP2[::-1])[::-1])) == (2, 2 * sign, False)
    assert invariants(CP2 + [tuple(v + 9 for v in facet) for facet in CP2] + [(0, 1)]) == (2, 2 * sign, False)
    assert invariants(spaces.product(TORUS, TORUS)) == (6, 0, True)
    assert invariants(spaces.connected_sum(TORUS, TORUS)) == (4, 0, True)
    assert invariants(spaces.connected_sum(spaces.product(spaces.lens(2, 1), CIRCLE), CP2))[0] == 1


def self_linkings(facets):
    """Of every element, which no choice of generators changes."""
    found = pickle.loads(pickle.dumps(sf.linking_form(facets)))
    form = np.array(found.fractions())
    assert (form == form.T).all()
    return Counter(x @ form @ x % 1 for x in map(np.array, np.ndindex(*found.cohomology.group.torsion)))


def test_linking_forms_tell_lens_spaces_apart():
    def expected(*values):
        elements = np.ndindex(*(value.denominator for value in values))
        return Counter(sum(x * x * value for x, value in zip(element, values)) % 1 for element in elements)

    first, second = spaces.lens(5, 1), spaces.lens(5, 2)
    assert sf.homology(facets=first) == sf.homology(facets=second)
    assert self_linkings(first) == expected(Fraction(1, 5)) != expected(Fraction(2, 5)) == self_linkings(second)
    chiral = spaces.lens(7, 2)
    both = [self_linkings(chiral), self_linkings(reversed_orientation(chiral))]
    assert expected(Fraction(2, 7)) in both and expected(Fraction(-2, 7)) in both
    joined = self_linkings(spaces.connected_sum(spaces.lens(2, 1), spaces.lens(8, 3)))
    assert joined in [expected(Fraction(1, 2), Fraction(sign * 3, 8)) for sign in (1, -1)]
    assert sf.linking_form(spaces.product(TORUS, CIRCLE))[:2] == ([], 1)
    # In dimension 5 the form is skew.
    (a, b), (c, d) = sf.linking_form(spaces.product(spaces.lens(3, 1), TORUS)).fractions()
    assert a == d == 0 != b and b + c == 1


@pytest.mark.parametrize(
    ("form", "facets", "cause"),
    [
        (sf.intersection_form, PLANE, r"not orientable.* \[\d, \d\]"),
        (sf.intersection_form, TORUS[1:], r"not closed: \[\d, \d\] lies in one"),
        (sf.intersection_form, [*TORUS, (0, 1, 99), (0, 98, 99)], r"no manifold: \[0, 1\] lies in 3"),
        (sf.intersection_form, [*TORUS, (0, 99)], r"no manifold: \[0, 99\]"),
        (sf.intersection_form, CIRCLE, "dimension"),
        (sf.intersection_form, [], "dimension"),
        (sf.linking_form, TORUS, "odd dimension"),
        (sf.linking_form, spaces.product(PLANE, CIRCLE), "not orientable"),
    ],
)
def test_what_has_no_form_is_refused(form, facets, cause):
    with pytest.raises(ValueError, match=cause):
        form(facets)


@pytest.mark.parametrize("seed", range(3))
def test_volumes_against_their_components(seed):
    volume = np.random.default_rng(seed).random((12, 9, 14)) < (0.1, 0.4, 0.8)[seed]
    h0, _, h2, h3 = sf.homology(cubical=volume)
    assert h0 == (scipy.ndimage.label(volume, np.ones((3, 3, 3)))[1], []) and h3 == (0, [])
    assert h2 == (scipy.ndimage.label(~np.pad(volume, 1))[1] - 1, [])
    assert sf.homology(cubical=volume.T) == sf.homology(cubical=volume.tolist()) == sf.homology(cubical=volume)
    for basis in pickle.loads(pickle.dumps(sf.homology(cubical=volume, cycles=True, degrees=[1, 2]))):
        for index in random.Random(seed).sample(range(len(basis.cycles)), min(3, len(basis.cycles))):
            boundary = Counter()
            for (low, high), coefficient in basis.cycles[index].items():
                for k, axis in enumerate(np.flatnonzero(np.subtract(high, low))):
                    step = np.eye(3, dtype=int)[axis]
                    boundary[tuple(low + step), high] += (-1) ** k * coefficient
                    boundary[low, tuple(high - step)] -= (-1) ** k * coefficient
            assert not any(boundary.values())
            assert basis.coordinates(basis.cycles[index]) == np.eye(len(basis.cycles))[index].tolist()


def test_arrays_of_any_kind(tmp_path):
    ring = np.array([[1, 1, 1, 0], [1, 0, 1, 0], [1, 1, 1, 0]])
    np.save(tmp_path / "ring", ring)
    kinds = ring.astype(">f4"), ring.astype(object), scipy.sparse.csr_array(ring), sf.Matrix(ring), str(ring.tolist())
    for array in (*kinds, tmp_path / "ring.npy"):
        assert names(sf.homology(cubical=array)) == "Z, Z, 0"
    for grey in ring / 2, (ring * 255).tolist():
        with pytest.warns(UserWarning, match="threshold"):
            sf.homology(cubical=grey)
    for array in [[1, 0], [1]], [math.nan], np.array([math.inf]), np.ma.masked_equal(ring, 0), 1:
        with pytest.raises(ValueError):
            sf.homology(cubical=array)
    for array in [["1"]], [1, [1]], np.array(["a"]):
        with pytest.raises(TypeError):
            sf.homology(cubical=array)
