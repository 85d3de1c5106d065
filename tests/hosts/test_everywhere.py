"""Every operation on matrices, in every storage, over every ring, in every language, against its definition.

The operations on complexes, graphs and presentations have tests of their own in each language.
"""

import ctypes
import json
import math
import os
import shutil
import subprocess
from collections.abc import Callable
from typing import NamedTuple

import pytest
from flint import fmpz_mat

import smithform as sf

ORDER = 96  # above the size that always takes the dense route
B = [[12 * (i % 5)] for i in range(ORDER)]


def band():
    """Sparse and nonsingular, with torsion at both primes of 12. It is equivalent to a diagonal."""
    a = [[0] * ORDER for _ in range(ORDER)]
    for i in range(ORDER):
        a[i][i] = {5: 2, 17: 6, 30: 12, 41: -4}.get(i, 1)
    for i in range(0, ORDER - 1, 2):
        a[i] = [x + 3 * y for x, y in zip(a[i], a[i + 1], strict=True)]
    for row in a:
        row[1:] = [x - y * (j % 3 == 2) for j, (x, y) in enumerate(zip(row[1:], row, strict=False))]
    return a


A = band()
FACTORS = [1] * (ORDER - 4) + [2, 2, 12, 12]
DETERMINANT = -math.prod(FACTORS)


def product(*factors, m=0):
    rows = math.prod(map(fmpz_mat, factors[1:]), start=fmpz_mat(factors[0])).tolist()
    return [[int(x) % m if m else int(x) for x in row] for row in rows]


def diagonal(entries):
    return [[x * (i == j) for j in range(len(entries))] for i, x in enumerate(entries)]


def factors_modulo(m):
    return [s % m for s in FACTORS] if m else FACTORS


def is_hermite_form(h, m):
    rows = fmpz_mat(A + diagonal([m] * ORDER)).hnf().tolist()[:ORDER]
    return h == [[int(x) for x in row] for i, row in enumerate(rows) if row[i] != m]


def is_transform(parts, m):
    units = all(math.gcd(int(fmpz_mat(parts[x]).det()), m) == 1 for x in "UV")
    return units and product(parts["U"], A, parts["V"], m=m) == diagonal(parts["S"]) == diagonal(factors_modulo(m))


def is_kernel(parts, m):
    if not m:
        return not any(parts["kernel"])
    return parts["orders"] == FACTORS[-4:] and not any(map(any, product(A, parts["kernel"], m=m)))


def is_solution(parts, m):
    return parts.get("denominator", 1) == 1 and product(A, parts.get("X") or parts["numerator"], m=m) == product(B, m=m)


def vanishes_by_rows(rows):
    return all(x % s == 0 for row, s in zip(rows, FACTORS[-4:], strict=True) for x in row)


def is_massager(parts, _):
    images = zip(*product(A, parts["M"]), strict=True)
    defects = zip(*(fmpz_mat(parts["T"]) + fmpz_mat(parts["U"]) * fmpz_mat(parts["M"])).tolist(), strict=True)
    return parts["S"] == FACTORS[-4:] and vanishes_by_rows(images) and vanishes_by_rows(defects)


def is_basis(parts, _):
    pairing = fmpz_mat(parts["coordinate_map"]) * fmpz_mat(parts["generators"]).transpose()
    pairing -= fmpz_mat(diagonal([1] * 4))
    return vanishes_by_rows(pairing.tolist()) and vanishes_by_rows(product(parts["coordinate_map"], A))


class Case(NamedTuple):
    request: str
    command: str
    holds: Callable
    moduli: tuple = (0,)
    takes_b: bool = False


