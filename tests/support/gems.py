"""Runs Deno with no network and a cache of its own."""

from tests.support.tools import need

# Deno writes no lockfile for a workspace without outside dependencies, but keeps one up to date.
SEED_LOCK = {"version": "5", "remote": {"https://example.invalid/mod.ts": "0" * 64}}


def deno(repo, *args):
    env = {"DENO_DIR": str(repo.path.parent / "deno-cache"), "DENO_NO_UPDATE_CHECK": "1", "NO_COLOR": "1"}
    return repo.run(need("deno"), "run", "--cached-only", *args, env=env)
