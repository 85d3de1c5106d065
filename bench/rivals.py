"""Runs the peers. Each time is that of the call alone, without starting the program or reading the matrix."""

import subprocess
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from importlib.metadata import version
from pathlib import Path

from measure import BUILD, ROOT, WORK, best_blas, matrix_file

# Repeats a quick call until the millisecond clock can time it.
GP_TIMER = """
timed(f) = my(calls = 1, best = oo, spent = 0, t); \
  while(spent < 100, t = getwalltime(); for(i = 1, calls, R = f()); t = getwalltime() - t; spent += t; \
    if(t < 20, calls *= 2, best = min(best, t / calls))); printf("%.10f\\n", best / 1000);
"""
GP_TASKS = {
    "form": "timed(() -> matsnf(A)); foreach(Vecrev(R), s, print(s));",
    "transform": "timed(() -> matsnf(A, 1)); print(1 + exponent(R[1..2]));",
    "hermite": "timed(() -> my(d = matdet(A)); if(d, mathnfmod(A, abs(d)), mathnf(A)));",
}


@dataclass(frozen=True)
class Result:
    """No seconds if the peer failed or passed the limit; `note` then says which."""

    seconds: float | None
    lines: Sequence[str] = ()
    note: str = ""


def run_peer(command: Sequence[str | Path], limit: float, script: str = "") -> Result:
    try:
        done = subprocess.run(command, input=script, capture_output=True, text=True, timeout=limit, env=best_blas())
        seconds, *lines = done.stdout.split()
        return Result(float(seconds), lines)
    except subprocess.TimeoutExpired:
        return Result(None, note=f"> {limit:g} s")
    except ValueError:
        return Result(None, note="failed")


def is_sparse(name: str) -> bool:
    with matrix_file(name).open() as file:
        return file.readline().rstrip().endswith("M")


def pari(name: str, task: str, limit: float) -> Result:
    rows = matrix_file(name).read_text().splitlines()[1:]
    script = "A = [" + ";".join(",".join(row.split()) for row in rows) + "];" + GP_TIMER + GP_TASKS[task] + "\n"
    return run_peer(["gp", "-q", "-f", "-s", "2G", "-D", "parisizemax=8G"], limit, script)


def python_flint(name: str, task: str, limit: float) -> Result:
    return run_peer([sys.executable, ROOT / "bench/peers/python_flint.py", task, matrix_file(name)], limit)


def library_call(name: str, library: str, limit: float) -> Result:
    return run_peer([BUILD / "bench/bench_call", library, matrix_file(name)], limit)


def pkg_config(*arguments: str) -> list[str]:
    return subprocess.check_output(["pkg-config", *arguments, "linbox"], text=True).split()


@cache
def linbox_program() -> Path:
    source, program = ROOT / "bench/peers/linbox.cpp", WORK / "linbox"
    if not program.exists() or program.stat().st_mtime < source.stat().st_mtime:
        flags = ["-O2", "-fopenmp", "-w", *pkg_config("--cflags", "--libs")]
        subprocess.run(["c++", source, "-o", program, *flags], check=True)
    return program


def linbox(name: str, limit: float) -> Result:
    return run_peer([linbox_program(), matrix_file(name)], limit)


def versions() -> str:
    gp = subprocess.check_output(["gp", "--version-short"], text=True).strip()
    return f"PARI {gp}, LinBox {pkg_config('--modversion')[0]}, python-flint {version('python-flint')}"
