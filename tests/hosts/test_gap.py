"""The GAP package in real GAP, through scripts/gap."""

import os
import re
import shutil
import signal
import subprocess
import time

import pytest

pytestmark = pytest.mark.skipif(not shutil.which("gac"), reason="GAP's headers are not installed")


@pytest.fixture
def start_gap(root, build):
    started = []

    def start(*arguments):
        command = [root / "scripts/gap", "-q", "-A", "-r", *arguments]
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        started.append(subprocess.Popen(command, text=True, env=os.environ | {"SMITH_BUILD": str(build)}, **pipes))
        return started[-1]

    yield start
    for gap in started:
        gap.kill()
        gap.wait()


def test_the_packages_own_tests_and_its_manual(start_gap, root, tmp_path):
    manual = (root / "gap/README.md").read_text()
    examples = re.findall(r"^```gap\n(.*?)^```", manual, re.MULTILINE | re.DOTALL)
    (tmp_path / "manual.tst").write_text("".join(examples))
    (tmp_path / "test.g").write_text(
        f'LoadPackage("smithform"); if not Test("{tmp_path}/manual.tst") then QuitGap(1); fi;'
        'ReadPackage("smithform", "tst/testall.g");'
    )
    gap = start_gap("--quitonbreak", tmp_path / "test.g")
    output = gap.communicate("", timeout=600)[0]
    assert examples and gap.returncode == 0 and "No errors detected" in output, output


def test_ctrl_c_enters_the_break_loop(start_gap):
    """The call takes minutes unless it stops."""
    gap = start_gap()
    gap.stdin.write(
        'LoadPackage("smithform");; SetInfoLevel(InfoSmithform, 1);; SmithformOptions.threads := 1;;\n'
        "A := List([1 .. 700], i -> List([1 .. 700], j -> Random(-2^59, 2^59)^3));;\n"
        'SmithformCompute("transform bls", A);;\n'
    )
    gap.stdin.flush()
    assert "smithform: transform" in gap.stdout.readline()
    time.sleep(0.5)
    gap.send_signal(signal.SIGINT)
    output = gap.communicate('quit;\nSmithformCompute("determinant", [[1, 2], [3, 4]]);\n', timeout=120)[0]
    assert "user interrupt" in output and "rec( determinant := -2 )" in output, output


def test_the_package_has_the_librarys_version(root):
    version = re.search(r"project\(smith VERSION (\S+)", (root / "CMakeLists.txt").read_text())[1]
    assert f'Version := "{version}"' in (root / "gap/PackageInfo.g").read_text()
