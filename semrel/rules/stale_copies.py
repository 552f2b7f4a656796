"""The rule that a tag's commit has the tag's version in every line that follows the version."""

from collections.abc import Iterator, Sequence

from semrel.ecosystems import folders
from semrel.rules.problem import Problem, at
from semrel.rules.tag_claims import Claim
from semrel.settings.reading import Settings
from semrel.workspace.learning.lines import learn_lines
from semrel.workspace.workspace import Workspace


def stale_copies(
    workspace: Workspace, name: str, meanings: Sequence[Claim], present: Settings
) -> Iterator[Problem]:
    """`present` are today's settings, so that a finding can be silenced without moving the tag."""
    claim = next((claim for claim in meanings if not claim.unmet()), None)
    if claim is None or not present.learn:
        return
    unit, kept = claim.unit, folders.Globs(".", present.keep_files)
    known = [*unit.sources, *(copy.place for copy in unit.copies)]
    for line in learn_lines(
        workspace, {unit: claim.version}, lambda path: {p.line for p in known if p.path == path}
    ).lines():
        if not kept.cover(line.place.path):
            message = f"has {line.old} at the tag {name}, though {line.reason}"
            remedy = (
                f"write {claim.version} there, or list the file under `keep-files` if it is meant to stay"
            )
            yield at(line.place, "stale-copy", "warning", message, remedy)
