"""docs/operations.md is whole: every operation has a row, every language has it, and every name there exists."""

import ctypes
import inspect
import itertools
import re
import subprocess

import pytest

import smithform

# Public, but no operations on a matrix.
CPP_HELPERS = {"format_from_name", "format_names", "from_limbs", "is_writable", "printable", "to_limbs"}
CPP_HELPERS |= {"to_dense", "to_sparse"}
COMMAND_HELPERS = {"generate"}


def text_of(root, pattern):
    return "".join(path.read_text() for path in root.glob(pattern))


def rows_of(table):
    return [line.split("|")[1:-1] for line in table.splitlines() if line.startswith("|")][2:]


def names_in(*cells):
    return set(re.findall(r"`(.+?)`", "".join(cells)))


@pytest.fixture(scope="module")
def tables(root):
    return [rows_of(part) for part in (root / "docs/operations.md").read_text().split("\n## ")]


def column(table, k):
    return names_in(*(row[k] for row in table))


def test_no_language_lacks_an_operation(tables):
    for row in tables[0]:
        assert len(row) == 5 and all(map(names_in, row[1:])), row


def test_command(tables, build):
    def help_for(*command):
        return subprocess.check_output([build / "smith", *command, "--help"], text=True)

    uses = [use.split() for use in column(tables[0], 1)]
    commands = set(re.findall(r"^  (\w+) ", help_for().split("Commands:")[1], re.MULTILINE))
    assert {use[0] for use in uses} == commands - COMMAND_HELPERS
    for command, *options in uses:
        assert set(options) <= set(re.findall(r"--[\w-]+", help_for(command)))


def test_cpp(tables, root):
    functions = set(re.findall(r"^SMITH_API [^(]*? (\w+)\(", text_of(root, "include/smith/*.hpp"), re.MULTILINE))
    assert {use.split("(")[0] for use in column(tables[0], 2)} == functions - CPP_HELPERS | {"Stats"}


def test_python(tables):
    functions = {name for name in smithform.__all__ if inspect.isfunction(getattr(smithform, name))}
    uses = [re.findall(r"^\w+|\w+(?==)", use) for use in column(tables[0], 3)]
    assert {use[0] for use in uses} == functions | {"Stats"}
    for name, *keywords in uses:
        assert set(keywords) <= set(inspect.signature(getattr(smithform, name)).parameters)


def test_c(tables, root, build):
    library = ctypes.CDLL(str(next(build.glob("src/libsmith.[sd][oy]*"))))
    library.smith_operation_name.restype = ctypes.c_char_p
    names = (library.smith_operation_name(ctypes.c_size_t(k)) for k in itertools.count())
    operations = {name.decode() for name in itertools.takewhile(bool, names)}
    listed = {use.split()[0] for use in column(tables[0], 4)}
    assert operations <= listed and all(hasattr(library, name) for name in listed - operations)
    requests = rows_of((root / "docs/c.md").read_text().split("## Requests")[1].split("\n## ")[0])
    assert column(requests, 0) == operations
    words = {names_in(row[0]).pop(): names_in(row[1]) | {"sparse", "stats"} for row in requests}
    for name, *options in map(str.split, column(tables[0], 4)):
        assert set(options) <= words.get(name, set())


def test_systems(tables, root):
    assert column(tables[1], 1) <= set(re.findall(r"Install\w+\((\w+),", text_of(root, "gap/lib/*.gi")))
    assert column(tables[1], 2) == set(re.findall(r"^addhelp\((\w+)", text_of(root, "pari/*.gp"), re.MULTILINE))
    for k, module in ((3, "sage"), (4, "sympy")):
        source = text_of(root, f"python/smithform/{module}.py")
        assert column(tables[1], k) == set(re.findall(r"^def ([a-z]\w+)", source, re.MULTILINE))
