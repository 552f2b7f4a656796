import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from packaging.markers import Marker
from packaging.requirements import InvalidRequirement, Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name

from semrel.dialects import RangeError
from semrel.dialects.pep508 import Line, markers_overlap, split

pick = st.sampled_from


@pytest.mark.parametrize(
    "line",
    [
        Line("a", "a", "", "", "", False),
        Line("my-lib", " My_.Lib [x, y] ", ">= 1.2 , <2", " ", "", False),
        Line("a", "a ", "(>=1.2)", " ; os_name == 'a;b'", "os_name == 'a;b'", False),
        Line("a", "a", "", ";os.name=='nt'", "os.name=='nt'", False),
        Line("a", "a @ https://example.com/a;b.zip", "", " ; os_name == 'nt'", "os_name == 'nt'", True),
        Line("a", "a[x]@{root:uri}/a", "", "", "", True),
    ],
)
def test_line_splits_around_its_specifier(line):
    assert split(line.before + line.specifier + line.after) == line


@pytest.mark.parametrize(
    ("text", "reason"),
    [
        ("", "package name"),
        ("a 1.2", "at '1.2'"),
        ("a^1.2", "'^' is not an operator"),
        ("a>=1 <2", "a comma is missing before '<2'"),
        ("a[x>=1", "bracket"),
        ("a; python < '3'", "at \"python < '3'\""),
        ("a;" + "(" * 2000, "nested"),
        ("a" * 5000, "the limit is 4096"),
    ],
    ids=lambda value: value[:20],
)
def test_rejected_line_names_its_fault(text, reason):
    with pytest.raises(RangeError) as caught:
        split(text)
    assert reason.lower() in str(caught.value).lower()


@settings(derandomize=True, max_examples=600, deadline=None)
@given(
    st.tuples(
        pick(["a", "A_b.c", "a", "a-", "_a", "é"]),
        pick(["", "", " ", "[x]", "[x, y] ", "[]", "[x,]", "[x"]),
        st.lists(
            pick(
                [">=1", "==1.*", "~=1", "~=1.2", "<2rc1", "===x", ",", ",", " ", "(", ")", ".*", ".0", "@ u"]
            ),
            max_size=4,
        ).map("".join),
        pick(["", "", ";", " ; os_name=='a'", ";'a' in os_name or(extra=='b')", ";os_name='a'", ";(os_name"]),
    ).map("".join)
)
def test_split_agrees_with_packaging(text):
    try:
        expected = Requirement(text.strip())
    except InvalidRequirement:
        with pytest.raises(RangeError):
            split(text)
        return
    line = split(text)
    assert line.before + line.specifier + line.after == text
    assert (line.name, line.url) == (canonicalize_name(expected.name), bool(expected.url))
    assert SpecifierSet(line.specifier.strip("()")) == expected.specifier
    assert (Marker(line.marker) if line.marker else None) == expected.marker


@pytest.mark.parametrize(
    ("a", "b", "expected"),
    [
        ("", "", True),
        ("", "python_version < '3.9'", True),
        ("", "python_version < '3.9' and python_version > '3.10'", False),
        ("python_version < '3.10'", "python_version >= '3.9'", True),
        ("python_version <= '3.9'", "'3.9' < python_version", False),
        ("python_version > '3.9'", "python_full_version < '3.10'", False),
        ("python_version == '3.9'", "python_full_version > '3.9.7'", True),
        ("python_full_version == '3.9.*'", "python_version ~= '3.10'", False),
        ("python_version in '3.8 3.9'", "python_version >= '3.9'", True),
        ("sys_platform == 'win32'", "platform_system != 'Windows'", False),
        ("os_name == 'nt'", "'linux' in sys_platform", False),
        ("os_name == 'posix'", "sys_platform != 'linux' and sys_platform != 'darwin'", True),
        ("sys_platform == 'freebsd14'", "platform_system == 'FreeBSD'", True),
        ("platform_machine in 'x86_64 AMD64'", "platform_machine == 'arm64'", False),
        ("implementation_name == 'pypy'", "platform_python_implementation == 'CPython'", False),
        ("os_name == 'nt' or os_name == 'java' and python_version < '3'", "python_version >= '3'", True),
        ("(os_name == 'nt' or os_name == 'java') and python_version < '3'", "python_version >= '3'", False),
        ("extra == 'a'", "extra == 'b'", None),
        ("extra == 'a' and os_name == 'nt'", "os_name != 'nt'", False),
        ("platform_release >= '20'", "platform_release < '20'", None),
        ("python_full_version < '3.13.0b2'", "python_version >= '3.13'", None),
        ("os_name ==", "", None),
    ],
)
def test_markers_overlap_only_where_one_environment_meets_both(a, b, expected):
    assert markers_overlap(a, b) is expected
    assert markers_overlap(b, a) is expected


ENVIRONMENTS = [
    {"python_version": minor, "python_full_version": f"{minor}.{patch}", "sys_platform": platform}
    for minor in ("3.8", "3.9", "3.10", "3.11")
    for patch in range(4)
    for platform in ("linux", "win32", "aix")
]
ORDERS = pick(["<", "<=", "==", "!=", ">=", ">", "~="])
MARKERS = st.recursive(
    st.builds("python_version {} '{}'".format, ORDERS, pick(["3.9", "3.10"]))
    | st.builds("python_full_version {} '{}'".format, ORDERS, pick(["3.9", "3.9.2", "3.10.0"]))
    | st.builds("sys_platform {} '{}'".format, pick(["==", "!="]), pick(["linux", "win32"])),
    lambda inner: st.builds("({} {} {})".format, inner, pick(["and", "or"]), inner),
    max_leaves=4,
)


@settings(derandomize=True, max_examples=150, deadline=None)
@given(MARKERS, MARKERS)
def test_markers_overlap_agrees_with_evaluating_every_environment(a, b):
    both = Marker(f"{a} and {b}")
    later = [{**one, "python_version": "4.0", "python_full_version": "4.0.0"} for one in ENVIRONMENTS[:3]]
    assert markers_overlap(a, b) is any(map(both.evaluate, ENVIRONMENTS + later))
