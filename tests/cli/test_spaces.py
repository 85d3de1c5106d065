"""homology of pairs and arrays, in chosen degrees, and with products and forms."""

import gzip
import json
import sys
from pathlib import Path

import numpy as np
import pytest
from harness import ROOT, parse_plain, run, smith

sys.path.append(str(ROOT / "bench"))
import spaces

PLANE = ROOT / "examples/projective_plane.txt"
TORUS = ROOT / "examples/torus.txt"
KLEIN = [ROOT / "examples/klein_d1.sms", ROOT / "examples/klein_d2.sms"]
FILES = {"disc": "a b c\n", "rim": "b a\nc a\nc b\n", "ring": "1 1 1\n1 0 1\n1 1 1\n", "cells": "0 1\n1 1\n"}


@pytest.fixture(autouse=True)
def files(scratch_folder):
    for name, text in FILES.items():
        Path(name).write_text(text)


def homology(*arguments, **options):
    return json.loads(smith("homology", "--json", *arguments, **options))


def groups(entries):
    return ", ".join(entry["group"] for entry in entries)


def test_degrees():
    assert smith("homology", "--facets", PLANE, "--degrees", "5,1") == "H1 = Z/2\nH5 = 0\n"
    (entry,) = homology(*KLEIN, "--degrees", 2, "--cohomology", "--cycles")["homology"]
    assert (entry["degree"], entry["group"], len(entry["cycles"])) == (2, "Z/2", 1)
    flags = ["--facets", TORUS, "--degrees", 1]
    (entry,) = homology(*flags, "--cycles")["homology"]
    answer = homology(*flags, "--coordinates", "-", stdin=json.dumps(entry["cycles"][1]))
    assert answer["classes"][0]["coordinates"] == ["0", "1"] and answer["homology"][0]["basis"] == entry["basis"]
    assert "--degrees lacks" in run("homology", *flags, "--coordinates", "-", stdin="[0]", status=2).stderr
    assert smith("homology", "--facets", "-", "--degrees", "0,9", "--cycles", stdin="[[1 .. 50000]]").count("\n") == 3


def test_pairs():
    pair = ["--facets", "disc", "--relative", "rim"]
    assert smith("homology", *pair, "--degrees", 2, "--cycles") == "H2 = Z\n  Z: [a, b, c]\n"
    assert homology(*pair, "--map", "-", stdin="a b\nb a\nc c")["maps"][2] == [["-1"]]
    Path("map").write_text("a a\nb b\nc c\n")
    assert homology(*pair, "--map", "map", "--target", "disc", "--relative", "disc")["maps"][2] == []
    answer = homology(*pair, "--exact-sequence", "--reduced", "--modulus", 2)
    assert [groups(answer[key]) for key in ("subcomplex", "complex", "homology")] == [
        "0, Z/2, 0",
        "0, 0, 0",
        "0, 0, Z/2",
    ]
    assert answer["connecting"] == [None, [], [["1"]]] and len(answer["inclusion"]) == len(answer["projection"]) == 3
    assert "connecting map to H^2:\n1 1\n" in smith("homology", *pair, "--exact-sequence", "--cohomology")
    Path("zero").write_text("[0]")
    Path("two").write_text("[2]")
    assert groups(homology("zero", "two", "--relative", "cells")["homology"]) == "0, 0, Z"


