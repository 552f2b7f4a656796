"""People who push to a forge, and the CI jobs that run `semrel pr` there."""

import pytest

from tests.support.repo import Repo


class Team:
    def __init__(self, author, remote, server):
        """`server` is None for a plain remote."""
        self.author, self.remote, self.server = author, remote, server
        self._jobs = 0

    def push(self, message, files=None):
        """A commit on main, by default to a file of its own."""
        self.author.git("pull", "-q", "--no-rebase", "--tags", "--force")
        own = {f"src/{self.author.head}": message}
        self.author.commit(own if files is None else files, message).git("push", "-q", "origin", "main")
        return self.author.head

    def edit(self, message, change, *options):
        """A commit by Ann on the pull request's branch. `change` is given her checkout."""
        work = self.checkout("semrel/main")
        change(work)
        work.git("add", "-A")
        work.git("commit", "-q", "--author=Ann <ann@example.com>", "-m", message, *options)
        work.git("push", "-q", "--force", "origin", "HEAD")

    def checkout(self, branch="main", *options):
        self._jobs += 1
        path = self.author.path.with_name(f"job-{self._jobs}") / "project"
        return self.remote.clone(path, "--branch", branch, *options)

    def job(self):
        """As CI checks out: one commit, and no tags."""
        return self.checkout("main", "--depth=1", "--no-tags")

    def semrel(self, *args, job=None, code=0, env=None):
        job = job or self.job()
        with pytest.MonkeyPatch.context() as patch:
            for name, value in ((self.server.env if self.server else {}) | (env or {})).items():
                patch.setenv(name, value)
            return job.semrel(*args, code=code)

    def pr(self, *args, **options):
        return self.semrel("pr", *args, **options)

    @property
    def pull(self):
        (pull,) = self.server.open_pulls
        return pull

    @property
    def refs(self):
        return self.remote.git("for-each-ref")

    def at(self, revision):
        return self.remote.git("rev-parse", f"{revision}^{{commit}}")

    def file(self, revision, path):
        return self.remote.git("show", f"{revision}:{path}")

    def proposed(self):
        """The subjects of the branch's commits, oldest first."""
        return self.remote.git("log", "--reverse", "--format=%s", "main..semrel/main").split("\n")

    def remote_hook(self, name, script):
        """None removes it."""
        self.remote.write({f"hooks/{name}": script and f"#!/bin/sh\n{script}\n"})
        if script:
            (self.remote.path / "hooks" / name).chmod(0o755)


def start(path, files, tags, server_type, stack):
    author = Repo.create(path).commit({"README.md": "Hello\n", **files}, tags=tags)
    remote = author.add_remote()
    return Team(author, remote, server_type and stack.enter_context(server_type(remote)))
