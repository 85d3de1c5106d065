"""Run by scripts/wheel in a clean environment, beside the matrix.txt and factors.txt that the command wrote."""

import math
import re
import sys
from importlib import metadata, resources
from pathlib import Path

import smithform

assert Path(smithform.__file__).is_relative_to(sys.prefix)
assert metadata.version("smithform") == smithform.__version__ and not metadata.requires("smithform")
assert all(resources.files("smithform").joinpath(name).is_file() for name in ("py.typed", "_core.pyi"))

a = smithform.read_matrix("matrix.txt")
factors = smithform.invariant_factors(a)
assert factors == list(map(int, Path("factors.txt").read_text().split()))
assert math.prod(factors) == abs(smithform.determinant(a)) > 1

# n I - J is the reduced Laplacian of the complete graph, whose sandpile group is (Z/n)^(n - 2).
n = 150
assert smithform.cokernel([[n * (i == j) - 1 for j in range(n - 1)] for i in range(n - 1)]) == (0, [n] * (n - 2))

assert smithform.determinant([[2**200, 1], [1, -(2**64)]]) == -(2**264) - 1
assert (".abi3." in smithform._core.__file__) == (sys.version_info >= (3, 12))

loaded = set(re.findall(r"/\S+/lib(?:gmp|flint|openblas|gomp)\S+", Path("/proc/self/maps").read_text()))
assert len(loaded) >= 4 and all(Path(path).is_relative_to(sys.prefix) for path in loaded), loaded
