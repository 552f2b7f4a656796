"""What semrel reads from a repository."""

import os
import re
from functools import cached_property
from pathlib import Path
from types import TracebackType
from typing import NamedTuple, Self

from semrel.errors import InputError, ReleaseError
from semrel.git.objects import Reader
from semrel.git.process import UNFLUSHED, GitError, Runner, Running

_TAGS = ("show-ref", "--tags", "--dereference")
_INDEX = ("ls-files", "-z", "--stage", "-v")
_MOST_FETCHES = 50  # Each is a round trip, so beyond these one fetch of everything is quicker.
_SUBMODULE = b"160000"
_LARGEST_TREE = 1 << 26
_PLACES = (("--absolute-git-dir",), ("--git-common-dir",), ("--git-path", "hooks"), ("--git-path", "index"))


class Entry(NamedTuple):
    """A file of the index or of a commit. `state` is its letter in `git ls-files -v`."""

    mode: str
    sha: str
    state: str = "H"

    @property
    def skipped(self) -> bool:
        """Marked skip-worktree, as the files are that a sparse checkout leaves off the disk."""
        return self.state in "Ss"

    @property
    def assumed(self) -> bool:
        """Marked assume-unchanged."""
        return self.state.islower()

    @property
    def conflicted(self) -> bool:
        return self.state in "Mm"


class TagRef(NamedTuple):
    name: str
    commit: str
    reachable: bool


