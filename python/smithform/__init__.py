"""Proved Smith normal forms of integer matrices.

>>> import smithform
>>> smithform.invariant_factors([[2, 4, 4], [-6, 6, 12], [10, -4, -16]])
[2, 6, 12]

A matrix is a sequence of rows, a NumPy array, or a SciPy sparse, SymPy, python-flint or Sage matrix, with integers of
any size. Results hold Python ints, and their matrices are lists of rows. `Options` lists the keywords that every
computation takes. `smithform.sympy` and `smithform.sage` replace those systems' functions.
"""

from . import _core
from ._complexes import HomologyBasis, InducedMaps, homology, induced_maps
from ._functions import (
    cokernel,
    cokernel_basis,
    determinant,
    hermite_form,
    hermite_transform,
    integer_kernel,
    invariant_factors,
    is_unimodular,
    massager,
    rank,
    saturate,
    transform,
    verify,
)
from ._groups import abelianize, sandpile
from ._matrix import Matrix, parse_matrix, read_matrix, write_matrix
from ._results import (
    AbelianGroup,
    Abelianization,
    CokernelBasis,
    HermiteTransform,
    IntegerSolution,
    Massager,
    ModularKernel,
    Options,
    Progress,
    RationalMatrix,
    Saturation,
    SparseBasis,
    SparseKernel,
    SparseTransform,
    Stats,
    Transform,
    Verdict,
)
from ._systems import solve, solve_integer

__version__: str = _core.version

__all__ = [
    "AbelianGroup",
    "Abelianization",
    "CokernelBasis",
    "HermiteTransform",
    "HomologyBasis",
    "InducedMaps",
    "IntegerSolution",
    "Massager",
    "Matrix",
    "ModularKernel",
    "Options",
    "Progress",
    "RationalMatrix",
    "Saturation",
    "SparseBasis",
    "SparseKernel",
    "SparseTransform",
    "Stats",
    "Transform",
    "Verdict",
    "abelianize",
    "cokernel",
    "cokernel_basis",
    "determinant",
    "hermite_form",
    "hermite_transform",
    "homology",
    "induced_maps",
    "integer_kernel",
    "invariant_factors",
    "is_unimodular",
    "massager",
    "parse_matrix",
    "rank",
    "read_matrix",
    "sandpile",
    "saturate",
    "solve",
    "solve_integer",
    "transform",
    "verify",
    "write_matrix",
]
