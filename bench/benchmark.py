"""Measures smith beside dgemm and the peers, checks every answer, and prints the tables of docs/performance.md."""

import argparse
import os
import platform
import re
import subprocess
import sys
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

import rivals
from measure import (
    BUILD,
    ROOT,
    Run,
    check_factors,
    dgemm,
    is_available,
    matrix_file,
    run_form,
    run_into_folder,
    run_smith,
)
from plot import log_log

# In G(1009).
TARGETS = {
    "vandermonde-1009": 60, "random-1000-8-1": 30, "sylvester-10": 14, "planted-500-1": 40, "random-200-256-1": 80,
    "cube-10": 27, "graph-1000-1": 60, "wide-500-700-1": 40, "edim242": 4, "matching-11-4": 80, "chess-7-7-5": 2400,
}  # fmt: skip
WITHOUT_TARGET = (
    "vandermonde-997", "vandermonde-1013", "random-1024-8-2", "random-2000-8-1", "planted-500-2", "planted-1000-1",
    "matching-12-4", "cycle-1000000",
)  # fmt: skip
AGAINST_PEERS = (
    "vandermonde-101", "vandermonde-211", "vandermonde-1009", "random-200-8-1", "random-1000-8-1", "sylvester-10",
    "planted-500-1", "cube-10", "graph-200-1", "edim242", "chess-6-6-4", "matching-11-4",
)  # fmt: skip
SMALL = (
    "random-3-8-1", "random-3-64-1", "vandermonde-5", "random-8-8-1", "wide-12-16-1", "planted-16-1", "random-20-8-1",
    "wide-20-28-1", "graph-24-1", "cube-5", "vandermonde-53", "wide-50-70-1", "sylvester-7", "random-100-8-1",
    "planted-100-1", "wide-150-200-1", "random-200-2-1",
)  # fmt: skip
ORDERS = (53, 101, 211, 503, 1009, 2003, 5003, 10007)

Arguments = argparse.Namespace
Lines = Iterator[str]


def figure(value: float) -> str:
    return f"{value:.0f}" if value >= 100 else f"{value:.3g}"


def duration(seconds: float) -> str:
    scale, unit = (1, "s") if seconds >= 1 else (1e3, "ms") if seconds >= 1e-3 else (1e6, "µs")
    return f"{figure(seconds * scale)} {unit}"


def row(*cells: object) -> str:
    return "| " + " | ".join(map(str, cells)) + " |"


def header(*titles: str) -> str:
    return row(*titles) + "\n|---" + "|--:" * (len(titles) - 1) + "|"


def run_cells(run: Run) -> list[str]:
    return [*map(duration, run.phases), f"{run.megabytes:.0f}"]


def peer_cells(ours: float, results: Sequence[rivals.Result]) -> list[str]:
    """Each peer's time, and then how many times faster smith is than the best."""
    finished = [result.seconds for result in results if result.seconds is not None]
    cells = [result.note if result.seconds is None else duration(result.seconds) for result in results]
    return [*cells, figure(min(finished) / ours) if finished else ""]


def checked(name: str, peer: str, result: rivals.Result) -> rivals.Result:
    if result.seconds is not None:
        check_factors(name, result.lines, peer)
    return result


def machine(_: Arguments) -> Lines:
    cpu_info = Path("/proc/cpuinfo").read_text() if Path("/proc/cpuinfo").exists() else ""
    cpu = re.findall(r"^(model name|cpu family)\s*: (.*)", cpu_info, re.M)[:2]
    model = ", ".join(f"{key} {value}".removeprefix("model name ") for key, value in reversed(cpu))
    yield f"- {os.cpu_count()} cores of {model or platform.machine()}"
    yield f"- {subprocess.check_output(['c++', '--version'], text=True).splitlines()[0]}; {dgemm(8)[1]}"
    yield f"- {rivals.versions()}"


