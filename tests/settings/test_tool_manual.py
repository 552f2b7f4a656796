"""What the page on other tools promises holds for a real release, with no history."""

import re

from tests.support.repo import pyproject
from tests.support.tools import PROJECT


def test_the_example_moves_the_listed_line(repo):
    [settings] = re.findall(r"(?s)```ini\n(.*?)```", (PROJECT / "docs" / "other-tools.md").read_text())
    repo.commit(
        {"pyproject.toml": pyproject("app", "1.2.3"), "setup.cfg": settings, "README.md": "rev: v1.2.3\n"}
    )
    repo.semrel("bump", "minor")
    assert repo.read("README.md") == "rev: v1.3.0\n"
    assert repo.read("setup.cfg") == settings.replace("1.2.3", "1.3.0")


def test_a_dependency_in_a_listed_file_stays_and_a_missing_file_is_named(repo):
    settings = '[tool.commitizen]\ntag_format = "r$version"\nversion_files = ["use.txt", "gone.py"]\n'
    repo.commit({"pyproject.toml": pyproject("app", "1.2.3", settings), "use.txt": "app==1.2.3\nb==1.2.3\n"})
    assert "it is the version of b" in repo.semrel("explain", "use.txt").text
    said = repo.semrel("bump", "minor").text
    assert repo.read("use.txt") == "app==1.3.0\nb==1.2.3\n"
    assert "lists gone.py, and git tracks no such file" in said
    assert repo.tags == ["r1.3.0"]
