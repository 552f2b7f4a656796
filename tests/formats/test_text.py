import pytest

from semrel.errors import FileError
from semrel.formats import load


@pytest.mark.parametrize(
    ("raw", "data"),
    [(b"\n  # note\n\tv1.2.3 beta \r\n2", {"version": "v1.2.3 beta"}), (b"# note\n \n", {})],
)
def test_a_version_file_holds_its_first_real_line(raw, data):
    assert load("f", raw, "text").data == data


@pytest.mark.parametrize(
    ("pattern", "text", "versions"),
    [
        ("rev: v{version}", "rev: v1.2.3\nprev: v9.9\nrev: v2.0.0-rc.1+b.5 #", ["1.2.3", "2.0.0-rc.1+b.5"]),
        ("=={version}", "==1.2rc1.post2.dev3 ==1!2.0 ==1.0.dev", ["1.2rc1.post2.dev3", "1!2.0", "1.0.dev"]),
        (
            "is {version}",
            "It is 1.2.3. It is 1.0.0-beta.2. It is 1.0--or so",
            ["1.2.3", "1.0.0-beta.2", "1.0"],
        ),
        ("is {version}.", "It is 1.2.3 or is 1.2.4.", ["1.2.4"]),
        ("p-{version}.tar.gz", "p-1.2.3.tar.gz p-1.2.3-rc.1.tar.gz p-1.0.zip", ["1.2.3", "1.2.3-rc.1"]),
        (
            "p-{version}",
            "p-1.2.3.rpm p-1.2.3-rc.1.tar.gz p-1.0.deb p-1.1.c",
            ["1.2.3", "1.2.3-rc.1", "1.0", "1.1"],
        ),
        ("p-{version}-linux", "p-1.2.3-linux p-1.2.3-rc.1-linux", ["1.2.3", "1.2.3-rc.1"]),
        ('("{version}.0")', '("1.2.3.0")', ["1.2.3"]),
        ("{version}.0", "1.2.3.01 1.2.3.0.1", []),
        ("1{version}", "11.2.3", []),
        ("{version} ", "10.11.12 ", ["10.11.12"]),
        ("@v{version}", "@v1 @v1.2.x @v1.2.* @v1.2.3px @v١.٢", []),  # noqa: RUF001
        ("[a]({version})*", "[a](1.0)* a1.0", ["1.0"]),
        ("a\nv{version}", "a\r\nv1.0", ["1.0"]),
    ],
)
def test_a_pattern_finds_whole_versions(pattern, text, versions):
    assert load("f", text.encode(), "text", pattern=pattern).data == versions


def test_each_match_is_edited_alone():
    document = load("f", b"v1.0.0.\r\n1.0.0 v1.0.0", "text", pattern="v{version}")
    assert document.line((1,)) == 2
    assert document.replace({(1,): "2.0.0-rc.1"}) == b"v1.0.0.\r\n1.0.0 v2.0.0-rc.1"


@pytest.mark.parametrize("pattern", ["", "v", "{version} {version}"])
def test_a_pattern_needs_one_placeholder(pattern):
    with pytest.raises(FileError, match="exactly one"):
        load("f", b"", "text", pattern=pattern)