def targets(arguments: Arguments) -> Lines:
    yield header("matrix", "time", "G(1009)", "in G", "target", "phase 1", "phase 2", "phase 3", "MB", "checked by")
    for name in filter(is_available, arguments.matrices or [*TARGETS, *WITHOUT_TARGET]):
        matrix_file(name)
        before = dgemm(1009)[0]
        run, check = run_form(name, "--method", arguments.method)
        g = min(before, dgemm(1009)[0])
        target = TARGETS.get(name, "") if arguments.method == "auto" else ""
        yield row(name, duration(run.seconds), duration(g), figure(run.seconds / g), target, *run_cells(run), check)


def form_and_massager(name: str, *, verify: bool) -> tuple[Run, float, str]:
    """Short runs take turns, so that a drift in the machine's speed stays out of their ratio."""
    form, check = run_form(name)
    massager = run_into_folder(name, "massager", verify=verify)[0].seconds_without_writing
    for _ in range(2 if form.seconds < 5 else 0):
        form = min(form, run_form(name)[0], key=lambda run: run.seconds)
        massager = min(massager, run_into_folder(name, "massager", verify=False)[0].seconds_without_writing)
    return form, massager, check


def scaling(arguments: Arguments) -> Lines:
    times: dict[str, dict[int, float]] = {"form --method bls": {}, "massager": {}, "form": {}, "one dgemm": {}}
    titles = ("n", "time", "10⁹ t/n³", "G(n)", "in G", "phase 1", "phase 2", "phase 3", "MB")
    published = []

    def cells(n: int, run: Run) -> list[object]:
        g = times["one dgemm"][n]
        ratios = figure(1e9 * run.seconds / n**3), duration(g), figure(run.seconds / g)
        return [n, duration(run.seconds), *ratios, *run_cells(run)]

    yield "The default method:\n\n" + header(*titles, "bytes/n²", "checked by", "`massager`", "÷ `form`")
    for n in (n for n in ORDERS if n <= arguments.largest):
        name = f"vandermonde-{n}"
        form, massager, check = form_and_massager(name, verify=n <= 503)
        times["form"][n], times["massager"][n], times["one dgemm"][n] = form.seconds, massager, dgemm(n)[0]
        per_entry = figure(form.megabytes * 1e6 / n**2)
        yield row(*cells(n, form), per_entry, check, duration(massager), figure(massager / form.seconds))
        if n <= arguments.largest_bls:
            bls = run_form(name, "--method", "bls")[0]
            times["form --method bls"][n] = bls.seconds
            published.append(row(*cells(n, bls)))
    yield "\n`--method bls`:\n\n" + header(*titles)
    yield from published
    if arguments.write_docs:
        (ROOT / "docs/scaling.svg").write_text(log_log(times))


def peers(arguments: Arguments) -> Lines:
    yield header("matrix", "smith", "PARI", "python-flint", "LinBox", "best peer ÷ smith")
    for name in filter(is_available, arguments.matrices or AGAINST_PEERS):
        ours = run_form(name)[0].seconds
        results = [
            rivals.Result(None) if rivals.is_sparse(name) else peer(name, "form", arguments.limit)
            for peer in (rivals.pari, rivals.python_flint)
        ] + [rivals.linbox(name, arguments.limit)]
        yield row(name, duration(ours), *peer_cells(ours, [checked(name, "a peer", result) for result in results]))


def calls(arguments: Arguments) -> Lines:
    yield header("matrix", "smith", "PARI", "python-flint", "system FLINT", "best peer ÷ smith")
    limit = arguments.limit / 5
    for name in arguments.matrices or SMALL:
        run_form(name)
        ours = checked(name, "the library", rivals.library_call(name, "smith", arguments.limit)).seconds or 0
        results = [peer(name, "form", limit) for peer in (rivals.pari, rivals.python_flint)]
        results.append(rivals.library_call(name, "flint", limit))
        yield row(name, duration(ours), *peer_cells(ours, [checked(name, "a peer", result) for result in results]))


def kernels(arguments: Arguments) -> Lines:
    probe = [str(BUILD / "smith"), "rank", str(matrix_file("vandermonde-53"))]
    names = [
        kernel
        for kernel in ("avx512-vnni", "avx512", "avx2", "portable")
        if subprocess.run(probe, env=os.environ | {"SMITH_KERNEL": kernel}, capture_output=True).returncode == 0
    ]
    yield header("matrix", *names)
    for name in arguments.matrices or list(TARGETS)[:5]:
        seconds = [run_form(name, kernel=kernel)[0].seconds for kernel in names]
        g = dgemm(1009)[0]
        yield row(name, *(f"{duration(t)}, {figure(t / g)} G" for t in seconds))


