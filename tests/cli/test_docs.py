"""The examples in the documentation, and that the manuals and completions know every command and option."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import pytest
from harness import ROOT, SMITH, run, smith

PAGES = [page for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))] if page.exists()]
BUILT = Path(SMITH).parent / "cli"
COMMANDS = re.findall(r"^  (\w+) ", smith("--help").split("Commands:")[1], re.MULTILINE)


def options_in(text):
    return set(re.findall(r"(?<![\w-])--[a-z][a-z-]*", text))


def options_of(command):
    return options_in(" ".join(re.findall(r"^  (-\S+)", smith(command, "--help"), re.MULTILINE)))


@pytest.mark.parametrize("page", [page for page in PAGES if "```console" in page.read_text()], ids=lambda p: p.name)
def test_console_examples(page):
    """A page's blocks run in order in one folder. The output includes standard error."""
    shutil.copytree(ROOT / "examples", "examples")
    Path(".bin").mkdir()
    Path(".bin/smith").symlink_to(SMITH)
    environment = os.environ | {"PATH": f"{Path('.bin').resolve()}:{os.environ['PATH']}", "LC_ALL": "C"}
    for block in re.findall(r"^```console\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL):
        assert block.startswith("$ ")
        for example in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
            command, expected = example.split("\n", 1)
            shell = ["bash", "-c", "exec 2>&1; " + command]
            output = subprocess.run(shell, stdout=subprocess.PIPE, text=True, env=environment, check=False).stdout
            assert output == expected, command


@pytest.mark.parametrize("manual", ["docs/command.md", BUILT / "smith.1", BUILT / "_smith"], ids=os.path.basename)
def test_every_command_and_option_is_described(manual):
    text = (ROOT / manual).read_text().replace("\\-", "-").replace("\\fB", "")
    assert len(COMMANDS) >= 12 and set(COMMANDS) <= set(re.findall(r"\w+", text))
    assert options_in(text) == {"--version"}.union(*map(options_of, COMMANDS))


@pytest.mark.parametrize("manual", ["docs/formats.md", BUILT / "smith.1", BUILT / "_smith"], ids=os.path.basename)
def test_every_format_is_described(manual):
    names = run("form", "-", "--format", "?", status=2).stderr.split("the formats are")[1].replace(",", "").split()
    assert len(names) >= 14 and set(names) <= set(re.findall(r"\w+", (ROOT / manual).read_text()))


def completions(*words):
    script = 'source "$0"; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _smith; echo "${COMPREPLY[@]}"'
    shell = ["bash", "-c", script, BUILT / "smith.bash", "smith", *words]
    return set(subprocess.run(shell, capture_output=True, text=True, check=True).stdout.split())


def test_bash_completion():
    assert completions("") == set(COMMANDS)
    for command in COMMANDS:
        assert completions(command, "--") == options_of(command)
    assert completions("generate", "") == {"vandermonde", "random"}
    assert completions("--seed", "1", "form", "--method", "") == {"auto", "bls"}
    for name in completions("form", "--format", ""):
        assert "is not a format" not in run("form", "-", "--format", name, status=2).stderr
    for name in completions("generate", "--to", ""):
        assert smith("generate", "random", 1, "--to", name)


@pytest.mark.skipif(not shutil.which("zsh"), reason="zsh is not installed")
def test_zsh_completion():
    stubs = '_arguments() { print -l -- "$@"; state=arguments; }; words=($1); source $0'
    for command in COMMANDS:
        shell = ["zsh", "-fc", stubs, BUILT / "_smith", command]
        offered = subprocess.run(shell, capture_output=True, text=True, check=True).stdout
        assert options_in(offered) - {"--version"} == options_of(command)
