"""Runs smith on one matrix, checks the answer and reads the times."""

import filecmp
import os
import re
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BUILD = ROOT / "build"
WORK = BUILD / "bench-work"
# bench/run builds the latest release here.
RELEASE = BUILD / "release/build/smith"
# Optional: published matrices and answers from other programs, beside the checkout.
REFERENCE = ROOT.parent / "shared"

# Rounds for a table whose differences are smaller than the drift of a single run.
STEADY_ROUNDS = 5

PHASES = (
    ("rank", "pairing", "inverse mod p", "largest factor"),
    ("projection", "batches", "deflation", "tail", "generators", "index massagers", "border", "sparse elimination",
     "pruning", "planning a sweep", "sweep", "elimination in rounds", "array elimination", "withheld rows",
     "tall core"),
    ("determinant bound", "conditioning", "determinants mod p", "unimodularity"),
)  # fmt: skip


def best_blas() -> dict[str, str]:
    """The environment for the baseline and the peers, in which OpenBLAS picks its best kernel."""
    return {name: value for name, value in os.environ.items() if not name.startswith("OPENBLAS_")}


def dgemm(n: int) -> tuple[float, str]:
    """G(n), and the BLAS that ran it."""
    lines = subprocess.check_output([BUILD / "bench/bench_dgemm", str(n)], env=best_blas(), text=True).splitlines()
    return float(lines[0]), " ".join(lines[1:])


def is_available(name: str) -> bool:
    return "-" in name or any(REFERENCE.glob(f"data/*/{name}.txt"))


def matrix_file(name: str) -> Path:
    """A generated matrix such as random-1000-8-1, written on first use, or a published one such as edim242."""
    if "-" not in name:
        return next(REFERENCE.glob(f"data/*/{name}.txt"))
    path = WORK / name
    if not path.exists():
        WORK.mkdir(parents=True, exist_ok=True)
        partial = path.with_suffix(".partial")
        # In a process of its own: a child's peak memory starts at its parent's.
        with partial.open("w") as out:
            subprocess.run([sys.executable, ROOT / "bench/matrices.py", name], stdout=out, check=True)
        partial.rename(path)
    return path


@dataclass(frozen=True)
class Run:
    seconds: float
    megabytes: float
    stats: dict[str, float]
    output: Path

    @property
    def phases(self) -> list[float]:
        return [sum(self.stats.get(name, 0) for name in phase) for phase in PHASES]

    @property
    def seconds_without_writing(self) -> float:
        return self.seconds - self.stats.get("writing", 0)


class Refused(Exception):
    """The command ended at a resource limit."""


class Stopped(Exception):
    """The command passed its time limit."""


def kill(pid: int) -> None:
    with suppress(ProcessLookupError):
        os.kill(pid, signal.SIGKILL)


def run_process(
    command: Sequence[str | Path], output: Path, environment: dict[str, str], limit: float | None
) -> tuple[int, Run, str]:
    """The exit status, the measurements and the standard error of any program."""
    errors = WORK / "errors"
    with output.open("w") as out, errors.open("w") as err:
        start = time.perf_counter()
        child = subprocess.Popen(command, stdout=out, stderr=err, env=environment)
        timer = threading.Timer(limit or 0, kill, [child.pid])
        if limit is not None:
            timer.start()
        try:
            _, status, usage = os.wait4(child.pid, 0)
            seconds = time.perf_counter() - start
        finally:
            timer.cancel()
    child.returncode = os.waitstatus_to_exitcode(status)
    if limit is not None and seconds >= limit:
        raise Stopped
    text = errors.read_text()
    stats = {name: float(value) for name, value in re.findall(r"^(.+?): +([\d.]+) s$", text, re.M)}
    megabytes = usage.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
    return child.returncode, Run(seconds, megabytes, stats, output), text


