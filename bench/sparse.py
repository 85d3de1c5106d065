"""The section on sparse matrices: the form beside the release and SpaSM, and what the other questions cost."""

import filecmp
import random
import re
import shutil
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import rivals
from measure import RELEASE, WORK, Refused, Run, Stopped, check_form, is_available, known_factors, matrix_file, run_once
from tables import Arguments, Lines, duration, figure, header, row

# A name without its last number stands for the whole complex.
FORMS = (
    "matching-12-4", "chess-7-7-5", "matching-13-4", "bar-4-4", "grid-200", "torus-20", "regular-10000-4-1",
    "matching-13",
)  # fmt: skip
QUESTIONS = ("chess-6-6-4", "grid-100", "regular-10000-4-1", "matching-11-4")
COMMANDS = (
    "cokernel --generators --torsion --to sms",
    "cokernel --generators --to sms",
    "transform --want V,Uinv --to sms",
    "kernel --to sms",
    "solve",
    "massager",
)
FOLDER = WORK / "sparse-result"

# A run, or why there is none.
Outcome = Run | str


def fastest(command: Callable[[], Run], limit: float) -> Outcome:
    """Of up to five runs, as many as start within two seconds."""
    runs: list[Run] = []
    start = time.perf_counter()
    try:
        while len(runs) < 5 and time.perf_counter() - start < 2:
            runs.append(command())
    except Stopped:
        return f"over {limit:g} s"
    except Refused:
        return "refused"
    return min(runs, key=lambda run: run.seconds)


def time_cell(outcome: Outcome) -> str:
    return duration(outcome.seconds) if isinstance(outcome, Run) else outcome


def memory_cell(outcome: Outcome) -> str:
    return f"{outcome.megabytes:.0f}" if isinstance(outcome, Run) else ""


def ratio_cell(outcome: Outcome, base: Outcome) -> str:
    return figure(outcome.seconds / base.seconds) if isinstance(outcome, Run) and isinstance(base, Run) else ""


