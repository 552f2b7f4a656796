"""What the pull request proposes, and the push of its branch."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from semrel.apply import user_commands
from semrel.apply.checks import require_identity
from semrel.errors import ReleaseError, SemrelError
from semrel.git import commits, staging, trees
from semrel.git.repository import Entry
from semrel.hosted import branch as branches
from semrel.hosted.remote import Base, push
from semrel.hosted.snapshot_proposal import next_snapshot_edits
from semrel.hosted.stored import is_semrels_tag
from semrel.plan.changelog import changelog_path
from semrel.plan.edits import Edit
from semrel.plan.plan import Plan, make_plan
from semrel.plan.request import LEVELS, Request
from semrel.workspace.selection import select
from semrel.workspace.snapshots import Stored
from semrel.workspace.workspace import Workspace

# GitHub and GitLab start no job for a commit with one of these: no checks, and no run that tags the merge.
_SKIP_CI = re.compile(
    r"(?im) *\[(?:skip[ _-](?:ci|actions)|(?:ci|actions)[ _-]skip|no ci)\]|^skip-checks: ?true$"
)


class Proposal(NamedTuple):
    """`edits` and `message` are the plan's or, with nothing to release, those of the next snapshot."""

    workspace: Workspace
    plan: Plan
    edits: Sequence[Edit]
    message: str

    @property
    def changelogs(self) -> list[str]:
        """Also those that the plan leaves as they are, where people may write the entry."""
        return sorted({changelog_path(self.workspace, release.bump.unit) for release in self.plan.releases})


class Pushed(NamedTuple):
    """`kept` counts people's commits. In a dry run, `tip` is the base."""

    tip: str
    changed: bool
    kept: int
    warnings: Sequence[str] = ()


def propose(workspace: Workspace, request: Request) -> Proposal:
    if _is_spent(workspace, request):
        request = request._replace(level="auto")
    try:
        plan = make_plan(workspace, request)
    except SemrelError as error:
        error.remedy = _for_pr(error.remedy)
        raise
    plan = plan._replace(notices=[_for_pr(notice) for notice in plan.notices])
    if not plan.releases:
        edits, message = next_snapshot_edits(workspace, request)
        return Proposal(workspace, plan, edits, _starting_ci(message))
    if not plan.edits:
        raise ReleaseError(
            f"A pull request for {', '.join(plan.tags)} would change no file, so it cannot be merged.",
            "To tag it without a pull request: semrel bump --push\n"
            "Or give it something to write: a changelog entry (--changelog), or a date for that entry.",
        )
    return Proposal(workspace, plan, plan.edits, _starting_ci(plan.message))


def _for_pr(advice: str) -> str:
    """The planner's advice names `bump`, which a protected branch would refuse."""
    return re.sub(r"\bsemrel bump(?= (?:[^-\s]|--all|--package|--preid|-p ))", "semrel pr", advice)


def _starting_ci(message: str) -> str:
    return _SKIP_CI.sub("", message).strip() or "Release"


def push_branch(proposal: Proposal, base: Base, old_tip: str | None) -> Pushed:
    """The branch becomes the base, semrel's commit and then people's, unless it has this proposal already."""
    workspace, plan, edits, message = proposal
    repository, start = workspace.repository, workspace.commit
    assert start
    branch = branches.read_branch(repository, base.branch, old_tip, start)
    # All else follows from the base, but for the date, which is no reason for an update.
    digest = branches.digest([start, message, *plan.tags, *(edit.path for edit in edits)])
    theirs = branches.peoples_commits(repository, branch, start)
    if old_tip and branch.proposes(digest):
        return Pushed(old_tip, False, len(theirs), _changed_by_hand(proposal, old_tip))
    if plan.request.dry_run:
        return Pushed(start, True, len(theirs))
    require_identity(repository)
    sign = workspace.settings.sign if plan.request.sign is None else plan.request.sign
    own = branches.own_commit(repository, start, _changes(proposal, start), message, digest, sign=sign)
    tip = branches.carry_over(repository, branch, theirs, own, proposal.changelogs, sign=sign)
    ref = f"refs/heads/{base.branch}"
    push(repository, base.remote, base.branch, [f"{tip}:{ref}"], {ref: old_tip})
    return Pushed(tip, True, len(theirs), _changed_by_hand(proposal, tip))


def _is_spent(workspace: Workspace, request: Request) -> bool:
    """A level is asked for on every push, also on the one that merges its release."""
    units = select(workspace, request.packages, everything=request.everything)
    last = [(unit, unit.last_tag) for unit in units if unit.last_tag]
    if request.level.lower() == "release":
        return not any(unit.number and unit.number.prerelease for unit in units)
    if request.level.lower() in LEVELS:
        repository = workspace.repository
        return any(tag.commit == workspace.commit and is_semrels_tag(repository, tag.name) for _, tag in last)
    wanted = ((unit.scheme.read(request.level.removeprefix("v")), tag) for unit, tag in last)
    return any(number and number.key == tag.number.key for number, tag in wanted)


def _changes(proposal: Proposal, start: str) -> trees.Changes:
    workspace, plan, edits, _ = proposal
    repository, files = workspace.repository, workspace.files
    assert isinstance(files, Stored)
    blobs = staging.store(repository, [edit.after for edit in edits])
    changes = {
        edit.path: Entry(files.entries[edit.path].mode if edit.path in files.entries else "100644", blob)
        for edit, blob in zip(edits, blobs, strict=True)
    }
    commands = user_commands.planned(workspace.settings, plan)
    if not (plan.releases and any(commands)):
        return changes
    with trees.checkout(repository, start) as scratch:
        user_commands.run(commands.before, scratch.root)
        trees.put_files(scratch, trees.tree(repository, start, changes))
        user_commands.run(commands.after_write, scratch.root)
        built = trees.tree_of_files(scratch)
    return {path: after for path, (_, after) in commits.differences(repository, start, built).items()}


def _changed_by_hand(proposal: Proposal, tip: str) -> list[str]:
    past = proposal.workspace.past
    return [
        f"The branch has {past.version(source, tip)} in {source.path}, in place of {release.version}. "
        "That version is tagged when it is merged, so check that the other files agree with it."
        for release in proposal.plan.releases
        if (source := release.bump.unit.source) and not past.held(source, tip, release.version)
    ]
