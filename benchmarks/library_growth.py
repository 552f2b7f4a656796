"""Checks that time grows about linearly with the input: python benchmarks/library_growth.py

Each case is timed at two sizes, one ten times the other. Linear work gives a ratio near 10, and quadratic
work one near 100. Exits 1 if a ratio is above 40.
"""

import sys
import time

from semrel import semver
from semrel.compat import legacy, parser, sver

SMALL, LARGE, LIMIT = 1_000, 10_000, 40


def alternatives(count):
    return " || ".join(f"^{major}.1.0-rc.1" for major in range(count))


def read(text):
    for loose in (False, True):
        try:
            semver.Range(text, loose=loose)
        except semver.InvalidRange:
            continue


def algebra(text):
    left, right = semver.Range(text), semver.Range(text.replace("^", "~"))
    return semver.subset(left, right), semver.intersects(left, right), semver.gtr("5.0.0", left)


def coerce(text):
    return semver.coerce(text, rtl=True, include_prerelease=True)


CASES = {
    "alternatives": (read, alternatives),
    "algebra on alternatives": (algebra, alternatives),
    "terms of one alternative": (read, lambda count: " ".join(f">={major}.0.0-a" for major in range(count))),
    "spaces": (read, lambda count: f">={' ' * 50 * count}1.2.3"),
    "digits": (read, lambda count: f"^1.2.{'1' * 50 * count}!"),
    "prerelease identifiers": (read, lambda count: f"1.2.x-{'11.a.' * 10 * count}!"),
    "operators": (read, lambda count: "v = > ~ ^ " * count),
    "prefixes": (read, lambda count: "= " * 5 * count + "- " + "v " * 5 * count),
    "stars and builds": (read, lambda count: "*+a." * 10 * count),
    "coerce": (coerce, lambda count: "1-a." * count + "!!"),
    "compat.legacy": (legacy.valid_range, lambda count: ">= 1.2.3 - " * count),
    "compat.parser": (parser.is_valid_semver, lambda count: f"1.2.3-{'11.a.' * 10 * count}!"),
    "compat.sver": (sver.convert_range, alternatives),
}


def seconds(function, text):
    start = time.process_time()
    function(text)
    return time.process_time() - start


def main():
    print("| Input | ms at the larger size | Ratio |\n|---|---|---|")
    steep = []
    for name, (function, make) in CASES.items():
        small, large = (min(seconds(function, make(size)) for _ in range(3)) for size in (SMALL, LARGE))
        print(f"| {name} | {large * 1000:.1f} | {large / small:.1f} |")
        if large / small > LIMIT:
            steep.append(name)
    return f"Not linear: {', '.join(steep)}" if steep else 0


if __name__ == "__main__":
    sys.exit(main())
