"""Z/m, unknowns in rows, stacks and sparse results, against the defining identities."""

import io
import itertools
import math
import random

import numpy as np
import pytest
import scipy.sparse

import smithform as sf


def exact(a):
    return np.array(a.tolist() if isinstance(a, sf.Matrix) else a, dtype=object)


def draw(*shape, bound=9):
    return np.random.default_rng(shape).integers(-bound, bound, shape)


def few_nonzeros(rows, cols):
    is_kept = np.random.default_rng(1).random((rows, cols)) < 2 / rows
    return scipy.sparse.coo_array(draw(rows, cols, bound=4) * is_kept)


@pytest.mark.parametrize("m", [2, 12, 2**64, 6**40])
@pytest.mark.parametrize("shape", [(3, 5), (5, 3), (4, 4)])
def test_modulo(m, shape):
    a = exact(draw(*shape)) * np.arange(1, shape[1] + 1)
    t = sf.transform(a, modulus=m)
    assert t.S == sf.invariant_factors(a, modulus=m) == [math.gcd(s, m) % m for s in sf.invariant_factors(a)]
    assert (exact(t.U) @ a @ exact(t.V) % m).diagonal().tolist() == t.S
    assert sf.verify(a, t, modulus=m) and not sf.verify(a + 1, t, modulus=m)
    h, u = sf.hermite_transform(a, modulus=m)
    assert h == sf.hermite_form(a, modulus=m) == (exact(u) @ a % m).tolist()
    b = a @ draw(shape[1], 2)
    x = sf.solve(a, b, modulus=m)
    assert x.denominator == 1 and not ((a @ exact(x.numerator) - b) % m).any()


def test_kernel_modulo_against_a_search():
    a = [[2, 4, 0], [3, 0, 6]]
    kernel = sf.integer_kernel(a, modulus=12)
    count = sum(not (np.dot(a, x) % 12).any() for x in itertools.product(range(12), repeat=3))
    assert math.prod(kernel.orders) == count and not (np.dot(a, kernel.generators) % 12).any()
    by_rows = sf.integer_kernel(np.transpose(a), side="rows", modulus=12)
    assert by_rows == (np.transpose(kernel.generators).tolist(), kernel.orders)
    assert sf.solve([[2]], [1], modulus=4) is None


def test_unknowns_in_rows():
    a = 2 * exact(draw(5, 3))
    assert np.shape(kernel := sf.integer_kernel(a, side="rows")) == (2, 5) and not (kernel @ a).any()
    x = sf.solve(a, [1, 2, 3], side="rows")
    assert (x.numerator @ a).tolist() == [[x.denominator * k for k in (1, 2, 3)]]
    assert (sf.solve_integer(a, a[:2], side="rows").X @ a == a[:2]).all()
    y, d = sf.solve_integer(a, [1, 2, 3], side="rows").obstruction
    assert not (a @ y % d).any() and (exact([1, 2, 3]) @ y % d).any()
    with pytest.raises(ValueError, match="columns"):
        sf.solve(a, [1] * 5, side="rows")


def test_saturation():
    assert sf.saturate(exact([[3, 1], [1, 2], [4, 3]]) @ [[1, 0, 5], [0, 1, 7]]) == ([[1, 0, 5], [0, 1, 7]], 5)


@pytest.mark.parametrize(
    ("stack", "dtype"),
    [
        (draw(50, 4, 4), np.int64),
        (draw(50, 3, 3).astype(">i2")[::2].transpose(0, 2, 1), np.int64),
        (draw(9, 3, 3) > 0, np.int64),
        (draw(9, 3, 3).astype(object), np.int64),
        (np.full((2, 1, 1), 2**63 - 1), np.int64),
        (np.zeros((0, 2, 2), int), np.int64),
        (np.zeros((3, 0, 0), int), np.int64),
        (draw(9, 3, 3, bound=2**62), object),
        (np.full((2, 1, 1), 2**63, np.uint64), object),
    ],
)
def test_a_stack_answers_as_its_matrices_do(stack, dtype):
    for function in (sf.invariant_factors, sf.determinant, sf.rank):
        answers = function(stack)
        assert answers.tolist() == [function(a) for a in stack] == function(list(stack), each=True)
        assert answers.dtype == (np.int64 if function is sf.rank else dtype)
    assert sf.invariant_factors(stack, modulus=6).tolist() == [sf.invariant_factors(a, modulus=6) for a in stack]


