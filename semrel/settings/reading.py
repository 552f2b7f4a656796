"""semrel.toml, or `[tool.semrel]` in pyproject.toml. Every setting is optional."""

import re
from collections.abc import Callable, Collection, Mapping
from typing import Any, Literal, NamedTuple, NoReturn

from semrel.ecosystems.files import Files
from semrel.errors import FileError
from semrel.findings import RULES
from semrel.formats import Document, Key
from semrel.formats.decoding import LEGACY_BYTE, SAVE_AS_UTF8
from semrel.settings.identifier_base import IDENTIFIER_BASES
from semrel.words import nearest

Size = Literal["major", "minor", "patch"]


class ExtraFile(NamedTuple):
    path: str
    pattern: str
    package: str = ""


class Ignore(NamedTuple):
    rule: str = ""
    path: str = ""
    dependency: str = ""


class PackageSettings(NamedTuple):
    tag_format: str = ""
    changelog: bool | str | None = None


class Commands(NamedTuple):
    """Each command is a list of arguments."""

    before: tuple[tuple[str, ...], ...] = ()
    after_write: tuple[tuple[str, ...], ...] = ()


class Settings(NamedTuple):
    path: str = "semrel.toml"
    packages: tuple[str, ...] = ()
    exclude: tuple[str, ...] = ()
    groups: tuple[tuple[str, ...], ...] = ()
    independent: bool | tuple[str, ...] = False
    tag_format: str = ""
    ignore_tags: tuple[str, ...] = ()
    floating_tags: bool = False
    commit_message: str = ""
    sign: bool = False
    preid: str = ""
    identifier_base: int | bool = 0
    changelog: bool | str | None = None
    types: Mapping[str, Size | Literal["none"]] = {}
    rules: Mapping[str, Literal["error", "warning", "off"]] = {}
    ignore: tuple[Ignore, ...] = ()
    extra_files: tuple[ExtraFile, ...] = ()
    package: Mapping[str, PackageSettings] = {}
    learn: bool = True
    keep_files: tuple[str, ...] = ()
    next_snapshot: bool | str | None = None
    snapshot_message: str = ""
    branches: tuple[str, ...] = ()
    commands: Commands = Commands()


def load_settings(files: Files) -> Settings:
    own = files.any_document("semrel.toml", "toml") if (files.read("semrel.toml") or b"").strip() else None
    if files.exists(".semrel.toml"):
        raise FileError(".semrel.toml", "is not read by semrel", "Rename it to semrel.toml.")
    if own and own.get("tool", "semrel") is not None:
        _Value(own, ("tool", "semrel")).fail("is only for pyproject.toml", "Drop it from the headers here.")
    shared = files.optional("pyproject.toml", "toml")
    if shared and shared.get("tool", "semrel") is not None:
        if own:
            remedy = "Keep the settings in one of the two."
            raise FileError(
                shared.path,
                "configures semrel, and so does semrel.toml",
                remedy,
                shared.line(("tool", "semrel")),
            )
        return _settings(_Value(shared, ("tool", "semrel")))
    return _settings(_Value(own, ())) if own else Settings()


class _Value(NamedTuple):
    """A setting, which knows its place in the file and so can say where it is wrong."""

    document: Document
    key: Key

    @property
    def raw(self) -> Any:
        return self.document.get(*self.key)

    def fail(self, cause: str, remedy: str) -> NoReturn:
        name = ".".join(step for step in self.key if isinstance(step, str))
        raise FileError(self.document.path, f"{name} {cause}", remedy, self.document.line(self.key))

    def expect(self, kind: type, example: str) -> Any:
        if type(self.raw) is not kind or self.raw == "":
            self.fail(f"cannot be {self.raw!r}", f"Write {example}.")
        return self.raw

    def text(self) -> str:
        text = str(self.expect(str, "text in quotes"))
        # Bytes that are not UTF-8 are read as Western letters, which may not be what was meant.
        if not text.isascii() and re.search(LEGACY_BYTE, self.document.text):
            self.fail("cannot be read, since the file is not saved as UTF-8", SAVE_AS_UTF8)
        return text

    def flag(self) -> bool:
        return bool(self.expect(bool, "true or false"))

    def choice(self, known: Collection[str]) -> Any:
        if self.text() not in known:
            self.fail(f"cannot be {self.raw!r}", nearest(self.raw, known))
        return self.raw

    def items(self) -> list["_Value"]:
        return [self._replace(key=(*self.key, n)) for n in range(len(self.expect(list, "a list in [ ]")))]

    def texts(self) -> tuple[str, ...]:
        return tuple(item.text() for item in self.items())

    def entries(self, known: Collection[str] | None = None) -> dict[str, "_Value"]:
        entries = {name: self._replace(key=(*self.key, name)) for name in self.expect(dict, "a table")}
        for name, value in entries.items():
            if known is not None and name not in known:
                value.refuse_misplaced()
                value.fail("is not a setting", nearest(name, known))
        return entries

    def refuse_misplaced(self) -> None:
        """In TOML, a key belongs to the last header above it."""
        settings = {name.replace("_", "-") for name in Settings._fields} - {"path"}
        if self.key[-1] in settings:
            self.fail("is not a setting", "Move it to the top of semrel's settings, above any table.")

    def fields(self, readers: Mapping[str, Callable[["_Value"], Any]], *required: str) -> dict[str, Any]:
        entries = self.entries(readers)
        for name in required:
            if name not in entries:
                self.fail(f"has no {name}", f'Add {name} = "...".')
        return {name.replace("-", "_"): readers[name](value) for name, value in entries.items()}


