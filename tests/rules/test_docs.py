"""Runs the examples of docs/rules.md."""

import re
import shlex

import pytest

from semrel.findings import RULES
from tests.support.tools import PROJECT

_PAGE = (PROJECT / "docs" / "rules.md").read_text()
_SECTIONS = dict(re.findall(r"^## (\S+)\n(.*?)(?=^## |\Z)", _PAGE, re.MULTILINE | re.DOTALL))


def test_every_rule_has_a_section_and_a_row():
    assert list(_SECTIONS) == re.findall(r"^\| \[`(\S+)`\]", _PAGE, re.MULTILINE) == list(RULES)


@pytest.mark.parametrize("rule", RULES)
def test_example_prints_what_the_page_shows_and_is_silenced(repo, rule):
    blocks = re.findall(r"^(?:`(\S+)`\n)?```\w+\n(.*?)^```$", _SECTIONS[rule], re.MULTILINE | re.DOTALL)
    *files, (_, console), (_, setting) = blocks
    *preparations, last = re.split(r"^\$ ", console, flags=re.MULTILINE)[1:]
    command, _, output = last.partition("\n")
    repo.commit(dict(files))
    for preparation in preparations:
        assert repo.run(*shlex.split(preparation)).code == 0
    options = shlex.split(command)[1:]
    assert repo.semrel(*options, code=None).text == output
    assert f"[{rule}]" in output
    assert repo.write({"semrel.toml": setting}).semrel(*options, "--strict").out == ""
