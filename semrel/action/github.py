"""GitHub Releases, through `gh`."""

import os
import shutil
import subprocess
from collections.abc import Iterator
from pathlib import Path
from urllib.parse import urlsplit

from semrel.action.forecast import Forecast
from semrel.action.inputs import Inputs
from semrel.action.report import Report
from semrel.errors import InputError, ReleaseError, SemrelError
from semrel.plan.plan import Release
from semrel.workspace.workspace import Workspace


def require_gh() -> str:
    if path := shutil.which("gh"):
        return path
    raise InputError(
        "The input `github-release` needs the GitHub CLI, and gh is not on PATH.",
        "Install gh in an earlier step, or leave out `github-release`.",
    )


def publish(report: Report, made: Forecast, present: Workspace, inputs: Inputs) -> Report:
    """Give each pushed tag the Release that it lacks, if that was asked for."""
    if not inputs.github_release or inputs.request.dry_run:
        return report
    log = list(report.log)
    try:
        for release, notes in zip(made.plan.releases, made.notes, strict=True):
            for tag in dict.fromkeys(release.tags.values()):
                options = list(_options(release, tag, present))
                log.append(_ensure(tag, options, notes, present.repository.root, inputs.token))
    except SemrelError as error:
        return report._replace(log=log, error=error)
    return report._replace(log=log)


def _options(release: Release, tag: str, present: Workspace) -> Iterator[str]:
    number = release.bump.unit.scheme.parse(release.version)
    yield from ("--verify-tag", f"--title={tag}", "--notes-file=-")
    known = (
        other.number for unit in present.units if unit.name == release.bump.unit.name for other in unit.tags
    )
    if number.prerelease:
        yield "--prerelease"
    elif any(other.release > number.release and not other.prerelease for other in known):
        yield "--latest=false"


def _ensure(tag: str, options: list[str], notes: str, root: Path, token: str) -> str:
    def gh(*arguments: str, stdin: str = "") -> subprocess.CompletedProcess[bytes]:
        command, env = [require_gh(), "release", *arguments], os.environ | _credentials(token)
        return subprocess.run(command, input=stdin.encode(), cwd=root, env=env, capture_output=True)

    def exists() -> bool:
        return gh("view", tag, "--json=url").returncode == 0

    if not exists():
        created = gh("create", tag, *options, stdin=notes)
        if created.returncode == 0:
            return f"Created the GitHub Release {tag}"
        if not exists():  # Another job may have made it meanwhile.
            said = created.stderr.decode(errors="replace").strip()
            raise ReleaseError(
                f"{tag} is pushed, but its GitHub Release was not made.\n{said}",
                "The token needs `contents: write`. Re-running the job makes it, and no new version.",
            )
    return f"The GitHub Release {tag} exists already"


def _credentials(token: str) -> dict[str, str]:
    """gh finds the repository by its remote, but only on a host that it has been told of."""
    host = urlsplit(os.environ.get("GITHUB_SERVER_URL", "")).netloc
    settings = {"GH_HOST": host, "GH_TOKEN": token, "GH_ENTERPRISE_TOKEN": token}
    return {name: value for name, value in settings.items() if value}
