"""Judges whether one mention follows the version. One wrong line is worse than ten missed ones."""

from collections.abc import Iterator
from typing import Literal, NamedTuple

from semrel.workspace.learning import signs
from semrel.workspace.learning.matching import was_added
from semrel.workspace.learning.mentions import Mention, Page, holds, is_ahead
from semrel.workspace.learning.pages import FileHistory
from semrel.workspace.learning.releases import Releases
from semrel.workspace.tags.index import Tag

# What looks like another project's version is this one's if it has followed so many releases in a row.
_BEYOND_CHANCE = 4
# A tag may be a commit or two after the one that made the release.
_TAGGED_WITHIN = 3
_PROSE = (".md", ".mdx", ".rst", ".adoc", ".html")


class Verdict(NamedTuple):
    """An `unsure` line may be the version, but is not written. `model` is how it spelled a prerelease."""

    outcome: Literal["write", "leave", "unsure"]
    reason: str
    model: str = ""
    certain: bool = True  # False if more past releases might change it.


def judge(file: FileHistory, mention: Mention, releases: Releases) -> Verdict:
    verdicts = [
        _by_releases(file, mention, tags, releases) for tags in releases.lines_of_evidence(mention.form)
    ]
    verdict = next((one for one in verdicts if one.outcome == "write"), None)
    if verdict is None:
        return (
            verdicts[0]
            if verdicts
            else _unproven(file, mention, releases, "there is no past release to learn from")
        )
    if releases.version.prerelease:
        return _for_prerelease(file, mention, releases, verdict)
    return _for_patch(file, mention, releases, verdict) if any(releases.version.release[2:]) else verdict


def was_forgotten(file: FileHistory, mention: Mention, releases: Releases) -> bool:
    """Whether it is code that sets the version, and had it at every release but the last."""
    tags = releases.stable[1:3]
    if not (tags and mention.form == "whole" and holds(mention, tags[0].number)):
        return False
    if not signs.assigns_version(file.path, file.now, mention, releases.names):
        return False
    then = [(_at(file, mention, tag), tag) for tag in tags]
    followed = then[0][0] and all(one is None or holds(one, tag.number) for one, tag in then)
    return bool(followed) and signs.is_statement(file.now, mention)


def raising_commits(file: FileHistory, mention: Mention, releases: Releases) -> Iterator[tuple[str, str]]:
    """The commits before and at each recent release that itself changed the line, and not earlier work."""
    for tag in (tag for tags in releases.lines_of_evidence(mention.form) for tag in tags[:_BEYOND_CHANCE]):
        start = releases.commit_before(tag) or tag.commit
        unwritten, new = file.since(start), _at(file, mention, tag)
        old = unwritten and unwritten.counterpart(mention)
        if new and old and old.text != new.text and holds(new, tag.number):
            yield start, tag.commit


def has_long_followed(file: FileHistory, mention: Mention, releases: Releases) -> bool:
    return any(_has_always_followed(file, mention, tags) for tags in releases.lines_of_evidence(mention.form))


