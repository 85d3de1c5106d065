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
    solve,
    solve_integer,
    transform,
    verify,
)
from ._groups import abelianize, sandpile
from ._matrix import Matrix, parse_matrix, read_matrix, write_matrix
from ._polynomials import *  # noqa: F403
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
from ._topology import (
    CupProducts,
    ExactSequence,
    IntersectionForm,
    LinkingForm,
    SimplicialFaces,
    cup_products,
    exact_sequence,
    intersection_form,
    linking_form,
    simplicial_faces,
)

__version__: str = _core.version

__all__ = [
    "AbelianGroup",
    "Abelianization",
    "CokernelBasis",
    "CupProducts",
    "ExactSequence",
    "HermiteTransform",
    "HomologyBasis",
    "InducedMaps",
    "IntegerSolution",
    "IntersectionForm",
    "LinkingForm",
    "Massager",
    "Matrix",
    "ModularKernel",
    "Options",
    "Progress",
    "RationalMatrix",
    "Saturation",
    "SimplicialFaces",
    "SparseBasis",
    "SparseKernel",
    "SparseTransform",
    "Stats",
    "Transform",
    "Verdict",
    "abelianize",
    "cokernel",
    "cokernel_basis",
    "cup_products",
    "determinant",
    "exact_sequence",
    "hermite_form",
    "hermite_transform",
    "homology",
    "induced_maps",
    "integer_kernel",
    "intersection_form",
    "invariant_factors",
    "is_unimodular",
    "linking_form",
    "massager",
    "parse_matrix",
    "rank",
    "read_matrix",
    "sandpile",
    "saturate",
    "simplicial_faces",
    "solve",
    "solve_integer",
    "transform",
    "verify",
    "write_matrix",
]