def run_once(
    arguments: Sequence[str | Path], kernel: str = "", program: Path = BUILD / "smith", limit: float | None = None
) -> Run:
    output = WORK / ("release-output" if program == RELEASE else "output")
    environment = os.environ | ({"SMITH_KERNEL": kernel} if kernel else {})
    status, run, errors = run_process([program, *arguments, "--stats"], output, environment, limit)
    if status == 3:
        raise Refused(errors)
    if status != 0:
        sys.exit(f"smith {' '.join(map(str, arguments))} failed:\n{errors}")
    return run


def in_turns(*commands: Callable[[], Run], at_least: int = 1) -> list[Run]:
    """The fastest of up to nine runs of each: `at_least`, or as many as start within three seconds for each.

    They take turns, so that a drift in the machine's speed stays out of their ratios.
    """
    rounds = [[command() for command in commands] for _ in range(at_least)]
    while len(rounds) < 9 and sum(run.seconds for runs in rounds for run in runs) < 3 * len(commands):
        rounds.append([command() for command in commands])
    return [min(runs, key=lambda run: run.seconds) for runs in zip(*rounds, strict=True)]


def run_smith(*arguments: str | Path, kernel: str = "") -> Run:
    return in_turns(lambda: run_once(arguments, kernel))[0]


def beside_release(*arguments: str | Path) -> tuple[Run, Run | None]:
    """The same command by this tree and by the release, unless that refuses it. They must print the same."""
    try:
        ours, theirs = in_turns(lambda: run_once(arguments), lambda: run_once(arguments, program=RELEASE))
    except Refused:
        return run_smith(*arguments), None
    if not filecmp.cmp(ours.output, theirs.output, shallow=False):
        sys.exit(f"the release disagrees on {' '.join(map(str, arguments))}")
    return ours, theirs


@cache
def known_factors(name: str) -> list[str]:
    """The stored answer, if there is one; otherwise an empty list, which the first checked run fills."""
    if name.startswith("cycle-"):
        n = name.split("-")[1]
        return ["1"] * (int(n) - 2) + [n, "0"]
    if "-" not in name:
        return matrix_file(name).with_suffix(".expected").read_text().split()
    stored = REFERENCE / "expected" / name
    lines = stored.read_text().splitlines() if stored.exists() else []
    return [factor for factor, count in map(str.split, lines) for _ in range(int(count))]


def check_factors(name: str, factors: Sequence[str], source: str) -> None:
    """Ones and zeros aside, as some programs leave them out."""
    if [s for s in factors if s not in ("0", "1")] != [s for s in known_factors(name) if s not in ("0", "1")]:
        sys.exit(f"{source} disagrees on {name}")


def check_form(name: str, run: Run) -> str:
    """Checks what `form --list` printed, and says what against."""
    path = matrix_file(name)
    factors = run.output.read_text().split()
    check = "known"
    if not known_factors(name):
        with path.open() as file:
            rows, cols = map(int, file.readline().split()[:2])
        check = "residues" if rows * cols < 2e8 or rows == cols < 5e4 else "own proof"
        if check == "residues":
            subprocess.run([BUILD / "bench/bench_crosscheck", path, run.output], check=True)
        known_factors(name).extend(factors)
    if factors != known_factors(name):
        sys.exit(f"smith is wrong on {name}")
    return check


def run_form(name: str, *options: str, kernel: str = "") -> Run:
    """A run whose answer has been checked."""
    run = run_smith("form", "--list", matrix_file(name), *options, kernel=kernel)
    check_form(name, run)
    return run


def run_into_folder(name: str, command: str, *options: str, verify: bool) -> tuple[Run, Path]:
    """For a name that run_form has seen."""
    folder = WORK / "result"
    run = run_smith(command, matrix_file(name), "-o", folder, *options)
    check_factors(name, (folder / "S.txt").read_text().split()[2:], f"smith {command}")
    if verify:
        subprocess.run([BUILD / "smith", "verify", matrix_file(name), folder], check=True, stdout=subprocess.DEVNULL)
    return run, folder
