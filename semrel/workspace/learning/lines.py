"""Learns the lines that a release writes besides manifests: from other tools' settings, then from history."""

from collections.abc import Callable, Collection, Mapping, Sequence

from semrel import progress
from semrel.errors import FileError, ReleaseError
from semrel.formats import Document
from semrel.workspace.commits.history import UNSHALLOW
from semrel.workspace.learning import signs
from semrel.workspace.learning.candidates import find_candidates
from semrel.workspace.learning.judging import Verdict, judge
from semrel.workspace.learning.listed import learn_listed
from semrel.workspace.learning.mentions import Mention, Page, holds, respelled
from semrel.workspace.learning.pages import FileHistory
from semrel.workspace.learning.releases import Releases
from semrel.workspace.learning.result import Learned
from semrel.workspace.learning.structure import Structure
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace


def learn_lines(
    workspace: Workspace, versions: Mapping[Unit, str], written: Callable[[str], Collection[int]]
) -> Learned:
    """`versions` are those to be made, and `written` gives the lines of a file that get them anyway."""
    learned = Learned(workspace, written)
    if not (workspace.settings.learn and versions):
        return learned
    progress.step("Learning from past releases")
    units = [Releases(unit, unit.scheme.parse(version), workspace) for unit, version in versions.items()]
    for releases in units:
        learn_listed(workspace, releases, learned)
    candidates, structure = find_candidates(workspace, units), Structure(workspace, units)
    for path, raw in candidates.files:
        if learned.keeps(path):
            continue
        if signs.is_built(path, raw):
            if any(_has_moved(workspace, path, raw, one) for one in structure.owners(path)):
                learned.built.append(path)
        elif document := _lines(workspace, path, learned):
            file = FileHistory(workspace, path, Page(document.data), candidates.gone)
            for mention in file.now.mentions:
                suspects = [one for one in structure.suspects(file, mention) if _would_change(mention, one)]
                if suspects and learned.is_open(document, mention.spots[0]):
                    verdicts = [
                        (structure.veto(document, mention, one) or judge(file, mention, one), one)
                        for one in suspects
                    ]
                    _require_history(workspace, document, file, mention, verdicts)
                    _settle(document, mention, verdicts, learned)
    return learned


def _lines(workspace: Workspace, path: str, learned: Learned) -> Document | None:
    try:
        return workspace.files.document(path, "lines")
    except FileError as error:
        if "conflict" in error.cause and not signs.is_side_file(path):
            learned.notes.append(f"{error.message}, so semrel did not look for the version in it.")
        return None


def _would_change(mention: Mention, releases: Releases) -> bool:
    return releases.is_present(mention) and not holds(mention, releases.version)


def _has_moved(workspace: Workspace, path: str, raw: bytes, releases: Releases) -> bool:
    """Whether a built file had the version of each of the last two releases."""
    tags = (releases.stable or releases.all)[:2]
    texts = [tag.number.text.encode() for tag in tags]
    if not tags or texts[0] not in raw or releases.version.text.encode() in raw:
        return False
    then = [workspace.past.read(tag.commit, path, needed=False) for tag in tags]
    return all(old is None or text in old for text, old in zip(texts, then, strict=True)) and not any(
        texts[0] in (old or b"") for old in then[1:]
    )


def _require_history(
    workspace: Workspace,
    document: Document,
    file: FileHistory,
    mention: Mention,
    verdicts: Sequence[tuple[Verdict, Releases]],
) -> None:
    """A shallow clone must not make a smaller release than a full one would."""
    for verdict, releases in verdicts if workspace.repository.shallow else ():
        unknown = verdict.outcome != "write" and not verdict.certain and len(releases.stable) < 2
        if (
            unknown
            and mention.form in ("whole", "parts")
            and not signs.other_owner(file.path, file.now, mention, releases.names)
        ):
            raise ReleaseError(
                f"{file.path}:{document.line((mention.row,))} has {mention.text}. This clone is shallow, "
                "and lacks the past releases that would show whether that line follows the version.",
                f"Run: {UNSHALLOW}\n"
                "Or list the file under extra-files to have it written, or under keep-files to leave it.",
            )


def _settle(
    document: Document, mention: Mention, verdicts: Sequence[tuple[Verdict, Releases]], learned: Learned
) -> None:
    writers = [
        (respelled(mention, one.version, one.all[0].number, verdict.model), one.unit, verdict.reason)
        for verdict, one in verdicts
        if verdict.outcome == "write"
    ]
    if writers and all(texts == writers[0][0] for texts, *_ in writers):
        learned.write(document, mention.spots, *writers[0])
    elif writers:
        reason = (
            f"it has followed both {writers[0][1].name} and {writers[-1][1].name}, whose versions now part"
        )
        learned.leave(document, mention.spots[0], writers[0][1], reason, unsure=True)
    else:
        verdict, releases = max(verdicts, key=lambda pair: pair[0].outcome == "unsure")
        if verdict.outcome == "unsure" or (
            mention.form == "whole" and any(holds(mention, n) for n in releases.present)
        ):
            learned.leave(
                document, mention.spots[0], releases.unit, verdict.reason, unsure=verdict.outcome == "unsure"
            )
