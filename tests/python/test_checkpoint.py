"""The keywords checkpoint and checkpoint_every."""

import math

import numpy as np
import pytest

import smithform as sf


def test_a_second_call_resumes(tmp_path):
    lower, upper = np.random.default_rng(1).integers(-1, 2, (2, 100, 100))
    one = np.eye(100, dtype=int)
    a = (np.tril(lower, -1) + one) @ np.diag(range(1, 101)) @ (np.triu(upper, 1) + one)
    for folder, resumes in (tmp_path, False), (str(tmp_path), True), (None, False):
        stats = sf.Stats()
        assert sf.determinant(a, checkpoint=folder, checkpoint_every=0, stats=stats) == math.factorial(100)
        assert any("resumed" in step for step in stats.steps) == resumes


@pytest.mark.parametrize(
    "call",
    [
        lambda k, **options: sf.invariant_factors([[k]], **options),
        lambda k, **options: sf.rank([[1]], seed=k, **options),
        lambda k, **options: sf.solve([[1]], [k], **options),
        lambda k, **options: sf.homology(facets=[range(k)], **options),
        lambda k, **options: sf.homology([[[k]]], **options),
        lambda k, **options: sf.sandpile([(0, i) for i in range(1, k)], **options),
        lambda k, **options: sf.abelianize(f"< a | a^{k} >", **options),
    ],
)
def test_other_work_is_refused(tmp_path, call):
    assert call(2, checkpoint=tmp_path) == call(2, checkpoint=tmp_path) == call(2)
    with pytest.raises(ValueError, match="another job"):
        call(3, checkpoint=tmp_path)


def test_bad_values(tmp_path):
    for options, error in (
        ({"checkpoint": 3}, TypeError),
        ({"checkpoint": ""}, ValueError),
        ({"checkpoint": f"{tmp_path}/a\0b"}, ValueError),
        ({"checkpoint": tmp_path, "checkpoint_every": "1"}, TypeError),
        ({"checkpoint": tmp_path, "checkpoint_every": -1}, ValueError),
    ):
        with pytest.raises(error, match="checkpoint"):
            sf.rank([[1]], **options)
    assert not list(tmp_path.iterdir())
