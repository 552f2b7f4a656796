"""Where else a version is written."""
