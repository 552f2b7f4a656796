"""A prerelease's first number, which a flag and a setting both give."""

IDENTIFIER_BASES: dict[str, int | bool] = {"0": 0, "1": 1, "false": False}
