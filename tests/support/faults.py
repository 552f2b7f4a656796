"""Projects to release, and ways to make a release fail."""

import json
import os
import shutil
import signal
import subprocess
import sys
import time

from tests.support.repo import Repo, package_json

SEMREL = (sys.executable, "-m", "semrel")


def package_lock(version):
    own = {"name": "app", "version": version}
    return {**own, "lockfileVersion": 3, "packages": {"": own}}


def project(repo, more=None):
    """An npm package with a lockfile, released as 1.2.3, and a feature since."""
    manifest = package_json("app", "1.2.3", description="plain", license="MIT")
    files = {"package.json": manifest, "package-lock.json": package_lock("1.2.3"), "notes.txt": "one\n"}
    return repo.commit(files | (more or {}), tags="v1.2.3").commit({"index.js": "\n"}, "feat: add index")


def workspace(repo, size=2):
    """Packages that have a tag each."""
    files = {f"packages/p{n}/package.json": package_json(f"p{n}", f"1.{n}.0") for n in range(size)}
    files["package.json"] = package_json("root", private=True, workspaces=["packages/*"])
    repo.commit(files)
    tags = "".join(f"create refs/tags/p{n}@1.{n}.0 HEAD\n" for n in range(size))
    repo.git("update-ref", "--stdin", stdin=tags.encode())
    return repo.commit({f"packages/p{n}/index.js": "\n" for n in range(size)}, "feat: add index")


def sh(script):
    return ["sh", "-c", script]


def settings(before=(), after_write=()):
    return f"[commands]\nbefore = {json.dumps(before)}\nafter-write = {json.dumps(after_write)}\n"


def make_dirty(repo):
    """Staged and unstaged work, in the manifest and beside it."""
    repo.replace("package.json", "plain", "staged").write({"notes.txt": "staged\n", "new.txt": "new\n"})
    repo.git("add", "-A")
    return repo.replace("package.json", "MIT", "ISC").write({"notes.txt": "unstaged\n", "loose.txt": "x\n"})


def fails_cleanly(repo, *args, says, code=1):
    """A bump that fails, names the cause and leaves everything as it was."""
    before = repo.state()
    result = repo.semrel("bump", *args, code=code)
    assert says in result.err
    assert repo.state() == before
    assert not (repo.path / ".git/semrel/journal.json").exists()
    return result


def assert_released(repo, tag="v1.3.0"):
    assert repo.git("rev-parse", f"{tag}^{{commit}}") == repo.head
    assert repo.git("cat-file", "-t", tag) == "tag"
    assert '"version": "1.3.0"' in repo.git("cat-file", "blob", "HEAD:package.json")
    # Unlike `git status`, this trusts the index's cache, as many scripts do.
    assert repo.git("diff-index", "HEAD") == ""


def committed_paths(repo):
    return repo.git("diff-tree", "-r", "-z", "--name-only", "HEAD^", "HEAD", "--").split("\0")[:-1]


def overtake(repo, other):
    """The other clone pushes while a release is being committed, after semrel has looked at the remote."""
    push = f"git -C '{other.path}' push -q --follow-tags"
    repo.hook("post-commit", f"unset GIT_INDEX_FILE GIT_DIR; {push}; rm $0")


def copy(repo, path):
    shutil.copytree(repo.path, path, symlinks=True)
    return Repo(path)


def start(repo, *args):
    """semrel in a process group of its own, as a shell starts it."""
    return subprocess.Popen(
        [*SEMREL, *args],
        cwd=repo.path,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        start_new_session=True,
        preexec_fn=_stop_ignoring_signals,
    )


def _stop_ignoring_signals():
    """Tests that run in the background, or under nohup, inherit these as ignored."""
    for number in (signal.SIGINT, signal.SIGHUP):
        signal.signal(number, signal.SIG_DFL)


class Gate:
    """A hook that stops a release half-way, the first time that `when` holds, until it is opened."""

    def __init__(self, repo, hook, when="true", first=":"):
        self._reached, self._opened = repo.path / ".git/reached", repo.path / ".git/opened"
        self._repo = repo
        wait = "for _ in $(seq 1500); do [ -e .git/opened ] && break; sleep 0.02; done"
        repo.hook(hook, f"if [ ! -e .git/reached ] && {when}; then {first}; : >.git/reached; {wait}; fi")

    def hold(self, *args):
        process = start(self._repo, "bump", *args)
        wait_until(lambda: self._reached.exists() or process.poll() is not None)
        assert self._reached.exists(), process.communicate()[0]
        return process

    def kill(self, *args):
        """Kill semrel here, along with git and the hook."""
        process = self.hold(*args)
        os.killpg(process.pid, signal.SIGKILL)
        process.communicate()
        wait_until_idle(self._repo)

    def open(self):
        self._opened.touch()


def wait_until(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.01)


def wait_until_idle(repo):
    """Until the last process of a killed release has ended."""
    import fcntl

    with (repo.path / ".git/semrel.flock").open("ab") as file:
        fcntl.flock(file, fcntl.LOCK_EX)
