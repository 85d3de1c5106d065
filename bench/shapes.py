"""The survey of simple shapes: each command at one size and ten times that, beside what its input and answer need."""

import os
import random
import subprocess
from argparse import Namespace as Arguments
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from pathlib import Path

from measure import BUILD, WORK, Stopped, run_process
from tables import duration, figure, header, row

Lines = Iterable[str]
Entries = Iterable[tuple[int, int, int]]

ORDERS = (2000, 20000)
LIMIT_SECONDS = 5
# The floor: starting, and then reading the input and writing the answer.
START_SECONDS, SECONDS_PER_BYTE = 0.01, 20e-9
START_MEGABYTES, BYTES_PER_BYTE = 12, 4
FAR_ABOVE = 30


def sms(rows: int, cols: int, entries: Entries) -> Lines:
    return chain([f"{rows} {cols} M"], (f"{i + 1} {j + 1} {x}" for i, j, x in entries), ["0 0 0"])


def weight() -> int:
    return random.randint(2, 99)


def full(rows: int, cols: int) -> Lines:
    return sms(rows, cols, ((i, j, weight()) for i in range(rows) for j in range(cols)))


def bands(n: int, offsets: range, entry: Callable[[], int]) -> Lines:
    return sms(n, n, ((i, i + k, entry()) for i in range(n) for k in offsets if 0 <= i + k < n))


def arrow(n: int) -> Lines:
    places = chain([(0, 0)], *(((i, i), (0, i), (i, 0)) for i in range(1, n)))
    return sms(n, n, ((i, j, weight()) for i, j in places))


def long_entry(n: int) -> Lines:
    digits = "7" + "".join(random.choices("0123456789", k=5 * n))
    return ["60 60", *(" ".join(digits if i == j == 9 else str(weight()) for j in range(60)) for i in range(60))]


def edges(pairs: Iterable[tuple[int, int]]) -> Lines:
    return (f"v{i} v{j} {random.randint(2, 9)}" for i, j in pairs)


def presentation(n: int, relators: Iterable[str]) -> Lines:
    return [f"< {', '.join(f'x{i}' for i in range(n))} | {', '.join(relators)} >"]


def facets(lists: Iterable[Iterable[int]]) -> Lines:
    return (" ".join(map(str, facet)) for facet in lists)


def polynomial_diagonal(n: int) -> Lines:
    """Every format for polynomials lists the zeros, so the order is a twentieth."""
    order = n // 20
    rows = (("0",) * i + (random.choice(("x", "x+1", "x^2")),) + ("0",) * (order - 1 - i) for i in range(order))
    return map(",".join, rows)


SPARSE = "--to sms"
MATRIX_COMMANDS = (
    "form",
    "rank",
    "form --modulus 720",
    f"kernel {SPARSE}",
    f"kernel --modulus 720 {SPARSE}",
    f"cokernel --generators {SPARSE}",
    f"transform --want V,Uinv {SPARSE}",
    f"hermite {SPARSE}",
    f"hermite --transform {SPARSE}",
    f"saturate {SPARSE}",
    "solve",
    f"solve --integer {SPARSE}",
    "verify",
    "map",
    "subgroup",
    f"intersect {SPARSE}",
)
SQUARE_COMMANDS = (*MATRIX_COMMANDS, "det", "unimodular", "frobenius --modulus 101")
COMPLEX_COMMANDS = tuple(
    f"homology --facets {more}".strip()
    for more in ("", "--cycles", "--cohomology --modulus 2", "--products", "--relative")
)
POLYNOMIAL_COMMANDS = tuple(f"{name} --over {ring}" for name in ("form", "rank") for ring in ("GF(7)[x]", "Q[x]"))
GROUP_COMMANDS = ("abelianize", "abelianize --generators")
SHAPES: dict[str, tuple[Callable[[int], Lines], tuple[str, ...]]] = {
    "tall": (lambda n: full(n, 5), MATRIX_COMMANDS),
    "wide": (lambda n: full(5, n), MATRIX_COMMANDS),
    "diagonal": (lambda n: bands(n, range(1), lambda: random.choice((2, 3, 4, 6))), SQUARE_COMMANDS),
    "bidiagonal": (lambda n: bands(n, range(2), lambda: random.choice((1, -1))), SQUARE_COMMANDS),
    "arrow": (arrow, ("form", "rank", "det", "form --modulus 720", f"kernel {SPARSE}")),
    "band": (lambda n: bands(n, range(-2, 3), weight), ("form", "rank", "det", "form --modulus 720")),
    "long entry": (long_entry, (*SQUARE_COMMANDS, "massager")),
    "weighted path": (lambda n: edges((i, i + 1) for i in range(n)), ("sandpile",)),
    "weighted cycle": (lambda n: edges((i, (i + 1) % n) for i in range(n)), ("sandpile",)),
    "weighted tree": (lambda n: edges((i, random.randrange(i)) for i in range(1, n)), ("sandpile",)),
    "weighted wheel": (lambda n: edges(chain(*(((i, (i + 1) % n), (i, n)) for i in range(n)))), ("sandpile",)),
    "one relator": (lambda n: presentation(n, ["*".join(f"x{i}^2" for i in range(n))]), GROUP_COMMANDS),
    "Seifert": (lambda n: presentation(n, (f"x{i}^{2 + i % 5}*x0" for i in range(1, n))), GROUP_COMMANDS),
    "strip": (lambda n: facets((i, i + 1, i + 2) for i in range(n)), COMPLEX_COMMANDS),
    "band of Möbius": (lambda n: facets([(i + k) % (n + 1) for k in range(3)] for i in range(n + 1)), COMPLEX_COMMANDS),
    "suspension": (
        lambda n: facets((i, (i + 1) % n, n + k) for i in range(n) for k in range(2)),
        (*COMPLEX_COMMANDS, "homology --facets --intersection-form"),
    ),
    "simplex": (lambda n: facets([range(n)]), COMPLEX_COMMANDS),
    "noise": (lambda n: facets(random.choices((0, 1), k=50) for _ in range(n)), ("homology --cubical",)),
    "polynomial diagonal": (polynomial_diagonal, POLYNOMIAL_COMMANDS),
}


