"""`semrel semver`: the flags, output and exit codes of node-semver's own command."""

import sys
from collections import deque
from functools import cmp_to_key

from semrel import semver
from semrel.semver._increment import incremented

HELP = """\
Usage: semrel semver [options] VERSION...

Prints the valid versions that satisfy every range, lowest first.
Exits 0 if it printed any, and 1 if not.

  -v, --version VERSION       One more version
  -r, --range RANGE           Keep the versions that satisfy it; may be repeated
  -i, --inc, --increment [LEVEL]
                              Print the successor of a single version. LEVEL is major,
                              minor, patch (the default), premajor, preminor, prepatch,
                              prerelease or release
  --preid ID                  The name of the prerelease that -i makes
  -n 0|1|false                Its first number (default 0), or false for none
  -l, --loose                 Accept forms such as 01.2.3beta
  -p, --include-prerelease    Let ranges allow prereleases like other versions
  -c, --coerce                Find a version in each argument
  --ltr, --rtl                With -c, take the first one (the default) or the last
  -rv, --rev, --reverse       Print the highest first
  --legacy                    Use the versions and ranges of node-semver 1.x, with -v and -r
  -h, --help, -?              Print this text"""

_HELP_FLAGS = ("-h", "--help", "-?")
_LEVELS = (*semver.RELEASE_TYPES, "release")
_SWITCHES = {
    **dict.fromkeys(("-l", "--loose"), "loose"),
    **dict.fromkeys(("-p", "--include-prerelease"), "prereleases"),
    **dict.fromkeys(("-c", "--coerce"), "coerce"),
    **dict.fromkeys(("-rv", "-rev", "--rev", "--reverse"), "reverse"),
    **dict.fromkeys(_HELP_FLAGS, "help"),
    "--rtl": "rtl",
}


class _Request:
    """What the arguments ask for. As in node, whatever is not a known flag is taken for a version."""

    def __init__(self, argv: list[str]) -> None:
        self.versions: list[str] = []
        self.ranges: list[str | None] = []
        self.switches: set[str] = set()
        self.level: str | None = None
        self.preid: str | None = None
        self.base: int = 0
        self._rest = deque(argv)
        while self._rest:
            word, equals, value = self._rest.popleft().partition("=")
            if equals:
                self._rest.appendleft(value)
            self._take(word)

    def _value(self) -> str | None:
        return self._rest.popleft() if self._rest else None

    def _take(self, word: str) -> None:
        match word:
            case "-v" | "--version":
                self.versions.append(self._value() or "")
            case "-r" | "--range":
                self.ranges.append(self._value())
            case "-i" | "--inc" | "--increment":
                self.level = self._level()
            case "--preid":
                self.preid = self._value()
            case "-n":
                self.base = _base(self._value() or "0")
            case "--ltr":
                self.switches.discard("rtl")
            case _ if word in _SWITCHES:
                self.switches.add(_SWITCHES[word])
            case _:
                self.versions.append(word)

    def _level(self) -> str:
        following = self._rest[0] if self._rest else ""
        if following in _LEVELS:
            return self._rest.popleft()
        if following.isalpha():
            print(f"warning: {following!r} is not a level, so the level is patch", file=sys.stderr)
        return "patch"


def _base(text: str) -> int:
    try:
        return False if text == "false" else int(abs(float(text)) > 0)
    except ValueError:
        return 0


def main(argv: list[str]) -> int:
    if "--legacy" in argv:
        return _legacy([word for word in argv if word != "--legacy"])
    request = _Request(argv)
    if not argv or "help" in request.switches:
        return _print([HELP])
    versions = _valid_versions(request)
    if versions and request.level:
        return _increment(versions, request.level, request)
    options = {"loose": "loose" in request.switches, "include_prerelease": "prereleases" in request.switches}
    for range in request.ranges:
        versions = [
            each for each in versions if range is not None and semver.satisfies(each, range, **options)
        ]
    return _print([version.version for version in sorted(versions, reverse="reverse" in request.switches)])


def _valid_versions(request: _Request) -> list[semver.Version]:
    loose, prereleases, rtl = (name in request.switches for name in ("loose", "prereleases", "rtl"))
    versions = []
    for text in request.versions:
        found = None
        if "coerce" in request.switches:
            found = semver.coerce(text, loose=loose, include_prerelease=prereleases, rtl=rtl)
        if version := found or semver.parse(text, loose=loose):
            versions.append(version)
    return versions


def _increment(versions: list[semver.Version], level: str, request: _Request) -> int:
    if len(versions) > 1 or request.ranges:
        return _fail("--increment takes a single version and no range")
    try:
        loose = "loose" in request.switches
        return _print([incremented(versions[0].sort_key, level, request.preid, request.base, loose)])
    except semver.InvalidIncrement as error:
        return _fail(str(error))


def _legacy(argv: list[str]) -> int:
    from semrel.compat import legacy

    versions, ranges = [], []
    words = iter(argv or ["--help"])
    for word in words:
        if word in _HELP_FLAGS:
            return _print([HELP])
        if word in ("-r", "--range"):
            ranges.append(next(words, ""))
        elif version := legacy.clean(next(words, "") if word in ("-v", "--version") else word):
            versions.append(version)
    kept = [version for version in versions if all(legacy.satisfies(version, range) for range in ranges)]
    return _print(sorted(kept, key=cmp_to_key(legacy.compare)))


def _print(lines: list[str]) -> int:
    for line in lines:
        print(line)
    return 0 if lines else 1


def _fail(message: str) -> int:
    print(f"error: {message}", file=sys.stderr)
    return 1
