"""RubyGems' requirements. Commas join the comparisons, as in a lockfile; a gemspec has a string for each."""

from collections.abc import Iterator

from semrel.dialects import RangeError, raising
from semrel.dialects import rubygems_order as order
from semrel.dialects.ordered_set import Order, OrderedSet
from semrel.dialects.syntax import Comparison, comparisons, dotted, following, padded, reader

_OPERATORS = ("=", "!=", "<", "<=", ">", ">=", "~>")


def _near(version: str) -> Iterator[str]:
    numbers = order.release(version)
    below = [(*numbers[:place], number - 1) for place, number in enumerate(numbers) if number]
    for near in (numbers, *(following(numbers, length) for length in (3, 2, 1)), *reversed(below)):
        yield dotted(padded(near, max(3, len(near))))
    yield from (f"{order.normal(version)}{suffix}" for suffix in (".1", ".0.0.1", ".0.0.0.0.0.1", ".A"))


_ORDER = Order(order.key, _near)


@reader
def parse(text: str) -> OrderedSet:
    versions = _ORDER.everything()
    for comparison in _comparisons(text):
        versions &= _matches(comparison)
    return versions


def raised(text: str, version: str) -> str | None:
    return raising.raised(text, version, raising.Style(parse, short_prereleases=True))


def as_locked(text: str) -> str:
    """The requirement as Bundler writes it in a lockfile."""
    spelled = (f"{operator or '='} {order.normal(operand)}" for operator, operand in _comparisons(text))
    return ", ".join(sorted(spelled, reverse=True))


def _comparisons(text: str) -> Iterator[Comparison]:
    for part in text.split(","):
        comparison, *others = comparisons(part, _OPERATORS)
        if order.key(comparison.operand) is None:
            raise RangeError(f"{comparison.operand!r} is not a RubyGems version")
        if others:
            raise RangeError(f"{part.strip()!r} has several comparisons, and each needs its own string")
        yield comparison


def _matches(comparison: Comparison) -> OrderedSet:
    operator, operand = comparison
    if operator != "~>":
        return _ORDER.compared(operator or "=", operand)
    numbers = order.release(operand)
    ceiling = dotted(following(numbers, max(len(numbers) - 1, 1)))
    below = _ORDER._replace(key=order.key_below_prereleases).compared("<", ceiling)
    return _ORDER.compared(">=", operand) & below
