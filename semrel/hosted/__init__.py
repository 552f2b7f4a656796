"""Releases that go through a remote: by pull request, from a CI job, and on a forge's releases page."""
