import pytest

from semrel.errors import FileError
from semrel.formats import COMPUTED, Imported, Reference, load


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("v = '0'\nv: str = '1'\nv: str", "1"),
        ("w = v = '1'", "1"),
        ("v = '1'\ndef f():\n  v = '2'\nclass C:\n  v = '3'\nx = [v for v in y]", "1"),
        ("v = about.__version__", Reference("about.__version__")),
        ("from ..a.b import version as v", Imported("a.b", "version", 2)),
        ("from . import v", Imported("", "v", 1)),
        ("v = f'{x}'", COMPUTED),
        ("v = b'1'", COMPUTED),
        ("v = ['1']", COMPUTED),
        ("v, w = '1', '2'", COMPUTED),
        ("v = '1'\nv += '.dev'", COMPUTED),
        ("v = '1'\nimport v", COMPUTED),
        ("try:\n  from x import v\nexcept ImportError:\n  pass\nv = '1'", COMPUTED),
        ("v = '1'\nif x:\n  with y:\n    v = '2'", COMPUTED),
        ("v = '1'\ndef f():\n  global v\n  v = '2'", COMPUTED),
        ("v = '1'\nif x $ y:\n  v = '2'", COMPUTED),
        ("# v = '1'\n'''\nv = '1'\n'''", None),
    ],
)
def test_a_name_is_read_without_running_the_file(text, value):
    assert load("f", text.encode(), "python").get("v") == value


@pytest.mark.parametrize(
    "text",
    [
        "v = u'@'",
        'v = (\n  r"""@"""  # note\n)',
        "w = v = '@'",
        "type X[T] = list[T]\nv = '@'\ndef f[T](v: T = 1):\n  v = '0'\n",
        "x = f'{y['é']:\">{w}} {{'; v = '@'",
        "x = f'{\nv # it's\n}' t'''\nv = '0'\n'''\nv = '@'",
        "try:\n  pass\nexcept A, B:\n  pass\nv = '@'",
        "@cache\nclass C[T]:\n  v = '0'\n\nv = '@'\r\nx = 'a\\\r\nb'",
        "v = '@'\nprint 'Python 2'",
    ],
)
def test_a_literal_is_edited_whatever_python_the_file_is_for(text):
    document = load("f", text.replace("'@'", "'1'").replace('"@"', '"1"').encode(), "python")
    assert document.get("v") == "1"
    assert document.replace({("v",): "2"}).decode() == text.replace("'@'", "'2'").replace('"@"', '"2"')


def test_setup_keywords_are_read_wherever_the_call_is():
    raw = b"def main():\n  setuptools.setup(\n    version=V, a=['x',\n 'y>=1'], b=['x', y], c='1', **more)"
    document = load("f", raw, "python")
    assert document.get("setup()") == {"version": Reference("V"), "a": ["x", "y>=1"], "b": COMPUTED, "c": "1"}
    assert document.line(("setup()", "a", 1)) == 4
    assert document.replace({("setup()", "a", 1): "y>=2"}) == raw.replace(b">=1", b">=2")
    with pytest.raises(FileError, match="f:3: does not set version to a string literal"):
        document.replace({("setup()", "version"): "2"})


def test_setup_calls_that_disagree_give_no_value():
    raw = b"if x:\n  setup(name='a', version='1')\nelse:\n  setup(name='a', version='2')\ndjango.setup(z='1')"
    assert load("f", raw, "python").get("setup()") == {"name": "a", "version": COMPUTED}


@pytest.mark.parametrize(
    ("encoding", "name", "word"),
    [("shift_jis", "sjis", "表"), ("koi8-r", "KOI8-R", "я"), ("utf-8", "utf-8-unix", "é")],
)
def test_a_coding_line_is_honoured(encoding, name, word):
    raw = f"#!/bin/python\n# -*- coding: {name} -*-\na = '{word}'; v = '1'".encode(encoding)
    document = load("f", raw, "python")
    assert document.data == {"a": word, "v": "1"}
    assert document.replace({("v",): "2"}) == raw.replace(b"'1'", b"'2'")


def test_no_warning_is_given(recwarn):
    assert load("f", rb"v = '\d'; w = 1if v else 2", "python").get("v") == "\\d"
    assert not recwarn.list


@pytest.mark.parametrize(
    ("raw", "message"),
    [
        (b"\nv = '1", "f:2: is not valid Python: unterminated string"),
        (b"\nsetup(version='1'", "f:2: is not valid Python: .*never closed"),
        (b"# coding: klingon", "klingon, its declared encoding"),
        (b"# coding: rot13", "rot13, its declared encoding"),
    ],
)
def test_faults_are_named(raw, message):
    with pytest.raises(FileError, match=message):
        load("f", raw, "python")
