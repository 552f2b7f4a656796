"""What every step of inference may consult, and what each gives back."""

from collections.abc import Sequence
from typing import NamedTuple

from semrel.decisions import Decision
from semrel.ecosystems.files import Files
from semrel.ecosystems.model import Project
from semrel.settings.reading import Settings
from semrel.workspace.past import Past
from semrel.workspace.tags.index import TagIndex
from semrel.workspace.unit import Unit

Units = Sequence[Unit]
Inferred = tuple[Units, Sequence[Decision]]


class Evidence(NamedTuple):
    """With `apart`, packages that have never been released are not grouped for their equal versions alone."""

    files: Files
    settings: Settings
    projects: Sequence[Project]
    tag_index: TagIndex
    past: Past
    repository_name: str
    apart: bool
