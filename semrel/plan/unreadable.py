"""A file that could not be read stops a release if it may hold the version. Otherwise it does not matter."""

import re
from collections.abc import Sequence

from semrel.ecosystems.folders import Globs
from semrel.errors import FileError, ReleaseError
from semrel.plan.edits import Edit
from semrel.plan.levels import Bump
from semrel.workspace.workspace import Workspace


def refuse(workspace: Workspace, bumps: Sequence[Bump], edits: Sequence[Edit]) -> None:
    files, settings = workspace.files, workspace.settings
    if files.not_fetched:
        raise next(iter(files.not_fetched.values()))
    kept, written = Globs(".", settings.keep_files), {edit.path for edit in edits}
    for path, error in files.skipped.items() if bumps else ():
        if path in written or kept.cover(path):
            continue
        try:
            if not may_hold_version(files.read(files.resolve(path)) or b"", bumps):
                continue
        except FileError:
            pass  # Not even its bytes can be had, so it may hold anything.
        raise ReleaseError(
            f"{error.message.rstrip('.')}, and it may hold the version.",
            f"{error.remedy}\nOr, to leave it as it is, list it under keep-files in {settings.path}.",
        )


def may_hold_version(raw: bytes, bumps: Sequence[Bump]) -> bool:
    """`version: 1.2.3` may, but not `^1.2.3` or `group:name:1.2.3`. The zero bytes are those of UTF-16."""
    versions = b"|".join(re.escape(bump.previous.encode()) for bump in bumps if bump.previous)
    pattern = rb"(?<![\w.:^~@/-])v?(?:%b)(?!\.?\w)" % versions
    return bool(versions and re.search(pattern, raw.replace(b"\0", b"")))
