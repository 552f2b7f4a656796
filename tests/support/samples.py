"""Sample repositories in which «old|new» is text that a release changes."""

import re

V = "«1.2.3|1.3.0»"
UNLEARNED = {"semrel.toml": "learn = false\n"}  # So that only an ecosystem's structure finds a place.


def side(files, new):
    return {path: re.sub(r"«(.*?)\|(.*?)»", r"\2" if new else r"\1", text) for path, text in files.items()}


def assert_released(repo, files, *arguments, tag="v1.2.3"):
    """`bump` changes the marked text and no other byte, and `check` finds nothing before or after."""
    repo.commit(side(files, new=False), tags=tag)
    assert repo.findings() == []
    result = repo.semrel("bump", *arguments)
    assert {path: repo.read(path) for path in files} == side(files, new=True)
    assert repo.findings() == []
    return result
