"""The homology of spaces: simple shapes at two sizes, chosen degrees, forms, and volumes beside GUDHI.

python3 bench/topology.py [shapes] [degrees] [forms] [volumes]; SMITH names another program than build/smith.
It needs GNU time, and the volumes NumPy and SciPy.
GUDHI is run if the Python that GUDHI_PYTHON names, or else this one, has it.
"""

import itertools
import os
import random
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterable, Iterator
from importlib import import_module
from pathlib import Path
from typing import NamedTuple

import spaces
from tables import duration, figure, header, row

ROOT = Path(__file__).resolve().parents[1]
SMITH = os.environ.get("SMITH", str(ROOT / "build/smith"))
MOST_SECONDS = 30

# It prints the seconds of its own work, and then the ranks. Empty places never enter the filtration.
GUDHI_SCRIPT = """
import sys, time, gudhi, numpy
values = numpy.where(numpy.load(sys.argv[1]), 0.0, numpy.inf)
start = time.process_time()
cubes = gudhi.CubicalComplex(top_dimensional_cells=values)
cubes.compute_persistence(homology_coeff_field=2)
print(time.process_time() - start, *cubes.persistent_betti_numbers(0, 0))
"""


class Usage(NamedTuple):
    """Of one process. The seconds are the processor's, and None if it failed or was stopped."""

    seconds: float | None
    megabytes: float
    output: Path

    def cells(self) -> list[str]:
        return ["no answer", ""] if self.seconds is None else [duration(self.seconds), f"{self.megabytes:.0f}"]


def measure(*command: str | Path) -> Usage:
    output = Path("output")
    with output.open("w") as out:
        # A process starts with the peak of its parent, so a small one starts it.
        timed = ["/usr/bin/time", "-f", "%U %S %M", "-o", "usage", "timeout", str(MOST_SECONDS)]
        done = subprocess.run([*timed, *command], stdout=out, stderr=subprocess.DEVNULL, check=False)
    user, system, kilobytes = map(float, Path("usage").read_text().split()[-3:])
    return Usage(max(user + system, 0.01) if done.returncode == 0 else None, kilobytes / 1000, output)


def homology(*arguments: str | Path) -> Usage:
    return measure(SMITH, "homology", *arguments, "--max-memory", "4G")


def written(facets: Iterable[Iterable[int]]) -> Path:
    Path("facets").write_text(spaces.as_text(facets))
    return Path("facets")


def strip(triangles: int, width: int = 3) -> spaces.Facets:
    return [tuple(range(i, i + width)) for i in range(triangles)]


