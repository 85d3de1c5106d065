"""Proved Smith normal forms of integer matrices.

>>> import smithform
>>> smithform.invariant_factors([[2, 4, 4], [-6, 6, 12], [10, -4, -16]])
[2, 6, 12]

A matrix is a sequence of rows, a NumPy array, or a SciPy sparse, SymPy, python-flint or Sage matrix, with integers of
any size. Results hold Python ints, and their matrices are lists of rows. `Options` lists the keywords that every
computation takes. `smithform.sympy` and `smithform.sage` replace those systems' functions.
"""

from . import _core
from ._abelian import element_orders, homomorphism, intersect, membership, preimages, subgroup, subgroup_pair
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
from ._polynomials import FrobeniusTransform, PolynomialModule, PolynomialTransform, frobenius
from ._results import (
    AbelianGroup,
    Abelianization,
    CokernelBasis,
    HermiteTransform,
    Homomorphism,
    IntegerSolution,
    Massager,
    ModularKernel,
    Options,
    Progress,
    RationalMatrix,
    SandpileBasis,
    Saturation,
    SparseBasis,
    SparseHermiteTransform,
    SparseKernel,
    SparseSaturation,
    SparseTransform,
    Stats,
    Subgroup,
    SubgroupPair,
    Subquotient,
    Transform,
    Verdict,
)
from ._systems import solve, solve_each, solve_integer
from ._terms import Polynomial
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
    "FrobeniusTransform",
    "HermiteTransform",
    "HomologyBasis",
    "Homomorphism",
    "InducedMaps",
    "IntegerSolution",
    "IntersectionForm",
    "LinkingForm",
    "Massager",
    "Matrix",
    "ModularKernel",
    "Options",
    "Polynomial",
    "PolynomialModule",
    "PolynomialTransform",
    "Progress",
    "RationalMatrix",
    "SandpileBasis",
    "Saturation",
    "SimplicialFaces",
    "SparseBasis",
    "SparseHermiteTransform",
    "SparseKernel",
    "SparseSaturation",
    "SparseTransform",
    "Stats",
    "Subgroup",
    "SubgroupPair",
    "Subquotient",
    "Transform",
    "Verdict",
    "abelianize",
    "cokernel",
    "cokernel_basis",
    "cup_products",
    "determinant",
    "element_orders",
    "exact_sequence",
    "frobenius",
    "hermite_form",
    "hermite_transform",
    "homology",
    "homomorphism",
    "induced_maps",
    "integer_kernel",
    "intersect",
    "intersection_form",
    "invariant_factors",
    "is_unimodular",
    "linking_form",
    "massager",
    "membership",
    "parse_matrix",
    "preimages",
    "rank",
    "read_matrix",
    "sandpile",
    "saturate",
    "simplicial_faces",
    "solve",
    "solve_each",
    "solve_integer",
    "subgroup",
    "subgroup_pair",
    "transform",
    "verify",
    "write_matrix",
]
