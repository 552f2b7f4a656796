from contextlib import ExitStack

import pytest

from tests.support.forge_github import GitHubServer
from tests.support.forge_gitlab import GitLabServer
from tests.support.forge_team import start
from tests.support.repo import package_json

APP = {"package.json": package_json("app", "1.2.3")}


@pytest.fixture
def found(tmp_path):
    """Makes a Team. It is on GitLab unless told, since writes to GitHub are a second apart."""
    with ExitStack() as stack:

        def make(files=APP, tags="v1.2.3", forge="gitlab"):
            server = {"github": GitHubServer, "gitlab": GitLabServer, None: None}[forge]
            return start(tmp_path / "project", files, tags, server, stack)

        yield make


@pytest.fixture
def team(found):
    """At 1.2.3, with a feature since."""
    team = found()
    team.push("feat: add export")
    return team


@pytest.fixture
def github(found):
    team = found(forge="github")
    team.push("feat: add export")
    return team


@pytest.fixture
def monorepo(found):
    files = {
        "package.json": package_json("root", private=True, workspaces=["packages/*"]),
        "packages/core/package.json": package_json("core", "1.0.0"),
        "packages/web/package.json": package_json("web", "2.0.0", dependencies={"core": "1.0.0"}),
        "packages/cli/package.json": package_json("cli", "3.0.0"),
    }
    team = found(files, ["core@1.0.0", "web@2.0.0", "cli@3.0.0"])
    team.push("feat: speed up the core", {"packages/core/index.js": ""})
    return team
