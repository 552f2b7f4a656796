"""Which folders hold packages."""
