"""homology of facets, sandpile and abelianize, as commands."""

import gzip
import itertools
import json
import random
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from harness import ROOT, SMITH, gp, run, smith

PLANE = ROOT / "examples/projective_plane.txt"
TORUS = ROOT / "examples/torus.txt"
KLEIN = [ROOT / "examples/klein_d1.sms", ROOT / "examples/klein_d2.sms"]
PUBLISHED = {"rp4": "Z, Z/2, 0, Z/2, 0", "k3_16": "Z, 0, Z^22, 0, Z", "lens_10_3": "Z, Z/10, 0, Z"}


def homology(*arguments, **options):
    return json.loads(smith("homology", "--json", *arguments, **options))


def groups(answer):
    return ", ".join(entry["group"] for entry in answer["homology"])


def boundary(cycle):
    """Of a list of [coefficient, vertices], whatever the order of the vertices."""
    sums = {}
    for coefficient, cell in cycle:
        for i in range(len(cell)):
            side = cell[:i] + cell[i + 1 :]
            sign = (-1) ** (i + sum(a > b for a, b in itertools.combinations(side, 2)))
            sums[frozenset(side)] = sums.get(frozenset(side), 0) + sign * int(coefficient)
    return sums.values()


def test_every_kind_of_group():
    assert smith("homology", "--facets", PLANE) == "H0 = Z\nH1 = Z/2\nH2 = 0\n"
    assert smith("homology", "--facets", PLANE, "--cohomology", "--reduced") == "H^0 = 0\nH^1 = 0\nH^2 = Z/2\n"
    assert groups(homology("--facets", TORUS, "--modulus", 6)) == "Z/6, (Z/6)^2, Z/6"
    assert groups(homology(*KLEIN, "--modulus", 4, "--reduced")) == "0, Z/2 + Z/4, Z/2"
    for flags in ([], ["--cycles"]):
        assert groups(homology("--facets", "-", *flags, stdin="a\nb\n")) == "Z^2"


@pytest.mark.parametrize("name", PUBLISHED)
def test_published_complexes(name):
    path = ROOT.parent / f"shared/data/facets/{name}.txt"
    if not path.exists():
        pytest.skip("the shared data are not here")
    assert groups(homology("--facets", path)) == PUBLISHED[name]
    assert "--facets" in run("homology", path).stderr


@pytest.mark.parametrize("modulus", [0, 2, 12])
@pytest.mark.parametrize("cohomology", [[], ["--cohomology"]])
@pytest.mark.parametrize("path", [PLANE, TORUS])
def test_printed_cycles_have_the_unit_vectors_as_classes(path, cohomology, modulus):
    flags = ["--facets", path, *cohomology, *(["--modulus", modulus] if modulus else [])]
    entries = homology(*flags, "--cycles")["homology"]
    units = [
        {"degree": k, "coordinates": [str(int(i == j)) for j in range(len(entry["cycles"]))]}
        for k, entry in enumerate(entries)
        for i in range(entry["free_rank"] + len(entry["torsion"]))
    ]
    as_json = "\n".join(json.dumps(cycle) for entry in entries for cycle in entry["cycles"])
    as_text = "\n".join(line for line in smith("homology", *flags, "--cycles").splitlines() if line[0] == " ")
    for text in (as_json, as_text):
        assert homology(*flags, "--coordinates", "-", stdin=text)["classes"] == units
    for cycle in [] if cohomology else [cycle for entry in entries[1:] for cycle in entry["cycles"]]:
        assert not any(x % modulus if modulus else x for x in boundary(cycle))


def test_cycles_and_classes_of_boundary_maps():
    torsion, free = homology(*KLEIN, "--cycles")["homology"][1]["cycles"]
    rows = [[sum(int(x) for x, cell in cycle if cell == j) for j in (1, 2, 3)] for cycle in (torsion, free)]
    classes = homology(*KLEIN, "--coordinates", "-", stdin=str([*rows, [1, 1, -1]]))["classes"]
    assert [found["coordinates"] for found in classes] == [["1", "0"], ["0", "1"], ["0", "0"]]
    assert "the chain is not closed" in run("homology", *KLEIN, "--coordinates", "-", stdin="[1, 0]", status=2).stderr
    Path("d").write_text("[0]")
    assert "--degree" in run("homology", "d", "--coordinates", "d", status=2).stderr
    assert smith("homology", "d", "--coordinates", "d", "--degree", 1).endswith("class in H1: 0\n")


def test_cycles_that_the_limit_on_memory_has_shaped_are_announced():
    draw = random.Random(1)
    entries = (f"{i + 1} {j + 1} {draw.choice((1, -1))}\n" for i in range(600) for j in draw.sample(range(600), 4))
    Path("d1").write_text("600 600 M\n" + "".join(entries) + "0 0 0\n")
    arguments = ["homology", "d1", "--cycles", "--json", "--quiet"]
    free = run(*arguments)
    assert not free.stderr
    bases = [entry["basis"] for entry in json.loads(free.stdout)["homology"]]
    warned = 0
    for limit in itertools.count():
        limited = run(*arguments, "--max-memory", int(4e6 * 0.8**limit), status=None)
        if limited.returncode == 3:
            break
        warned += "warning: the limit on memory" in limited.stderr
        assert limited.stderr or [entry["basis"] for entry in json.loads(limited.stdout)["homology"]] == bases
    assert warned


