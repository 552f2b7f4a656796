"""Subjects with no type that only tell of making a release, such as "Release 1.2.0" or "Update CHANGELOG"."""

import re

from semrel.notes.pull_titles import without_pull_number

_VERSION = r"(?:\S+[@/-])?v?\d+\.\d\S*"
_SUBJECTS = r"version|releas(?:e[ds]?|ing)|change-?log(?:\.\w+)?|(?:changes|history|news)\.(?:md|rst|txt)"
_FILLERS = (
    r"prep(?:are[ds]?|aring)?|bump(?:s|ed|ing)?|publish|mark|start|copy|tag(?:ged)?|update[ds]?|number|notes"
    r"|date|back|up|for|to|the|an?|this|is|new|next|and|alpha|beta|dev|development"
    r"|iteration|snapshot|\W*"
)
_LABELS = r"\[[^\[\]]*\]|:\w+:"
# A package's name may stand before the version, as in "Release app 1.2.0". "Update serde 1.2.0" is a change.
_NAMED = rf"(?:bump|release|publish) \S+ {_VERSION}"
_LONGEST = 120


def is_release_chore(title: str) -> bool:
    if len(title) > _LONGEST:
        return False
    words = [
        word.strip("`'\"*().,:!") for word in re.sub(_LABELS, "", without_pull_number(title)).lower().split()
    ]
    telling = [word for word in words if not re.fullmatch(_FILLERS, word)]
    if not telling:
        return "development" in words and not {"back", "next", "start"}.isdisjoint(words)
    return bool(re.fullmatch(_NAMED, " ".join(words))) or all(
        re.fullmatch(f"{_VERSION}|{_SUBJECTS}", word) for word in telling
    )
