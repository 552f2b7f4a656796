"""The past releases of a unit that show which lines follow its version."""

from functools import cached_property

from semrel.ecosystems import folders
from semrel.ecosystems.schemes import Number
from semrel.workspace.learning.mentions import Form, Mention, holds, is_ahead
from semrel.workspace.tags.index import Tag
from semrel.workspace.unit import Unit
from semrel.workspace.workspace import Workspace

_SHARED_NUMBERS: dict[Form, int] = {"short": 2, "major": 1}
# How far before its tag a release's version may have been written.
_LOOKED_BACK = 30


def writing_commit(workspace: Workspace, unit: Unit, tag: Tag, within: int = _LOOKED_BACK) -> str:
    """The commit that wrote the tag's version into the manifest. If that is not found, the tag's own."""
    repository, past = workspace.repository, workspace.past
    released, commit = {other.commit for other in unit.tags}, tag.commit
    for _ in range(within):
        parent = repository.resolve(f"{commit}~")
        if parent and not (unit.source and past.held(unit.source, parent, tag.number.text)):
            return commit
        if parent is None or parent in released:
            break
        commit = parent
    return tag.commit


def commit_before(workspace: Workspace, unit: Unit, tag: Tag, within: int = _LOOKED_BACK) -> str | None:
    """The last commit that did not have the tag's version yet, or else the one just before the tag's."""
    return workspace.repository.resolve(f"{writing_commit(workspace, unit, tag, within)}~")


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

    @cached_property
    def changing_forms(self) -> list[Form]:
        """A patch release changes no shortened version, and a minor one changes no `@v1`."""
        now, new = (self.present or [self.version])[0].release, self.version.release
        return ["whole", *(form for form, size in _SHARED_NUMBERS.items() if now[:size] != new[:size])]

    def written_at(self, commit: str) -> list[Number]:
        """The manifest's version at a commit, if it had one."""
        text = self.unit.source and self._workspace.past.version(self.unit.source, commit)
        return list(filter(None, [self.unit.scheme.read(text or "")]))

    def is_present(self, mention: Mention) -> bool:
        if any(holds(mention, number) for number in self.present):
            return True
        return any(is_ahead(mention, number) for number in self.present[:1])

    def commit_before(self, tag: Tag, within: int = _LOOKED_BACK) -> str | None:
        return commit_before(self._workspace, self.unit, tag, within)

    def lines_of_evidence(self, form: Form) -> list[list[Tag]]:
        """Lists of releases, the latest first. A line must have followed the first two of one of them."""
        size = _SHARED_NUMBERS.get(form) if self.all and len(self.all[0].number.release) > 2 else None
        if size:  # Only releases at which a shortened version changed can show that it follows.
            return [list({tag.number.release[:size]: tag for tag in reversed(self.stable)}.values())[::-1]]
        return [tags for tags in (self.stable, self.all if self.all[:2] != self.stable[:2] else []) if tags]

    def lacks_evidence(self, form: Form) -> bool:
        """Whether there are fewer than two stable releases to compare."""
        return len(self.stable) < 2 or len(self.lines_of_evidence(form)[0]) < 2

    def pairs(self) -> list[tuple[str, str]]:
        """The commits between which a file must have changed, if a line in it is to be written."""
        return [
            (tags[0].commit, tags[1].commit)
            for form in self.changing_forms
            for tags in self.lines_of_evidence(form)
            if tags[1:]
        ]