def _settings(value: _Value) -> Settings:
    readers: dict[str, Callable[[_Value], Any]] = {
        "packages": _Value.texts,
        "exclude": _Value.texts,
        "groups": lambda groups: tuple(map(_group, groups.items())),
        "independent": lambda names: names.raw if isinstance(names.raw, bool) else names.texts(),
        "tag-format": _tag_format,
        "ignore-tags": _Value.texts,
        "floating-tags": _Value.flag,
        "commit-message": _Value.text,
        "learn": _Value.flag,
        "keep-files": _Value.texts,
        "next-snapshot": lambda value: (
            False if value.raw is False else value.choice(("major", "minor", "patch", "last"))
        ),
        "snapshot-message": _Value.text,
        "branches": _Value.texts,
        "commands": lambda table: Commands(**table.fields({"before": _commands, "after-write": _commands})),
        "sign": _Value.flag,
        "preid": _Value.text,
        "identifier-base": _identifier_base,
        "changelog": _changelog,
        "types": lambda types: {name.lower(): _size(size) for name, size in types.entries().items()},
        "rules": lambda rules: {
            name: level.choice(("error", "warning", "off")) for name, level in rules.entries(RULES).items()
        },
        "ignore": lambda entries: tuple(map(_ignore, entries.items())),
        "extra-files": lambda entries: tuple(map(_extra_file, entries.items())),
        "package": lambda packages: {name: _package(table) for name, table in packages.entries().items()},
    }
    return Settings(value.document.path, **value.fields(readers))


def _group(value: _Value) -> tuple[str, ...]:
    value.expect(list, 'a list for each group, as in [["core", "web"]]')
    return value.texts()


def _tag_format(value: _Value) -> str:
    if not re.fullmatch(r"(\{name\}|\{path\}|[^{}\s~^:?*\[\\])*\{version\}", value.text()):
        remedy = 'End it with {version}, after a prefix that git allows, as in "{name}-v{version}".'
        value.fail(f"cannot be {value.raw!r}", remedy)
    return value.text()


def _identifier_base(value: _Value) -> int | bool:
    spelled = repr(value.raw).strip("'").lower()
    if spelled not in IDENTIFIER_BASES:
        value.fail(f"cannot be {value.raw!r}", "Write 0, 1 or false.")
    return IDENTIFIER_BASES[spelled]


def _size(value: _Value) -> Any:
    sizes = ("major", "minor", "patch", "none")
    if value.raw not in sizes:
        value.refuse_misplaced()
    return value.choice(sizes)


def _changelog(value: _Value) -> bool | str:
    if isinstance(value.raw, bool):
        return value.raw
    name = str(value.expect(str, "true, false or a file's name"))
    if name.lower() in ("true", "false"):
        value.fail(f"cannot be {name!r}", f"Write {name.lower()} without quotes.")
    return name


def _ignore(value: _Value) -> Ignore:
    readers = {"rule": lambda rule: rule.choice(RULES), "path": _Value.text, "dependency": _Value.text}
    if not value.entries():
        value.fail("has an empty entry", "Give it a rule, a path or a dependency.")
    return Ignore(**value.fields(readers))


def _extra_file(value: _Value) -> ExtraFile:
    value.expect(dict, 'each as { path = "README.md", pattern = "rev: v{version}" }')
    readers = {"path": _Value.text, "pattern": _Value.text, "package": _Value.text}
    extra = ExtraFile(**value.fields(readers, "path", "pattern"))
    if extra.pattern.count("{version}") != 1:
        value.fail(f"has the pattern {extra.pattern!r}", 'Use {version} once, as in "rev: v{version}".')
    return extra


def _package(value: _Value) -> PackageSettings:
    return PackageSettings(**value.fields({"tag-format": _tag_format, "changelog": _changelog}))


def _commands(value: _Value) -> tuple[tuple[str, ...], ...]:
    example = 'each command as a list of its words, as in [["npm", "test"]]; no shell reads them'
    value.expect(list, example)
    for command in value.items():
        words = command.expect(list, example)
        if not (words and words[0]) or any(type(word) is not str or "\0" in word for word in words):
            command.fail(f"cannot hold {words!r}", f"Write {example}.")
    return tuple(tuple(word.raw and word.text() for word in command.items()) for command in value.items())
