import subprocess
import sys

import pytest

from semrel import semver
from semrel.compat import legacy, parser, sver
from semrel.semver._range import CACHES, RangeCache
from tests.support.oracle import SCALE
from tests.support.oracle_inputs import Inputs

READERS = {
    "version": lambda text, loose: semver.Version(text, loose=loose).inc("prerelease", text[:5]),
    "range": lambda text, loose: str(semver.Range(text, loose=loose).versions.min_version()),
    "prerelease range": lambda text, loose: str(semver.Range(text, loose=loose, include_prerelease=True)),
    "comparator": lambda text, loose: semver.Comparator(text, loose=loose).test(text),
    "coerce": lambda text, flag: semver.coerce(text, rtl=flag, include_prerelease=True),
    "identifiers": lambda text, _: semver.compare_identifiers(text, "1"),
    "parser": lambda text, strict: (parser.parse_semver(text, strict), parser.compare_semver(text, "1.0.0")),
    "sver": lambda text, flag: (str(sver.convert_range(text)), sver.SemverRange(text).has(text, flag)),
    "legacy": lambda text, _: (legacy.inc(text, "build"), legacy.satisfies("1.0.0", text)),
}


@pytest.mark.parametrize("name", READERS)
def test_any_text_is_read_or_refused_with_our_own_error(name):
    make = Inputs(name)
    texts = [make.messy(make.choice([make.version, make.range])(), 0.8) for _ in range(1000 * SCALE)]
    runs = ["1" * 5000, "0" * 5000, "a" * 5000, "1." * 2500, " " * 5000, "\0", "\ud800"]
    texts += [start + run for start in ("", "^", ">1.", "1.2.3-", "1.2.3+", "1.x.", "1 - ") for run in runs]
    read = 0
    for text in texts:
        for flag in (False, True):
            try:
                READERS[name](text, flag)
                read += 1
            except semver.SemverError as error:
                assert error.reason  # noqa: PT017
    assert read > 20


def test_the_cache_of_ranges_is_bounded():
    for patch in range(6000):
        semver.satisfies("1.0.0", f"1.0.{patch}")
    assert 0 < sum(map(len, CACHES[0][0])) <= RangeCache.CAPACITY
    assert len(CACHES[0][0]) < 6000


def loaded_by(code):
    script = f"import sys; before = set(sys.modules); {code}; print(*set(sys.modules) - before)"
    return set(subprocess.check_output([sys.executable, "-c", script], text=True).split())


def test_the_whole_library_needs_only_the_standard_library():
    loaded = loaded_by("from semrel.semver import *; from semrel.compat import legacy, parser, sver")
    assert {name.partition(".")[0] for name in loaded} - sys.stdlib_module_names == {"semrel"}


def test_reading_a_version_loads_neither_ranges_nor_slow_modules():
    loaded = loaded_by("from semrel import semver; semver.Version('1.2.3-rc.1')")
    assert "semrel.semver._version" in loaded
    assert not loaded & {"semrel.semver._range", "re", "typing"}


def test_only_listed_names_load_lazily():
    assert set(semver.__all__) <= set(dir(semver))
    assert not hasattr(semver, "range_of")
