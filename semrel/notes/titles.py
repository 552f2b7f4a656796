"""The text of a release's heading: read one, and write another in its image."""

import re
from typing import NamedTuple

_MONTHS = (
    *("January", "February", "March", "April", "May", "June"),
    *("July", "August", "September", "October", "November", "December"),
)
_MONTH = "|".join(f"{name[:3]}(?:{name[3:]})?" for name in _MONTHS) + "|Sept"
_DAY = r"\d\d?(?:st|nd|rd|th)?"
DATE = (
    rf"\d{{4}}[-/]\d\d?[-/]\d\d?|\d\d\.\d\d\.20\d\d|(?:{_DAY} (?:{_MONTH})|(?:{_MONTH})\.? {_DAY}),? \d{{4}}"
    rf"|\d{{4}}[-/ ](?:{_MONTH})[-/ ]\d\d?|\d\d?[-/](?:{_MONTH})[-/]\d{{4}}"
)
_TITLE = re.compile(
    rf"(?P<lead>(?:<\w+>|[^\w\[`@<])*+(?:(?:{DATE})[^\w\[`]++)?)"
    r"(?P<outer>(?:[A-Za-z@`][\w@/.`-]*+:? ){0,2}?)"
    r"(?P<open>[\[`]?)(?P<inner>(?:[A-Za-z@][\w@/.-]*?[ @/-])??)(?P<v>[vV]?)"
    r"(?P<version>\d++(?:\.\d++)++(?:[-+.]?[0-9A-Za-z]++)*+)"
    r"(?P<close>\]\([^()]*\)|\]\[[^\]]*\]|\]| <[^<>]*>`__?|`_{0,2}|)(?P<rest>.*)"
)
_NOT_A_NAME = re.compile(
    r"(?i)\b(?<!changes )(?:for|in)\b|\b(?:to|from|of|since|before|and|migrating|upgrading)\b"
)
_UNRELEASED = (
    r"(?:un-?released|upcoming|v?next|pending)(?: changes| release| version)?|not (?:yet )?released(?: yet)?"
    r"|in (?:development|progress)|development version|main|master|trunk|develop|head|tb[ad]"
)
_BESIDE_UNRELEASED = (
    r"version|release|branch|current|latest|dev|git|in|on|the|(?:v?\d*\.)*v?[xyz]+|yyyy|mm|dd"
)
_LONGEST = 500


class Title(NamedTuple):
    """A heading in its parts, which are "", "Version ", "[", "", "v", "1.2.3", "](…)" and " - 2024-05-06"."""

    lead: str
    outer: str  # a name before the link
    open: str
    inner: str  # a name within it
    v: str
    version: str  # "" in a changelog that goes by dates
    close: str
    rest: str

    @property
    def name(self) -> str:
        return (self.outer + self.inner).replace("`", "").rstrip(" @/-:")


def read_title(text: str) -> Title | None:
    if len(text) > _LONGEST:
        return None
    text = re.sub(r"<a [^<>]*>(?:</a>)? *", "", text).replace("\\", "")
    if not (match := _TITLE.fullmatch(text)):
        return (
            Title("", "", "", "", "", "", "", f" ({text})") if re.fullmatch(DATE, text.strip("[]")) else None
        )
    title = Title(**match.groupdict())
    names_file = re.search(r"(?i)change ?log|release notes|history", f"{title.name} {title.rest}")
    is_series = title.version.lower().endswith(".x") or (names_file and title.version.count(".") < 2)
    return None if is_series or _NOT_A_NAME.search(title.outer + title.inner.replace("-", "_")) else title


def is_unreleased(text: str) -> bool:
    if re.match(rf"(?i)\W*+(?:{_UNRELEASED})(?:\W*$|\]| +[-(<\u2013\u2014])", text):
        return True
    if re.fullmatch(r"\W*+(?:dev|(?i:latest changes))\W*+", text):
        return True
    bare = re.sub(r"\]\([^()]*\)|<[^<>]*>|:\w+:|_", " ", text[:_LONGEST])
    if re.search(r"(?i)^\W*(?:unreleased )?(?:changes )?since v?\d|\(development version\)", bare):
        return True
    rest, count = re.subn(rf"(?i)\b(?:{_UNRELEASED})\b", "", bare)
    return bool(count) and not re.search(r"\w", re.sub(rf"(?i)\b(?:{_BESIDE_UNRELEASED})\b", "", rest))


def date_suffix(model: Title, date: str) -> str:
    """What follows the version in `model`, up to its date, for another date; "" if it has none there."""
    dated = re.match(rf"((?:[^\w<]|_)*(?:(?i:released?(?: on)?:?) )?)(?:{DATE})[)\]*_]*", model.rest)
    return redate(dated[0], date) if dated else ""


def write_title(model: Title, version: str, date: str, url: str | None, name: str) -> str:
    """`model` for another release. What was said of that release alone, such as a code name, is left out."""
    opening, close = model.open, model.close
    if close.startswith("]("):
        opening, close = ("[", f"]({url})") if url else ("", "")
    elif close.startswith("]["):
        close = "][]"
    elif close.endswith("_"):
        opening, close = ("`", f" <{url}>`__") if url else ("", "")
    elif not close:
        opening = ""
    outer, inner = (f"{name} ", "") if name else (model.outer, model.inner)
    lead = redate(model.lead, date)
    if not (rest := date_suffix(model, date)):
        rest = re.split(r"[^*_:]", model.rest)[0]
        if re.search(r"\b\d{4}\b", model.rest):
            rest += f" ({date})"
    if not re.search(r"\w", lead):
        lead = "".join(re.findall(r"[*_(]|^=+ ", lead))  # an emoji was that release's own
    closing = "".join(f"</{tag}>" for tag in reversed(re.findall(r"<(\w+)>", lead)))
    return f"{lead}{outer}{opening}{inner}{model.v}{version}{close}{rest}{closing}"


def redate(text: str, date: str) -> str:
    """Replaces the date in `text` with an ISO `date`, written the same way."""
    year, month, day = date[:10].split("-")

    def part(match: re.Match[str]) -> str:
        old, name, number = match[0], _MONTHS[int(month) - 1], int(day)
        if old.isalpha():
            return name if old in _MONTHS else name[:3]
        if old.isdigit():
            return year if len(old) == 4 else day if old[0] == "0" or " " not in match.string else str(number)
        suffix = "th" if 10 < number < 14 else {1: "st", 2: "nd", 3: "rd"}.get(number % 10, "th")
        return f"{number}{suffix}"

    def whole(match: re.Match[str]) -> str:
        old = match[0]
        if old[2] == ".":
            return f"{day}.{month}.{year}"
        return re.sub(r"\w+", part, old) if re.search("[a-z]", old) else old[4].join((year, month, day))

    return re.sub(DATE, whole, text, count=1)
