"""What semrel changes in a repository. Commits and tags go through git, so hooks and signing apply."""

import os
import tempfile
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from semrel.git.process import GitError
from semrel.git.repository import Entry, Repository

_NO_EDITOR = {"GIT_EDITOR": ":"}


def has_identity(repository: Repository) -> bool:
    asked = [repository.git.start("var", f"GIT_{role}_IDENT") for role in ("AUTHOR", "COMMITTER")]
    try:
        for running in asked:
            running.output()
    except GitError:
        return False
    return True


def set_entries(
    repository: Repository, entries: Mapping[str, Entry | None], index: Path | None = None
) -> None:
    """Put entries into the index, or take them out where they are None."""
    gone = Entry("0", "0" * len(repository.head or ""))
    records = (f"{(entry or gone).mode} {(entry or gone).sha}\t{path}\0" for path, entry in entries.items())
    listing = os.fsencode("".join(records))
    repository.git.run("update-index", "-z", "--index-info", stdin=listing, env=_using(index))
    refresh(repository, index)


def refresh(repository: Repository, index: Path | None = None) -> None:
    """Let the index see that files are unchanged. That is only a cache, so a failure does not matter."""
    repository.git.run("update-index", "-q", "--refresh", env=_using(index), accept=(0, 1, 128))


def store(repository: Repository, content: bytes) -> str:
    return repository.git.text("hash-object", "-w", "--no-filters", "--stdin", stdin=content)


def unstage_all(repository: Repository, index: Path) -> None:
    repository.git.run("read-tree", "-i", "--reset", "HEAD", env=_using(index))


def stage(repository: Repository, paths: Iterable[str], index: Path) -> None:
    repository.git.run("update-index", "--add", "-z", "--stdin", stdin=_listed(paths), env=_using(index))


def check_out(repository: Repository, paths: Iterable[str]) -> None:
    repository.git.run("checkout-index", "--force", "--index", "-z", "--stdin", stdin=_listed(paths))


def commit(repository: Repository, message: str, index: Path, *, sign: bool) -> None:
    options = ("--quiet", "--cleanup=whitespace", "--file=-", *(["--gpg-sign"] if sign else []))
    repository.git.run("commit", *options, stdin=os.fsencode(message), env=_using(index) | _NO_EDITOR)


def differences(repository: Repository, old: str, new: str) -> dict[str, tuple[Entry | None, Entry | None]]:
    """Each changed path, with its entry before and after."""
    fields = repository.git.text("diff-tree", "-r", "-z", "--no-renames", "--no-abbrev", old, new).split("\0")
    changed = {}
    for about, path in zip(fields[::2], fields[1::2], strict=False):
        old_mode, new_mode, old_sha, new_sha, _ = about[1:].split(" ")
        before, after = Entry(old_mode, old_sha), Entry(new_mode, new_sha)
        changed[path] = (before if int(old_mode) else None, after if int(new_mode) else None)
    return changed


def tag(repository: Repository, names: Sequence[str], target: str, *, sign: bool) -> None:
    """Make annotated tags, each with its name as its message."""
    signed = sign or repository.enabled("tag.gpgsign") or repository.enabled("tag.forcesignannotated")
    if len(names) > 1 and not signed:
        _tag_at_once(repository, names, target)
        return
    for name in names:
        options = ("--file=-", *(["--sign"] if sign else []))
        repository.git.run(
            "tag", *options, "--", name, target, stdin=os.fsencode(name + "\n"), env=_NO_EDITOR
        )
        # git 2.35 to 2.43 report a failed SSH signature, and then make an unsigned tag all the same.
        if signed and b"\n-----BEGIN " not in repository.git.run("cat-file", "tag", f"refs/tags/{name}"):
            raise GitError("tag", f"{name} could not be signed; see user.signingKey", 1)


def _tag_at_once(repository: Repository, names: Sequence[str], target: str) -> None:
    tagger = repository.git.text("var", "GIT_COMMITTER_IDENT")
    with tempfile.TemporaryDirectory() as folder:
        drafts = [Path(folder, str(number)) for number in range(len(names))]
        for name, draft in zip(names, drafts, strict=True):
            draft.write_bytes(
                os.fsencode(f"object {target}\ntype commit\ntag {name}\ntagger {tagger}\n\n{name}\n")
            )
        listing = os.fsencode("".join(f"{draft}\n" for draft in drafts))
        options = ("-w", "-t", "tag", "--no-filters", "--stdin-paths")
        shas = repository.git.text("hash-object", *options, stdin=listing).split()
    move_refs(repository, {f"refs/tags/{name}": (None, sha) for name, sha in zip(names, shas, strict=True)})


def tag_objects(repository: Repository) -> dict[str, tuple[str, str]]:
    """Each tag's full name, with its own object and the one that it points at."""
    listing = repository.git.text(
        "for-each-ref", "--format=%(refname) %(objectname) %(*objectname)", "refs/tags"
    )
    rows = (line.split(" ") for line in listing.split("\n") if line)
    return {ref: (sha, target or sha) for ref, sha, target in rows}


def move_refs(repository: Repository, moves: Mapping[str, tuple[str | None, str | None]]) -> None:
    """Move every ref from one object to another, or move none. None stands for no ref."""
    nothing = "0" * len(repository.head or "")
    lines = (f"update {ref} {new or nothing} {old or nothing}\n" for ref, (old, new) in moves.items())
    if moves:
        repository.git.run("update-ref", "-m", "semrel", "--stdin", stdin=os.fsencode("".join(lines)))


def _using(index: Path | None) -> dict[str, str]:
    return {"GIT_INDEX_FILE": str(index)} if index else {}


def _listed(paths: Iterable[str]) -> bytes:
    return b"".join(os.fsencode(path) + b"\0" for path in paths)
