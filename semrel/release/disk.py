"""Writes files whole or not at all, and only inside the repository."""

import os
import stat
from contextlib import suppress
from pathlib import Path

from semrel.errors import ReleaseError
from semrel.git.repository import Repository


def require_writable(repository: Repository, path: str) -> None:
    target = Path(os.path.realpath(repository.root / path))
    if not target.is_relative_to(repository.root) or ".git" in map(
        str.lower, target.relative_to(repository.root).parts
    ):
        raise ReleaseError(
            f"{path} leads out of the work tree, to {target}.",
            "semrel writes only inside it. Put a real file there.",
        )
    # The mode counts for root too, whom the system would let through.
    if target.exists() and not (target.stat().st_mode & stat.S_IWUSR and os.access(target, os.W_OK)):
        raise ReleaseError(f"{path} is read-only.", "Make it writable (chmod u+w), and run semrel again.")
    if not os.access(target.parent, os.W_OK):
        cause = "is read-only" if target.parent.is_dir() else "does not exist"
        raise ReleaseError(f"The folder of {path} {cause}.", "Mend that, and run semrel again.")


def read(target: Path) -> bytes | None:
    try:
        return target.read_bytes()
    except FileNotFoundError:
        return None


def write(target: Path, content: bytes | None) -> None:
    """Replace a file in one step, with its mode and owner. None removes it."""
    if content is None:
        target.unlink(missing_ok=True)
        return
    draft = draft_of(target)
    try:
        draft.unlink(missing_ok=True)
        with draft.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        with suppress(FileNotFoundError):
            old = target.stat()
            if hasattr(os, "chown"):
                with suppress(PermissionError):
                    os.chown(draft, old.st_uid, old.st_gid)
            draft.chmod(stat.S_IMODE(old.st_mode))
        draft.replace(target)
    except OSError as error:
        raise OSError(error.errno, error.strerror, str(target)) from None
    finally:
        with suppress(OSError):
            draft.unlink(missing_ok=True)


def draft_of(target: Path) -> Path:
    """Always the same name, so that one left by a kill can be found."""
    return target.with_name(f".{target.name}.semrel-draft")
