"""The types of options and results."""

import math
import operator
import os
import threading
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, Literal, NamedTuple, SupportsIndex, TypedDict

from . import _coordinates, _core, _display
from ._foreign import from_entries

if TYPE_CHECKING:
    from ._matrix import Matrix

Rows = list[list[int]]
Modulus = tuple[SupportsIndex, ...]


def modulus_of(modulus: SupportsIndex | None) -> Modulus:
    """As the extension takes it."""
    return () if modulus is None else (modulus,)


def is_main_thread() -> bool:
    return threading.current_thread() is threading.main_thread()


class Progress(NamedTuple):
    """What a ``progress`` callback is told. A fraction runs from 0 to 1, and is None if unknown."""

    phase: str
    phase_fraction: float | None
    determinant_fraction: float | None


@dataclass
class Stats:
    """How answers were reached. Each call that gets it as ``stats`` and succeeds adds to it.

    ``phases`` has the seconds of each phase, and ``steps`` what the planner chose. The wording may change.
    """

    phases: dict[str, float] = field(default_factory=dict)
    batches: int = 0
    restarts: int = 0
    kernel: str = ""
    proof: str = ""
    steps: list[str] = field(default_factory=list)

    def _add(
        self, phases: dict[str, float], batches: int, restarts: int, kernel: str, proof: str, steps: list[str]
    ) -> None:
        for name, seconds in phases.items():
            self.phases[name] = self.phases.get(name, 0) + seconds
        self.batches += batches
        self.restarts += restarts
        self.kernel = kernel or self.kernel
        self.proof = "; ".join(dict.fromkeys(filter(None, [*self.proof.split("; "), *proof.split("; ")])))
        self.steps += steps


class Options(TypedDict, total=False):
    """The keywords that every computation takes. None of them changes an invariant.

    threads: how many to use; 0 takes OpenMP's default.
    seed: the same seed gives the same result on any number of threads.
    method: "auto" for the fastest route, or "bls" for the algorithm of Birmpilis, Labahn and Storjohann as published.
    max_memory: in bytes; work past it raises MemoryError. 0 takes what the machine has.
    checkpoint: a folder in which to save progress. After a kill, the same call resumes from it.
    checkpoint_every: the seconds between saves, 300 by default.
    progress: called with a `Progress` on the caller's thread, a few times a second at most. What it raises ends the
    call.
    stats: a `Stats` to add to.
    """

    threads: SupportsIndex
    seed: SupportsIndex
    method: Literal["auto", "bls"]
    max_memory: SupportsIndex
    checkpoint: str | os.PathLike[str] | None
    checkpoint_every: float
    progress: Callable[[Progress], object] | None
    stats: Stats | None


