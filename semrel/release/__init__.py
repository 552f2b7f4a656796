"""Plans a release without changing anything, and then carries it out as one transaction."""
