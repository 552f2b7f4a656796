"""Follows a name through a distribution's modules to the string literal behind it. Nothing is run."""

from semrel.ecosystems import folders
from semrel.ecosystems.model import Place, list_at, text_at
from semrel.ecosystems.python.manifests import Manifests, normalized
from semrel.ecosystems.schemes import PEP440
from semrel.formats import Imported, Reference

_HOPS = 6
_VERSION_MODULES = ("__version__", "_version", "version", "__about__", "about")


def attribute(manifests: Manifests, dotted: str) -> Place | None:
    """The literal behind a name such as `package.module.__version__`."""
    module, _, name = dotted.rpartition(".")
    path = module_path(manifests, module) if module else folders.join(manifests.folder, "__init__.py")
    return literal(manifests, path, name) if path else None


def literal(manifests: Manifests, path: str, name: str, hops: int = _HOPS) -> Place | None:
    document = manifests.files.document(path, "python") if hops else None
    if document is None:
        return None
    first, _, rest = name.partition(".")
    value = document.get(first)
    if isinstance(value, str) and not rest:
        return Place(document, (first,), PEP440)
    if isinstance(value, Reference):
        return literal(manifests, path, _dotted(value.name, rest), hops - 1)
    if isinstance(value, Imported):
        module, _, wanted = _dotted(value.module, value.name, rest).rpartition(".")
        above = folders.join(path, *[".."] * value.level) if value.level else None
        target = _file(manifests, above, module) if above else module_path(manifests, module)
        return literal(manifests, target, wanted, hops - 1) if target else None
    return None


def own_literals(manifests: Manifests) -> list[Place]:
    """Each literal `__version__` in the top module, or in a module of it named for the version."""
    return _literals(manifests, "__version__")


def own_constants(manifests: Manifests) -> list[Place]:
    """Likewise each `VERSION`, which may as well be the version of something else."""
    return _literals(manifests, "VERSION")


def _literals(manifests: Manifests, name: str) -> list[Place]:
    top = _top_module(manifests)
    if top is None:
        return []
    paths = [top]
    if top.endswith("/__init__.py"):
        paths += [f"{folders.parent(top)}/{module}.py" for module in _VERSION_MODULES]
    files = manifests.files
    tracked = [path for path in paths if path in files.paths]
    # Most top modules have no such name, and looking for it is far quicker than parsing them.
    named = [path for path in tracked if name.encode() in (files.read(path) or b"").replace(b"\0", b"")]
    return [place for path in named if (place := literal(manifests, path, name))]


def module_path(manifests: Manifests, module: str) -> str | None:
    return next((path for root in _roots(manifests) if (path := _file(manifests, root, module))), None)


def _top_module(manifests: Manifests) -> str | None:
    name = normalized(manifests.name)
    declared = [
        text_at(manifests.pyproject, "tool", *key)
        for key in (
            ("flit", "module", "name"),
            ("uv", "build-backend", "module-name"),
            ("maturin", "module-name"),
        )
    ]
    declared.append(text_at(manifests.pyproject, "tool", "poetry", "packages", 0, "include"))
    declared += [
        folders.base(str(path))
        for path in manifests.tool("hatch", "build", "targets", "wheel", "packages") or ()
    ]
    spelled = [
        name.replace("-", "_"),
        manifests.name.replace("-", "_"),
        name.replace("-", ""),
    ]
    unprefixed = (
        name.removeprefix("python-").removeprefix("django-").removeprefix("py").removesuffix("-python")
    )
    namespaced = name.replace("-", ".") if "-" in name else ""
    for module in filter(None, [namespaced, *declared, *spelled, unprefixed.replace("-", "_")]):
        if path := module_path(manifests, module):
            return path
    # Where the module is not named for the distribution, it is still known if there is only one.
    roots = set(_roots(manifests))
    tops = [
        folder
        for folder in manifests.files.subfolders_with("__init__.py", roots)
        if not folders.is_doubtful(folders.base(folder))
    ]
    return f"{tops[0]}/__init__.py" if len(tops) == 1 else None


def _roots(manifests: Manifests) -> list[str]:
    """The folders from which top modules may be imported."""
    named = [
        text_at(manifests.pyproject, "tool", "setuptools", "package-dir", ""),
        *list_at(manifests.pyproject, "tool", "setuptools", "packages", "find", "where"),
        text_at(manifests.pyproject, "tool", "maturin", "python-source"),
        text_at(manifests.pyproject, "tool", "uv", "build-backend", "module-root"),
        text_at(manifests.pyproject, "tool", "poetry", "packages", 0, "from"),
        text_at(manifests.setup_cfg, "options", "package_dir")
        .strip()
        .partition("\n")[0]
        .rpartition("=")[2]
        .strip(),
    ]
    return [
        folders.join(manifests.folder, str(root))
        for root in (*filter(None, named), "src", ".", "lib", "python")
    ]


def _file(manifests: Manifests, root: str, module: str) -> str | None:
    stem = folders.join(root, *module.split("."))
    return next(
        (path for path in (f"{stem}/__init__.py", f"{stem}.py") if path in manifests.files.paths), None
    )


def _dotted(*names: str | None) -> str:
    return ".".join(filter(None, names))
