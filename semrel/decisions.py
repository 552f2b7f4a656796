"""Why semrel chose as it did. Inference and planning record these, and `semrel explain` prints them."""

from typing import Literal, NamedTuple, Protocol

Topic = Literal["package", "group", "tags", "last-release", "next", "file", "tag", "commit", "snapshot"]


class Located(Protocol):
    @property
    def line(self) -> int: ...


class Decision(NamedTuple):
    """`subject` is a package's name, a path, a tag or a commit. `setting` is the key that overrules it.

    `package` is the one that it concerns, if any. `place` gives a line number, which is worked out only
    if someone asks to see it.
    """

    topic: Topic
    subject: str
    decision: str
    reason: str
    setting: str | None = None
    package: object = None
    place: Located | None = None
