"""Give its date to an entry that was written before the release."""

import re
from collections.abc import Iterator

from semrel.notes.outline import Release
from semrel.notes.source import Edit, Source, reworded
from semrel.notes.style import Style
from semrel.notes.titles import DATE, date_suffix, redate


def date_entry(source: Source, release: Release, style: Style, date: str) -> Iterator[Edit]:
    heading, lines = release.heading, source.outline.lines
    line = lines[heading.line]
    model = re.search(DATE, style.title.lead + style.title.rest + style.dateline)
    written = redate(model[0], date) if model and style.is_learned else date
    if release.pending:
        at, start, end = release.pending
        dated = lines[at][:start] + written + lines[at][end:]
        if at == heading.line:
            line = dated
        else:
            yield Edit(at, at + 1, [redate(style.dateline, date) if style.dateline else dated])
    elif model and style.is_learned and not has_date(source, release):
        if style.dateline:
            after = [""] if any(lines[heading.end : heading.end + 1]) else []
            yield Edit(
                heading.end, heading.end, [*[""] * style.padding, redate(style.dateline, date), *after]
            )
        else:
            line = line.replace(heading.text, _with_date(heading.text, release, style, date), 1)
    if line != lines[heading.line]:
        yield from reworded(heading, line)


def is_in_development(release: Release) -> bool:
    """Whether its heading is such as `1.3.0-dev`, with no date."""
    title = release.title
    marked = re.fullmatch(r"(?i)[\d.]+[-.](?:dev0?|wip|snapshot)", title.version)
    return bool(marked) and (bool(release.pending) or not re.search(DATE, title.lead + title.rest))


def has_date(source: Source, release: Release) -> bool:
    first = next((line for line in source.outline.lines[release.heading.end : release.end] if line), "")
    is_dateline = len(first) < 50 and not re.match(r"[-*+] ", first) and re.search(DATE, first)
    return bool(is_dateline or re.search(r"\b\d{4}\b", release.title.lead + release.title.rest))


def _with_date(text: str, release: Release, style: Style, date: str) -> str:
    if re.search(DATE, style.title.lead):
        return redate(style.title.lead, date).lstrip("*_") + text
    suffix = date_suffix(style.title, date) or f" ({date})"
    # Emphasis that the model opened before its version is not this heading's to close.
    suffix = re.sub(r"[*_]", "", suffix) if re.search(r"[*_]", style.title.lead) else suffix
    return text + suffix if release.title.rest != ":" else text[:-1] + suffix.rstrip(":") + ":"
