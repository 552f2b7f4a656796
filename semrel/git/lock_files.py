"""git's own lock files."""

import time
from collections.abc import Iterable
from pathlib import Path

from semrel.git.repository import Repository

_POLLS = 10
_PAUSE = 0.05


def of(file: Path) -> Path:
    return file.with_name(f"{file.name}.lock")


def of_refs(repository: Repository, refs: Iterable[str]) -> list[Path]:
    """Those that moving HEAD and these refs can take, in either of git's ways of storing refs."""
    own = [repository.git_dir / name for name in ("HEAD", "reftable/tables.list")]
    shared = [repository.common_dir / name for name in ("packed-refs", "reftable/tables.list", *refs)]
    return [of(file) for file in own + shared]


def lasting(locks: list[Path]) -> list[Path]:
    """Those still there after half a second. Editors and prompts take the index's lock for moments."""
    for _ in range(_POLLS):
        locks = [lock for lock in locks if lock.exists()]
        if not locks:
            break
        time.sleep(_PAUSE)
    return locks
