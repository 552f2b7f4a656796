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
    ],
)
def test_another_tools_word_names_the_command_that_was_meant(repo, typed, meant):
    before = repo.commit({"VERSION": "1.2.3\n"}).state()
    assert meant in repo.semrel(*typed.split(), code=2).err
    assert repo.state() == before
