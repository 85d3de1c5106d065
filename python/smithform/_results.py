"""The types of options and results."""

import operator
import os
import threading
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, NamedTuple, SupportsIndex, TypedDict

from . import _core, _display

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
    """

    free_rank: int
    torsion: list[int]

    def __repr__(self) -> str:
        return _display.exact_repr(self)

    def __str__(self) -> str:
        return _core.group_text(self.free_rank, self.torsion)

    def _repr_latex_(self) -> str:
        return f"${_display.group_latex(self.free_rank, self.torsion)}$"

    def _repr_pretty_(self, printer: _display.Printer, _cycle: bool) -> None:
        printer.text(_display.group_text(self.free_rank, self.torsion))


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
class CokernelBasis(NamedTuple):
    """An isomorphism with a sum of cyclic groups: first the torsion factors in their order, then the free ones.

    Row i of ``generators`` generates summand i, and row i of ``coordinate_map`` times a vector is its coordinate i.
    """

    group: AbelianGroup
    generators: Rows
    coordinate_map: Rows

    def coordinates(self, vector: Iterable[SupportsIndex]) -> list[int]:
        """The vector's image in each summand, reduced modulo the summand's order if that is finite."""
        entries = [operator.index(entry) for entry in vector]
        if self.coordinate_map and len(entries) != len(self.coordinate_map[0]):
            raise ValueError(f"the vector has length {len(entries)}, but must have {len(self.coordinate_map[0])}")
        return _reduced([sum(map(operator.mul, row, entries)) for row in self.coordinate_map], self.group)


@_display.by_fields
class SparseBasis(NamedTuple):
    """A `CokernelBasis` whose matrices are sparse."""

    group: AbelianGroup
    generators: "Matrix"
    coordinate_map: "Matrix"

    def coordinates(self, vector: Iterable[SupportsIndex]) -> list[int]:
        """The vector's image in each summand, reduced modulo the summand's order if that is finite."""
        entries = [operator.index(entry) for entry in vector]
        rows, cols = self.coordinate_map.shape
        if len(entries) != cols:
            raise ValueError(f"the vector has length {len(entries)}, but must have {cols}")
        values = [0] * rows
        for i, j, value in self.coordinate_map.entries():
            values[i] += value * entries[j]
        return _reduced(values, self.group)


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


def _reduced(coordinates: list[int], group: AbelianGroup) -> list[int]:
    for i, order in enumerate(group.torsion):
        coordinates[i] %= order
    return coordinates
