"""What a file's name, and the words around a mention, say about whose version it is."""

import re
from collections.abc import Collection

from semrel.ecosystems import MARKERS, folders
from semrel.ecosystems.schemes import Number
from semrel.workspace.learning.mentions import Mention, Page

_RECORD = re.compile(
    r"(?i)(^|/)(change_?log|changes|history|news|release[-_ ]?notes|"
    r"releases|whats[-_]?new|upgrad(e|ing)|migrat(ion|ing))([-_.][\w.-]*)?$"
)
_RECORD_FOLDER = re.compile(
    r"(?i)(^|/)(change_?logs?|\.changeset|changelog\.d|news|release[-_]?notes|blog|_posts)/"
)
_LOCKFILE = re.compile(
    r"(\.lockb?|[-.]lock\.(json|yaml)|shrinkwrap\.json|\.sum|(^|/)go\.(mod|work)|\.lockfile)$"
)
_FOREIGN = re.compile(r"(^|/)(node_modules|bower_components|site-packages|_?vendor(ed)?|third[-_]?party)/")
_BUILT = re.compile(
    r"(^|/)dist/|[.-](min|bundle|umd)\.[cm]?(js|css)$|\.(js|css|ts)\.map$|(^|/)(build|umd|out)/.*\.([cm]?js|css)$"
)
_BUNDLERS_MARK = re.compile(
    rb"(?m)^/[/*]# sourceMappingURL=|__webpack_require__|^var __(defProp|create) = Object\."
    rb"|\A(?s:.{0,500}?)^\s?(//|/?\*).{0,80}\b(was|been) bundled\b"
)
_CODE = re.compile(
    r"\.([cm]?[jt]sx?|py|go|rs|rb|php|[ch](pp|c|h|xx)?|cs|fs|vb|java|kts?|scala|groovy|swift|dart|exs?|erl|lua|pl|pm"
    r"|(ba|z)?sh|ps1|zig|nim|hs|ml|el|vim|r|m|mk|cmake)$"
)
_ASSIGNMENT = re.compile(
    r"""(?i)([\w$.]*?)_*version(?:_?(?:string|str|number|name))?_*"""
    r"""["']?(?::? ?&?\w+)?\s*(?::?=|[:,]|\s)\s*["'`]?v?$"""
)
# The name that a version in parts is given: `VERSION_INFO = (`, `APP_VER_MAJOR`, `MAJOR_VERSION`.
_NAME_OF_PARTS = re.compile(r"(?i)(?<![\w$])([\w$]*?)_*(?:ver(?:sion)?_?major|major|version)")
_OWN_QUALIFIER = re.compile(
    "|app|application|sdk|package|pkg|lib|library|current|project|release|cli|this|self|exports"
)
_KEY = re.compile(r"""(?:^[\s-]*(?=\w+ v?$)|(?<![\w-])(?=[\w-]+["']? ?[:=]))([\w-]+)\W*v?$""")
_NEWS = re.compile(r"(?i)what'?s new|\bnew in\b|release notes (for|of)|changes in")
_COMMIT_ID = re.compile(r"\b[0-9a-f]{40}\b")
_CHECKSUM = re.compile(r"\b[0-9a-f]{64,128}\b|sha(?:256|384|512)-[\w+/=]{40,}")
_CHECKSUM_WITHIN = 3
_LONGEST_WRITTEN_LINE = 2000


def is_record(path: str) -> bool:
    """Whether the file tells of past versions, or of other people's, and never follows this one."""
    if _RECORD.search(path) and not _CODE.search(path):
        return True
    return bool(_RECORD_FOLDER.search(path) or _LOCKFILE.search(path) or _FOREIGN.search(path))


def is_lockfile(path: str) -> bool:
    return bool(_LOCKFILE.search(path))


def is_built(path: str, raw: bytes) -> bool:
    script = path.endswith((".js", ".mjs", ".cjs", ".css"))
    if _BUILT.search(path) or (script and _BUNDLERS_MARK.search(raw)):
        return True
    return script and max(map(len, raw.splitlines()), default=0) > _LONGEST_WRITTEN_LINE


