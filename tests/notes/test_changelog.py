import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from semrel.notes.changelog import add_entry, find_entries
from semrel.notes.commits import Change
from semrel.notes.links import Links
from semrel.notes.render import Entry, render_notes
from semrel.notes.versions import version_key

HOME = "https://github.com/o/r"
COMPARE = f"{HOME}/compare/v1.0.0...v1.1.0"
ENTRY = Entry(
    "1.1.0", "2026-03-02", "v1.1.0", "v1.0.0", [Change("abcdef0", "feat", "", "new", "", "minor", "")], None
)
LINKED = ENTRY._replace(links=Links(HOME))
BODY = "### Features\n\n- new (abcdef0)"
NEW = f"## 1.1.0\n\n{BODY}\n"
OLD = "## 1.0.0\n\n- old\n"


def add(text, entry=ENTRY, path="CHANGELOG.md", tagged=()):
    added = add_entry(text, entry, path, tagged).text
    assert add_entry(added, entry, path, tagged).text == added
    return added


def find_entry(text, version):
    return find_entries(text).get(version_key(version))


@pytest.mark.parametrize("text", [None, ""])
def test_a_new_file_gets_a_title_and_the_notes(text):
    assert add(text, LINKED) == f"# Changelog\n\n{render_notes(LINKED)}"


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("## [1.0.0] - 2020-01-01 [YANKED]", "## [1.1.0] - 2026-03-02"),
        ("### v1.0.0 (2020/01/01)", "### v1.1.0 (2026/03/02)"),
        ("# Version 1.0.0 (6th December, 2020)", "# Version 1.1.0 (2nd March, 2026)"),
        ("## tool 1.0 - Dec 25, 2020", "## tool 1.1.0 - Mar 2, 2026"),
        ("## 1.0.0 (2020-Jul-30)", "## 1.1.0 (2026-Mar-02)"),
        ("## 1.0.0 (30-Jul-2020)", "## 1.1.0 (02-Mar-2026)"),
        ("## 1.0.0 (Sept 30, 2020)", "## 1.1.0 (Mar 2, 2026)"),
        ("## 2020-01-01: 1.0.0", "## 2026-03-02: 1.1.0"),
        ("## @s/n@1.0.0", "## @s/n@1.1.0"),
        ('## 1.0.0 "Code name"', "## 1.1.0"),
        ("## **1.0.0**", "## **1.1.0**"),
        ("## [v1.0.0](https://x.example) (2020-01-01)", f"## [v1.1.0]({COMPARE}) (2026-03-02)"),
        ("## <small>1.0.0 (2020-01-01)</small>", "## <small>1.1.0 (2026-03-02)</small>"),
        ("## 2020-01-01", "## 1.1.0 (2026-03-02)"),
        ("1.0 / 2020-01-01\n===", "1.1.0 / 2026-03-02\n=================="),
        ("v1.0.0:", "v1.1.0:"),
        ("=== 1.0.0 (2020-01-01)", "=== 1.1.0 (2026-03-02)"),
        ("Changes in 1.0.0", "Changes in 1.1.0"),
        ("## 1.0.0 _(2020-01-01)_", "## 1.1.0 _(2026-03-02)_"),
        (f"## [1.0.0]({HOME}/compare/v1.0.0...v0.9.0)", f"## [1.1.0]({COMPARE})"),
    ],
)
def test_the_heading_follows_the_latest_one(old, new):
    added = add(f"{old}\n\n- old\n", LINKED)
    assert added.startswith(f"{new}\n\n")
    assert added.endswith(f")\n\n{old}\n\n- old\n")


def test_sections_bullets_and_spacing_follow_the_file():
    old = "## 1.0.0\n#### Added\n*   old\n"
    assert add(old) == f"## 1.1.0\n#### Added\n*   new (abcdef0)\n\n{old}"


def test_bold_lines_serve_as_sections_where_the_file_has_those():
    old = "## 1.0.0\n\n**Bugfixes**\n- old\n"
    fix = Change("1234567", "fix", "", "mended", "", "patch", "")
    added = add(old, ENTRY._replace(changes=[*ENTRY.changes, fix]))
    assert added == f"## 1.1.0\n\n**Features**\n- new (abcdef0)\n\n**Bugfixes**\n- mended (1234567)\n\n{old}"


