"""Every request of smith_compute in release dc281ad, with each of its options."""

import ctypes
import json

import pytest
from facts_dc281ad import WRITTEN, includes

# The request, its inputs, and its parts: the kind of each, and the value where that is unique.
REQUESTS = json.loads((WRITTEN / "requests.json").read_text())


def compute(library, request, inputs):
    def pointer(function, *arguments):
        function.restype = ctypes.c_void_p
        return ctypes.c_void_p(function(*arguments))

    matrices = (ctypes.c_void_p * len(inputs))()
    for k, text in enumerate(inputs):
        matrix = ctypes.c_void_p()
        assert (
            library.smith_matrix_parse(ctypes.byref(matrix), text.encode(), ctypes.c_size_t(len(text)), None, None) == 0
        )
        matrices[k] = matrix
    result = ctypes.c_void_p()
    assert (
        library.smith_compute(ctypes.byref(result), request.encode(), matrices, ctypes.c_size_t(len(inputs)), None) == 0
    )
    parts = {}
    while name := pointer(library.smith_result_name, result, ctypes.c_size_t(len(parts))):
        text = pointer(library.smith_result_text, result, name)
        part = {"kind": library.smith_result_kind(result, name)}
        if matrix := pointer(library.smith_result_matrix, result, name):
            assert library.smith_matrix_write(ctypes.byref(text), matrix, None, None) == 0
            part["is_sparse"] = library.smith_matrix_is_sparse(matrix)
        parts[ctypes.string_at(name).decode()] = part | {"value": ctypes.string_at(text).decode()}
    return parts


@pytest.mark.parametrize("case", REQUESTS, ids=[case["request"] for case in REQUESTS])
def test_request(installed, case):
    library = ctypes.CDLL(str(next(path for path in installed.rglob("libsmith.*") if path.suffix in (".so", ".dylib"))))
    assert includes(compute(library, case["request"], case["inputs"]), case["parts"])
