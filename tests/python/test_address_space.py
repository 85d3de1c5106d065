"""Under a cap on the address space each operation answers or raises MemoryError, and the interpreter lives on."""

import subprocess
import sys

import capped
import pytest
from capped import ANSWERED, CASES, REFUSED


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not enforce the cap")
@pytest.mark.parametrize("case", CASES)
def test_the_interpreter_survives(case):
    """In a new interpreter, whose heap has no free room from other tests."""
    done = subprocess.run(
        [sys.executable, capped.__file__, case], capture_output=True, text=True, timeout=900, check=False
    )
    endings = set(map(int, done.stdout.split()))
    assert done.returncode == 0 and endings <= {ANSWERED, REFUSED} and REFUSED in endings, done.stdout + done.stderr
