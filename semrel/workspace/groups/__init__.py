"""Which packages are released together."""
