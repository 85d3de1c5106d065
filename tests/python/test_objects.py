"""Complexes, graphs and presentations, against known groups and the defining identities."""

import itertools
import math
import pickle
from collections import Counter
from types import SimpleNamespace

import networkx as nx
import numpy as np
import pytest
import scipy.sparse

import smithform as sf

PLANE = ["123", "134", "145", "156", "126", "235", "346", "245", "356", "246"]
TORUS = [(i, (i + step) % 7, (i + 3) % 7) for i in range(7) for step in (1, 2)]
CIRCLE = [(0, 1), (1, 2), (0, 2)]


def names(groups):
    return [str(getattr(group, "group", group)) for group in groups]


@pytest.mark.parametrize("cycles", [False, True])
@pytest.mark.parametrize("given", [{"facets": PLANE}, {"boundaries": [[[0]], [[2]]]}])
@pytest.mark.parametrize(
    ("kind", "expected"),
    [
        ({}, ["Z", "Z/2", "0"]),
        ({"reduced": True}, ["0", "Z/2", "0"]),
        ({"cohomology": True}, ["Z", "0", "Z/2"]),
        ({"modulus": 4}, ["Z/4", "Z/2", "Z/2"]),
        ({"modulus": 3**50, "cohomology": True, "reduced": True}, ["0", "0", "0"]),
    ],
)
def test_the_projective_plane(given, kind, expected, cycles):
    groups = sf.homology(**given, **kind, cycles=cycles)
    assert names(groups) == expected
    for basis in pickle.loads(pickle.dumps(groups)) if cycles else []:
        assert [basis.coordinates(cycle) for cycle in basis.cycles] == np.eye(len(basis.cycles)).tolist()


def test_vertices_of_any_kind(tmp_path):
    labels = [None, "a", (1, 2), 2**70, frozenset("x"), 0.5, "\ud800"]
    facets = [{labels[v] for v in facet} for facet in TORUS]
    basis = sf.homology(facets=iter(facets), cycles=True)[1]
    for cycle in basis.cycles:
        boundary = Counter()
        for (u, v), coefficient in cycle.items():
            boundary.update({u: -coefficient, v: coefficient})
        assert cycle and not any(boundary.values())
    assert basis.coordinates({(v, u): 5 * c for (u, v), c in basis.cycles[1].items()}) == [0, -5]
    text = "\n".join(" ".join(map(str, facet)) for facet in TORUS)
    (tmp_path / "torus").write_text(text)
    for source in (np.array(TORUS), text, text.encode(), tmp_path / "torus"):
        assert names(sf.homology(facets=source)) == ["Z", "Z^2", "Z"]
    assert sf.homology(facets="p\nq", cycles=True)[0].coordinates({("p",): 1, ("q",): 1}) != [0, 0]
    assert names(sf.homology(facets=[[0], [1]], cycles=True)) == ["Z^2"]
    assert names(sf.homology(facets=[range(60)], reduced=True)) == ["0"] * 60


@pytest.mark.parametrize("cohomology", [False, True])
def test_induced_maps(cohomology):
    hexagon = [(k, (k + 1) % 6) for k in range(6)]
    wrap = sf.induced_maps(lambda k: "abc"[k % 3], facets=hexagon, target=["ab", "bc", "ac"], cohomology=cohomology)
    assert [abs(matrix.tolist()[0][0]) for matrix in wrap.matrices] == [1, 2]
    triple = sf.induced_maps([[[1]], [[3]]], [[[0]]], cohomology=cohomology, modulus=5)
    assert triple.matrices[1].tolist() == [[3]] and names(triple.target) == ["Z/5", "Z/5"]
    assert len(sf.induced_maps(lambda _: 0, facets=CIRCLE, target=[[0]]).matrices) == 1


def test_a_column_is_the_class_of_an_image():
    turn = sf.induced_maps(lambda v: 2 * v % 7, facets=TORUS)
    images = [{tuple(2 * v % 7 for v in cell): c for cell, c in cycle.items()} for cycle in turn.source[1].cycles]
    assert [turn.target[1].coordinates(image) for image in images] == np.transpose(turn.matrices[1].tolist()).tolist()


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("seed", range(4))
def test_networkx_against_its_own_laplacian(kind, seed):
    labels = ["a", (0, 1), 7, frozenset(), 2.5, "7"]
    graph = kind()
    graph.add_node("alone")
    for u, v, weight in np.random.default_rng(seed).integers(0, 6, (25, 3)):
        graph.add_edge(labels[u], labels[v], **({"weight": weight} if weight < 4 else {}))
    for weight in ("weight", None):
        adjacency = nx.to_numpy_array(graph, weight=weight).astype(int)
        laplacian = np.diag(adjacency.sum(axis=1)) - adjacency
        assert sf.sandpile(graph, weight=weight) == (0, sf.cokernel(laplacian).torsion)
        assert (
            sf.sandpile(graph, weight=weight, sink=list(graph)[-1]).torsion == sf.cokernel(laplacian[:-1, :-1]).torsion
        )


