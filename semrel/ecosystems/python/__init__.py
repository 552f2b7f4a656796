"""pyproject.toml, setup.cfg and setup.py, and the workspaces of uv and PDM."""

from collections.abc import Sequence
from functools import cached_property

from semrel.ecosystems import MARKERS, folders
from semrel.ecosystems.files import Files
from semrel.ecosystems.model import Copy, Package, Project, Requirement, list_at, place_at, table_at
from semrel.ecosystems.python import locks, modules, requirements, versions
from semrel.ecosystems.python.manifests import Manifests, normalized
from semrel.ecosystems.schemes import NORMAL_PEP440, PEP440
from semrel.ecosystems.traits import Traits, reads_past_v
from semrel.formats import Document

TRAITS = Traits(
    "python",
    scheme=PEP440,
    range_scheme=NORMAL_PEP440,
    reads_unclean=reads_past_v,
    has_aliases=False,
    installed_by=("uv.lock", "poetry.lock", "pdm.lock"),
)


class Distribution(Package):
    def __init__(self, project: Project, manifests: Manifests, root: Document | None) -> None:
        self._manifests = manifests
        self._root = root
        found = versions.locate(manifests)
        private = _is_private(manifests)
        super().__init__(
            project, manifests.name, manifests.folder, manifests.path, found.place, private=private
        )
        self.from_tags = found.from_tags
        if found.computed and not private:
            self.caveat = (
                f"The version of {self.name} is computed by code, which semrel does not run, "
                "so it is taken from tags."
            )
        if found.place:
            poetry = place_at(manifests.pyproject, "tool", "poetry", "version", scheme=PEP440)
            others = dict.fromkeys([poetry, *modules.own_literals(manifests)])
            self.copies = [Copy(place) for place in others if place and place[:2] != found.place[:2]]
            constants = modules.own_constants(manifests)
            self.copies += [Copy(place, "while-equal") for place in constants if place[:2] != found.place[:2]]

    @property
    def required_as(self) -> str:
        return normalized(self.name)

    @cached_property
    def requirements(self) -> Sequence[Requirement]:
        return list(requirements.of_manifests(self._manifests, self._root))


def _is_private(manifests: Manifests) -> bool:
    """uv builds neither a project that is no package nor a workspace's root, unless it has a backend."""
    packaged = manifests.tool("uv", "package")
    virtual = packaged is False or (packaged is None and manifests.tool("uv", "workspace") is not None)
    return (
        "Private :: Do Not Upload" in list_at(manifests.pyproject, "project", "classifiers")
        or (virtual and not table_at(manifests.pyproject, "build-system"))
        or manifests.tool("poetry", "package-mode") is False
    )


def read(files: Files, folder: str) -> Project:
    project = Project(TRAITS, folder)
    with project.reading(folder):
        root = files.table(folders.join(folder, "pyproject.toml"), "toml")
        globs = list_at(root, "tool", "uv", "workspace", "members")
        globs = globs + [f"!{glob}" for glob in list_at(root, "tool", "uv", "workspace", "exclude")]
        globs += list_at(root, "tool", "pdm", "workspace", "members")
        project.declares_members = bool(globs)
        project.members_may_conflict = bool(list_at(root, "tool", "uv", "conflicts"))
        project.overridden = requirements.overridden(root)
        members = folders.matching(files.folders_with(*MARKERS["python"]), folder, globs)
        for member in dict.fromkeys([folder, *members]):
            with project.reading(member):
                manifests = Manifests(files, member)
                if manifests.path:
                    Distribution(project, manifests, root)
        if root:
            _add_locks(files, project, root)
    return project


def _add_locks(files: Files, project: Project, root: Document) -> None:
    """A lockfile beside another tool's is a leftover, unless its own tool is still configured."""
    project.add_lock(locks.UvLock, files, "uv.lock", "uv lock")
    if not project.locks or root.get("tool", "poetry") is not None:
        project.add_lock(locks.PoetryLock, files, "poetry.lock", "poetry lock")
    if not project.locks or (root.get("tool", "pdm") is not None and root.get("tool", "uv") is None):
        project.add_lock(locks.PdmLock, files, "pdm.lock", "pdm lock --update-reuse")
