"""Sparse matrices whose dense form, and that of the answer, would pass the memory limit."""

import json
from pathlib import Path

import pytest
from harness import run, smith

N = 5000
TIGHT = ("--max-memory", "40M")


def write_sms(path, rows, cols, entries):
    lines = [f"{i + 1} {j + 1} {value}" for i, j, value in entries]
    Path(path).write_text("\n".join([f"{rows} {cols} M", *lines, "0 0 0", ""]))


def read_sms(text):
    head, *lines = text.strip().split("\n")
    entries = [tuple(map(int, line.split())) for line in lines[:-1]]
    return tuple(map(int, head.split()[:2])), {(i - 1, j - 1): value for i, j, value in entries}


def write_laplacian(name, *, is_cycle):
    """That of a cycle has the group Z + Z/N. That of a path between two sinks has Z/(N + 1)."""
    edges = [(i, (i + 1) % N) for i in range(N if is_cycle else N - 1)]
    write_sms(name, N, N, [(i, i, 2) for i in range(N)] + [(*pair, -1) for e in edges for pair in (e, e[::-1])])


def test_torsion_generators_and_their_coordinates():
    write_laplacian("a.sms", is_cycle=True)
    output = smith("cokernel", "a.sms", "-q", "--generators", "--torsion", "--to", "sms", *TIGHT)
    group, rest = output.split("generators:")
    generators, _ = rest.split("map:")
    shape, entries = read_sms(generators)
    assert (group, shape, sorted(entries.values())) == (f"Z + Z/{N}\n", (1, N), [-1, 1])
    Path("g.sms").write_text(generators.strip() + "\n")
    for flags, expected in (((), [["1", "0"]]), (("--torsion",), [["1"]])):
        answer = json.loads(smith("cokernel", "a.sms", "--coordinates", "g.sms", "--json", *flags, *TIGHT))
        assert answer["coordinates"] == expected
    assert "goes with" in run("cokernel", "a.sms", "--torsion", status=2).stderr


@pytest.mark.parametrize(("want", "to"), [("V,Uinv", "sms"), ("U,Vinv", "mtx")])
def test_sparse_multipliers_are_written_and_checked_sparsely(want, to):
    write_laplacian("a.sms", is_cycle=True)
    smith("transform", "a.sms", "--want", want, "--to", to, "-o", "result", *TIGHT)
    assert sum(path.stat().st_size for path in Path("result").iterdir()) < 200 * N
    assert smith("verify", "a.sms", "result", *TIGHT) == "verified\n"
    write_laplacian("a.sms", is_cycle=False)
    assert run("verify", "a.sms", "result", *TIGHT, status=1).stdout.startswith("failed")


def test_kernels_solutions_massagers_and_hermite_forms():
    write_laplacian("cycle.sms", is_cycle=True)
    shape, entries = read_sms(smith("kernel", "cycle.sms", "--to", "sms", *TIGHT))
    assert shape == (N, 1) and len(entries) == N and set(entries.values()) in ({1}, {-1})

    write_laplacian("path.sms", is_cycle=False)
    write_sms("b.sms", N, 1, [(0, 0, 1)])
    answer = json.loads(smith("solve", "path.sms", "b.sms", "--json", *TIGHT))
    assert (answer["denominator"], answer["numerator"]) == (str(N + 1), [[str(N - i)] for i in range(N)])
    assert run("solve", "path.sms", "b.sms", "--integer", *TIGHT, status=1).stdout == "none\n"
    smith("massager", "path.sms", "-o", "result", *TIGHT)
    assert smith("verify", "path.sms", "result", *TIGHT) == "verified\n"
    _, entries = read_sms(smith("hermite", "path.sms", "--to", "sms", *TIGHT))
    last_column = {(i, N - 1): i + 1 for i in range(N - 1)} | {(N - 1, N - 1): N + 1}
    assert entries == {(i, i): 1 for i in range(N - 1)} | last_column