def _by_releases(file: FileHistory, mention: Mention, tags: list[Tag], releases: Releases) -> Verdict:
    last, before = tags[0], tags[1] if tags[1:] else None
    latest, earlier = _at(file, mention, last), before and _at(file, mention, before)
    if latest is None:
        if before and _is_like_followers(file, mention, last, before, releases):
            return _unless_doubted(
                file,
                mention,
                tags,
                releases,
                f"lines just like it had the version at {last.name} and {before.name}",
            )
        if _is_list_entry(file, mention, releases):
            return Verdict("leave", "it is an entry in a list of versions")
        return _unproven(file, mention, releases, f"it is new since {last.name}")._replace(
            certain=bool(before)
        )
    if not holds(latest, last.number):
        reason = f"it had {latest.text} at {last.name}"
        # A line may be meant to name the latest release that is out, and so change after each tag.
        trails = bool(before and holds(latest, before.number))
        trails = trails and not signs.assigns_version(file.path, file.now, mention, releases.names)
        is_new = latest.text != mention.text
        probable = is_new and not trails and _is_probable(file, mention, releases)
        return Verdict("unsure" if probable else "leave", reason)
    if before and (_was_added(file, latest, last, earlier, before) or _adjoins(file.now, mention, before)):
        return Verdict("leave", "it is an entry in a list of versions")
    # `(1, 3, 0)` fits both 1.3.0-rc.1 and 1.3.0, though it has not moved.
    if before and earlier and earlier.text == latest.text:
        return Verdict("leave", f"it already had {earlier.text} at {before.name}")
    if before and earlier and holds(earlier, before.number):
        if _hashes(file, latest, last) != _hashes(file, earlier, before):
            return Verdict(
                "unsure", "a hash next to it has changed with each release, and semrel cannot work it out"
            )
        return _unless_doubted(
            file, mention, tags, releases, f"it had the version at {last.name} and {before.name}"
        )
    if mention.form in ("whole", "parts"):
        if _release_moved(file, mention, latest, last, releases):
            return _unless_doubted(
                file, mention, tags, releases, f"the commit of {last.name} moved it to that version"
            )
        assigns = signs.assigns_version(file.path, file.now, mention, releases.names)
        if not earlier and assigns and signs.is_statement(file.now, mention):
            return _unless_doubted(
                file, mention, tags, releases, f"it sets the version, and had it at {last.name}"
            )
    return _unproven(file, mention, releases, f"it has followed only one release, {last.name}")


def _at(file: FileHistory, mention: Mention, tag: Tag) -> Mention | None:
    matching = file.since(tag.commit)
    return matching.counterpart(mention, tag.number) if matching else None


def _hashes(file: FileHistory, mention: Mention, tag: Tag) -> list[str]:
    matching = file.since(tag.commit)
    return signs.hashes(matching.then, mention) if matching else []


def _was_added(file: FileHistory, latest: Mention, last: Tag, earlier: Mention | None, before: Tag) -> bool:
    newer, older = file.since(last.commit), file.since(before.commit)
    return bool(newer and older and was_added(newer.then, latest, older.then, earlier, before.number))


def _adjoins(page: Page, mention: Mention, before: Tag) -> bool:
    """Whether the line above or below is just like it, and has the release before."""
    rows = (row for row in (mention.row - 1, mention.row + 1) if page.shape(row) == page.shape(mention.row))
    earlier = (one for row in rows for one in page.rows.get(row, ()) if holds(one, before.number))
    return any(not mention.text.startswith(one.text) or one.text == before.number.text for one in earlier)


def _is_list_entry(file: FileHistory, mention: Mention, releases: Releases) -> bool:
    page, shape = file.now, file.now.shape(mention.row)
    past = [tag.number for tag in releases.all[:3] if not holds(mention, tag.number)]
    return any(page.count_like(shape, mention.form, number) for number in past)


def _is_like_followers(
    file: FileHistory, mention: Mention, last: Tag, before: Tag, releases: Releases
) -> bool:
    """A line that was added since, as one more `uses: acme/tool@v1.2.3` among others that all follow."""
    if mention.form != "whole" or not signs.names_package(file.now, mention, releases.names, 2):
        return False
    found = (
        (tag, matching.alike(mention) if (matching := file.since(tag.commit)) else [])
        for tag in (last, before)
    )
    return all(alike and all(holds(one, tag.number) for one in alike) for tag, alike in found)


def _release_moved(
    file: FileHistory, mention: Mention, latest: Mention, last: Tag, releases: Releases
) -> bool:
    parent = releases.commit_before(last, _TAGGED_WITHIN) or f"{last.commit}~"
    matching, at_tag = file.since(parent), file.since(last.commit)
    old = matching and matching.counterpart(mention)
    if not (matching and at_tag and old) or old.text == latest.text:
        return False
    earlier = [tag.number for tag in releases.all[1:4]] + releases.written_at(parent)
    known = next((number for number in earlier if holds(old, number)), None)
    if known:
        return not was_added(at_tag.then, latest, matching.then, old, known)
    return old.text.startswith(last.number.text) or (
        not earlier and not is_ahead(old, last.number) and _is_probable(file, mention, releases)
    )


