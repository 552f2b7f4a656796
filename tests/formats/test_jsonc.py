import pytest

from semrel.errors import FileError
from semrel.formats.jsonc import JsoncDocument

SAMPLE = """// "version": "0.1.0"
{
  /* "version": "0.2.0",
     more */ "url": "https://a/*b*/,]",
  "version": /* here */ "1.0.0", // "1.0.0"
  "list": ["a", /* last */ ],
}
"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("ending", ["\n", "\r\n"])
def test_only_the_value_changes(encoding, ending):
    text = SAMPLE.replace("\n", ending)
    document = JsoncDocument("deno.jsonc", text.encode(encoding))
    assert document.data == {"url": "https://a/*b*/,]", "version": "1.0.0", "list": ["a"]}
    assert document.line(("version",)) == 5
    assert document.replace({("version",): "2.0.0"}) == text.replace('*/ "1.0.0"', '*/ "2.0.0"').encode(
        encoding
    )


@pytest.mark.parametrize(
    ("text", "cause", "line"),
    [
        ('{\n"a": 1 /* open\n}', "a comment is left open", 2),
        ('{\n"a": [,]}', "expecting value", 2),
        ('{\n// a\n"a": 1,,}', "expecting property name", 3),
        ('{\n"a": 1 "b": 2}', "delimiter", 2),
    ],
)
def test_fault_has_its_line_and_cause(text, cause, line):
    with pytest.raises(FileError) as fault:
        JsoncDocument("deno.jsonc", text.encode())
    assert cause in fault.value.cause
    assert fault.value.line == line
