"""A release's folder is never edited. If one of its tests fails, mend the product.

To pin a release, add a folder, check that it passes against that release, and run in it

    git ls-files | grep -vx SHA256SUMS | xargs sha256sum >SHA256SUMS && sha256sum SHA256SUMS
"""

import hashlib
from pathlib import Path

import pytest

HERE = Path(__file__).resolve().parent
CHECKSUMS_OF_LISTS = {
    "v0_1": "8e1a34d8db4bfeaedfeceaffa4a6e56de29a1fa859e93867c803e8acf58ea91c",
    "v0_1_dc281ad": "ead491e10a2f190aad5ffc5d84bdadcdd5bf8cee260e86a64d99bb118f5631c8",
}


def checksum(path):
    return hashlib.sha256(path.read_bytes()).hexdigest()


@pytest.mark.parametrize("release", sorted({*CHECKSUMS_OF_LISTS, *(folder.name for folder in HERE.glob("v*"))}))
def test_no_file_is_edited_added_or_removed(release):
    folder = HERE / release
    listed = dict(reversed(line.split()) for line in (folder / "SHA256SUMS").read_text().splitlines())
    files = [path for path in folder.rglob("*") if path.is_file() and "__pycache__" not in path.parts]
    found = {path.relative_to(folder).as_posix(): checksum(path) for path in files}
    assert found == listed | {"SHA256SUMS": CHECKSUMS_OF_LISTS[release]}
