"""What a Python name can be bound to, other than a string literal."""

from enum import Enum
from typing import Final, NamedTuple


class Reference(NamedTuple):
    """A bare or dotted name."""

    name: str


class Imported(NamedTuple):
    """`from module import name`, with `level` leading dots. `module` is "" in `from . import name`."""

    module: str
    name: str
    level: int


class Computed(Enum):
    """A value that only running the file would tell."""

    COMPUTED = "computed"


COMPUTED: Final = Computed.COMPUTED
