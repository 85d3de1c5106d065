"""Compares what smith reads with what real programs were given. scripts/test-readers runs it."""

import argparse
import collections
import json
import os
import random
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import libraries
import object_libraries
import object_systems
import systems
from ways import Sample

import objects

MATRIX_PROGRAMS = systems.PROGRAMS | libraries.PROGRAMS
OBJECT_PROGRAMS = object_systems.PROGRAMS | {name: (None, cases) for name, cases in object_libraries.PROGRAMS.items()}
PROGRAMS = MATRIX_PROGRAMS | OBJECT_PROGRAMS
SHAPES = [(1, 1), (1, 2), (2, 1), (2, 2), (3, 2), (1, 5), (5, 1), (3, 3), (12, 4), (1, 40), (3, 30), (0, 3), (3, 0)]
DIGITS = [1, 1, 2, 4, 8, 14, 30, 110]


def random_samples(rng, count):
    """Small entries make the first row look like a size or a header."""
    for k in range(count):
        rows, cols = SHAPES[k % len(SHAPES)]
        digits = rng.choice(DIGITS)
        low = rng.choice([0, -1])

        def entry(digits=digits, low=low):
            bound = 3 if digits == 1 else 10 ** rng.randint(1, digits) - 1
            return rng.choice([0, 1, 1, 1]) * rng.randint(low * bound, bound)

        yield Sample(rows, cols, [[entry() for _ in range(cols)] for _ in range(rows)])


def read(path):
    """What smith reads, or None, and what it says. The entries are the X of I X = B."""

    def smith(*arguments, stdin=""):
        command = [os.environ["SMITH"], *arguments, "--json", "--threads", "1"]
        result = subprocess.run(command, input=stdin, capture_output=True, text=True, check=False, timeout=60)
        assert result.returncode in (0, 2), (path, result.stderr)
        return json.loads(result.stdout or "null"), result.stderr.strip()

    form, message = smith("form", path)
    if form is None:
        return None, message
    rows, cols = form["rows"], form["cols"]
    if rows * cols == 0:
        return Sample(rows, cols, [[] for _ in range(rows)]), message
    identity = [[int(i == j) for j in range(rows)] for i in range(rows)]
    solution, _ = smith("solve", "-", path, stdin=json.dumps(identity))
    return Sample(rows, cols, [[int(x) for x in row] for row in solution["numerator"]]), message


def verdict(way, sample, found, message):
    if found == sample and not way.is_refused:
        return "read"
    if found is None:
        return "refused" if way.is_refused or way.may_fail(sample) else "FAILED"
    return "noted" if "note:" in message and way.may_fail(sample) else "FAILED"


def compare_matrices(name, rng, count, folder):
    program = MATRIX_PROGRAMS[name]
    if program.command and not shutil.which(program.command[0]):
        return
    samples = list(random_samples(rng, count))
    jobs = [
        (way, sample, folder / f"{way.name}-{k}")
        for way in program.ways
        for k, sample in enumerate(samples)
        if way.takes(sample)
    ]
    program.write(jobs, folder)
    for way, sample, path in jobs:
        found, message = read(path)
        if (outcome := verdict(way, sample, found, message)) == "FAILED":
            print(f"{path}: {sample.rows} x {sample.cols} gave {str(found)[:60]} {message}")
        yield outcome


def compare_objects(name, rng, count, folder):
    command, cases = OBJECT_PROGRAMS[name]
    if command and not shutil.which(command):
        return
    for k, case in enumerate(cases(rng, count // 3 + 1)):
        outcome, message = objects.verdict(case, path := folder / f"{case.way}-{k}")
        if outcome == "FAILED":
            print(f"{path}: {message}")
        yield outcome


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", nargs="*", metavar="PROGRAM", help=", ".join(PROGRAMS))
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument(
        "--count", type=int, default=3 * len(SHAPES), help="matrices for each program; objects are a third as many"
    )
    parser.add_argument("--keep", type=Path, help="leave the files in this folder")
    options = parser.parse_args()
    if unknown := set(options.programs) - set(PROGRAMS):
        parser.error(f"there is no program {unknown.pop()}")
    os.environ["SMITH"] = os.path.abspath(os.environ["SMITH"])
    keep = options.keep and options.keep.resolve()
    total = collections.Counter()
    with tempfile.TemporaryDirectory() as scratch:
        for name in options.programs or PROGRAMS:
            folder = (keep or Path(scratch)) / name
            folder.mkdir(parents=True, exist_ok=True)
            os.chdir(folder)
            compare = compare_matrices if name in MATRIX_PROGRAMS else compare_objects
            counts = collections.Counter(compare(name, random.Random(f"{options.seed} {name}"), options.count, folder))
            print(f"{name}:", ", ".join(f"{n} {what}" for what, n in sorted(counts.items())) or "not installed")
            total += counts
    print(f"{total.total() - total['FAILED']} passed, {total['FAILED']} failed")
    return total["FAILED"] != 0 or not total


if __name__ == "__main__":
    sys.exit(main())
