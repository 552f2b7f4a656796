"""What changesets declares about packages that are released together."""

from fnmatch import fnmatchcase

from semrel.ecosystems.model import DeclaredGroup, Project, list_at
from semrel.formats import Document


def read(project: Project, settings: Document | None) -> None:
    if settings is None:
        return
    project.manager = "changesets"
    project.independent = True
    for group in list_at(settings, "fixed"):
        globs = [glob for glob in group if isinstance(glob, str)] if isinstance(group, list) else []
        members = [
            package
            for package in project.packages
            if any(fnmatchcase(package.name, glob) for glob in globs)
            and not any(fnmatchcase(package.name, glob[1:]) for glob in globs if glob.startswith("!"))
        ]
        # A member that has just joined catches up at the next release, so the highest version leads.
        numbered = [(p.source.number.key, p.source) for p in members if p.source and p.source.number]
        if numbered:
            project.groups.append(
                DeclaredGroup(".changeset/config.json", members, max(numbered, key=lambda pair: pair[0])[1])
            )
