"""Short words for building histories: changes, branches, and the ways to move commits between them."""

import re

from tests.support.repo import package_json

LINES = "".join(f"line {number}\n" for number in range(40))


def start(repo, kind="manifest"):
    """1.2.3 on main, in package.json or in the tag alone."""
    manifest = {"package.json": package_json("app", "1.2.3")} if kind == "manifest" else {}
    return repo.commit({"shared.txt": LINES, **manifest}, "chore: start", tags="v1.2.3")


def change(repo, message, folder="."):
    """A commit that adds a file of its own. Returns its id."""
    name = re.sub(r"\W+", "-", message.partition("\n")[0])
    return repo.commit({f"{folder}/{name}.txt": f"{message}\n"}, message).head


def edit(repo, message, line, text="changed"):
    """A commit that changes one line of the file that all branches share."""
    return repo.replace("shared.txt", f"line {line}\n", f"{text} {line}\n").commit(message=message).head


def branch(repo, name, at="HEAD"):
    repo.git("switch", "-q", "-c", name, at)
    return repo


def switch(repo, name):
    repo.git("switch", "-q", name)
    return repo


def merge(repo, name, message=None):
    repo.git("merge", "-q", "--no-ff", *(["-m", message] if message else ["--no-edit"]), name)
    return repo.head


def squash(repo, name, message=None):
    """Without a message, git's own log of the squashed commits."""
    repo.git("merge", "-q", "--squash", name)
    repo.git("commit", "-q", *(["-m", message] if message else ["--no-edit"]))
    return repo.head


def pick(repo, *arguments):
    """An hour later, so that the copy never has its original's id."""
    later = int(repo.git("log", "-1", "--format=%ct")) + 3600
    repo.git("cherry-pick", *arguments, env={"GIT_COMMITTER_DATE": f"{later} +0000"})
    return repo.head


def upcoming(repo, *arguments):
    """The next version, or None. `next`, `status` and a dry run of `bump` must agree on it."""
    releases = repo.semrel("next", "--json", *arguments).json["releases"]
    assert repo.semrel("bump", "--dry-run", "--json", *arguments).json["releases"] == releases
    version = releases[0]["version"] if releases else None
    if not arguments:
        assert repo.packages()[0]["next"] == version
    return version


def refusal(repo, *arguments):
    """What `next` and `bump` both say when they refuse. Nothing may change."""
    before = repo.state()
    said = repo.semrel("next", *arguments, code=1).err
    assert repo.semrel("bump", *arguments, code=1).err.replace(" Nothing was changed.", "") == said
    if not arguments:
        status = repo.semrel("status", "--json")
        assert status.json["packages"][0]["next"] is None
        assert said.removeprefix("error: ") in status.err
    assert repo.state() == before
    return said


def listed(repo, *arguments):
    return sorted(
        change["description"] for change in repo.semrel("notes", "--json", *arguments).json["changes"]
    )
