"""Runs the examples of the manual."""

import re
import shlex

from tests.support.tools import PROJECT


def blocks(page, language, heading=None):
    """The code blocks of a page, or of its section with this heading."""
    text = (PROJECT / page).read_text()
    if heading:
        text = text.split(f"\n## {heading}\n")[1].split("\n## ")[0]
    return re.findall(rf"^```{language}\n(.*?)^```", text, re.DOTALL | re.MULTILINE)


def assert_sessions_are_real(repo, page, heading=None):
    """Each `$ command` of the `console` blocks is run, and must print what the page shows."""
    entries = [e for block in blocks(page, "console", heading) for e in re.split(r"(?m)^\$ ", block)[1:]]
    assert entries
    for entry in entries:
        command, _, shown = entry.partition("\n")
        assert _general(printed(repo, command)) == _general(shown), command


def printed(repo, command):
    """Both streams in the order that a terminal shows them."""
    return repo.run("sh", "-c", '"$@" 2>&1', "sh", *shlex.split(command)).out


def _general(text):
    """Without commit ids and dates, and without the blanks at line ends that editors drop."""
    text = re.sub(r"\b\d{4}-\d\d-\d\d\b|Date: .*", "DATE", re.sub(r"\b[0-9a-f]{7}\b", "HASH", text))
    return re.sub(r"(?m) +$", "", text)
