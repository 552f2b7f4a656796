import pytest

from tests.support.action import Hub
from tests.support.action_gh import Gh
from tests.support.repo import package_json


@pytest.fixture
def host(repo, tmp_path_factory):
    """Makes a Hub of files, tagged and followed by some commits."""

    def make(files, *messages, tags="v1.2.3"):
        repo.commit({"README.md": "Hello\n"}).commit(files, tags=tags)
        for message in messages:
            repo.commit(message=message)
        return Hub(repo, tmp_path_factory.getbasetemp() / "bytecode")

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
def gh(tmp_path):
    return Gh(tmp_path / "gh", tmp_path / "project.git")
