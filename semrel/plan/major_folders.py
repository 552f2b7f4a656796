"""Keeps each release within its own major number, where packages share a tag prefix: Go's `v2/` folders."""

import re

from semrel.errors import ReleaseError
from semrel.plan.levels import Bump
from semrel.plan.request import LEVELS, Request
from semrel.workspace.tags.index import fill_prefix
from semrel.workspace.workspace import Workspace


def within_own_major(workspace: Workspace, bump: Bump, request: Request) -> Bump:
    """The first release of `v2/` is 2.0.0. A version whose tag would be another package's is refused."""
    if not (bump.version and bump.unit.fetched_by_tag):
        return bump
    version, lead, last = bump.version, bump.unit.packages[0], bump.unit.last_tag
    if lead.tag_major and request.level in LEVELS and not (last and last.number.release[0] == lead.tag_major):
        version = re.sub(r"^[0-9.]+", f"{lead.tag_major}.0.0", version)
        bump = bump._replace(version=version, reason=f"the first release of {lead.path}")
    major = bump.unit.scheme.parse(version).release[0]
    for package in (package for package in bump.unit.packages if package.traits.fetches_by_tag):
        prefix = fill_prefix(package.traits.tag_prefix, package)
        if package.tag_major not in (None, major):
            raise ReleaseError(
                f"{prefix}{version} would not be a tag of {package.name}, which has only those of "
                f"major version {package.tag_major}.",
                f"Choose a version that starts with {package.tag_major}, or start a module for {major}.",
            )
        for other in (other for other in workspace.packages if other.tag_major == major):
            if other is not package and fill_prefix(other.traits.tag_prefix, other) == prefix:
                raise ReleaseError(
                    f"{prefix}{version} would be a tag of {other.name}, not of {package.name}.",
                    f"Choose a version below {major}.0.0, or release that module: --package {other.path}",
                )
    return bump
