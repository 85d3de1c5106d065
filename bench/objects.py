"""The sections on simplicial complexes, beside polymake, HAP, Regina and Sage, and on streams of graphs."""

import itertools
import json
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterable
from functools import cache, partial
from pathlib import Path

import rivals
from measure import BUILD, ROOT, WORK, run_smith
from tables import Arguments, Lines, duration, header, peer_cells, row

Facets = Iterable[Iterable[int]]

# Each with the number of peers that are run on it, the fastest first. The others would take minutes.
COMPLEXES = {"torus-3-3": 4, "torus-3-12": 2, "torus-4-4": 1, "chess-5-6": 1, "torus-3-34": 0, "torus-4-9": 0}
MOST_PEER_SECONDS = 12

# The wheels of the peers that are Python packages. They have an environment of their own, as they are large.
PEERS_VENV = BUILD / "peers-venv"
WHEELS = {
    "sage": [f"passagemath-{part}" for part in ("graphs", "modules", "flint", "pari", "linbox")],
    "regina": ["regina"],
}

# HAP gives a 0 for each free summand. Its regular CW-complexes, which it contracts first, are its fastest route.
HAP_SCRIPT = """
start := Runtime();;
space := RegularCWComplex(MaximalSimplicesToSimplicialComplex(facets));;
groups := List([0 .. Length(facets[1]) - 1], k -> Homology(space, k));;
Print((Runtime() - start) / 1000., "\\n");
for g in groups do
  Print(JoinStringsWithSeparator(Concatenation([Number(g, IsZero)], SortedList(Filtered(g, IsPosInt))), ","), "\\n");
od;
"""


def torus(dimension: int, side: int) -> Facets:
    """Each cube of a periodic grid, cut into one simplex for each order of the axes."""
    for corner in itertools.product(range(side), repeat=dimension):
        for axes in itertools.permutations(range(dimension)):
            yield [
                sum((x + (axis in axes[:steps])) % side * side**axis for axis, x in enumerate(corner))
                for steps in range(dimension + 1)
            ]


def chess(ranks: int, files: int) -> Facets:
    """The placements of rooks that do not attack each other."""
    return (
        [rank * files + file for rank, file in enumerate(rooks)]
        for rooks in itertools.permutations(range(files), ranks)
    )


def sphere(dimension: int) -> Facets:
    return itertools.combinations(range(dimension + 2), dimension + 1)


def facets_file(name: str) -> Path:
    path = WORK / f"facets-{name}"
    if not path.exists():
        families: dict[str, Callable[..., Facets]] = {"torus": torus, "chess": chess, "sphere": sphere}
        family, *sizes = name.split("-")
        WORK.mkdir(parents=True, exist_ok=True)
        with path.with_suffix(".partial").open("w") as out:
            out.writelines(" ".join(map(str, sorted(facet))) + "\n" for facet in families[family](*map(int, sizes)))
        path.with_suffix(".partial").rename(path)
    return path


def polymake(name: str, task: str, limit: float) -> rivals.Result:
    if not shutil.which("polymake"):
        return rivals.Result(None, note="missing")
    return rivals.run_peer(["polymake", "--script", ROOT / "bench/peers/homology.pl", task, facets_file(name)], limit)


def hap(name: str, task: str, limit: float) -> rivals.Result:
    if task == "cycles" or not shutil.which("gap"):
        return rivals.Result(None, note="" if task == "cycles" else "missing")
    facets = [[int(v) + 1 for v in line.split()] for line in facets_file(name).read_text().splitlines()]
    start = 'SetInfoLevel(InfoWarning, 0); LoadPackage("hap", false);; SizeScreen([4000, 24]);;'
    return rivals.run_peer(["gap", "-q", "-o", "8g"], limit, f"{start} facets := {facets};;{HAP_SCRIPT}")


@cache
def install(peer: str) -> bool:
    """False where it has no wheels. pip does nothing if they are installed already."""
    if not (PEERS_VENV / "bin/pip").exists():
        subprocess.run([sys.executable, "-m", "venv", PEERS_VENV], check=True)
    pip = [str(PEERS_VENV / "bin/python"), "-m", "pip", "install", "--quiet", "--only-binary", ":all:"]
    return subprocess.run([*pip, *WHEELS[peer]], stdout=sys.stderr, check=False).returncode == 0


def python_peer(peer: str, name: str, task: str, limit: float) -> rivals.Result:
    if peer == "regina" and not name.startswith(("torus-3", "torus-4")):
        return rivals.Result(None)
    if not install(peer):
        return rivals.Result(None, note="missing")
    script = ROOT / "bench/peers/homology.py"
    return rivals.run_peer([PEERS_VENV / "bin/python", script, peer, task, facets_file(name)], limit)


def complexes(arguments: Arguments) -> Lines:
    """smith's time is that of the whole command, and a peer's that of its call."""
    peers: list[Callable[[str, str, float], rivals.Result]] = [polymake, hap]
    peers += [partial(python_peer, "sage"), partial(python_peer, "regina")]
    yield header("complex", "task", "smith", "MB", "polymake", "HAP", "Sage", "Regina", "best peer ÷ smith")
    for name, task in itertools.product(arguments.matrices or COMPLEXES, ("groups", "cycles")):
        run = run_smith("homology", "--facets", facets_file(name), "--json", *["--cycles"] * (task == "cycles"))
        entries = json.loads(run.output.read_text())["homology"]
        groups = [",".join([str(entry["free_rank"]), *entry["torsion"]]) for entry in entries]
        limit = arguments.limit if arguments.matrices else min(arguments.limit, MOST_PEER_SECONDS)
        raced = len(peers) if arguments.matrices else COMPLEXES[name]
        results = [peer(name, task, limit) if i < raced else rivals.Result(None) for i, peer in enumerate(peers)]
        if any(result.seconds is not None and list(result.lines) != groups for result in results):
            sys.exit(f"a peer disagrees on {name}")
        yield row(name, task, duration(run.seconds), f"{run.megabytes:.0f}", *peer_cells(run.seconds, results))


def graphs(arguments: Arguments) -> Lines:
    yield header("graphs from nauty", "count", "smith sandpile", "for each", "MB")
    WORK.mkdir(parents=True, exist_ok=True)
    for command in ("geng -c 9", "genrang -S1 -P2 30 2000", "genrang -S1 -r4 200 200"):
        path = WORK / "graphs"
        with path.open("w") as out:
            subprocess.run([*f"nauty-{command}".split(), "-q"], stdout=out, check=True)
        run = run_smith("sandpile", path)
        with run.output.open() as lines:
            count = sum(1 for _ in lines)
        yield row(f"`{command}`", count, duration(run.seconds), duration(run.seconds / count), f"{run.megabytes:.0f}")
