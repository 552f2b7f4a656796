"""Finds where a distribution's version is written, by following its build backend's settings."""

import re
from typing import NamedTuple

from semrel.ecosystems import folders
from semrel.ecosystems.model import Place, list_at, place_at, table_at, text_at
from semrel.ecosystems.python import modules
from semrel.ecosystems.python.manifests import Manifests
from semrel.ecosystems.schemes import PEP440
from semrel.formats import Reference

_TAG_TOOLS = (
    "setuptools_scm",
    "setuptools-git-versioning",
    "versioningit",
    "versioneer",
    "uv-dynamic-versioning",
)
_TAG_PLUGINS = r"setuptools[-_]scm|flit[-_]scm|versioningit|versioneer|git[-_]versioning|\bpbr\b"
_OPENED = r"""["']((?:[\w.-]+/)*(?:Cargo\.toml|VERSION|_*(?:version|about|init)_*\.(?:py|txt)))["']"""
_TAG_SOURCES = re.compile(r"vcs|scm|git|versioningit|versioneer|dynamic.versioning|^env$")
_FILE_KEYS = ("path", "file", "input", "filename", "version-file", "version_file")
_NAMES = ("__version__", "VERSION", "version")


class Found(NamedTuple):
    place: Place | None = None
    from_tags: bool = False
    computed: bool = False


_TAGS = Found(from_tags=True)


def locate(manifests: Manifests) -> Found:
    static = place_at(manifests.pyproject, "project", "version", scheme=PEP440)
    if static and not _early_pdm(manifests):
        return Found(static)
    for backend in (
        _poetry_plugin,
        _poetry,
        _hatch,
        _pdm,
        _setuptools,
        _maturin,
        _flit,
        _scikit_build,
        _setup_cfg,
        _setup_py,
    ):
        if found := backend(manifests):
            return found
    if _uses_tags(manifests):
        return _TAGS
    return _followed(None) if "version" in list_at(manifests.pyproject, "project", "dynamic") else Found()


def _followed(place: Place | None) -> Found:
    return Found(place) if place else Found(from_tags=True, computed=True)


def _poetry(manifests: Manifests) -> Found | None:
    if manifests.tool("poetry-dynamic-versioning", "enable"):
        return _TAGS
    place = place_at(manifests.pyproject, "tool", "poetry", "version", scheme=PEP440)
    return Found(place) if place else None


def _hatch(manifests: Manifests) -> Found | None:
    settings = manifests.tool("hatch", "version")
    if not isinstance(settings, dict):
        return None
    source, path = settings.get("source", "regex"), str(settings.get("path", ""))
    if source == "nodejs":
        package = manifests.files.document(folders.join(manifests.folder, path or "package.json"), "json")
        return _followed(place_at(package, "version"))
    if source == "code":
        expression = str(settings.get("expression", "__version__"))
        return _followed(modules.literal(manifests, folders.join(manifests.folder, path), expression))
    if source == "regex":
        return _followed(_in_file(manifests, path, settings.get("pattern")))
    # Any other source is a plugin. One that reads tags may name a file too, which it writes at the build.
    place = None if _TAG_SOURCES.search(str(source)) else _named_in(manifests, settings)
    return Found(place) if place else _TAGS


def _named_in(manifests: Manifests, settings: dict[str, object]) -> Place | None:
    """The version in a tracked file that a plugin's settings name."""
    pattern = settings.get("pattern") or settings.get("regex")
    names = (name for key in _FILE_KEYS if isinstance(name := settings.get(key), str))
    places = (_in_file(manifests, name, pattern) for name in names)
    return next((place for place in places if place and place.number), None)


def _pdm(manifests: Manifests) -> Found | None:
    settings = manifests.tool("pdm", "version") or _early_pdm(manifests)
    if not isinstance(settings, dict):
        return None
    if settings.get("source") == "scm" or settings.get("use_scm"):
        return _TAGS
    return _followed(
        _in_file(manifests, str(settings.get("path") or settings.get("from")), settings.get("pattern"))
    )


def _early_pdm(manifests: Manifests) -> dict[str, object] | None:
    """PDM once kept these settings in the place of the version."""
    settings = table_at(manifests.pyproject, "project", "version")
    return settings if settings and "pdm" in _backend(manifests) else None


def _setuptools(manifests: Manifests) -> Found | None:
    settings = manifests.tool("setuptools", "dynamic", "version")
    if not isinstance(settings, dict):
        return None
    if "attr" in settings:
        return _attribute(manifests, str(settings["attr"]))
    file = settings.get("file")
    return _followed(_in_file(manifests, str(file[0] if isinstance(file, list) and file else file)))


def _maturin(manifests: Manifests) -> Found | None:
    if _backend(manifests) != "maturin":
        return None
    path = folders.join(manifests.folder, str(manifests.tool("maturin", "manifest-path") or "Cargo.toml"))
    crate = manifests.files.document(path, "toml")
    if not crate or crate.get("package", "version", "workspace") is not True:
        return _followed(place_at(crate, "package", "version"))
    above = (
        manifests.files.document(folders.join(up, "Cargo.toml"), "toml")
        for up in folders.upwards(folders.parent(path))
    )
    return _followed(
        next(filter(None, (place_at(root, "workspace", "package", "version") for root in above)), None)
    )


