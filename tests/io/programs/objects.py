"""Random graphs, complexes and presentations, and what a file that holds one must give."""

import itertools
import json
import os
import subprocess
from typing import NamedTuple


def smith(*arguments, stdin=""):
    command = [os.environ["SMITH"], *map(str, arguments), "--threads", "1"]
    return subprocess.run(command, input=stdin, capture_output=True, text=True, check=False, timeout=60)


def group_of(rows, cols, key=None):
    """The oracle goes through a matrix in the plain format, and so through no reader of objects."""
    plain = f"{len(rows)} {cols}\n" + "\n".join(" ".join(map(str, row)) for row in rows)
    answer = json.loads(smith("cokernel", "-", "--rows", "--json", "--format", "plain", stdin=plain).stdout)
    return answer[key or "group"]


class Case(NamedTuple):
    way: str
    contents: str | bytes
    # Of the object, which has `command` and `is_answer`.
    thing: object
    # Whether the format is one that smith only names. It must then be refused, noted or right.
    may_fail: bool = False


class Graph(NamedTuple):
    order: int
    # (u, v, multiplicity), with each pair once.
    edges: list
    is_directed: bool = False
    # Whether the file leaves the direction to the command.
    needs_flag: bool = False

    @property
    def command(self):
        return ["sandpile", "--json", *["--directed"] * (self.is_directed and self.needs_flag)]

    def pairs(self):
        return [(u, v) for u, v, count in self.edges for _ in range(count)]

    def simple(self):
        return self._replace(edges=[(u, v, 1) for u, v, _ in self.edges])

    def flagged(self):
        return self._replace(needs_flag=True)

    def is_answer(self, output):
        laplacian = [[0] * self.order for _ in range(self.order)]
        for u, v in self.pairs() + [(v, u) for u, v in self.pairs() if not self.is_directed]:
            laplacian[u][u] += 1
            laplacian[u][v] -= 1
        return json.loads(output)["torsion"] == group_of(laplacian, self.order, "torsion")


class Complex(NamedTuple):
    order: int
    facets: list
    command = ("homology", "--facets")

    def is_answer(self, output):
        lines = "".join(" ".join(map(str, facet)) + "\n" for facet in self.facets)
        return output == smith(*self.command, "-", stdin=lines).stdout


class Presentation(NamedTuple):
    count: int
    # Lists of nonzero numbers: k for generator k, from 1, and -k for its inverse.
    words: list
    command = ("abelianize",)

    def is_answer(self, output):
        rows = [[word.count(k) - word.count(-k) for k in range(1, self.count + 1)] for word in self.words]
        return output.strip() == group_of(rows, self.count)


class Residues(NamedTuple):
    modulus: int
    rows: list

    @property
    def command(self):
        return ["hermite", "--modulus", self.modulus]

    def is_answer(self, output):
        return output == smith(*self.command, "-", stdin=str(self.rows)).stdout


def random_graphs(rng, count):
    for k in range(count):
        order, is_directed = rng.randint(4, 12), k % 3 == 2
        pairs = list((itertools.permutations if is_directed else itertools.combinations)(range(order), 2))
        chosen = rng.sample(pairs, rng.randint(order, min(len(pairs), 3 * order)))
        yield Graph(order, [(u, v, rng.randint(1, 3)) for u, v in sorted(chosen)], is_directed)


def random_surfaces(rng, count):
    """Triangles that use every vertex."""
    for _ in range(count):
        chosen = rng.sample(list(itertools.combinations(range(9), 3)), rng.randint(4, 30))
        vertices = sorted({v for facet in chosen for v in facet})
        yield Complex(len(vertices), [[vertices.index(v) for v in facet] for facet in chosen])


def random_presentations(rng, count):
    for _ in range(count):
        size = rng.choice([1, 2, 3, 12])
        words = [
            [rng.choice([1, 1, -1]) * rng.randint(1, size) for _ in range(rng.choice([2, 5, 40]))]
            for _ in range(rng.randint(1, size + 1))
        ]
        yield Presentation(size, words)


def random_residues(rng, count):
    for _ in range(count):
        modulus, cols = rng.choice([2, 7, 12, 41, 64, 65537]), rng.randint(2, 5)
        yield Residues(modulus, [[rng.randrange(modulus) for _ in range(cols)] for _ in range(3)])


def verdict(case, path):
    path.write_bytes(case.contents if isinstance(case.contents, bytes) else case.contents.encode())
    done = smith(*case.thing.command, path)
    assert done.returncode in (0, 2), (path, done.stderr)
    if done.returncode == 0 and case.thing.is_answer(done.stdout):
        return "read", ""
    if case.may_fail and (done.returncode == 2 or "note:" in done.stderr):
        return "refused" if done.returncode == 2 else "noted", ""
    return "FAILED", (done.stdout + done.stderr).strip()[:300]
