"""Finds the packages that a user names."""

from collections.abc import Sequence

from semrel.ecosystems import folders
from semrel.ecosystems.model import Package
from semrel.errors import InputError
from semrel.words import nearest


def named(name: str, packages: Sequence[Package], where: str) -> list[Package]:
    """The packages that a name, a folder, a manifest or a glob of names stands for."""
    path = folders.join(".", name)
    spelled = name.lower().replace("_", "-")
    globs = folders.Globs(".", [name])
    tests = (
        lambda package: package.name == name,
        lambda package: path in (package.path, package.manifest),
        lambda package: package.name.lower().replace("_", "-") == spelled,
        lambda package: package.name in globs or package.path in globs,
    )
    for test in tests:
        if found := list(filter(test, packages)):
            return found
    short = [
        package for package in packages if name in (folders.base(package.name), folders.base(package.path))
    ]
    if len(short) == 1:
        return short
    raise InputError(
        f"{where}: no package is named {name}.", nearest(name, {package.name for package in packages})
    )
