"""Tells when a match of a tool's search is probably somebody else's version, or a past one."""

import re
from collections.abc import Iterator, Sequence

from semrel.ecosystems import folders
from semrel.settings.tools.model import REVISION_OF
from semrel.settings.tools.target import SUFFIX

_REACH = 200  # Characters to the left, and lines above.
_CHANGELOG = re.compile(r"(?i)(change_?log|changes|history|news|release[-_]?notes)(\.(md|rst|txt|adoc))?")
_LOCKFILE = re.compile(r".*(\.lock|[-.]lock\.(json|yaml)|shrinkwrap\.json)|go\.sum")
_SECTION = re.compile(r"(?i)dependenc|\brequire(s|ments)?\b|_requires?\b|<(parent|plugin)>")
_REQUIREMENT = re.compile(
    r"""(?<![\w@./-])(?P<name>@?\w[\w./-]*)(?:\[[\w, -]*\])?
    (?: \ ?\(?(?:===?|[<>~!]=|~>)\ ?           # requests>=1.2.3
      | @[\^~]?v?                              # left-pad@1.2.3
      | :v?                                    # postgres:1.2.3
      | ["']?\ ?[:=,]\ ?["']?(?:[\^~]|[<>]=|~>\ ?)   # "left-pad": "^1.2.3"
      | \ ?=\ ?\{[^{}]*version\ ?=\ ?["'][=^~]?      # serde = { version = "1.2.3" }
      | "\ Version="                           # Include="Serilog" Version="1.2.3"
    )$""",
    re.VERBOSE,
)
_PAST = re.compile(
    r"(?i)(\bsince|\b(added|new|introduced|deprecated|removed|changed|fixed) in|"
    r"version(added|changed)::|deprecated::)\W*([\w.-]+\W? )?(version |v)?$"
)


def doubt(path: str, lines: Sequence[str], row: int, start: int, end: int, name: str, search: str) -> str:
    """The reason, or nothing. A name that the tool's `search` spells out is meant, whoever it belongs to."""
    line = lines[row]
    before, after = line[max(0, start - _REACH) : start], line[end : end + _REACH]
    spelled = _words(re.sub(r"\\(?=\W)", "", search))

    def is_meant(text: str) -> bool:
        return _words(name.rpartition("/")[2]) in _words(text)

    if re.match(rf"\.[0-9]|{SUFFIX}", after) and not re.search(
        r"[0-9]\\?\.[0-9]+\\?\.[0-9]+\\?[.-]\w", search
    ):
        return "it is the start of a longer version"
    if _CHANGELOG.fullmatch(folders.base(path)):
        return "it is in a changelog"
    if _PAST.search(before):
        return "it says when something was added or changed"
    other = _REQUIREMENT.search(before.replace("workspace:", ""))
    if other and not re.search(r"(?i)version|^(tag|rev|ref)$", other["name"]):
        known = is_meant(other["name"]) or _words(other["name"].rpartition("/")[2]) in spelled
        return "" if known else f"it is the version of {other['name']}"
    above = lines[max(0, row - 2) : row]
    if _LOCKFILE.fullmatch(folders.base(path)):
        return "" if is_meant(" ".join([*above, before])) else "it is another package's entry in a lockfile"
    if re.search(r"\brev: *\W?v?$", before) and (repo := next((x for x in above[::-1] if "repo:" in x), "")):
        owner = repo.partition("repo:")[2].strip()
        return "" if is_meant(owner) else REVISION_OF + owner
    heading = next(filter(_SECTION.search, _headings(path, lines, row)), None)
    if heading and not is_meant(" ".join([heading, *(above if "version" in before else ()), before])):
        key = re.findall(r"[\w.-]+", before)[:1]
        if not key or "version" in key[0].lower() or _words(key[0]) not in spelled:
            return "it is in a list of dependencies"
    return ""


def _words(text: str) -> str:
    """So that `my_pkg` is found in `acme/My-Pkg`, and `app` is not found in `mapper`."""
    return f" {' '.join(re.findall(r'[a-z0-9]+', text.lower()))} "


def _headings(path: str, lines: Sequence[str], row: int) -> Iterator[str]:
    """The lines that a line of a data file stands under: those indented less, and its `[section]`."""
    if not path.endswith((".json", ".yaml", ".yml", ".toml", ".cfg", ".ini", ".xml", "proj", "setup.py")):
        return
    indent = _indent(lines[row])
    for line in reversed(lines[max(0, row - _REACH) : row]):
        if line.startswith("["):
            yield line[:_REACH]
            return
        if line.strip() and _indent(line) < indent:
            indent = _indent(line)
            yield line[:_REACH]


def _indent(line: str) -> int:
    """A dash counts, since in YAML the items of a list may stand level with their key."""
    return len(line) - len(line.lstrip(" \t-"))
