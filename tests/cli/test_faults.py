"""Whatever goes wrong, no half-written result appears and an earlier one survives."""

import contextlib
import ctypes
import itertools
import os
import pty
import resource
import shutil
import signal
import subprocess
import zlib
from pathlib import Path

import pytest
from harness import SMALL, SMITH, contents, run, smith

IS_SANITIZED = b"__asan_init" in Path(SMITH).read_bytes()
can_cap_memory = pytest.mark.skipif(IS_SANITIZED, reason="the sanitizer reserves terabytes of address space")


def limit(kind, amount):
    return lambda: resource.setrlimit(kind, (amount, amount))


def works(*command):
    return shutil.which(command[0]) and subprocess.run(command, capture_output=True, check=False).returncode == 0


def test_a_new_result_drops_stale_files_and_keeps_others():
    smith("massager", SMALL, "-o", "deep/out/")
    smith("transform", SMALL, "-o", "deep/out", "--want", "V,Uinv")
    assert sorted(contents(Path("deep"))) == ["out", "out/S.txt", "out/Uinv.txt", "out/V.txt"]
    Path("deep/out/notes").mkdir()
    Path("deep/out/notes/U.txt").write_text("mine")
    smith("transform", SMALL, "-o", ".", "--want", "U", cwd="deep/out")
    assert sorted(contents(Path("deep/out"))) == ["S.txt", "U.txt", "notes", "notes/U.txt"]
    assert smith("verify", SMALL, "deep/out") == "verified\n"


def test_files_of_the_user_are_never_displaced():
    shutil.copy(SMALL, "M.txt")
    assert "M.txt is in the way" in run("transform", SMALL, "-o", ".", status=3).stderr
    run("transform", SMALL, "-o", "M.txt", status=3)
    smith("transform", SMALL, "-o", "out")
    before = contents(Path())
    assert "its input" in run("massager", "out/U.txt", "-o", "out", status=2).stderr
    run("hermite", "-", "-o", "M.txt", stdin="1/2", status=2)
    assert contents(Path()) == before


def test_a_replaced_result_keeps_its_link_and_permissions():
    smith("massager", SMALL, "-o", "folder")
    smith("det", SMALL, "-o", "file")
    for name, command in (("folder", "transform"), ("file", "rank")):
        Path(name).chmod(0o700)
        Path(f"{name}.link").symlink_to(name)
        smith(command, SMALL, "-o", f"{name}.link")
        assert Path(f"{name}.link").is_symlink() and Path(name).stat().st_mode & 0o777 == 0o700
    assert Path("file").read_text() == "3\n" and Path("folder/V.txt").exists()


def test_a_file_size_limit():
    smith("transform", SMALL, "-o", "out")
    smith("generate", "vandermonde", 53, "-o", "a")
    before = contents(Path())
    small_files = limit(resource.RLIMIT_FSIZE, 2000)  # LLVM's OpenMP makes a file of 1024 bytes as it starts
    for command in (["massager", "a", "-o", "out"], ["massager", "a", "-o", "new"], ["hermite", "a", "-o", "a"]):
        assert "cannot write" in run(*command, status=3, preexec_fn=small_files).stderr
        assert contents(Path()) == before


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="there is no full device")
def test_standard_output_on_a_full_disk():
    with open("/dev/full", "w") as full:
        assert "No space left" in run("form", SMALL, stdout=full, status=3).stderr


def test_a_closed_pipe_or_stream():
    reading, writing = os.pipe()
    os.close(reading)
    with os.fdopen(writing) as pipe:
        result = run("generate", "random", 300, stdout=pipe, status=None)
    assert (result.returncode, result.stderr) == (3, "")
    run("form", SMALL, status=3, preexec_fn=lambda: os.close(1))


def test_an_unwritable_folder():
    def obey_permissions():
        drop_capability, override_permissions = 24, 1
        if os.geteuid() == 0 and ctypes.CDLL(None).prctl(drop_capability, override_permissions, 0, 0, 0) != 0:
            raise PermissionError

    smith("transform", SMALL, "-o", "out")
    before = contents(Path())
    Path("out").chmod(0o555)
    try:
        for command, target in (("massager", "out"), ("massager", "out/new"), ("hermite", "out/H.txt")):
            assert (
                "Permission denied" in run(command, SMALL, "-o", target, status=3, preexec_fn=obey_permissions).stderr
            )
    except subprocess.SubprocessError:
        pytest.skip("root cannot give up its privilege here")
    finally:
        Path("out").chmod(0o755)
    assert contents(Path()) == before


