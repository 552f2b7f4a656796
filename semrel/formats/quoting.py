"""Strings with backslash escapes, in the spelling that JSON, TOML, YAML and Python all read alike."""

_SHORT = {"\\": "\\\\", "\n": "\\n", "\r": "\\r", "\t": "\\t"}


def escape(value: str, quote: str = '"') -> str:
    """`value` as it is written between two `quote` characters."""
    return "".join("\\" + char if char == quote else _escape(char) for char in value)


def _escape(char: str) -> str:
    # Beyond U+FFFF the formats' escapes differ, and none of them needs one.
    return _SHORT.get(char) or (char if char.isprintable() or char > "\uffff" else f"\\u{ord(char):04x}")
