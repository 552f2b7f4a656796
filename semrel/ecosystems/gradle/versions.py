"""The version that one project of a Gradle build states for itself."""

from collections.abc import Iterable
from typing import NamedTuple

from semrel.ecosystems.gradle.build import Build, Expression, Module, expressions
from semrel.ecosystems.gradle.values import Values
from semrel.ecosystems.jvm.schemes import GRADLE, is_stand_in
from semrel.ecosystems.model import Place, place_at
from semrel.formats.gradle import GradleDocument

# Gradle reads the first, and well-known plugins read the others.
_PROPERTIES = ("version", "VERSION_NAME", "projectVersion")
_OWN = r"((allprojects|subprojects|configure|gradle\.\w+)\.)*version"
_PUBLISHED = r"(afterEvaluate\.)?(publishing\.publications\..*version|mavenPublishing\.coordinates)"
_CONDITIONAL = r"((allprojects|subprojects|project|if|else)\.)+version"
_ANDROID = r"(.*\.)?(android|extension)\.defaultConfig\."
_HINT = rb"[vV]ersion|apply|coordinates"
_FROM_TAGS = (
    rb"axion-release|nebula[.-]release|ajoberstar.reckon|git-?version(ing)?['\x22]|jgitver|git-semver"
    rb"|shipkit-auto-version"
)


class Source(NamedTuple):
    """Without a place, `caveat` says why. With neither, the project states no version."""

    place: Place | None = None
    caveat: str = ""
    code: Place | None = None  # The versionCode that goes with it.


def source_of(module: Module, inherited: Place | None) -> Source:
    """A script wins over gradle.properties, and an Android app's versionName over both."""
    written = next(filter(None, (place_at(module.properties, name) for name in _PROPERTIES)), None)
    scripts = module.scripts if module.build.mentions(module.script_path, _HINT) else []
    assigned = _last(scripts, _OWN) or (None if written or inherited else _elsewhere(module, scripts))
    place = Values(module, written or inherited).of(assigned) if assigned else None
    own = _checked(place or written, assigned or (None if inherited else _last(scripts, _CONDITIONAL)))
    name, code = (_last(scripts, _ANDROID + setting) for setting in ("versionName", "versionCode"))
    if name:
        place = Values(module, own.place or inherited).of(name)
        if place and GRADLE.read(place.version):
            own = _checked(place, name)
        elif not (own.place or inherited):
            # Android shows any text as the version, so an odd one is no fault.
            return _checked(None, name) if place is None else _stand_in(place)
        own = own._replace(place=own.place or inherited, code=Values(module).of(code) if code else None)
    if own.place and not own.code and own.place.key == ("VERSION_NAME",):
        return own._replace(code=place_at(own.place.document, "VERSION_CODE"))
    return own


def in_flavors(module: Module, setting: str, default: Place) -> list[Place]:
    """The places at which an app's flavors repeat a value of its defaultConfig."""
    scripts = module.scripts if module.build.mentions(module.script_path, rb"productFlavors") else []
    pattern = rf".*\bproductFlavors\..+\.{setting}"
    places = (
        Values(module).of(one) for script in scripts for one in expressions(script, "settings", pattern)
    )
    return [
        place for place in places if place and place.version == default.version and place[:2] != default[:2]
    ]


def tag_plugin(build: Build) -> str | None:
    """The file that applies a plugin which takes the version from tags."""
    paths = (build.root.script_path, build.settings_path)
    return next((path for path in paths if build.mentions(path, rb"(?m)^[^/\n]*(?:%b)" % _FROM_TAGS)), None)


def _elsewhere(module: Module, scripts: list[GradleDocument]) -> Expression | None:
    if found := _last(scripts, _PUBLISHED):
        return found
    shared = module.build.logic_with(rb"(?m)^version\b") if module is module.build.root else ()
    assignments = [one for script in shared for one in expressions(script, "settings", "version")]
    return assignments[0] if len(assignments) == 1 else None


def _last(scripts: Iterable[GradleDocument], pattern: str) -> Expression | None:
    """`version += "-SNAPSHOT"` only adds to what stands elsewhere."""
    for script in scripts:
        if found := [
            one for one in expressions(script, "settings", pattern) if not one.shape.startswith("+=")
        ]:
            return found[-1]
    return None


def _checked(place: Place | None, assigned: Expression | None) -> Source:
    if place is None:
        computed = "computes the version. semrel runs no build, so it leaves that line as it is."
        return Source(None, f"{assigned.where} {computed}" if assigned else "")
    if is_stand_in(place.version):
        return _stand_in(place)
    return Source(place._replace(scheme=GRADLE).keeping_v())


def _stand_in(place: Place) -> Source:
    return Source(None, f"{place.path}:{place.line} has {place.text[:80]!r}, which is no version to raise")