def visible(files):
    return {name: data for name, data in files.items() if ".smith-" not in name}


@pytest.mark.skipif(not works("strace", "true"), reason="strace cannot run here")
@pytest.mark.parametrize("earlier", ["nothing", "result", "result and more"])
@pytest.mark.parametrize("fault", ["error=ENOSPC", "signal=INT", "signal=KILL"])
def test_a_fault_at_every_system_call_of_writing(earlier, fault):
    def prepare():
        shutil.rmtree("work", ignore_errors=True)
        shutil.copytree("start", "work")

    Path("start").mkdir()
    if earlier != "nothing":
        smith("massager", SMALL, "-o", "start/out")
    if earlier == "result and more":
        Path("start/out/mine").write_text("mine")
    command = ["transform", SMALL, "--want", "U", "-o", "work/out"]
    prepare()
    smith(*command)
    old, new = contents(Path("start")), contents(Path("work"))
    environment = os.environ | {"ASAN_OPTIONS": "detect_leaks=0"}  # the leak check needs the tracer's seat

    for call in ("write", "fsync", "/^mkdir", "linkat", "/^rename"):
        for nth in itertools.count(1):
            prepare()
            strace = ["strace", "-o", "trace", "-e", f"trace={call}", "-e", f"inject={call}:{fault}:when={nth}"]
            status = run(*command, prefix=strace, status=None, env=environment).returncode
            now = contents(Path("work"))
            if fault == "error=ENOSPC":
                assert (status, now) in ((3, old), (0, new))
            elif fault == "signal=INT":
                assert status in (0, 130) and now in (old, new)
            elif call == "write":
                assert now == (new if status == 0 else old)
            elif visible(now) not in (old, new):
                # Among other files a result changes by several renames: in between it has no S, and nothing is lost.
                assert earlier == "result and more" and "out/S.txt" not in now
                assert set(old.values()) <= set(now.values())
            if status == 0 and "INJECTED" not in Path("trace").read_text():
                break
        assert nth > 1 or call == "fsync"


def capped(*arguments, megabytes=600, **options):
    environment = os.environ | {"OMP_NUM_THREADS": "1"}  # OpenBLAS maps a large buffer for each thread
    return run(*arguments, preexec_fn=limit(resource.RLIMIT_AS, megabytes * 2**20), env=environment, **options)


@can_cap_memory
@pytest.mark.parametrize("megabytes", [120, 250, 400])
def test_a_cap_too_tight_for_the_blas_does_not_hang(megabytes):
    smith("generate", "vandermonde", 101, "-o", "a")
    result = capped("det", "a", megabytes=megabytes, status=None)
    assert (result.returncode, result.stdout) in ((0, smith("det", "a")), (3, ""))


@can_cap_memory
def test_out_of_memory_inside_gmp():
    smith("det", SMALL, "-o", "out")
    # Each small entry of B becomes a large one of the solution, which no estimate foresees.
    Path("b").write_text("2 600000\n" + "1 " * 1200000)
    Path("a").write_text(f"[1, 0; {'7' * 4000}, 1]")
    assert "memory" in capped("solve", "a", "b", "-o", "out", status=3).stderr
    assert Path("out").read_text() == "288\n"


@can_cap_memory
def test_limits_hold_under_a_cap_on_memory():
    packer = zlib.compressobj(wbits=31)
    Path("bomb").write_bytes((packer.compress(b"0 " * 2**22) + packer.flush()) * 2000)
    assert "unpack past the limit" in capped("form", "bomb", status=2).stderr
    for text in ("2000000000 2000000000", "[" * 10**6, "[[1 .. 999999999999]]", "[[1e999999999]]", "9" * (10**7 + 1)):
        capped("form", "-", stdin=text, status=2)
    assert "needs" in capped("hermite", "-", stdin="2000000 2000000 M\n0 0 0", status=3).stderr


def test_progress_on_a_terminal_and_ctrl_c():
    screen, terminal = pty.openpty()
    environment = os.environ | {"TERM": "xterm"}
    with subprocess.Popen([SMITH, "form", "-"], stdin=subprocess.PIPE, stderr=terminal, env=environment) as process:
        os.close(terminal)
        shown = os.read(screen, 4096)  # the command is waiting for its input
        process.send_signal(signal.SIGINT)
        assert process.wait(timeout=60) == 130
    with contextlib.suppress(OSError), os.fdopen(screen, "rb", buffering=0) as rest:
        shown += rest.read(4096)
    assert b"] reading" in shown and shown.endswith(b"\r\x1b[Ksmith: interrupted\r\n")
