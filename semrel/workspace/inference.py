"""The steps that turn packages into units, in their order. Each returns new units, and says why."""

from collections.abc import Callable

from semrel.decisions import Decision
from semrel.workspace.evidence import Evidence, Inferred, Units
from semrel.workspace.groups import builds, declared, neighbours, tagged_together
from semrel.workspace.places import copies, extra_files, unfollowed
from semrel.workspace.tags import last_release, named_owners, other_prefixes, plain_owners, renamed
from semrel.workspace.unit import Unit

STEPS: tuple[Callable[[Evidence, Units], Inferred], ...] = (
    declared.join_declared,  # Packages that a manifest or a setting puts together.
    named_owners.assign_named_tags,  # core@1.2.3
    renamed.assign_former_tags,  # @old/core@1.2.3, where the package is now @new/core.
    neighbours.join_neighbours,  # Two manifests in one folder.
    plain_owners.assign_plain_tags,  # v1.2.3, whose owners are released together.
    other_prefixes.assign_other_tags,  # pool-1.2.3, where no package is named pool.
    builds.join_modules,  # Maven and Gradle modules, whose tags name one of them.
    tagged_together.join_tagged_together,  # v1.2.3 and derive-v1.2.3, always on one commit.
    copies.fold_version_files,  # A VERSION file beside a manifest is no package of its own.
    last_release.find_last_releases,
    last_release.borrow_plain_tags,
    unfollowed.leave_unfollowed,  # A manifest that the tags have left behind.
    copies.attach_copies,  # __version__, CITATION.cff and the like.
    extra_files.attach_extra_files,
)


def infer(evidence: Evidence) -> Inferred:
    """It starts from one unit for each package."""
    packages = (package for project in evidence.projects for package in project.packages)
    units: Units = [Unit.of([package]) for package in packages if not package.auxiliary]
    decisions: list[Decision] = []
    for step in STEPS:
        units, made = step(evidence, units)
        decisions += made
    return units, decisions
