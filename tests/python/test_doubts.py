"""What the command would note or refuse in a file, when Python holds the object itself."""

import random

import networkx as nx
import numpy as np
import pytest
import scipy.sparse

import smithform as sf

pytestmark = pytest.mark.filterwarnings("error")
TRIANGLE = [[0, 1, 1], [1, 0, 1], [1, 1, 0]]


@pytest.mark.parametrize(
    ("edges", "doubt"),
    [
        (np.array(TRIANGLE), "adjacency="),
        ([(1, 2), (2, 1)], "both ways"),
        ([[1, 2, 3], [0, 2, 3], [0, 1, 3], [0, 1, 2]], "neighbours"),
        ([(0.5, 1.5), (1.5, 2)], "float"),
        ([("\u00e9", "a"), ("e\u0301", "a")], "accents"),
        ([(1, "1")], "both spelled"),
        ({0: [1]}, "directed=True"),
    ],
)
def test_doubts_about_edges_are_warnings(edges, doubt):
    with pytest.warns(UserWarning) as caught:
        sf.sandpile(edges)
    assert any(doubt in str(warning.message) for warning in caught)
    assert {warning.filename for warning in caught} == {__file__}


def test_doubts_about_facets(tmp_path):
    with pytest.raises(ValueError, match="coordinates"):
        sf.homology(facets=np.array([[0.5, 1.0, 2.0]]))
    for facets, doubt in (np.array([[0.0, 1.0]]), "float"), ([["\u00e9"], ["e\u0301"]], "accents"):
        with pytest.warns(UserWarning, match=doubt) as caught:
            sf.homology(facets=facets)
        assert caught[0].filename == __file__
    with pytest.warns(UserWarning, match="facets="):
        sf.homology([[[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]]])
    (tmp_path / "edges").write_text("1,2\n2,3\n3,1\n3,4\n")
    with pytest.warns(UserWarning, match="sandpile"):
        sf.read_matrix(tmp_path / "edges")


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph, nx.MultiGraph, nx.MultiDiGraph])
@pytest.mark.parametrize("sink", [None, 3])
def test_matrices_and_dicts_give_the_graphs_own_group(kind, sink):
    rng = np.random.default_rng(1)
    graph = nx.empty_graph(8, create_using=kind)
    graph.add_weighted_edges_from(rng.integers([0, 0, 1], [8, 8, 4], (30, 3)).tolist())
    options = {"directed": graph.is_directed(), "sink": sink}
    expected = sf.sandpile(graph, **options)
    matrix = nx.to_numpy_array(graph, dtype=int)
    for adjacency in matrix, matrix.tolist(), scipy.sparse.csr_array(matrix):
        assert sf.sandpile(adjacency=adjacency, **options) == expected
    assert sf.sandpile(adjacency=[matrix, matrix], each=True, **options) == [expected] * 2
    lists = {u: np.repeat(range(8), row).tolist() for u, row in enumerate(matrix)}
    for neighbours in graph.adj, nx.to_dict_of_dicts(graph), lists:
        assert sf.sandpile(neighbours, **options) == expected


def test_what_is_no_graph():
    for adjacency, cause in ([[0, 1]], "square"), ([[0, 1], [0, 0]], "mirror"), ([[1, -1], [-1, 1]], "Laplacian"):
        with pytest.raises(ValueError, match=cause):
            sf.sandpile(adjacency=adjacency)
    for neighbours, cause in ({0: [1, 2], 1: [0], 2: []}, "more often"), ({"a": [("b", 2)]}, "no vertex"):
        with pytest.raises(ValueError, match=cause):
            sf.sandpile(neighbours)
    with pytest.raises(TypeError, match="either"):
        sf.sandpile([(0, 1)], adjacency=TRIANGLE)


def test_picks_and_residues():
    assert len(sf.homology(facets="a=[[1]]\nb=[[1,2]]", pick="b")) == 2
    assert sf.sandpile("Bw\nC~", pick=1).torsion == sf.abelianize("<a | >\n<a | a^3>", pick=2).torsion == [3]
    assert sf.parse_matrix("[Mod(3, 20)]", modulus=10).tolist() == [[3]]
    with pytest.raises(ValueError, match="residue"):
        sf.parse_matrix("[Mod(3, 20)]")


def test_bases_that_the_limit_on_memory_has_shaped_are_announced():
    draw = random.Random(1)
    entries = [(i, j, draw.choice((1, -1))) for i in range(600) for j in draw.sample(range(600), 4)]
    maps = [sf.Matrix.from_entries(600, 600, entries)]
    fingerprints = [basis.fingerprint for basis in sf.homology(maps, cycles=True)]
    with pytest.raises(UserWarning, match="max_memory"):
        for k in range(100):
            bases = sf.homology(maps, cycles=True, max_memory=int(4e6 * 0.9**k))
            assert [basis.fingerprint for basis in bases] == fingerprints
