"""Which projects of a build are its product, and whose version each has."""

from semrel.ecosystems import folders
from semrel.ecosystems.gradle.build import Build, Module
from semrel.ecosystems.gradle.versions import Source, source_of, tag_plugin
from semrel.ecosystems.model import Project

_PUBLISHES = rb"maven[-.]?[pP]ublish|android-maven|bintray|mvn-push|\bpublishing\s*\{"
_APPLICATION = rb"android[-.]?[aA]pplication|applicationId"
_HOSTS = ("package.json", "pubspec.yaml")


def assigned_sources(build: Build, project: Project) -> dict[Module, Source]:
    """The root comes first. A project that has no version, of its own or from above, is left out."""
    sources: dict[Module, Source] = {}
    for module in sorted(build.modules.values(), key=lambda module: folders.depth(module.folder)):
        with project.reading(module.folder):
            above = next((sources[one] for one in module.lineage if one in sources), Source())
            own = source_of(module, above.place)
            if own.place or (own.caveat and not above.place):
                sources[module] = own
            elif above.place:
                sources[module] = Source(above.place)
    if plugin := tag_plugin(build):
        return {build.root: Source(None, f"a plugin in {plugin} takes the version from tags")}
    if is_part_of_other_app(build):
        return _with_root(build, {one: own for one, own in sources.items() if own.place and _is_app(one)})
    return _with_root(build, _without_samples(build, sources))


def is_part_of_other_app(build: Build) -> bool:
    """As the folder `android` of a React Native or Flutter project is."""
    host = folders.parent(build.folder)
    return folders.base(build.folder) == "android" and bool(build.first_of(host, _HOSTS))


def _without_samples(build: Build, sources: dict[Module, Source]) -> dict[Module, Source]:
    """An app beside a published library shows how to use it, and keeps its own version."""
    libraries = (module for module in build.modules.values() if not _is_app(module))
    publishes = any(build.mentions(module.script_path, _PUBLISHES) for module in libraries)
    real = {
        module
        for module in sources
        if module is build.root
        or not (
            folders.is_doubtful(folders.relative(module.folder, build.folder))
            or (publishes and _is_app(module))
        )
    }
    places = {sources[module].place for module in real} - {None}
    return {module: source for module, source in sources.items() if module in real or source.place in places}


def _with_root(build: Build, sources: dict[Module, Source]) -> dict[Module, Source]:
    """A root without a version stands for the whole build. It takes the place of the app, if there is one."""
    if build.root in sources or not sources:
        return sources
    written = [module for module in sources if sources[module].place] or list(sources)
    apps = [module for module in written if _is_app(module)]
    main = next((module for module in apps if len(apps) == 1 or folders.base(module.folder) == "app"), None)
    if main:
        return {build.root: sources.pop(main), **sources}
    versions = {place.version for module in written if (place := sources[module].place)}
    return sources if len(versions) > 1 else {build.root: sources[written[0]], **sources}


def _is_app(module: Module) -> bool:
    return module is not module.build.root and module.build.mentions(module.script_path, _APPLICATION)
