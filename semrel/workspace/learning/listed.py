"""The lines that another release tool's settings list."""

import re

from semrel.ecosystems.schemes import Number
from semrel.formats import Document
from semrel.settings.tools import Span, listed_places
from semrel.settings.tools.model import REVISION_OF
from semrel.workspace.learning.mentions import Mention, Spot, holds, respelled
from semrel.workspace.learning.releases import Releases
from semrel.workspace.learning.result import Learned
from semrel.workspace.other_tools import tools_in_use
from semrel.workspace.workspace import Workspace

_NUMBERS = {
    "major.minor.patch": slice(3),
    "major.minor": slice(2),
    "major": slice(1),
    "minor": slice(1, 2),
    "patch": slice(2, 3),
}


def learn_listed(workspace: Workspace, releases: Releases, learned: Learned) -> None:
    unit, files = releases.unit, workspace.files
    for settings, name in tools_in_use(workspace, unit):
        current = (unit.number and unit.number.text) or settings.version
        listed = listed_places(files, settings, current, name) if current else None
        notes = [*settings.notes, *(listed.notes if listed else ())]
        has_commands = any(workspace.settings.commands)
        learned.notes += [str(note) for note in notes if not (has_commands and "runs a command" in note.text)]
        for span in listed.spans if listed else ():
            document = None if learned.keeps(span.path) else files.document(span.path, "lines")
            if document and learned.is_open(document, spot := _spot(document, span)):
                _settle(
                    document, spot, span, releases, learned, f"{settings.tool} lists it, in {span.listed_at}"
                )


def _settle(
    document: Document, spot: Spot, span: Span, releases: Releases, learned: Learned, reason: str
) -> None:
    unit, version, mention = releases.unit, releases.version, Mention("whole", span.text, (spot,))
    waited = span.skips_prereleases and any(holds(mention, tag.number) for tag in releases.stable[:1])
    # The tool knows the package's name, but a line may go by the repository's.
    if span.doubt and not (span.doubt.startswith(REVISION_OF) and _names_us(span.doubt, releases)):
        learned.leave(document, spot, unit, f"{reason}, but {span.doubt}", unsure=False)
    elif span.stale and not (waited or releases.is_present(mention)):
        learned.leave(document, spot, unit, f"{reason}, but it has {span.text}", unsure=True)
    elif span.skips_prereleases and version.prerelease:
        learned.leave(document, spot, unit, f"{reason}, for stable releases only", unsure=False)
    else:
        learned.write(document, [spot], [_text(span, mention, version)], unit, reason)


def _names_us(address: str, releases: Releases) -> bool:
    return address.rstrip("/").removesuffix(".git").rpartition("/")[2] in releases.names


def _text(span: Span, mention: Mention, version: Number) -> str:
    if span.form != "version":
        return ".".join(map(str, (*version.release, 0, 0)[_NUMBERS[span.form]]))
    return respelled(mention, version, version, span.text if span.text.strip("0123456789.") else "")[0]


def _spot(document: Document, span: Span) -> Spot:
    """A span counts empty lines too."""
    above = re.split(r"\r\n?|\n", document.text, maxsplit=span.line)[: span.line - 1]
    return Spot(sum(map(bool, above)), span.start, span.end)
