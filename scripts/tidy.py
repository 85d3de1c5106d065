"""Runs clang-tidy on all C and C++, from the root of the checkout: scripts/tidy.py [PART OF A PATH...].

Nearly all of its time goes into the system's headers, anew for each file. So a file that has passed is not checked
again while its text, the text of every header, its options, the configuration and the tool all stay the same.
The passes are remembered in smith/tidy under the user's cache folder; delete that to check everything.
"""

import hashlib
import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

ROOT = Path.cwd()
PASSES = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "smith", "tidy")
# What belongs to projects of its own, and so is missing from the build's compile commands.
OUTSIDE_THE_BUILD = ["bench/peers", "examples", "gap/src", "tests/compat", "tests/fuzz", "tests/race"]


class Unit(NamedTuple):
    file: str
    flags: list[str]
    tidy_options: tuple[str, ...] = ()


def output_of(*command: str) -> str:
    return subprocess.run(command, capture_output=True, text=True, check=True).stdout


def built_units() -> list[Unit]:
    """The build's unity files cover most sources at a fraction of the cost."""
    units = []
    for entry in json.loads(Path("build-test/compile_commands.json").read_text()):
        if entry["file"].startswith(f"{ROOT}/") and "nanobind" not in entry["file"]:
            words = shlex.split(entry["command"])
            units.append(Unit(entry["file"], [*words[1 : words.index("-o")], "-Wno-unknown-warning-option"]))
    return units


def outside_unit(file: str, library_flags: list[str]) -> Unit:
    if file.startswith("gap/"):
        return Unit(file, ["-Iinclude", "-isystem/usr/include/gap", "-DUSE_GASMAN=1"])
    if file.endswith(".c"):
        return Unit(file, ["-Iinclude"])
    if file.startswith("bench/peers/"):
        # Clang cannot compile LinBox's headers as C++20, and two checks spend minutes in its templates.
        checks = "--checks=-bugprone-exception-escape,-performance-unnecessary-value-param"
        return Unit(file, ["-std=c++17", "-fopenmp", "-w"], (checks,))
    if "<smith/mpi.hpp>" in Path(file).read_text():
        folders = output_of("mpicxx", "--showme:incdirs").split()
        return Unit(file, [*library_flags, "-Impi/include", *(f"-isystem{folder}" for folder in folders)])
    return Unit(file, [*library_flags, f"-I{ROOT}/tests"])


def all_units() -> list[Unit]:
    built = built_units()
    library_flags = next(unit.flags for unit in built if "smith_objects" in unit.file)
    patterns = [f"{folder}/*.{extension}" for folder in OUTSIDE_THE_BUILD for extension in ("cpp", "c")]
    outside = [outside_unit(file, library_flags) for file in output_of("git", "ls-files", *patterns).splitlines()]
    return outside + built


def fingerprint(unit: Unit, tools: str) -> str | None:
    """Of all that the verdict depends on, wherever the checkout is. Comments and macros stay in the text."""
    command = ["clang", "-E", "-frewrite-includes", *unit.flags, unit.file]
    expanded = subprocess.run(command, capture_output=True, check=False)
    if expanded.returncode != 0:
        return None
    everything = f"{tools}{unit}".encode() + expanded.stdout
    return hashlib.sha256(everything.replace(bytes(ROOT), b"")).hexdigest()


def passes(unit: Unit, tools: str) -> bool:
    before = fingerprint(unit, tools)
    if before and (PASSES / before).exists():
        return True
    command = ["clang-tidy", "--quiet", "--config-file=.clang-tidy", *unit.tidy_options, unit.file, "--", *unit.flags]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        print(done.stdout + done.stderr, end="", flush=True)
    elif before and before == fingerprint(unit, tools):  # nobody edited it meanwhile
        (PASSES / before).touch()
    return done.returncode == 0


def main() -> int:
    """An argument picks the files, unity files among them, whose paths contain it."""
    units = [unit for unit in all_units() if any(part in unit.file for part in sys.argv[1:] or [""])]
    tools = output_of("clang-tidy", "--version") + output_of("clang", "--version") + Path(".clang-tidy").read_text()
    PASSES.mkdir(parents=True, exist_ok=True)
    with ThreadPoolExecutor(int(os.environ.get("SMITH_JOBS") or os.cpu_count() or 1)) as pool:
        verdicts = list(pool.map(lambda unit: passes(unit, tools), units))
    print(f"clang-tidy: {sum(verdicts)} of {len(units)} files are clean")
    return 0 if units and all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
