"""Polynomials of SymPy, python-flint, Sage and this package, to and from the terms that requests take.

None of those packages is imported: one whose polynomial is at hand is loaded already.
"""

from __future__ import annotations

import operator
import os
import re
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path
from typing import Any

from . import _core
from ._foreign import is_instance
from ._matrix import Matrix
from ._requests import Parts, compute
from ._results import Rows

Number = int | Fraction
Terms = dict[int, Number]
_RING = re.compile(r"\s*(?:GF\(\s*(\d+)\s*\)|\w+)\s*\[\s*(\w+)\s*(,)?")


@dataclass(frozen=True)
class Polynomial:
    """The sum of ``coefficients[k] * x**(lowest_power + k)``. Results have this type unless the input has another.

    In a result the last coefficient is not 0, and ``lowest_power`` is 0 unless there are negative powers.

    >>> Polynomial((Fraction(1, 3), -4, 1))
    x^2 - 4*x + 1/3
    """

    coefficients: tuple[Number, ...]
    lowest_power: int = 0
    variable: str = "x"

    def __repr__(self) -> str:
        text = ""
        for power, c in reversed(list(enumerate(self.coefficients, self.lowest_power))):
            if c == 0:
                continue
            size = _core.decimal(abs(c.numerator)) + (f"/{_core.decimal(c.denominator)}" if c.denominator != 1 else "")
            monomial = self.variable if power == 1 else f"{self.variable}^{power}"
            text += (" - " if c < 0 else " + ") if text else ("-" if c < 0 else "")
            text += size if power == 0 else monomial if size == "1" else f"{size}*{monomial}"
        return text or "0"


def ring_name(over: Any) -> str:
    """Of a name, of a domain of SymPy, or of a ring of Sage."""
    if isinstance(over, str):
        return over
    if is_instance(over, "sympy.polys.domains", "PolynomialRing"):
        field = "Q" if over.domain.is_QQ else str(over.domain)
        return f"{field}[{','.join(map(str, over.symbols))}]"
    if hasattr(over, "base_ring") and hasattr(over, "variable_names") and "Polynomial Ring" in str(over):
        base, names = over.base_ring(), list(over.variable_names())
        is_prime_field = base.is_field() and base.is_prime_field()
        field = str(base) if not is_prime_field else f"GF({base.order()})" if base.is_finite() else "Q"
        return f"{field}[{','.join(names + [f'1/{names[0]}'] * ('Laurent Polynomial' in str(over)))}]"
    raise TypeError(f"the ring must be a name such as 'Q[x]', or a polynomial ring of SymPy or Sage, not {over!r}")


def shape_and_entries(a: Any) -> tuple[int, int, list[Any]]:
    """The entries come row after row."""
    if is_instance(a, "sympy.matrices", "MatrixBase"):
        return a.rows, a.cols, list(a.flat())
    if is_instance(a, "sympy.polys.matrices", "DomainMatrix"):
        return shape_and_entries(a.to_Matrix())
    if hasattr(a, "nrows"):
        return a.nrows(), a.ncols(), list(a.list() if hasattr(a, "list") else a.entries())
    if hasattr(a, "tocoo"):
        a = Matrix(a)
    rows = a.tolist() if hasattr(a, "tolist") else list(a)
    if any(isinstance(row, str | bytes | Mapping) or not isinstance(row, Iterable) for row in rows):
        raise TypeError("a matrix is a sequence of rows, each a sequence of entries")
    rows = list(map(list, rows))
    cols = len(rows[0]) if rows else getattr(a, "shape", (0, 0))[-1]
    for i, row in enumerate(rows):
        if len(row) != cols:
            raise ValueError(f"row {i + 1} has {len(row)} entries, but the first has {cols}")
    return len(rows), cols, [entry for row in rows for entry in row]


