"""How a unit's past release commits were worded, and whether they edited the changelog."""

import re
from collections import Counter
from typing import NamedTuple

from semrel.ecosystems.schemes import Number
from semrel.workspace.learning.releases import writing_commit
from semrel.workspace.tags.index import Tag
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace

_COMPARED = 5
_LOOKED_BACK = 3  # A tag may be on a merge, or a commit or two after the one that made the release.
_LONGEST_COMMIT = 1 << 16
_RELEASING = re.compile(r"(?i)releas|version|bump|publish")
# All the words of a subject that one release is enough to learn from.
_ONLY_RELEASING = re.compile(
    r"(?i)(\W|\{\w+\}|v|chore|build|ci|skip|main|to|for|from|new|up|tag|prep(are)?|set|update|released?|version|bump(ed)?|publish)+"
)
_STAGES = {"alpha", "beta", "rc", "pre", "prerelease"}
# A date, or another package's version, would be stale the next time.
_PASSING = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}|[0-9]+\.[0-9]+\.[0-9]+")
_MERGE = re.compile(r"Merged? (pull request|branch|remote|tag|in |PR )")


class ReleaseCommit(NamedTuple):
    sha: str
    subject: str  # Without the number of its pull request.
    template: str  # Its subject, with `{version}` and `{previous}` in place of the numbers.
    tag: Tag


class Wording(NamedTuple):
    """`template` is empty where the wording was semrel's own. `times` is how many recent releases had it."""

    template: str
    reason: str
    times: int


def release_commits(workspace: Workspace, unit: Unit, *, stable: bool = False) -> list[ReleaseCommit]:
    """The latest first. With `stable`, prereleases are left out."""
    seen = [tag for tag in unit.tags if tag.reachable or workspace.repository.shallow] or unit.tags
    seen = [tag for tag in seen if not (stable and tag.number.prerelease)]
    tags = list({tag.number.key: tag for tag in seen[-_COMPARED * 40 :]}.values())[::-1]
    return [_release_commit(workspace, tag, tags[n + 1 : n + 12]) for n, tag in enumerate(tags[:_COMPARED])]


def past_wording(
    workspace: Workspace, unit: Unit, commits: list[ReleaseCommit], version: Number
) -> Wording | None:
    """A wording such as `Version Packages (next)` is kept for prereleases of that name."""
    wording = _usual(workspace, unit, commits)
    used = [commit for commit in commits if wording and commit.template == wording.template]
    if used and all(commit.tag.number.prerelease for commit in used):
        unfitting = (_STAGES | _words(used[0].tag.number.text)) - _words(version.text)
        unfitting -= {"pre", "prerelease"} if version.prerelease else set()
        if _words(used[0].template) & unfitting:
            return _usual(workspace, unit, release_commits(workspace, unit, stable=True))
    return wording


def version_wording(workspace: Workspace, unit: Unit, commits: list[ReleaseCommit]) -> Wording | None:
    """Some projects write the version in one commit, and tag a later one that has only the changelog."""
    if workspace.repository.partial:  # A wording is not worth a refusal.
        return None
    commits, templates = commits[:3], []
    for position, released in enumerate(commits):
        sha = writing_commit(workspace, unit, released.tag)
        if sha in (released.sha, released.tag.commit):
            break
        earlier = [commit.tag for commit in commits[position + 1 :]]
        templates.append(_as_template(_read_commit(workspace, sha)[1], released.tag, earlier))
    if len(templates) < 2 or templates[0] != templates[1] or not _RELEASING.search(templates[0]):
        return None
    count = templates.count(templates[0])
    reason = f"the commits that wrote the last {count} versions were worded like this"
    return Wording(templates[0], reason, count) if _ONLY_RELEASING.fullmatch(templates[0]) else None


def _words(text: str) -> set[str]:
    return set(re.findall("[a-z]{2,}", text.lower()))


def _usual(workspace: Workspace, unit: Unit, commits: list[ReleaseCommit]) -> Wording | None:
    templates = [commit.template for commit in commits]
    if not templates:
        return None
    usual, count = Counter(templates).most_common(1)[0]
    if templates[0] in templates[1:2]:
        usual, count = templates[0], templates.count(templates[0])
    lone = count == 1 and "{version}" in usual and _ONLY_RELEASING.fullmatch(usual.replace(unit.name, ""))
    agreed = (
        count > 1
        and (usual in templates[:1] or count > 2)
        and ("{version}" in usual or _RELEASING.search(usual))
    )
    if not (lone or agreed) or _MERGE.match(usual) or _PASSING.search(usual):
        return None
    some = "" if count == len(templates) else f"{count} of "
    which = (
        "the last release commit was"
        if count == 1
        else f"{some}the last {len(templates)} release commits were"
    )
    own = _is_own(usual, commits[templates.index(usual)], workspace)
    return Wording("" if own else usual, f"{which} worded like this", count)


def edited_changelog(workspace: Workspace, unit: Unit, path: str) -> bool:
    """Whether the commits of the last two releases, or of the only one, changed the file."""
    read = workspace.past.read
    versions = [
        (read(c.sha, path, needed=False), read(f"{c.sha}~", path, needed=False))
        for c in release_commits(workspace, unit)[:2]
    ]
    return bool(versions) and all(after and before and after != before for after, before in versions)


def _is_own(template: str, commit: ReleaseCommit, workspace: Workspace) -> bool:
    """semrel's own wording lists the tags, which may be others next time."""
    listed = template.removeprefix("chore(release): ").replace("{version}", commit.tag.number.text)
    there = {
        ref.name
        for ref in workspace.refs
        if ref.commit == commit.tag.commit and commit.tag.number.text in ref.name
    }
    return template.startswith("chore(release): ") and (
        there <= set(listed.split(", ")) or listed.endswith(" packages")
    )


def _release_commit(workspace: Workspace, tag: Tag, earlier: list[Tag]) -> ReleaseCommit:
    found, sha = [], tag.commit
    for _ in range(_LOOKED_BACK):
        head, subject = _read_commit(workspace, sha)
        found.append(ReleaseCommit(sha, subject, _as_template(subject, tag, earlier), tag))
        if "{version}" in found[-1].template and not _MERGE.match(subject):
            return found[-1]
        parents = re.findall(rb"(?m)^parent (\w+)$", head)
        if not parents or (sha := parents[-1].decode()) in [other.commit for other in earlier]:
            break
    return next((commit for commit in found if not _MERGE.match(commit.template)), found[0])


def _read_commit(workspace: Workspace, sha: str) -> tuple[bytes, str]:
    """Its header, and its subject without the number of a pull request."""
    head, _, message = (workspace.repository.read(sha, _LONGEST_COMMIT) or b"").partition(b"\n\n")
    subject = message.partition(b"\n")[0].decode(errors="replace").strip()
    return head, re.sub(r" \([#!][0-9]+\)$", "", subject)


def _as_template(subject: str, tag: Tag, earlier: list[Tag]) -> str:
    if re.search("[{\ufffd]", subject):
        return ""
    text = subject
    for field, one in [("{version}", tag), *(("{previous}", other) for other in earlier)]:
        text = re.sub(rf"(?<![0-9.]){re.escape(one.number.text)}(?![0-9]|\.[0-9])", field, text)
    return text
