"""Why a version may not be released. Every command that names a next version asks here."""

import re
from typing import TYPE_CHECKING

from semrel.ecosystems.schemes import Number, VersionError
from semrel.errors import ReleaseError
from semrel.notes.commits import largest
from semrel.workspace.commits.history import release_before
from semrel.workspace.commits.logs import Log
from semrel.workspace.tags.index import Tag, build_of
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace

if TYPE_CHECKING:
    from semrel.plan.levels import Bump

FIRST_YEAR = 1990  # A version that starts with a year promises nothing by its numbers.
_EXPLAIN = "To see why: semrel explain"
_VERSION_LIKE = (
    r"(?i)(?:(?:releases?|rel|version|ver|r)[-_/]?)?v?([0-9]++(?:[-._][0-9]+)*+)"
    r"(?![0-9a-f]{4}|\.x)(.*)"  # Neither a commit's id nor a branch's name.
)
# app-1.2 or app/2024.01.5. With a valid version after the name, it would be another package's.
_NAMED_NUMBERS = r"[A-Za-z][\w@/-]*?[-_/@]v?(?!(?:(?:0|[1-9][0-9]*)\.?\b){3}$)([0-9]++(?:\.[0-9]++)++)()"


class RefusalError(ReleaseError):
    """A refusal that rests on inference. `ways` say what the user can do."""

    def __init__(self, message: str, *ways: str) -> None:
        super().__init__(message, "\n".join([*filter(None, ways), _EXPLAIN]))


class TakenError(RefusalError):
    """`bump` is the release that `tag` stands in the way of."""

    def __init__(self, bump: "Bump", tag: Tag, message: str, *ways: str) -> None:
        super().__init__(message, *ways)
        self.bump = bump
        self.tag = tag


def is_pending(unit: Unit) -> bool:
    """Whether the manifest has a version that is still to be released."""
    number = unit.require_number() if unit.source else None
    if number is None or number.placeholder or any(t.number.key == number.key for t in reversed(unit.tags)):
        return False
    return unit.last_tag is None or number.in_development or unit.last_tag.number.key < number.key


def refuse_lower(unit: Unit, version: str) -> None:
    """A snapshot is only a wish, so the floor is then the last release."""
    current, wanted = unit.require_number(), unit.scheme.parse(version)
    if current is None or wanted.key >= current.key:
        return
    below = f"the current version of {unit.name}, {current.text}"
    if current.in_development and is_pending(unit):
        floor = release_before(unit, unit.last_tag)
        if floor is None or wanted.key >= floor.number.key:
            return
        below = f"the last release of {unit.name}, {floor.name}"
    raise ReleaseError(f"{version} is below {below}.", "Choose a higher version, or another --preid.")


def refuse_behind(unit: Unit, version: str | None) -> None:
    """A manifest that trails only a prerelease tag may still go to a version above it."""
    source, current = unit.source, unit.number
    if not (source and current and unit.last_tag):
        return
    passes = version is None or unit.last_tag.number.key < unit.scheme.parse(version).key
    tag = unit.last_stable if passes else unit.last_tag
    if tag and current.key < tag.number.key:
        raise RefusalError(
            f"{source.path}:{source.line} has {current.text}, which is behind the tag {tag.name}.",
            "Give the next version yourself: semrel bump VERSION",
            f"If {tag.name} is no release of {unit.name}, list it under ignore-tags in semrel.toml.",
        )


def refuse_disagreement(unit: Unit) -> None:
    if unit.source and unit.mismatched_places:
        one, other = unit.source, unit.mismatched_places[0]
        raise RefusalError(
            f"{one.path} has {one.version} and {other.path} has {other.version}, but they share one version.",
            "Give the next version yourself, and both will get it: semrel bump VERSION",
        )


def refuse_doubt(log: Log) -> None:
    """Where the last release is not on this branch, and what came of it here cannot be told."""
    if log.base is None:
        return
    tag, give = log.base.name, "To choose the size yourself: semrel bump patch, minor or major"
    if log.lacking and log.changes:
        change = log.lacking[0]
        raise RefusalError(
            f'This branch has the version of {tag}, but lacks {change.sha[:7]} "{change.subject}".',
            f"Merge it first: git merge {tag}",
            give,
        )
    if largest([*log.doubtful, *log.changes]) != largest(log.changes):
        change = next(change for change in log.doubtful if change.size == largest(log.doubtful))
        if change.from_bullet:
            raise RefusalError(
                f'The squash {change.sha[:7]} lists "{change.subject}", which may be a new change, '
                "or one that was released already.",
                give,
            )
        raise RefusalError(
            f'{change.sha[:7]} "{change.subject}" is a squash of {tag} and more, '
            "and its title may speak of either.",
            give,
        )


