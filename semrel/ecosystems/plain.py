"""Files of no ecosystem that hold a version: VERSION, CITATION.cff and release-please's manifest."""

import re

from semrel.ecosystems import folders
from semrel.ecosystems.files import Files
from semrel.ecosystems.model import Copy, Package, Place, Project, place_at, table_at
from semrel.ecosystems.schemes import PEP440, SEMVER
from semrel.ecosystems.traits import Traits
from semrel.formats import Document

TRAITS = Traits("plain", has_manifests=False)
RELEASE_PLEASE = ".release-please-manifest.json"
_RELEASE_PLEASE_PATHS = (
    RELEASE_PLEASE,
    ".github/.release-please-manifest.json",
    ".github/release-please-manifest.json",
    ".github/release-please/manifest.json",
)
VERSION_FILES = ("VERSION", "VERSION.txt", "version.txt")


def tag_only(name: str, folder: str) -> Project:
    project = Project(TRAITS, folder)
    Package(project, name, folder, "", None).from_tags = True
    return project


def version_file(files: Files, folder: str) -> Place | None:
    """A file of this name that holds anything but a dotted number is somebody else's."""
    for name in VERSION_FILES:
        place = place_at(files.optional(folders.join(folder, name), "text"), "version")
        if place and re.fullmatch(r"[0-9]+\.\S+", place.version):
            return as_written(place)
    return None


def nearby_version_files(files: Files) -> list[Place]:
    """Those a folder or two down, as where each language's port has its own."""
    near = [folder for folder in files.folders_with(*VERSION_FILES) if 0 < folders.depth(folder) <= 2]
    places = (version_file(files, folder) for folder in near if not folders.is_doubtful(folder))
    return [place for place in places if place]


def records(files: Files, folder: str) -> list[Copy]:
    found = []
    if citation := place_at(files.optional(folders.join(folder, "CITATION.cff"), "yaml"), "version"):
        found.append(Copy(as_written(citation), "last-release"))
    if entry := place_at(_release_please(files), folder):
        found.append(Copy(entry, "own-last-release"))
    return found


def release_please_folders(files: Files) -> list[str]:
    return [folders.join(".", folder) for folder in table_at(_release_please(files))]


def _release_please(files: Files) -> Document | None:
    return next((files.optional(path, "json") for path in _RELEASE_PLEASE_PATHS if path in files.paths), None)


def as_written(place: Place) -> Place:
    """A file of no ecosystem keeps its spelling: its `v`, and PEP 440 where SemVer will not do."""
    foreign = not SEMVER.read(place.version) and PEP440.read(place.version)
    return place.keeping_v()._replace(scheme=PEP440 if foreign else SEMVER)
