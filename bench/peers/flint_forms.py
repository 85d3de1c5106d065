"""flint_forms.py form|transform FILE: FLINT's newer functions, which python-flint holds but does not wrap.

Prints the seconds of one call, and then the factors, or the length of the longest entry of the multipliers.
"""

import ctypes
import sys
import timeit
from pathlib import Path

import flint

# An fmpz_mat_t has four words in every release.
MatrixStruct = ctypes.c_long * 4


def load_library() -> ctypes.CDLL:
    package = Path(flint.__file__).parent
    library = ctypes.CDLL(
        str(next(package.parent.glob("python_flint.libs/libflint*"), None) or next(package.glob(".dylibs/libflint*")))
    )
    library.fmpz_mat_entry.restype = ctypes.c_void_p
    library.fmpz_get_str.restype = ctypes.c_char_p
    return library


FLINT = load_library()


class Matrix:
    def __init__(self, rows: int, cols: int) -> None:
        self.rows, self.cols, self.struct = rows, cols, MatrixStruct()
        FLINT.fmpz_mat_init(self.struct, ctypes.c_long(rows), ctypes.c_long(cols))

    def entry(self, index: int) -> ctypes.c_void_p:
        return ctypes.c_void_p(FLINT.fmpz_mat_entry(self.struct, *map(ctypes.c_long, divmod(index, self.cols))))

    def longest(self) -> int:
        return max(int(FLINT.fmpz_bits(self.entry(k))) for k in range(self.rows * self.cols))


def main(task: str, path: str) -> None:
    first, second, *entries = Path(path).read_text().split()
    rows, cols = int(first), int(second)
    a = Matrix(rows, cols)
    for k, entry in enumerate(entries):
        FLINT.fmpz_set_str(a.entry(k), entry.encode(), 10)
    factors, s, u, v = Matrix(1, min(rows, cols)), Matrix(rows, cols), Matrix(rows, rows), Matrix(cols, cols)
    if task == "form":
        call, arguments = FLINT.fmpz_mat_elementary_divisors, [factors.entry(0), a.struct]
    else:
        call, arguments = FLINT.fmpz_mat_snf_transform, [s.struct, u.struct, v.struct, a.struct]
    seconds = timeit.timeit(lambda: call(*arguments), number=1)
    if seconds < 0.5:
        seconds = min(timeit.repeat(lambda: call(*arguments), number=1, repeat=5))
    digits = (FLINT.fmpz_get_str(None, 10, factors.entry(k)).decode() for k in range(factors.cols))
    print(seconds, *(digits if task == "form" else [max(u.longest(), v.longest())]), sep="\n")


if __name__ == "__main__":
    main(*sys.argv[1:])