def test_a_minor_release_follows_the_last_minor_one():
    old = "### 1.0.1\n\n### Fixes\n\n- a\n\n## 1.0.0\n\n- b\n"
    assert add(old) == f"{NEW}\n{old}"
    assert find_entry(old, "1.0.1") == "### Fixes\n\n- a"


@pytest.mark.parametrize(
    ("above", "below"),
    [
        ("# Changes\n\nWords.\n\n## Upgrading to 1.0.0\n\nMore.\n\n", OLD),
        ("# Tool 1.0 release notes\n\n", OLD),
        ("---\ntitle: 0.1.0\n---\n\n", OLD),
        ("````\n```\n## 0.1.0\n````\n\n<!--\n## 1.1.0\n-->\n\n", OLD),
        ("<!-- next-header -->\n", OLD),
        ("", f'<a name="1.0.0"></a>\n{OLD}'),
        ("## 3.0.0 - TBD\n\n- later\n\n", OLD),
        ("## Unreleased\n\n", OLD),
        ("## Unreleased\n\nNothing yet!\n\n", OLD),
        ("## dev\n\n- \\[Describe your change.\\]\n\n", OLD),
        ("# Latest changes\n\nWords.\n\n", OLD),
        ("## Unreleased\n\n<!-- Add yours\nhere -->\n\n### Fixed\n\n", OLD),
    ],
)
def test_the_entry_goes_just_above_the_latest_release(above, below):
    assert add(above + below) == f"{above}{NEW}\n{below}"


def test_the_entry_stays_out_of_a_fence_that_is_never_closed():
    assert add("# Log\n\n```\ncode") == f"# Log\n\n{render_notes(ENTRY)}\n```\ncode"


@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_line_ends_and_a_bom_are_kept(newline):
    old = "## 1.0.0\n\n- caf\udce9 \x0c\u2028"
    assert add(f"\ufeff{old}".replace("\n", newline)) == f"\ufeff{NEW}\n{old}".replace("\n", newline)


@pytest.mark.parametrize("entry", [ENTRY, LINKED])
def test_a_written_unreleased_section_becomes_the_entry(entry):
    written = "### Python 3.13 support\n\n- by hand"
    rest = f"\n\n{written}\n\n## [1.0.0] - 2020-01-01\n\n- old\n\n[unreleased]: {HOME}/compare/"
    added = add(f"## [Unreleased]{rest}v1.0.0...HEAD\n[1.0.0]: {HOME}\n", entry)
    assert added == (
        f"## [Unreleased]\n\n## [1.1.0] - 2026-03-02{rest}v1.1.0...HEAD\n"
        f"[1.1.0]: {COMPARE}\n[1.0.0]: {HOME}\n"
    )
    assert find_entry(added, "1.1.0") == written
    assert find_entry(added, "1.0.0") == "- old"


def test_an_inline_unreleased_link_moves_on():
    heading = f"## [Unreleased]({HOME}/compare/%s...main)\n\n"
    assert add(heading % "v1.0.0" + OLD) == f"{heading % 'v1.1.0'}{NEW}\n{OLD}"


def test_a_first_release_takes_its_style_from_the_unreleased_heading():
    added = add("## [Unreleased]\n\n- by hand", LINKED)
    assert added == f"## [Unreleased]\n\n## [1.1.0] - 2026-03-02\n\n- by hand\n\n[1.1.0]: {COMPARE}\n"


def test_an_entry_written_ahead_gets_its_date():
    assert add("## 1.1.0 (unreleased)\n\n- a\n") == "## 1.1.0 (2026-03-02)\n\n- a\n"


def test_packages_that_share_a_file_and_a_version_each_get_an_entry():
    added = add(add(OLD, ENTRY._replace(name="core")), ENTRY._replace(name="@s/web"))
    assert added == f"## `@s/web` 1.1.0\n\n{BODY}\n\n## core 1.1.0\n\n{BODY}\n\n{OLD}"


