"""Subjects with no type in which a bot, such as Dependabot or Renovate, updates a dependency."""

import re

_UPDATE = (
    r"\W*+(?:[\w ]{1,20}: )?(?:"
    r"Bump (?P<bumped>\S+) from \S+ to \S+(?P<folder> in /\S*)?"
    r"|Bump (?:the \S+ group |https?://)"
    r"|Update (?:dependency|plugin|module|(?i:rust crate)) (?P<named>\S+) to "
    r"|Update (?P<kinded>\S+) (?:action|digest|monorepo|(?i:docker tag)|requirement from .{1,60}?) to "
    r"|Update (?P<bare>\S+) to v\d)"
)


def updated_dependency(subject: str) -> str | None:
    """What is updated, or else the whole subject of an update of several things. None for other subjects."""
    match = re.match(_UPDATE, subject)
    return ("".join(match.groups("")) or subject) if match else None
