"""NuGet's ranges and versions."""

import pytest

from semrel.dialects import RangeError, nuget
from semrel.ecosystems.dotnet.scheme import NUGET


@pytest.mark.parametrize(
    ("text", "inside", "outside"),
    [
        ("1.2", "9.0.0", "1.2.0-rc.1"),
        ("[1.2]", "1.2.0.0+build", "1.2.0.1"),
        ("[1.0, 2.0)", "2.0.0-rc.1", "2.0"),
        ("(1.0,]", "1.0.0.1", "1.0"),
        ("1.*", "2.0.0", "0.9"),
        ("[1.0.0-rc10, 1.0.0-RC2]", "1.0.0-rc2", "1.0.0-rc3"),
    ],
)
def test_what_a_range_admits(text, inside, outside):
    assert (nuget.parse(text).admits(inside), nuget.parse(text).admits(outside)) == (True, False)


@pytest.mark.parametrize(
    "text", ["^1.2", "[1.0", "(1.0)", "[1,2),[3,4)", "1.2.3.4.5", "[1.0,2.*]", "(,)", "[2,1]", "[1,1.0)"]
)
def test_what_nuget_refuses(text):
    with pytest.raises(RangeError):
        nuget.parse(text)


@pytest.mark.parametrize(
    ("text", "raised"),
    [
        ("1.2", "2.1.0"),
        ("[1.2.3]", "[2.1.0]"),
        ("[1.2.3, 2.0.0)", "[2.1.0, 3.0.0)"),
        ("[1.0,)", "[2.1.0,)"),
        ("1.*", "2.*"),
        ("1.2.*", "2.1.*"),
        ("*", "*"),
        ("$(Version)", None),
        ("[$version$]", None),
    ],
)
def test_a_range_is_raised_in_its_own_style(text, raised):
    assert nuget.raised(text, "2.1.0") == raised


@pytest.mark.parametrize(
    ("version", "level", "preid", "expected"),
    [
        ("1.2.3+abc", "patch", None, "1.2.4"),
        ("3.10", "minor", None, "3.11"),
        ("3.10", "patch", None, "3.10.1"),
        ("2.18.4.1", "patch", None, "2.18.5.0"),
        ("2024.01.5", "minor", None, "2024.02.0"),
        ("1.2.3", "preminor", "rc", "1.3.0-rc.0"),
        ("1.3.0-rc.9", "prerelease", None, "1.3.0-rc.10"),
        ("1.3.0-RC.1", "prerelease", "rc", "1.3.0-RC.2"),
        ("1.3.0-beta09", "prerelease", None, "1.3.0-beta10"),
        ("1.3.0-beta9", "prerelease", None, "1.3.0-beta9.0"),
        ("1.3.0-beta.4", "prerelease", "rc", "1.3.0-rc.0"),
        ("1.3.0.4-rc.1", "release", None, "1.3.0.4"),
        ("1.3.0.4-rc.1", "minor", None, "1.4.0.0"),
    ],
)
def test_an_increment_keeps_the_shape_and_sorts_higher(version, level, preid, expected):
    assert NUGET.increment(version, level, preid, 0) == expected
    assert NUGET.parse(expected).key > NUGET.parse(version).key
