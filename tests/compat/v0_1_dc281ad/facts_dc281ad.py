"""What the tests of release dc281ad share."""

import os
import subprocess
from pathlib import Path

HERE = Path(__file__).resolve().parent
INPUTS = HERE / "inputs"
WRITTEN = HERE / "written"


def run(*command, stdin="", status=0, **environment):
    done = subprocess.run(
        command, input=stdin, capture_output=True, text=True, env=os.environ | environment, timeout=300
    )
    assert done.returncode == status, (command, done.stdout + done.stderr)
    return done.stdout


def includes(new, old):
    """An object may have gained keys."""
    if isinstance(old, dict):
        return all(key in new and includes(new[key], value) for key, value in old.items())
    if isinstance(old, list):
        return len(new) == len(old) and all(map(includes, new, old))
    return type(new) is type(old) and new == old