class Repository:
    """A work tree and its git directory. Use it in a `with` block, which ends its reader process."""

    def __init__(self, folder: Path) -> None:
        if not folder.is_dir():
            raise InputError(f"{folder} is not a folder.", "Name a folder inside a git repository.")
        here = folder.resolve()
        shallow, up, places, self.head = _locate(here)
        self.shallow = shallow == "true"
        self.root = (here / up).resolve()
        self.git_dir, self.common_dir, self._hooks, self.index_file = (
            (here / place).resolve() for place in places
        )
        self.here = here.relative_to(self.root).as_posix()
        # Where these are set, they may be relative to a folder other than the root.
        absolute = {"GIT_DIR": self.git_dir, "GIT_WORK_TREE": self.root}
        self.git = Runner(self.root, {name: str(absolute[name]) for name in absolute if name in os.environ})
        self.objects = Reader(self.git)
        self.may_fetch = False  # Set where the user has asked for the network, as with --push.
        self._fetches = 0
        self._started: dict[tuple[str, ...], Running] = {}

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: object, trace: TracebackType | None) -> None:
        self.objects.close()
        while self._started:
            self._started.popitem()[1].end()

    def read_ahead(self, *, only_commits: bool = False) -> None:
        """Start the queries that every command begins with, so that git works while Python imports."""
        commits = [("rev-list", self.head, "--")] if self.head else []
        for query in commits if only_commits else (_TAGS, *commits, _INDEX):
            self._started[query] = self._start(*query)
            self._started[query].widen_pipe()

    def _start(self, *query: str) -> Running:
        """An answer that was read ahead is used once: the next may be asked for after a write."""
        return self._started.pop(query, None) or self.git.start(*query, env=UNFLUSHED)

    def resolve(self, revision: str) -> str | None:
        """The commit that a name stands for now."""
        found = self.objects.find(f"{revision}^{{commit}}", 0)
        return found.sha if found else None

    def is_ancestor(self, older: str, newer: str) -> bool:
        return not self.git.text("rev-list", "-1", older, f"^{newer}")

    def branch(self) -> str | None:
        """The full name of the current branch; None on a detached HEAD."""
        return self.git.text("symbolic-ref", "--quiet", "HEAD", accept=(0, 1)) or None

    def tags(self, commit: str | None) -> list[TagRef]:
        """Every tag, and whether `commit` reaches it."""
        # This walk takes half the time of `for-each-ref --merged`, which opens every tag.
        walk = self._start("rev-list", commit, "--") if commit else None
        # An annotated tag comes twice: as itself, and then with `^{}` as what it points at.
        listing = self._start(*_TAGS).output(accept=(0, 1)).replace(b"^{}\n", b"\n")
        words = os.fsdecode(listing.replace(b" refs/tags/", b"\n")).split("\n")[:-1]
        targets = dict(zip(words[1::2], words[::2], strict=True))
        unreached = set(targets.values())
        if walk:
            walk.cross_off(unreached)
        return [TagRef(name, sha, sha not in unreached) for name, sha in targets.items()]

    def index(self) -> dict[str, Entry]:
        entries = {}
        for record in os.fsdecode(self._start(*_INDEX).output()).split("\0")[:-1]:
            about, path = record.split("\t", 1)
            state, mode, sha, _ = about.split(" ")
            entries[path] = Entry(mode, sha, state)
        return entries

    def tree(self, commit: str) -> dict[str, Entry]:
        entries = {}
        for record in self.git.text("ls-tree", "-z", "-r", commit).split("\0")[:-1]:
            about, path = record.split("\t", 1)
            mode, _, sha = about.split(" ")
            entries[path] = Entry(mode, sha)
        return entries

    def read(self, name: str, limit: int) -> bytes | None:
        """The start of an object such as `COMMIT:path`. None if the clone has none."""
        found = self.objects.find(name, limit)
        return found.content if found else None

    @cached_property
    def partial(self) -> bool:
        return any((self.common_dir / "objects" / "pack").glob("*.promisor"))

    def lacks(self, commit: str, path: str) -> bool:
        """Whether a file that could not be read was there at the commit, or may have been."""
        if (sha := self.resolve(commit)) is None:
            return False
        folder, _, name = path.rpartition("/")
        tree = self.read(f"{sha}:{folder}", _LARGEST_TREE)
        if tree is None:
            return not folder or self.lacks(sha, folder)
        wanted = os.fsencode(name)
        entries = re.finditer(rb"(?s)([0-7]+) ([^\0]+)\0.{%d}" % (len(sha) // 2), tree)
        return wanted in tree and any(entry[2] == wanted and entry[1] != _SUBMODULE for entry in entries)

    def fetched(self, name: str) -> bool:
        """Have git fetch an object that a partial clone lacks, if that is allowed. True if it is here now."""
        if not (self.may_fetch and self.partial) or self._fetches >= _MOST_FETCHES:
            return False
        self._fetches += 1
        try:
            self.git.run("cat-file", "-s", name)
        except GitError:
            self.may_fetch = False
        return self.may_fetch

    @property
    def refetch(self) -> str:
        """The remedy for what a partial clone lacks."""
        promisors = (
            key[7:-9] for key in self.config if key.startswith("remote.") and key.endswith(".promisor")
        )
        return f"Fetch the rest: git fetch --refetch --no-filter {next(promisors, 'origin')}"

    def require_whole(self, what: str) -> None:
        if self.partial:
            raise UnfetchedError(self, what) from None

    def changed_files(self) -> dict[str, str]:
        """The tracked files that differ from HEAD, each with its two letters in `git status --short`."""
        options = ("-z", "--porcelain", "--no-renames", "--untracked-files=no", "--ignore-submodules=dirty")
        listing = self.git.text("status", *options, env={"GIT_OPTIONAL_LOCKS": "0"})
        return {record[3:]: record[:2] for record in listing.split("\0") if record}

    def untracked_files(self) -> set[str]:
        """Those that git does not ignore."""
        return set(self.git.text("ls-files", "-z", "--others", "--exclude-standard").split("\0")[:-1])

    def ignores(self, path: str) -> bool:
        return bool(self.git.text("check-ignore", "--", path, accept=(0, 1)))

    def names(self) -> list[str]:
        """What the repository is called: here, and at its remote."""
        url = self.config.get(f"remote.{self.remote(None)}.url", "").rstrip("/").removesuffix(".git")
        return list(filter(None, [self.root.name, url.replace(":", "/").rpartition("/")[2]]))

    def hooks_folder(self) -> Path:
        return self._hooks

    @cached_property
    def config(self) -> dict[str, str]:
        records = (record.partition("\n") for record in self.git.text("config", "-z", "--list").split("\0"))
        return {name: value if valued else "true" for name, valued, value in records}

    def enabled(self, setting: str) -> bool:
        return self.config.get(setting, "").lower() not in ("", "false", "no", "off", "0")

    def remote(self, branch: str | None) -> str | None:
        """The remote that git would push the branch to."""
        name = (branch or "").removeprefix("refs/heads/")
        for setting in (f"branch.{name}.pushremote", "remote.pushdefault", f"branch.{name}.remote"):
            if self.config.get(setting, ".") != ".":
                return self.config[setting]
        known = [key[7:-4] for key in self.config if key.startswith("remote.") and key.endswith(".url")]
        return "origin" if "origin" in known else known[0] if len(known) == 1 else None


class UnfetchedError(ReleaseError):
    """A partial clone lacks what is needed to tell `what`."""

    def __init__(self, repository: Repository, what: str) -> None:
        super().__init__(f"This is a partial clone, and it does not show {what}.", repository.refetch)


def opened(folder: Path | Repository) -> Repository:
    return folder if isinstance(folder, Repository) else Repository(folder)


def _locate(folder: Path) -> tuple[str, str, list[str], str | None]:
    """Whether the clone is shallow, the way up to its root, the `_PLACES`, and HEAD."""
    git = Runner(folder)
    asked = ["--is-inside-work-tree", "--is-shallow-repository", "--show-cdup"]
    asked += [word for place in _PLACES for word in place]
    try:
        answer = git.text("rev-parse", *asked, "--verify", "--quiet", "HEAD", accept=(0, 1))
    except GitError as error:
        raise InputError(
            f"{folder} is not in a git repository that can be used.\n{error.output}",
            "Run semrel in your project's clone, name it with -C PATH, or start one with: git init",
        ) from None
    if not answer.startswith("true"):
        raise InputError(f"{folder} has no work tree.", "Run semrel in a checkout.")
    _, shallow, up, *places = answer.split("\n")
    head = None if places[-1].strip("0123456789abcdef") else places.pop()
    if len(places) != len(_PLACES):  # A folder has a line break in its name.
        places = [git.text("rev-parse", *place) for place in _PLACES]
    return shallow, up, places, head
