"""All that release dc281ad added to Python, and the pickles and checkpoints that it wrote."""

import inspect
import json
import pickle
import shutil

import numpy as np
import pytest
from facts_dc281ad import INPUTS, WRITTEN

import smithform as sf

A = [[2, 4, 4], [-6, 6, 12], [-4, 10, 16]]
CIRCLE = [("a", "b"), ("b", "c"), ("a", "c")]
SURFACE = json.loads((WRITTEN / "python.json").read_text())


@pytest.mark.parametrize("name", SURFACE)
def test_every_name_keeps_its_parameters_and_fields(name):
    found, old = getattr(sf, name), SURFACE[name]
    assert list(getattr(found, "_fields", [])) == old["fields"]
    assert set(old["attributes"]) <= set(dir(found))
    parameters = inspect.signature(found).parameters if inspect.isfunction(found) else {}
    assert list(parameters)[: len(old["positional"])] == old["positional"]
    assert all(repr(parameters[keyword].default) == default for keyword, default in old["defaults"].items())


def test_rings_sides_and_storages():
    assert sf.invariant_factors(A, modulus=12) == [2, 6, 0]
    for sparse in False, True:
        assert sf.verify(A, sf.transform(A, "V,Uinv", modulus=8, sparse=sparse), modulus=8)
        assert sf.verify(A, sf.transform(A, sparse=sparse))
    assert sf.hermite_form([[4, 1]], modulus=8) == sf.hermite_transform([[4, 1]], modulus=8).H == [[4, 1], [0, 2]]
    assert sf.hermite_form(A, "columns", sparse=True).tolist() == sf.hermite_form(A, "columns")
    assert sf.solve([[3]], [1], modulus=8) == ([[3]], 1) and sf.solve([[2, 4]], [1, 2], side="rows") == ([[1]], 2)
    assert sf.solve_integer([[2, 4]], [2, 4], side="rows").X == [[1]]
    assert sf.integer_kernel(A, side="rows", sparse=True).tolist() in ([[1, 1, -1]], [[-1, -1, 1]])
    assert sf.integer_kernel([[4]], modulus=8).orders == [4] and sf.saturate([[2, 4]]) == sf.Saturation([[1, 2]], 2)
    basis = sf.cokernel_basis(A, "rows", torsion=True, sparse=True)
    assert basis.generators.shape == (2, 3) and basis.coordinates(basis.generators.tolist()[1]) == [0, 1]
    assert sf.parse_matrix("a = [1]\nb = [2]", pick="b").tolist() == [[2]]
    assert sf.read_matrix(INPUTS / "sparse.sms", pick=1).to_scipy().shape == (100, 100)


def test_many_matrices():
    stack = np.array([[[2, 0], [0, 3]], [[1, 2], [2, 4]]])
    assert sf.invariant_factors(stack).tolist() == sf.invariant_factors(list(stack), each=True) == [[1, 6], [1, 0]]
    assert sf.invariant_factors(stack.tolist(), modulus=4) == [[1, 2], [1, 0]]
    assert sf.rank(stack).tolist() == sf.rank(iter(stack), each=True) == [2, 1]
    assert sf.determinant(stack).tolist() == sf.determinant(list(stack), each=True) == [6, 0]
    assert sf.cokernel(stack) == sf.cokernel(list(stack), "rows", each=True) == [(0, [6]), (1, [])]


def test_objects():
    assert list(map(str, sf.homology(facets=INPUTS / "plane.txt", cohomology=True, reduced=True, modulus=4))) == [
        "0",
        "Z/2",
        "Z/2",
    ]
    basis = sf.homology(facets=CIRCLE, cycles=True)[1]
    assert isinstance(basis, sf.HomologyBasis) and basis.group == (1, []) and basis.coordinates(basis.cycles[0]) == [1]
    assert sf.induced_maps({"a": "b", "b": "a", "c": "c"}, facets=CIRCLE, target=CIRCLE).matrices[1].tolist() == [[-1]]
    assert sf.induced_maps([[[1]], [[5]]], [[[0]]]).matrices[1].tolist() == [[5]]
    assert sf.sandpile([(0, 1, 4), (1, 0, {"w": 6})], directed=True, sink=1, weight="w").torsion == [4]
    assert sf.sandpile(INPUTS / "graphs.g6", each=True) == sf.sandpile(b"Bw\nC~", each=True) == [(0, [3]), (0, [4, 4])]
    assert sf.abelianize("< a, b | a^2, b >", generators=True) == ((0, [2]), ["a"], [{"a": 1}], [{"a": 1}])
    assert sf.abelianize(INPUTS / "presentation.txt", each=True) == [(0, [6])]


def test_statistics_and_displays():
    stats = sf.Stats()
    result = sf.transform(A, stats=stats)
    assert stats.phases and stats.batches >= stats.restarts >= 0
    assert isinstance(stats.kernel + stats.proof + "".join(stats.steps), str)
    assert all(x._repr_latex_().startswith("$") for x in (result, sf.cokernel(A), sf.Matrix(A)))


@pytest.mark.parametrize("path", sorted(WRITTEN.glob("*.pickle")), ids=lambda path: path.stem)
def test_pickles(path):
    found = pickle.loads(path.read_bytes())
    assert isinstance(found["transform"], sf.SparseTransform) and sf.verify(A, found["transform"])
    assert sf.verify(A, found["modular"], modulus=8) and found["kernel"] == sf.ModularKernel([[2]], [4])
    assert found["basis"].coordinates(found["basis"].generators.tolist()[0]) == [1, 0, 0]
    assert found["saturation"] == sf.saturate(A) and found["abelianization"].terms == [{"a": 1}]
    assert found["homology"].coordinates(found["homology"].cycles[0]) == [1]
    assert found["maps"].matrices[1].tolist() == [[1]] and found["maps"].target[1].group == (1, [])
    assert isinstance(found["stats"], sf.Stats) and found["stats"].phases


@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("python", lambda **options: sf.invariant_factors(sf.read_matrix(INPUTS / "dense.txt"), **options)),
        ("python-each", lambda **options: sf.rank([A, A], each=True, **options)),
        ("python-solve", lambda **options: sf.solve(A, [2, -6, -4], modulus=5, **options) is None),
        ("python-facets", lambda **options: sf.homology(facets=CIRCLE, **options)),
        ("python-graph", lambda **options: sf.sandpile([(0, 1, 2), (1, 2)], **options)),
        ("python-text", lambda **options: sf.abelianize("2x", **options)),
    ],
)
def test_checkpoints_open(tmp_path, name, call):
    folder = shutil.copytree(WRITTEN / "checkpoints" / name, tmp_path / "saved")
    assert call(checkpoint=folder, checkpoint_every=0) == call()
    with pytest.raises(ValueError, match="another job"):
        sf.rank([[7]], checkpoint=folder)
