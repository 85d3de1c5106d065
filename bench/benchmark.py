"""Measures smith beside dgemm and the peers, checks every answer, and prints the tables of docs/performance.md."""

import argparse
import os
import platform
import re
import subprocess
import sys
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

import rivals
from checkpoints import checkpoints
from cores import cores
from inside_gap import gap
from measure import (
    BUILD,
    RELEASE,
    ROOT,
    WORK,
    Run,
    beside_release,
    check_factors,
    check_form,
    dgemm,
    in_turns,
    is_available,
    matrix_file,
    run_form,
    run_into_folder,
    run_once,
    run_smith,
)
from model import rates, survey
from objects import complexes, graphs
from plot import log_log
from ranks import ranks
from rings import each, modular, modular_sparse
from shapes import shapes
from sparse import sparse
from tables import (
    Arguments,
    Lines,
    duration,
    figure,
    header,
    peer_cells,
    release_cells,
    row,
    run_cells,
    without_release,
)

FAMILIES = (
    "vandermonde-1009", "random-1000-8-1", "sylvester-10", "planted-500-1", "random-200-256-1", "cube-10",
    "graph-1000-1", "wide-500-700-1", "edim242", "matching-11-4", "chess-7-7-5", "vandermonde-997", "random-2000-8-1",
    "matching-12-4", "cycle-1000000",
)  # fmt: skip
HARD = (
    "hilbert-200", "shuffled-planted-1000-1", "relations-3000-2500-1", "relations-6000-5000-1", "shuffled-tower-200-1",
    "powers-200", "random-50-10000-1", "random-200-1024-1", "lowrank-2000-1000-1",
)  # fmt: skip
AGAINST_PEERS = (
    "vandermonde-101", "vandermonde-211", "random-200-8-1", "random-1000-8-1", "sylvester-10", "graph-200-1", "edim242",
    "random-50-2500-1", "chess-6-6-4",
)  # fmt: skip
# An order, and the shorter of two lengths.
GROWTH = ((50, 1000), (20, 10000), (10, 10000), (5, 10000))
DENSE_PEERS = (rivals.pari, rivals.python_flint)
FORM_PEERS = (*DENSE_PEERS, rivals.flint_forms)
SMALL = (
    "random-3-8-1", "random-3-64-1", "vandermonde-5", "random-8-8-1", "wide-12-16-1", "planted-16-1", "random-20-8-1",
    "wide-20-28-1", "graph-24-1", "cube-5", "vandermonde-53", "wide-50-70-1", "sylvester-7", "random-100-8-1",
    "planted-100-1", "wide-150-200-1", "random-200-2-1",
)  # fmt: skip
ORDERS = (53, 101, 211, 503, 1009, 2003, 5003, 10007)
# From this order on, nothing is measured twice.
LARGE = 5000


def checked(name: str, peer: str, result: rivals.Result) -> rivals.Result:
    if result.seconds is not None:
        check_factors(name, result.lines, peer)
    return result


def processors() -> str:
    cpu_info = Path("/proc/cpuinfo").read_text() if Path("/proc/cpuinfo").exists() else ""
    cpu = re.findall(r"^(model name|cpu family)\s*: (.*)", cpu_info, re.M)[:2]
    model = ", ".join(f"{key} {value}".removeprefix("model name ") for key, value in reversed(cpu))
    return f"{os.cpu_count()} processors of {model or platform.machine()}"


def machine(_: Arguments) -> Lines:
    yield f"- {processors()}"
    yield f"- {subprocess.check_output(['c++', '--version'], text=True).splitlines()[0]}; {dgemm(8)[1]}"
    yield f"- {rivals.versions()}"


def beside_the_release(names: Sequence[str]) -> Lines:
    titles = "time", "in G(1009)", "phase 1", "phase 2", "phase 3", "MB", "checked by", "release", "÷ smith"
    yield header("matrix", *titles)
    for name in filter(is_available, names):
        path = matrix_file(name)
        before = dgemm(1009)[0]
        run, release = beside_release("form", "--list", path)
        in_g = figure(run.seconds / min(before, dgemm(1009)[0]))
        cells = *run_cells(run), check_form(name, run), *release_cells(run, release)
        yield row(name, duration(run.seconds), in_g, *cells)


def families(arguments: Arguments) -> Lines:
    yield from beside_the_release(arguments.matrices or FAMILIES)


