"""release-please, whose one file at the root has the settings of every package."""

from collections.abc import Callable, Iterator

from semrel.ecosystems import folders, plain
from semrel.ecosystems.files import Files
from semrel.settings.tools import elements, keys, searches
from semrel.settings.tools.model import Finder, Listing, Setting, Template, ToolSettings
from semrel.settings.tools.templates import DOLLAR, Syntax

_Option = Callable[[str], Setting]
# The release types that take a package's name from its manifest. With others, tags have no name by default.
_NAMED = ("node", "expo", "rust", "dart", "helm")
_VERSION_FILE = searches.all_of(
    searches.whole_file, searches.in_group("""["']v?{version}["']""", first_only=True)
)


def read(root: Setting, files: Files, folder: str) -> ToolSettings | None:
    packages = root.at("packages")
    key = next((key for key in packages.names() if folders.join(".", key) == folder), None)
    if key is None and (folder != "." or packages.given):
        return None
    package = root if key is None else packages.at(key)

    def option(name: str) -> Setting:
        return package.at(name).otherwise(root.at(name))

    component = _component(option, files, folder)
    title = Syntax(DOLLAR, {"version": "{version}", "component": component and f" {component}"})
    own = [copy.place for copy in plain.records(files, folder) if copy.place.path.endswith(".json")]
    return ToolSettings(
        "release-please",
        root.document.path,
        package.line,
        _tag_format(option, component),
        title.message(option("pull-request-title-pattern"), None),
        Setting(own[0].document, own[0].key, root.notes) if own else None,
        tuple(_listings(option, folder)),
    )


def _component(option: _Option, files: Files, folder: str) -> str:
    if not option("include-component-in-tag").flag(default=True):
        return ""
    if option("component").given:
        return option("component").text()
    name, kind = option("package-name").text(), option("release-type").text("node")
    if not name and kind in ("node", "expo"):
        manifest = files.optional(folders.join(folder, "package.json"), "json")
        name = str(manifest.get("name") or "") if manifest else ""
    elif not name and kind in _NAMED:
        return "{name}"
    return name.partition("/")[2] if name.startswith("@") else name


def _tag_format(option: _Option, component: str) -> Template:
    names = ("include-component-in-tag", "component", "tag-separator", "include-v-in-tag")
    given = [option(name).name for name in names if option(name).given]
    prefix = component and component + option("tag-separator").text("-")
    prefix += "v" if option("include-v-in-tag").flag(default=True) else ""
    return Template(prefix + "{version}", bool(given), given[0] if given else names[0])


def _listings(option: _Option, folder: str) -> Iterator[Listing]:
    def within(path: str) -> str:
        return folders.join("." if path.startswith("/") else folder, path.lstrip("/"))

    path = option("version-file").text()
    if path and option("release-type").text().partition("-")[0] in ("go", "ruby", "simple"):
        yield Listing(option("version-file"), within(path), _VERSION_FILE)
    for entry in option("extra-files").each():
        if isinstance(entry.value, str):
            yield Listing(entry, within(entry.value), _by_ending(entry.value))
        elif find := _by_type(entry):
            yield Listing(entry, within(entry.at("path").text()), find)


def _by_ending(path: str) -> Finder:
    ending = path.rpartition(".")[2]
    if ending == "xml":
        return searches.all_of(searches.at_markers, elements.at_xpath("/*/version"))
    if ending in ("json", "yaml", "yml", "toml"):
        return searches.all_of(searches.at_markers, keys.at_key(keys.KINDS[ending], "version"))
    return searches.at_markers


def _by_type(entry: Setting) -> Finder | None:
    kind = entry.at("type").text()
    if kind in ("json", "yaml", "toml"):
        return keys.at_path(keys.KINDS[kind], entry.at("jsonpath").text())
    if kind == "xml":
        return elements.at_xpath(entry.at("xpath").text())
    if kind not in ("generic", "pom"):
        entry.note("has no type that semrel knows, so it is not read")
    return {"generic": searches.at_markers, "pom": elements.in_pom}.get(kind)
