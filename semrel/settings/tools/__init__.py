"""The settings of other release tools, read where they are data. None of their code is run."""

import re
from importlib import import_module

from semrel.ecosystems.files import Files
from semrel.errors import FileError
from semrel.formats.decoding import LEGACY_BYTE
from semrel.settings.tools.model import Form, Listed, Note, Setting, Span, Template, ToolSettings
from semrel.settings.tools.sources import SOURCES, Source

__all__ = ["Form", "Listed", "Note", "Span", "Template", "ToolSettings", "listed_places", "read_tools"]


def read_tools(files: Files, folder: str) -> list[ToolSettings]:
    """The tools that are set up for the package in `folder`. It reads none of the files that they list."""
    found = (_read(files, folder, tool, sources) for tool, sources in SOURCES.items())
    return [settings for settings in found if settings]


def listed_places(files: Files, settings: ToolSettings, current_version: str, package_name: str) -> Listed:
    """Where the tool would write the version. Its notes do not repeat those of `settings`."""
    from semrel.settings.tools.places import find_places

    return find_places(files, settings, current_version, package_name)


def _read(files: Files, folder: str, tool: str, sources: tuple[Source, ...]) -> ToolSettings | None:
    for source in sources:
        for path in source.paths(files, folder):
            if source.kind is None:
                return _unread(
                    tool, Note(path, 1, f"the settings of {tool} are code, which semrel never runs")
                )
            try:
                document = files.document(path, source.kind)
            except FileError as error:
                if source.shared:
                    continue
                return _unread(tool, Note(path, error.line, f"{tool}'s settings file {error.cause}"))
            if document is None:
                continue
            root = Setting(document, source.key, [])
            if isinstance(root.value, dict) or source.kind == "lines":
                reader = import_module(f"{__name__}.readers.{tool.replace('-', '_')}")
                settings: ToolSettings | None = reader.read(root, files, folder)
                if settings and re.search(LEGACY_BYTE, document.text):
                    settings = _without_guessed_text(settings, root.notes)
                return settings and settings._replace(notes=tuple(dict.fromkeys(root.notes)))
            if not source.shared and not source.key:
                return _unread(tool, Note(path, 1, f"{tool}'s settings file does not hold keys and values"))
    return None


def _without_guessed_text(settings: ToolSettings, notes: list[Note]) -> ToolSettings:
    """Letters from an unknown code page must not reach a commit or a tag."""

    def checked(template: Template | None) -> Template | None:
        if template is None or template.text.isascii():
            return template
        notes.append(
            Note(settings.path, settings.line, f"{template.setting} is not saved as UTF-8, so it is not used")
        )
        return None

    return settings._replace(
        tag_format=checked(settings.tag_format), commit_message=checked(settings.commit_message)
    )


def _unread(tool: str, note: Note) -> ToolSettings:
    return ToolSettings(tool, note.path, note.line, notes=(note,))
