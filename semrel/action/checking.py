"""The command `check`."""

from semrel.action.inputs import Inputs
from semrel.action.report import Report, Version, current
from semrel.commands import reports
from semrel.commands.check import examine
from semrel.errors import SemrelError
from semrel.git.repository import Repository
from semrel.hosted import checkout, job
from semrel.workspace.opening import open_workspace
from semrel.workspace.selection import select


def check(inputs: Inputs) -> Report:
    with Repository(inputs.folder) as repository:
        fetched = checkout.complete(repository, fetch=inputs.fetch)
        tag = _own_tag(repository, inputs.tag)
        result = examine(repository, tags={tag: None} if tag else {})
        version = _version(repository, inputs, fetched, tag)
    fails = result.fails(strict=inputs.strict)
    gaps = [f"Tags were not all checked. {fetched.gap}\n{fetched.remedy}"] if fetched.gap else []
    log = [f"Checked the manifests, lockfiles and ranges{f', and the tag {tag}' if tag else ''}"]
    if fails and not result.fails(strict=False):
        log.append("Warnings fail this step, since `strict` is true")
    return Report(
        "failed" if fails else "checked",
        reports.tally(result.findings).removesuffix("."),
        {"findings": [finding._asdict() for finding in result.findings], "fixed": result.fixed},
        version,
        log=log,
        notices=[*result.notices, *gaps],
        findings=result.findings,
        root=repository.root,
    )


def _own_tag(repository: Repository, tag: str | None) -> str | None:
    """The tag that started the job, unless this is the checkout of some other repository."""
    known = tag and (repository.resolve(f"refs/tags/{tag}") or repository.resolve(job.job_commit() or ""))
    return tag if known else None


def _version(
    repository: Repository, inputs: Inputs, fetched: checkout.Fetched, tag: str | None
) -> Version | None:
    """The current version of the tag's package, or else of the one that `bump` would release."""
    request = inputs.request
    try:
        workspace = open_workspace(repository, apart=bool(request.packages))
        tagged = [unit for unit in workspace.units if any(known.name == tag for known in unit.tags)]
        unit = (tagged or select(workspace, request.packages, everything=request.everything))[0]
        return None if fetched.gap and unit.source is None else current(unit)
    except SemrelError:
        return None
