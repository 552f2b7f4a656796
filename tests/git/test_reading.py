"""What semrel reads from git."""

import pytest

from semrel.git import log
from semrel.git.process import without_credentials
from semrel.git.repository import Repository
from tests.support.faults import workspace


def commit_bytes(repo, message, header=b""):
    """A commit whose message git has had no chance to mend."""
    start = f"tree {repo.git('write-tree')}\nparent {repo.head}\n".encode()
    people = b"author A <a@example.com> 1 +0000\ncommitter A <a@example.com> 1 +0000\n"
    sha = repo.git(
        "hash-object", "-w", "-t", "commit", "--stdin", stdin=start + people + header + b"\n" + message
    )
    repo.git("update-ref", "HEAD", sha)


@pytest.mark.parametrize("paths", [False, True])
def test_messages_may_be_empty_or_in_any_encoding(repo, paths):
    base = repo.commit().head
    messages = [
        (b"", b"", ""),
        (b"fix: caf\xe9\n", b"", "fix: caf\u00e9\n"),
        (b"", b"", ""),
        ("feat: \u65e5\u672c".encode("shift-jis"), b"encoding Shift_JIS\n", "feat: \u65e5\u672c"),
        (b"fix: odd\n", b"encoding no-such\n", "fix: odd\n"),
    ]
    for number, (raw, header, _) in enumerate(messages):
        repo.write({f"\n{number}": ""} if number else {}).git("add", "-A")
        commit_bytes(repo, raw, header)
    with Repository(repo.path) as repository:
        found = log.commits_since(repository, repo.head, [base], paths=paths)
    assert [(commit.message, commit.paths) for commit, _ in reversed(found)] == [
        (text, (f"\n{number}",) if number and paths else ()) for number, (*_, text) in enumerate(messages)
    ]


def test_the_reader_stays_in_step(repo):
    repo.commit({"large": "x" * 3_000_000, "two\nlines": "odd", "a 1": "small"})
    with Repository(repo.path) as repository:
        names = ["large", "missing 5", "two\nlines", "no\nsuch", "a 1"]
        assert [repository.read(f"HEAD:{name}", 5) for name in names] == [
            b"xxxxx",
            None,
            b"odd",
            None,
            b"small",
        ]
        assert repository.resolve("HEAD") == repo.head
        assert repository.resolve("HEAD") != repo.commit().head == repository.resolve("HEAD")
        assert [repository.resolve(name) for name in ("--all", "HEAD:large", "@{u}", "main")] == [
            None
        ] * 3 + [repo.head]


def test_a_treeless_clone_fetches_nothing_and_says_what_it_lacks(repo, tmp_path, monkeypatch):
    monkeypatch.delenv("GIT_NO_LAZY_FETCH", raising=False)
    workspace(repo).git("config", "uploadpack.allowFilter", "true")
    clone = repo.clone(tmp_path / "clone", "--filter=tree:0")
    remedy = clone.semrel("next", "-p", "p0", code=1).err.partition(": git ")[2]
    clone.git(*remedy.split())
    assert clone.semrel("next", "-p", "p0").out == "1.1.0\n"


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        ("to 'https://user:p@ss@example.com/a@b.git'", "to 'https://example.com/a@b.git'"),
        ("HTTP://token@example.com", "HTTP://example.com"),
        ("ftp://user:secret@example.com/", "ftp://example.com/"),
        ("ssh://git@example.com:22/a.git", "ssh://git@example.com:22/a.git"),
        ("git@example.com:a.git", "git@example.com:a.git"),
    ],
)
def test_credentials_are_left_out(text, shown):
    assert without_credentials(text) == shown
