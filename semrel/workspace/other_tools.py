"""The other release tools whose settings speak for a unit."""

from semrel.ecosystems.schemes import cleaned, same
from semrel.settings.tools import ToolSettings, read_tools
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace


def tools_in_use(workspace: Workspace, unit: Unit) -> list[tuple[ToolSettings, str]]:
    """Each with the name of the package that it is set up for."""
    if not workspace.settings.learn:
        return []
    homes = {package.path: package.name for package in reversed(unit.packages)}
    homes = dict(reversed(homes.items()))
    if unit.plain or len(workspace.units) == 1:
        homes.setdefault(".", unit.name)
    found = (
        (settings, name) for folder, name in homes.items() for settings in read_tools(workspace.files, folder)
    )
    return [(settings, name) for settings, name in found if not _has_fallen_behind(settings, unit)]


def _has_fallen_behind(settings: ToolSettings, unit: Unit) -> bool:
    """A tool whose own copy of the version is another is out of use, or is some other package's."""
    own = [number.text for number in (unit.number, unit.last_tag and unit.last_tag.number) if number]
    copy = cleaned(settings.version or "")
    return bool(copy and own) and not any(same(copy, text, unit.scheme) for text in own)