def characteristic_of(value: Any) -> int:
    """That which a matrix, a polynomial or a number carries with it; 0 if it has none."""
    if _package_of(value) == "flint":
        return int(value.modulus()) if hasattr(value, "modulus") else 0
    if _package_of(value) == "sage":
        return int(value.base_ring().characteristic())
    domain = getattr(value, "domain", None) or getattr(getattr(value, "ring", None), "domain", None)
    while getattr(domain, "is_PolynomialRing", False):
        domain = getattr(domain, "domain", None)
    return int(getattr(domain, "mod", 0))


def number_of(value: Any) -> Number:
    """Raises TypeError unless it is an exact rational number, or a residue."""
    if isinstance(value, int | Fraction):
        return value
    if is_instance(value, "sage.rings.rational", "Rational"):
        return Fraction(int(value.numerator()), int(value.denominator()))
    if hasattr(value, "__index__"):
        return operator.index(value)
    if hasattr(value, "p") and hasattr(value, "q"):
        return Fraction(int(value.p), int(value.q))
    if _package_of(value) == "flint" and type(value).__name__ in ("nmod", "fmpz_mod"):
        return int(value)
    raise TypeError(f"{value!r} is not an exact rational number")


def _package_of(value: object) -> str:
    return type(value).__module__.partition(".")[0]


