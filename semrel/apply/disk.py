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
    if not target.parent.is_dir():
        raise ReleaseError(f"The folder of {path} does not exist.", "Create it, and run semrel again.")
    for place, name in ((target, path), (target.parent, f"The folder of {path}")):
        # The mode counts for root too, whom the system would let through.
        if place.exists() and not (place.stat().st_mode & stat.S_IWUSR and os.access(place, os.W_OK)):
            raise ReleaseError(f"{name} is read-only.", "Make it writable (chmod u+w), and run semrel again.")
    if target.exists() and not target.is_file():
        raise ReleaseError(f"{path} is not a file.", "Move it out of the way, and run semrel again.")


def status(target: Path, *, follow_links: bool = False) -> os.stat_result | None:
    """None only where there is no such file. Unlike `Path.exists`, it hides no other error."""
    try:
        return target.stat(follow_symlinks=follow_links)
    except (FileNotFoundError, NotADirectoryError):
        return None


def read(target: Path) -> bytes | None:
    """None where there is no such file."""
    about = status(target, follow_links=True)
    return target.read_bytes() if about and stat.S_ISREG(about.st_mode) else None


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


def describe(error: OSError) -> str:
    return f"{error.filename or 'A file'} could not be written: {error.strerror}."