def globe(triangles: int) -> spaces.Facets:
    return [(*edge, pole) for edge in spaces.polygon(triangles // 2) for pole in (triangles, triangles + 1)]


def copies(facets: spaces.Facets, total: int, shares_vertex: bool = False) -> spaces.Facets:
    stride = max(map(max, facets)) + 1
    shifts = range(0, total // len(facets) * stride, stride)
    return [tuple(v + shift if v or not shares_vertex else 0 for v in facet) for shift in shifts for facet in facets]


def shuffled(facets: spaces.Facets) -> spaces.Facets:
    names = list(range(max(map(max, facets)) + 1))
    random.Random(1).shuffle(names)
    return [tuple(names[v] for v in facet) for facet in facets]


# Each has about so many facets, or for the last two so many vertices in all its facets.
SHAPES: dict[str, Callable[[int], spaces.Facets]] = {
    "strip": strip,
    "strip of 10-simplices": lambda n: strip(n // 50, 11),
    "cycle": spaces.polygon,
    "cone on a cycle": lambda n: spaces.cone(spaces.polygon(n)),
    "cone on circles": lambda n: spaces.cone(copies(spaces.polygon(3), n)),
    "sphere with two poles": globe,
    "torus, shuffled": lambda n: shuffled(spaces.product(*[spaces.polygon(int((n / 2) ** 0.5))] * 2)),
    "many edges": lambda n: copies([(0, 1)], n),
    "many spheres": lambda n: copies(spaces.sphere(2), n),
    "many projective planes": lambda n: copies(spaces.real_projective_plane(), n),
    "wedge of circles": lambda n: copies(spaces.polygon(3), n, shares_vertex=True),
    "simplex": lambda n: [tuple(range(n))],
    "boundary of a simplex": lambda n: spaces.sphere(int(n**0.5)),
}
TASKS = ["", "--cycles", "--cycles --cohomology", "--cycles --modulus 6", "--cycles --cohomology --reduced --modulus 6"]


def shapes() -> Iterator[str]:
    """Each cell has the two times, and for the second the nanoseconds for a byte that is read or written."""
    yield header("10,000 and 100,000", *(f"`{task}`" if task else "groups" for task in TASKS))
    for name, make in SHAPES.items():
        cells: list[list[str]] = [[] for _ in TASKS]
        for size in 10_000, 100_000:
            path = written(make(size))
            for cell, task in zip(cells, TASKS, strict=True):
                usage = homology("--facets", path, *task.split())
                cell.append(usage.cells()[0])
                if size == 100_000 and usage.seconds is not None:
                    cell.append(f"{1e9 * usage.seconds / (path.stat().st_size + usage.output.stat().st_size):.0f} ns")
        yield row(name, *map(", ".join, cells))


def degrees() -> Iterator[str]:
    yield header("L(5,2) x S^1 x RP^2, with 864,000 facets", "time", "MB")
    factors = spaces.product(spaces.lens(5, 2), spaces.polygon(3)), spaces.real_projective_plane()
    path = written(spaces.product(*factors))
    for task in "", "--cycles", "--degrees 1", "--degrees 1 --cycles":
        yield row(f"`{task}`" if task else "groups", *homology("--facets", path, *task.split()).cells())


def forms() -> Iterator[str]:
    yield header("manifold", "task", "time", "MB")
    k3 = ROOT.parent / "shared/data/facets/k3_16.txt"
    if k3.exists():
        for task in "--intersection-form", "--products":
            yield row("K3", f"`{task}`", *homology("--facets", k3, task).cells())
    torus = spaces.product(spaces.polygon(8), spaces.polygon(8))
    for name, facets, task in (
        ("T^4", spaces.product(torus, torus), "--intersection-form"),
        ("T^4", spaces.product(torus, torus), "--products"),
        ("L(101,30)", spaces.lens(101, 30), "--linking-form"),
    ):
        yield row(
            f"{name}, with {len(facets):,} facets", f"`{task}`", *homology("--facets", written(facets), task).cells()
        )


def volumes() -> Iterator[str]:
    numpy, filters = import_module("numpy"), import_module("scipy.ndimage")
    yield header("smooth blobs", "groups", "MB", "with cycles", "MB", "GUDHI", "MB", "GUDHI ÷ smith")
    for side in 64, 128, 256:
        noise = numpy.random.default_rng(1).standard_normal((side,) * 3, dtype="f4")
        numpy.save("volume", filters.gaussian_filter(noise, 4) > 0)
        groups = homology("--cubical", "volume.npy")
        names = [line.split(" = ")[1] for line in groups.output.read_text().splitlines()]
        ranks = [{"0": "0", "Z": "1"}.get(name, name.removeprefix("Z^")) for name in names]
        cycles = homology("--cubical", "volume.npy", "--cycles")
        peer = ["not run", "", ""]
        if side < 256:  # there it would take minutes, and over 10 GB
            usage = measure(os.environ.get("GUDHI_PYTHON", sys.executable), "-c", GUDHI_SCRIPT, "volume.npy")
            peer = [*usage.cells(), ""]
            if usage.seconds is not None and groups.seconds is not None:
                seconds, *theirs = usage.output.read_text().split()
                if theirs != ranks:
                    sys.exit(f"GUDHI disagrees at the side {side}")
                peer = [duration(float(seconds)), peer[1], figure(float(seconds) / groups.seconds)]
        yield row(f"{side}^3", *groups.cells(), *cycles.cells(), *peer)


if __name__ == "__main__":
    sections = {section.__name__: section for section in (shapes, degrees, forms, volumes)}
    if not set(sys.argv[1:]) <= set(sections):
        sys.exit(__doc__)
    SMITH = os.path.abspath(SMITH)
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        for chosen in sys.argv[1:] or sections:
            for line in itertools.chain(sections[chosen](), [""]):
                print(line, flush=True)