class AbelianGroup(NamedTuple):
    """Z^free_rank + Z/torsion[0] + Z/torsion[1] + ..., where each order is above 1 and divides the next.

    >>> print(AbelianGroup(2, [2, 2, 2, 12]))
    Z^2 + (Z/2)^3 + Z/12

    Groups are equal if they are isomorphic, and may be the keys of a dict. An infinite order is ``math.inf``.
    """

    free_rank: int
    torsion: list[int]

    @staticmethod
    def from_orders(orders: Iterable[SupportsIndex | float]) -> "AbelianGroup":
        """The direct sum of cyclic groups of any orders, where 0 and ``math.inf`` stand for Z.

        >>> print(AbelianGroup.from_orders([4, 6, 1, 0]))
        Z + Z/2 + Z/12
        """
        from ._requests import compute  # which imports this module

        listed = [0 if order == math.inf else _natural(order, "an order", 0) for order in orders]
        diagonal = from_entries(len(listed), len(listed), ((i, i, order) for i, order in enumerate(listed)))
        return AbelianGroup(**compute("cokernel", (diagonal,), {}))

    @property
    def order(self) -> int | float:
        """The number of elements."""
        return math.inf if self.free_rank else math.prod(self.torsion)

    @property
    def exponent(self) -> int | float:
        """The least positive multiple of every element's order."""
        return math.inf if self.free_rank else max(self.torsion, default=1)

    def p_part(self, p: SupportsIndex) -> "AbelianGroup":
        """The elements whose order divides a power of p. Nothing is factored.

        >>> print(AbelianGroup(1, [6, 12]).p_part(2))
        Z/2 + Z/4
        """
        part = _part_at(_natural(p, "p", 2), max(self.torsion, default=1))
        return AbelianGroup(0, [s for s in (math.gcd(order, part) for order in self.torsion) if s > 1])

    def primary_decomposition(self) -> dict[int, list[int]]:
        """For each prime of the torsion, the orders of the cyclic summands of its part.

        This factors the orders, which takes long if two primes have over 20 digits, or one has many hundreds.

        >>> AbelianGroup(1, [6, 12]).primary_decomposition()
        {2: [2, 4], 3: [3, 3]}
        """
        from ._requests import interruptibly  # which imports this module

        steps = {order // before for before, order in zip([1, *self.torsion], self.torsion, strict=False)}
        primes = interruptibly(lambda keywords: {p for step in steps for p in _core.primes_of(step, keywords)}, {})
        return {p: self.p_part(p).torsion for p in sorted(primes)}

    def direct_sum(self, *others: "AbelianGroup") -> "AbelianGroup":
        """With any number of others. The sign + joins tuples, as for every named tuple.

        >>> print(AbelianGroup(1, [2]).direct_sum(AbelianGroup(0, [3])))
        Z + Z/6
        """
        groups = self, *others
        torsion = AbelianGroup.from_orders(order for _, orders in groups for order in orders).torsion
        return AbelianGroup(sum(free_rank for free_rank, _ in groups), torsion)

    def __hash__(self) -> int:
        return hash((self.free_rank, *self.torsion))

    def __repr__(self) -> str:
        return _display.exact_repr(self)

    def __str__(self) -> str:
        return _core.group_text(self.free_rank, self.torsion)

    def _repr_latex_(self) -> str:
        return f"${_display.group_latex(self.free_rank, self.torsion)}$"

    def _repr_pretty_(self, printer: _display.Printer, _cycle: bool) -> None:
        printer.text(_display.group_text(self.free_rank, self.torsion))


class Subquotient(AbelianGroup):
    """An `AbelianGroup` that is a subgroup, or a quotient of one.

    If ``generators`` were asked for, row i of them generates summand i: first the torsion factors, then the free ones.
    """

    generators: Any = None


@_display.by_fields
class Homomorphism(NamedTuple):
    """The kernel has its generators in the source, and the other two in the target."""

    kernel: Subquotient
    image: Subquotient
    cokernel: Subquotient


@_display.by_fields
class Subgroup(NamedTuple):
    """A subgroup, the whole group modulo it, and the order of that."""

    subgroup: Subquotient
    quotient: Subquotient
    index: int | float  # type: ignore[assignment]


@_display.by_fields
class SubgroupPair(NamedTuple):
    """For subgroups H and K. The quotient is H modulo the intersection. The index is its order: 1 if H lies in K."""

    sum: Subquotient
    intersection: Subquotient
    quotient: Subquotient
    index: int | float  # type: ignore[assignment]


@_display.by_fields
class Transform(NamedTuple):
    """U A V = diag(S), with U and V unimodular. A multiplier that was not asked for is None."""

    S: list[int]
    U: Rows | None
    V: Rows | None
    Uinv: Rows | None
    Vinv: Rows | None


@_display.by_fields
class SparseTransform(NamedTuple):
    """A `Transform` whose multipliers are sparse."""

    S: list[int]
    U: "Matrix | None"
    V: "Matrix | None"
    Uinv: "Matrix | None"
    Vinv: "Matrix | None"


@_display.by_fields
class Massager(NamedTuple):
    """A M = 0 and T + U M = 0, both with column j taken modulo S[j]. T is unit upper triangular."""

    S: list[int]
    M: Rows
    U: Rows
    T: Rows


class Verdict(NamedTuple):
    """The first check that failed, in words. It is empty, and the verdict is true, if all passed."""

    failure: str

    def __bool__(self) -> bool:
        return not self.failure


@_display.by_fields
class HermiteTransform(NamedTuple):
    """U A = H for the row form and A U = H for the column form, with U unimodular."""

    H: Rows
    U: Rows


@_display.by_fields
class SparseHermiteTransform(NamedTuple):
    """A `HermiteTransform` in sparse matrices."""

    H: "Matrix"
    U: "Matrix"


@_display.by_fields
class RationalMatrix(NamedTuple):
    """numerator / denominator, with the least positive denominator."""

    numerator: Rows
    denominator: int


@_display.by_fields
class IntegerSolution(NamedTuple):
    """Either an integer X with A X = B, or a rational row y for which y A is integral and y B is not.

    It is true if there is an X.
    """

    X: Rows | None
    obstruction: RationalMatrix | None

    def __bool__(self) -> bool:
        return self.X is not None


@_display.by_fields
class ModularKernel(NamedTuple):
    """A kernel modulo m as a direct sum of cyclic groups, with the order of each generator."""

    generators: Rows
    orders: list[int]


@_display.by_fields
class SparseKernel(NamedTuple):
    """A `ModularKernel` whose generators are sparse."""

    generators: "Matrix"
    orders: list[int]


@_display.by_fields
class Saturation(NamedTuple):
    """A basis in row Hermite form, without zero rows, and the index in its lattice of the lattice that was given."""

    basis: Rows
    index: int  # type: ignore[assignment]


@_display.by_fields
class SparseSaturation(NamedTuple):
    """A `Saturation` whose basis is sparse."""

    basis: "Matrix"
    index: int  # type: ignore[assignment]


@_display.by_fields
class CokernelBasis(NamedTuple):
    """An isomorphism with a sum of cyclic groups: first the torsion factors in their order, then the free ones.

    Row i of ``generators`` generates summand i, and row i of ``coordinate_map`` times a vector is its coordinate i.
    """

    group: AbelianGroup
    generators: Rows
    coordinate_map: Rows

    def coordinates(self, vector: Any) -> Any:
        """The vector's image in each summand, reduced modulo the summand's order if that is finite.

        A vector may be a dict from indices to entries. A list of vectors, or a matrix of rows, gives a list of answers.
        """
        return _coordinates.by_rows(vector, self.coordinate_map, self.group.torsion)


@_display.by_fields
class SparseBasis(NamedTuple):
    """A `CokernelBasis` whose matrices are sparse."""

    group: AbelianGroup
    generators: "Matrix"
    coordinate_map: "Matrix"

    def coordinates(self, vector: Any) -> Any:
        """As `CokernelBasis.coordinates`."""
        given = _coordinates.Vectors(vector, self.coordinate_map.shape[1])
        return given.answer(given.times(self.coordinate_map._stored, self.group.torsion))


@_display.by_fields
class SandpileBasis(NamedTuple):
    """A sandpile group with chips that generate each summand, as a dict from vertices to numbers.

    The columns of both matrices are the ``vertices``. Row i of ``coordinate_map`` gives coordinate i. The rows of
    ``conserved`` are the sums that no firing changes, such as the chips on a component without a sink.
    """

    group: AbelianGroup
    generators: list[dict[Any, int]]
    vertices: Sequence[Hashable]
    coordinate_map: "Matrix"
    conserved: "Matrix"

    def coordinates(self, chips: Any) -> Any:
        """The class of chips in a dict, or in a list in the order of ``vertices``. Several give a list of answers.

        Chips on the sink do not count. Raises ValueError unless the conserved sums are 0.
        """
        given = _coordinates.Vectors(chips, len(self.vertices), self.vertices)
        for k, sums in enumerate(given.times(self.conserved._stored, [])):
            if fault := next(filter(None, sums), 0):
                raise ValueError(
                    f"configuration {k} has no class: a sum of its chips that no firing changes is "
                    f"{_display.number_text(fault)}, not 0; a sink takes up the chips that can reach it"
                )
        return given.answer(given.times(self.coordinate_map._stored, self.group.torsion))


@_display.by_fields
class Abelianization(NamedTuple):
    """A group with a generator of each summand, the finite ones first, in the names of its presentation.

    ``generators`` spells them, and ``terms`` has their exponents by name. Item i of ``coordinate_map`` has coordinate i
    of each name for which that is not 0.
    """

    group: AbelianGroup
    generators: list[str]
    terms: list[dict[str, int]]
    coordinate_map: list[dict[str, int]]


def _natural(number: Any, what: str, least: int) -> int:
    value = operator.index(number)
    if value < least:
        raise ValueError(f"{what} must be at least {least}, not {_display.number_text(value)}")
    return value


def _part_at(p: int, number: int) -> int:
    """The largest divisor of the number that divides a power of p."""
    part = math.gcd(p, number)
    while (larger := math.gcd(part * part, number)) != part:
        part = larger
    return part