def refuse_unread_tags(workspace: Workspace, unit: Unit) -> None:
    """Where only tags hold the version, one that cannot be read may well be the last release."""
    last = unit.last_tag
    if unit.source or workspace.repository.shallow:
        return
    give = "Give the next version yourself: semrel bump VERSION"
    ignore = f"If the tag is no release, list it under ignore-tags in {workspace.settings.path}."
    if last is None and unit.tags:
        highest = unit.tags[-1].name
        message = f"This branch has no release of {unit.name} to count from: {highest} is on another."
        raise RefusalError(message, f"Merge it first: git merge {highest}", give, ignore)
    if (unit.plain or len(workspace.units) == 1) and (name := _unread_release(workspace, last)):
        message = f"The tag {name} looks like the last release, but is not valid {unit.tag_scheme.title}."
        raise RefusalError(message, give, ignore)


def _unread_release(workspace: Workspace, last: Tag | None) -> str | None:
    """A tag such as 2024.01.5 or v1.4 that is no package's, and is higher and later than the last release."""
    read = {tag.name for unit in workspace.units for tag in unit.tags}
    found = []
    for ref in workspace.refs:
        if not ref.reachable or ref.name in read:
            continue
        like = re.fullmatch(_VERSION_LIKE, ref.name) or (not last and re.fullmatch(_NAMED_NUMBERS, ref.name))
        if like and not workspace.tag_index.ignores(ref.name):
            numbers = tuple(map(int, re.findall("[0-9]{1,20}", like[1])))
            if not last or (not like[2] and _may_follow(numbers, last.number.release)):
                found.append((numbers, ref.name, ref.commit))
    if not found:
        return None
    _, name, commit = max(found)
    return None if last and workspace.repository.is_ancestor(commit, last.commit) else name


def _may_follow(numbers: tuple[int, ...], last: tuple[int, ...]) -> bool:
    """After 1.2.3: 1.4, 2.0 and 2024.01.5, but not the floating 2, the rebuild 1.2.3.1 or a stray 7.1."""
    if len(numbers) < 2 or numbers[: len(last)] <= last:
        return False
    return numbers[0] in (last[0], last[0] + (not any(numbers[1:]))) or numbers[0] >= FIRST_YEAR


def refuse_unusable(workspace: Workspace, unit: Unit, number: Number) -> None:
    """A project whose last release had the same fault does not need those tools, and is only warned."""
    last = unit.last_tag
    for package in unit.packages:
        if fault := package.version_fault(number):
            same_fault = last and package.version_fault(last.number)
            then = workspace.past.read(last.commit, package.manifest) if last and same_fault else None
            if package.name.encode() not in re.split(rb"""[\s"`]""", then or b""):
                major = unit.scheme.parse(f"{number.release[0] + 1}.0.0")
                way = "choose another level or version."
                if not package.version_fault(major):
                    way = f"release the version that its name asks for: semrel bump {major.text}"
                raise RefusalError(fault, f"Or {way}")


def refuse_taken(bump: "Bump", number: Number) -> None:
    """A version that is out on any branch is not made again, nor is a prerelease of it."""
    unit, build = bump.unit, build_of(number)
    releases_builds = unit.packages[0].traits.releases_builds
    for tag in reversed(unit.tags):
        is_final = number.prerelease and not tag.number.prerelease and _is_on_the_way_to(number, tag.number)
        is_new_build = releases_builds and build_of(tag.number) < build
        if (tag.number.key == number.key and not is_new_build) or is_final:
            where = f"on {tag.commit[:7]}{'' if tag.reachable else ', which is not on this branch'}"
            subject = f"{number.text} would come before a release that is out: " if is_final else ""
            message = f"{subject}tag {tag.name} already exists, {where}."
            raise TakenError(bump, tag, message, *_ways_round(bump, tag))


def _is_on_the_way_to(prerelease: Number, stable: Number) -> bool:
    return (*prerelease.release, 0, 0)[:4] == (*stable.release, 0, 0)[:4] and prerelease.key < stable.key


def _ways_round(bump: "Bump", tag: Tag) -> list[str]:
    """A version above another branch's release would supersede it, and lack its changes."""
    unit = bump.unit
    taken = {other.number.key for other in unit.tags}
    if tag.reachable or tag is unit.last_tag or tag.number.prerelease:
        example = _free_version(unit, tag.number, taken)
        return [f"Choose another version{f', for example: semrel bump {example}' if example else '.'}"]
    merge = f"To release after {tag.name}, merge it first: git merge {tag.name}"
    current = unit.number
    if current and not current.prerelease and not is_pending(unit):
        patch = unit.scheme.parse(unit.spelling.increment(current.text, "patch", None, 0))
        if patch.key < tag.number.key and patch.key not in taken:
            return [f"To stay on this branch's line, with {patch.text}: semrel bump patch", merge]
    return [merge]


def _free_version(unit: Unit, number: Number, taken: set[object]) -> str | None:
    version, level = number.text, "prerelease" if number.prerelease else "patch"
    try:
        while unit.scheme.parse(version := unit.spelling.increment(version, level, None, 0)).key in taken:
            pass
    except VersionError:
        return None
    return version
