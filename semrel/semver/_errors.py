"""What the library raises. Each error names the faulty part in `reason`."""


def quoted(value: object) -> str:
    """A value as it appears in a message: escaped, and short."""
    if isinstance(value, str) and len(value) > 60:
        return f"{value[:57]!r}..."
    return repr(value)


class SemverError(ValueError):
    """The base of the library's errors: `text` was refused, for `reason`."""

    _subject = "argument"

    def __init__(self, text: object, reason: str) -> None:
        super().__init__(text, reason)
        self.text = text
        self.reason = reason

    def __str__(self) -> str:
        return f"invalid {self._subject} {quoted(self.text)}: {self.reason}"


class InvalidVersion(SemverError):
    """The text is not a version."""

    _subject = "version"


class InvalidRange(SemverError):
    """The text is not a range, or not a comparator."""

    _subject = "range"


class InvalidIncrement(SemverError):
    """The version cannot be incremented in the way that was asked for."""

    _subject = "increment of"
