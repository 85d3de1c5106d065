"""Forms over polynomial rings and Frobenius forms, beside PARI, SymPy, Macaulay2, Singular and Sage.

    python bench/polynomials.py [--limit SECONDS] [--sage PYTHON] [forms] [frobenius] [modular] [small]

It needs python-flint, and the targets bench_polynomial_call and bench_dgemm in build/. A peer that is not installed is
left out. Times are of the call alone. By default a peer is stopped once smith has met its target against it.
Each section takes up to two minutes.
"""

import argparse
import importlib
import os
import random
import select
import shutil
import signal
import subprocess
import sys
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from measure import BUILD, WORK, best_blas, dgemm
from tables import duration, header, row

flint: Any = importlib.import_module("flint")
SECONDS_TO_LOAD = 30
P30 = 2**30 - 35
Rows = list[list[Any]]


@dataclass
class Case:
    title: str
    question: str
    p: int
    make: Callable[[random.Random], Rows]
    # How many times faster than the best peer smith should be.
    target: float = 1

    @property
    def ring(self) -> str:
        return f"GF({self.p})[x]" if self.p else "Q[x]"

    def texts(self) -> list[list[str]]:
        """The entries, from a file that is written on first use."""
        if not self.path.exists():
            WORK.mkdir(parents=True, exist_ok=True)
            rows = self.make(random.Random(1))
            self.path.write_text("".join(",".join(map(str, line)) + "\n" for line in rows))
        return [line.split(",") for line in self.path.read_text().splitlines()]

    @property
    def path(self) -> Path:
        return WORK / "-".join(["polynomials", self.question, str(self.p), *self.title.replace(",", "").split()])


def polynomial(draw: random.Random, p: int, degree: int, is_monic: bool = False) -> Any:
    coefficients = [draw.randrange(p) if p else draw.randint(-128, 127) for _ in range(degree + 1)]
    coefficients[-1] = 1 if is_monic else coefficients[-1]
    return flint.nmod_poly(coefficients, p) if p else flint.fmpz_poly(coefficients)


def random_form(n: int, degree: int, p: int) -> Callable[[random.Random], Rows]:
    return lambda draw: [[polynomial(draw, p, degree) for _ in range(n)] for _ in range(n)]


