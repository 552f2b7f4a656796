import pytest

from semrel.errors import FileError
from semrel.formats.properties import PropertiesDocument


def read(text):
    return PropertiesDocument("gradle.properties", text.encode())


@pytest.mark.parametrize(
    ("text", "data"),
    [
        ("a=1\n  b : 2\r\nc 3\rd\n", {"a": "1", "b": "2", "c": "3", "d": ""}),
        ("# a=1\\\nb=2\n ! c=3", {"b": "2"}),
        ("a=1\na=2", {"a": "2"}),
        ("a=1 # text ", {"a": "1 # text "}),
        ("a=x\\\r\n   version=1\nb=\\\\\nc=2\\", {"a": "xversion=1", "b": "\\", "c": "2"}),
        (r"a\ b\=c=\u0031\t\:", {"a b=c": "1\t:"}),
        ("a==1", {"a": "=1"}),
    ],
)
def test_entries_are_read_as_java_reads_them(text, data):
    assert read(text).data == data


def test_only_the_value_that_counts_changes():
    document = read("\ufeff# version=1\r\nversion=1\r\nversion : 1\r\nother=1\r\n")
    assert document.line(("version",)) == 3
    assert document.replace({("version",): "2"}).decode() == (
        "\ufeff# version=1\r\nversion=1\r\nversion : 2\r\nother=1\r\n"
    )


@pytest.mark.parametrize(
    ("text", "cause"), [("a=1\nb=C:\\users", "four hexadecimal digits"), ("a=1\n<<<<<<< HEAD", "conflict")]
)
def test_broken_file_gets_its_line_and_cause(text, cause):
    with pytest.raises(FileError, match=cause) as caught:
        read(text)
    assert caught.value.line == 2
