from itertools import pairwise

import pytest

from semrel.ecosystems.jvm.schemes import GRADLE, MAVEN
from semrel.ecosystems.schemes import VersionError

both = pytest.mark.parametrize("scheme", [MAVEN, GRADLE])


@both
@pytest.mark.parametrize(
    ("version", "level", "preid", "expected"),
    [
        ("1.2.3", "minor", None, "1.3.0"),
        ("13.14", "minor", None, "13.15"),
        ("13.14", "patch", None, "13.14.1"),
        ("13.14", "major", None, "14.0"),
        ("2024.01", "minor", None, "2024.02"),
        ("2.18.4.1", "patch", None, "2.18.5.0"),
        ("4.1.9.Final", "patch", None, "4.1.10.Final"),
        ("33.0.0-jre", "minor", None, "33.1.0-jre"),
        ("1.2.3-1", "patch", None, "1.2.4"),
        ("1.3.0-SNAPSHOT", "release", None, "1.3.0"),
        ("1.3.0-SNAPSHOT", "minor", None, "1.3.0"),
        ("1.3.1-SNAPSHOT", "minor", None, "1.4.0"),
        ("4.1.9.Final-SNAPSHOT", "release", None, "4.1.9.Final"),
        ("5.3.1.BUILD-SNAPSHOT", "release", None, "5.3.1.RELEASE"),
        ("2.0.0-M3-SNAPSHOT", "release", None, "2.0.0-M3"),
        ("2.0.0-M3-SNAPSHOT", "prerelease", None, "2.0.0-M3"),
        ("2.0.0-M3", "release", None, "2.0.0"),
        ("2.0.0-RC9", "prerelease", "rc", "2.0.0-RC10"),
        ("2.0.0-alpha01", "prerelease", None, "2.0.0-alpha02"),
        ("2.0.0.Beta2", "prerelease", "RC", "2.0.0.RC0"),
        ("2.0.0-rc", "prerelease", None, "2.0.0-rc.1"),
        ("1.2.3", "prerelease", None, "1.2.4-rc.0"),
        ("1.2.3", "premajor", "beta", "2.0.0-beta.0"),
        ("1.3.0-dev.0", "prerelease", "rc", "1.3.0-rc.0"),
    ],
)
def test_increment_keeps_the_shape(scheme, version, level, preid, expected):
    assert scheme.increment(version, level, preid, 0) == expected


@pytest.mark.parametrize("preid", ["dev", "preview", "next", "0"])
def test_maven_refuses_a_preid_that_it_does_not_sort_below_the_release(preid):
    with pytest.raises(VersionError, match=r"does not sort 1\.2\.4-"):
        MAVEN.increment("1.2.3", "prepatch", preid, 0)


@pytest.mark.parametrize(
    ("scheme", "rising"),
    [
        (
            MAVEN,
            "1.2.9.9 1.3-preview1 1.3-alpha-1 1.3-M2 1.3.RC2 1.3-rc10 1.3-SNAPSHOT 1.3 1.3-sp1 1.3-1 1.3.0.1",
        ),
        (
            GRADLE,
            "1.2.9.9 1.3-dev 1.3-M2 1.3-alpha 1.3-rc2 1.3-RC10 1.3-SNAPSHOT 1.3.Final 1.3 1.3-1 1.3.0.1",
        ),
    ],
)
def test_versions_rise_in_the_tools_order(scheme, rising):
    assert all(scheme.parse(low).key < scheme.parse(high).key for low, high in pairwise(rising.split()))
    assert scheme.parse("1.3").key == scheme.parse("1.3.0").key


@both
@pytest.mark.parametrize("text", ["", "next", "1.2.x", "1.2.", "1.2.3 # text", "${revision}", "1" * 300])
def test_text_that_is_no_version_is_refused(scheme, text):
    assert scheme.read(text) is None
