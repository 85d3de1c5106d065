"""Defining identities, with python-flint and SymPy as the oracles."""

import random

import numpy as np
import pytest
import sympy
from flint import fmpz_mat
from sympy.matrices import normalforms

import smithform as sf
import smithform.sympy as drop_in


def sample(seed):
    """Any small shape and rank, with some torsion."""
    generator = random.Random(seed)
    rows, inner, cols = (generator.randint(1, 5) for _ in range(3))
    bound = generator.choice([1, 4, 2**40])
    left, right = (
        fmpz_mat(r, c, [generator.randint(-bound, bound) for _ in range(r * c)])
        for r, c in [(rows, inner), (inner, cols)]
    )
    return left * right


def diagonal_of(a):
    return [a[i, i] for i in range(min(a.nrows(), a.ncols()))]


@pytest.mark.parametrize("seed", range(30))
def test_identities(seed):
    a = sample(seed)
    form = a.snf()
    assert sf.invariant_factors(a) == sf.invariant_factors(a, method="bls", seed=seed) == diagonal_of(form)
    assert sf.rank(a) == a.rank()
    torsion = [s for s in diagonal_of(form) if s > 1]
    assert sf.cokernel(a) == (a.nrows() - a.rank(), torsion)
    assert sf.cokernel(a, "rows") == (a.ncols() - a.rank(), torsion)

    t = sf.transform(a, ["U", "V", "Uinv", "Vinv"])
    u, v, u_inverse, v_inverse = map(fmpz_mat, t[1:])
    assert diagonal_of(form) == t.S and u * a * v == form and u_inverse * form * v_inverse == a
    assert sf.is_unimodular(u) and sf.determinant(v) == v.det()

    assert fmpz_mat(sf.hermite_form(a)) == a.hnf()
    h, u = map(fmpz_mat, sf.hermite_transform(a, "columns"))
    assert a * u == h == a.transpose().hnf().transpose()

    kernel = fmpz_mat(sf.integer_kernel(a))
    assert kernel.ncols() == a.ncols() - a.rank() and (a * kernel).is_zero()
    b = a * a.transpose()
    x = sf.solve(a, b)
    assert a * fmpz_mat(x.numerator) == b * x.denominator and a * fmpz_mat(sf.solve_integer(a, b).X) == b

    basis = sf.cokernel_basis(a)
    count = len(basis.generators)
    assert [basis.coordinates(g) for g in basis.generators] == np.eye(count, dtype=int).tolist()
    assert all(basis.coordinates(column) == [0] * count for column in a.transpose().tolist())


@pytest.mark.parametrize("full", [False, True])
def test_massager(full):
    a = np.array([[pow(i, j, 13) for j in range(13)] for i in range(13)], dtype=object)
    s, m, u, t = (np.array(part, dtype=object) for part in sf.massager(a, full=full))
    assert list(s) == [factor for factor in diagonal_of(fmpz_mat(a.tolist()).snf()) if full or factor > 1]
    assert not (a @ m % s).any() and not ((t + u @ m) % s).any() and (np.tril(t) == np.eye(len(s))).all()


def test_systems_without_solution():
    assert sf.solve([[1], [1]], np.array([1, 2])) is None
    x, ([[y]], denominator) = sf.solve_integer([[2]], (1,))
    assert x is None and 2 * y % denominator == 0 != y % denominator


def test_a_group_prints_at_any_size():
    assert str(sf.cokernel([[10**5000]])) == "Z/1" + "0" * 5000


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: sf.determinant([[1, 2]]), ValueError, "1 x 2"),
        (lambda: sf.massager([[0]]), ValueError, "singular"),
        (lambda: sf.homology([[[1]], [[1]]]), ValueError, "zero"),
        (lambda: sf.solve([[1]], [1, 2]), ValueError, "rows"),
        (lambda: sf.transform([[1]], "U,W"), ValueError, "'W'"),
        (lambda: sf.cokernel([[1]], "row"), ValueError, "'row'"),
        (lambda: sf.cokernel_basis([[2]]).coordinates([1, 2]), ValueError, "length 2"),
        (lambda: sf.rank([[1]], thread=1), TypeError, "'thread'"),
        (lambda: sf.rank([[1]], threads=-1), ValueError, "threads"),
        (lambda: sf.rank([[1]], seed=2**64), ValueError, "seed"),
        (lambda: sf.rank([[1]], max_memory=1e9), TypeError, "max_memory"),
        (lambda: sf.rank([[1]], method="fast"), ValueError, "method"),
        (lambda: sf.rank([[1]], progress=True), TypeError, "callable"),
        (lambda: sf.invariant_factors(np.arange(10**4).reshape(100, 100), max_memory=10), MemoryError, "limit"),
        (lambda: drop_in.smith_normal_form(sympy.eye(2), domain=sympy.QQ), ValueError, "ZZ"),
    ],
)
def test_errors(call, error, words):
    with pytest.raises(error, match=words):
        call()


@pytest.mark.parametrize(
    "m",
    [sympy.Matrix(sf.Matrix(sample(seed)).tolist()) for seed in range(30)]
    + [sympy.zeros(*shape) for shape in [(0, 0), (0, 2), (2, 0), (2, 3)]]
    + [sympy.ImmutableMatrix([[-4, 0], [0, 6]]), sympy.SparseMatrix([[0, -3, 0]])],
)
def test_sympy_drop_ins(m):
    for name in "smith_normal_form", "invariant_factors":
        ours, theirs = getattr(drop_in, name)(m, domain=sympy.ZZ), getattr(normalforms, name)(m, domain=sympy.ZZ)
        assert ours == theirs and type(ours) is type(theirs) and list(map(type, ours)) == list(map(type, theirs))
    ours, theirs = drop_in.smith_normal_decomp(m=m), normalforms.smith_normal_decomp(m=m, domain=sympy.ZZ)
    assert [(type(x), x.shape) for x in ours] == [(type(x), x.shape) for x in theirs]
    a, s, t = ours
    assert a == theirs[0] == s * m * t and abs(s.det()) == abs(t.det()) == 1


def test_an_integer_solution_is_true_if_there_is_one():
    assert sf.solve_integer([[2]], [0]) and not sf.solve_integer([[2]], [1])


def test_a_sparse_kernel_over_a_ring():
    kernel = sf.integer_kernel([[2, 0, 0], [0, 1, 0]], modulus=4, sparse=True)
    assert kernel.generators.is_sparse and sorted(kernel.orders) == [2, 4]
    assert kernel.generators.tolist() == sf.integer_kernel([[2, 0, 0], [0, 1, 0]], modulus=4).generators
