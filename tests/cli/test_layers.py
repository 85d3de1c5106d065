"""Each folder of src/ uses only those above it in docs/architecture.md, and the hardware stays behind the back end."""

import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
LAYERS = re.findall(r"^\| `src/(\w+)/`", (ROOT / "docs/architecture.md").read_text(), re.M)


def includes():
    for path in (ROOT / "src").rglob("*.[ch]pp"):
        for header in re.findall(r'^#include ["<](.*)[">]', path.read_text(), re.M):
            yield path.relative_to(ROOT / "src"), header


def test_the_table_lists_every_folder():
    assert sorted(LAYERS) == sorted(path.name for path in (ROOT / "src").iterdir() if path.is_dir())


def test_no_folder_uses_one_below_it():
    for path, header in includes():
        if (used := header.split("/")[0]) in LAYERS:
            assert LAYERS.index(used) <= LAYERS.index(path.parts[0]), f"{path} includes {header}"


def test_only_the_back_end_knows_the_kernels_the_blas_and_the_team():
    for path, header in includes():
        if re.match(r"backend/(kernels|blas|team)|cblas|immintrin|arm_neon", header):
            assert path.parts[0] == "backend", f"{path} includes {header}"


def test_the_verifier_and_the_readers_share_no_arithmetic_with_the_rest():
    for path, header in includes():
        if path.parts[0] in ("verify", "io") and (used := header.split("/")[0]) in LAYERS:
            allowed = ("system", "base", "runtime", path.parts[0])
            assert used in allowed or header == "backend/parallel.hpp", f"{path} includes {header}"
