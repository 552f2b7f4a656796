"""The one builder of test repositories. Git is real, and semrel runs as its command does."""

import contextlib
import io
import json
import os
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

from semrel.__main__ import main


class Result(NamedTuple):
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def text(self):
        return self.out + self.err


class Repo:
    def __init__(self, path):
        self.path = Path(path)

    @classmethod
    def create(cls, path, *init_options):
        Path(path).mkdir(parents=True)
        repo = cls(path)
        repo.git("init", "-q", "-b", "main", *init_options)
        return repo

    def run(self, *command, cwd=".", env=None, stdin=None):
        """Any program, in a process of its own."""
        done = subprocess.run(
            [*map(str, command)],
            cwd=self.path / cwd,
            env=os.environ | (env or {}),
            input=stdin or b"",
            capture_output=True,
        )
        return Result(done.returncode, os.fsdecode(done.stdout), os.fsdecode(done.stderr))

    def git(self, *args, **options):
        result = self.run("git", *args, **options)
        assert result.code == 0, result.text
        return result.out.strip()

    def semrel(self, *args, cwd=".", code=0):
        """Run the command within this process, which is quicker. `code` is the exit code it must have."""
        out, err, argv = io.StringIO(), io.StringIO(), sys.argv
        sys.argv = ["semrel", *map(str, args)]
        try:
            with (
                contextlib.chdir(self.path / cwd),
                contextlib.redirect_stdout(out),
                contextlib.redirect_stderr(err),
            ):
                result = Result(main(), out.getvalue(), err.getvalue())
        finally:
            sys.argv = argv
        assert code is None or result.code == code, result.text
        return result

    def write(self, files):
        """Text is written as UTF-8, bytes as they are, and a dict as npm writes JSON. None deletes."""
        for name, content in files.items():
            target = self.path / name
            if content is None:
                target.unlink()
                continue
            target.parent.mkdir(parents=True, exist_ok=True)
            text = json.dumps(content, indent=2) + "\n" if isinstance(content, dict) else content
            target.write_bytes(text.encode() if isinstance(text, str) else text)
        return self

    def read(self, name):
        return (self.path / name).read_bytes().decode()

    def load(self, name):
        return json.loads(self.read(name))

    def replace(self, name, old, new):
        assert old in self.read(name)
        return self.write({name: self.read(name).replace(old, new)})

    def commit(self, files=None, message="chore: change", tags=()):
        self.write(files or {})
        self.git("add", "-A")
        self.git("commit", "-q", "--allow-empty", "-m", message)
        return self.tag(*([tags] if isinstance(tags, str) else tags))

    def tag(self, *names):
        for name in names:
            self.git("tag", name)
        return self

    def hook(self, name, script):
        self.write({f".git/hooks/{name}": f"#!/bin/sh\n{script}\n"})
        (self.path / ".git" / "hooks" / name).chmod(0o755)
        return self

    def add_remote(self):
        """A bare repository beside this one, as `origin`, with the branch and tags pushed."""
        remote = Repo.create(self.path.with_name(f"{self.path.name}.git"), "--bare")
        self.git("remote", "add", "origin", remote.path)
        self.git("push", "-q", "-u", "--tags", "origin", "main")
        return remote

    def clone(self, path, *options):
        self.git("clone", "-q", *options, self.path.as_uri(), path)
        return Repo(path)

    @property
    def head(self):
        return self.git("rev-parse", "HEAD")

    @property
    def tags(self):
        return self.git("tag", "--list").split()

    def state(self):
        """All that a failed release must leave as it was: files, modes, the index, HEAD and every ref."""
        paths = [path for path in self.path.rglob("*") if ".git" not in path.relative_to(self.path).parts]
        return {
            "files": {
                str(path): (path.read_bytes(), path.lstat().st_mode) for path in paths if path.is_file()
            },
            "index": self.git("ls-files", "--stage", "-t"),
            "head": self.run("git", "rev-parse", "HEAD", "--symbolic-full-name", "HEAD").out,
            "refs": self.git("for-each-ref"),
        }

    def findings(self, *options):
        return self.semrel("check", "--json", *options, code=None).json["findings"]

    def packages(self):
        return self.semrel("status", "--json").json["packages"]


def package_json(name, version=None, **fields):
    return {"name": name, **({"version": version} if version else {}), **fields}


def pyproject(name, version, more=""):
    return f'[project]\nname = "{name}"\nversion = "{version}"\n{more}'


def cargo_toml(name, version, more=""):
    return f'[package]\nname = "{name}"\nversion = "{version}"\nedition = "2021"\n{more}'