def _unless_doubted(
    file: FileHistory, mention: Mention, tags: list[Tag], releases: Releases, reason: str
) -> Verdict:
    page = file.now
    if signs.is_news(page, mention):
        return Verdict("unsure", "it heads the text about one release")
    doubt = signs.other_owner(file.path, page, mention, releases.names)
    if mention.form in ("short", "major") and not _is_named(file, mention, releases):
        # A language or a platform can keep pace with the minor number for years.
        if other := signs.other_key(page, mention):
            return Verdict("leave", f"it is the version of {other}")
        doubt = doubt or "it is a shortened version in a line that does not name the package"
    if doubt and not _has_always_followed(file, mention, tags):
        return Verdict("unsure", f"{reason}, but {doubt}")
    return Verdict("write", reason)


def _is_named(file: FileHistory, mention: Mention, releases: Releases) -> bool:
    rows_above = 0 if signs.other_key(file.now, mention) else 2
    named = signs.names_package(file.now, mention, releases.names, rows_above)
    return named or signs.assigns_version(file.path, file.now, mention, releases.names)


def _has_always_followed(file: FileHistory, mention: Mention, tags: list[Tag]) -> bool:
    then = ((_at(file, mention, tag), tag) for tag in tags[:_BEYOND_CHANCE])
    return len(tags) >= _BEYOND_CHANCE and all(one and holds(one, tag.number) for one, tag in then)


def _unproven(file: FileHistory, mention: Mention, releases: Releases, reason: str) -> Verdict:
    return Verdict("unsure" if _is_probable(file, mention, releases) else "leave", reason, certain=False)


def _is_probable(file: FileHistory, mention: Mention, releases: Releases) -> bool:
    page, names = file.now, releases.names
    if signs.is_side_file(file.path):
        return False
    if mention.form in ("whole", "parts") and signs.assigns_version(file.path, page, mention, names):
        return True
    is_current = mention.form == "whole" and any(holds(mention, number) for number in releases.present)
    named = is_current and signs.names_package(page, mention, names, 1)
    return named and not signs.other_owner(file.path, page, mention, names)


def _for_patch(file: FileHistory, mention: Mention, releases: Releases, verdict: Verdict) -> Verdict:
    """Some lines, such as .NET's `AssemblyVersion`, follow only minor and major releases."""
    tag = next((tag for tag in releases.stable if any(tag.number.release[2:])), None)
    if tag is None or tag in releases.stable[:2] or mention.form != "whole":
        return verdict
    then, start = _at(file, mention, tag), "{}.{}.0".format(*tag.number.release)
    skipped = then and then.text in (start, f"{start}.0")
    if skipped and not signs.assigns_version(file.path, file.now, mention, releases.names):
        return Verdict("unsure", f"it skipped the last patch release, {tag.name}")
    return verdict


def _for_prerelease(file: FileHistory, mention: Mention, releases: Releases, verdict: Verdict) -> Verdict:
    """A line does at a prerelease what it did at the last one."""
    tag = releases.prerelease
    then = tag and _at(file, mention, tag)
    if mention.form in ("short", "major"):
        return Verdict("leave", "a shortened version moves only at a stable release")
    if (
        tag
        and then
        and not holds(then, tag.number)
        and not is_ahead(then, (releases.stable or [tag])[0].number)
    ):
        return Verdict("leave", f"it skipped the prerelease {tag.name}")
    if tag and not then and file.path.endswith(_PROSE):
        return Verdict(
            "unsure", f"it is newer than {tag.name}, so no prerelease shows whether it follows those"
        )
    return verdict._replace(model=then.text if then else "")