def test_pick_chooses_an_object_of_each_file():
    Path("two").write_text("point=[[1]]\ncircle=[[1,2],[2,3],[1,3]]\n")
    Path("map").write_text("1 1\n2 1\n3 1\n")
    answer = homology("--facets", "two", "--pick", "circle", "--target", "two", "--pick", 1, "--map", "map")
    assert (groups(answer), len(answer["target"])) == ("Z, Z", 1)
    assert smith("sandpile", "-", "--pick", 2, stdin="Bw\nC~\nBw\n") == "(Z/4)^2\n"
    assert smith("abelianize", "-", "--pick", "H", stdin="G = <a | a^2>\nH = <a | a^3>") == "Z/3\n"


def published_cases():
    path = ROOT.parent / "shared/data/objects/cases.tsv"
    lines = path.read_text().splitlines()[1:] if path.exists() else []
    return [pytest.param(path.parent, *line.split("\t"), id=line.split("\t")[0]) for line in lines]


@pytest.mark.parametrize(("folder", "name", "command", "answer", "least"), published_cases())
def test_files_of_other_programs(folder, name, command, answer, least):
    done = run(*command.split(), folder / name, status=None)
    is_noted = least.startswith("note:") and re.search(least.removeprefix("note:"), done.stderr)
    assert done.stdout == answer.replace("\\n", "\n") or (least != "read" and done.returncode == 2) or is_noted


def test_induced_maps():
    """Doubling the vertices turns the torus by a third, and negating them by a half."""
    for factor, trace in ((2, -1), (6, -2), (1, 2)):
        vertex_map = "".join(f"{v} {factor * v % 7}\n" for v in range(7))
        h0, ((a, _), (_, d)), h2 = homology("--facets", TORUS, "--map", "-", stdin=vertex_map)["maps"]
        assert (h0, int(a) + int(d), h2) == ([["1"]], trace, [["1"]])
    Path("point").write_text("p\n")
    answer = homology("--facets", PLANE, "--target", "point", "--map", "-", stdin=str(dict.fromkeys("abcdef", "p")))
    assert len(answer["maps"]) == len(answer["target"]) == 1
    for name, entry in {"zero": 0, "one": 1, "five": 5}.items():
        Path(name).write_text(f"[{entry}]")
    assert homology("zero", "--map", "one", "--map", "five")["maps"] == [[["1"]], [["5"]]]
    assert "no chain map" in run("homology", "one", "--target", "five", "--map", "one", "--map", "one", status=2).stderr


def test_names_stay_text():
    names = ["007", "=1+1", 'say "a"', "x, y", "\x1b]0;a\x07", "é", "1e3"]
    circle = "\n".join(
        ",".join('"' + name.replace('"', '""') + '"' for name in pair) for pair in zip(names, names[1:] + names[:1])
    )
    Path("circle").write_text(circle)
    (cycle,) = homology("--facets", "circle", "--cycles")["homology"][1]["cycles"]
    assert {name for _, cell in cycle for name in cell} == {*names[:4], "\\x1b]0;a\\x07", *names[5:]}
    assert not {"\x1b", "\x07"} & set(smith("homology", "--facets", "circle", "--cycles"))


def test_large_facets_and_bad_usage():
    facet = " ".join(map(str, range(60)))
    assert groups(homology("--facets", "-", stdin=facet)) == "Z" + ", 0" * 59
    assert smith("homology", "--facets", "-", "--cycles", stdin=facet).startswith("H0 = Z\n  Z: [0]\nH1 = 0\n")
    Path("chain").write_text("[0]")
    assert "2^60" in run("homology", "--facets", "-", "--coordinates", "chain", stdin=facet, status=3).stderr
    for flags in (["--modulus", 1], ["--modulus", "x"], ["--rows"], [PLANE], ["--target", PLANE]):
        run("homology", "--facets", PLANE, *flags, status=2)


def test_facets_without_the_flag_get_a_note():
    assert "--facets" in run("homology", TORUS).stderr and "ring" not in run("homology", TORUS).stderr
    assert "--facets" in run("homology", "-", stdin="1 2 3\n3 4\n1 4 5 6\n", status=2).stderr
    for matrix in ("[1, -1; -1, 1]", "[2]", "[1, 2; 3, 4]", "[2, 0; 0, 2]", "[1, 0; 0, 1]"):
        assert not run("homology", "-", stdin=matrix).stderr


def group_text(factors):
    runs = [(factor, len(list(same))) for factor, same in itertools.groupby(sorted(x for x in factors if x > 1))]
    return " + ".join(f"Z/{factor}" if count == 1 else f"(Z/{factor})^{count}" for factor, count in runs) or "0"