# The inputs, and some parts. Python and the command have tests of their own for these.
G, Z12, F = [[4, 0], [0, 6]], [[12]], [[6, 4]]
GROUP_REQUESTS = {
    "solve_each": ([G, [[4, 1], [6, 0]]], {"solvable": [1, 0], "X": [[1, 0], [1, 0]]}),
    "intersect": ([G, [[2, 2]]], {"basis": [[12, 12]]}),
    "element_orders": ([G, [[0, 4], [1, 1]]], {"orders": [3, 12]}),
    "homomorphism": ([G, Z12, F], {"kernel_torsion": [2, 2], "image_torsion": [6], "cokernel_torsion": [2]}),
    "preimages": ([G, Z12, F, [[10], [3]]], {"solvable": [1, 0]}),
    "subgroup": ([G, [[2, 2]]], {"subgroup_torsion": [6], "index": 4}),
    "subgroup_pair": ([G, [[2, 2]], [[1, 3]]], {"intersection_torsion": [2], "index": 3}),
    "membership": ([G, [[2, 2]], [[0, 4], [1, 0]]], {"solvable": [1, 0], "X": [[2], [0]]}),
}
BOTH = (0, 12)
CASES = [
    Case("invariant_factors", "form", lambda p, m: p["S"] == factors_modulo(m), BOTH),
    Case("rank", "rank", lambda p, m: p["rank"] == ORDER - (2 if m else 0), (0, 3)),
    Case("determinant", "det", lambda p, m: p["determinant"] == (DETERMINANT % m if m else DETERMINANT), (0, 35)),
    Case("is_unimodular", "unimodular", lambda p, _: not p["unimodular"]),
    Case("transform", "transform", is_transform, BOTH),
    Case("massager", "massager", is_massager),
    Case("hermite_form", "hermite", lambda p, m: is_hermite_form(p["H"], m), BOTH),
    Case(
        "hermite_transform",
        "hermite --transform",
        lambda p, m: is_hermite_form(p["H"], m) and product(p["U"], A, m=m) == p["H"],
        BOTH,
    ),
    Case("solve", "solve", is_solution, BOTH, takes_b=True),
    Case("solve_integer", "solve --integer", is_solution, takes_b=True),
    Case("integer_kernel", "kernel", is_kernel, BOTH),
    Case("saturate", "saturate", lambda p, _: (p["basis"], p["index"]) == (diagonal([1] * ORDER), -DETERMINANT)),
    Case("cokernel", "cokernel", lambda p, _: (p["free_rank"], p["torsion"]) == (0, FACTORS[-4:]), BOTH),
    Case("cokernel_basis", "cokernel --generators", is_basis, BOTH),
]
ELSEWHERE = {"verify_transform", "verify_massager", "homology", "induced_maps", "sandpile", "abelianize"}
ELSEWHERE |= {"frobenius", "polynomials"}
ELSEWHERE |= {"exact_sequence", "cup_products", "intersection_form", "linking_form", "simplicial_faces"}
ELSEWHERE |= set(GROUP_REQUESTS)
RUNS = [(case, m, is_sparse) for case in CASES for m in case.moduli for is_sparse in (False, True)]
TRIPLES = [(i, j, x) for i, row in enumerate(A) for j, x in enumerate(row) if x]


def text_of_a(is_sparse):
    lines = "".join(f"{i + 1} {j + 1} {x}\n" for i, j, x in TRIPLES)
    return f"{ORDER} {ORDER} M\n{lines}0 0 0\n" if is_sparse else json.dumps(A)


def in_python(*_):
    only = {"invariant_factors": "S", "is_unimodular": "unimodular", "hermite_form": "H", "integer_kernel": "kernel"}
    for case, m, is_sparse in RUNS:
        a = sf.Matrix.from_entries(ORDER, ORDER, TRIPLES) if is_sparse else A
        stats = sf.Stats()
        result = getattr(sf, case.request)(a, *[B] * case.takes_b, stats=stats, **({"modulus": m} if m else {}))
        assert stats.phases or stats.proof or stats.steps
        if isinstance(result, sf.ModularKernel):
            yield {"kernel": result.generators, "orders": result.orders}
        elif isinstance(result, list | int):
            yield {only.get(case.request, case.request): result}
        else:
            yield {name: getattr(result, name) for name in dir(result) if not name.startswith("_")}


def numbers(value):
    if isinstance(value, list):
        return list(map(numbers, value))
    return int(value) if isinstance(value, str) and value.lstrip("-").isdigit() else value


def in_the_command(_, build, folder):
    names = {"invariant_factors": "S", "map": "coordinate_map"}
    (folder / "b").write_text(json.dumps(B))
    for case, m, is_sparse in RUNS:
        words = [*case.command.split(), "-", *[folder / "b"] * case.takes_b, *["--modulus", str(m)] * bool(m), "--json"]
        done = subprocess.run(
            [build / "smith", *words], input=text_of_a(is_sparse).encode(), capture_output=True, check=False
        )
        yield {names.get(name, name): numbers(value) for name, value in json.loads(done.stdout).items()}


def c_library(build):
    c = ctypes.CDLL(str(next(build.glob("src/libsmith.[sd][oy]*"))))
    c.smith_result_name.restype = c.smith_operation_name.restype = ctypes.c_char_p
    c.smith_result_matrix.restype = ctypes.c_void_p
    return c


def part_in_c(c, result, name):
    a = ctypes.c_void_p(c.smith_result_matrix(result, name))
    rows, cols = c.smith_matrix_rows(a), c.smith_matrix_cols(a)
    entries = (ctypes.c_int64 * (rows * cols + 1))()
    assert c.smith_matrix_get_int64(entries, a, None) == 0
    by_kind = {3: entries[:-1], 4: [entries[i * cols : (i + 1) * cols] for i in range(rows)]}
    return by_kind.get(c.smith_result_kind(result, name), entries[0])


