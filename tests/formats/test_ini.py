import pytest

from semrel.errors import FileError
from semrel.formats import load


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("[metadata]\nversion:@  \n", 2),
        ("[bumpversion]\nversion = 1\n[metadata]\n  about = 100%\n  Version\t=\t@", 5),
        ("[metadata]\nabout =\n  version = 1\nversion =\n  # note\n\n  @\n", 7),
        ("[DEFAULT]\nversion = @\n[metadata]", 2),
    ],
)
def test_a_value_is_found_however_it_is_written(text, line):
    document, key = load("f", text.replace("@", "1").encode(), "ini"), ("metadata", "version")
    assert (document.get(*key), document.line(key)) == ("1", line)
    assert document.replace({key: "2.0"}).decode() == text.replace("@", "2.0")


def test_a_list_keeps_its_comments_and_indents():
    raw = b"[options]\r\ninstall-requires =\r\n\ta>=1 \r\n  # why\r\n\r\n    b>=1\r\n"
    document, key = load("f", raw, "ini"), ("options", "install_requires")
    assert document.replace({key: document.get(*key).replace("b>=1", "b>=2")}) == raw.replace(
        b"b>=1", b"b>=2"
    )


def test_names_keep_their_case_in_other_sections():
    assert load("f", b"[extras]\nA-b = 1\na-b = 2", "ini").data == {"extras": {"A-b": "1", "a-b": "2"}}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\nv = 1", "f:2: .*before the first"),
        ("[a]\nv", "f:2: .*name = value"),
        ("[a]\n[a]", "f:2: .*appears twice"),
        ("[a]\nv = 1\nv = 2", "f:3: .*set twice"),
    ],
)
def test_faults_are_named(text, message):
    with pytest.raises(FileError, match=message):
        load("f", text.encode(), "ini")
