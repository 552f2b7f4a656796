import codecs

import pytest

from semrel.errors import FileError
from semrel.formats.xml import XmlDocument

PROJECT = """<?xml version="1.0"{declaration}?>
<!-- <Version>1.2.3</Version> -->
<Project>
  <Authors>Søren</Authors>
  <Import Project='a.props' Condition="'$(A)' > '1'" />
  <Group><Version Condition="x">1.2.3</Version></Group>
  <Import Project="b.props"/>
  <Reference Include="other" Version = "1.2.3" />
</Project>
"""


def read(text):
    return XmlDocument("a.xml", text if isinstance(text, bytes) else text.encode())


def test_elements_give_text_attributes_lines_and_order():
    document = read(PROJECT.format(declaration=""))
    root = document.root
    assert root.name == "Project"
    assert [child.name for child in root.children()] == ["Authors", "Import", "Group", "Import", "Reference"]
    assert [one.attribute("Condition") for one in root.all("Import")] == ["'$(A)' > '1'", None]
    assert root.text_of("Group", "Version") == "1.2.3"
    assert root.first("Authors", "Missing") is None
    assert document.line(root.first("Group", "Version").text_key) == 6
    assert document.line(root.first("Reference").attribute_key("Version")) == 8


@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("declared", "encoding", "bom"),
    [
        ("UTF-8", "utf-8", b""),
        ("UTF-8", "utf-8", codecs.BOM_UTF8),
        ("UTF-16", "utf-16-le", codecs.BOM_UTF16_LE),
        ("UTF-16", "utf-16-be", b""),
        ("ISO-8859-1", "latin-1", b""),
        ("UTF-16", "utf-8", b""),
        ("UTF-8", "cp1252", b""),
        ("unheard-of", "utf-8", b""),
        ("Shift_JIS", "shift_jis", b""),
    ],
)
def test_only_the_value_changes_in_any_encoding(declared, encoding, bom, newline):
    name = "表示" if encoding == "shift_jis" else "Søren"
    text = PROJECT.format(declaration=f' encoding="{declared}"').replace("\n", newline).replace("Søren", name)
    document = read(bom + text.encode(encoding))
    key = document.root.first("Group", "Version").text_key
    assert (document.root.text_of("Authors"), document.line(key)) == (name, 6)
    assert document.replace({key: "2.0.0"}) == bom + text.replace('"x">1.2.3', '"x">2.0.0').encode(encoding)


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("<v>\n  1\n</v>", "<v>\n  2\n</v>"),
        ("<v><!-- 1 -->1<!-- 1 --></v>", "<v><!-- 1 -->2<!-- 1 --></v>"),
        ("<v><![CDATA[ 1 ]]></v>", "<v><![CDATA[ 2 ]]></v>"),
        ("<v>&#49;</v>", "<v>2</v>"),
        ("<v></v>", "<v>2</v>"),
        ("<v/>", "<v>2</v>"),
        ('<v a="/>" />', '<v a="/>" >2</v>'),
    ],
)
def test_text_is_replaced_where_it_stands(before, after):
    document = read(f"<a>{before}</a>")
    assert document.replace({document.root.first("v").text_key: "2"}).decode() == f"<a>{after}</a>"


def test_attribute_is_replaced_and_escaped():
    document = read("<a x='1' y=\"1\"/>")
    assert document.replace({document.root.attribute_key("y"): '<"'}) == b"<a x='1' y=\"&lt;&quot;\"/>"


def test_comment_within_a_value_is_never_dropped():
    document = read("<v>1.<!-- x -->2</v>")
    with pytest.raises(FileError, match="a comment stands within"):
        document.replace({document.root.text_key: "2"})


def test_entities_are_neither_expanded_nor_fetched(tmp_path):
    (tmp_path / "other").write_text("outside")
    nested = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(12))
    doctype = f'<!DOCTYPE a [<!ENTITY e0 "x">{nested}<!ENTITY file SYSTEM "{tmp_path}/other">]>'
    root = read(f'{doctype}<a b="&e12;">&e12; &file; S&oslash;ren &amp;</a>').root
    assert (root.text, root.attribute("b")) == ("&e12; &file; S&oslash;ren &", "&e12;")


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("", 1, "is empty"),
        ("<a>\n<b></a>", 2, "mismatched tag"),
        ("<a>\n<b>", 2, "ends too early"),
        ("<a>\nyou & me</a>", 2, "an & stands alone"),
        ("<a>\n<<<<<<< HEAD\n</a>", 2, "merge-conflict"),
        ("<a>" * 300, 1, "nested deeper"),
    ],
)
def test_broken_file_gets_its_line_and_cause(text, line, cause):
    with pytest.raises(FileError, match=cause) as caught:
        read(text)
    assert caught.value.line == line
