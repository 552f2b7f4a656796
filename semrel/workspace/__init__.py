"""A repository's packages, who owns which tags, and who is released together."""
