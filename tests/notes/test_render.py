import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from semrel.notes.commits import Change
from semrel.notes.links import Links
from semrel.notes.markup import MARKDOWN, RST
from semrel.notes.render import Entry, render_notes

HOME = "https://github.com/o/r"
ENTRY = Entry("2.0.0", "2026-03-01", "v2.0.0", "v1.0.0", [], Links(HOME))
PARSER = MarkdownIt("commonmark").enable(["table", "strikethrough"])
MARKS = [*"*_`~[]()<>!#-+=|\\&:. a\n", "```", "<b>", "<!--", "](u)", "1. ", "---", "&lt;", "(#1)", "\n\n"]
TEXT = st.lists(st.sampled_from([*MARKS, "@u", "http://a.b/", "\u202e", "\udc80"]), max_size=8).map("".join)


def change(kind, description, scope="", breaking=""):
    return Change("abcdef0123", kind, scope, description, breaking, "patch", "")


def test_notes_are_grouped_in_reading_order():
    changes = [
        change("i18n", "e"),
        change("perf", "d"),
        change("fix", "c"),
        change("feat", "b", "cli"),
        change("feat", "a", breaking="Wrapped\ntext:\n- one\n```js\n<x>\n```"),
    ]
    entry = ENTRY._replace(changes=changes, links=None, dependencies=[("@s/core", "2.0.0")])
    assert render_notes(entry).split("\n\n") == [
        "## 2.0.0 (2026-03-01)",
        *("### Breaking changes", "- a (abcdef0)", "  Wrapped text:", "  - one", "  ```\n  <x>\n  ```"),
        *("### Features", "- **cli:** b (abcdef0)"),
        *("### Fixes", "- c (abcdef0)"),
        *("### Performance", "- d (abcdef0)"),
        *("### I18n", "- e (abcdef0)"),
        *("### Dependencies", "- `@s/core` 2.0.0\n"),
    ]


@pytest.mark.parametrize(
    ("fields", "heading"),
    [
        ({}, f"[2.0.0]({HOME}/compare/v1.0.0...v2.0.0) (2026-03-01)"),
        ({"previous_tag": None}, f"[2.0.0]({HOME}/releases/tag/v2.0.0) (2026-03-01)"),
        ({"version": None, "tag": None}, f"[Unreleased]({HOME}/compare/v1.0.0...HEAD)"),
        ({"tag": None, "name": "@s/core"}, "`@s/core` 2.0.0 (2026-03-01)"),
    ],
)
def test_the_heading_links_to_what_exists(fields, heading):
    assert render_notes(ENTRY._replace(**fields)) == f"## {heading}\n\nNo notable changes.\n"


def test_commits_and_pull_requests_are_linked():
    notes = render_notes(ENTRY._replace(changes=[change("fix", "a (#12)")]))
    assert notes.endswith(f"- a ([#12]({HOME}/issues/12)) ([abcdef0]({HOME}/commit/abcdef0123))\n")


@pytest.mark.parametrize(
    "text",
    [
        "keep snake_case, a * b, a < b, x > y & z",
        "--flag takes string[] or items[0], costs $5 in ~/dir",
        "match *.js and _private names",
        "mail a@b.example about pkg@1.2.3 and #12",
        "handle `<T>` and `` a`b `` in C:\\dir",
    ],
)
def test_ordinary_subjects_are_left_as_written(text):
    assert MARKDOWN.text(text, None) == text


@pytest.mark.parametrize(
    ("markup", "text", "written"),
    [
        (MARKDOWN, "thank @user, bump @s/n", "thank `@user`, bump `@s/n`"),
        (MARKDOWN, "see https://a.example/x_y.", "see `https://a.example/x_y`."),
        (MARKDOWN, "![a](b) <img> `open", "!\\[a](b) &lt;img> \\`open"),
        (MARKDOWN, "a\x1b\u202e\x00b\udc80\u2028c", "ab\ufffd c"),
        (MARKDOWN, "$a$ and __init__", "\\$a\\$ and \\_\\_init\\_\\_"),
        (RST, "`a`s name_ |x| *y*", "``a``\\ s name\\_ \\|x\\| \\*y\\*"),
        (RST, ".. include:: secret", "\\ .. include:: secret"),
        (RST, "as follows::", "as follows:\\:"),
    ],
)
def test_markup_in_a_subject_is_disarmed(markup, text, written):
    assert markup.text(text, None) == written


@settings(derandomize=True, max_examples=300, deadline=None)
@given(TEXT, TEXT, TEXT)
def test_commit_text_adds_no_structure(scope, description, footer):
    changes = [change("fix", description, f"s{scope}", f"{footer} "), change("fix", "last", breaking="last")]
    blocks = PARSER.parse(render_notes(ENTRY._replace(changes=changes)).encode().decode())
    inline = [child for block in blocks for child in block.children or ()]
    assert {block.tag for block in blocks if block.type != "fence"} <= {"h2", "h3", "ul", "li", "p", ""}
    assert not any(token.type.startswith("html") for token in blocks + inline)
    assert [block.tag for block in blocks if block.nesting == 1 and block.level == 0] == ["h2", "h3", "ul"]
    assert sum(block.type == "list_item_open" and block.level == 1 for block in blocks) == 2
    assert {token.tag for token in inline} <= {"", "a", "code", "strong"}
    assert sum(token.type == "strong_open" for token in inline) == 1
    assert all(token.attrs["href"].startswith(HOME) for token in inline if token.type == "link_open")
