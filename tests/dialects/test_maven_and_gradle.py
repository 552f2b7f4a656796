import pytest

from semrel.dialects import RangeError, gradle, maven


@pytest.mark.parametrize(
    ("dialect", "text", "inside", "outside"),
    [
        (maven, "1.5", "0.1 1.5 9", ""),
        (maven, "[1.0,2.0)", "1 1.9 2.0-rc1", "1.0-SNAPSHOT 2 2.0.Final"),
        (maven, "(,1.0],[1.2,)", "0.1 1.0.0 1.2", "1.1"),
        (maven, "[1.5]", "1.5.0", "1.5.1"),
        (gradle, "1.5", "1.5 1.5.0 9", "1.4 1.5-rc1"),
        (gradle, "1.5!!", "1.5", "1.5.0"),
        (gradle, "[1.0,2.0[", "1.0 1.9", "1 2.0-rc1 2.0"),
        (gradle, "]1,2]", "1.0 2", "1 2.0"),
        (gradle, "1.+", "1.0 1.9.9", "1 2.0-rc1 10.0"),
    ],
)
def test_range_admits_what_its_tool_does(dialect, text, inside, outside):
    constraint = dialect.parse(text)
    assert [one for one in f"{inside} {outside}".split() if constraint.admits(one)] == inside.split()
    assert constraint.admits(constraint.example())


@pytest.mark.parametrize(
    ("dialect", "text", "reason"),
    [
        (maven, "[1.0", "not closed"),
        (maven, "(1.0)", "needs two bounds"),
        (maven, "[2,1]", "no version lies"),
        (maven, "[1,3],[2,4]", "does not start above"),
        (maven, "[1,2],3", "no interval"),
        (gradle, "[1.0", "not closed"),
        (gradle, "[1,2],[3,4]", "only one interval"),
    ],
)
def test_faulty_range_is_refused_with_the_reason(dialect, text, reason):
    with pytest.raises(RangeError, match=reason):
        dialect.parse(text)


@pytest.mark.parametrize(
    ("dialect", "text", "version", "expected"),
    [
        (maven, "1.2.3", "1.3.0", "1.3.0"),
        (maven, "[1.2.3]", "1.3.0", "[1.3.0]"),
        (maven, "[1.0, 2.0)", "1.3.0", "[1.3.0, 2.0)"),
        (maven, "(1.0,2)", "2.0.0", "[2.0.0,3)"),
        (maven, "[1.0,2.0)", "2.0.0-rc.1", "[2.0.0-rc.1,3.0)"),
        (maven, "(,1.3.0)", "1.3.0", "(,1.4.0)"),
        (maven, "[1.0,1.2]", "1.3", "[1.3,1.3]"),
        (maven, "[1,)", "2.0", "[2.0,)"),
        (maven, "[1,2),[3,4)", "1.5", "[1,2),[3,4)"),
        (maven, "[1,2),[3,4)", "4.1", "[1,2),[3,4),[4.1,5)"),
        (maven, "${other}", "1.3.0", None),
        (gradle, "1.2.+", "2.0.1", "2.0.+"),
        (gradle, "1.2!!", "1.3", "1.3!!"),
        (gradle, "]1.0,2.0[", "2.1", "[2.1,3.0["),
        (gradle, "latest.release", "2.1", None),
    ],
)
def test_raised_range_keeps_its_form(dialect, text, version, expected):
    assert dialect.raised(text, version) == expected
