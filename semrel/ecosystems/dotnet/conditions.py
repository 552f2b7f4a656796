"""MSBuild's conditions, as far as they compare text. None stands for one that cannot be told."""

import re
from collections.abc import Callable

from semrel.ecosystems.dotnet.expressions import closing

_TOKEN = re.compile(r"\s*([=!<>]=|[()!<>,']|\$\(|[\w.+-]+)")
_TRUTHS = {"true": True, "on": True, "yes": True, "false": False, "off": False, "no": False}
_DEEPEST = 32


def holds(text: str, expand: Callable[[str], str | None], exists: Callable[[str], bool]) -> bool | None:
    try:
        reader = _Reader(_tokens(text), expand, exists)
        result = reader.any_of(0)
    except ValueError:
        return None
    return None if reader.tokens else result


def _tokens(text: str) -> list[str]:
    """The last comes first."""
    found, position, text = [], 0, text.rstrip()
    while position < len(text):
        token = _TOKEN.match(text, position)
        if not token:
            raise ValueError(text)
        start, position = token.span(1)
        if token[1] == "$(":
            position = closing(text, start)
        elif token[1] == "'":
            while not text.startswith("'", position):
                if position >= len(text):
                    raise ValueError(text)
                position = closing(text, position) if text.startswith("$(", position) else position + 1
            position += 1
        found.append(text[start:position])
    return found[::-1]


class _Reader:
    def __init__(
        self, tokens: list[str], expand: Callable[[str], str | None], exists: Callable[[str], bool]
    ) -> None:
        self.tokens = tokens
        self._expand = expand
        self._exists = exists

    def any_of(self, depth: int) -> bool | None:
        results = [self._all_of(depth)]
        while self._takes("or"):
            results.append(self._all_of(depth))
        return True if True in results else None if None in results else False

    def _all_of(self, depth: int) -> bool | None:
        results = [self._test(depth)]
        while self._takes("and"):
            results.append(self._test(depth))
        return False if False in results else None if None in results else True

    def _test(self, depth: int) -> bool | None:
        if depth > _DEEPEST:
            raise ValueError("too deep")
        if self._takes("!"):
            result = self._test(depth + 1)
            return None if result is None else not result
        if self._takes("("):
            result = self.any_of(depth + 1)
            return result if self._takes(")") else None
        left = self._operand()
        if self._takes("("):
            argument = self._operand()
            known = self._takes(")") and left == "exists" and argument is not None
            return self._exists(argument or "") if known else None
        operator = next(filter(self._takes, ("==", "!=", "<=", ">=", "<", ">")), None)
        if operator is None:
            return _TRUTHS.get(left or "")
        right = self._operand()
        if left is None or right is None or operator not in ("==", "!="):
            return None
        return (_TRUTHS.get(left, left) == _TRUTHS.get(right, right)) == (operator == "==")

    def _operand(self) -> str | None:
        if not self.tokens:
            raise ValueError("an operand is missing")
        token = self.tokens.pop()
        value = self._expand(token[1:-1] if token[0] == "'" else token)
        return value and value.lower()

    def _takes(self, word: str) -> bool:
        if self.tokens and self.tokens[-1].lower() == word:
            self.tokens.pop()
            return True
        return False
