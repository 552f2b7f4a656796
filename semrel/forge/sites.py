"""Finds the forge that a remote is on. Only the environment and git's own settings have a say."""

import re
from collections.abc import Mapping
from typing import Literal, NamedTuple
from urllib.parse import quote

from semrel.errors import InputError
from semrel.forge.address import Address, parse_address

Kind = Literal["github", "gitlab"]
Environment = Mapping[str, str]

HOST_VARIABLES: Mapping[Kind, str] = {"github": "GH_HOST", "gitlab": "GITLAB_HOST"}
_CI_VARIABLES: Mapping[Kind, tuple[str, str, str]] = {
    "github": ("GITHUB_API_URL", "GITHUB_SERVER_URL", "GITHUB_REPOSITORY"),
    "gitlab": ("CI_API_V4_URL", "CI_SERVER_URL", "CI_PROJECT_PATH"),
}


class Site(NamedTuple):
    """A project on a forge. `home` is its web page. `runs_job` if that forge's CI is running semrel."""

    kind: Kind
    api: str
    project: str
    host: str
    home: str
    runs_job: bool = False

    def file_url(self, ref: str, path: str) -> str:
        return f"{self.home}{'/-' if self.kind == 'gitlab' else ''}/blob/{quote(ref)}/{quote(path)}"


def find_site(remote_url: str, env: Environment) -> Site | None:
    """None if the remote is on neither GitHub nor GitLab, as far as can be told."""
    remote = parse_address(remote_url)
    for kind in _CI_VARIABLES:
        if site := _of_job(kind, remote, env):
            return site
    return _of_remote(remote, env) if remote else None


def named_host(kind: Kind, env: Environment) -> Address | None:
    """What GH_HOST or GITLAB_HOST names."""
    text = env.get(HOST_VARIABLES[kind], "").strip()
    address = parse_address(text if "://" in text else f"https://{text}")
    if text and address is None:
        raise InputError(f"{HOST_VARIABLES[kind]} does not name a host.", "Give one such as git.example.com.")
    return address


def job_host(kind: Kind, env: Environment) -> str | None:
    """The forge of this kind whose CI is running semrel."""
    api, server, _ = (parse_address(env.get(name, "")) for name in _CI_VARIABLES[kind])
    return server.host if server else api.host.removeprefix("api.") if api else None


def is_github_cloud(host: str) -> bool:
    return host == "github.com" or host.endswith(".ghe.com")


def _of_job(kind: Kind, remote: Address | None, env: Environment) -> Site | None:
    """A job may have checked out another project, even from another forge, and then the remote decides."""
    api, server_url, path = (env.get(name, "").strip() for name in _CI_VARIABLES[kind])
    project = (env.get("CI_PROJECT_ID") or path) if kind == "gitlab" else path
    # Gitea and Forgejo set GitHub's variables too, for an API of their own.
    if not (api and project) or api.rstrip("/").endswith("/api/v1"):
        return None
    host = job_host(kind, env) or ""
    root = server_url.rstrip("/") or f"https://{host}"
    site = Site(kind, api, project, host, f"{root}/{path}", runs_job=True)
    if remote is None:
        return site
    if remote.host == site.host:
        own = _project(kind, remote, parse_address(server_url))
        other = own and path and own.lower() != path.lower()
        return site._replace(project=own, home=f"{root}/{own}") if own and other else site
    # A runner may clone from the same forge under another name.
    other_forge = _public_kind(remote.host) or remote.host in ("bitbucket.org", "codeberg.org")
    same = not server_url or (remote.path.lower() == path.lower() and not other_forge)
    return site if same else None


def _of_remote(remote: Address, env: Environment) -> Site | None:
    kind, server = _public_kind(remote.host), remote._replace(path="")
    if kind:
        server = Address("https", remote.host, "", "")
    for other in () if kind else HOST_VARIABLES:
        if (named := named_host(other, env)) and named.host == remote.host:
            kind, server = other, named._replace(port=named.port or _web_port(remote, named))
    kind = kind or next((word for word in reversed([*HOST_VARIABLES]) if word in remote.host_words), None)
    if kind is None or not (project := _project(kind, remote, server)):
        return None
    root = f"{server.site}/{server.path}".rstrip("/")
    api = f"{root}/api/{'v3' if kind == 'github' else 'v4'}"
    if is_github_cloud(remote.host):
        api = f"https://api.{remote.host}"
    return Site(kind, api, project, remote.host, f"{root}/{project}")


def _web_port(remote: Address, named: Address) -> str:
    return remote.port if remote.scheme == named.scheme else ""


def _public_kind(host: str) -> Kind | None:
    return "github" if is_github_cloud(host) else "gitlab" if host == "gitlab.com" else None


def _project(kind: Kind, remote: Address, server: Address | None) -> str | None:
    """GitLab may be served from a folder of its host, which is no part of the project's path."""
    path = remote.path.removeprefix(f"{server.path}/") if server else remote.path
    return path if re.fullmatch(r"[^/]+/[^/]+" if kind == "github" else r".+/.+", path) else None
