import subprocess
import sys

import pytest

from semrel.errors import FileError
from semrel.formats import load

SAMPLE = b'\n{"a":\n {"b": [\n"x",\n "y"]},\n"n": null}'


@pytest.mark.parametrize(
    ("key", "value", "line"),
    [
        (("a", "b", 1), "y", 5),
        (("a", "b"), ["x", "y"], 3),
        (("n",), None, 6),
        (("a", "b", 2), None, 3),
        (("a", "b", -1), None, 3),
        (("a", "b", "0"), None, 3),
        (("a", "b", 0, 0), None, 4),
        (("a", 0), None, 3),
        (("z", "z"), None, 1),
    ],
)
def test_a_missing_key_gives_none_and_its_nearest_ancestors_line(key, value, line):
    document = load("f", SAMPLE, "json")
    assert (document.get(*key), document.line(key)) == (value, line)


@pytest.mark.parametrize("key", [("z",), ("a",), ("a", "b"), ("a", "b", 2)])
def test_only_an_existing_scalar_is_replaced(key):
    with pytest.raises(FileError, match="has no single value"):
        load("f", SAMPLE, "json").replace({key: "1"})


def test_an_unchanged_value_keeps_its_spelling():
    assert load("f", rb'["\u0031"]', "json").replace({(0,): "1"}) == rb'["\u0031"]'


def test_replacing_leaves_the_document_as_it_was():
    document = load("f", SAMPLE, "json")
    document.replace({("a", "b", 0): "longer"})
    assert document.replace({("a", "b", 1): "z"}) == SAMPLE.replace(b"y", b"z")


@pytest.mark.parametrize(
    ("kind", "raw", "key"), [("ini", b"[a]\nb = 1", ("a", "b")), ("text", b"1", ("version",))]
)
def test_a_value_that_the_format_cannot_hold_is_refused(kind, raw, key):
    with pytest.raises(FileError, match="would not read back"):
        load("f", raw, kind).replace({key: "2\nc = 3"})


def test_a_parser_is_imported_only_for_its_own_kind():
    code = "import sys, semrel.formats as f; f.load('f', b'{}', 'json'); print(*sys.modules)"
    modules = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert {"json", "yaml", "tomli", "configparser", "ast"} & set(modules) == {"json"}


@pytest.mark.parametrize(
    ("kind", "text"), [("json", '{\n"v":\xa0"1"}'), ("toml", "\nv\xa0= 1"), ("yaml", "a: 1\nv:\xa01\n")]
)
def test_a_pasted_no_break_space_is_pointed_out(kind, text):
    with pytest.raises(FileError, match="f:2:") as caught:
        load("f", text.encode(), kind)
    assert "U+00A0" in caught.value.remedy
