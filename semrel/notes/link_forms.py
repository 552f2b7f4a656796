"""New links in the form of a changelog's own, whatever the host."""

import re
from typing import NamedTuple
from urllib.parse import quote, unquote

from semrel.notes.versions import version_key

_REF = r"(?:(?!%0[Dd]|\.\.)[^\s?#&])++"
_TAGS = r"(?:refs(?:/|%2[Ff])(?:tags|heads)(?:/|%2[Ff]))?"
_IN_PATH = (
    rf"(?:/(?:compare|diff|\+log|\+|log)/|/(?=[^/]*$)){_TAGS}({_REF})(?:\.{{2,3}}|%0[Dd]){_TAGS}({_REF})"
)
_IN_QUERY = (
    rf"[?&](?:(?:base|target)Version=G[TBC]|(?:(?:source|target)Branch|from|to|id2?)=){_TAGS}([^\s&#]+)"
)
_NEW_END_FIRST = r"/branches/compare/|\?(?:targetVersion|sourceBranch|to|id)="


class Comparison(NamedTuple):
    """A link that compares two ends, with the place of each."""

    url: str
    old: tuple[int, int]
    new: tuple[int, int]

    @property
    def old_tag(self) -> str:
        return unquote(self.url[slice(*self.old)])

    def between(self, old_tag: str, new_tag: str | None = None) -> str:
        """With no `new_tag`, that end stays as it is."""
        url, model = self.url, self.url[slice(*self.old)]
        safe = ("" if "%2f" in model.lower() else "/") + ("@" if "@" in model else "")
        for (start, end), tag in sorted([(self.old, old_tag), (self.new, new_tag)], reverse=True):
            if tag:  # Two hosts say in the address whether an end is a branch or a tag.
                lead = re.sub(r"(?<=Version=G)[BC]$", "T", url[:start])
                url = re.sub(r"heads(?=(?:/|%2[Ff])$)", "tags", lead) + quote(tag, safe=safe) + url[end:]
        return url


def read_comparison(url: str, version: str | None) -> Comparison | None:
    """`version` is that of the release whose link it is; None for the link of what is unreleased."""
    if match := re.search(_IN_PATH, url):
        ends = [match.span(1), match.span(2)]
    else:
        ends = [match.span(1) for match in re.finditer(_IN_QUERY, url)]
    if len(ends) != 2:
        return None
    if re.search(_NEW_END_FIRST, url):
        ends.reverse()
    elif version and "..." in url:  # Only this order shows anything, even if the file has it the wrong way.
        return Comparison(url, *ends)

    def is_new(end: tuple[int, int]) -> bool:
        found = re.search(r"\d+\.\d+(?:\.\d[^/]*|[a-z]+\d+)?$", unquote(url[slice(*end)]))
        return bool(found and version_key(found[0]) == version_key(version)) if version else not found

    return Comparison(url, *sorted(ends, key=is_new))


def for_version(url: str, old: str, new: str) -> str | None:
    """The link to one release's page, such as its tag's, for another version."""
    changed, count = re.subn(
        rf"(?<![\d.]){re.escape(old)}(?!\.?\d)|(?<=%40){re.escape(old)}$", quote(new), url
    )
    return changed if count else None