def six_bits(bits):
    return "".join(chr(63 + int(bits[i : i + 6].ljust(6, "0"), 2)) for i in range(0, len(bits), 6))


@pytest.mark.skipif(not shutil.which("gp"), reason="PARI is not installed")
@pytest.mark.parametrize("sink", [[], ["--sink", 1]])
def test_sandpile_groups_agree_with_pari(sink):
    rng = random.Random(1)
    lines, script = [], ""
    for n in [*range(2, 14), 40, 63, 70]:
        for is_directed in (False, True):
            a = [[int(rng.random() < 0.4) for _ in range(n)] for _ in range(n)]
            a = a if is_directed else [[a[max(i, j)][min(i, j)] for j in range(n)] for i in range(n)]
            bits = "".join(str(x) for i, row in enumerate(a) for x in (row if is_directed else row[:i]))
            lines.append("&" * is_directed + (chr(63 + n) if n < 63 else "~" + six_bits(f"{n:018b}")) + six_bits(bits))
            kept = [i for i in range(n) if not sink or i != 1]
            rows = ";".join(",".join(str(sum(a[i]) * (i == j) - a[i][j]) for j in kept) for i in kept)
            script += f"print(matsnf(Mat([{rows}])))\n"
    expected = [group_text(json.loads(line)) for line in gp(script).splitlines()]
    assert smith("sandpile", "-", *sink, stdin="\n".join(lines)).splitlines() == expected


def test_sandpile_options():
    arcs = "a b 2\nb a 3\nb c 5\nc a 7\n"
    answers = [smith("sandpile", "-", "--directed", "--sink", sink, stdin=arcs) for sink in "abc"]
    assert answers == ["Z/56\n", "Z/14\n", "Z/10\n"]
    assert smith("sandpile", "-", "--directed", stdin=arcs) == "Z/2\n"
    assert smith("sandpile", "-", "--format", "table", stdin="0 1 1\n1 0 1\n1 1 0\n") == "Z/3\n"
    lines = smith("sandpile", "-", "--json", stdin="Bw\nC~\n").splitlines()
    assert json.loads(lines[1]) == {"group": "(Z/4)^2", "free_rank": 0, "torsion": ["4", "4"]}


def test_a_stream_keeps_its_order_and_needs_little_memory():
    text = "Bw\r\nC~\n:CoKN\n" * 40000
    expected = "Z/3\n(Z/4)^2\nZ/4\n" * 40000
    assert smith("sandpile", "-", "--max-memory", "200k", stdin=text) == expected
    Path("packed").write_bytes(gzip.compress(text.encode()))
    assert smith("sandpile", "packed", "--threads", 1) == expected
    failed = run("sandpile", "-", stdin=text + "C\n", status=None)
    assert failed.returncode == 2 and "line 120001" in failed.stderr
    assert expected.startswith(failed.stdout) and failed.stdout.endswith("\n")
    run("sandpile", "-", "-o", "out", stdin=text + "C\n", status=2)
    assert not Path("out").exists()


def test_an_endless_stream_is_answered():
    pipeline = ["bash", "-c", 'yes Bw | "$0" sandpile - | head -n 2', SMITH]
    assert subprocess.run(pipeline, capture_output=True, text=True, timeout=60).stdout == "Z/3\nZ/3\n"


def test_abelianize():
    assert smith("abelianize", "-", stdin="< a, b | a^2, (a*b)^3 = b, [a, b] >\n<x | >") == "Z/4\nZ\n"
    assert json.loads(smith("abelianize", "-", "--json", stdin="6x + 4y = 0"))["torsion"] == ["2"]
    assert "line 2" in run("abelianize", "-", stdin="<a | a>\n<a | b>", status=2).stderr


@pytest.mark.parametrize("text", ["< α, x_{1}, c | α^4 x_1^6, c^3 α^-12, %s >", "4u + 6v_1, 3w = 12u, %s"])
def test_generators_generate(text):
    answer = json.loads(smith("abelianize", "-", "--generators", "--json", stdin=text % ""))
    assert answer["group"] == "Z + Z/6" and len(answer["terms"]) == 2
    torsion, free = answer["generators"]
    assert smith("abelianize", "-", stdin=text % torsion) == "Z\n"
    assert smith("abelianize", "-", stdin=text % free) == "Z/6\n"
    assert smith("abelianize", "-", "--generators", stdin=text % "") == f"Z + Z/6\n  Z/6: {torsion}\n  Z: {free}\n"


def test_an_edge_list_as_a_matrix_gets_a_note():
    for command in ("form", "cokernel"):
        for edges in ("1 2\n2 3\n3 1\n3 4\n", "0,1,2\n1,2,1\n2,0,5\n2,3,1\n"):
            assert "smith sandpile" in run(command, "-", stdin=edges).stderr
    assert not run("form", "-", stdin="[1, 2; 3, 4; 5, 6]").stderr
