"""Many matrices in one call. NumPy is loaded already if a stack is at hand."""

import operator
import sys
from itertools import islice
from typing import Any, Literal

from . import _core
from ._foreign import is_instance
from ._matrix import stored
from ._requests import compute
from ._results import AbelianGroup, Modulus, Options

Question = Literal["invariant_factors", "rank", "determinant"]


def is_stack(a: object) -> bool:
    """Whether it has three dimensions, as an array or as nested lists."""
    if type(a) is list:
        return bool(a and type(a[0]) is list and a[0] and type(a[0][0]) is list)
    return getattr(a, "ndim", None) == 3


def answers(question: Question, matrices: Any, modulus: Modulus, options: Options) -> Any:
    """A list with the answer for each matrix, or an array of them for an array."""
    if not _is_array_stack(matrices):
        return _each(question, tuple(map(stored, matrices)), modulus, options)
    numpy = sys.modules["numpy"]
    count, rows, cols = matrices.shape
    shape = (count, min(rows, cols)) if question == "invariant_factors" else (count,)
    if not modulus and _holds_words(matrices):
        words = numpy.empty(shape, numpy.int64)
        exact = _core.answer_stack(question, numpy.require(matrices, numpy.int64, "CAE"), words, options)
        return words if exact is None else numpy.array(exact, object).reshape(shape)
    listed = _each(question, tuple(map(stored, matrices)), modulus, options)
    try:
        return numpy.array(listed, numpy.int64).reshape(shape)
    except OverflowError:
        return numpy.array(listed, object).reshape(shape)


def cokernels(matrices: Any, by_rows: bool, options: Options, modulus: Modulus = ()) -> list[AbelianGroup]:
    """The group of each matrix, whose relations are its rows or its columns."""
    side = 1 if by_rows else 0
    if _is_array_stack(matrices):
        sizes = [matrices.shape[1 + side]] * len(matrices)
        diagonals = answers("invariant_factors", matrices, modulus, options).tolist()
    else:
        inputs = tuple(map(stored, matrices))
        sizes = [a.shape()[side] for a in inputs]
        diagonals = _each("invariant_factors", inputs, modulus, options)
    groups = [
        AbelianGroup(size - len(factors) + factors.count(0), [s for s in factors if s > 1])
        for size, factors in zip(sizes, diagonals, strict=True)
    ]
    if not modulus:
        return groups
    return [AbelianGroup(0, torsion + [operator.index(modulus[0])] * free_rank) for free_rank, torsion in groups]


def _each(question: Question, inputs: tuple[_core.Stored, ...], modulus: Modulus, options: Options) -> Any:
    parts = compute(f"{question} each", inputs, options, modulus)
    if question != "invariant_factors":
        return parts[f"{question}s"]
    factors = iter(parts["S"])
    return [list(islice(factors, min(a.shape()))) for a in inputs]


def _is_array_stack(a: Any) -> bool:
    return is_instance(a, "numpy", "ndarray") and a.ndim == 3


def _holds_words(array: Any) -> bool:
    """Whether every entry is an int64. The others go one matrix at a time, which is also where faults are named."""
    if array.dtype.kind not in "iub" or is_instance(array, "numpy.ma", "MaskedArray"):
        return False
    return array.dtype.kind != "u" or int(array.max(initial=0)) < 2**63
