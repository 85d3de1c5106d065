"""The commands, options and JSON keys that release dc281ad added, and the results and checkpoints that it wrote."""

import json
import shutil

import pytest
from facts_dc281ad import INPUTS, WRITTEN, includes, run

# What the release answered to command lines whose answers are unique, or whose JSON is given without the other keys.
ANSWERS = json.loads((WRITTEN / "answers.json").read_text())
# The command line of each checkpoint.
CHECKPOINTS = json.loads((WRITTEN / "checkpoints.json").read_text())


@pytest.fixture
def smith(installed, tmp_path, monkeypatch):
    """Runs a command line among copies of the inputs and of what the release wrote. After a < comes standard input."""
    shutil.copytree(INPUTS, tmp_path, dirs_exist_ok=True)
    shutil.copytree(WRITTEN, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)

    def command(line, status=0):
        arguments, _, piped = line.partition(" < ")
        stdin = (tmp_path / piped).read_text() if piped else ""
        return run(installed / "bin/smith", *arguments.split(), stdin=stdin, status=status)

    return command


def test_answers(smith):
    for answer in ANSWERS:
        new = smith(answer["arguments"], answer["status"])
        if "json" in answer:
            lines = new.splitlines() if len(answer["json"]) > 1 else [new]
            found = list(map(json.loads, lines))
            assert includes(found, answer["json"]) and set(answer["keys"]) <= set(found[0]), answer["arguments"]
        else:
            assert new == answer["stdout"], answer["arguments"]


def test_sparse_and_modular_results_are_verified_and_replaced(smith, tmp_path):
    for folder in sorted((tmp_path / "results").iterdir()):
        matrix, ring, to, _ = folder.name.split("_")
        modulus = "" if ring == "z" else f"--modulus {ring}"
        assert smith(f"verify {matrix}.sms results/{folder.name} {modulus}") == "verified\n"
        smith(f"transform {matrix}.sms --want U,V --to {to} -o results/{folder.name} {modulus}")
        assert sorted(path.stem for path in folder.iterdir()) == ["S", "U", "V"]


@pytest.mark.parametrize("name", CHECKPOINTS)
def test_checkpoints_open(smith, tmp_path, name):
    arguments, sign, piped = CHECKPOINTS[name].partition(" < ")
    saving = f"--checkpoint checkpoints/{name} --checkpoint-every 0"
    assert smith(f"{arguments} {saving}{sign}{piped}") == smith(CHECKPOINTS[name])
    smith(f"det diagonal.txt {saving}", status=2)
