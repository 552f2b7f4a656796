"""A lockfile that may record another project's package, which it reaches through a path dependency."""

from semrel.ecosystems.model import Lock, Package


class PathLock(Lock):
    def holds(self, package: Package) -> bool:
        """Whether it takes the package from its folder, and so repeats that package's own ranges."""
        raise NotImplementedError
