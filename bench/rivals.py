"""Runs the peers. Each time is that of the call alone, without starting the program or reading the matrix."""

import os
import re
import shutil
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from importlib.metadata import version
from pathlib import Path

from measure import BUILD, ROOT, WORK, Refused, Run, best_blas, matrix_file, run_process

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
SPASM_PRIME = 42013


@dataclass(frozen=True)
class Result:
    """No seconds if the peer failed or passed the limit; `note` then says which."""

    seconds: float | None
    lines: Sequence[str] = ()
    note: str = ""
    # Of the whole process.
    wall: float = 0


def run_peer(command: Sequence[str | Path], limit: float, script: str = "") -> Result:
    try:
        done = subprocess.run(command, input=script, capture_output=True, text=True, timeout=limit, env=best_blas())
        seconds, *lines = done.stdout.split()
        return Result(float(seconds), lines)
    except subprocess.TimeoutExpired:
        return Result(None, note=f"over {limit:g} s")
    except ValueError:
        return Result(None, note="failed")


def race(peers: Sequence[Callable[[float], Result]], limit: float) -> list[Result]:
    """Runs each peer, given its time limit. One that is stopped after another has finished is only called slower.

    The limit grows eightfold until some peer finishes, so that the wait is not far above the best time.
    """
    results = [Result(None, note="over")] * len(peers)
    for allowed in (limit / 64, limit / 8, limit):
        for index, peer in enumerate(peers):
            best = min((result.wall for result in results if result.seconds is not None), default=allowed)
            if results[index].note.startswith("over"):
                start = time.perf_counter()
                results[index] = replace(peer(min(allowed, 2 * best + 1)), wall=time.perf_counter() - start)
        if any(result.seconds is not None for result in results):
            return [replace(result, note="slower") if result.note.startswith("over") else result for result in results]
    return results


def is_sparse(name: str) -> bool:
    with matrix_file(name).open() as file:
        return file.readline().rstrip().endswith("M")


def pari(name: str, task: str, limit: float) -> Result:
    rows = matrix_file(name).read_text().splitlines()[1:]
    script = "A = [" + ";".join(",".join(row.split()) for row in rows) + "];" + GP_TIMER + GP_TASKS[task] + "\n"
    return run_peer(["gp", "-q", "-f", "-s", "2G", "-D", "parisizemax=8G"], limit, script)


def python_flint(name: str, task: str, limit: float) -> Result:
    return run_peer([sys.executable, ROOT / "bench/peers/python_flint.py", task, matrix_file(name)], limit)


def flint_forms(name: str, task: str, limit: float) -> Result:
    return run_peer([sys.executable, ROOT / "bench/peers/flint_forms.py", task, matrix_file(name)], limit)


def library_call(name: str, library: str, limit: float, build: Path = BUILD) -> Result:
    return run_peer([build / "bench/bench_call", library, matrix_file(name)], limit)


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


def spasm_program() -> str | None:
    """bench/run says how to get it."""
    return shutil.which(os.environ.get("SPASM_RANK") or "spasm-rank")


def spasm(program: str, name: str, limit: float) -> tuple[Run, int]:
    """With the rank modulo SPASM_PRIME."""
    command = [program, "--modulus", str(SPASM_PRIME), "--matrix", str(matrix_file(name))]
    status, run, errors = run_process(command, WORK / "spasm-output", best_blas(), limit)
    found = re.search(r"done in ([\d.]+) s rank = (\d+)", errors)
    if status != 0 or found is None:
        raise Refused(errors)
    return replace(run, seconds=float(found[1])), int(found[2])


def versions() -> str:
    gp = subprocess.check_output(["gp", "--version-short"], text=True).strip()
    return f"PARI {gp}, LinBox {pkg_config('--modversion')[0]}, python-flint {version('python-flint')}"
