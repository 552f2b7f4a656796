"""Whether a unit has a changelog, where it is, and where its next entry starts."""

from semrel.ecosystems import folders
from semrel.workspace.tags.index import Tag
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace

_NAMES = [
    name + ending
    for ending in (".md", ".rst", "", ".markdown", ".txt")
    for stem in ("changelog", "changes", "history", "news")
    for name in (stem.upper(), stem.title(), stem, "ChangeLog")
]
_NAMES += [
    f"{folder}/{name}{ending}"
    for folder in ("docs", "doc")
    for name in ("CHANGELOG", "changelog", "changes", "release-notes", "release_notes")
    for ending in (".md", ".rst")
]


def notes_base(unit: Unit, version: str) -> Tag | None:
    """A stable release's notes cover everything since the last stable one."""
    return unit.last_tag if unit.scheme.parse(version).prerelease else unit.last_stable


def is_wanted(workspace: Workspace, unit: Unit, flag: bool | None) -> bool:
    return bool(_setting(workspace, unit)) if flag is None else flag


def _setting(workspace: Workspace, unit: Unit) -> bool | str | None:
    own = (
        workspace.settings.package.get(key)
        for package in unit.packages
        for key in (package.name, package.path)
    )
    return next((s.changelog for s in own if s and s.changelog is not None), workspace.settings.changelog)


def changelog_path(workspace: Workspace, unit: Unit) -> str:
    """The changelog that the unit has, beside it or, for the owner of the plain tags, at the root."""
    homes = {package.path for package in unit.packages}
    home = next(
        up for up in folders.upwards(min(homes)) if all(up in folders.upwards(path) for path in homes)
    )
    if len(homes) > 1:
        home = "." if unit.plain else home
    setting, files = _setting(workspace, unit), workspace.files
    if isinstance(setting, str):
        return files.resolve(folders.join(home, setting))
    candidates = (
        folders.join(folder, name) for folder in (home, *(["."] if unit.plain else [])) for name in _NAMES
    )
    found = next((path for path in candidates if path in files.paths), folders.join(home, "CHANGELOG.md"))
    return files.resolve(found)


def name_in_changelog(unit: Unit, path: str) -> str:
    """Empty unless the changelog is outside the unit's folders, where others may share it."""
    return unit.name if not unit.plain and folders.parent(path) not in unit.folders else ""
