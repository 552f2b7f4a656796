"""What the user asked for. None leaves a choice to the configuration."""

from typing import NamedTuple

from semrel.errors import InputError
from semrel.settings.identifier_base import IDENTIFIER_BASES

LEVELS = ("major", "minor", "patch", "premajor", "preminor", "prepatch", "prerelease", "release", "auto")


class Request(NamedTuple):
    level: str = "auto"  # One of LEVELS, or a version.
    packages: tuple[str, ...] = ()
    everything: bool = False
    preid: str | None = None
    identifier_base: int | bool | None = None
    commit: bool = True
    tag: bool = True
    push: bool = False
    sign: bool | None = None
    message: str | None = None
    allow_dirty: bool = False
    changelog: bool | None = None
    floating_tags: bool | None = None
    dry_run: bool = False
    forge_release: bool = False


def read_identifier_base(text: str | None) -> int | bool | None:
    if text is None:
        return None
    if text not in IDENTIFIER_BASES:
        raise InputError(
            f"{text!r} is not an identifier base.", "Use 0, 1 or false. For a dry run, use --dry-run."
        )
    return IDENTIFIER_BASES[text]
