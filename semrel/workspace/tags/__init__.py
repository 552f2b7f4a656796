"""Whose the tags are, and which is the last release."""
