"""What semrel reads from a repository."""

import os
from functools import cached_property
from pathlib import Path
from types import TracebackType
from typing import NamedTuple, Self

from semrel.errors import InputError
from semrel.git.process import GitError, Runner, Running

_OPERATIONS = {
    "MERGE_HEAD": "merge",
    "rebase-merge": "rebase",
    "rebase-apply": "rebase",
    "CHERRY_PICK_HEAD": "cherry-pick",
    "REVERT_HEAD": "revert",
}
_CHUNK = 1 << 20


class Entry(NamedTuple):
    """A file of the index or of a commit. A sparse checkout leaves `skipped` ones off the disk."""

    mode: str
    sha: str
    skipped: bool = False


class TagRef(NamedTuple):
    name: str
    commit: str
    reachable: bool


class Repository:
    """A work tree and its git directory. Use it in a `with` block, which ends its reader process."""

    def __init__(self, folder: Path) -> None:
        if not folder.is_dir():
            raise InputError(f"{folder} is not a folder.", "Name a folder inside a git repository.")
        asked = ("--is-shallow-repository", "--show-cdup", "--absolute-git-dir", "--git-common-dir")
        try:
            lines = (
                Runner(folder)
                .text(
                    "rev-parse", "--is-inside-work-tree", *asked, "--verify", "--quiet", "HEAD", accept=(0, 1)
                )
                .split("\n")
            )
        except GitError as error:
            raise InputError(
                f"{folder.resolve()} is not in a git repository that can be used.\n{error.output}",
                "Run semrel in your project's clone, name it with -C PATH, or start one with: git init",
            ) from None
        if lines[0] != "true":
            raise InputError(f"{folder.resolve()} has no work tree.", "Run semrel in a checkout.")
        here = folder.resolve()
        self.shallow = lines[1] == "true"
        self.root = (here / lines[2]).resolve()
        self.git_dir = Path(lines[3])
        self.common_dir = (here / lines[4]).resolve()
        self.head = lines[5] if len(lines) > 5 else None
        self.here = here.relative_to(self.root).as_posix()
        self.git = Runner(self.root)
        self._reader: Running | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: object, error: object, trace: TracebackType | None) -> None:
        if self._reader:
            self._reader.close()

    def resolve(self, revision: str) -> str | None:
        """The commit that a name stands for now."""
        wanted = f"{revision}^{{commit}}"
        return self.git.text("rev-parse", "-q", "--verify", "--end-of-options", wanted, accept=(0, 1)) or None

    def is_ancestor(self, older: str, newer: str) -> bool:
        return not self.git.text("rev-list", "-1", older, f"^{newer}")

    def branch(self) -> str | None:
        """The full name of the current branch; None on a detached HEAD."""
        return self.git.text("symbolic-ref", "--quiet", "HEAD", accept=(0, 1)) or None

    def tags(self, commit: str | None) -> list[TagRef]:
        """Every tag, and whether `commit` reaches it."""
        listing = ("for-each-ref", "--format=%(refname)", f"--merged={commit}", "refs/tags")
        merged = self.git.start(*listing) if commit else None
        targets: dict[str, str] = {}
        for line in self.git.text("show-ref", "--tags", "--dereference", accept=(0, 1)).split("\n"):
            if line:
                sha, ref = line.split(" ", 1)
                targets[ref.removesuffix("^{}")] = sha
        reached = set(os.fsdecode(merged.output()).split("\n")) if merged else set()
        return [TagRef(ref[len("refs/tags/") :], sha, ref in reached) for ref, sha in targets.items()]

    def index(self) -> dict[str, Entry]:
        entries = {}
        for record in self.git.text("ls-files", "-z", "--stage", "-t").split("\0")[:-1]:
            about, path = record.split("\t", 1)
            state, mode, sha, _ = about.split(" ")
            entries[path] = Entry(mode, sha, state == "S")
        return entries

    def tree(self, commit: str) -> dict[str, Entry]:
        entries = {}
        for record in self.git.text("ls-tree", "-z", "-r", commit).split("\0")[:-1]:
            about, path = record.split("\t", 1)
            mode, _, sha = about.split(" ")
            entries[path] = Entry(mode, sha)
        return entries

    def read(self, name: str, limit: int) -> bytes | None:
        """The start of an object such as `COMMIT:path`. One process serves every call."""
        if "\n" in name:
            return None
        if self._reader is None:
            self._reader = self.git.start("cat-file", "--batch", env={"GIT_NO_LAZY_FETCH": "1"}, piped=True)
        requests, replies = self._reader.process.stdin, self._reader.process.stdout
        assert requests
        assert replies
        requests.write(os.fsencode(name) + b"\n")
        requests.flush()
        header = replies.readline()
        if not header:  # git gives up on an object that a partial clone lacks.
            self._reader.close()
            self._reader = None
        size = header.rpartition(b" ")[2].strip()
        if not size.isdigit():
            return None
        content = replies.read(min(int(size), limit))
        for left in range(int(size) + 1 - len(content), 0, -_CHUNK):
            replies.read(min(left, _CHUNK))
        return content

    def changed_files(self) -> list[str]:
        """The tracked files that differ from HEAD, staged or not."""
        options = ("-z", "--porcelain", "--no-renames", "--untracked-files=no", "--ignore-submodules=dirty")
        listing = self.git.text("status", *options, env={"GIT_OPTIONAL_LOCKS": "0"})
        return [record[3:] for record in listing.split("\0") if record]

    def ignores(self, path: str) -> bool:
        return bool(self.git.text("check-ignore", "--", path, accept=(0, 1)))

    def files_holding(self, text: str, within: list[str]) -> list[str]:
        options = ("-z", "-I", "--files-with-matches", "--fixed-strings", "--no-color")
        paths = (f":(literal){folder}" for folder in within)
        return self.git.text("grep", *options, "-e", text, "--", *paths, accept=(0, 1, 128)).split("\0")[:-1]

    def operation(self) -> str | None:
        """The merge, rebase or the like that is under way."""
        return next((name for mark, name in _OPERATIONS.items() if (self.git_dir / mark).exists()), None)

    def hooks_folder(self) -> Path:
        return self.root / self.git.text("rev-parse", "--git-path", "hooks")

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
