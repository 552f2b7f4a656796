import os

import pytest

from semrel.forge.http import Timing
from semrel.forge.sites import find_site
from semrel.forge.tokens import connect
from tests.support.forge_github import GitHubServer
from tests.support.forge_gitlab import GitLabServer
from tests.support.repo import Repo


@pytest.fixture(scope="session")
def remote(tmp_path_factory):
    """Has the tags v1.0.0 and web/v2.0.0, and the branch semrel/main, one commit ahead."""
    repo = Repo.create(tmp_path_factory.mktemp("forge") / "project").commit(tags=["v1.0.0", "web/v2.0.0"])
    remote = repo.add_remote()
    repo.commit().git("push", "-q", "origin", "HEAD:refs/heads/semrel/main")
    return remote


@pytest.fixture(autouse=True)
def _no_network_settings(monkeypatch):
    for name in list(os.environ):
        if name.upper().endswith(("_PROXY", "_CA_BUNDLE", "SSL_CERT_FILE")):
            monkeypatch.delenv(name)


@pytest.fixture(params=[GitHubServer, GitLabServer], ids=["github", "gitlab"])
def server(request, remote):
    with request.param(remote) as server:
        yield server


@pytest.fixture
def github(remote):
    with GitHubServer(remote) as server:
        yield server


@pytest.fixture
def waits():
    """The seconds that the client has been told to sleep."""
    return []


@pytest.fixture
def client(waits):
    def make(server, timeout=30, **env):
        env = server.env | env
        return connect(find_site("", env), env, pull_requests=False, timing=Timing(timeout, waits.append))

    return make