def entry_bits(folder: Path, *names: str) -> int:
    entries = (entry.lstrip("-") for name in names for entry in (folder / f"{name}.txt").read_text().split()[2:])
    return int(max(entries, key=lambda digits: (len(digits), digits))).bit_length()


def run_hermite(name: str) -> tuple[Run, list[str]]:
    """With the diagonal of the result."""
    run = run_smith("hermite", matrix_file(name))
    return run, [line.split()[i] for i, line in enumerate(run.output.read_text().splitlines()[1:])]


def multipliers(arguments: Arguments) -> Lines:
    yield header("matrix", "`massager`", "V and Uinv", "÷ `massager`", "bits of V", "`hermite`", "÷ `massager`")
    for name in ("vandermonde-1009", "random-1000-8-1"):
        run_form(name)
        base = run_into_folder(name, "massager", verify=False)[0].seconds
        pair, folder = run_into_folder(name, "transform", "--want", "V,Uinv", verify=True)
        cells = duration(base), duration(pair.seconds), figure(pair.seconds / base), entry_bits(folder, "V")
        hermite = run_hermite(name)[0].seconds
        yield row(name, *cells, duration(hermite), figure(hermite / base))
    titles = "U and V", "bits", "PARI", "÷ smith", "PARI's bits", "`hermite`", "PARI", "python-flint", "best ÷ smith"
    yield "\n" + header("matrix", *titles)
    for name in ("vandermonde-211", "random-200-8-1", "graph-200-1"):
        run_form(name)
        both, folder = run_into_folder(name, "transform", verify=True)
        theirs = rivals.pari(name, "transform", arguments.limit)
        first = duration(both.seconds), entry_bits(folder, "U", "V"), *peer_cells(both.seconds, [theirs])
        run, diagonal = run_hermite(name)
        results = [peer(name, "hermite", arguments.limit) for peer in (rivals.pari, rivals.python_flint)]
        if results[1].seconds is not None and results[1].lines != diagonal:
            sys.exit(f"python-flint disagrees on the Hermite form of {name}")
        yield row(name, *first, "".join(theirs.lines), duration(run.seconds), *peer_cells(run.seconds, results))


SECTIONS: dict[str, Callable[[Arguments], Lines]] = {
    section.__name__: section for section in (machine, targets, scaling, peers, calls, kernels, multipliers)
}


def write_section(name: str, text: str) -> None:
    page = ROOT / "docs/performance.md"
    start, end = f"<!-- {name} -->\n", f"<!-- end of {name} -->"
    before, rest = page.read_text().split(start)
    page.write_text(f"{before}{start}{text}\n{rest[rest.index(end) :]}")


def main() -> None:
    parser = argparse.ArgumentParser("bench/run", description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)} (default: all)")
    parser.add_argument("--matrices", nargs="+", metavar="NAME", help="for targets, peers, calls and kernels")
    parser.add_argument("--method", default="auto", help="for targets")
    parser.add_argument("--largest", type=int, default=ORDERS[-1], metavar="N", help="the last order in scaling")
    parser.add_argument("--largest-bls", type=int, default=2003, metavar="N", help="the same for --method bls")
    parser.add_argument("--limit", type=float, default=15, metavar="SECONDS", help="when to stop a peer")
    parser.add_argument("--write-docs", action="store_true", help="put the tables and the plot into docs/")
    arguments = parser.parse_args()
    if unknown := set(arguments.sections) - set(SECTIONS):
        parser.error(f"there is no section {unknown.pop()}")
    sys.set_int_max_str_digits(0)
    for name in arguments.sections or SECTIONS:
        print(f"\n## {name}\n")
        lines = []
        for line in SECTIONS[name](arguments):
            print(line, flush=True)
            lines.append(line)
        if arguments.write_docs:
            write_section(name, "\n".join(lines))


if __name__ == "__main__":
    main()
