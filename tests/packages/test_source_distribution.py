"""scripts/wheel builds from the source distribution, which takes minutes. This is the part that is cheap to check."""

import re
from pathlib import Path


def test_exclusions_name_only_what_is_at_the_top():
    """A pattern without a slash in front also takes sources from deeper folders."""
    settings = (Path(__file__).resolve().parents[2] / "pyproject.toml").read_text()
    patterns = re.findall(r'"(.*?)"', re.search(r"^sdist.exclude = \[(.*?)\]", settings, re.M | re.S)[1])
    assert patterns and all(pattern.startswith("/") for pattern in patterns)