def in_c(_, build, __):
    c = c_library(build)
    for case, m, is_sparse in RUNS:
        inputs = []
        for text in [text_of_a(is_sparse), *[json.dumps(B)] * case.takes_b, *[f"[[{m}]]"] * bool(m)]:
            inputs.append(ctypes.c_void_p())
            size = ctypes.c_size_t(len(text))
            assert c.smith_matrix_parse(ctypes.byref(inputs[-1]), text.encode(), size, None, None) == 0
        result, request = ctypes.c_void_p(), (case.request + " modulus" * bool(m)).encode()
        handles = (ctypes.c_void_p * len(inputs))(*inputs)
        assert c.smith_compute(ctypes.byref(result), request, handles, ctypes.c_size_t(len(inputs)), None) == 0
        names = filter(None, (c.smith_result_name(result, ctypes.c_size_t(k)) for k in range(8)))
        yield {name.decode(): part_in_c(c, result, name) for name in names}
        c.smith_result_free(result)
        for a in inputs:
            c.smith_matrix_free(a)


def in_gap(root, build, folder):
    if not shutil.which("gac"):
        pytest.skip("GAP's headers are not installed")
    i, j, values = zip(*((i + 1, j + 1, x) for i, j, x in TRIPLES), strict=True)
    lines = [
        'LoadPackage("smithform"); SetPrintFormattingStatus("*stdout*", false);',
        f"a := {A}; b := {B};",
        f"s := rec(rows := {ORDER}, cols := {ORDER}, i := {[*i]}, j := {[*j]}, values := {[*values]});",
        'show := function(r) Print("parts ", List(RecNames(r), name -> [name, r.(name)]), "\\n"); end;',
    ]
    for case, m, is_sparse in RUNS:
        inputs = ("s" if is_sparse else "a") + ", b" * case.takes_b + f", [[{m}]]" * bool(m)
        lines.append(f'show(SmithformCompute("{case.request}{" modulus" * bool(m)}", {inputs}));')
    (folder / "all.g").write_text("\n".join([*lines, "QUIT;"]))
    command = [root / "scripts/gap", "-q", "-A", "-r", "--quitonbreak", folder / "all.g"]
    output = subprocess.check_output(command, input="", text=True, env=os.environ | {"SMITH_BUILD": str(build)})
    return [dict(json.loads(line[6:])) for line in output.splitlines() if line.startswith("parts ")]


@pytest.mark.parametrize("language", [in_python, in_the_command, in_c, in_gap])
def test_every_operation(language, root, build, tmp_path):
    for (case, m, is_sparse), parts in zip(RUNS, language(root, build, tmp_path), strict=True):
        assert case.holds(parts, m), (case.request, m, is_sparse)


@pytest.mark.parametrize("name", GROUP_REQUESTS)
def test_requests_on_groups(name, build):
    c = c_library(build)
    matrices, expected = GROUP_REQUESTS[name]
    inputs = [ctypes.c_void_p() for _ in matrices]
    for a, text in zip(inputs, map(json.dumps, matrices), strict=True):
        assert c.smith_matrix_parse(ctypes.byref(a), text.encode(), ctypes.c_size_t(len(text)), None, None) == 0
    result, handles = ctypes.c_void_p(), (ctypes.c_void_p * len(inputs))(*inputs)
    assert c.smith_compute(ctypes.byref(result), name.encode(), handles, ctypes.c_size_t(len(inputs)), None) == 0
    assert {part: part_in_c(c, result, part.encode()) for part in expected} == expected
    c.smith_result_free(result)
    for a in inputs:
        c.smith_matrix_free(a)


def test_no_operation_is_left_out(build):
    c = c_library(build)
    names = filter(None, (c.smith_operation_name(ctypes.c_size_t(k)) for k in range(100)))
    assert {name.decode() for name in names} == {case.request for case in CASES} | ELSEWHERE


def test_a_request_over_a_polynomial_ring(build):
    c = c_library(build)
    c.smith_result_text.restype = ctypes.c_char_p
    result = ctypes.c_void_p()
    request = b"invariant_factors over: GF(5)[x]: [[x, 1], [4, x]]"
    assert c.smith_compute(ctypes.byref(result), request, None, ctypes.c_size_t(0), None) == 0
    assert c.smith_result_text(result, b"S").decode().splitlines() == ["1", "x^2 + 1"]
    c.smith_result_free(result)
