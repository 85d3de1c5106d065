"""The sections on Z/m and on many small matrices."""

import itertools
import math
import random
import sys
from pathlib import Path

from measure import WORK, Run, dgemm, matrix_file, run_once, run_smith
from tables import Arguments, Lines, duration, figure, header, row

ORDER = 2000
MODULI = {
    "2": 2,
    "360": 360,
    "65521": 65521,
    "2²⁴": 2**24,
    "2³¹ - 1": 2**31 - 1,
    "2³²": 2**32,
    "1000003 · 1000033": 1000003 * 1000033,
    "2 · 3 · 5 ··· 47": 614889782588491410,
    "2⁶² - 57": 2**62 - 57,
    "2⁶⁴": 2**64,
}
SPARSE = "chess-6-6-4", "matching-11-4", "grid-100", "regular-3000-4-1", "bar-3-6"
SPARSE_MODULI = {"12": 12, "2⁶¹ - 1": 2**61 - 1}
STACK = 1_000_000


def computing_seconds(run: Run) -> float:
    return run.seconds_without_writing - run.stats.get("reading", 0)


def modular(_: Arguments) -> Lines:
    """Times in G without reading and writing. The planted matrix has the factors of diag(1, ..., n)."""
    names = f"random-{ORDER}-8-1", f"lowrank-{ORDER}-{ORDER // 2}-1", f"planted-{ORDER}-1"
    yield header("modulus", *(f"`form`, {name}" for name in names), "`hermite`, random")
    for title, m in MODULI.items():
        g = dgemm(ORDER)[0]
        cells = []
        for name in names:
            run = run_once(("form", "--list", "--modulus", str(m), matrix_file(name)))
            factors = [int(factor) for factor in run.output.read_text().split()]
            if name.startswith("planted") and factors != factors_of_diagonal(m):
                sys.exit(f"smith is wrong on {name} modulo {m}")
            cells.append(computing_seconds(run))
        cells.append(computing_seconds(run_once(("hermite", "--modulus", str(m), matrix_file(names[0])))))
        yield row(title, *(figure(seconds / g) for seconds in cells))


def modular_sparse(arguments: Arguments) -> Lines:
    """Times without reading and writing. The multipliers are checked by `verify`."""
    yield header("matrix", "modulus", "`form`", "V and Uinv", "`verify`", "`kernel`", "`hermite`")
    for name, (title, m) in itertools.product(arguments.matrices or SPARSE, SPARSE_MODULI.items()):
        question = matrix_file(name), "--modulus", str(m)
        folder = WORK / "modular-transform"
        commands = (
            ("form", *question),
            ("transform", *question, "--want", "V,Uinv", "--to", "sms", "-o", folder),
            ("verify", *question, folder),
            ("kernel", *question, "--to", "sms"),
            ("hermite", *question, "--to", "sms"),
        )
        yield row(name, title, *(duration(computing_seconds(run_once(command))) for command in commands))


def factors_of_diagonal(m: int) -> list[int]:
    """Of diag(1, ..., n) modulo m: a power q of a prime divides the last n div q."""
    factors = [1] * ORDER
    for p in range(2, ORDER + 1):
        q = p if all(p % d for d in range(2, p)) else ORDER + 1
        while q <= ORDER and m % q == 0:
            factors[-(ORDER // q) :] = [factor * p for factor in factors[-(ORDER // q) :]]
            q *= p
    return [factor % m for factor in factors]


def stack_file(bits: int) -> Path:
    path = WORK / f"stack-{STACK}-{bits}"
    if not path.exists():
        WORK.mkdir(parents=True, exist_ok=True)
        generator = random.Random(bits)
        rows = [" ".join(str(generator.getrandbits(bits) - 2 ** (bits - 1)) for _ in range(4)) for _ in range(10**5)]
        with path.with_suffix(".partial").open("w") as out:
            out.writelines("\n".join(generator.choices(rows, k=4)) + "\n\n" for _ in range(STACK))
        path.with_suffix(".partial").rename(path)
    return path


def each(_: Arguments) -> Lines:
    """A million 4 x 4 matrices. Each form is checked against the determinant, which takes another route."""
    yield header("bits", "`form --each`", "of that, the forms", "`det --each`", "`rank --each`")
    for bits in 4, 8, 16, 32:
        path = stack_file(bits)
        form = run_smith("form", "--each", path)
        forms = form.output.rename(WORK / "forms")
        det = run_smith("det", "--each", path)
        with forms.open() as form_lines, det.output.open() as det_lines:
            for factors, determinant in zip(form_lines, det_lines, strict=True):
                if math.prod(map(int, factors.split())) != abs(int(determinant)):
                    sys.exit(f"smith is wrong on {path.name}")
        times = form.seconds, form.stats["small matrices"], det.seconds, run_smith("rank", "--each", path).seconds
        yield row(bits, *map(duration, times))