def test_arrays():
    assert smith("homology", "--cubical", "ring") == "H0 = Z\nH1 = Z\nH2 = 0\n"
    assert smith("homology", "--cubical", "-", "--cycles", "--degrees", 0, stdin="[[0, 1]]").endswith(
        "[(0, 1), (0, 1)]\n"
    )
    shell = np.ones((3, 4, 5), bool)
    shell[1, 1, 1] = shell[1, 1, 3] = shell[0, 1, 3] = False
    np.save("c", shell)
    np.save("f", np.asfortranarray(shell).astype(">f8"))
    np.savez_compressed("z", other=~shell, shell=shell)
    Path("g").write_bytes(gzip.compress(Path("c.npy").read_bytes()))
    answer = homology("--cubical", "c.npy", "--cycles")
    assert groups(answer["homology"]) == "Z, 0, Z, 0"
    assert all(np.subtract(high, low).sum() == 2 for _, (low, high) in answer["homology"][2]["cycles"][0])
    for arguments in ["f.npy"], ["z.npz", "--pick", "shell"], ["g"]:
        assert homology("--cubical", *arguments, "--cycles") == answer
    np.save("full", np.ones_like(shell))
    assert groups(homology("--cubical", "full.npy", "--relative", "c.npy")["homology"]) == "0, 0, 0, Z"
    assert "cube at (0, 1, 3)" in run("homology", "--cubical", "c.npy", "--relative", "full.npy", status=2).stderr
    np.save("grey", shell / 2)
    assert "threshold" in run("homology", "--cubical", "grey.npy").stderr
    np.save("hole", np.where(shell, 1, np.nan))
    assert "[0, 1, 3] is not a finite" in run("homology", "--cubical", "hole.npy", status=2).stderr


def test_products():
    text = smith("homology", "--facets", PLANE, "--products", "--modulus", 2, "--degrees", "1,2")
    assert text == "H^1 = Z/2\nH^2 = Z/2\nH^1[1] * H^1[1] = H^2[1]\n"
    forth, back = homology("--facets", TORUS, "--products", "--degrees", "1,2")["products"]
    assert (forth["left"], forth["right"]) == (back["right"], back["left"]) == ([1, 1], [1, 2])
    assert sorted(forth["terms"] + back["terms"]) == [["-1", 1], ["1", 1]]


def test_forms():
    assert parse_plain(smith("homology", "--facets", TORUS, "--intersection-form"))[0] in ([0, 1], [0, -1])
    answer = homology("--facets", "-", "--intersection-form", stdin=spaces.as_text(spaces.complex_projective_plane()))
    assert (answer["form"], answer["parity"]) == ([[str(answer["signature"])]], "odd")
    answer = homology("--facets", "-", "--linking-form", "--cycles", stdin=spaces.as_text(spaces.lens(5, 2)))
    assert answer["denominator"] == "5" and answer["numerators"] in ([["2"]], [["3"]])
    assert [(entry["degree"], len(entry["cycles"])) for entry in answer["homology"]] == [(2, 1)]


def test_published_manifolds():
    folder = ROOT.parent / "shared/data/facets"
    if not folder.exists():
        pytest.skip("the shared data are not here")
    k3 = homology("--facets", folder / "k3_16.txt", "--intersection-form")
    assert (len(k3["form"]), abs(k3["signature"]), k3["parity"]) == (22, 16, "even")
    assert homology("--facets", folder / "lens_10_3.txt", "--linking-form")["numerators"] in ([["3"]], [["7"]])
    assert "H^2[1] * H^2[1] = H^4[1]" in smith("homology", "--facets", folder / "rp4.txt", "--products")


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("--facets disc --degrees 1,", "between commas"),
        ("--facets disc --degrees 1-2", "between commas"),
        ("--facets disc --degrees 9999999999", "must be below"),
        ("--facets rim --relative disc", "[b, a, c], which is not a face"),
        ("--facets disc --relative TORUS", "is not a vertex of the complex"),
        ("--facets disc --relative rim --relative rim", "once"),
        ("--facets - --relative -", "standard input"),
        ("--facets disc --exact-sequence", "needs --relative"),
        ("--facets disc --intersection-form", "not closed: [a, b]"),
        ("--facets rim --linking-form --modulus 2", "cannot go with --linking-form"),
        ("--facets rim --products --linking-form", "cannot go with --products"),
        ("--facets rim --products --reduced", "unreduced"),
        ("--facets rim --cubical", "--cubical"),
        ("--cubical ring --products", "needs --facets"),
        ("--cubical ring ring", "takes one FILE"),
        ("--cubical ring --map ring", "not for --cubical"),
        ("ring --relative cells", "but not cell 2 of degree 0"),
        ("ring --relative disc", "line 1: a row of a subcomplex"),
    ],
)
def test_refusals(line, cause):
    assert cause in run("homology", *(TORUS if word == "TORUS" else word for word in line.split()), status=2).stderr
