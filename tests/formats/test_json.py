import pytest

from semrel.errors import FileError
from semrel.formats import load


@pytest.mark.parametrize(
    ("text", "value", "expected"),
    [
        ('{"x": {"v": "1"}, "v": "1"}', "2", '{"x": {"v": "1"}, "v": "2"}'),
        ('{"v": "0", "v": "1"}', "2", '{"v": "0", "v": "2"}'),
        (r'{"\"v\":": "}", "\u0076": "\u0031"}', "2", r'{"\"v\":": "}", "\u0076": "2"}'),
        ('{"v":1.10}', "1.11", '{"v":"1.11"}'),
        ('{"v": ""}', 'é"\\\n', r'{"v": "é\"\\\n"}'),
    ],
)
def test_edits(text, value, expected):
    assert load("f", text.encode(), "json").replace({("v",): value}).decode() == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (" \r\n", "f:1: is empty"),
        ('{\n// note\n"a": 1}', "f:2: .*comments"),
        ('{"a": 1\r/* note */}', "f:2: .*comments"),
        ('{\n"a": 1,\n}', "f:2: .*trailing comma"),
        ("[\n1,\n\n]", "f:2: .*trailing comma"),
        ('["NaN",\nNaN]', "f:2: .*NaN is not allowed"),
        ("[-Infinity]", "f:1: .*-Infinity is not allowed"),
        ("{\n'a': 1}", "f:2: .*double quotes"),
        ('{"a":\n', "f:2: .*ends too early"),
        ('{"a": 1\n"b": 2}', "f:2: .*expecting ',' delimiter at column 1"),
    ],
)
def test_faults_are_named(text, message):
    with pytest.raises(FileError, match=message):
        load("f", text.encode(), "json")
