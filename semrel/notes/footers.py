"""The footers of a commit message: BREAKING CHANGE and Release-As."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from semrel.notes.headers import TICKET

BREAKING = re.compile(r"BREAKING[ -]CHANGES?:(?!:)\s*")
_RELEASE_AS = r"(?i)Release-As:\s*v?(\d\S*)"
_REFERENCES = rf"(?:(?:{TICKET}|[0-9a-f]{{7,64}}\b|https?://\S++)(?:[\s,.]|and )*+)++"
# No explanation holds these lines, so they end one wherever they stand.
_TRAILER = (
    r"(?i:[\w-]+-by|Change-Id|Release-As|Reviewed-on|PR-URL): .*|[\w-]++: [^<>]*<\S+@\S+>"
    rf"|(?i:(?:close|resolve)[sd]?|fix(?:e[sd])?|refs?|references|related work items):? {_REFERENCES}"
    r"|-{3,}|\(cherry picked from .*|See merge request .*|This reverts commit .*"
)
# These are trailers only at the very end. Further up they may be prose, as "Before: …" is anywhere.
_LAST_TRAILER = (
    r"\w++(?:-\w++)++: \S++(?: \S++){0,2}|[\w-]++:? (?:[\w./-]*+#\d++[ ,]*+)++|[\w-]++: [A-Z]{2,}-\d+"
    r"|(?i:cc|link|issues?|ticket|bug|jira|task|story|pr|changelog|reviewers?): .*|"
)
_NO_ANSWER = r"(?i)\W*+(?:none|no|n/?a|nothing|no breaking changes?)?\W*+"


class Line(NamedTuple):
    text: str
    own: bool  # not code, and not quoted from elsewhere


def breaking_text(parts: Sequence[Sequence[Line]]) -> str:
    """What the BREAKING CHANGE footers say. Each runs to the trailers, or to the end of its part."""
    values: list[list[str]] = []
    for part in parts:
        inside = False
        for text, own in part:
            if own and (token := BREAKING.match(text)):
                values.append([text[token.end() :]])
                inside = True
            elif inside and own and re.fullmatch(_TRAILER, text):
                inside = False
            elif inside:
                values[-1].append(text)
    for lines in values:
        while len(lines) > 1 and re.fullmatch(_LAST_TRAILER, lines[-1]):
            lines.pop()
    texts = dict.fromkeys("\n".join(lines).strip() for lines in values)
    return "\n\n".join(text for text in texts if not is_no_answer(text))


def is_no_answer(text: str) -> bool:
    """Whether a pull request template's question was left open, or answered with "none"."""
    return bool(re.fullmatch(_NO_ANSWER, text.partition("\n\n")[0]))


def release_as(lines: Sequence[Line]) -> str:
    """The version in the last Release-As footer, or ""."""
    asked = (text for text, own in reversed(lines) if own and text[:11].lower() == "release-as:")
    return next((match[1] for text in asked if (match := re.fullmatch(_RELEASE_AS, text))), "")
