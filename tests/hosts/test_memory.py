"""--max-memory, for every command: the peak stays near the limit, and a limit well above the peak refuses nothing.

SMITH_MEMORY_SCALE=4 makes every input about that many times as large.
"""

import os
import random
import subprocess
import sys

import pytest

SCALE = float(os.environ.get("SMITH_MEMORY_SCALE", "1"))
REFUSED = 3
# A child inherits the peak of its parent, so a small process stands between.
MEASURE = """import resource, subprocess, sys
status = subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL).returncode
print(status, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss * 1024)"""

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the resident size is read from /proc")


def side(n):
    return round(n * SCALE**0.5)


def dense(rows, cols):
    draw = random.Random(rows)
    entries = [str(x) for x in range(-9, 10)]
    return [f"{rows} {cols}", *(" ".join(draw.choices(entries, k=cols)) for _ in range(rows))]


def bidiagonal(n):
    return [f"{n} {n} M", *(f"{i} {i} 1\n{i} {i + 1} -1" for i in range(1, n)), f"{n} {n} 7", "0 0 0"]


INPUTS = {
    "square": lambda: dense(side(1700), side(1700)),
    "smaller": lambda: dense(side(600), side(600)),
    "side": lambda: dense(side(600), 80),
    "row": lambda: dense(1, side(2000)),
    "sparse": lambda: bidiagonal(round(200_000 * SCALE)),
    "thin": lambda: bidiagonal(side(3000)),
    "strip": lambda: [f"{i} {i + 1} {i + 2}" for i in range(round(300_000 * SCALE))],
    "cycle": lambda: [f"{i} {(i + 1) % round(200_000 * SCALE)}" for i in range(round(200_000 * SCALE))],
    "relators": lambda: [
        f"< {', '.join(f'x{i}' for i in range(round(150_000 * SCALE)))} | "
        + ", ".join(f"x{i}*x{i + 1}^-1" for i in range(round(150_000 * SCALE) - 1))
        + " >"
    ],
}

RUNS = [
    "form square",
    "form sparse",
    "form --modulus 1000003 square",
    "det square",
    "frobenius --modulus 1000003 square",
    "rank square",
    "unimodular square",
    "massager square -o OUT",
    "transform --want V,Uinv square -o OUT",
    "transform --want V,Uinv sparse --to sms -o OUT",
    "verify sparse RESULT",
    "hermite square",
    "hermite sparse --to sms",
    "cokernel --generators square",
    "kernel row --to sms",
    "saturate thin",
    "solve smaller side",
    "generate random SIZE",
    "homology --facets strip",
    "homology --facets --cycles strip",
    "sandpile cycle",
    "sandpile --generators cycle",
    "map sparse sparse sparse",
    "subgroup --generators sparse sparse --to sms",
    "intersect sparse sparse --to sms",
    "abelianize --generators relators",
]


@pytest.fixture(scope="module")
def word_for(tmp_path_factory, build):
    folder = tmp_path_factory.mktemp("memory")

    def word_for(word):
        path = folder / word
        if word in INPUTS and not path.exists():
            path.write_text("\n".join(INPUTS[word]()) + "\n")
        if word == "RESULT":
            made = ["transform", "--want", "V,Uinv", word_for("sparse"), "--to", "sms", "-o", path]
            subprocess.run([build / "smith", *made], check=True, capture_output=True)
        return str(side(3500)) if word == "SIZE" else str(path) if word in INPUTS or word in ("OUT", "RESULT") else word

    return word_for


def measure(command, limit=None):
    options = [] if limit is None else ["--max-memory", str(round(limit))]
    run = subprocess.run([sys.executable, "-IS", "-c", MEASURE, *command, *options], capture_output=True, text=True)
    status, peak = map(int, run.stdout.split())
    print(f"{limit and round(limit / 1e6)} MB: status {status}, {peak / 1e6:.0f} MB {run.stderr.strip()[-150:]}")
    return status, peak, run.stderr


@pytest.mark.parametrize("line", RUNS)
def test_the_limit_is_kept_and_is_no_stricter_than_that(line, word_for, build):
    command = [str(build / "smith"), *map(word_for, line.split()), "--threads", "2"]
    answer, real_peak, errors = measure(command)
    assert answer in (0, 1), errors
    for share in (0.4, 1.5) if SCALE == 1 else (0.1, 0.25, 0.4, 0.6, 0.8, 1.5):
        limit = share * real_peak
        status, peak, errors = measure(command, limit)
        assert peak <= 1.1 * limit + 30e6, errors
        assert status == answer or (share < 1.5 and status == REFUSED and "limit" in errors), errors


def test_every_command_is_run(build):
    text = subprocess.run([build / "smith", "--help"], check=True, capture_output=True, text=True).stdout
    commands = {line.split()[0] for line in text.split("Commands:\n")[1].split("\n\n")[0].splitlines()}
    assert commands == {line.split()[0] for line in RUNS}
