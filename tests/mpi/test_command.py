"""smith-mpi against smith: the same bytes on any number of ranks, and one clean end whatever goes wrong."""

import gzip
import io
import json
import os
import random
import resource
import signal
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
from harness import ROOT, SMITH, contents, plain, run

BUILD = Path(SMITH).parent
MPIRUN = ["mpirun", "--quiet", "--oversubscribe", "--bind-to", "none", "--allow-run-as-root"]
# One machine needs no network, and looking for one takes most of the time of a short run.
MPIRUN += ["--mca", "pml", "ob1", "--mca", "btl", "self,vader"]
# After a rank has ended with a status, mpirun would wait two seconds before it looks at the others.
MPIRUN += ["--mca", "odls_base_sigkill_timeout", "0"]
LONG_INPUT = "smith: warning: launchers of MPI may lose or repeat parts of a long standard input; name a file instead\n"


def command(ranks, *arguments, program="smith-mpi"):
    return [*MPIRUN, "-n", str(ranks), str(BUILD / program), *map(str, arguments)]


def on_ranks(ranks, *arguments, status=0, stdin=b"", **options):
    # Open MPI's launcher itself crashes in about one of fifty runs with a long input. A rank's crash gives 139 instead.
    for _ in range(4 if stdin else 1):
        result = subprocess.run(command(ranks, *arguments, **options), input=stdin, capture_output=True, timeout=120)
        if result.returncode != -signal.SIGSEGV:
            break
    assert result.returncode == status, result.stderr
    return result.stdout.decode(), result.stderr.decode()


def assert_same(ranks, *arguments, stdin="", warning=""):
    alone = run(*arguments, status=None, stdin=stdin)
    together = on_ranks(ranks, *arguments, status=alone.returncode, stdin=stdin.encode())
    assert together == (alone.stdout, warning + alone.stderr)


def random_rows(rows, cols, bits=4):
    generator = random.Random(rows * cols)
    return [[generator.randint(-(2**bits), 2**bits) for _ in range(cols)] for _ in range(rows)]


def vandermonde(p):
    return [[pow(i, j, p) for j in range(p)] for i in range(p)]


def npy(array):
    file = io.BytesIO()
    np.save(file, array)
    return file.getvalue()


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    folder = tmp_path_factory.mktemp("inputs")
    square = plain(vandermonde(211))
    low_rank = np.array(random_rows(190, 120)) @ np.array(random_rows(120, 170)) * 3
    # Columns of 8 nonzeros leave a dense core.
    generator = random.Random(1)
    lines = [
        f"{i} {j} {generator.choice([-1, 1])}\n" for j in range(1, 601) for i in generator.sample(range(1, 601), 8)
    ]
    sparse = np.zeros((150, 150), dtype=np.int8) + 2 * np.eye(150, dtype=np.int8) + np.eye(150, k=7, dtype=np.int8)
    for name, data in {
        "square": square,
        "windows": square.replace("\n", "\r\n\r\n").rstrip(),
        "comment": square + "# the end\n",
        "packed": gzip.compress(square.encode()),
        "long": plain(random_rows(110, 110, 200)),
        "low-rank": npy(low_rank),
        "fortran": npy(np.asfortranarray(low_rank.astype(">f8"))),
        "right": plain((low_rank @ np.array(random_rows(170, 2))).tolist()),
        "column": plain(random_rows(211, 1)),
        "zeros": plain(sparse.tolist()),
        "core": "600 600 M\n" + "".join(lines) + "0 0 0\n",
        "bad-word": square[:-5000] + "x" + square[-4999:],
        "cut-off": square[:-3000],
        "too-long": square + "1 2 3\n",
        "fraction": npy(low_rank + np.eye(190, 170, k=-189) / 2),
        "cut-array": npy(low_rank)[:-9],
    }.items():
        (folder / name).write_bytes(data.encode() if isinstance(data, str) else data)
    return folder


@pytest.mark.parametrize(
    ("ranks", "line"),
    [
        (1, "form square --list"),
        (2, "massager square"),
        (3, "massager windows --seed 5 --json"),
        (4, "solve square column"),
        (3, "det comment"),
        (2, "form packed --modulus 12"),
        (3, "massager long"),
        (4, "form low-rank"),
        (2, "rank fortran"),
        (3, "solve fortran right"),
        (2, "solve low-rank right --integer"),
        (3, "form zeros"),
        (4, "homology core"),
        (2, "cokernel core --generators --torsion"),
        (2, "unimodular square"),
        (3, "massager low-rank"),
        (3, "form bad-word"),
        (2, "form cut-off"),
        (2, "form too-long"),
        (4, "form fraction"),
        (2, "form cut-array"),
        (2, "form nothing-here"),
        (2, "form square --no-such-option"),
        (2, "--version"),
        (2, "generate vandermonde 5"),
    ],
)
def test_the_same_bytes_messages_and_status(files, monkeypatch, ranks, line):
    monkeypatch.chdir(files)
    assert_same(ranks, *line.split())


def test_only_the_first_rank_needs_standard_input(files):
    for ranks, command, name in (3, "form", "square"), (2, "det", "bad-word"):
        assert_same(ranks, command, "-", stdin=(files / name).read_text(), warning=LONG_INPUT)
    assert_same(2, "homology", "--facets", "-", stdin=(ROOT / "examples/projective_plane.txt").read_text())
    assert_same(2, "sandpile", "-", stdin="IheA@GUAo\nC~\n")


