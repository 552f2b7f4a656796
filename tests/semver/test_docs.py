"""The examples in docs/library.md are true."""

import doctest
import re
import shlex
import subprocess
import sys

import pytest

from semrel import semver
from tests.support.tools import PROJECT

PAGE = (PROJECT / "docs" / "library.md").read_text(encoding="utf-8")
SESSIONS = "".join(re.findall(r"```console\n(.*?)```", PAGE, re.DOTALL))
COMMANDS = dict(re.findall(r"^\$ (semrel .*)\n((?:[^$].*\n)*)", SESSIONS, re.MULTILINE))


def test_python_examples_give_what_they_show():
    examples = doctest.DocTestParser().get_doctest(PAGE.replace("```", "\n"), {}, "library.md", None, 0)
    results = doctest.DocTestRunner().run(examples)
    assert (results.failed, results.attempted) == (0, PAGE.count("\n>>> "))


@pytest.mark.parametrize("command", COMMANDS)
def test_commands_print_what_they_show(command):
    done = subprocess.run([sys.executable, "-m", *shlex.split(command)], capture_output=True, text=True)
    assert done.stdout + done.stderr == COMMANDS[command]


def test_every_public_name_is_described():
    assert [name for name in semver.__all__ if not re.search(rf"`{name}\b", PAGE)] == []
