"""Learns the lines that a release writes besides manifests: from other tools' settings, then from history."""

from collections.abc import Callable, Collection, Mapping, Sequence

from semrel import progress
from semrel.errors import FileError
from semrel.formats import Document
from semrel.workspace.learning import shallow, signs
from semrel.workspace.learning.candidates import find_candidates
from semrel.workspace.learning.judging import Verdict, was_forgotten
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
    candidates = find_candidates(workspace, units, learned.keeps)
    structure = Structure(workspace, units, written)
    learned.warnings += shallow.warnings(workspace, units)
    for path, raw in candidates.files:
        owners = structure.owners(path)
        if signs.is_built(path, raw):
            if moved := [one for one in owners if _has_moved(workspace, path, raw, one)]:
                learned.leave_built(path, moved[0].unit)
        elif document := _lines(workspace, path):
            file = FileHistory(workspace, path, Page(document.data), candidates.gone)
            for mention in file.now.mentions:
                _learn(workspace, structure, document, file, mention, owners, learned)
    return learned


def _learn(
    workspace: Workspace,
    structure: Structure,
    document: Document,
    file: FileHistory,
    mention: Mention,
    owners: list[Releases],
    learned: Learned,
) -> None:
    suspects = [one for one in structure.suspects(file, mention, owners) if _would_change(mention, one)]
    forgotten = None if suspects else next((one for one in owners if was_forgotten(file, mention, one)), None)
    if not ((suspects or forgotten) and learned.is_open(document, mention.spots[0])):
        return
    if forgotten:
        reason = f"it had the version until {forgotten.stable[0].name}, which left it at {mention.text}"
        learned.leave(document, mention.spots[0], forgotten.unit, reason, unsure=True)
        return
    verdicts = [(structure.judge(document, file, mention, one), one) for one in suspects]
    for verdict, one in verdicts if workspace.repository.shallow else ():
        shallow.require_releases(workspace, file, mention, document.line((mention.row,)), verdict, one)
    _settle(document, _with_build(file.now, mention, suspects[0]), verdicts, learned)


def _lines(workspace: Workspace, path: str) -> Document | None:
    try:
        return workspace.files.document(path, "lines")
    except FileError as error:
        if "conflict" in error.cause and not signs.is_side_file(path):
            workspace.files.skipped[path] = error
        return None


def _would_change(mention: Mention, releases: Releases) -> bool:
    return releases.is_present(mention) and not holds(mention, releases.version)


def _with_build(page: Page, mention: Mention, releases: Releases) -> Mention:
    """With the version's build metadata, as in `1.2.3+45`, if the line has that too."""
    builds = (number.text[number.text.index("+") :] for number in releases.present if "+" in number.text)
    build = next((text for text in builds if page.after(mention).startswith(text)), "")
    if mention.form != "whole" or not build:
        return mention
    (spot,) = mention.spots
    return Mention("whole", mention.text + build, (spot._replace(end=spot.end + len(build)),))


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


def _new_texts(mention: Mention, verdict: Verdict, releases: Releases) -> list[str]:
    texts = respelled(mention, releases.version, releases.all[0].number, verdict.model)
    has_build = any(mention.text == number.text and "+" in number.text for number in releases.present)
    return texts if has_build else [text.partition("+")[0] for text in texts]


def _settle(
    document: Document, mention: Mention, verdicts: Sequence[tuple[Verdict, Releases]], learned: Learned
) -> None:
    writers = [
        (_new_texts(mention, verdict, one), one.unit, verdict.reason)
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