class Translator:
    """The conversions of one call. Results take the type of the ring, or else of the first foreign entry."""

    def __init__(self, over: Any, options: Mapping[str, Any]) -> None:
        self.ring = ring_name(over)
        self._options = options
        parts = _RING.match(self.ring)
        if parts is None or ":" in self.ring:
            raise ValueError(f"{self.ring!r} is no ring; they are Q[x], GF(p)[x], Q[t,1/t] and GF(p)[t,1/t]")
        self._p, self._variable, self._is_laurent = int(parts[1] or 0), parts[2], bool(parts[3])
        self._model = None if isinstance(over, str) else over
        self._symbol = over.symbols[0] if _package_of(over) == "sympy" else None

    def request(self, words: str, matrices: Iterable[Any]) -> Parts:
        inputs = tuple(_core.from_rows(self._terms_of_matrix(a)) for a in matrices)
        return compute(f"{words}: {self.ring}", inputs, self._options)

    def follow(self, value: Any) -> None:
        """Takes the type of results from it, if there is none yet, and refuses it if it is over another field."""
        if _package_of(value) not in ("sympy", "flint", "sage"):
            return
        if characteristic_of(value) not in (0, self._p):
            raise ValueError(f"residues modulo {characteristic_of(value)} are not in {self.ring}")
        if self._model is None:
            self._model = value

    def _parse(self, text: str) -> Rows:
        options = {key: self._options[key] for key in ("max_memory", "progress") if key in self._options}
        terms: Rows = compute(f"polynomials terms: {self.ring}:{text}", (), options)["A"]
        return terms

    def _terms_of_matrix(self, a: Any) -> Rows:
        if isinstance(a, str | os.PathLike):
            return self._parse(a if isinstance(a, str) else Path(a).read_text("utf-8"))
        self.follow(a)
        rows, cols, entries = shape_and_entries(a)
        terms = [[rows, cols, 0, 0, 0]]
        texts = {}
        for place, entry in enumerate(entries):
            i, j = divmod(place, cols)
            found = self._terms_of(entry)
            if isinstance(found, str):
                texts[place] = '"' + re.sub(r'["\\]', "?", found) + '"'
            else:
                terms += ([i, j, power, c.numerator, c.denominator] for power, c in found if c)
        if texts:
            cells = ", ".join(texts.get(place, "0") for place in range(len(entries)))
            try:
                terms += self._parse(f"matrix({rows}, {cols}, [{cells}])")[1:]
            except ValueError as error:
                raise ValueError(re.sub(r"^line \d+: ", "", str(error))) from None
        return terms

    def _terms_of(self, entry: Any) -> Iterable[tuple[int, Number]] | str:
        """Powers with their coefficients, or a text for the library's parser."""
        if isinstance(entry, str):
            return entry
        if isinstance(entry, int | Fraction):
            return [(0, entry)]
        if isinstance(entry, Polynomial):
            terms = enumerate(map(number_of, entry.coefficients), entry.lowest_power)
            return terms if entry.variable == self._variable else repr(entry)
        self.follow(entry)
        package = _package_of(entry)
        if package == "flint" and type(entry).__name__.endswith("_poly"):
            return enumerate(map(number_of, entry.coeffs()))
        if package == "sympy":
            return self._terms_of_expression(entry.as_expr())
        if package == "sage":
            if not entry.base_ring().is_exact():
                raise TypeError(f"{entry!r} is over {entry.base_ring()}, which is not exact")
            return str(entry)
        return [(0, number_of(entry))]

    def _terms_of_expression(self, expression: Any) -> list[tuple[int, Number]] | str:
        terms = []
        for term in sys.modules["sympy"].Add.make_args(expression):
            c, monomial = term.as_coeff_Mul()
            base, power = monomial.as_base_exp()
            if c.is_Rational and base.is_Symbol and base.name == self._variable and power.is_Integer:
                self._symbol = base
                terms.append((int(power), number_of(c)))
            elif term.is_Rational:
                terms.append((0, number_of(term)))
            else:
                self._symbol = next((x for x in expression.free_symbols if x.name == self._variable), self._symbol)
                return str(expression)
        return terms

    def matrix(self, terms: Rows) -> list[list[Any]]:
        rows, cols = terms[0][:2]
        entries: list[list[Terms]] = [[{} for _ in range(cols)] for _ in range(rows)]
        for i, j, power, numerator, denominator in terms[1:]:
            whole, rest = divmod(numerator, denominator)
            entries[i][j][power] = Fraction(numerator, denominator) if rest else whole
        make = self._maker()
        return [list(map(make, row)) for row in entries]

    def column(self, terms: Rows) -> list[Any]:
        return [entry for [entry] in self.matrix(terms)]

    def _maker(self) -> Callable[[Terms], Any]:
        package = _package_of(self._model)
        if package == "sympy":
            return self._sympy_maker()
        if package == "sage":
            return self._sage_maker()
        if package == "flint" and not self._is_laurent:
            return self._flint_maker()
        return lambda terms: Polynomial(tuple(_coefficients(terms)), min([0, *terms]), self._variable)

    def _sympy_maker(self) -> Callable[[Terms], Any]:
        sympy = sys.modules["sympy"]
        x = self._symbol if self._symbol is not None else sympy.Symbol(self._variable)

        def expression(terms: Terms) -> Any:
            return sympy.Add(*(sympy.Rational(c.numerator, c.denominator) * x**power for power, c in terms.items()))

        if not isinstance(self._model, sympy.Poly) or self._is_laurent:
            return expression
        return lambda terms: sympy.Poly(expression(terms), x, domain=sympy.GF(self._p) if self._p else sympy.QQ)

    def _flint_maker(self) -> Callable[[Terms], Any]:
        flint = sys.modules["flint"]
        if self._p == 0:
            return lambda terms: flint.fmpq_poly([flint.fmpq(c.numerator, c.denominator) for c in _coefficients(terms)])
        if self._p < 2**64 and not type(self._model).__name__.startswith("fmpz_mod"):
            return lambda terms: flint.nmod_poly(list(_coefficients(terms)), self._p)
        ring = flint.fmpz_mod_poly_ctx(self._p)
        return lambda terms: ring(list(_coefficients(terms)))

    def _sage_maker(self) -> Callable[[Terms], Any]:
        from sage.rings.finite_rings.finite_field_constructor import GF
        from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing
        from sage.rings.polynomial.polynomial_ring_constructor import PolynomialRing
        from sage.rings.rational_field import QQ

        field = GF(self._p) if self._p else QQ
        ring = (LaurentPolynomialRing if self._is_laurent else PolynomialRing)(field, self._variable)
        return lambda terms: ring({power: field(c.numerator) / c.denominator for power, c in terms.items()} or 0)


def _coefficients(terms: Terms) -> Iterator[Number]:
    return (terms.get(power, 0) for power in range(min([0, *terms]), max(terms, default=-1) + 1))
