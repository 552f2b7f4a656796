"""`bump --interactive`, on a real pseudo-terminal."""

import os
import re
import sys

import pexpect
import pytest

from tests.support.faults import SEMREL, assert_released, project, workspace
from tests.support.repo import package_json

DOWN, ENTER, CTRL_C, CTRL_D = "\x1b[B", "\r", "\x03", "\x04"


class Terminal:
    def __init__(self, repo, *args):
        env = os.environ | {"TERM": "xterm", "NO_COLOR": "1", "PROMPT_TOOLKIT_NO_CPR": "1"}
        command = [*SEMREL[1:], "bump", "-i", *args]
        self._child = pexpect.spawn(
            SEMREL[0], command, cwd=repo.path, env=env, encoding="utf-8", timeout=60, dimensions=(50, 120)
        )
        self._raw = ""

    def at(self, text, keys=""):
        """Wait for a question's last words, and answer it."""
        self._child.expect_exact(text)
        self._raw += self._child.before + text
        self._child.send(keys)
        return self

    def end(self):
        self._raw += self._child.read()
        self._child.close()
        return self._child.exitstatus

    @property
    def shown(self):
        return " ".join(re.sub(r"\x1b\[[0-9;?]*[A-Za-z]", " ", self._raw).split())


def test_it_shows_the_commits_the_levels_and_the_diff_and_asks_once(repo):
    terminal = Terminal(project(repo)).at("another version", ENTER).at("Release?", "y" + ENTER)
    assert terminal.end() == 0
    assert_released(repo)
    order = [
        "feat: add index",
        "suggested 1.3.0",
        "patch 1.2.4",
        "major 2.0.0",
        '+ "version": "1.3.0"',
        "Tagged",
    ]
    places = [terminal.shown.index(text) for text in order]
    assert places == sorted(places)
    assert " minor 1.3.0" not in terminal.shown


def test_another_level_is_picked_with_the_arrow_keys(repo):
    terminal = Terminal(project(repo)).at("another version", DOWN * 2 + ENTER).at("Release?", "y" + ENTER)
    assert (terminal.end(), repo.tags) == (0, ["v1.2.3", "v2.0.0"])


def test_a_new_prerelease_is_offered_as_a_candidate(repo):
    terminal = Terminal(project(repo)).at("another version", DOWN * 4 + ENTER).at("Release?", "y" + ENTER)
    assert (terminal.end(), repo.tags) == (0, ["v1.2.3", "v1.3.0-rc.0"])


@pytest.mark.parametrize("bystander", [False, True])
def test_a_dependent_is_suggested_with_the_package_that_it_needs(repo, bystander):
    files = {
        "package.json": {"private": True, "workspaces": ["*"]},
        "core/package.json": package_json("core", "1.4.0"),
        "web/package.json": package_json("web", "0.7.2", dependencies={"core": "^1.4.0"}),
    }
    repo.commit(files, tags=["core@1.4.0", "web@0.7.2"])
    if bystander:
        repo.commit({"zip/package.json": package_json("zip", "3.0.0")}, tags="zip@3.0.0")
    repo.commit({"core/index.js": ""}, "feat!: drop callbacks")
    terminal = Terminal(repo).at("0.7.2 -> 0.7.3", ENTER).at("another version", ENTER)
    assert terminal.at("Release?", "y" + ENTER).end() == 0
    assert repo.git("tag", "--points-at", "HEAD").split() == ["core@2.0.0", "web@0.7.3"]


def test_a_typed_version_is_checked_before_it_is_taken(repo):
    terminal = Terminal(project(repo)).at("another version", "\x1b[A" + ENTER).at("Version:", "1.0.0" + ENTER)
    terminal.at("below the current", "\x15" + "4.5.6" + ENTER).at("Release?", "y" + ENTER)
    assert (terminal.end(), repo.tags) == (0, ["v1.2.3", "v4.5.6"])


def test_packages_are_picked_in_a_workspace(repo):
    terminal = Terminal(workspace(repo, 3)).at("1.2.0 -> 1.3.0", DOWN + " " + ENTER)
    terminal.at("another version", ENTER).at("Release?", "y" + ENTER)
    assert terminal.end() == 0
    assert repo.git("tag", "--points-at", "HEAD").split() == ["p0@1.1.0", "p2@1.3.0"]


@pytest.mark.parametrize(
    ("level", "question", "keys", "code"),
    [
        ([], "another version", CTRL_C, 130),
        (["minor"], "Release?", CTRL_C, 130),
        (["minor"], "Release?", CTRL_D, 130),
        (["minor"], "Release?", ENTER, 1),
    ],
)
def test_leaving_changes_nothing(repo, level, question, keys, code):
    before = project(repo).state()
    terminal = Terminal(repo, *level).at(question, keys)
    assert (terminal.end(), repo.state()) == (code, before)
    assert "Traceback" not in terminal.shown


def test_uncommitted_changes_are_named_before_any_question(repo):
    terminal = Terminal(project(repo).write({"notes.txt": "mine\n"}))
    assert terminal.end() == 1
    assert "uncommitted changes" in terminal.shown


def test_a_prerelease_that_needs_no_other_is_first_offered_as_a_release(repo):
    repo.commit({"VERSION": "2.0.0-rc.1\n"}, tags="v2.0.0-rc.1").commit(message="docs: explain")
    terminal = Terminal(repo).at("no version is suggested").at("another version", CTRL_C)
    assert terminal.end() == 130
    assert "\u00bb release 2.0.0" in terminal.shown


def test_only_the_release_that_was_shown_is_made(repo):
    terminal = Terminal(project(repo), "minor").at("Release?")
    before = repo.commit(message="fix: meanwhile").state()
    assert terminal.at("(y/N)", "y" + ENTER).end() == 1
    assert "changed while semrel was asking" in terminal.shown
    assert repo.state() == before


def test_without_a_terminal_it_says_that_it_needs_one(repo):
    result = project(repo).run(*SEMREL, "bump", "-i")
    assert (result.code, repo.tags) == (2, ["v1.2.3"])
    assert "needs a terminal" in result.err


def test_a_plain_bump_imports_nothing_that_only_an_option_needs(repo):
    imports = project(repo).run(sys.executable, "-X", "importtime", "-m", "semrel", "bump").err
    assert "semrel.apply.transaction" in imports
    assert not re.search(
        "questionary|prompt_toolkit|psutil|user_commands|remote_check|undoing|hosted", imports
    )
