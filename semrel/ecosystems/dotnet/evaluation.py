"""A project's properties and items, as in a Release build with an empty environment. Nothing is run.

A property is worked out only when it is asked for, and its value remembers where each part is written.
"""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple, cast

from semrel.ecosystems import folders
from semrel.ecosystems.dotnet import conditions, expressions
from semrel.ecosystems.dotnet.paths import Paths, absolute
from semrel.formats.msbuild import MsbuildDocument, Statement, own_text
from semrel.formats.xml import Element

_MOST_PARTS = 64
_DEEPEST = 40
_END = 1 << 62
_METHODS: dict[str, Callable[[str, str], bool]] = {
    "startswith": str.startswith,
    "endswith": str.endswith,
    "contains": str.__contains__,
    "equals": str.__eq__,
}


class Step(NamedTuple):
    """A statement in the order of evaluation. `positions` has that of each statement of its file."""

    statement: Statement
    position: int
    positions: Sequence[int]

    @property
    def element(self) -> Element:
        return self.statement.element

    @property
    def document(self) -> MsbuildDocument:
        return cast(MsbuildDocument, self.element.document)


class Part(NamedTuple):
    """A piece of a value. `text` is None where only a build can tell.

    `step` is the property whose own text it is, and `file` the file whose content it is.
    """

    text: str | None
    step: Step | None = None
    file: str = ""


_UNKNOWN = [Part(None)]


class Evaluation:
    def __init__(self, paths: Paths, manifest: str) -> None:
        """Raises FileError."""
        self.paths = paths
        self.manifest = manifest
        self.folder = folders.parent(manifest)
        self._properties: dict[str, list[Step]] = {}
        self._items: list[Step] = []
        self._values: dict[int, list[Part]] = {}
        self._applies: dict[int, bool | None] = {}
        self._imported: set[str] = set()
        self._position = self._depth = 0
        for name in ("Directory.Build.props", "Directory.Packages.props"):
            self._import(paths.above(self.folder, name))
        self._import(manifest)
        self.project_end = self._position  # The SDK puts its Version together here.
        self._import(paths.above(self.folder, "Directory.Build.targets"))

    @property
    def sdk(self) -> str:
        document = cast("MsbuildDocument | None", self.paths.files.document(self.manifest, "msbuild"))
        return (document and document.root.attribute("Sdk")) or ""

    def definitions(self, name: str) -> Sequence[Step]:
        return self._properties.get(name.lower(), ())

    def definition(self, name: str, before: int = _END) -> Step | None:
        """The one that is in force."""
        steps = self.definitions(name)
        earlier = steps[: bisect_left(steps, before, key=lambda step: step.position)]
        return next((step for step in reversed(earlier) if self.applies(step)), None)

    def parts(self, name: str, before: int = _END) -> list[Part]:
        """Empty for a property that is not set."""
        if name.lower() == "configuration":
            return [Part("Release")]
        step = self.definition(name, before)
        if step and step.position not in self._values:
            own = own_text(value := step.element.text)
            first = [Part(own, step)] if own or not value else []
            self._values[step.position] = first + self._expand(value[len(own) :], step, step.position)
        return self._values[step.position] if step else []

    def text(self, name: str) -> str:
        return text_of(self.parts(name)) or ""

    def items(self, *kinds: str) -> Iterator[Step]:
        """Whatever their conditions."""
        return (step for step in self._items if step.element.name in kinds)

    def applies(self, step: Step) -> bool | None:
        if step.position not in self._applies:
            self._applies[step.position] = None
            results = set()
            for text, before in step.statement.conditions:
                # Items are looked at once all properties are set.
                results.add(
                    self._holds(text, step, _END if step.statement.kind == "item" else step.positions[before])
                )
            self._applies[step.position] = False if False in results else None if None in results else True
        return self._applies[step.position]

    def _holds(self, text: str, step: Step, before: int) -> bool | None:
        folder = folders.parent(step.document.path) if step.statement.kind == "import" else self.folder
        return conditions.holds(
            text,
            lambda operand: text_of(self._expand(operand, step, before)),
            lambda path: self.paths.exists(folder, path),
        )

    def _import(self, path: str | None, depth: int = 0) -> None:
        if path is None or path in self._imported or depth > _DEEPEST:
            return
        self._imported.add(path)
        document = cast("MsbuildDocument | None", self.paths.files.document(path, "msbuild"))
        positions: list[int] = []
        for statement in document.statements if document else ():
            step = Step(statement, self._position, positions)
            positions.append(self._position)
            self._position += 1
            if statement.kind == "property":
                self._properties.setdefault(statement.element.name.lower(), []).append(step)
            elif statement.kind == "item":
                self._items.append(step)
            elif not statement.element.attribute("Sdk") and self.applies(step) is not False:
                written = text_of(
                    self._expand(statement.element.attribute("Project") or "", step, step.position)
                )
                for imported in self.paths.tracked(folders.parent(path), written) if written else ():
                    if not imported.endswith((".user", ".json")):
                        self._import(imported, depth + 1)

    def _expand(self, text: str, step: Step, before: int) -> list[Part]:
        if self._depth > _DEEPEST:
            return _UNKNOWN
        self._depth += 1
        found: list[Part] = []
        for piece in expressions.pieces(text):
            is_reference = piece.startswith("$(") and piece.endswith(")")
            found += self._reference(piece[2:-1], step, before) if is_reference else [Part(piece)]
        self._depth -= 1
        return found if len(found) <= _MOST_PARTS else _UNKNOWN

    def _reference(self, body: str, step: Step, before: int) -> list[Part]:
        folder = folders.parent(step.document.path)
        if re.fullmatch(r"[\w-]+", body):
            reserved = self._reserved(body.lower(), folder)
            return self.parts(body, before) if reserved is None else [Part(reserved)]
        call = expressions.call(body)
        if call is None:
            return _UNKNOWN
        arguments = [self._expand(argument, step, before) for argument in call.arguments]
        owner = self._reference(call.owner, step, before) if call.owner else []
        texts = [text for parts in (owner, *arguments) if (text := text_of(parts)) is not None]
        if len(texts) <= len(arguments):
            return _UNKNOWN
        if call.name == "trim" and not texts[1]:
            return owner
        if call.name in _METHODS:
            return [Part(str(_METHODS[call.name](texts[0], texts[1])))]
        if call.name == "msbuild::valueordefault":
            return arguments[0] if texts[1] else arguments[-1]
        if call.name == "system.io.file::readalltext":
            return [
                Part(None, file=path) for path in self.paths.tracked(self.folder, texts[1])[:1]
            ] or _UNKNOWN
        return [Part(self.paths.function(call.name, texts[1:], folder))]

    def _reserved(self, name: str, folder: str) -> str | None:
        if name == "solutiondir":
            solution = self.paths.above(self.folder, "*.sln") or self.paths.above(self.folder, "*.slnx")
            return solution and f"{absolute(folders.parent(solution))}/"
        if not name.startswith("msbuild"):
            return None
        file = folders.base(self.manifest)
        return {
            "msbuildthisfiledirectory": f"{absolute(folder)}/",
            "msbuildprojectdirectory": absolute(self.folder),
            "msbuildprojectfullpath": absolute(self.manifest),
            "msbuildprojectfile": file,
            "msbuildprojectname": file.rpartition(".")[0],
            "msbuildprojectextension": f".{file.rpartition('.')[2]}",
        }.get(name)


def text_of(parts: Sequence[Part]) -> str | None:
    texts = [part.text for part in parts if part.text is not None]
    return "".join(texts) if len(texts) == len(parts) else None
