"""--checkpoint: a command that is killed again and again gives the bytes of an unbroken run."""

import itertools
import math
import os
import random
import shutil
import signal
import subprocess
import time
from contextlib import suppress
from pathlib import Path

import pytest
from harness import ROOT, SMALL, SMITH, contents, plain, product, run, smith

SAVING = ("--checkpoint", "saved", "--checkpoint-every", "0")


def uniform(rows, cols, bits):
    generator = random.Random(rows * cols)
    return [[generator.randrange(-(2**bits), 2**bits) for _ in range(cols)] for _ in range(rows)]


def ill_conditioned(n):
    """diag(1, ..., n) between two triangles. Its proof takes determinants modulo several primes."""
    generator = random.Random(n)
    lower = [[generator.randint(-1, 1) if j < i else int(i == j) for j in range(n)] for i in range(n)]
    upper = [[(i + 1) * (generator.randint(-1, 1) if j > i else int(i == j)) for j in range(n)] for i in range(n)]
    return plain(product(lower, upper))


def hilbert(n):
    scale = math.lcm(*range(1, 2 * n))
    return plain([[scale // (i + j + 1) for j in range(n)] for i in range(n)])


def matchings(points, size):
    edges = list(itertools.combinations(range(points), 2))
    faces = [()]
    for _ in range(size):
        faces = [(*f, e) for f in faces for e in edges if f[-1:] < (e,) and set(e).isdisjoint(sum(f, ()))]
    return faces


def boundary(points, k):
    """Of the complex of matchings, whose homology has torsion."""
    rows = {face: i for i, face in enumerate(matchings(points, k), 1)}
    faces = matchings(points, k + 1)
    lines = (f"{rows[f[:d] + f[d + 1 :]]} {j} {(-1) ** d}\n" for j, f in enumerate(faces, 1) for d in range(k + 1))
    return f"{len(rows)} {len(faces)} M\n{''.join(lines)}0 0 0\n"


INPUTS = {
    "dense": lambda: plain(uniform(300, 300, 7)),
    "right": lambda: plain(uniform(300, 2, 7)),
    "long": lambda: plain(uniform(60, 60, 200)),
    "vandermonde": lambda: smith("generate", "vandermonde", 307),
    "ill": lambda: ill_conditioned(100),
    "hilbert": lambda: hilbert(60),
    "singular": lambda: plain(product(uniform(120, 90, 3), uniform(90, 130, 3))),
    "d1": lambda: boundary(9, 1),
    "d2": lambda: boundary(9, 2),
    "d3": lambda: boundary(9, 3),
    "sparse": lambda: boundary(10, 3),
    "facets": lambda: "".join(" ".join(str(9 * a + b) for a, b in face) + "\n" for face in matchings(9, 4)),
    "several": lambda: f"{ill_conditioned(100)}\n2 2\n2 0\n0 3\n",
}
COMMANDS = [
    "form --list dense",
    "form --list long",
    "form --list hilbert",
    "form --list singular",
    "form --list sparse",
    "form --each several",
    "det ill",
    "massager vandermonde",
    "massager ill --seed 5",
    "massager ill --method bls",
    "solve dense right",
    "homology d1 d2 d3",
    "homology --facets facets --cycles",
    "cokernel --generators singular",
    "cokernel --generators --torsion --to sms sparse",
]


def write_inputs(*words):
    for name in INPUTS.keys() & words:
        Path(name).write_text(INPUTS[name]())


def folder_state():
    with suppress(FileNotFoundError):
        return {(entry.name, entry.inode()) for entry in os.scandir("saved")}
    return set()


def run_until(arguments, seconds, changes):
    """Kills the command after that time, or that many changes to its folder. Returns its output if it ends first."""
    with open("output", "w") as output:
        child = subprocess.Popen([SMITH, *arguments], stdout=output)
    end, state = time.monotonic() + seconds, folder_state()
    while child.poll() is None and time.monotonic() < end and changes > 0:
        time.sleep(0.0002)
        state, before = folder_state(), state
        changes -= state != before
    child.kill()
    assert child.wait() in (0, -signal.SIGKILL)
    return Path("output").read_text() if child.returncode == 0 else None


@pytest.mark.parametrize("command", COMMANDS)
def test_kills_change_nothing(command):
    words = command.split()
    write_inputs(*words)
    start = time.monotonic()
    expected = smith(*words)
    seconds = time.monotonic() - start
    generator = random.Random(command)
    # The patience grows, so some run ends however little is saved.
    for attempt in itertools.count():
        patience = generator.random() * 1.4**attempt
        limits = (seconds * patience, math.inf) if attempt % 3 == 0 else (120, 2 + patience)
        output = run_until([*words, *SAVING, "--threads", str(generator.randint(1, 3))], *limits)
        if output is not None:
            break
    assert output == expected
    assert smith(*words, *SAVING) == expected
    assert not list(Path("saved").glob("*.part"))


def test_finished_primes_are_resumed_and_standard_input_is_known_by_its_matrix():
    write_inputs("ill")
    first = run("det", "ill", *SAVING, "--stats")
    again = run("det", "-", "--checkpoint", "saved", "--seed", 0, "--stats", stdin=Path("ill").read_text())
    assert "resumed" not in first.stderr and "resumed from the checkpoint: determinants mod p" in again.stderr
    assert "trusted" in again.stderr and "trusted" not in first.stderr
    assert int(first.stdout) == int(again.stdout) == math.factorial(100)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("form a", "form b"),
        ("form a", "det a"),
        ("form a", "form a --seed 1"),
        ("form a", "form a --method bls"),
        ("form a --modulus 4", "form a --modulus 6"),
        ("form a --each", "form b --each"),
        ("solve a a", "solve a b"),
        ("cokernel a --coordinates a", "cokernel a --coordinates b"),
        ("homology a --map a --map a", "homology a --map b --map b"),
        ("homology --facets edges", "homology --facets loop"),
        ("homology --facets loop --relative edges", "homology --facets loop --relative loop"),
        ("homology --cubical a", "homology --cubical b"),
        ("sandpile edges", "sandpile loop"),
    ],
)
def test_another_job_is_refused(first, second):
    for name, text in {"a": "[2, 0; 0, 4]", "b": "[2, 0; 0, 6]", "edges": "1 2\n", "loop": "1 2\n2 3\n3 1\n"}.items():
        Path(name).write_text(text + "\n")
    smith(*first.split(), *SAVING)
    before = contents(Path("saved"))
    error = run(*second.split(), *SAVING, status=2).stderr
    assert "saved/job-" in error and "another job" in error
    assert contents(Path("saved")) == before
    smith(*first.split(), "--checkpoint", "saved", "--json", "--threads", 1, "--max-memory", "1G", "-o", "answer")


@pytest.mark.parametrize(
    ("command", "first", "second"),
    [
        ("homology --facets -", "1 2\n", "1 2\n2 3\n"),
        ("homology --cubical -", "[[1, 0]]", "[[1, 1]]"),
        ("sandpile -", "Bw\n", "C~\n"),
        ("abelianize -", "2x", "3x"),
        ("form - --each", "[[2]]\n", "[[3]]\n"),
    ],
)
def test_other_piped_input_is_refused(command, first, second):
    answer = smith(*command.split(), *SAVING, stdin=first)
    assert "another job" in run(*command.split(), *SAVING, stdin=second, status=2).stderr
    assert smith(*command.split(), *SAVING, stdin=first) == answer


def test_a_damaged_record_is_refused_by_name():
    write_inputs("ill")
    smith("det", "ill", *SAVING)
    for path in Path("saved").glob("*.ckpt"):
        sound = path.read_bytes()
        path.write_bytes(damaged := sound[:-1] + bytes([sound[-1] ^ 1]))
        assert f"{path}: this checkpoint is damaged" in run("det", "ill", *SAVING, status=2).stderr
        assert path.read_bytes() == damaged
        path.write_bytes(sound)


def test_a_folder_of_format_1_opens():
    shutil.copytree(ROOT / "tests/cli/checkpoint-1", "saved")
    assert int(smith("det", "-", *SAVING, stdin=ill_conditioned(100))) == math.factorial(100)
    assert "another job" in run("det", SMALL, *SAVING, status=2).stderr


def test_bad_usage_claims_no_folder():
    for seconds in "-1", "nan", "5m", "":
        error = run("form", SMALL, "--checkpoint", "saved", "--checkpoint-every", seconds, status=2).stderr
        assert "--checkpoint-every" in error
    run("form", SMALL, "--checkpoint-every", 5, status=2)
    run("form", SMALL, "--checkpoint", "", status=2)
    run("generate", "random", 2, *SAVING, status=2)
    for words in ("form", "missing"), ("sandpile", "missing"), ("sandpile", "."):
        run(*words, *SAVING, status=2)
    assert not Path("saved").exists()
    assert "cannot make the folder" in run("form", SMALL, "--checkpoint", SMALL / "saved", status=3).stderr
