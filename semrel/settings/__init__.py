"""semrel's settings, and those of other release tools."""
