"""The forge behind a repository's remote."""

import os
from typing import NamedTuple

from semrel.errors import InputError
from semrel.forge.model import Forge
from semrel.forge.sites import Environment, Site, find_site
from semrel.forge.tokens import connect
from semrel.git.process import without_credentials
from semrel.git.repository import Repository

NAME_THE_HOST = "If it is GitHub Enterprise Server or GitLab, name its host in GH_HOST or GITLAB_HOST."


class Connection(NamedTuple):
    site: Site
    forge: Forge


def site_of(repository: Repository, remote: str, env: Environment | None = None) -> Site | None:
    """Where pushes to `remote` go. Its URL may be short for another, by git's `insteadOf`."""
    env = os.environ if env is None else env
    config = repository.config
    written = config.get(f"remote.{remote}.pushurl") or config.get(f"remote.{remote}.url")
    if site := find_site(written or remote, env):
        return site
    return (
        find_site(repository.git.text("remote", "get-url", "--push", "--", remote), env) if written else None
    )


def require_site(repository: Repository, remote: str, env: Environment | None = None) -> Site:
    if site := site_of(repository, remote, env):
        return site
    raise InputError(
        f"The remote {without_credentials(remote)} is not on GitHub or GitLab, which --forge-release needs.",
        f"Leave out --forge-release. {NAME_THE_HOST}",
    )


def connect_to(site: Site, env: Environment | None = None, *, pull_requests: bool = False) -> Connection:
    """This finds the token, and sends nothing."""
    return Connection(site, connect(site, os.environ if env is None else env, pull_requests=pull_requests))
