import os

import pytest

from tests.support.install import download_wheels, source_repository
from tests.support.repo import Repo
from tests.support.tools import SEARCH_PATH

_GIT_CONFIG = "[user]\nname = Test\nemail = test@example.com\n[gc]\nauto = 0\n[maintenance]\nauto = false\n"
_OUTSIDE = ("GIT_", "PRE_COMMIT", "GITHUB_", "GH_", "GITLAB_", "CI_")


@pytest.fixture(scope="session", autouse=True)
def _isolated_git(tmp_path_factory):
    """No test sees the git settings or tokens of the machine, or of a hook or job that runs the tests."""
    config = tmp_path_factory.mktemp("git") / "config"
    config.write_text(_GIT_CONFIG)
    with pytest.MonkeyPatch.context() as patch:
        for name in [name for name in os.environ if name.startswith(_OUTSIDE)]:
            patch.delenv(name)
        patch.setenv("GIT_CONFIG_GLOBAL", str(config))
        patch.setenv("GIT_CONFIG_NOSYSTEM", "1")
        patch.setenv("GIT_CEILING_DIRECTORIES", str(tmp_path_factory.getbasetemp()))
        patch.setenv("PATH", SEARCH_PATH)
        yield


@pytest.fixture
def repo(tmp_path):
    """An empty repository on the branch `main`."""
    return Repo.create(tmp_path / "project")


@pytest.fixture(scope="session")
def source(tmp_path_factory):
    """semrel's own repository, to install from."""
    return source_repository(tmp_path_factory.mktemp("source") / "semrel")


@pytest.fixture(scope="session")
def wheels(tmp_path_factory):
    return download_wheels(tmp_path_factory.mktemp("wheels"))
