import pytest

from semrel.notes.commits import DEFAULT_TYPES, ReleaseAs, Unclear, read_commits
from tests.support.commits import graph, line, sha

LOG = f"Squashed commit of the following:\n\ncommit {sha(9)}\nAuthor: A\nDate: now\n\n    feat: add paging\n"
PREFIXES = [
    *(
        "✨ ",
        "✨",
        "⚡\ufe0f ",
        "👩\u200d💻 ",
        ":sparkles: ",
        ":sparkles:",
        ":+1: :tada: ",
        "PROJ-12 ",
        "PROJ-12: ",
    ),
    *("[PROJ-12] ", "[PROJ-12]", "[PROJ-12]: ", "(PROJ-12) ", "PROJ-12 - ", "PROJ-12 | ", "PROJ-12/", "#12 "),
    *(
        "PROJ-12 \u2013 ",
        "{PROJ-12} ",
        "<PROJ-12> ",
        "AB#12 ",
        "o/r#12: ",
        "sc-12 ",
        "A-1, B-2: ",
        "[A-1][B-2] ",
    ),
    *(
        "PROJ-12 ✨ ",
        "✨ [PROJ-12] ",
        "PROJ-12 :sparkles: ",
        "Issue #12: ",
        "NO-TICKET ",
        "CU-86ab1 ",
        "PROJ-12:",
    ),
    *("*PROJ-12* ", '"PROJ-12" ', "`PROJ-12` ", "PROJ-12) ", "|PROJ-12| ", "PROJ-12 => ", "#PROJ-12 "),
]


def told(*messages):
    return [(c.type, c.scope, c.description, c.size) for c in read_commits(line(*messages)).changes]


@pytest.mark.parametrize("prefix", PREFIXES)
def test_a_ticket_or_an_emoji_hides_no_type(prefix):
    assert told(f"{prefix}feat(api): add paging") == [("feat", "api", "add paging", "minor")]
    assert told(f"{prefix}fix:x") == [("fix", "", "x", "patch")]
    assert told(f"{prefix}feat: a", f'Revert "{prefix}feat: a"') == []
    assert told("feat: a", f'{prefix}Revert "feat: a"') == []


@pytest.mark.parametrize(
    ("subject", "size"),
    [
        ("feat (api): x", "minor"),
        ("feat(api):x", "minor"),
        ("feat(api) : x", "minor"),
        ("feat[api]: x", "minor"),
        ("feat:(api): x", "minor"),
        ("feat(api)\uff1ax", "minor"),
        ("feat(api) ✨: x", "minor"),
        ("feat!(api): x", "major"),
        ("feat (api) !: x", "major"),
        ("feat(api):! x", "major"),
        ("[A-1] docs!(api):x", "major"),
    ],
)
def test_a_slip_in_the_punctuation_still_counts(subject, size):
    assert [change[1:] for change in told(subject)] == [("api", "x", size)]


@pytest.mark.parametrize(
    "message",
    [
        "Merged in paging (pull request #12)\n\nfeat: add paging\n\n* fix: typo\n\nApproved-by: A",
        "Merged in paging (pull request #12)\n\nPaging\n\n* feat: add paging\n* wip",
        "Merge pull request #12 from a/paging\n\nfeat: add paging",
        "Merge branch 'paging' into 'main'\n\nfeat: add paging\n\nSee merge request a/b!12",
        "Merge pull request 'feat: add paging' (#12) from paging into main\n\nReviewed-on: https://a.example",
        "Pull request #12: feat: add paging\n\nMerge in A/b from paging to main",
        f"Pull request #12: Paging\n\nMerge in A/b from paging to main\n\n{LOG}",
        f"Merge pull request #12 in A/b from paging to main\n\n{LOG}",
        "Merged PR 12: PROJ-1 feat: add paging",
        "Merged PR 12: Paging\n\n- feat: add paging\n\nRelated work items: #1",
        'Merge "feat: add paging" into stable',
        "Merge #12\n\n12: feat: add paging r=a a=b",
        "PROJ-12: Paging for long lists (#7)\n\n* feat: add paging\n\n* docs: paging",
        "ENG12: Paging (#7)\n\n* ✨ feat: add paging",
    ],
)
def test_every_hosts_squash_counts(message):
    assert told(message) == [("feat", "", "add paging", "minor")]


@pytest.mark.parametrize(
    ("message", "description"),
    [
        ("Read TOML only\n\nBREAKING CHANGE: no INI", "Read TOML only"),
        ("Read TOML only\nBREAKING-CHANGES: no INI", "Read TOML only"),
        ("config: TOML only\n\nBREAKING CHANGE:no INI", "config: TOML only"),
        ("BREAKING CHANGE: no INI", "no INI"),
        ("BREAKING-CHANGE: no INI", "no INI"),
        ("Merged PR 1: BREAKING CHANGE: no INI", "no INI"),
        ("feat: a\n\nBREAKING CHANGES:\n\nno INI", "a"),
        ("Tidy (#1)\n\nBREAKING CHANGE: no INI\n\n* docs: a", "Tidy (#1)"),
        ("Tidy (#1)\n\n* BREAKING CHANGE: no INI\n\n* docs: a", "no INI"),
    ],
)
def test_a_breaking_line_counts_wherever_it_stands(message, description):
    (change,) = read_commits(line(message)).changes
    assert (change.size, change.description, change.breaking) == ("major", description, "no INI")


