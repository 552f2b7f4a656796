"""Why a tag is no release."""

from semrel.ecosystems.schemes import SEMVER
from semrel.workspace.tags.index import split_prefix, why_ignored
from semrel.workspace.workspace import Workspace


def ignored_tags(workspace: Workspace) -> dict[str, str]:
    used = {tag.name for unit in workspace.units for tag in unit.tags}
    schemes = {series: unit.tag_scheme for unit in workspace.units for series in unit.series}
    reasons = dict(workspace.tag_index.unusable)
    for series in workspace.tag_index.series.values():
        for ref in (ref for ref in series.refs if ref.name not in used):
            version = ref.name.removeprefix(series.prefix)
            if series.plain and series not in schemes and SEMVER.read(version):
                reasons[ref.name] = "from before the packages had tags of their own"
            elif series not in schemes and SEMVER.read(version):
                reasons[ref.name] = (
                    f"no package is named {split_prefix(series.prefix)[0] or series.prefix} (see tag-format)"
                )
            else:
                reasons[ref.name] = why_ignored(version, schemes.get(series, SEMVER))
    return reasons
