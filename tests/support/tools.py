"""Finds the outside programs that tests run. Where one is missing a test skips, but in CI it fails."""

import os
import shutil
import sys
from pathlib import Path

import pytest

PROJECT = Path(__file__).resolve().parents[2]
NODE_FOLDER = PROJECT / "tests" / "node"
SEARCH_PATH = os.pathsep.join(
    [str(Path(sys.executable).parent), str(NODE_FOLDER / "node_modules" / ".bin"), os.environ["PATH"]]
)


def unavailable(reason):
    if os.environ.get("SEMREL_REQUIRE_TOOLS"):
        pytest.fail(reason)
    pytest.skip(reason)


def need(program):
    """The path of a program."""
    return shutil.which(program, path=SEARCH_PATH) or unavailable(f"{program} is not installed")


def need_npm_package(name):
    """The folder of a package that tests/node/package.json lists."""
    need("node")
    folder = NODE_FOLDER / "node_modules" / name
    if not folder.is_dir():
        unavailable(f"{name} is not installed: npm install --prefix tests/node --no-package-lock")
    return folder
