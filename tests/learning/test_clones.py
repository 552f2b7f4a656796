"""A clone that lacks the past never quietly makes a smaller release, and its remedy works."""

import re

import pytest

from tests.support.releases import changed, released

LINES = {
    "whole": ({"README.md": "Get <V>\n"}, {}),
    "parts": (
        {"v.h": "#define VERSION_MAJOR <X>\n#define VERSION_MINOR <Y>\n#define VERSION_PATCH <Z>\n"},
        {},
    ),
    "short": ({"README.md": 'gem "app", "~> <X>.<Y>"\n'}, {}),
    "development": ({"v.go": 'const Version = "<V>"\n'}, {"v.go": 'const Version = "1.3.0-dev"\n'}),
}


def follow_remedy(clone, error):
    clone.git(*re.search(r"git (fetch[^\n]*)", error)[1].split())


@pytest.mark.parametrize(
    "depth", [1, pytest.param(3, marks=pytest.mark.slow)], ids=["no release", "one release"]
)
@pytest.mark.parametrize("kind", LINES)
def test_a_shallow_clone_refuses_and_says_what_to_fetch(repo, tmp_path, kind, depth):
    past, now = LINES[kind]
    clone = released(repo, past, ["1.1.2", "1.2.3"]).commit(now).clone(tmp_path / "clone", f"--depth={depth}")
    if depth == 1 or kind in ("whole", "short"):  # One release is enough for code that sets the version.
        error = clone.semrel("bump", "minor", code=1).err
        assert f"{next(iter(past))}:1 has" in error
        follow_remedy(clone, error)
    clone.semrel("bump", "minor")
    assert set(changed(clone)) == {*past, "package.json"}


def test_a_shallow_clone_with_no_likely_line_releases_and_warns(repo, tmp_path):
    clone = released(repo, {"pins.txt": "six==1.2.3\n"}).clone(tmp_path / "clone", "--depth=2")
    assert "git fetch --unshallow --tags" in clone.semrel("bump").err


def test_a_shallow_clone_that_has_the_tags_learns_from_them(repo, tmp_path):
    clone = released(repo, LINES["whole"][0]).clone(tmp_path / "clone", "--depth=1")
    clone.git("fetch", "-q", "--depth=1", "--tags")
    clone.semrel("bump", "minor")
    assert clone.read("README.md") == "Get 1.3.0\n"
    assert clone.git("log", "-1", "--format=%s") == "Release 1.3.0"


def test_a_shallow_clone_that_lacks_the_commit_before_the_last_release_refuses(repo, tmp_path):
    released(repo, versions=["1.1.2"]).commit({"README.md": "Get 1.1.2\n"})
    clone = released(repo, LINES["whole"][0], ["1.2.3"]).clone(tmp_path / "clone", "--depth=1")
    clone.git("fetch", "-q", "--depth=1", "--tags")
    follow_remedy(clone, clone.semrel("bump", "minor", code=1).err)
    clone.semrel("bump", "minor")
    assert clone.read("README.md") == "Get 1.3.0\n"


@pytest.mark.parametrize("setting", ["learn = false", 'keep-files = ["README.md"]'])
def test_a_setting_lifts_the_refusal(repo, tmp_path, setting):
    released(repo, LINES["whole"][0]).commit({"semrel.toml": setting})
    repo.clone(tmp_path / "clone", "--depth=1").semrel("bump", "minor")


@pytest.mark.parametrize("lacking", ["blob:none", "tree:0"])
def test_a_partial_clone_refuses_and_says_what_to_fetch(repo, tmp_path, lacking):
    released(repo, LINES["whole"][0]).git("config", "uploadpack.allowFilter", "true")
    clone = repo.clone(tmp_path / "clone", f"--filter={lacking}")
    before, error = clone.state(), clone.semrel("bump", "minor", code=1).err
    assert "partial clone" in error
    assert clone.state() == before
    follow_remedy(clone, error)
    clone.semrel("bump", "minor")
    assert clone.read("README.md") == "Get 1.3.0\n"
