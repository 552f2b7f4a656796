"""Conventional Commits in, release notes and changelog entries out. Pure functions, with no I/O."""