def test_a_folder_is_written_once(files, tmp_path):
    run("massager", files / "square", "-o", tmp_path / "one")
    on_ranks(3, "massager", files / "square", "-o", tmp_path / "three")
    assert contents(tmp_path / "three") == contents(tmp_path / "one")
    assert sorted(os.listdir(tmp_path)) == ["one", "three"]
    on_ranks(2, "verify", files / "square", tmp_path / "three")


def test_four_ranks_take_a_matrix_that_one_refuses(tmp_path):
    matrix = tmp_path / "a.txt"
    run("generate", "vandermonde", 503, "-o", matrix)
    _, message = on_ranks(1, "form", matrix, "--max-memory", "1500k", status=3)
    assert "the limit is 1.5 MB" in message
    answer, stats = on_ranks(4, "form", matrix, "--max-memory", "1500k", "--json", "--stats")
    assert answer == run("form", matrix, "--json").stdout
    assert json.loads(stats)["steps"][-1].startswith("4 ranks made")

    text = matrix.read_text()
    matrix.write_text(text[:-20] + "x\n")
    _, message = on_ranks(4, "form", matrix, "--max-memory", "2M", status=2)
    assert "line 504 is not one of 503 rows of 503 integers" in message


def test_any_number_of_ranks_resumes_a_checkpoint(files, tmp_path):
    options = ["--checkpoint", tmp_path, "--checkpoint-every", 0, "--stats"]
    expected = run("massager", files / "square").stdout
    assert on_ranks(3, "massager", files / "square", *options)[0] == expected
    alone = run("massager", files / "square", *options)
    for answer, stats in [(alone.stdout, alone.stderr), on_ranks(2, "massager", files / "square", *options)]:
        assert answer == expected
        for kind in ("inverse", "determinant bound", "lifting"):
            assert f"resumed from the checkpoint: {kind}" in stats
    assert "another job" in on_ranks(2, "massager", files / "long", *options, status=2)[1]


def rank_processes(launcher, count):
    """The ids of the processes, by rank."""
    deadline = time.monotonic() + 60
    while time.monotonic() < deadline:
        found = {}
        for pid in subprocess.run(["pgrep", "-P", str(launcher.pid)], capture_output=True, text=True).stdout.split():
            for setting in Path(f"/proc/{pid}/environ").read_bytes().split(b"\0"):
                if setting.startswith(b"OMPI_COMM_WORLD_RANK="):
                    found[int(setting.split(b"=")[1])] = int(pid)
        if len(found) == count:
            return [found[rank] for rank in range(count)]
        time.sleep(0.02)
    raise AssertionError("the ranks did not start")


@pytest.mark.skipif(not Path("/proc/self/environ").exists(), reason="finds the ranks through /proc")
@pytest.mark.parametrize(
    ("number", "targets", "status", "message"),
    [
        (signal.SIGINT, [0], 130, "smith: interrupted\n"),
        (signal.SIGINT, [2], 130, "smith: interrupted\n"),
        (signal.SIGINT, [2, 1, 0], 130, "smith: interrupted\n"),
        (signal.SIGKILL, [1], 137, ""),
    ],
)
def test_a_signal_to_any_rank_ends_all(tmp_path, number, targets, status, message):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    result = tmp_path / "result"
    result.write_text("earlier")
    launcher = subprocess.Popen(command(3, "form", pipe, "-o", result), stderr=subprocess.PIPE, text=True)
    # This returns once the first rank reads, which it then never finishes.
    with pipe.open("w"):
        ranks = rank_processes(launcher, 3)
        for target in targets:
            os.kill(ranks[target], number)
        assert launcher.communicate(timeout=60)[1] == message
    assert launcher.returncode == status
    assert contents(tmp_path) == {"pipe": False, "result": b"earlier"}


@pytest.mark.skipif(not Path("/proc/self/environ").exists(), reason="limits a running process, as only Linux can")
@pytest.mark.parametrize("targets", [[1], [0, 1, 2]])
def test_a_lack_of_memory_on_any_rank_ends_all(tmp_path, targets):
    pipe = tmp_path / "pipe"
    os.mkfifo(pipe)
    launcher = subprocess.Popen(command(3, "form", pipe), stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)
    with pipe.open("w") as writer:
        ranks = rank_processes(launcher, 3)
        for target in targets:
            pages = int(Path(f"/proc/{ranks[target]}/statm").read_text().split()[0])
            resource.prlimit(ranks[target], resource.RLIMIT_AS, (pages * resource.getpagesize() + 2**24,) * 2)
        writer.write("3000 3000\n" + ("1 " * 3000 + "\n") * 3000)
    answer, message = launcher.communicate(timeout=60)
    assert (launcher.returncode, answer, message.count("smith: ")) == (3, "", 1)
    assert "memory" in message


def test_the_library(files):
    for ranks in (1, 3):
        on_ranks(ranks, files / "square", program="tests/mpi/mpi_library")


def test_an_exit_by_the_mpi_library_is_not_blamed_on_memory():
    environment = os.environ | {"OMPI_MCA_pml": "missing"}
    done = subprocess.run(
        [BUILD / "smith-mpi", "--version"], env=environment, capture_output=True, text=True, timeout=120
    )
    assert done.returncode != 0 and "out of memory" not in done.stderr
