"""What Lerna and changesets declare about packages that are released together."""

from fnmatch import fnmatchcase

from semrel.ecosystems.model import Copy, DeclaredGroup, Package, Project, list_at, place_at
from semrel.formats import Document


def read_lerna(project: Project, settings: Document | None) -> None:
    if settings is None:
        return
    project.manager = "Lerna"
    shared = place_at(settings, "version")
    fixed = shared.number if shared else None
    if not (shared and fixed):
        project.independent = settings.get("version") == "independent"
        return
    packages = [package for part in (project, *project.detached) for package in part.packages]
    versioned = [package for package in packages if package.source and not package.auxiliary]
    if any(package.version == fixed.text for package in versioned):
        members = [
            package
            for package in versioned
            if package.version == fixed.text or (package.path != project.path and _trails(package, fixed.key))
        ]
        bound = set(members)
        project.groups.append(
            DeclaredGroup(
                shared.path, members, shared, [p for p in versioned if not (p.private or p in bound)]
            )
        )
    else:
        for package in versioned:
            package.copies.append(Copy(shared))


def _trails(package: Package, key: tuple[object, ...]) -> bool:
    number = package.source.number if package.source else None
    return bool(number and number.key < key and not package.private)


def read_changesets(project: Project, settings: Document | None) -> None:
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
