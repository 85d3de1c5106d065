"""Matrices over polynomial rings, and the Frobenius form. The functions with ``over`` pass their work on to these."""

from __future__ import annotations

import math
import operator
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, SupportsIndex, overload

from . import _core
from ._foreign import from_entries
from ._matrix import stored
from ._requests import Parts, compute
from ._results import Options, Rows, Verdict, modulus_of
from ._terms import Number, Translator, characteristic_of, number_of, shape_and_entries

if TYPE_CHECKING:
    from typing_extensions import Unpack


@dataclass(frozen=True)
class PolynomialModule:
    """R^free_rank + R/(torsion[0]) + R/(torsion[1]) + ... over a polynomial ring R, where each divides the next."""

    free_rank: int
    torsion: list[Any]
    _text: str = field(default="", repr=False, compare=False)

    def __str__(self) -> str:
        return self._text or repr(self)


class PolynomialTransform(NamedTuple):
    """U A V = diag(S) over a polynomial ring. The multipliers are lists of rows, or None if they were not asked for."""

    S: list[Any]
    U: list[list[Any]] | None = None
    V: list[list[Any]] | None = None
    Uinv: list[list[Any]] | None = None
    Vinv: list[list[Any]] | None = None


class FrobeniusTransform(NamedTuple):
    """A P = P F with P invertible, where F has the companion matrices of the factors along its diagonal."""

    factors: list[Any]
    F: list[list[Number]]
    P: Rows


def refuse_beside_ring(**keywords: object) -> None:
    """For the keywords that only the integers have."""
    for name, value in keywords.items():
        if value is not None and value is not False:
            raise ValueError(f"{name} cannot go with over")


def factors_over(a: Any, over: Any, factor: bool, options: Mapping[str, Any]) -> list[Any]:
    translator = Translator(over, options)
    parts = translator.request("invariant_factors over terms" + " factor" * factor, [a])
    factors = translator.column(parts["S"])
    return _split(factors, parts["rank"], parts, translator) if factor else factors


def rank_over(a: Any, over: Any, options: Mapping[str, Any]) -> int:
    return int(Translator(over, options).request("rank over", [a])["rank"])


def determinant_over(a: Any, over: Any, options: Mapping[str, Any]) -> Any:
    translator = Translator(over, options)
    return translator.column(translator.request("determinant over terms", [a])["determinant"])[0]


def transform_over(a: Any, over: Any, names: list[str], options: Mapping[str, Any]) -> PolynomialTransform:
    translator = Translator(over, options)
    parts = translator.request(" ".join(["transform" if names else "invariant_factors", "over terms", *names]), [a])
    return PolynomialTransform(
        translator.column(parts["S"]), **{name: translator.matrix(parts[name]) for name in names}
    )


def verify_over(a: Any, result: object, over: Any, options: Mapping[str, Any]) -> Verdict:
    if over is None or not isinstance(result, PolynomialTransform):
        raise TypeError("a PolynomialTransform, and no other result, is verified with its ring as over")
    given = {name: x for name, x in zip(result._fields[1:], result[1:], strict=True) if x is not None}
    words = " ".join(["verify_transform over", *given])
    return Verdict(Translator(over, options).request(words, [a, [result.S], *given.values()])["failure"])


def cokernel_over(a: Any, over: Any, is_rows: bool, options: Mapping[str, Any]) -> PolynomialModule:
    translator = Translator(over, options)
    parts = translator.request("cokernel over terms" + " rows" * is_rows, [a])
    return PolynomialModule(parts["free_rank"], translator.column(parts["torsion"]), parts["module"])


def homology_over(maps: Iterable[Any], over: Any, options: Mapping[str, Any]) -> list[PolynomialModule]:
    translator = Translator(over, options)
    parts = translator.request("homology over terms", maps)
    texts = parts["modules"].splitlines()
    modules = [PolynomialModule(rank, [], text) for rank, text in zip(parts["free_ranks"], texts, strict=True)]
    for degree, factor in zip(parts["degrees"], translator.column(parts["torsion"]), strict=True):
        modules[degree].torsion.append(factor)
    return modules


@overload
def frobenius(
    a: Any,
    *,
    modulus: SupportsIndex | None = None,
    factor: bool = False,
    transform: Literal[False] = False,
    **options: Unpack[Options],
) -> list[Any]: ...
@overload
def frobenius(
    a: Any,
    *,
    modulus: SupportsIndex | None = None,
    factor: bool = False,
    transform: Literal[True],
    **options: Unpack[Options],
) -> FrobeniusTransform: ...
def frobenius(
    a: Any,
    *,
    modulus: SupportsIndex | None = None,
    factor: bool = False,
    transform: bool = False,
    **options: Unpack[Options],
) -> list[Any] | FrobeniusTransform:
    """The invariant factors of x I - A other than 1. Two matrices are similar exactly when these agree.

    The entries may be fractions. The field is Q, or that of a prime ``modulus``, or the one that the matrix carries.
    ``factor`` splits each as `invariant_factors` does, and ``transform`` gives a `FrobeniusTransform`.

    >>> frobenius([[2, 0, 0], [0, 2, 1], [0, 0, 2]])
    [x - 2, x^2 - 4*x + 4]
    """
    p = characteristic_of(a) if modulus is None else operator.index(modulus)
    translator = Translator(f"GF({abs(p)})[x]" if p else "Q[x]", options)
    translator.follow(a)
    numerator, denominator = _over_one_denominator(a, translator)
    request = "frobenius terms denominator" + " transform" * transform + " factor" * factor
    parts = compute(request, (numerator, stored([[denominator]])), options, modulus_of(p or modulus))
    factors = translator.column(parts["factors"])
    if factor:
        factors = _split(factors, len(factors), parts, translator)
    if not transform:
        return factors
    d = parts["denominator"]
    form = parts["F"] if d == 1 else [[Fraction(x, d) if x % d else x // d for x in row] for row in parts["F"]]
    return FrobeniusTransform(factors, form, parts["P"])


def _over_one_denominator(a: Any, translator: Translator) -> tuple[_core.Stored, int]:
    try:
        return stored(a), 1
    except TypeError:
        rows, cols, entries = shape_and_entries(a)
    for entry in entries:
        translator.follow(entry)
    numbers = list(map(number_of, entries))
    common = math.lcm(*(x.denominator for x in numbers))
    places = ((*divmod(k, cols), x.numerator * (common // x.denominator)) for k, x in enumerate(numbers) if x)
    return from_entries(rows, cols, places), common


def _split(factors: list[Any], rank: int, parts: Parts, translator: Translator) -> list[list[tuple[Any, int]]]:
    split = [[] if k < rank else [(factor, 1)] for k, factor in enumerate(factors)]
    bases = translator.column(parts["irreducibles"])
    for owner, base, exponent in zip(parts["owners"], bases, parts["exponents"], strict=True):
        split[owner].append((base, exponent))
    return split
