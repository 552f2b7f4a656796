"""Finds the token that is meant for a forge, and connects with it."""

import re
import shutil
import subprocess

from semrel.errors import InputError
from semrel.forge.github import GitHub
from semrel.forge.gitlab import JOB_TOKEN, GitLab
from semrel.forge.http import Timing
from semrel.forge.model import Forge
from semrel.forge.sites import HOST_VARIABLES, Environment, Site, is_github_cloud, job_host, named_host

_CLOUD = ("GH_TOKEN", "GITHUB_TOKEN")
_ENTERPRISE = ("GH_ENTERPRISE_TOKEN", "GITHUB_ENTERPRISE_TOKEN")
GITHUB_VARIABLES = (*_CLOUD, *_ENTERPRISE)
_GH_SECONDS = 30


def connect(site: Site, env: Environment, *, pull_requests: bool, timing: Timing | None = None) -> Forge:
    """Nothing is sent yet. `pull_requests` if the token must be able to write those."""
    if not (found := find_token(site, env)):
        raise InputError(f"There is no token for {site.host}.", _how_to_give(site))
    variable, token = found
    if not re.fullmatch(r"[!-~]+", token):
        raise InputError(f"The token from {variable} has an invalid character.", "Copy it again.")
    if pull_requests and variable == JOB_TOKEN:
        raise InputError(f"{JOB_TOKEN} cannot open a merge request.", _how_to_give(site))
    forge = GitHub if site.kind == "github" else GitLab
    return forge(site.api, site.project, variable, token, timing or Timing())


def find_token(site: Site, env: Environment) -> tuple[str, str] | None:
    """Where the token is from, and the token."""
    for variable in _github_variables(site, env) if site.kind == "github" else _gitlab_variables(site, env):
        if token := env.get(variable, "").strip():
            return variable, token
    if site.kind == "github" and not site.runs_job and (token := _gh_login(site.host, env)):
        return "gh's login", token
    return None


def _github_variables(site: Site, env: Environment) -> tuple[str, ...]:
    """In a job, GH_TOKEN and GITHUB_TOKEN are for the forge that runs it, and else for GitHub's cloud."""
    named = named_host("github", env)
    cloud = is_github_cloud(site.host)
    enterprise = not cloud and (named.host == site.host if named else site.runs_job)
    plain = site.runs_job or (cloud and job_host("github", env) in (None, site.host))
    return (*(_ENTERPRISE if enterprise else ()), *(_CLOUD if plain else ()))


def _gitlab_variables(site: Site, env: Environment) -> tuple[str, ...]:
    named = named_host("gitlab", env)
    meant_for = named.host if named else job_host("gitlab", env) or "gitlab.com"
    return (*(["GITLAB_TOKEN"] if meant_for == site.host else []), *([JOB_TOKEN] if site.runs_job else []))


def _gh_login(host: str, env: Environment) -> str:
    if not (program := shutil.which("gh", path=env.get("PATH", ""))):
        return ""
    # gh would answer with one of these for any host.
    own = {name: value for name, value in env.items() if name not in GITHUB_VARIABLES}
    command = [program, "auth", "token", f"--hostname={host}"]
    try:
        done = subprocess.run(
            command, env=own, stdin=subprocess.DEVNULL, capture_output=True, timeout=_GH_SECONDS
        )
    except (OSError, subprocess.TimeoutExpired):
        return ""
    return "" if done.returncode else done.stdout.decode(errors="replace").strip()


def _how_to_give(site: Site) -> str:
    known = site.runs_job or site.host == "gitlab.com" or is_github_cloud(site.host)
    host = "" if known else f"{HOST_VARIABLES[site.kind]} to {site.host} and "
    if site.kind == "gitlab":
        return f"Set {host}GITLAB_TOKEN to an access token with the scope `api`."
    if site.runs_job:
        return "Set GITHUB_TOKEN in the step's `env:`."
    return f"Set {host}{(_CLOUD if known else _ENTERPRISE)[0]}, or run: gh auth login --hostname {site.host}"
