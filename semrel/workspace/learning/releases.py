"""The past releases of a unit that show which lines follow its version."""

from functools import cached_property

from semrel.ecosystems import folders
from semrel.ecosystems.schemes import Number
from semrel.workspace.learning.mentions import Form, Mention, holds, is_ahead
from semrel.workspace.tags.index import Tag
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace

_SHARED_NUMBERS = {"short": 2, "major": 1}


class Releases:
    """`version` is the one to be made. `names` are those that the unit goes by in a text."""

    def __init__(self, unit: Unit, version: Number, workspace: Workspace) -> None:
        self.unit = unit
        self.version = version
        self._workspace = workspace
        # Where each release has a branch of its own, HEAD reaches none of the latest tags.
        current = unit.number.key if unit.number else None
        seen = [tag for tag in unit.tags if tag.reachable or tag.number.key == current]
        last = unit.last_tag
        if last and (not seen or seen[-1].reachable):
            seen = [tag for tag in seen if tag.number.key <= last.number.key] or [last]
        elif seen:
            seen = [tag for tag in unit.tags if tag.number.key <= seen[-1].number.key]
        self.all = list({tag.commit: tag for tag in {tag.number.key: tag for tag in seen}.values()}.values())[
            ::-1
        ]
        self.stable = [tag for tag in self.all if not tag.number.prerelease]
        self.prerelease = next((tag for tag in self.all if tag.number.prerelease), None)

    @cached_property
    def names(self) -> list[str]:
        own = [package.name for package in self.unit.packages if not package.private] or [self.unit.name]
        whole = self._workspace.repository.names() if self.unit.plain or self.unit.at_root else []
        names = [*own[:20], *whole]
        # `github.com/acme/tool/v2` and `org.acme:tool` go by `tool`.
        short = (
            folders.base(name.rpartition("/v")[0] if name.rpartition("/v")[2].isdigit() else name)
            for name in names
        )
        return list(dict.fromkeys(name.rpartition(":")[2] for name in short))

    @cached_property
    def present(self) -> list[Number]:
        """The versions that a line which still follows may have now."""
        tagged = [tag.number for tag in (*self.stable[:1], *self.all[:1])]
        return [*tagged, *filter(None, [self.unit.number])]

    def written_at(self, commit: str) -> list[Number]:
        """The manifest's version at a commit, if it had one."""
        text = self.unit.source and self._workspace.past.version(self.unit.source, commit)
        return list(filter(None, [self.unit.scheme.read(text or "")]))

    def is_present(self, mention: Mention) -> bool:
        if any(holds(mention, number) for number in self.present):
            return True
        return bool(self.all) and is_ahead(mention, (self.stable or self.all)[0].number)

    def lines_of_evidence(self, form: Form) -> list[list[Tag]]:
        """Lists of releases, the latest first. A line must have followed the first two of one of them."""
        size = _SHARED_NUMBERS.get(form) if self.all and len(self.all[0].number.release) > 2 else None
        if size:  # Only releases at which a shortened version changed can show that it follows.
            return [list({tag.number.release[:size]: tag for tag in reversed(self.stable)}.values())[::-1]]
        return [tags for tags in (self.stable, self.all if self.all[:2] != self.stable[:2] else []) if tags]

    def pairs(self) -> list[tuple[str, str]]:
        """The commits between which a file must have changed, if a line in it is to be written."""
        forms: list[Form] = ["whole"]
        if self.stable and self.version.release[:2] != self.stable[0].number.release[:2]:
            forms += (
                ["short", "major"]
                if self.version.release[0] != self.stable[0].number.release[0]
                else ["short"]
            )
        return [
            (tags[0].commit, tags[1].commit)
            for form in forms
            for tags in self.lines_of_evidence(form)
            if tags[1:]
        ]
