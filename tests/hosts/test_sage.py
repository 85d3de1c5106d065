"""smithform.sage against Sage's own methods. scripts/test-sage installs Sage and runs this."""

import doctest
import random
import re

import pytest

pytest.importorskip("sage.all__sagemath_modules")
pytest.importorskip("sage.all__sagemath_graphs")

from sage.all__sagemath_modules import GF, QQ, ZZ, AdditiveAbelianGroup, ChainComplex, matrix
from sage.topology import cubical_complex, delta_complex
from sage.topology import simplicial_complex_examples as examples
from sage.topology.simplicial_complex import SimplicialComplex

import smithform
import smithform.sage as twins


def same(ours, theirs):
    if isinstance(theirs, dict):
        return list(ours) == list(theirs) and all(same(ours[key], theirs[key]) for key in theirs)
    if hasattr(theirs, "invariants"):
        return type(ours) is type(theirs) and ours.invariants() == theirs.invariants() and str(ours) == str(theirs)
    return ours == theirs and type(ours) is type(theirs)


@pytest.mark.parametrize("sparse", [False, True])
@pytest.mark.parametrize("rows", [0, 1, 3, 6])
@pytest.mark.parametrize("cols", [0, 1, 3, 6])
def test_matrices(rows, cols, sparse):
    draw = random.Random(rows * 7 + cols).randint
    left = matrix(ZZ, rows, 4, [draw(-3, 3) for _ in range(rows * 4)])
    dense = left * matrix(ZZ, 4, cols, [2 * draw(-(2**70), 2**70) for _ in range(4 * cols)])
    a = dense.sparse_matrix() if sparse else dense
    divisors = twins.elementary_divisors(a)
    assert divisors == a.elementary_divisors() and all(d.parent() is ZZ for d in divisors)
    d, u, v = twins.smith_form(a)
    assert d == u * a * v == a.smith_form()[0] == twins.smith_form(a, transformation=False)
    assert u.is_unit() and v.is_unit() and d.is_sparse() == sparse
    assert same(twins.hermite_form(a), a.hermite_form())
    for zero_rows in (False, True):
        h, u = twins.hermite_form(a, include_zero_rows=zero_rows, transformation=True)
        assert h == u * a == dense.hermite_form(include_zero_rows=zero_rows)


@pytest.mark.parametrize(
    "make",
    [
        examples.KleinBottle,
        examples.Torus,
        lambda: examples.MatchingComplex(7),
        lambda: examples.MooreSpace(6),
        lambda: SimplicialComplex([["a", "b", "c"], ["c", "d"], ["e"], ["f"]]),
        lambda: SimplicialComplex([[0]]),
        SimplicialComplex,
        lambda: cubical_complex.cubical_complexes.RealProjectivePlane(),
        lambda: delta_complex.delta_complexes.KleinBottle(),
    ],
)
def test_cell_complexes(make):
    space = make()
    assert same(twins.homology(space), space.homology())
    assert same(twins.homology(space, reduced=False), space.homology(reduced=False))
    if space.dimension() >= 0:  # or Sage's own method fails
        assert same(twins.homology(space, cohomology=True), space.cohomology())
    assert same(twins.homology(space, 1), space.homology(1))
    assert same(twins.homology(space, [1, 9]), space.homology([1, 9]))


def test_chain_complexes():
    d = matrix(ZZ, [[3, 0, 0], [0, 0, 0]])
    plane = AdditiveAbelianGroup([0, 0])
    for chains in (
        ChainComplex({0: d}),
        ChainComplex({-3: d, 5: 2 * d}, degree=-2),
        ChainComplex({plane.zero(): d}, grading_group=plane, degree=plane([1, 2])),
        examples.KleinBottle().chain_complex(),
        ChainComplex(),
    ):
        ours, theirs = twins.homology(chains), chains.homology()
        assert set(ours) == set(theirs) and all(same(ours[degree], theirs[degree]) for degree in theirs)


def test_polynomial_rings_and_prime_fields():
    from sage.all__sagemath_modules import LaurentPolynomialRing

    for ring in (QQ["x"], GF(2)["y"], LaurentPolynomialRing(GF(7), "t"), LaurentPolynomialRing(QQ, "t"), GF(5)):
        x = ring.gen()
        a = matrix(ring, [[x**2 - 1, 3], [0, 3 * (x + 1) ** 2], [x + 1, x]]) * (x + 1)
        form, u, v = twins.smith_form(a)
        assert form == u * a * v and u.det().is_unit() and v.det().is_unit() and form.base_ring() is ring
        ours = twins.elementary_divisors(a)
        theirs = [*form.diagonal(), 0] if "Laurent" in str(ring) else a.elementary_divisors()  # where Sage's own fails
        assert len(ours) == 3 and all(f == g or (f.divides(g) and g.divides(f)) for f, g in zip(ours, theirs))
    x = GF(5)["x"].gen()
    assert smithform.frobenius(matrix(GF(5), [[1, 1], [0, 1]])) == [(x - 1) ** 2]
    assert smithform.frobenius(matrix(QQ, [[QQ(1) / 2]])) == [QQ["x"].gen() - QQ(1) / 2]
    for ring in (ZZ["x"], QQ["x, y"]):
        with pytest.raises(ValueError):
            twins.smith_form(matrix(ring, [[1]]))


def test_other_rings_are_refused():
    for call in (
        lambda: twins.smith_form(matrix(QQ, [[2]])),
        lambda: twins.hermite_form(matrix(QQ, [[QQ(1) / 2]])),
        lambda: twins.hermite_form(matrix(QQ, [[2]])),
        lambda: twins.homology(ChainComplex({0: matrix(QQ, [[2]])})),
        lambda: twins.homology([[2]]),
    ):
        with pytest.raises(TypeError):
            call()


def test_manual(root):
    blocks = re.findall(r"^```sage\n(.*?)^```", (root / "docs/sage.md").read_text(), re.MULTILINE | re.DOTALL)
    names = {"matrix": matrix, "ZZ": ZZ, "simplicial_complexes": examples}
    test = doctest.DocTestParser().get_doctest("".join(blocks).replace("sage: ", ">>> "), names, "sage.md", None, 0)
    result = doctest.DocTestRunner().run(test)
    assert result.failed == 0 < result.attempted