def hard(arguments: Arguments) -> Lines:
    yield from beside_the_release(arguments.matrices or HARD)


def growth(arguments: Arguments) -> Lines:
    titles = "bits", "`form`", "FLINT's determinant", "bits", "`form`", "FLINT's determinant", "growth of `form`"
    yield header("order", *titles)
    for n, bits in GROWTH:
        names = [f"random-{n}-{length}-1" for length in (bits, 10 * bits)]
        runs = in_turns(*(partial(run_once, ("form", "--list", matrix_file(name))) for name in names))
        cells = []
        for name, run in zip(names, runs, strict=True):
            check_form(name, run_once(("form", "--list", matrix_file(name))))
            flint = rivals.python_flint(name, "determinant", arguments.limit)
            cells += [name.split("-")[2], duration(run.seconds), peer_cells(run.seconds, [flint])[0]]
        yield row(n, *cells, figure(runs[1].seconds / runs[0].seconds))


def scaling(arguments: Arguments) -> Lines:
    times: dict[str, dict[int, float]] = {"form --method bls": {}, "massager": {}, "form": {}, "one dgemm": {}}
    titles = ("n", "time", "10⁹ t/n³", "G(n)", "in G", "phase 1", "phase 2", "phase 3", "MB")
    published = []

    def cells(n: int, run: Run) -> list[object]:
        g = times["one dgemm"][n]
        ratios = figure(1e9 * run.seconds / n**3), duration(g), figure(run.seconds / g)
        return [n, duration(run.seconds), *ratios, *run_cells(run)]

    yield "The default method:\n\n" + header(
        *titles, "bytes/n²", "checked by", "`massager` ÷ `form`", "release", "÷ smith"
    )
    for n in (n for n in ORDERS if n <= arguments.largest):
        name = f"vandermonde-{n}"
        path = matrix_file(name)
        before = dgemm(n)[0]
        form, release = beside_release("form", "--list", path)
        check = check_form(name, form)
        times["form"][n], times["one dgemm"][n] = form.seconds, min(before, dgemm(n)[0]) if n < LARGE else before
        ratio = ""
        if n < LARGE:
            run_into_folder(name, "massager", verify=n <= 503)
            again, massager = in_turns(
                partial(run_once, ("form", "--list", path)),
                partial(run_once, ("massager", path, "-o", WORK / "result")),
            )
            times["massager"][n] = massager.seconds_without_writing
            ratio = figure(massager.seconds_without_writing / again.seconds)
        yield row(*cells(n, form), figure(form.megabytes * 1e6 / n**2), check, ratio, *release_cells(form, release))
        if n <= arguments.largest_bls:
            bls = run_form(name, "--method", "bls")
            times["form --method bls"][n] = bls.seconds
            published.append(row(*cells(n, bls)))
    yield "\n`--method bls`:\n\n" + header(*titles)
    yield from published
    if arguments.write_docs:
        (ROOT / "docs/scaling.svg").write_text(log_log(times))


def peers(arguments: Arguments) -> Lines:
    yield header("matrix", "smith", "PARI", "python-flint", "FLINT's divisors", "LinBox", "best peer ÷ smith")
    for name in filter(is_available, arguments.matrices or AGAINST_PEERS):
        ours = run_form(name).seconds
        dense = [] if rivals.is_sparse(name) else [partial(peer, name, "form") for peer in FORM_PEERS]
        results = rivals.race([*dense, partial(rivals.linbox, name)], arguments.limit)
        results = [rivals.Result(None)] * (4 - len(results)) + results
        yield row(name, duration(ours), *peer_cells(ours, [checked(name, "a peer", result) for result in results]))


def calls(arguments: Arguments) -> Lines:
    yield header("matrix", "smith", "release ÷ smith", "PARI", "python-flint", "system FLINT", "best peer ÷ smith")
    for name in arguments.matrices or SMALL:
        run_form(name)
        builds = [BUILD, RELEASE.parent] * 3
        times = [
            checked(name, "the library", rivals.library_call(name, "smith", 60, build)).seconds or 0 for build in builds
        ]
        ours, release = min(times[::2]), min(times[1::2])
        others = [*(partial(peer, name, "form") for peer in DENSE_PEERS), partial(rivals.library_call, name, "flint")]
        results = [checked(name, "a peer", result) for result in rivals.race(others, arguments.limit)]
        yield row(name, duration(ours), figure(release / ours), *peer_cells(ours, results))


