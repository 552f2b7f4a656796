"""How much a file may hold."""

from typing import Any

from semrel.errors import FileError

MAX_BYTES = 256 << 20
MAX_SOURCE_BYTES = 4 << 20  # For Python and INI, whose parsers take hundreds of times that in memory.
MAX_DEPTH = 200
MAX_ALIASED = 1_000_000

_LEAVE_OUT = "If it is not one of the project's own manifests, exclude it in the settings."


def check_size(path: str, raw: bytes, limit: int) -> None:
    if len(raw) > limit:
        raise too_large(path, limit)


def too_large(path: str, limit: int) -> FileError:
    return FileError(path, f"is larger than the limit of {limit >> 20} MiB", _LEAVE_OUT)


def check_depth(path: str, data: Any) -> None:
    level = [data] if type(data) in (dict, list) else []
    for _ in range(MAX_DEPTH):
        level = [
            child
            for parent in level
            for child in (parent.values() if type(parent) is dict else parent)
            if type(child) is dict or type(child) is list
        ]
        if not level:
            return
    raise too_deep(path)


def too_deep(path: str, line: int = 1) -> FileError:
    return FileError(path, f"is nested deeper than the limit of {MAX_DEPTH} levels", _LEAVE_OUT, line)


def too_repetitive(path: str, means: str, line: int = 1) -> FileError:
    cause = f"has {means} that stand for more than the limit of {MAX_ALIASED:,} values"
    return FileError(path, cause, _LEAVE_OUT, line)


def out_of_memory(path: str) -> FileError:
    return FileError(path, "does not fit in the memory that is available", _LEAVE_OUT)