def operands(command: str, path: Path) -> list[Path]:
    """The files of a command: for a system also a right side, for a check a result, and so on."""
    other = WORK / f"shape-{command.split()[0]}"
    first = path.read_text().split("\n", 1)[0].split()
    if command.startswith("solve"):
        other.write_text(f"{first[0]} 1\n" + "12\n" * int(first[0]))
    elif command == "subgroup":
        other.write_text(f"1 {first[0]}\n" + "1 " * int(first[0]) + "\n")
    elif command == "map":
        other.write_text("\n".join(bands(int(first[0]), range(1), lambda: 2)) + "\n")
        return [path, path, other]
    elif command.startswith("intersect"):
        other.write_text("\n".join(bands(int(first[1]), range(1), lambda: 2)) + "\n")
    elif command.endswith("--relative"):
        other.write_text(f"{first[0]} {first[1]}\n")
        return [other, path]
    elif command == "verify":
        words: list[str | Path] = [BUILD / "smith", "transform", path, "--want", "V,Uinv", *SPARSE.split(), "-o", other]
        subprocess.run(words, check=True, capture_output=True)
    else:
        return [path]
    return [path, other]


def bytes_in(path: Path) -> int:
    return sum(map(bytes_in, path.iterdir())) if path.is_dir() else path.stat().st_size


def measured(command: str, path: Path) -> tuple[float, list[str]]:
    """How far above its floor a run is, in time or in memory, and its cells."""
    output = WORK / "output"
    files = operands(command, path)
    try:
        words: list[str | Path] = [BUILD / "smith", *command.split(), *files, "--max-memory", "4G"]
        status, run, _ = run_process(words, output, dict(os.environ), LIMIT_SECONDS)
    except Stopped:
        return float("inf"), [f"over {LIMIT_SECONDS} s", "", ""]
    if status not in (0, 1):
        return float("inf"), ["refused" if status == 3 else "failed", "", ""]
    size = sum(map(bytes_in, [*files, output]))
    in_time = run.seconds / (START_SECONDS + SECONDS_PER_BYTE * size)
    above = max(in_time, run.megabytes / (START_MEGABYTES + BYTES_PER_BYTE * size / 1e6))
    return above, [duration(run.seconds), f"{run.megabytes:.0f}", figure(above)]


def shapes(_: Arguments) -> Iterator[str]:
    WORK.mkdir(parents=True, exist_ok=True)
    far, count = [], 0
    for name, (lines_of, commands) in SHAPES.items():
        paths = [WORK / f"shape-{n}" for n in ORDERS]
        for n, path in zip(ORDERS, paths, strict=True):
            random.seed(n)
            path.write_text("".join(line + "\n" for line in lines_of(n)))
        for command in commands:
            results = [measured(command, path) for path in paths]
            count += 1
            if max(above for above, _ in results) > FAR_ABOVE:
                far.append(row(name, f"`{command}`", *chain(*(cells for _, cells in results))))
    yield f"Of {count} pairs of a shape and a command, {len(far)} are over {FAR_ABOVE} times their floor at some size."
    yield ""
    yield header("shape", "command", *chain(*((f"at {n}", "MB", "÷ floor") for n in ORDERS)))
    yield from far
