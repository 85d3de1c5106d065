"""The examples in docstrings and in the manual."""

import doctest
import importlib
import pkgutil
import re
from pathlib import Path

import pytest

import smithform as sf

ROOT = Path(__file__).resolve().parents[2]
PAGES = [page for page in [*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")] if "```pycon" in page.read_text()]


@pytest.fixture(autouse=True)
def beside_the_examples(monkeypatch):
    monkeypatch.chdir(ROOT)


def test_docstrings():
    names = ["smithform"] + [module.name for module in pkgutil.iter_modules(sf.__path__, "smithform.")]
    names.remove("smithform.sage")  # scripts/test-sage has Sage
    results = [doctest.testmod(importlib.import_module(name)) for name in names]
    assert sum(result.failed for result in results) == 0 < sum(result.attempted for result in results)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_manual(page):
    text = "\n".join(re.findall(r"^```pycon\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL))
    result = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, {}, page.name, str(page), 0))
    assert result.failed == 0 < result.attempted


def test_every_public_name_is_described():
    manual = (ROOT / "docs/python.md").read_text()
    for name in sf.__all__:
        assert getattr(sf, name).__doc__ and re.search(rf"`{name}\b", manual), name


def test_the_stub_names_what_the_extension_has():
    stub = Path(sf.__file__).with_name("_core.pyi").read_text()
    declared = set(re.findall(r"^(?:def |class |(?=version))(\w+)", stub, re.MULTILINE))
    assert declared == {name for name in dir(sf._core) if not name.startswith("_")}


def test_the_package_has_the_librarys_version():
    assert f'\nversion = "{sf.__version__}"\n' in (ROOT / "pyproject.toml").read_text()
