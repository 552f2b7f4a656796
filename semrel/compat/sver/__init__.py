"""The interface of npm's `sver-compat`: a small grammar of ranges, in which any other text is a tag."""

from ._convert import convert_range
from ._values import Semver, SemverRange

__all__ = ["Semver", "SemverRange", "convert_range"]
