"""C++, C and GAP programs that were written for release dc281ad, and a C binary that was linked against it."""

import os
import shutil
import sys

import pytest
from facts_dc281ad import HERE, INPUTS, WRITTEN, run


@pytest.fixture(scope="module")
def programs(installed, tmp_path_factory):
    folder = tmp_path_factory.mktemp("programs")
    run("cmake", "-S", HERE / "programs", "-B", folder, "-G", "Ninja", f"-DCMAKE_PREFIX_PATH={installed}")
    run("cmake", "--build", folder)
    return folder


@pytest.fixture
def checkpoint(tmp_path):
    return shutil.copytree(WRITTEN / "checkpoints/cpp", tmp_path / "saved")


def test_cpp_source(programs, checkpoint):
    assert run(programs / "cpp_source", INPUTS, checkpoint) == "done\n"


def test_c_source(programs, checkpoint):
    assert run(programs / "c_source", INPUTS / "diagonal.txt", checkpoint) == "done\n"


@pytest.mark.skipif(sys.platform != "linux", reason="steers the ELF loader")
def test_c_binary(programs, installed, checkpoint):
    assert "[libsmith.so.1]" in run("readelf", "-d", programs / "c_binary")
    libraries = next(installed.rglob("libsmith.so.1")).parent
    path = os.pathsep.join(filter(None, [str(libraries), os.environ.get("LD_LIBRARY_PATH")]))
    arguments = INPUTS / "diagonal.txt", checkpoint
    assert run(programs / "c_binary", *arguments, LD_LIBRARY_PATH=path, LD_BIND_NOW="1") == "done\n"


def test_mpi_source_and_command(programs, installed):
    if not (programs / "mpi_source").exists():
        pytest.skip("the library was built without MPI")
    launcher = ["mpirun", "--quiet", "--oversubscribe", "--allow-run-as-root", "--mca", "btl", "self,vader", "-n", "2"]
    assert run(*launcher, programs / "mpi_source", INPUTS / "diagonal.txt") == "done\n" * 2
    assert run(*launcher, installed / "bin/smith-mpi", "det", INPUTS / "diagonal.txt") == "6\n"


@pytest.mark.skipif(not shutil.which("gac"), reason="GAP's headers are not installed")
def test_gap(source_tree, tmp_path):
    (tmp_path / "test.g").write_text(f'if Test("{HERE}/programs/program.tst") then Print("done\\n"); fi; QuitGap();')
    build = os.environ.get("SMITH_BUILD", str(source_tree / "build-test"))
    command = [source_tree / "scripts/gap", "-q", "-A", "-r", "--quitonbreak", tmp_path / "test.g"]
    assert run(*command, SMITH_BUILD=build).endswith("done\n")


@pytest.mark.skipif(not shutil.which("gp"), reason="PARI is not installed")
def test_pari(source_tree, installed):
    script = f'read("{source_tree}/pari/smith.gp"); A = [2, 0; 0, 3]; print([smithsnf(A), smithhnf(A), smithdet(A)])'
    path = f"{installed}/bin{os.pathsep}{os.environ['PATH']}"
    assert run("gp", "-q", "-f", stdin=script + "\n", PATH=path) == "[[6, 1], [2, 0; 0, 3], 6]\n"