@pytest.mark.parametrize(
    "trailers", ["Reviewed-by: A", "Closes #1, #2\nX-Build: 12", "Jira: AB-1", "Signed-off-by: A\n\n* wip"]
)
def test_prose_that_looks_like_a_footer_ends_nothing(trailers):
    text = "One.\n\nBefore: a\nAfter: b\n\nSide-effect: none\nissue #3 says why\n\nFixes: are yours\nNote: c"
    assert read_commits(line(f"feat: a\n\nBREAKING CHANGE: {text}\n\n{trailers}")).changes[0].breaking == text


@pytest.mark.parametrize(
    "message",
    [
        "Fix the parser",
        "Fix :stack in the README",
        "fix::parse is public",
        "Fix a breaking change in the parser",
        "Feature flags are read once",
        "parser: handle tabs",
        "text: wrap it",
        "Minor tweaks",
        "Break long lines",
        "Update dependency a to v2 (major)",
        "Update docs\n\nFix: lock it first\nfix: #12",
        "Update docs\n\nBREAKING CHANGE: none",
        "Update docs\n\n## Breaking changes\n\nN/A",
        "docs: a (#1)\n\n* fix: review",
        "See https://a.example/fix:x",
    ],
)
def test_ordinary_prose_neither_counts_nor_is_reported(message):
    reading = read_commits(line(message))
    assert (reading.changes, reading.unclear) == ([], [])


@pytest.mark.parametrize(
    "message",
    [
        *("feature: a", "feat a", "feat(api) a", "feat(api: a", "fix - a", "[fix] a", "fxi: a", "feet: a"),
        *(
            "Feat/paging (#1)",
            "WIP: feat: a",
            "[Revert] feat: a",
            "BREAKING: a",
            "[breaking] fix: a",
            "feat:",
        ),
        *("fix: a\n\nBreaking change: b", "fix: a\n\n**BREAKING CHANGE**: b", "fix: a (#1)\n\n* feat!: b"),
        *("break: a", "breaking(api): a", "major: a", "Minor: a", "patch: a", "bugfix: a", "hotfix: a"),
        *("[minor] a", "Add paging #minor", "Add paging +semver: major"),
        *("Tidy up\n\nfeat: a", "ui: a (#1)\n\n* feat: b", "chore: a\n\nRelease-As: next"),
    ],
)
def test_what_looks_meant_to_count_is_reported(message):
    assert read_commits(line(message)).unclear == [Unclear(sha(0), message.partition("\n")[0])]


def test_a_configured_type_is_not_reported():
    assert read_commits(line("feature: a"), {**DEFAULT_TYPES, "feature": "none"}).unclear == []


def test_release_as_counts_unless_quoted_or_reverted():
    commits = line(
        "chore: a\n\nRelease-As: 2.0.0",
        "Go\n\n* wip\n\nrelease-as: v3.0.0-rc.1\n\n* wip",
        "docs: b\n\n```\nRelease-As: 4.0.0\n```",
        "chore: c\n\nRelease-As: 5.0.0",
        'Revert "chore: c"',
    )
    assert read_commits(commits).release_as == [ReleaseAs(sha(1), "3.0.0-rc.1"), ReleaseAs(sha(0), "2.0.0")]


def test_a_change_knows_that_it_was_a_bullet():
    changes = read_commits(line("fix(a): b", "Tidy (#5)\n\n* fix(web): c")).changes
    assert [(change.scope, change.from_bullet) for change in changes] == [("web", True), ("a", False)]


def test_untyped_commits_leave_out_releases_merges_and_what_was_reverted():
    subjects = ["Add paging", "1.2.3", "Release v1.2.4", "Bump version", "fixup! Add paging", "docs: a"]
    commits = line(*subjects, "Oops", 'Revert "Oops"', "Bump serde to 1.2.3")
    commits = graph(("M", [8, "x"], "Merge branch 'x'")) + commits
    assert [c.description for c in read_commits(commits).listed] == ["Bump serde to 1.2.3", "Add paging"]


@pytest.mark.parametrize(
    ("subject", "is_listed"),
    [
        ("Mark version 5.7.1", False),
        ("Release 8.5.2 version", False),
        ("Release app 1.2.0", False),
        ("Bump version: 1.2.3 → 1.3.0", False),
        ("[maven-release-plugin] prepare release app-parent-2.1.0", False),
        ("[maven-release-plugin] prepare for next development iteration", False),
        ("Back to development (#7)", False),
        ("Update `CHANGELOG.md` [ci skip]", False),
        ("📝 Update release notes", False),
        ("prepared the 3.1.0 release", False),
        ("This is 6.5-dev", False),
        ("Updates CHANGELOG", False),
        ("Update serde 1.2.0", True),
        ("Python 3.13", True),
        ("Update tap version", True),
        ("Update development dependencies", True),
        ("Release the lock", True),
        ("Add --version", True),
    ],
)
def test_the_chores_of_a_release_are_not_listed(subject, is_listed):
    assert bool(read_commits(line(subject)).listed) == is_listed


@pytest.mark.parametrize(
    ("others", "left_out"),
    [
        (["Add a"], 1),
        (["Add a", "mem: b"], 0),
        (["Add a", "mem: b", *["docs: c"] * 5], 0),
        (["Add a", "mem: b", *["docs: c"] * 6], 2),
        (["Add a", "mem: b", *["build(deps): bump c"] * 9], 0),
        (["Bump a from 1 to 2", "Bump b from 1 to 2"], 2),
        (["break: a", *["docs: c"] * 9], 0),
    ],
)
def test_untyped_commits_are_listed_if_they_are_a_good_share_or_look_meant_to_count(others, left_out):
    reading = read_commits(line("fix: a", *others))
    assert len(reading.left_out) == left_out
    assert len(reading.listed) == 1 + len(reading.untyped) - left_out
