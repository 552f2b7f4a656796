"""Which commits count for which packages."""
