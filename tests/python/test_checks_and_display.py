"""verify, write_matrix, statistics, the memory limit on dense copies, and what Jupyter shows."""

import io
import random
from types import SimpleNamespace

import pytest
import sympy
from sympy.matrices import normalforms

import smithform as sf
import smithform.sympy as drop_in

A = [[2, 4, 4], [-6, 6, 12], [10, -4, -16]]


def draw(rows, cols, bound):
    generator = random.Random(rows * 100 + cols)
    return [[generator.randint(-bound, bound) for _ in range(cols)] for _ in range(rows)]


@pytest.mark.parametrize("a", [A, [[2, 3], [3, 5]], [], draw(5, 5, 2**80)])
def test_verify_passes_what_was_computed(a):
    for result in (sf.massager(a), sf.massager(a, full=True), sf.transform(a), sf.transform(a, "Vinv")):
        assert sf.verify(a, result) == sf.Verdict("") and sf.verify(a, result)


def test_verify_refutes_each_damaged_part():
    for result in (sf.massager(A), sf.transform(A, "U,V,Uinv,Vinv")):
        for name in result._fields[1:]:
            damaged = [row[:] for row in getattr(result, name)]
            damaged[-1][-1] += 1
            verdict = sf.verify(A, result._replace(**{name: damaged}))
            assert not verdict and verdict.failure, name
    with pytest.raises(TypeError, match="not a HermiteTransform"):
        sf.verify(A, sf.hermite_transform(A))


@pytest.mark.parametrize("format", ["plain", "csv", "mtx", "json", "pari", "gap", "sage"])
def test_what_is_written_is_read(format, tmp_path):
    a = [[-(7**9000), 0, 3], [4, 5, 6]]
    text, data = io.StringIO(), io.BytesIO()
    for target in (tmp_path / "a", text, data):
        sf.write_matrix(target, a, format)
    assert (tmp_path / "a").read_bytes() == data.getvalue() == text.getvalue().encode()
    assert sf.read_matrix(tmp_path / "a", format).tolist() == a


def test_a_refused_write_spares_the_file(tmp_path):
    (tmp_path / "a").write_text("earlier")
    with pytest.raises(ValueError, match="not written"):
        sf.write_matrix(tmp_path / "a", A, "npy")
    assert (tmp_path / "a").read_text() == "earlier"


def test_calls_add_to_stats():
    a, stats = draw(80, 80, 99), sf.Stats()
    sf.invariant_factors(a, stats=stats)
    steps, proof, seconds = list(stats.steps), stats.proof, sum(stats.phases.values())
    assert steps and proof and seconds > 0
    sf.invariant_factors(a, stats=stats)
    assert stats.steps == 2 * steps and stats.proof == proof and sum(stats.phases.values()) > seconds
    with pytest.raises(TypeError, match="smithform.Stats"):
        sf.rank(a, stats={})


@pytest.mark.parametrize(
    "call",
    [
        sf.transform,
        lambda a, **options: sf.saturate(sf.Matrix.from_entries(900, 900, [(i, i, 1) for i in range(900)]), **options),
        sf.hermite_form,
        sf.integer_kernel,
        lambda a, **options: sf.solve([[1]] * 3000, a, **options),
        lambda a, **options: sf.write_matrix(io.BytesIO(), a, **options),
    ],
)
def test_a_dense_copy_keeps_to_max_memory(call):
    with pytest.raises(MemoryError, match="limit is 1 MB"):
        call(sf.Matrix.from_entries(3000, 3000, [(0, 0, 1)]), max_memory=10**6)


@pytest.mark.parametrize("shape", [(0, 2), (2, 0), (1, 1), (3, 5), (5, 3), (4, 4)])
@pytest.mark.parametrize("inner", [0, 2, 5])
def test_sympys_hermite_form(shape, inner):
    rows, cols = shape
    m = sympy.Matrix(rows, inner, sum(draw(rows, inner, 3), [])) * sympy.Matrix(
        inner, cols, sum(draw(inner, cols, 9), [])
    )
    assert drop_in.hermite_normal_form(m) == normalforms.hermite_normal_form(m)


def pretty(result):
    pieces = []
    result._repr_pretty_(SimpleNamespace(text=pieces.append), False)
    return "".join(pieces)


def test_groups_in_latex():
    group = sf.AbelianGroup(2, [2, 2, 2, 12])
    assert group._repr_latex_() == r"$\mathbb{Z}^{2} \oplus (\mathbb{Z}/2)^{3} \oplus \mathbb{Z}/12$"
    for group in (sf.AbelianGroup(2, [2, 2, 2, 12]), sf.AbelianGroup(1, []), sf.AbelianGroup(0, [])):
        assert pretty(group) == str(group)


@pytest.mark.parametrize("digits", [31, 32, 100, 9000])
def test_long_numbers_are_abridged(digits):
    assert pretty(sf.AbelianGroup(0, [10**digits - 1])) == f"Z/99999999...99999999 ({digits} digits)"
    least = sf.RationalMatrix([[-(10 ** (digits - 1))]], 1)
    assert pretty(least) == f"RationalMatrix(numerator=[[-10000000...00000000 ({digits} digits)]], denominator=1)"


def test_every_result_has_a_short_display():
    a = draw(14, 14, 2**1100)
    results = [sf.transform(a), sf.massager(a), sf.hermite_transform(a), sf.solve(a, [1] * 14), sf.cokernel(a)]
    results += [sf.solve_integer(a, [1] * 14), sf.cokernel_basis(a), sf.massager([[1]]), sf.transform([])]
    for result in results:
        latex = result._repr_latex_()
        assert latex.count("$") == 2 and latex.count("{") == latex.count("}")
        assert max(len(latex), len(pretty(result))) < 20000
    huge = sf.Matrix.from_entries(10**9, 10**9, [(10**9 - 1, 10**9 - 1, 7)])
    assert huge._repr_latex_().endswith(r"0 & 7 \end{pmatrix}_{1000000000 \times 1000000000}$")


def test_repr_spells_every_digit():
    long = 10**5000
    assert repr(sf.cokernel([[long]])) == f"AbelianGroup(free_rank=0, torsion=[1{'0' * 5000}])"
    assert repr(sf.transform([[long]], "U")) == f"Transform(S=[1{'0' * 5000}], U=[[1]], V=None, Uinv=None, Vinv=None)"
    assert repr(sf.Abelianization(sf.AbelianGroup(1, []), ["a"], [{"a": -long}], [])).count("0") == 5000


def test_names_in_latex():
    latex = sf.abelianize(r"< \sigma_1, \other | >", generators=True)._repr_latex_()
    assert r"{\sigma}{\_}\texttt{1}" in latex and r"{\backslash}\texttt{other}" in latex
    assert r"\texttt{a}{\wedge}\texttt{2}" in sf.Abelianization(sf.AbelianGroup(1, []), ["a^2"], [], [])._repr_latex_()
