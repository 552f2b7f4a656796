"""What a file's name, and the words around a mention, say about whose version it is."""

import re
from collections.abc import Collection

from semrel.ecosystems import folders
from semrel.workspace.learning.mentions import Mention, Page

_RECORD = re.compile(
    r"(?i)(^|/)(change_?log|changes|history|news|release[-_ ]?notes|"
    r"releases|whats[-_]?new|upgrad(e|ing)|migrat(ion|ing))"
    r"([-_.][\w.-]*)?(?<!\.py)(?<!\.js)(?<!\.ts)(?<!\.go)(?<!\.rs)(?<!\.rb)(?<!\.sh)$"
    r"|(^|/)(change_?logs?|\.changeset|changelog\.d|news|release[-_]?notes|blog|_posts)/"
)
_LOCKFILE = re.compile(
    r"(\.lockb?|[-.]lock\.(json|yaml)|shrinkwrap\.json|\.sum|(^|/)go\.(mod|work)|\.lockfile)$"
)
_FOREIGN = re.compile(r"(^|/)(node_modules|bower_components|site-packages|_?vendor(ed)?|third[-_]?party)/")
_BUILT = re.compile(
    r"(^|/)dist/|[.-](min|bundle|umd)\.[cm]?(js|css)$|\.(js|css|ts)\.map$|(^|/)(build|umd|out)/.*\.([cm]?js|css)$"
)
_CODE = re.compile(
    r"\.([cm]?[jt]sx?|py|go|rs|rb|php|[ch](pp|c|h|xx)?|cs|fs|vb|java|kts?|scala|groovy|swift|dart|exs?|erl|lua|pl|pm"
    r"|(ba|z)?sh|ps1|zig|nim|hs|ml|el|vim|r|m|mk|cmake)$|(^|/)[^./]+$"
)
_ASSIGNMENT = re.compile(
    r"""(?i)([\w$.]*?)_*version(?:_?(?:string|str|number|name))?_*"""
    r"""["']?(?::? ?&?\w+)?\s*(?::?=|[:,]|\s)\s*["'`]?v?$"""
)
_OWN_QUALIFIERS = frozenset(
    [
        "",
        "app",
        "application",
        "sdk",
        "package",
        "pkg",
        "lib",
        "library",
        "current",
        "project",
        "release",
        "cli",
        "this",
        "self",
        "exports",
    ]
)
_NEWS = re.compile(r"(?i)what'?s new|\bnew in\b|release notes (for|of)|changes in")
_HASH = re.compile(r"\b[0-9a-f]{40,128}\b|sha(256|384|512)-[\w+/=]{40,}")
_LONGEST_WRITTEN_LINE = 2000


def is_record(path: str) -> bool:
    """Whether the file tells of past versions, or of other people's, and never follows this one."""
    return bool(_RECORD.search(path) or _LOCKFILE.search(path) or _FOREIGN.search(path))


def is_lockfile(path: str) -> bool:
    return bool(_LOCKFILE.search(path))


def is_built(path: str, raw: bytes) -> bool:
    script = path.endswith((".js", ".mjs", ".cjs", ".css"))
    if _BUILT.search(path) or (
        script and re.search(rb"(?m)^/[/*]# sourceMappingURL=|__webpack_require__", raw)
    ):
        return True
    return script and max(map(len, raw.splitlines()), default=0) > _LONGEST_WRITTEN_LINE


def is_side_file(path: str) -> bool:
    """Whether it is a test, a fixture or an example."""
    in_folder = folders.is_side_folder(folders.parent(path), ".", public=False)
    return in_folder or bool(re.search(r"(^|/)test_[^/]*$|[._](test|spec)\.\w+$|\.snap$", path))


def is_too_long(page: Page, mention: Mention) -> bool:
    return len(page.lines[mention.row]) > _LONGEST_WRITTEN_LINE


def is_news(page: Page, mention: Mention) -> bool:
    """Whether the line heads the text about one release, which a new number would mislabel."""
    return bool(_NEWS.search(page.lines[mention.row]))


def hashes(page: Page, mention: Mention) -> list[str]:
    return [found[0] for found in _HASH.finditer(page.lines[mention.row])]


def assigns_version(path: str, page: Page, mention: Mention, names: Collection[str]) -> bool:
    """Whether it is code that plainly sets the package's own version: `VERSION = "1.2.3"`."""
    if not _CODE.search(path) or is_side_file(path):
        return False
    before = page.before(mention)
    if mention.form == "parts":
        return "version" in (path + before).lower()
    found = _ASSIGNMENT.search(before[-80:])
    if not found or mention.form != "whole" or re.match(r"\s*(//|#(?! *define)|/?\*|--)", before):
        return False
    qualifier = _letters(found[1])
    return qualifier in _OWN_QUALIFIERS or any(qualifier == _letters(name) for name in names)


def is_statement(page: Page, mention: Mention) -> bool:
    """Whether it is no argument or field, as the version is in `@deprecated(version="1.2.3")`."""
    before, after = page.before(mention), page.lines[mention.row][mention.spots[-1].end :]
    is_constant = re.search(r"VERSION|__version|\b(const|final|static)\b", before)
    return bool(is_constant) or mention.form == "parts" or not re.match(r"""["'`]?\s*[,)}]""", after)


def names_package(page: Page, mention: Mention, names: Collection[str], rows_above: int = 0) -> bool:
    text = " ".join(
        [*page.lines[max(0, mention.row - rows_above) : mention.row], page.before(mention)[-120:]]
    )
    words = f" {_words(text)} "
    return any(f" {_words(name)} " in words for name in names)


def other_owner(path: str, page: Page, mention: Mention, names: Collection[str]) -> str:
    """Why it looks like the version of something else, or nothing."""
    from semrel.settings.tools.lookalikes import doubt

    row, start, end = mention.spots[0]
    if mention.form == "parts":
        return ""
    doubts = [doubt(path, page.lines, row, start, end, name, " ".join(names)) for name in names]
    return doubts[0] if all(doubts) else ""


def _letters(text: str) -> str:
    return re.sub(r"[^a-z0-9]", "", text.lower())


def _words(text: str) -> str:
    return " ".join(re.findall("[a-z0-9]+", text.lower()))
