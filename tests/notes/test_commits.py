import pytest

from semrel.notes.commits import Change, largest, read_commits
from tests.support.commits import graph, line, sha


def read_changes(*arguments):
    return read_commits(*arguments).changes


def told(commits):
    return [(change.type, change.description, change.size) for change in read_changes(commits)]


def revert(title, name):
    return f'Revert "{title}"\n\nThis reverts commit {sha(name)}.'


@pytest.mark.parametrize(
    ("message", "size"),
    [
        ("feat: a", "minor"),
        ("FEAT(Api): a", "minor"),
        ("fix(a(b)): c", "patch"),
        ("\ufeffperf: a\r\n", "patch"),
        ("Merged PR 12: feat: a", "minor"),
        ("docs!: a", "major"),
        ("chore(x)!: a", "major"),
        ("chore: a\n\nBREAKING-CHANGE: b", "major"),
        ("fix: a\r\n\r\nBREAKING CHANGE: b\r\n", "major"),
        ("fix: a\n\n```\nnever closed\n\nBREAKING CHANGE: b", "major"),
        ("fix: a\n\n<details> elements now close.\n\nBREAKING CHANGE: b", "major"),
        ("fix: a\n\n<details>\nx\n</details>\n\nBREAKING CHANGE: b", "major"),
        ("fix: a\n\nbreaking change: b", "patch"),
        ("fix: a\n\nThis is no BREAKING CHANGE: b", "patch"),
        ("fix: a\n\n```\nBREAKING CHANGE: b\n```", "patch"),
        ("fix: a\n\n<!--\nBREAKING CHANGE: describe it\n-->", "patch"),
        ("fix: a\n\nBREAKING CHANGE:\n\nSigned-off-by: A", "patch"),
        ("fix: a (#1)\n\n* feat: b\n\n* fix: c", "patch"),
        ("fix: a (#1)\n\n* feat: b\n\nBREAKING CHANGE: c", "major"),
        ("fix(deps): x\n\n> BREAKING CHANGE: b", "patch"),
        ("Bump x\n\n<details>\n<details>\n</details>\n* feat: a\nBREAKING CHANGE: b\n</details>", None),
        ("chore(deps): x\n\n<details>\n<summary>Notes</summary>\n\nBREAKING CHANGE: cut sho", None),
        ("fixup! feat: a\n\n* feat: b", None),
        ("docs: a", None),
        ("feat: ", None),
        ("feat a", None),
        ("Tidy up\n\nfeat: a", None),
        ("", None),
    ],
)
def test_a_message_decides_the_size(message, size):
    assert largest(read_changes(line(message))) == size


def test_a_change_keeps_its_parts():
    assert read_changes(line("Feat(cli)!: add x")) == [
        Change(sha(0), "feat", "cli", "add x", "add x", "major", "Feat(cli)!: add x")
    ]


@pytest.mark.parametrize(
    ("body", "text"),
    [
        ("BREAKING CHANGE: one\r\ntwo\r\n\r\nthree\r\nRefs: #1", "one\ntwo\n\nthree"),
        ("BREAKING CHANGE: one\nCloses #1\nBREAKING CHANGE: two", "one\n\ntwo"),
        ("BREAKING CHANGE:\nNote: one", "Note: one"),
        ("BREAKING CHANGE: use\n```\nkey: value\n```", "use\n```\nkey: value\n```"),
        ("BREAKING CHANGE: one\n\n* fix: next commit\n\nIts body", "one"),
    ],
)
def test_a_breaking_footer_runs_to_the_next_footer(body, text):
    assert read_changes(line(f"feat!: a\n\n{body}"))[0].breaking == text


def test_types_are_configurable():
    changes = read_changes(line("feat: a", "docs: b"), {"Docs": "patch"})
    assert [(change.type, change.size) for change in changes] == [("docs", "patch")]


def test_bullets_count_where_a_squash_has_no_conventional_subject():
    body = '* feat: a\n\n* fix: b\n\nBREAKING CHANGE: c\n\n* wip\n\n* feat: d\n\n* Revert "feat: d"'
    assert told(line(f"Rework (#3)\n\n{body}")) == [("fix", "b", "major"), ("feat", "a", "minor")]


def test_the_log_in_a_squash_by_git_counts():
    log = "".join(f"commit {sha(s)}\nAuthor: A\nDate: now\n\n    {s}\n\n" for s in ("fix: b", "feat: a"))
    assert told(line(f"Squashed commit of the following:\n\n{log}")) == [
        ("fix", "b", "patch"),
        ("feat", "a", "minor"),
    ]


