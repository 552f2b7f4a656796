"""Puts the same calls to a real npm package and to us."""

import json
import os
import subprocess
from pathlib import Path
from typing import NamedTuple

from tests.support.tools import need, need_npm_package

RAISES = "raises"
SCALE = int(os.environ.get("SEMREL_ORACLE_SCALE", "1"))  # Multiplies the number of generated calls.


class Call(NamedTuple):
    name: str
    args: list
    options: dict | None = None


def ask(package, calls):
    """The package's answer to each call, as JSON has it, or RAISES."""
    folder = need_npm_package(package)
    script = Path(__file__).with_suffix(".js")
    done = subprocess.run(
        [need("node"), script, folder], input=json.dumps(calls).encode(), capture_output=True, check=True
    )
    return json.loads(done.stdout)


def outcome(function, call):
    try:
        return function(*call.args, **(call.options or {}))
    except ValueError:
        return RAISES


def disagreements(package, calls, function):
    """(call, theirs, ours) wherever the answers differ. By repr, since 0 == False."""
    answers = zip(calls, ask(package, calls), (outcome(function, call) for call in calls), strict=True)
    return [(call, theirs, ours) for call, theirs, ours in answers if repr(theirs) != repr(ours)]