def _flit(manifests: Manifests) -> Found | None:
    if not _backend(manifests).startswith(("flit_core", "flit.")):
        return None
    module = text_at(manifests.pyproject, "tool", "flit", "module", "name") or manifests.name.replace(
        "-", "_"
    )
    found = modules.attribute(manifests, f"{module}.__version__")
    return _followed(found or modules.attribute(manifests, f"{module.lower()}.__version__"))


def _scikit_build(manifests: Manifests) -> Found | None:
    settings = manifests.tool("scikit-build", "metadata", "version")
    if not isinstance(settings, dict):
        return None
    if "input" in settings:
        return _followed(_in_file(manifests, str(settings["input"]), settings.get("regex")))
    place = None if _TAG_SOURCES.search(str(settings.get("provider"))) else _named_in(manifests, settings)
    return Found(place) if place else _TAGS


def _poetry_plugin(manifests: Manifests) -> Found | None:
    """poetry-version-plugin passes over the version in pyproject.toml."""
    source = manifests.tool("poetry-version-plugin", "source")
    if source == "init":
        return _followed(next(iter(modules.own_literals(manifests)), None))
    return _TAGS if source == "git-tag" else None


def _setup_cfg(manifests: Manifests) -> Found | None:
    place = place_at(manifests.setup_cfg, "metadata", "version", scheme=PEP440)
    if place is None or not place.text.strip():
        return None
    directive, _, target = (part.strip() for part in place.text.partition(":"))
    if directive == "attr":
        return _attribute(manifests, target)
    return _followed(_in_file(manifests, target)) if directive == "file" else Found(place)


def _setup_py(manifests: Manifests) -> Found | None:
    script = manifests.setup_py
    value = script.get("setup()", "version") if script else None
    # The version may be among the arguments of `setup(**arguments)`.
    if script is None or (value is None and not re.search(r"setup\(\s*\*\*", script.text)):
        return None
    if isinstance(value, str):
        return Found(Place(script, ("setup()", "version"), PEP440))
    if isinstance(value, Reference):
        place = modules.literal(manifests, script.path, value.name) or modules.attribute(
            manifests, value.name
        )
        if place:
            return Found(place)
    if _uses_tags(manifests):
        return _TAGS
    # What is left is code that reads the version from the package: by import, exec or regular expression.
    # A literal that is no number, such as "git", is filled in by the build.
    own = (place for place in modules.own_literals(manifests) if place.version[:1].isdigit())
    return _followed(next(own, None) or _named_by(manifests, script.text))


def _named_by(manifests: Manifests, script: str) -> Place | None:
    """The version in a file that setup.py opens by name."""
    for name in re.findall(_OPENED, script):
        path = folders.join(manifests.folder, name)
        if name.endswith("Cargo.toml"):
            place = place_at(manifests.files.document(path, "toml"), "package", "version")
        else:
            place = _in_file(manifests, name)
        if place and place.number:
            return place
    return None


def _attribute(manifests: Manifests, dotted: str) -> Found:
    place = modules.attribute(manifests, dotted)
    return _TAGS if not place and _uses_tags(manifests) else _followed(place)


def _in_file(manifests: Manifests, name: str, pattern: object = None) -> Place | None:
    path = folders.join(manifests.folder, name)
    if path.endswith((".json", ".toml")) and not isinstance(pattern, str):
        manifest = manifests.files.document(path, path.rpartition(".")[2])
        if place := place_at(manifest, "version") or place_at(manifest, "package", "version"):
            return place
    if path.endswith(".py"):
        literals = filter(None, (modules.literal(manifests, path, name) for name in _NAMES))
        place = next(literals, None)
        if place and not isinstance(pattern, str):
            return place
    document = manifests.files.document(path, "text")
    if document is None:
        return None
    if not isinstance(pattern, str):
        plain = place_at(document, "version", scheme=PEP440)
        if plain and plain.number:
            return plain.keeping_v()
        pattern = r"""(?i)^(?:__version__|version) *= *["']v?(?P<version>[^"']+)"""
    try:
        match = re.search(pattern, document.text, re.MULTILINE)
    except re.error:
        return None
    if not match or not match.lastindex:
        return None
    start, end = match.span(next((group for group in ("version", "value") if group in match.groupdict()), 1))
    around = (
        document.text[document.text.rfind("\n", 0, start) + 1 : start]
        + "{version}"
        + document.text[end:][:1].strip()
    )
    return place_at(manifests.files.document(path, "text", around), 0, scheme=PEP440)


def _uses_tags(manifests: Manifests) -> bool:
    requires = " ".join(map(str, list_at(manifests.pyproject, "build-system", "requires")))
    script = manifests.setup_py.text if manifests.setup_py else ""
    return any(manifests.tool(tool) is not None for tool in _TAG_TOOLS) or bool(
        re.search(f"use_scm_version|{_TAG_PLUGINS}", f"{requires} {script}")
    )


def _backend(manifests: Manifests) -> str:
    return text_at(manifests.pyproject, "build-system", "build-backend")
