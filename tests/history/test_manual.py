"""The tables and the example of docs/versions.md are real."""

import re

import pytest

from tests.support.histories import change, start
from tests.support.manual import assert_sessions_are_real
from tests.support.repo import Repo, package_json
from tests.support.tools import PROJECT

PAGE = "docs/versions.md"


def table(heading):
    section = (PROJECT / PAGE).read_text().split(f"\n## {heading}\n")[1].split("\n## ")[0]
    head, _, *rows = (
        row.replace("`", "").split(" | ") for row in re.findall(r"(?m)^\| ?(.*?) ?\|$", section)
    )
    assert rows
    return head, rows


def at(folder, version):
    return Repo.create(folder).commit({"package.json": package_json("app", version)}, tags=f"v{version}")


@pytest.mark.parametrize("column", [1, 2])
def test_the_levels(tmp_path, column):
    head, rows = table("Levels")
    repo = at(tmp_path / "app", head[column].removeprefix("From "))
    for row in rows:
        assert (repo.semrel("next", *row[0].split(), code=None).out.strip() or "refused") == row[column]


@pytest.mark.parametrize("column", [1, 2])
def test_the_sizes_of_commits(tmp_path, column):
    head, rows = table("By the commits")
    repo = at(tmp_path / "app", head[column].removeprefix("From "))
    for row in reversed(rows):
        assert (repo.commit(message=row[0]).packages()[0]["next"] or "none") == row[column]


def test_the_prereleases(tmp_path):
    for number, (version, message, command, wanted) in enumerate(table("Prereleases")[1]):
        repo = at(tmp_path / str(number), version).commit(message=message)
        assert repo.semrel("next", *command.split()[2:]).out == f"{wanted}\n"


def test_the_commit_that_was_not_understood(repo):
    change(start(repo), "feat: add paging")
    change(repo, "feature: add sorting")
    assert_sessions_are_real(repo, PAGE)
