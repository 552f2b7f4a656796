"""Lines that only keep a place for notes to come, such as "Your contribution here"."""

import re

from semrel.notes.outline import DEFINITION, Release, bold_headings
from semrel.notes.sections import read_sections
from semrel.notes.source import Edit, Source

_WAITING = (
    r"(?:(?:add|put|insert) )?your (?:\w+ ){1,2}here|nothing(?: here| new)? (?:yet|so far)|none yet"
    r"|no (?:unreleased )?changes yet"
)
# "None" under "Breaking changes" is no note, but it is worth keeping beside those that are.
_NOTHING = (
    rf"(?i)\W*+(?:{_WAITING}|nothing(?: here| new)?|none|n/a|tb[ad]|unreleased|"
    r"no (?:unreleased |notable )?changes(?: yet)?)?[\W_]*|[-*+] \\?\[[^\[\]]*\]"
)
_COMPARISON = r"\[[^\[\]]*\]\(\S*/compare/\S*\)"


def has_notes(source: Source, start: int, end: int) -> bool:
    """Whether these lines have more than subheadings, comments, placeholders and links to a comparison."""
    outline = source.outline
    headings = [*outline.headings, *bold_headings(outline.lines[:end])]
    skipped = {at for heading in headings for at in range(heading.start, heading.end)}
    skipped.update(release.pending[0] for release in outline.releases if release.pending)
    text = "".join(source.lines[at] for at in range(start, end) if at not in skipped)
    return not all(
        re.fullmatch(f"{_NOTHING}|{_COMPARISON}", line) or DEFINITION.match(line) or line[:3] == ".. "
        for line in re.sub(r"(?s)<!--.*?(?:-->|\Z)", "", text).splitlines()
    )


def without_placeholders(source: Source, release: Release, *, is_empty: bool = False) -> list[Edit]:
    """Removes them, and the sections that held nothing else. An empty entry loses all its sections."""
    lines, top = source.outline.lines, release.heading.end
    pattern = _NOTHING if is_empty else rf"(?i)\W*+(?:{_WAITING})[\W_]*"
    gone: set[int] = set()
    for section in read_sections(source.text(top, release.end), rst=source.rst):
        start, end = top + section.start, top + section.end
        texts = [at for at in range(start + len(section.heading), end) if source.lines[at].strip()]
        found = [at for at in texts if re.search(r"\w", lines[at]) and re.fullmatch(pattern, lines[at])]
        gone.update(range(start, end) if found == texts and (found or is_empty) else found)
    for at in sorted(gone, reverse=True):  # With the blank lines above, unless text follows at once.
        if at + 1 in gone or not any(lines[at + 1 : at + 2]):
            while not source.lines[at - 1].strip():
                gone.add(at := at - 1)
    return [Edit(at, at + 1, []) for at in gone]