def kernels(arguments: Arguments) -> Lines:
    probe = [str(BUILD / "smith"), "rank", str(matrix_file("vandermonde-53"))]
    names = [
        kernel
        for kernel in ("avx512-ifma", "avx512-vnni", "avx512", "avx2", "neon", "portable")
        if subprocess.run(probe, env=os.environ | {"SMITH_KERNEL": kernel}, capture_output=True).returncode == 0
    ]
    yield header("matrix", *names)
    for name in arguments.matrices or FAMILIES[:5]:
        seconds = [run_form(name, kernel=kernel).seconds for kernel in names]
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
    titles = "U and V", "of that, computing", "bits", "PARI", "FLINT", "best ÷ computing", "PARI's bits", "FLINT's bits"
    yield "\n" + header("matrix", *titles)
    names = "vandermonde-101", "vandermonde-211", "random-100-8-1", "graph-200-1"
    for name in names:
        run_form(name)
        both, folder = run_into_folder(name, "transform", verify=True)
        computing = sum(
            seconds for phase, seconds in both.stats.items() if phase not in ("reading", "writing", "total")
        )
        results = [peer(name, "transform", arguments.limit / 8) for peer in (rivals.pari, rivals.flint_forms)]
        first = duration(both.seconds), duration(computing), entry_bits(folder, "U", "V")
        yield row(name, *first, *peer_cells(computing, results), *("".join(result.lines) for result in results))
    yield "\n" + header("matrix", "`hermite`", "PARI", "python-flint", "best ÷ smith")
    for name in names:
        run, diagonal = run_hermite(name)
        results = rivals.race([partial(peer, name, "hermite") for peer in DENSE_PEERS], arguments.limit)
        if results[1].seconds is not None and results[1].lines != diagonal:
            sys.exit(f"python-flint disagrees on the Hermite form of {name}")
        yield row(name, duration(run.seconds), *peer_cells(run.seconds, results))


def outputs(arguments: Arguments) -> Lines:
    yield header("matrix", "command", "time", "output, MB", "time ÷ that of writing", "release", "÷ smith")
    folder = WORK / "result"
    for name in arguments.matrices or ("lowrank-1000-500-1", "wide-500-700-1"):
        for command in (["hermite"], ["transform", "--want", "V,Uinv", "-o", str(folder)]):
            run, release = beside_release(*command, matrix_file(name))
            size = run.output.stat().st_size or sum(path.stat().st_size for path in folder.iterdir())
            cells = duration(run.seconds), figure(size / 1e6), figure(run.seconds / run.stats["writing"])
            yield row(name, f"`{' '.join(command[:3])}`", *cells, *release_cells(run, release))


SECTIONS: dict[str, Callable[[Arguments], Lines]] = {
    section.__name__: section
    for section in (
        machine,
        families,
        hard,
        growth,
        scaling,
        cores,
        ranks,
        checkpoints,
        peers,
        gap,
        calls,
        multipliers,
        outputs,
        sparse,
        complexes,
        graphs,
        modular,
        modular_sparse,
        each,
        kernels,
        rates,
        survey,
        shapes,
    )
}


def write_section(name: str, text: str) -> None:
    start, end = f"<!-- {name} -->\n", f"<!-- end of {name} -->"
    page = next(page for page in ROOT.glob("docs/*.md") if start in page.read_text())
    before, rest = page.read_text().split(start)
    if name != "machine" and f"- {processors()}\n" not in (ROOT / "docs/performance.md").read_text():
        text += f"\n\nMeasured on another machine: {processors()}."
    page.write_text(f"{before}{start}{without_release(text)}\n{rest[rest.index(end) :]}")


def main() -> None:
    parser = argparse.ArgumentParser("bench/run", description=__doc__)
    parser.add_argument("sections", nargs="*", help=f"any of {', '.join(SECTIONS)} (default: all)")
    parser.add_argument("--matrices", nargs="+", metavar="NAME", help="in place of a section's own")
    parser.add_argument("--seeds", type=int, nargs=2, default=(1, 60), metavar=("FIRST", "COUNT"), help="for survey")
    parser.add_argument("--largest", type=int, default=ORDERS[-1], metavar="N", help="the last order in scaling")
    parser.add_argument("--largest-bls", type=int, default=1009, metavar="N", help="the same for --method bls")
    parser.add_argument(
        "--limit", type=float, default=120, metavar="SECONDS", help="when to stop a peer, or any run in sparse"
    )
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
