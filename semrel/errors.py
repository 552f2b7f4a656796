"""The faults that front ends report without a traceback."""


class SemrelError(Exception):
    """What is wrong, and what the user can do about it."""

    exit_code = 1

    def __init__(self, message: str, remedy: str = "") -> None:
        super().__init__(message)
        self.message = message
        self.remedy = remedy


class ReleaseError(SemrelError):
    """A release was refused, or failed."""


class InputError(SemrelError):
    """Wrong usage, configuration or input."""

    exit_code = 2


class FileError(InputError):
    """A file that cannot be read or edited. `cause` follows the path, as in "is not valid JSON: …"."""

    def __init__(self, path: str, cause: str, remedy: str, line: int = 1) -> None:
        super().__init__(f"{path}:{line}: {cause}", remedy)
        self.path = path
        self.cause = cause
        self.line = line


class NotFetched(FileError):
    """A file that a partial clone has not fetched."""

    exit_code = 1
