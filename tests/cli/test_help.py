import re

import pytest
import typer.main

from semrel.cli.app import app

_COMMANDS = typer.main.get_command(app).commands


def test_help_lists_each_command_once_with_the_everyday_ones_first(repo):
    listed = re.findall(r"^  ([a-z][a-z-]+)  ", repo.semrel("--help").out, re.MULTILINE)
    assert sorted(listed) == sorted(_COMMANDS)
    assert listed[:2] == ["status", "bump"]
    assert listed[-1] == "semver"


@pytest.mark.parametrize("name", sorted(_COMMANDS.keys() - {"semver"}))
def test_each_command_has_an_example(repo, name):
    assert re.search(rf"Examples?:\n +semrel {name}\b", repo.semrel(name, "--help").out)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("patch", "semrel bump patch"),
        ("MINOR --push", "semrel bump MINOR --push"),
        ("1.4.0", "semrel bump 1.4.0"),
        ("release", "semrel bump release "),
        ("version", "semrel current "),
        ("version minor", "semrel bump minor"),
        ("-C . publish", "semrel bump --push "),
        ("init", "semrel status "),
        ("Status", "semrel status"),
        ("help bump", "semrel bump --help"),
        ("bump --minor", "semrel bump minor"),
        ("next --major", "semrel next major"),
        ("bump --prerelease rc", "semrel bump --preid rc"),
        ("bump --beta", "semrel bump --preid beta"),
        ("bump -n", "--dry-run"),
        ("bump -n minor", "--dry-run"),
        ("bump --no-push", "pushes only with --push"),
        ("bump -y", "asks no questions"),
        ("bump app minor", "semrel bump minor -p NAME"),
        ("--dry-run bump", "semrel bump --dry-run"),
        ("explain -p app", "semrel explain NAME"),
        ("bump --dryrn", "--dry-run"),
    ],
)
def test_another_tools_word_names_what_was_meant(repo, typed, meant):
    before = repo.commit({"VERSION": "1.2.3\n"}).state()
    assert meant in repo.semrel(*typed.split(), code=2).err
    assert repo.state() == before
