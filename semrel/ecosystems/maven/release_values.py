"""What Maven's release plugin writes beside the version, and what it would object to."""

from collections.abc import Collection, Iterator

from semrel.ecosystems.maven.reactor import Pom
from semrel.ecosystems.maven.references import named
from semrel.ecosystems.model import NewRelease, Place

_TIMESTAMP = "project.build.outputTimestamp"


def values(pom: Pom, release: NewRelease) -> Iterator[tuple[Place, tuple[str, str]]]:
    """A release without a tag is the next snapshot, which puts back what stood there before."""
    if tag := pom.root.first("scm", "tag"):
        place = Place(pom.document, tag.text_key)
        if reason := _names_tags(place, release):
            kept = not release.tag and place.text == release.last_tag
            yield from [] if kept else [(place, (release.tag or place.text, reason))]
    version = pom.root.first("version")
    if version and "${" in version.text and release.previous.endswith("SNAPSHOT"):
        place = Place(pom.document, version.text_key)
        if release.last_tag and release.earlier(place)[:1] == [release.last_version]:
            reason = f"the version was written out there at {release.last_tag}"
            yield place, (release.version if release.tag else place.text, reason)


def _names_tags(place: Place, release: NewRelease) -> str | None:
    if release.last_tag:
        # What a place held is read as a version, without the `v` before it.
        named_it = release.earlier(place)[:1] in ([release.last_tag], [release.last_tag.removeprefix("v")])
        return f"it named the tag at {release.last_tag}" if named_it else None
    usual = place.text == "HEAD" and release.previous.endswith("SNAPSHOT")
    return "Maven's release plugin writes the tag there" if usual else None


def about_timestamp(pom: Pom, release: NewRelease) -> Iterator[str]:
    """The time of day would make each plan differ from the one before it."""
    if key := pom.document.variable(_TIMESTAMP):
        place = Place(pom.document, key)
        if len(set(filter(None, release.earlier(place)))) > 1:
            yield (
                f"{_TIMESTAMP} in {place.path}:{place.line} moved at past releases, and is left as it is. "
                "It only sets the dates of the files in an archive."
            )


def about_snapshots(pom: Pom, modules: Collection[str]) -> Iterator[str]:
    """`modules` are the names of those that are released with this one."""
    for key, reference in pom.document.references.items():
        version, name = pom.expanded(reference.version), named(pom, reference)
        used = (
            reference.section in (("parent",), ("dependencies", "dependency")) and reference.scope != "test"
        )
        if used and version.endswith("-SNAPSHOT") and name not in modules:
            yield (
                f"{pom.document.path}:{pom.document.line(key)} needs {name} {version}, a snapshot. "
                "Those who use this release may not be able to get it."
            )
