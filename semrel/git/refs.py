"""Makes tags, and moves refs."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path

from semrel.git import hooks
from semrel.git.process import NO_HOOKS, GitError
from semrel.git.repository import Repository
from semrel.git.writer import Writer

Moves = Mapping[str, tuple[str | None, str | None]]

_TAG_BYTES = 1 << 16


def tag(repository: Repository, names: Sequence[str], target: str, scratch: Path, *, sign: bool) -> None:
    """Make annotated tags, each with its name as its message. `scratch` is a folder for drafts."""
    signed = sign or repository.enabled("tag.gpgsign") or repository.enabled("tag.forcesignannotated")
    if len(names) > 1 and not signed:
        _tag_at_once(repository, names, target, scratch)
        return
    options = ("--cleanup=whitespace", "--file=-", *(["--sign"] if signed else []))
    for name in names:
        Writer(repository).run("tag", *options, "--", name, target, stdin=os.fsencode(f"{name}\n"))
        # git 2.35 to 2.43 report a failed SSH signature, and then make an unsigned tag all the same.
        if signed and b"\n-----BEGIN " not in (repository.read(f"refs/tags/{name}", _TAG_BYTES) or b""):
            raise GitError("tag", f"{name} could not be signed; see user.signingKey")


def _tag_at_once(repository: Repository, names: Sequence[str], target: str, scratch: Path) -> None:
    tagger = repository.git.text("var", "GIT_COMMITTER_IDENT")
    drafts = [scratch / f"tag-{number}" for number in range(len(names))]
    for name, draft in zip(names, drafts, strict=True):
        text = f"object {target}\ntype commit\ntag {name}\ntagger {tagger}\n\n{name}\n"
        draft.write_bytes(os.fsencode(text))
    listing = b"".join(_quoted(draft) + b"\n" for draft in drafts)
    options = ("-w", "-t", "tag", "--no-filters", "--stdin-paths")
    shas = Writer(repository).text("hash-object", *options, stdin=listing).split()
    move(repository, {f"refs/tags/{name}": (None, sha) for name, sha in zip(names, shas, strict=True)})


def _quoted(path: Path) -> bytes:
    return b'"%b"' % b"".join(b"\\%03o" % byte for byte in os.fsencode(path))


def tag_objects(repository: Repository) -> dict[str, tuple[str, str]]:
    """Each tag's full name, with its own object and the one that it points at."""
    fields = "--format=%(refname) %(objectname) %(*objectname)"
    lines = repository.git.text("for-each-ref", fields, "refs/tags").split("\n")
    rows = (line.split(" ") for line in lines if line)
    return {ref: (sha, target or sha) for ref, sha, target in rows}


def move(repository: Repository, moves: Moves, *, with_hooks: bool = True) -> None:
    """Move every ref from one object to another, or move none. None stands for no ref."""
    if not moves:
        return
    nothing = "0" * len(repository.head or "")
    lines = (f"update {ref} {new or nothing} {old or nothing}\n" for ref, (old, new) in moves.items())
    settings, env = ((), {}) if with_hooks else (NO_HOOKS, hooks.switched_off(repository))
    # With `start` and `commit`, a list that is cut short by a kill moves nothing.
    script = os.fsencode(f"start\n{''.join(lines)}commit\n")
    Writer(repository).run(*settings, "update-ref", "-m", "semrel", "--stdin", stdin=script, env=env)
