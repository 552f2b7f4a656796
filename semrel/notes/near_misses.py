"""Commit messages that look meant to count towards a release, but cannot be read for certain."""

import re
from collections.abc import Collection, Iterator

from semrel.notes.footers import BREAKING, is_no_answer
from semrel.notes.headers import read_header, without_prefixes
from semrel.notes.message import Message

_OTHER_NAMES = {
    "feat": ("feature", "features", "feats"),
    "fix": ("fixes", "fixed", "bugfix", "hotfix", "bug"),
    "perf": ("performance",),
}
# Words for the size of a release, as in "break: x", "[minor] x", "x #major" and "x +semver: patch".
_SIZE = r"break(?:s|ing)?|major|minor|patch"
_SIZE_LABEL = rf"\[(?P<square>{_SIZE})\]|(?:\s#|semver[:-] ?)(?P<marked>{_SIZE})\b"
# "Fix the parser" is a sentence. "fix(parser) x", "fix - x", "fix/x" and "[fix] x" are tries at a type.
_TRY = (
    r"[\[(*`\"']*+(?P<word>[a-z]++)"
    r"(?:(?P<colon>(?: ?\([^()]*+\))?!?:(?!:))"
    r"|(?P<mark>[(!;\]]|\) |/(?=\S*-|\S+(?: \(#\d+\))?$)| - |\*+:)|\s|$)"
)
_BREAKING_SUBJECT = r"^\W*+(?i:breaking(?:[ _-]changes?)?)\s*+[:\])!(-]|\bBREAKING\b|[\[(](?i:breaking)[\])]"
_BREAKING_LINE = (
    r"[\s*_#-]*+(?:(?i:breaking(?:[ _-]?changes?)?)[*_ ]*+:|BREAKING[ _-]CHANGES?\b|(?i:breaking changes?)$)"
)


def looks_meant(message: Message, types: Collection[str], counting: Collection[str]) -> bool:
    """`counting` are those of the known `types` that call for a release."""
    if message.is_revert or message.is_fixup:
        return False
    own = [text for text, own in message.body if own and text]
    if not message.release_as and any(
        text.lower().startswith(("release-as:", "release as:")) for text in own
    ):
        return True
    if not any(header.breaking for header in message.headers) and _hints_at_breaking(message, own, types):
        return True
    if message.headers:
        return False
    return _tries_a_type(message.title, types, counting) or (
        not message.is_merge and any(_is_header(text, counting) for text in own)
    )


def _hints_at_breaking(message: Message, own: list[str], types: Collection[str]) -> bool:
    title = message.title
    if "breaking" in title.lower() and re.search(_BREAKING_SUBJECT, title) and not BREAKING.match(title):
        return True
    for text, below in zip(own, [*own[1:], ""], strict=False):
        if (
            "breaking" in text.lower()
            and not BREAKING.match(text)
            and (hint := re.match(_BREAKING_LINE, text))
        ):
            if not is_no_answer(text[hint.end() :].strip("*_ ") or below):
                return True
        elif text.startswith("* ") and "!" in text and not message.is_merge:
            header = read_header(text[2:], types)
            if header and header.breaking and not any(f'"{text[2:]}"' in other for other in own):
                return True
    return False


def _tries_a_type(title: str, types: Collection[str], counting: Collection[str]) -> bool:
    title = title[:300].lower()
    if (label := re.search(_SIZE_LABEL, title)) and (label["square"] or label["marked"]) not in types:
        return True
    for text in (title, without_prefixes(title)):
        if not (match := re.match(_TRY, text)):
            continue
        word = match["word"]
        named = word in counting or any(word in _OTHER_NAMES.get(kind, ()) for kind in counting)
        if word not in counting and word in types:
            continue
        if (named and (match["colon"] or match["mark"])) or (word == "feat" and named):
            return True
        if match["colon"] and (re.fullmatch(_SIZE, word) or any(_is_typo(word, kind) for kind in counting)):
            return True
    later = re.match(r"(?:\S++ ){1,3}?([a-z]++)(?:\([^()]*+\))?!?: ", title)
    return bool(later and later[1] in counting) or bool(re.match(r"[^\s:]++(?<=!): ", title))


def _is_header(text: str, counting: Collection[str]) -> bool:
    """In a body, "Fix: #12" is a trailer and "Fix: lock it first" is prose."""
    match = re.match(r"(?:\s*[-*+] )?([a-z]++)(?:\([^()]*+\))?!?: (?!#|http)", text)
    return bool(match and match[1] in counting)


def _is_typo(word: str, kind: str) -> bool:
    """A letter too many or too few, two that changed places, or another vowel."""

    def shorter(text: str) -> Iterator[str]:
        return (text[:at] + text[at + 1 :] for at in range(len(text)))

    if len(word) != len(kind):
        return word[0] == kind[0] and (word in shorter(kind) or kind in shorter(word))
    differing = {letter for pair in zip(word, kind, strict=True) if pair[0] != pair[1] for letter in pair}
    return len(differing) == 2 and (sorted(word) == sorted(kind) or differing <= set("aeiou"))