def planted_form(n: int, degree: int, p: int) -> Callable[[random.Random], Rows]:
    """L D R. D has 1, f, f g and f g h, n/4 times each; L is constant, and R unimodular of degree 1."""

    def make(draw: random.Random) -> Rows:
        factors = [polynomial(draw, p, 0, True)]
        for _ in range(3):
            factors.append(factors[-1] * polynomial(draw, p, max(1, (degree - 1) // 3), True))
        a = [[factors[4 * i // n] * (i == j) for j in range(n)] for i in range(n)]
        for i in range(n // 2):
            for j in range(n // 2, n):
                a[i][j] = a[i][i] * polynomial(draw, p, 1)
        for _ in range(2):
            for _ in range(8 * n if p else 3 * n):
                i, j = draw.sample(range(n), 2)
                c = draw.randrange(1, p) if p else draw.choice((-1, 1))
                a[i] = [x + c * y for x, y in zip(a[i], a[j], strict=True)]
            a = [list(line) for line in zip(*a, strict=True)]
        return a

    return make


def random_constants(n: int, p: int) -> Callable[[random.Random], Rows]:
    return lambda draw: [[draw.randrange(p) if p else draw.randint(-128, 127) for _ in range(n)] for _ in range(n)]


def planted_constants(n: int, p: int) -> Callable[[random.Random], Rows]:
    """Conjugate to n/25 companion matrices of f and as many of f g, of degrees 5 and 20."""

    def make(draw: random.Random) -> Rows:
        f = polynomial(draw, p, 5, True)
        a = [[0] * n for _ in range(n)]
        start = 0
        for factor in [f, f * polynomial(draw, p, 15, True)] * (n // 25):
            size = factor.degree()
            for k in range(size):
                a[start + k][start + size - 1] = -int(factor[k])
                if k:
                    a[start + k][start + k - 1] = 1
            start += size
        if p:
            while (change := flint.nmod_mat(random_constants(n, p)(draw), p)).det() == 0:
                pass
            rows: Rows = change.solve(flint.nmod_mat(a, p) * change).tolist()
            return rows
        for _ in range(4 * n):
            i, j = draw.sample(range(n), 2)
            a[i] = [x + y for x, y in zip(a[i], a[j], strict=True)]
            for line in a:
                line[j] -= line[i]
        return a

    return make


def cube_laplacian(_: random.Random) -> Rows:
    return [[8 * (i == j) - ((i ^ j).bit_count() == 1) for j in range(256)] for i in range(256)]


def cases(section: str) -> Iterator[Case]:
    if section == "forms":
        for p, n, degree in ((2, 100, 10), (P30, 100, 10), (0, 40, 3)):
            for kind, make in (("random", random_form), ("planted", planted_form)):
                yield Case(f"{kind}, order {n}, degree {degree}", "form", p, make(n, degree, p), 30)
    elif section == "frobenius":
        yield Case("random, order 200", "frobenius", 0, random_constants(200, 0), 10)
        yield Case("planted, order 200", "frobenius", 0, planted_constants(200, 0), 10)
        yield Case("Laplacian of the 8-cube", "frobenius", 0, cube_laplacian, 10)
    else:
        for n in (3, 6, 10):
            for p in (P30, 0):
                yield Case(f"random, order {n}, degree 3", "form", p, random_form(n, 3, p))
                yield Case(f"random, order {n}", "frobenius", p, random_constants(n, p))


def smith_call(case: Case, question: str) -> float:
    if not case.path.exists():
        case.texts()
    command: list[Any] = [BUILD / "bench/bench_polynomial_call", question, case.ring, case.path]
    return float(subprocess.check_output(command, text=True).split()[0])


# Each script prints "ready", repeats the call for a tenth of a second, and prints the seconds of one.


def pari(case: Case, _: str) -> tuple[list[str], str] | None:
    matrix = ";".join(map(",".join, case.texts()))
    call = "matsnf(A,2)" if case.question == "form" else "matfrobenius(A,1)"
    return ["gp", "-q", "-f", "-s", "2G"], (
        f'A=[{matrix}]{f"*Mod(1,{case.p})" if case.p else ""};print("ready");'
        f't=getabstime();k=0;until(getabstime()-t>100,{call};k++);printf("%.9f\\n",(getabstime()-t)/1000./k)\n'
    )


def macaulay2(case: Case, _: str) -> tuple[list[str], str] | None:
    if case.question != "form":
        return None
    matrix = "},{".join(map(",".join, case.texts()))
    return ["M2", "--script", "/dev/stdin"], (
        f"R={f'ZZ/{case.p}' if case.p else 'QQ'}[x];A=matrix(R,{{{{{matrix}}}}});"
        '<< "ready" << endl << flush;t=cpuTime();k=0;'
        "while cpuTime()-t<0.1 do (smithNormalForm(matrix entries A,ChangeMatrix=>{false,false});k=k+1);"
        "print((cpuTime()-t)/k)\n"
    )


def singular(case: Case, _: str) -> tuple[list[str], str] | None:
    if case.question != "form":
        return None
    n, matrix = len(case.texts()), ",".join(map(",".join, case.texts()))
    return ["Singular", "-q", "--ticks-per-sec=1000"], (
        f'LIB "jacobson.lib";ring r={case.p},x,dp;matrix A[{n}][{n}]={matrix};"ready";int t=rtimer;int k=0;'
        'while(rtimer-t<100){def S=smith(A);kill S;k++;};string((rtimer-t)*1000 div k)+"e-6";quit;\n'
    )


def in_python(python: str, setup: str, call: str) -> tuple[list[str], str]:
    return [python, "-"], (
        f"import time\n{setup}\nprint('ready', flush=True)\nt, k = time.perf_counter(), 0\n"
        f"while time.perf_counter() - t < 0.1:\n    {call}\n    k += 1\nprint((time.perf_counter() - t) / k)\n"
    )


def sympy(case: Case, _: str) -> tuple[list[str], str] | None:
    if case.question != "form":
        return None
    setup = (
        "from sympy import GF, QQ, Symbol\nfrom sympy.polys.matrices import DomainMatrix, normalforms\n"
        f"R = {f'GF({case.p})' if case.p else 'QQ'}[Symbol('x')]\nx = R.gens[0]\n"
        f"rows = [[R.zero + eval(e.replace('^', '**')) for e in line] for line in {case.texts()}]\n"
        "A = DomainMatrix(rows, (len(rows), len(rows)), R)"
    )
    return in_python(sys.executable, setup, "normalforms.invariant_factors(A)")


def sage(case: Case, python: str) -> tuple[list[str], str] | None:
    field = f"GF({case.p})" if case.p else "QQ"
    setup = "from sage.all__sagemath_modules import GF, QQ, matrix\n"
    if case.question == "form":
        setup += f"R = {field}['x']\nx = R.gen()\n"
        setup += f"A = matrix(R, [[eval(e.replace('^', '**')) for e in line] for line in {case.texts()}])"
        return in_python(python, setup, "A.__copy__().smith_form(transformation=False)")
    setup += f"A = matrix({field}, [list(map(int, line)) for line in {case.texts()}])"
    return in_python(python, setup, "A.__copy__().rational_form(format='invariants')")


PEERS = {"PARI": pari, "SymPy": sympy, "Macaulay2": macaulay2, "Singular": singular, "Sage": sage}


def peer_call(job: tuple[list[str], str] | None, limit: float) -> str:
    if job is None or not shutil.which(job[0][0]):
        return ""
    (WORK / "peer-script").write_text(job[1])
    with (WORK / "peer-script").open() as script:
        process = subprocess.Popen(
            job[0], stdin=script, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, bufsize=0, env=best_blas(),
            start_new_session=True,
        )  # fmt: skip
    assert process.stdout is not None
    try:
        while select.select([process.stdout], [], [], SECONDS_TO_LOAD)[0]:
            if process.stdout.readline() in (b"ready\n", b""):
                break
        else:
            return "not loaded"
        if not select.select([process.stdout], [], [], limit)[0]:
            return "> " + duration(limit)
        return duration(float(process.stdout.readline()))
    except ValueError:
        return "failed"
    finally:
        os.killpg(process.pid, signal.SIGKILL)
        process.wait()


def beside_peers(section: str, arguments: argparse.Namespace) -> Iterator[str]:
    yield header("question", "ring", "matrix", "smith", *PEERS)
    for case in cases(section):
        seconds = smith_call(case, case.question)
        limit = arguments.limit or max(2 if section == "small" else 0.5, 1.1 * case.target * seconds)
        cells = [peer_call(peer(case, arguments.sage), limit) for peer in PEERS.values()]
        yield row(case.question, case.ring, case.title, duration(seconds), *cells)


def beside_dgemm() -> Iterator[str]:
    yield header("p", "matrix of order 2000", "Frobenius form", "with P")
    for p in (2, 65521, P30):
        for kind, make in (("random", random_constants), ("planted", planted_constants)):
            case = Case(f"{kind}, order 2000", "frobenius", p, make(2000, p))
            times = [smith_call(case, question) for question in ("frobenius", "similarity")]
            g = dgemm(2000)[0]
            yield row(str(p), kind, *(f"{duration(seconds)}, {seconds / g:.1f} G" for seconds in times))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("sections", nargs="*", default=["forms", "frobenius", "modular", "small"])
    parser.add_argument("--limit", type=float, help="the seconds that each peer gets")
    parser.add_argument("--sage", default="", help="a Python that has Sage")
    arguments = parser.parse_args()
    for section in arguments.sections:
        for line in beside_dgemm() if section == "modular" else beside_peers(section, arguments):
            print(line, flush=True)
        print()


if __name__ == "__main__":
    main()
