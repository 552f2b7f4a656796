import pytest

from semrel.errors import FileError
from semrel.formats import load


@pytest.mark.parametrize(
    ("text", "key", "line"),
    [
        ('a . "b.c".\'d\'="@" # "1"', ("a", "b.c", "d"), 1),
        ("[\"\\u0061\"]\nv = '@'", ("a", "v"), 2),
        ('x = """\n[a]\nv = "1"\n"""\n[a]\nv = "@"', ("a", "v"), 6),
        ('a = { x = "}", b.v = "@" }', ("a", "b", "v"), 1),
        ('a = {\n  x = 1, # }\n  v = "@",\n}', ("a", "v"), 3),
        ('[[p]]\nv = "1"\n[[p]]\n[[p.q]]\n[p.q.r]\nv = "@"', ("p", 1, "q", 0, "r", "v"), 6),
        ('a = [\n  "1", # "1"\n  [1979-05-27 07:32:00, "@"],\n]', ("a", 1, 1), 3),
        ("v = '''\n@'''", ("v",), 1),
        ('x = nan\nv = """@"""', ("v",), 2),
    ],
)
def test_a_value_is_found_however_it_is_written(text, key, line):
    document = load("f", text.replace("@", "1").encode(), "toml")
    assert document.line(key) == line
    assert document.replace({key: "2.0"}).decode() == text.replace("@", "2.0")


def test_a_literal_string_becomes_basic_only_when_it_must():
    document = load("f", b"v = 'a'", "toml")
    assert document.replace({("v",): 'b; c=="d"'}) == b"v = 'b; c==\"d\"'"
    assert document.replace({("v",): "b; c=='d'"}) == b"v = \"b; c=='d'\""


def test_a_table_is_on_the_line_of_its_own_header():
    document = load("f", b"[a.b]\n[a]\n[[c]]\n[[c]]", "toml")
    assert [document.line(key) for key in [("a", "b"), ("a", "missing"), ("c",), ("c", 1)]] == [1, 2, 3, 4]


def test_a_fault_has_its_line():
    with pytest.raises(FileError, match="f:2: is not valid TOML: cannot overwrite"):
        load("f", b"v = 1\r\nv = 2\r\n", "toml")