@pytest.mark.parametrize(
    "message",
    [
        revert("something else", 0),
        f"Undo it\n\nThis reverts commit {sha(0)[:7]}.",
        f"fix: undo it\n\nThis reverts commit {sha(0)}.",
        f"revert: no more\n\nRefs: {sha(0)[:8]}",
        revert("feat!: a (#1)", "before a rebase"),
        'Revert "feat!: a (#1)" (#2)',
        'Revert "feat!: a" (#2)',
        "revert: feat!: a (#1) (#2)",
        'revert: "feat!: a"',
    ],
)
def test_a_reverted_commit_and_its_revert_count_for_nothing(message):
    assert told(line("feat!: a (#1)", "fix: b", message)) == [("fix", "b", "patch")]


@pytest.mark.parametrize(
    ("messages", "changes"),
    [
        (["feat: a", revert("feat: a", 0), revert('Revert "feat: a"', 1)], [("feat", "a", "minor")]),
        (["feat: a", 'Revert "feat: a" (#2)', 'Reapply "feat: a" (#3)'], [("feat", "a", "minor")]),
        (["feat: a", 'Revert "feat: a"', 'Revert "Revert "feat: a""', revert("x", 2)], []),
        (["feat: a", 'Revert "feat: a"', "feat: a"], [("feat", "a", "minor")]),
        ([revert("feat!: a", "released")], [("revert", "a", "patch")]),
        ([revert("feat: a", "released"), revert('Revert "feat: a"', 0)], []),
        ([revert("docs: a", "released")], []),
        ([revert('Revert "feat: a"', "released")], [("feat", "a", "minor")]),
        (["revert: use the old parser"], [("revert", "use the old parser", "patch")]),
        (["revert!: drop a"], [("revert", "drop a", "major")]),
        (["fix: a", revert("fix: a", -1)], [("revert", "a", "patch"), ("fix", "a", "patch")]),
        (
            ["fix: a (#7)", 'Revert "fix: a (#5)"'],
            [("revert", "a (#5)", "patch"), ("fix", "a (#7)", "patch")],
        ),
        (["feat: a", f"fix: b\n\nRefs: {sha(0)}"], [("fix", "b", "patch"), ("feat", "a", "minor")]),
        (["feat: a", f"fix: b (#2)\n\n* {revert('feat: a', 0)}"], [("fix", "b (#2)", "patch")]),
    ],
)
def test_reverts_leave_the_net_change(messages, changes):
    assert told(line(*messages)) == changes


def pull_request(title, *later):
    merge = f"Merge pull request #1 from a/b\n\n{title}"
    return graph(
        ("m", "0", "fix: main"), ("a", "m", "feat(x): a"), ("b", "a", "docs: b"), ("M", "mb", merge), *later
    )


MAIN = ("fix", "main", "patch")


@pytest.mark.parametrize(
    ("title", "changes"),
    [
        ("feat: A.", [("feat", "a", "minor"), MAIN]),
        ("feat!: a", [("feat", "a", "major"), MAIN]),
        ("Add a", [("feat", "a", "minor"), MAIN]),
        ("perf: c", [("perf", "c", "patch"), ("feat", "a", "minor"), MAIN]),
    ],
)
def test_a_merge_counts_by_its_title_but_not_twice(title, changes):
    assert told(pull_request(title)) == changes


@pytest.mark.parametrize(
    "later",
    [
        [("r", "M", f"Revert it\n\nThis reverts commit {sha('M')}, reversing\nchanges made to {sha('m')}.")],
        [("r", "M", 'Revert "feat(x): a" (#2)')],
        [("r", "M", revert("feat(x): a", "a"))],
        [("r", "M", revert("feat(x): a", "a")), ("N", "Mr", 'Merge pull request #2\n\nRevert "feat(x): a"')],
    ],
)
def test_a_reverted_pull_request_counts_for_nothing(later):
    assert told(pull_request("feat(x): a", *later)) == [MAIN]


def test_reverting_a_merge_spares_what_its_branch_took_from_main():
    commits = graph(
        ("a", "0", "feat: a"),
        ("m", "0", "fix: main"),
        ("u", "am", "Merge branch 'main' into topic"),
        ("M", "mu", "Merge branch 'topic'"),
        ("r", "M", revert("Merge branch 'topic'", "M")),
    )
    assert told(commits) == [MAIN]


def test_a_history_deeper_than_the_stack_is_read():
    assert len(read_changes(line(*(f"fix: {n}" for n in range(3000))))) == 3000