def test_rst_follows_the_files_underlines():
    top = "===\nLog\n===\n\n"
    old = ".. _v1.0.0:\n\nVersion 1.0.0\n~~~~~~~~~~~~~\n\nReleased 2020-01-01\n\nFixed\n^^^^^\n\n* old\n"
    body = f"Released 2026-03-02\n\nFeatures\n^^^^^^^^\n\n* new (`abcdef0 <{HOME}/commit/abcdef0>`__)"
    added = add(top + old, LINKED, "CHANGES.rst")
    assert added == f"{top}Version 1.1.0\n~~~~~~~~~~~~~\n\n{body}\n\n{old}"
    assert find_entry(added, "1.1.0") == body


def test_a_new_rst_file_has_three_levels():
    assert add(None, path="NEWS.rst") == (
        "Changelog\n=========\n\n1.1.0 (2026-03-02)\n------------------\n\n"
        "Features\n~~~~~~~~\n\n- new (abcdef0)\n"
    )


@pytest.mark.parametrize(
    ("version", "body"),
    [("1.3.0-rc.1", "- a"), ("1.3.0", None), ("1.2.10", ""), ("1.2.1", "- b"), ("9.0.0", None)],
)
def test_an_entry_is_found_by_its_whole_version(version, body):
    text = "```\n## 9.0.0\n```\n## v1.3.0rc1\r\n\r\n- a\r\n## 1.2.10\n## 1.2.1\n- b\n## Thanks\nAll.\n"
    assert find_entry(text, version) == body


LINES = [
    "# Log",
    "## [Unreleased]",
    "## [1.0.0]",
    "## 2.0.0 - TBD",
    "0.9.0",
    "---",
    "===",
    "### Added",
    "- a",
]


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.lists(st.sampled_from([*LINES, "", "", "```", "<!--", "-->", "[1.0.0]: u"]), max_size=10))
def test_any_file_keeps_its_lines_and_gains_one_entry(lines):
    added = add("\n".join(lines), LINKED)
    remaining = iter([*added.split("\n"), ""])
    assert all(line in remaining for line in lines)
    assert find_entry(added, "1.1.0")


@pytest.mark.parametrize(
    "heading",
    [
        *("master / unreleased", "Unreleased / TBD", "main (unreleased)", "Not yet released", "vNext"),
        *("x.y.z (unreleased)", "🚧 Unreleased", "Changes since 1.0.0", "tool (development version)"),
        *(
            "1.x.x | Unreleased",
            "Unreleased changes on main",
            "HEAD \u2014 in progress",
            "Latest Changes",
            "dev",
        ),
    ],
)
def test_unreleased_notes_become_the_entry_whatever_their_heading(heading):
    rest = "\n\n- by hand\n\n## 1.0.0 / 2020-01-01\n"
    assert add(f"## {heading}{rest}") == f"## {heading}\n\n## 1.1.0 / 2026-03-02{rest}"


@pytest.mark.parametrize("heading", ["Main changes", "Development", "How to note unreleased work"])
def test_other_sections_are_not_taken_for_unreleased_notes(heading):
    above = f"## {heading}\n\nWords.\n\n"
    assert add(above + OLD) == f"{above}{NEW}\n{OLD}"


@pytest.mark.parametrize(
    ("written", "old", "dated"),
    [
        ("## 1.1.0", "## 1.0.0 (2020-01-01)", "## 1.1.0 (2026-03-02)"),
        ("## [v1.1]", "## [v1.0] - May 5, 2020", "## [v1.1] - March 2, 2026"),
        ("## 1.1.0", "## 1.0.0 / 31.01.2020", "## 1.1.0 / 02.03.2026"),
        ("## 1.1.0", "## 2020-01-01: 1.0.0", "## 2026-03-02: 1.1.0"),
        ("## 1.1.0", "## 1.0.0\n\n_2020-01-01_", "## 1.1.0\n\n_2026-03-02_"),
        ("1.1.0\n-----", "1.0.0 (2020/01/01)\n---", "1.1.0 (2026/03/02)\n------------------"),
        ("## 1.1.0 - YYYY-MM-DD", "## 1.0.0 - 1 Jan 2020", "## 1.1.0 - 2 Mar 2026"),
        ("## 1.1.0-wip", "## 1.0.0", "## 1.1.0"),
        ("## 1.1.0", "## 1.0.0", "## 1.1.0"),
        ("## 1.1.0 (2026-01-01)", "## 1.0.0 (2020-01-01)", "## 1.1.0 (2026-01-01)"),
    ],
)
def test_a_written_entry_is_dated_as_the_others_are(written, old, dated):
    assert add(f"{written}\n\n- a\n\n{old}\n") == f"{dated}\n\n- a\n\n{old}\n"


