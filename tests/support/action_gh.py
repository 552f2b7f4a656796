"""A stand-in for the GitHub CLI, with the part of `gh release` that the Action uses."""

import argparse
import json
import os
import shlex
import subprocess
import sys
from pathlib import Path


class Gh:
    """Keeps Releases in a folder. `env` puts it first on PATH."""

    def __init__(self, folder, remote):
        self._folder = folder
        folder.mkdir()
        command = shlex.join([sys.executable, "-I", "-S", __file__, str(folder), str(remote)])
        (folder / "gh").write_text(f'#!/bin/sh\nexec {command} "$@"\n')
        (folder / "gh").chmod(0o755)
        (folder / "releases").write_text("{}")
        self.env = {"PATH": f"{folder}{os.pathsep}{os.environ['PATH']}"}

    @property
    def releases(self):
        return json.loads((self._folder / "releases").read_text())

    def refuse(self, message):
        (self._folder / "refusal").write_text(message)


def _parse(arguments):
    parser = argparse.ArgumentParser(allow_abbrev=False)
    parser.add_argument("group", choices=["release"])
    parser.add_argument("verb", choices=["view", "create"])
    parser.add_argument("tag")
    parser.add_argument("--json", choices=["url"])
    parser.add_argument("--title")
    parser.add_argument("--notes-file", choices=["-"])
    parser.add_argument("--latest", choices=["true", "false"])
    parser.add_argument("--prerelease", action="store_true")
    parser.add_argument("--verify-tag", action="store_true")
    return parser.parse_args(arguments)


def _main(folder, remote, *arguments):
    asked, store, refusal = _parse(arguments), Path(folder, "releases"), Path(folder, "refusal")
    releases = json.loads(store.read_text())
    if not os.environ.get("GH_TOKEN"):
        return "no token"
    if asked.verb == "view":
        return 0 if asked.tag in releases else "release not found"
    if refusal.exists() and refusal.read_text():
        return refusal.read_text()
    if asked.tag in releases:
        return "HTTP 422: the release exists"
    lookup = subprocess.run(["git", "-C", remote, "show-ref", "-q", "--verify", f"refs/tags/{asked.tag}"])
    if asked.verify_tag and lookup.returncode:
        return "the tag is not on the remote"
    releases[asked.tag] = {
        "title": asked.title,
        "notes": sys.stdin.buffer.read().decode(),
        "prerelease": asked.prerelease,
        "latest": asked.latest,
        "token": os.environ["GH_TOKEN"],
    }
    store.write_text(json.dumps(releases))
    return 0


if __name__ == "__main__":
    sys.exit(_main(*sys.argv[1:]))
