"""What sets one ecosystem apart from another. Code outside this folder asks these, and never a name."""

from collections.abc import Callable
from typing import Literal, NamedTuple

from semrel.ecosystems.schemes import SEMVER, Scheme


class Traits(NamedTuple):
    name: str

    # Versions and tags
    tag_prefix: str = "{name}-v"  # The habit for a member's tags, with `{name}` or `{path}`.
    first_tag_prefix: str = "v"  # The habit for a project that is alone in its repository.
    one_tag: bool = False  # Modules that share a version get one tag, named for the first.
    next_snapshot: Literal["", "last", "minor"] = ""  # Which number rises in the snapshot after a release.
    scheme: Scheme | None = None  # Its own order and spelling, which then holds for tags too.
    range_scheme: Scheme = SEMVER  # How requirements spell a version.
    releases_builds: bool = False  # 1.2.3+42 may be released after 1.2.3+41, as apps are.
    fetches_by_tag: bool = False  # Its tools find a package only by a tag that is FOLDER/v and SemVer.
    # Whether its tools read past the blanks, `=` or `v` around a version. It gets the text and the version.
    reads_unclean: Callable[[str, str], bool] = lambda text, version: True
    ignores_private_versions: bool = False  # A version is read only to publish it.

    # Which folders hold packages
    has_manifests: bool = True  # False for a bare VERSION file, or a folder that only tags name.
    nests_freely: bool = False  # A package may lie within another that does not declare it.
    wraps_other_software: bool = False  # So its packages start at one version, and are released one by one.

    # Requirements
    has_aliases: bool = True  # A dependency under another name is a second copy.
    has_named_catalogs: bool = False  # Shared ranges on one dependency may differ on purpose.
    installs_one_range: bool = False  # Of a dependency that is listed in two sections, either range may hold.
    root_has_own_tools: bool = False  # A member may develop with another version of a tool than the root.
    links_root: bool = True  # False if the root, and a package's own name, always come from the registry.
    installed_by: tuple[str, ...] = ()


def reads_past_v(text: str, version: str) -> bool:
    return text.strip().lower() in (version.lower(), f"v{version.lower()}")