def test_edge_lists_and_text(tmp_path):
    k5 = list(itertools.combinations("abcde", 2))
    (tmp_path / "k5").write_bytes(nx.to_graph6_bytes(nx.complete_graph(5)))
    for graph in (k5, iter(k5), map(set, k5), nx.Graph(k5).edges, np.array(k5), tmp_path / "k5"):
        assert sf.sandpile(graph).torsion == [5, 5, 5]
    assert sf.sandpile([(0, 1, 2**80), (1, 0)]).torsion == [2**80 + 1]
    assert (
        sf.sandpile("a b 3\nb a 5", directed=True, sink="a")
        == sf.sandpile([(0, 1, 3), (1, 0, 5)], directed=True, sink=0)
        == (0, [5])
    )
    rings = [nx.cycle_graph(n) for n in range(3, 9)]
    text = b"".join(nx.to_graph6_bytes(ring, header=False) for ring in rings)
    assert sf.sandpile(rings, each=True) == sf.sandpile(text, each=True) == [(0, [n]) for n in range(3, 9)]
    assert sf.sandpile([]) == (0, []) and sf.sandpile([], each=True) == []
    assert math.prod(sf.sandpile(nx.petersen_graph()).torsion) == 2000


def test_generators_in_the_users_names():
    result = sf.abelianize("< α, foo, x_1 | α^4 foo^6, [α, x_1] >", generators=True)
    assert result.group == (2, [2]) and len(result.generators) == 3

    def coordinates(terms):
        values = [sum(row.get(name, 0) * power for name, power in terms.items()) for row in result.coordinate_map]
        return [values[0] % 2, *values[1:]]

    assert list(map(coordinates, result.terms)) == np.eye(3).tolist() and not any(coordinates({"α": 4, "foo": 6}))
    assert all(name in word for word, terms in zip(result.generators, result.terms, strict=True) for name in terms)
    assert sf.abelianize("<a | a^2> <b | >", each=True) == [(0, [2]), (1, [])]


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (sf.homology, TypeError, "either"),
        (lambda: sf.homology([[[0]]], facets=CIRCLE), TypeError, "either"),
        (lambda: sf.homology(facets=CIRCLE, modulus=0), ValueError, "at least 2"),
        (lambda: sf.homology(facets=[["p", "q", "p"]]), ValueError, "p.* twice"),
        (lambda: sf.homology(facets=[range(60)], cycles=True), MemoryError, "face"),
        (lambda: sf.homology(facets=CIRCLE, cycles=True)[1].coordinates({(0, 1): 1}), ValueError, "cycle"),
        (lambda: sf.homology(facets=CIRCLE, cycles=True)[1].coordinates({(0, 9): 1}), ValueError, "not a face"),
        (lambda: sf.homology([[[0]]], cycles=True)[1].coordinates([1, 2]), ValueError, "2 entries"),
        (lambda: sf.induced_maps({0: 0}, facets=CIRCLE), ValueError, "1 has no image"),
        (lambda: sf.induced_maps(str, facets=CIRCLE), ValueError, "not a vertex"),
        (lambda: sf.induced_maps(int, facets=CIRCLE, target=CIRCLE[:2]), ValueError, "face"),
        (lambda: sf.sandpile([(0, 1, 0.5)]), TypeError, "0.5"),
        (lambda: sf.sandpile([("a", "b", -1)]), ValueError, "'a' to 'b'"),
        (lambda: sf.sandpile([(0, 1, 1, 1)]), TypeError, "edge 0"),
        (lambda: sf.sandpile([{0, 1}], directed=True), TypeError, "edge 0"),
        (lambda: sf.sandpile({(0, 1): 2}), TypeError, "dict"),
        (lambda: sf.sandpile(scipy.sparse.eye(2)), TypeError, "list of edges"),
        (lambda: sf.sandpile(nx.MultiGraph(CIRCLE).edges), TypeError, "keys"),
        (lambda: sf.sandpile(nx.MultiDiGraph(CIRCLE).edges(keys=True)), TypeError, "keys"),
        (lambda: sf.sandpile(nx.DiGraph(CIRCLE), directed=False), ValueError, "DiGraph"),
        (lambda: sf.sandpile(CIRCLE, sink=3), ValueError, "sink"),
        (lambda: sf.abelianize("<a | a> <b | b>"), ValueError, "each=True"),
        (lambda: sf.abelianize("<a | b>"), ValueError, "b"),
        (lambda: sf.sandpile("edges.txt"), ValueError, "pathlib.Path"),
        (lambda: sf.homology(facets=__file__), ValueError, "pathlib.Path"),
        (lambda: sf.abelianize(["a"]), TypeError, "text"),
    ],
)
def test_refusals(call, error, words):
    with pytest.raises(error, match=words):
        call()


def test_displays():
    ring = [(f"${k}{{", f"${(k + 1) % 500}{{") for k in range(500)]
    a = sf.Matrix.from_entries(99, 99, [(0, 0, 2)])
    results = [sf.induced_maps(str, facets=ring), sf.abelianize(r"<\sigma, x_{1} | >", generators=True)]
    results += [sf.transform(a, sparse=True), sf.cokernel_basis(a, sparse=True), sf.saturate(a)]
    for result in [*results, sf.integer_kernel(a, modulus=4)]:
        latex, pieces = result._repr_latex_(), []
        result._repr_pretty_(SimpleNamespace(text=pieces.append), False)
        assert latex.count("$") == 2 and latex.count("{") == latex.count("}")
        assert pieces[0].startswith(type(result).__name__) and max(len(latex), len(pieces[0])) < 9000
