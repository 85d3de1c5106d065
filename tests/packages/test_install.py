"""The installed tree, the example projects and the .deb, from the build tree that SMITH_BUILD names."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("SMITH_BUILD", ROOT / "build-test")).resolve()
STRICT = "-Wall -Wextra -Wshadow -Wpedantic -Werror"
SANDPILE = "(Z/5)^3\n4 4\n1 0 0 0\n0 5 0 0\n0 0 5 0\n0 0 0 5\na 2 x 3 matrix has no determinant\n"
linux_only = pytest.mark.skipif(sys.platform != "linux", reason="reads ELF files")


def run(*command, **environment):
    done = subprocess.run(command, capture_output=True, text=True, env=os.environ | environment, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def configure(example, folder, *options):
    run("cmake", "-S", ROOT / "examples" / example, "-B", folder, "-G", "Ninja", *options)


@pytest.fixture(scope="module")
def prefix(tmp_path_factory):
    """Moved after installing, so that no file may rely on the prefix."""
    folder = tmp_path_factory.mktemp("install")
    run("cmake", "--install", BUILD, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved")


@pytest.fixture(scope="module")
def libdir(prefix):
    return next(prefix.rglob("pkgconfig")).parent


def test_command(prefix):
    assert run(prefix / "bin/smith", "form", "--list", ROOT / "examples/klein_d2.sms") == "1\n2\n"


@linux_only
def test_library_is_versioned_and_exports_exactly_the_public_api(prefix, libdir):
    assert re.search(r"SONAME.*\[libsmith\.so\.\d+\]", run("readelf", "-d", libdir / "libsmith.so"))
    texts = [header.read_text() for header in prefix.glob("include/smith/*") if header.name != "mpi.hpp"]
    headers = re.sub(r"//.*|/\*[\s\S]*?\*/|#.*", "", "".join(texts))
    types = set(re.findall(r"(?:class|struct) SMITH_API (\w+)", headers))
    functions = set(re.findall(r"^SMITH_API [^(]*?(operator\S+?|\w+)\(", headers, re.MULTILINE))
    exported = set()
    for line in run("nm", "-DC", "--defined-only", libdir / "libsmith.so").splitlines():
        symbol = re.sub(r"^\w+ \w ((vtable|typeinfo|typeinfo name) for )?", "", line)
        name = re.match(r"(?:smith::|(?=smith_))(operator[^(]+|\w+)", symbol)
        assert name and name[1] in types | functions, symbol
        exported.add(name[1])
    assert len(functions) > 30 and functions <= exported


@linux_only
def test_earlier_library_names_serve_c_alone(libdir):
    """A C++ binary that expects other layouts must find none of its symbols, there or in a dependency."""

    def exports(library):
        return {line.split()[-1] for line in run("nm", "-D", "--defined-only", library).splitlines()}

    current = int(re.search(r"SONAME.*libsmith\.so\.(\d+)", run("readelf", "-d", libdir / "libsmith.so"))[1])
    c_api = {name for name in exports(libdir / "libsmith.so") if name.startswith("smith_")}
    assert current > 0
    for number in range(current):
        name = f"libsmith.so.{number}"
        assert exports(libdir / name) == c_api
        assert re.findall(r"\[(libsmith.*)\]", run("readelf", "-d", libdir / name)) == [name]


def test_mpi_project(prefix, tmp_path):
    if not (prefix / "bin/smith-mpi").exists():
        pytest.skip("this tree was built without MPI")
    configure("mpi", tmp_path, f"-DCMAKE_PREFIX_PATH={prefix}", f"-DCMAKE_CXX_FLAGS={STRICT}")
    run("cmake", "--build", tmp_path)
    # A matrix of greatest common divisors is equivalent to the diagonal of Euler's function, which is even from 3 on.
    assert (
        run("mpirun", "--oversubscribe", "--allow-run-as-root", "-n", "2", tmp_path / "rule") == "198 factors above 1\n"
    )


def test_cpp_project(prefix, tmp_path):
    configure("cpp", tmp_path, f"-DCMAKE_PREFIX_PATH={prefix}", f"-DCMAKE_CXX_FLAGS={STRICT}")
    run("cmake", "--build", tmp_path)
    assert run(tmp_path / "sandpile") == SANDPILE


def test_c_project(prefix, tmp_path):
    configure("c", tmp_path, f"-DCMAKE_PREFIX_PATH={prefix}", f"-DCMAKE_C_FLAGS=-std=c99 {STRICT}")
    run("cmake", "--build", tmp_path)
    assert run(tmp_path / "words") == "2 6 12\n"


def test_pkg_config(libdir, tmp_path):
    shutil.copytree(ROOT / "examples/c", tmp_path, dirs_exist_ok=True)
    run("make", "-C", tmp_path, PKG_CONFIG_PATH=str(libdir / "pkgconfig"), LDFLAGS=f"-Wl,-rpath,{libdir}")
    assert run(tmp_path / "words") == "2 6 12\n"
    assert run(tmp_path / "sparse") == "Z^999998 + Z/2 + Z/55340232221128654848\n"
    assert run(tmp_path / "flint").split()[2:] == [*"1000", *"0500", *"0050", *"0005"]


def test_fetch_content_adds_the_library_alone(tmp_path):
    configure("fetch", tmp_path)
    plan = run("ninja", "-C", tmp_path, "-t", "commands")
    assert "libsmith." in plan.splitlines()[-1] and "/cli/" not in plan and "/tests/" not in plan
    [own] = [line for line in plan.splitlines() if line.endswith("cpp/sandpile.cpp")]
    assert "include" in own and "-Wshadow" not in own and "/src" not in own.replace(str(ROOT), "")


@pytest.mark.skipif("SMITH_SLOW_TESTS" not in os.environ, reason="compiles the library again; set SMITH_SLOW_TESTS")
def test_fetch_content_builds(tmp_path):
    configure("fetch", tmp_path, "-DCMAKE_UNITY_BUILD=ON", "-DCMAKE_BUILD_TYPE=Debug", "-DCMAKE_CXX_FLAGS_DEBUG=")
    run("cmake", "--build", tmp_path, "--parallel", str(os.cpu_count()))
    assert run(tmp_path / "sandpile") == SANDPILE


@pytest.mark.skipif(not shutil.which("dpkg-shlibdeps"), reason="needs dpkg-dev")
def test_deb(tmp_path):
    run("cpack", "--config", BUILD / "CPackConfig.cmake", "-B", tmp_path)
    [package] = tmp_path.glob("smith_*.deb")
    assert re.search(r"libflint.*libgmp", run("dpkg-deb", "--field", package, "Depends"))
    run("dpkg-deb", "--extract", package, tmp_path / "root")
    usr = tmp_path / "root/usr"
    assert run(usr / "bin/smith", "cokernel", ROOT / "examples/petersen.txt") == "Z + Z/2 + (Z/10)^3\n"
    for name in ["man/man1/smith.1", "bash-completion/completions/smith", "zsh/vendor-completions/_smith"]:
        assert (usr / "share" / name).is_file()
    assert list(usr.rglob("libsmith.so.*")) and not list(usr.rglob("_core*"))


def test_the_code_in_the_manual_comes_from_the_examples():
    sources = [path.read_text() for path in ROOT.glob("examples/*/*") if path.is_file()]
    manual = (ROOT / "docs/api.md").read_text() + (ROOT / "docs/c.md").read_text()
    blocks = re.findall(r"^```(?:c|cpp|cmake)\n(.*?)^```", manual, re.MULTILINE | re.DOTALL)
    assert blocks
    for block in blocks:
        assert any(block in source for source in sources), block