@pytest.mark.parametrize(
    ("form", "head"),
    [
        ("branches/compare/{new}..{old}", "HEAD"),
        ("branches/compare/{new}%0D{old}#diff", "main"),
        ("-/compare/{old}...{new}?w=1", "1.x"),
        ("compare/{new}..{old}", "HEAD"),
        ("-/compare?from={old}&to={new}", "main"),
        ("branchCompare?baseVersion=GT{old}&targetVersion=GT{new}&_a=files", "HEAD"),
        ("compare/diff?targetBranch=refs%2Ftags%2F{old}&sourceBranch=refs%2Ftags%2F{new}", "HEAD"),
        ("+log/{old}..{new}", "HEAD"),
    ],
)
@pytest.mark.parametrize("first", [False, True])
def test_links_keep_the_form_of_the_files_own(form, head, first):
    def link(label, old, new):
        return f"[{label}]: https://git.example/r/{form.format(old=old, new=new)}\n"

    old = "[1.0.0]: https://git.example/r/src/v1.0.0\n" if first else link("1.0.0", "v0.9.0", "v1.0.0")
    added = add(f"## [Unreleased]\n\n## [1.0.0]\n\n{link('Unreleased', 'v1.0.0', head)}{old}", LINKED)
    assert added.endswith(link("Unreleased", "v1.1.0", head) + link("1.1.0", "v1.0.0", "v1.1.0") + old)


def test_a_branch_in_a_link_becomes_a_tag():
    link = "https://a.example/branchCompare?baseVersion=GTv1.0.0&targetVersion=G"
    assert f"[1.1.0]: {link}Tv1.1.0\n" in add(f"## [Unreleased]\n\n[Unreleased]: {link}Bmain\n")


def test_a_file_that_links_to_tags_goes_on_doing_so():
    old = "".join(f"## [{v}](https://a.example/tags/v{v})\n\n" for v in ("1.0.0", "0.9.0"))
    assert add(old, LINKED).startswith("## [1.1.0](https://a.example/tags/v1.1.0)\n")


CANDIDATES = (
    "## 1.1.0-rc.1\n\nNo notable changes.\n\n"
    "## 1.1.0-rc.0\n\nRead this first.\n\n### Breaking changes\n\n- gone (1234567)\n\n  Use that.\n\n"
    f"### Features\n\n- reworded (7654321)\n- undone (aaaaaaa)\n\n{OLD}"
)
FINAL = ENTRY._replace(
    changes=[*ENTRY.changes, Change("7654321", "feat", "", "worded", "", "minor", "")], reverted=["aaaaaaa0"]
)
CARRIED = "Read this first.\n\n### Breaking changes\n\n- gone (1234567)\n\n  Use that.\n\n"


def test_a_stable_entry_holds_its_prereleases_text_once_and_without_what_was_reverted():
    assert add(CANDIDATES, FINAL) == f"## 1.1.0\n\n{CARRIED}{BODY}\n- reworded (7654321)\n\n{CANDIDATES}"


def test_written_unreleased_notes_are_joined_with_the_prereleases():
    added = add(f"## Unreleased\n\n### Added\n\n- by hand\n\n{CANDIDATES}", FINAL)
    assert find_entry(added, "1.1.0") == f"{CARRIED}### Added\n\n- by hand\n- reworded (7654321)"


def test_a_prerelease_takes_nothing_from_the_one_before():
    assert find_entry(add(CANDIDATES, ENTRY._replace(version="1.1.0-rc.2")), "1.1.0-rc.2") == BODY


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("### Enhancements\n\n  * old\n    - more", "### Enhancements\n\n  * new (abcdef0)"),
        ("* old\n  - more", "### Features\n\n* new (abcdef0)"),
        ("**Fixes:**\n\n- old", "**Features:**\n\n- new (abcdef0)"),
        ("### Fixes:\n\n- old", "### Features:\n\n- new (abcdef0)"),
        ("Thanks, all.\n\n_2020-01-01_\n\n- old", f"_2026-03-02_\n\n{BODY}"),
    ],
)
def test_indents_section_titles_and_datelines_follow_the_file(old, new):
    assert find_entry(add(f"## 1.0.0\n\n{old}\n"), "1.1.0") == new


