"""What changes when the output is a terminal."""

import contextlib
import fcntl
import os
import pty
import struct
import subprocess
import termios

import pytest

from tests.support.repo import package_json


def on_terminal(repo, *arguments, columns=120, **env):
    ours, theirs = pty.openpty()
    fcntl.ioctl(theirs, termios.TIOCSWINSZ, struct.pack("4H", 24, columns, 0, 0))
    settings = os.environ | {"TERM": "xterm", "NO_COLOR": ""} | env
    with subprocess.Popen(["semrel", *arguments], cwd=repo.path, env=settings, stdout=theirs, stderr=theirs):
        os.close(theirs)
        shown = b""
        with contextlib.suppress(OSError):  # Reading ends with an error once the other side is closed.
            while chunk := os.read(ours, 4096):
                shown += chunk
    os.close(ours)
    return shown.decode()


@pytest.fixture
def app(repo):
    return repo.commit({"package.json": package_json("app", "1.2.3")}, tags="v1.2.3")


def test_slow_work_shows_progress_on_a_terminal_and_nowhere_else(app):
    app.hook("pre-commit", "sleep 1.5")
    assert "Committing..." in on_terminal(app, "bump", "patch")
    assert app.run("semrel", "bump", "patch").err == ""


@pytest.mark.parametrize(("no_color", "coloured"), [("", True), ("1", False)])
def test_colour_obeys_no_color(app, no_color, coloured):
    assert ("\x1b[" in on_terminal(app, "bump", "minor", "--dry-run", NO_COLOR=no_color)) == coloured


@pytest.mark.parametrize(("columns", "whole"), [(120, True), (50, False)])
def test_status_leaves_out_the_files_where_they_would_wrap(app, columns, whole):
    shown = on_terminal(app, "status", columns=columns)
    assert "v1.2.3" in shown
    assert ("package.json" in shown) == whole