def test_bad_stacks_and_moduli():
    assert sf.invariant_factors(draw(7, 2, 5)).shape == (7, 2)
    assert sf.invariant_factors(draw(7, 2, 5).tolist()) == sf.invariant_factors(draw(7, 2, 5)).tolist()
    for call, error in (
        (lambda: sf.determinant(draw(7, 2, 5)), ValueError),
        (lambda: sf.rank(np.ones((2, 2, 2))), TypeError),
        (lambda: sf.rank(np.ma.masked_equal([[[1, 2]]], 2)), ValueError),
        (lambda: sf.invariant_factors([[1]], modulus=0), ValueError),
        (lambda: sf.invariant_factors([[1]], modulus=2.0), TypeError),
    ):
        with pytest.raises(error):
            call()


@pytest.mark.parametrize("shape", [(5, 7), (70, 90), (90, 70)])
def test_sparse_results(shape):
    sparse = few_nonzeros(*shape)
    a = exact(sparse.toarray())
    for given in (sparse, a):
        t = sf.transform(given, "V,Uinv", sparse=True)
        assert t.U is None and t.V.is_sparse and sf.invariant_factors(a) == t.S
        assert sf.verify(given, t) and sf.verify(given, sf.transform(given)) and not sf.verify(2 * given, t)
        assert sf.hermite_form(given, sparse=True).tolist() == sf.hermite_form(given) == sf.hermite_form(a)
        kernel = sf.integer_kernel(given, sparse=True)
        assert kernel.shape == (shape[1], shape[1] - sf.rank(a)) and not (a @ exact(kernel)).any()
        assert (a @ sf.solve_integer(given, a[:, :2]).X == a[:, :2]).all()
        for torsion in (False, True):
            basis = sf.cokernel_basis(given, torsion=torsion, sparse=True)
            count = len(basis.group.torsion) + (0 if torsion else basis.group.free_rank)
            assert basis.group == sf.cokernel(a)
            assert [basis.coordinates(row) for row in basis.generators.tolist()] == np.eye(count).tolist()
            assert len(sf.cokernel_basis(given, torsion=torsion).generators) == count


def test_a_large_sparse_matrix_is_never_made_dense():
    n = 30000
    a = sf.Matrix.from_entries(n, n, [(i, i, 1 + (i == 5)) for i in range(n)] + [(0, 9, 3)])
    limit = {"max_memory": 10**8}
    assert sf.verify(a, sf.transform(a, "V,Uinv", sparse=True, **limit), **limit)
    assert sf.verify(a, sf.massager(a, **limit), **limit)
    assert sf.hermite_form(a, sparse=True, **limit).to_scipy().nnz == n
    assert sf.integer_kernel(a, **limit) == [[]] * n
    assert sf.solve(a, [1] * n, **limit).denominator == 2 and sf.solve_integer(a, [1] * n, **limit).X is None
    assert len(sf.cokernel_basis(a, **limit).generators) == 1
    for format in ("mtx", "sms"):
        sf.write_matrix(out := io.BytesIO(), a, format, **limit)
        assert sf.parse_matrix(out.getvalue()).entries() == a.entries()


def test_scipy_gets_exact_entries_or_none():
    assert sf.Matrix([[0, -(2**63)], [5, 0]]).to_scipy().toarray().tolist() == [[0, -(2**63)], [5, 0]]
    assert sf.Matrix([[0]]).to_scipy().nnz == 0
    with pytest.raises(OverflowError):
        sf.Matrix([[2**63]]).to_scipy()


def test_short_vectors():
    draw = random.Random(1)
    a = [[draw.randint(-1000, 1000) for _ in range(30)] for _ in range(6)]
    kernel = sf.integer_kernel(a, short=True)
    assert sf.hermite_form(kernel, "columns") == sf.hermite_form(sf.integer_kernel(a), "columns")
    assert max(abs(x) for row in kernel for x in row) < 30
    x, _ = sf.solve_integer(a, [row[3] for row in a], short=True)
    assert x == [[int(j == 3)] for j in range(30)]
    with pytest.raises(ValueError, match="cannot go with a modulus"):
        sf.integer_kernel(a, short=True, modulus=6)


def test_sparse_hermite_multiplier_and_saturation():
    n = 30000
    a = sf.Matrix.from_entries(n, n, [(i, n - 1 - i, -2 if i == 5 else 1) for i in range(n)])
    h, u = sf.hermite_transform(a, sparse=True, max_memory=10**8)
    assert (h[n - 6, n - 6], u[n - 6, 5], u[0, n - 1]) == (2, -1, 1)
    basis, index = sf.saturate(a, sparse=True, max_memory=10**8)
    assert (basis.shape, basis[n - 6, n - 6], index) == ((n, n), 1, 2)
