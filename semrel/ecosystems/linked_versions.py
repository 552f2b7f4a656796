"""What Ruby and Elixir share: a manifest that is code may read its version from a file, or compute it."""

from semrel.ecosystems.files import Files
from semrel.ecosystems.model import Package, Place, text_at
from semrel.formats.static_values import Link


def in_file(files: Files, link: Link) -> Place | None:
    """The place of a version that is a whole file, or a key of a JSON file."""
    document = files.document(link.path, "json" if link.kind == "json" else "text")
    key = link.names if link.kind == "json" else ("version",)
    return Place(document, key) if document and text_at(document, *key) else None


def take_from_tags(package: Package) -> None:
    package.from_tags = True
    package.caveat = (
        f"The version of {package.name} cannot be read without running {package.manifest}, "
        "which semrel does not do, so it is taken from tags."
    )