def _is_code(path: str) -> bool:
    """A file without a suffix is taken for a script."""
    return bool(_CODE.search(path)) or "." not in folders.base(path)


def is_side_file(path: str) -> bool:
    """Whether it is a test, a fixture or an example."""
    in_folder = folders.is_side_folder(folders.parent(path), ".", public=False)
    return in_folder or bool(re.search(r"(^|/)test_[^/]*$|[._](test|spec)\.\w+$|\.snap$", path))


def is_too_long(page: Page, mention: Mention) -> bool:
    return len(page.lines[mention.row]) > _LONGEST_WRITTEN_LINE


def is_news(page: Page, mention: Mention) -> bool:
    """Whether the line heads the text about one release, which a new number would mislabel."""
    return bool(_NEWS.search(page.lines[mention.row]))


def is_open_range(path: str, page: Page, mention: Mention, version: Number) -> bool:
    """Whether it is a manifest's `^1.2` or `>=1.2`, which allows the new version as it stands."""
    if not any(folders.base(path) in names for names in MARKERS.values()):
        return False
    before, same_major = (
        page.before(mention),
        mention.text.partition(".")[0] == str(version.release[0]) != "0",
    )
    return not version.prerelease and (
        before.rstrip().endswith(">=") or (before.endswith("^") and same_major)
    )


def hashes(page: Page, mention: Mention) -> list[str]:
    """A download's checksum often stands a line or two below its address."""
    near = " ".join(page.lines[mention.row : mention.row + _CHECKSUM_WITHIN + 1])
    return [*_COMMIT_ID.findall(page.lines[mention.row]), *_CHECKSUM.findall(near)]


def assigns_version(path: str, page: Page, mention: Mention, names: Collection[str]) -> bool:
    """Whether it is code that plainly sets the package's own version: `VERSION = "1.2.3"`."""
    before = page.before(mention)
    if not _is_code(path) or is_side_file(path) or re.match(r"\s*(//|#(?! *define)|/?\*|--)", before):
        return False
    if mention.form == "parts":
        compares = re.search(r"[<>=!]=|\s[<>]\s", before)
        found = (
            None if compares or "ver" not in (path + before).lower() else _NAME_OF_PARTS.search(before[-80:])
        )
    else:
        found = _ASSIGNMENT.search(before[-80:])
    qualifier = _letters(found[1]) if found and not _is_in_sentence(before[-80:][: found.start()]) else None
    return qualifier is not None and (
        bool(_OWN_QUALIFIER.fullmatch(qualifier)) or any(qualifier == _letters(name) for name in names)
    )


def _is_in_sentence(before: str) -> bool:
    """Whether a string has been opened, and has words already, as a message to the user has."""
    return any(before.count(quote) % 2 and " " in before.rpartition(quote)[2] for quote in "\"'")


def is_statement(page: Page, mention: Mention) -> bool:
    """Whether it is no argument or field, as the version is in `@deprecated(version="1.2.3")`."""
    before, after = page.before(mention), page.after(mention)
    is_constant = re.search(r"VERSION|__version|\b(const|final|static)\b", before)
    return bool(is_constant) or mention.form == "parts" or not re.match(r"""["'`]?\s*[,)}]""", after)


def names_package(page: Page, mention: Mention, names: Collection[str], rows_above: int = 0) -> bool:
    before = f" {' '.join(words_before(page, mention, rows_above))} "
    return any(f" {' '.join(words(name))} " in before for name in names)


def words_before(page: Page, mention: Mention, rows_above: int) -> tuple[str, ...]:
    above = page.lines[max(0, mention.row - rows_above) : mention.row]
    return words(" ".join([*above, page.before(mention)[-120:]]))


def words(text: str) -> tuple[str, ...]:
    return tuple(re.findall("[a-z0-9]+", text.lower()))


def other_key(page: Page, mention: Mention) -> str:
    """The name that the value is given, as in `elixir: "1.20"` or `go 1.20`, unless it is just `version`."""
    found = _KEY.search(page.before(mention)[-80:])
    return found[1] if found and not re.fullmatch(r"(?i)_*(version|tag|rev|ref|release)_*", found[1]) else ""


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