def maps_of(name: str) -> list[str]:
    """The boundary maps of a complex such as matching-13 or chess-7-7; none for the name of a matrix."""
    match name.split("-"):
        case ["matching", points]:
            return [f"{name}-{k}" for k in range(1, int(points) // 2)]
        case ["chess", ranks, files]:
            return [f"{name}-{k}" for k in range(1, min(int(ranks), int(files)))]
    return []


def is_sparse_matrix(name: str) -> bool:
    return not maps_of(name) and is_available(name) and rivals.is_sparse(name)


def shape_of(name: str) -> tuple[int, int]:
    with matrix_file(name).open() as file:
        rows, cols = map(int, file.readline().split()[:2])
    return rows, cols


def rank_from(name: str, answer: Path) -> int:
    """The rank modulo SpaSM's prime that follows from smith's answer; for a complex, the sum over its maps."""
    text = answer.read_text()
    if not (maps := maps_of(name)):
        return sum(int(factor) % rivals.SPASM_PRIME != 0 for factor in text.split())
    cells = shape_of(maps[0])[1] + sum(shape_of(one)[0] for one in maps)
    free = sum(int(rank or 1) for rank in re.findall(r"= Z(?:\^(\d+))?(?: |$)", text, re.M))
    return (cells - free) // 2


def run_spasm(program: str, name: str, expected_rank: int | None, limit: float) -> Run:
    """On a matrix, or on each map of a complex in turn."""
    runs, total_rank = [], 0
    deadline = time.perf_counter() + limit
    for one in maps_of(name) or [name]:
        run, rank = rivals.spasm(program, one, deadline - time.perf_counter())
        runs.append(run)
        total_rank += rank
    if expected_rank not in (None, total_rank):
        sys.exit(f"SpaSM disagrees on {name}")
    return replace(max(runs, key=lambda run: run.megabytes), seconds=sum(run.seconds for run in runs))


def run_invariants(name: str, limit: float) -> tuple[Sequence[str | Path], Outcome]:
    """The command for the form or the homology, and this tree's run of it."""
    maps = [matrix_file(one) for one in maps_of(name)]
    command: list[str | Path] = ["homology", "--rows", *maps] if maps else ["form", "--list", matrix_file(name)]
    outcome = fastest(partial(run_once, command, limit=limit), limit)
    if isinstance(outcome, Run) and known_factors(name):
        check_form(name, outcome)
    return command, outcome


def form_row(name: str, limit: float) -> str:
    command, ours = run_invariants(name, limit)
    release = fastest(partial(run_once, command, program=RELEASE, limit=limit), limit)
    if isinstance(ours, Run) and isinstance(release, Run) and not filecmp.cmp(ours.output, release.output, False):
        sys.exit(f"the release disagrees on {name}")
    spasm: Outcome = ""
    if program := rivals.spasm_program():
        rank = rank_from(name, ours.output) if isinstance(ours, Run) else None
        spasm = fastest(partial(run_spasm, program, name, rank, limit), limit)
    others = (cell for run in (release, spasm) for cell in (time_cell(run), memory_cell(run), ratio_cell(run, ours)))
    return row(f"`homology` of {name}" if maps_of(name) else name, time_cell(ours), memory_cell(ours), *others)


def right_side(name: str, is_nonsingular: bool) -> Path:
    """A random column; unless every column has a solution, the matrix times one."""
    rows, cols = shape_of(name)
    draws = random.Random(1)
    b = x = [int(21 * draws.random()) - 10 for _ in range(cols)]
    if not is_nonsingular:
        b = [0] * rows
        with matrix_file(name).open() as file:
            file.readline()
            for i, j, value in (map(int, line.split()) for line in file):
                b[i - 1] += value * x[j - 1]  # the closing line adds nothing
    path = WORK / "right-side"
    path.write_text(f"{rows} 1\n" + "".join(f"{entry}\n" for entry in b))
    return path


def run_afresh(command: Sequence[str | Path], limit: float) -> Run:
    """Replacing an earlier result would wait for the disk."""
    shutil.rmtree(FOLDER, ignore_errors=True)
    return run_once(command, limit=limit)


def question_cells(name: str, command: Sequence[str | Path], form: Run, limit: float) -> list[str]:
    has_folder = command[0] in ("transform", "massager")
    run = fastest(partial(run_afresh, [*command, "-o", FOLDER] if has_folder else command, limit), limit)
    if not isinstance(run, Run):
        return [run, *[""] * 6]
    size = sum(path.stat().st_size for path in (FOLDER.iterdir() if has_folder else [run.output]))
    check: Outcome = ""
    if has_folder:
        check = fastest(partial(run_once, ["verify", matrix_file(name), FOLDER], limit=limit), limit)
        shutil.rmtree(FOLDER)
    ratios = ratio_cell(run, form), figure(run.seconds_without_writing / form.seconds)
    writing = figure(size / 1e6), duration(run.stats.get("writing", 0))
    return [time_cell(run), *ratios, *writing, memory_cell(run), time_cell(check)]


def question_rows(name: str, limit: float) -> Lines:
    form = run_invariants(name, limit)[1]
    yield row(name, "`form`", time_cell(form), *[""] * 4, memory_cell(form), "")
    if not isinstance(form, Run):
        return
    rows, cols = shape_of(name)
    is_nonsingular = rows == cols and "0" not in form.output.read_text().split()
    for words in COMMANDS:
        command: list[str | Path] = [*words.split(), matrix_file(name)]
        if words == "solve":
            command.append(right_side(name, is_nonsingular))
        if words != "massager" or is_nonsingular:
            yield row("", f"`{words}`", *question_cells(name, command, form, limit))


def sparse(arguments: Arguments) -> Lines:
    yield header("matrix", "`form`", "MB", "release", "MB", "÷ smith", "SpaSM", "MB", "÷ smith")
    for name in arguments.matrices or FORMS:
        if maps_of(name) or is_sparse_matrix(name):
            yield form_row(name, arguments.limit)
    titles = "time", "÷ `form`", "the same without writing", "MB written", "writing", "MB of memory", "`verify`"
    yield "\n" + header("matrix", "command", *titles)
    for name in filter(is_sparse_matrix, arguments.matrices or QUESTIONS):
        yield from question_rows(name, arguments.limit)
