"""The everyday command lines skip Typer, and must answer as they do through it."""

import re
import sys

import pytest

from semrel.commands import everyday
from tests.support.repo import package_json

_FILES = {
    "package.json": {"private": True, "workspaces": ["packages/*"]},
    "packages/a/package.json": package_json("a", "1.0.0"),
    "packages/b/package.json": package_json("b", "2.0.0", dependencies={"a": "^0.5.0"}),
}


@pytest.fixture
def workspace(repo):
    repo.commit(_FILES, tags=["a@1.0.0", "b@2.0.0"])
    return repo.commit({"packages/a/index.js": ""}, "feat: add paging")


@pytest.mark.parametrize(
    "line",
    [
        "current --json",
        "current -p a --package b",
        "current -p nobody",
        "next",
        "next -p b major --json",
        "next -C packages/b -C packages/a",
        "-C packages next patch -C b",
        "-C nowhere next",
        "check",
        "check --json --json -C packages",
    ],
)
def test_both_ways_give_the_same_answer(workspace, monkeypatch, line):
    assert everyday.read(line.split())
    quick = workspace.semrel(*line.split(), code=None)
    monkeypatch.setattr(everyday, "read", lambda arguments: None)
    assert quick.text
    assert quick == workspace.semrel(*line.split(), code=None)


@pytest.mark.parametrize(
    "line", ["", "-C", "-C x", "next -p", "next minor major", "current minor", "check -p a", "next --help"]
)
def test_any_other_line_is_left_to_typer(line):
    assert everyday.read(line.split()) is None


@pytest.mark.parametrize("line", ["next --json -p a", "-C . check --json", "current -p b"])
def test_nothing_heavy_is_imported(workspace, line):
    result = workspace.run(sys.executable, "-X", "importtime", "-m", "semrel", *line.split())
    assert "semrel.workspace.workspace" in result.err
    unused = "typer|git|requests|questionary|regex|tree_sitter|semrel.ecosystems.(maven|dotnet|ruby)"
    assert not re.findall(rf"\| +({unused})$", result.err, re.MULTILINE)
