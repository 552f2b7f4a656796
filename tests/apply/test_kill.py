"""A fault at every step. The steps are found by counting, so a new one is tried without being listed.

With SEMREL_ALL_FAULTS=1 every kind of fault meets every scenario, which takes minutes.
"""

import itertools
import json
import os
import shutil
import subprocess
import sys

import pytest

from tests.support.faults import Gate, copy, make_dirty, project, settings, sh, wait_until_idle, workspace
from tests.support.repo import Repo
from tests.support.tools import PROJECT


def plain(repo):
    project(repo)
    return ["minor"]


def entangled(repo):
    """The user's work in the manifest, a hook, an ignored lockfile, a new changelog and floating tags."""
    project(repo, {".gitignore": "package-lock.json\n"}).tag("v1")
    make_dirty(repo).hook("pre-commit", "true")
    return ["minor", "--allow-dirty", "--changelog", "--floating-tags"]


def with_commands(repo):
    """A test run, and a build that changes a tracked file and creates another."""
    build = sh("echo {version} >notes.txt; echo new >built.txt; git add built.txt")
    project(repo, {"semrel.toml": settings([["true"]], [build])})
    return ["minor"]


def several_tags(repo):
    workspace(repo)
    return ["minor", "--all"]


@pytest.fixture(scope="module")
def faulty():
    """With fixed dates, so that every release of one repository makes the same commit and tags."""
    with subprocess.Popen(
        [sys.executable, "-m", "tests.support.faults_driver"],
        cwd=PROJECT,
        env=os.environ | dict.fromkeys(["GIT_AUTHOR_DATE", "GIT_COMMITTER_DATE"], "2024-01-01T00:00:00Z"),
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        text=True,
    ) as driver:

        def run(repo, args, fault, step):
            request = {"folder": str(repo.path), "args": ["bump", *args], "fault": fault, "step": step}
            print(json.dumps(request), file=driver.stdin, flush=True)
            return json.loads(driver.stdout.readline())

        yield run


@pytest.fixture
def repo(tmp_path):
    """Without git's sample hooks, since it is copied for each step."""
    return Repo.create(tmp_path / "project", "--template=")


def every_step(repo, faulty, args, fault):
    """Each run's result, with the repository as that run left it."""
    pristine = copy(repo, repo.path.with_name("pristine"))
    for step in itertools.count(1):
        result = faulty(repo, args, fault, step)
        if not result["fired"]:
            assert result["code"] == 0, result["text"]
            assert step > 10
            print(f"{fault}: {step - 1} steps")
            return
        assert "Traceback" not in result["text"], result["text"]
        wait_until_idle(repo)
        yield result
        shutil.rmtree(repo.path)
        copy(pristine, repo.path)


def is_interrupted(repo):
    return (repo.path / ".git/semrel/journal.json").exists()


FAULTS = ["kill", "fail", "fill", "interrupt"]
_LONG = [*((plain, fault) for fault in FAULTS[1:]), (entangled, "kill"), (with_commands, "kill")]
ABORT_FAULTS = ["kill"]
if os.environ.get("SEMREL_ALL_FAULTS"):
    _LONG = list(itertools.product([plain, entangled, with_commands, several_tags], FAULTS))[1:]
    ABORT_FAULTS = FAULTS
CASES = [(plain, "kill"), *(pytest.param(*case, marks=pytest.mark.slow) for case in _LONG)]


@pytest.mark.parametrize(("scenario", "fault"), CASES)
def test_a_fault_at_any_step_leaves_all_or_nothing(repo, faulty, scenario, fault):
    args = scenario(repo)
    before, ends = repo.state(), []
    for result in every_step(repo, faulty, args, fault):
        if is_interrupted(repo):
            assert fault == "kill" or (fault == "fill" and "semrel bump --abort" in result["text"]), result
            assert "semrel bump --abort" in repo.semrel("bump", "minor", code=1).err
            repo.semrel("bump", "--abort")
            assert repo.state() == before
        elif (state := repo.state()) != before:
            assert fault in ("kill", "interrupt") or result["code"] == 0, result
            ends.append(state)
        else:
            assert result["code"] != 0
            assert fault not in ("fail", "fill") or "No space left" in result["text"], result
    released = repo.state()
    assert released["refs"] != before["refs"]
    assert ends == [released] * len(ends)


@pytest.mark.slow
@pytest.mark.parametrize("fault", ABORT_FAULTS)
def test_an_abort_that_fails_at_any_step_can_be_run_again(repo, faulty, fault):
    args = entangled(repo)
    before = repo.state()
    Gate(repo, "reference-transaction", when="[ $1 = committed ] && grep -q 'refs/tags/v1$'").kill(*args)
    assert repo.tags == ["v1", "v1.2.3", "v1.3", "v1.3.0"]
    for _ in every_step(repo, faulty, ["--abort"], fault):
        repo.semrel("bump", "--abort")
        assert repo.state() == before
    assert repo.state() == before
