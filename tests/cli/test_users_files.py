"""Nothing of the user's is lost, and what is written lasts."""

import re
import shutil
import subprocess
from pathlib import Path

import pytest
from harness import SMALL, SMITH, contents, run, smith

FORMATS = ["plain", "csv", "mtx", "sms", "json", "pari", "gap", "magma", "maple", "mathematica", "sage"]
needs_strace = pytest.mark.skipif(
    not shutil.which("strace") or subprocess.run(["strace", "-o", "/dev/null", "true"], check=False).returncode != 0,
    reason="strace cannot run here",
)


@pytest.mark.parametrize(
    ("earlier", "mine"),
    [
        (None, {"S.txt": "my notes", "T.txt": "more notes", "M.txt": "1 1\n5\n"}),
        (None, {"S.txt": "2 1\n2\n4\n"}),
        (None, {"S.txt": "2 1\n2\n3\n", "U.txt": "2 2\n1 0\n0 1\n"}),
        ("transform", {"T.txt": "3 3\n1 0 0\n0 1 0\n0 0 1\n"}),
        ("transform", {"Vinv.txt": "2 2\n1 0\n0 1\n"}),
        ("transform", {"U.txt": "a long letter\n" * 400_000}),
        ("massager", {"V.txt": "3 3\n1 0 0\n0 1 0\n0 0 1\n"}),
        ("massager", {"M.txt": "1 1\n5\n"}),
    ],
)
def test_only_a_result_is_replaced(earlier, mine):
    Path("out").mkdir()
    if earlier:
        smith(earlier, SMALL, "-o", "out")
    for name, text in mine.items():
        Path("out", name).write_text(text)
    before = contents(Path("out"))
    assert "no part of a result" in run("transform", SMALL, "-o", "out", status=3).stderr
    assert contents(Path("out")) == before


@pytest.mark.parametrize("to", FORMATS)
def test_every_result_is_recognised(to):
    # The last gives files too long to be read whole.
    huge = "[[1, 1" + "0" * 4_100_000 + "], [0, 1]]"
    for command, matrix in (
        ("massager", "[[1]]"),
        ("transform", "0 2"),
        ("transform", "[[2, 4, 0]]"),
        ("transform", huge),
    ):
        smith(command, "-", "-o", "out", "--to", to, stdin=matrix)
    smith("massager", SMALL, "-o", "out", "--to", to, "--full")
    smith("transform", SMALL, "-o", "out", "--to", to, "--want", "Uinv")
    assert sorted(path.stem for path in Path("out").iterdir()) == ["S", "Uinv"]


def test_standard_input_is_not_displaced():
    smith("transform", SMALL, "-o", "out")
    before = contents(Path("out"))
    with open("out/U.txt") as file:
        done = subprocess.run([SMITH, "transform", "-", "-o", "out"], stdin=file, capture_output=True, check=False)
    assert done.returncode == 2 and b"displace its input" in done.stderr
    assert contents(Path("out")) == before


@needs_strace
@pytest.mark.parametrize(("command", "files"), [("hermite", 1), ("transform", 4)])
def test_a_new_result_is_synced_before_its_rename_and_its_folder_after(command, files):
    run(command, SMALL, "-o", "out", prefix=["strace", "-y", "-o", "trace", "-e", "trace=fsync,/^rename"])
    before, after = re.split(r"(?m)^rename.*", Path("trace").read_text())
    assert before.count("fsync(") == files
    assert f"<{Path.cwd()}>" in after


@needs_strace
def test_a_file_system_that_cannot_sync_is_no_failure():
    strace = ["strace", "-o", "trace", "-e", "trace=fsync", "-e", "inject=fsync:error=EINVAL"]
    run("transform", SMALL, "-o", "out", "--checkpoint", "saved", "--checkpoint-every", 0, prefix=strace)
    assert smith("verify", SMALL, "out") == "verified\n"
