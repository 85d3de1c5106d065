"""pari/smith.gp in real gp, against PARI's own functions."""

import os
import re
import shutil
import subprocess

import pytest

pytestmark = pytest.mark.skipif(not shutil.which("gp"), reason="PARI/GP is not installed")

AGREEMENT = r"""
smith_cutoff = 0;
draw(m, n, b) = matrix(m, n, i, j, random([-b, b]));
check(holds, what, A) = if (!holds, print(what, " fails on ", A));
unimodular(U) = abs(matdet(U)) == 1;
{
  my(mats = List([matrix(2, 3), matid(3), Mat(-5), [;], matrix(0, 2), draw(1, 3, 9), draw(3, 1, 9)]));
  foreach([[2, 5], [5, 2], [6, 6]], s,
    listput(mats, draw(s[1], s[2], 2^70));
    listput(mats, draw(s[1], 3, 4) * matdiagonal([2, 6, 0]) * draw(3, s[2], 4)));
  foreach(mats, A,
    foreach([0, 4], flag, check(smithsnf(A, flag) === matsnf(A, flag), Str("smithsnf ", flag), A));
    my([U, V, D] = smithsnf(A, 1), [H, W] = smithhnf(A, 1), zeros = #A - #H);
    check(D === matsnf(A, 1)[3] && U * A * V == D && unimodular(U) && unimodular(V), "smithsnf 1", A);
    check(smithsnf(A, 5)[3] === matsnf(A, 5)[3], "smithsnf 5", A);
    check(smithhnf(A) === mathnf(A) && H === mathnf(A), "smithhnf", A);
    check(unimodular(W) && A * W == A * mathnf(A, 1)[2], "smithhnf 1", A);
    if (#A == #A~, check(smithdet(A) === matdet(A), "smithdet", A)));
  print(#mats, " ", smithdet([1/2, 0; 0, x]), " ", smithsnf([x, 0; 0, x]));
}
"""


@pytest.fixture
def gp(root, build, tmp_path):
    def run(script):
        environment = os.environ | {"PATH": f"{build}:{os.environ['PATH']}", "TMPDIR": str(tmp_path)}
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        done = subprocess.run(["gp", "-qf"], input=script, text=True, env=environment, cwd=root, check=False, **pipes)
        assert not list(tmp_path.iterdir())
        return done.stdout

    return run


def test_the_twins_agree_with_pari(gp):
    assert gp('read("pari/smith.gp");' + AGREEMENT) == "13 1/2*x [x, x]\n"


@pytest.mark.parametrize(
    ("setting", "words"),
    [('smith_options = "--max-memory 1k"', "of memory"), ('smith_command = "absent"', "not found")],
)
def test_a_failure_is_an_error_of_gp(gp, setting, words):
    call = 'iferr(smithsnf(matrix(99, 99, i, j, random(9))), e, print("caught ", e))'
    assert re.match(f"caught .*{words}", gp(f'read("pari/smith.gp"); {setting};\n{call}\n'))


def test_manual(gp, root):
    [block] = re.findall(r"^```gp\n(.*?)^```", (root / "docs/pari.md").read_text(), re.MULTILINE | re.DOTALL)
    script = "".join(re.findall(r"^\? (.*\n)", block, re.MULTILINE))
    assert gp(script) == re.sub(r"^\? .*\n", "", block, flags=re.MULTILINE)
