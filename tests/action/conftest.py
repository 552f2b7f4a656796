import pytest

from tests.support.action import Hub
from tests.support.forge_github import GitHubServer
from tests.support.repo import Repo, package_json


@pytest.fixture
def host(repo):
    """Makes a Hub of files, tagged and followed by some commits."""

    def make(files, *messages, tags="v1.2.3"):
        repo.commit({"README.md": "Hello\n"}).commit(files, tags=tags)
        for message in messages:
            repo.commit(message=message)
        return Hub(repo)

    return make


@pytest.fixture
def hub(host):
    """A package at 1.2.3, with a feature since, which a shallow checkout does not show."""
    return host({"package.json": package_json("app", "1.2.3")}, "feat: add export", "docs: describe it")


@pytest.fixture
def monorepo(host):
    files = {
        "package.json": package_json("root", private=True, workspaces=["packages/*"]),
        "packages/core/package.json": package_json("core", "1.0.0"),
        "packages/web/package.json": package_json("web", "2.0.0"),
    }
    hub = host(files, tags=["core@1.0.0", "web@2.0.0"])
    hub.push("feat: speed up the core", {"packages/core/index.js": ""})
    hub.push("fix: mend the page", {"packages/web/index.js": ""})
    return hub


@pytest.fixture
def github(tmp_path):
    """The forge of the Hub. As on a runner, `github.variables` do not have the token."""
    with GitHubServer(Repo(tmp_path / "project.git")) as server:
        server.variables = server.env | {"GITHUB_TOKEN": ""}
        yield server
