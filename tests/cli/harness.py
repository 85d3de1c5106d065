"""Running the command that the environment variable SMITH names, and reading what it writes."""

import os
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SMITH = str(Path(os.environ.get("SMITH", ROOT / "build" / "smith")).resolve())
SMALL = ROOT / "examples" / "small.txt"


def run(*arguments, status=0, stdin="", prefix=(), **options):
    """Runs the command and checks its exit status, unless that is None. Every failure must explain itself."""
    options.setdefault("stdout", subprocess.PIPE)
    command = [*prefix, SMITH, *map(str, arguments)]
    result = subprocess.run(command, input=stdin, stderr=subprocess.PIPE, text=True, timeout=120, **options)
    assert status in (None, result.returncode), result.stderr
    if status in (2, 3):
        assert not result.stdout
        assert "smith: " in result.stderr
    return result


def smith(*arguments, **options):
    return run(*arguments, **options).stdout


def plain(rows):
    return f"{len(rows)} {len(rows[0])}\n" + "".join(" ".join(map(str, row)) + "\n" for row in rows)


def parse_plain(text):
    rows, cols, *entries = map(int, text.split())
    assert len(entries) == rows * cols
    return [entries[i * cols : (i + 1) * cols] for i in range(rows)]


def integers(rows):
    return [[int(x) for x in row] for row in rows]


def product(a, b):
    return [[sum(x * y for x, y in zip(row, column, strict=True)) for column in zip(*b, strict=True)] for row in a]


def contents(folder):
    """Every file and folder below, hidden ones included."""
    return {str(path.relative_to(folder)): path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def gp(script):
    command = ["gp", "-q", "-f", "-s", "200M"]
    return subprocess.run(command, input=script, capture_output=True, text=True, check=True).stdout