def test_links_are_defined_below_the_heading_where_the_file_has_them_there():
    top = f"## [Unreleased]\n[Unreleased]: {HOME}/compare/%s...HEAD\n\n"
    old = "".join(f"## [{v}]\n[{v}]: {HOME}/tags/{v}\n\n" for v in ("1.0.0", "0.9.0"))
    new = f"## [1.1.0]\n[1.1.0]: {HOME}/tags/1.1.0\n\n"
    assert add(f"{top % 'v1.0.0'}- a\n\n{old}") == f"{top % 'v1.1.0'}{new}- a\n\n{old}"


DATED = "## 1.0.0 (2020-01-01)\n\n- old\n"


@pytest.mark.parametrize(
    "heading", ["1.0.1 (NEXT)", "1.0.1 (unreleased)", "1.0.1-wip", "1.0.1", "1.1.0-rc.1 (TBD)", "1.1.0 (TBD)"]
)
def test_a_pending_entry_that_the_release_overtakes_becomes_its_entry(heading):
    rest = f"\n\n- needs lib 1.0.1\n\n{DATED}"
    assert add(f"## {heading}{rest}", tagged=["1.0.0"]) == f"## 1.1.0 (2026-03-02){rest}"


def test_an_overtaken_entry_has_its_links_renamed_and_the_user_is_told():
    text = (
        "## [v{0}] ({1})\n\n[Full Changelog](h://a/compare/v1.0.0...v{0})\n\n- [lib](h://lib/1.0.1)\n\n"
        f"{DATED}\n[v{{0}}]: h://a/tree/v{{0}}\n[v11.0.1]: h://a/tree/v11.0.1\n"
    )
    assert add_entry(text.format("1.0.1", "NEXT"), ENTRY, "C.md") == (
        text.format("1.1.0", "2026-03-02"),
        ["C.md: the entry written for 1.0.1 becomes that of 1.1.0."],
    )


@pytest.mark.parametrize("tagged", ["1.0.1", "1.0.2"])
def test_a_pending_entry_that_went_out_earlier_stays_beneath(tagged):
    old = f"## 1.0.1 (TBD)\n\n- a\n\n{DATED}"
    assert add(old, tagged=[tagged]) == f"## 1.1.0 (2026-03-02)\n\n{BODY}\n\n{old}"


def test_the_user_is_told_of_a_pending_entry_that_stays():
    remarks = add_entry(f"## 2.0.0 (TBD)\n\n- a\n\n{DATED}", ENTRY, "C.md").remarks
    assert remarks == ["C.md: the entry written for 2.0.0 stays, and is no part of 1.1.0."]


@pytest.mark.parametrize("heading", ["Unreleased", "1.1.0 (NEXT)", "1.0.1 (NEXT)"])
@pytest.mark.parametrize(
    ("written", "released"),
    [
        ("**Added:**\n\n- Your contribution here\n\n**Fixes:**\n\n- a", "**Fixes:**\n\n- a"),
        ("* a\n* Your contribution here.", "* a"),
        ("* Your contribution here.\n* a", "* a"),
        ("### Added\n- a\n\n### Fixed\n- Nothing yet!", "### Added\n- a"),
        ("### Breaking\n\n- None\n\n### Fixed\n\n- a", "### Breaking\n\n- None\n\n### Fixed\n\n- a"),
        ("**Added:**\n\n- Your contribution here\n\n**Fixes:**", BODY),
    ],
)
def test_placeholders_are_not_released(heading, written, released):
    added = add(f"## {heading}\n\n{written}\n\n{DATED}")
    assert added.endswith(f"## 1.1.0 (2026-03-02)\n\n{released}\n\n{DATED}")


def test_a_pending_entry_holds_its_prereleases_text_too():
    added = add(f"## 1.1.0 (TBD)\n\n  * a\n  * b\n\n## 1.1.0-rc.0\n\n  * b\n  * c\n\n{OLD}")
    assert find_entry(added, "1.1.0") == "  * a\n  * b\n  * c"
