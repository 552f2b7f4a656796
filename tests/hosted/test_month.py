"""A team's month, and runs that are killed."""

import copy
import itertools
import json
import os
import shlex
import shutil
import signal
import subprocess
import sys

import pytest

from tests.support.forge import Answer
from tests.support.tools import PROJECT

pytestmark = pytest.mark.slow

COMMAND = ("pr", "--forge-release", "--floating-tags")


def run_killed_at_each_step(team, tmp_path):
    """Runs in one kept checkout, each killed at the first change to a ref or the forge that none got to."""
    job, marks, running = team.job(), tmp_path / "marks", []
    marks.mkdir()

    def kill_once(name):
        return f'mkdir "{marks}/{name}" 2>/dev/null && kill -KILL -"$(cat {tmp_path}/pid)"; exit 0'

    job.hook("reference-transaction", f'[ "$1" = committed ] || exit 0\n{kill_once("$(cut -d -f3 | cksum)")}')
    job.hook("pre-push", kill_once('push $(cut -d" " -f3 | cksum)'))
    team.remote_hook("post-receive", kill_once('got $(cut -d" " -f3 | cksum)'))

    def before_and_after(request):
        name = f"{request.method} {request.path.rpartition('/')[2]}"
        for moment in ("before", "after"):
            answer = team.server.serve(request) if moment == "after" else None
            if not (marks / f"{moment} {name}").exists():
                (marks / f"{moment} {name}").mkdir()
                os.killpg(running[-1].pid, signal.SIGKILL)
                return Answer(None)
        return answer

    team.server.on("POST|PUT|PATCH", before_and_after, times=20)
    script = f"echo $$ >{tmp_path}/pid; exec {shlex.join([sys.executable, '-m', 'semrel', *COMMAND])}"
    while not running or running[-1].returncode == -signal.SIGKILL:
        options = {"cwd": job.path, "env": os.environ | team.server.env, "start_new_session": True}
        running.append(subprocess.Popen(["sh", "-c", script], stdout=subprocess.PIPE, **options))
        running[-1].communicate()
    assert running[-1].returncode == 0
    team.remote_hook("post-receive", None)
    team.server.forget_scripts()
    return len(running) - 1


@pytest.mark.parametrize("forge", ["github", "gitlab"])
def test_every_release_of_a_month_is_tagged_once_on_the_right_tree(found, forge, tmp_path):
    team, landed = found(forge=forge), {}
    team.remote_hook("update", f'echo "$1" >>{tmp_path / "updates"}')

    def push(subject):
        team.push(subject)
        team.pr(*COMMAND[1:])

    push("docs: explain")
    assert team.server.pulls == []
    push("fix: first")
    push("feat: second")
    team.edit("docs: reword", lambda work: work.replace("CHANGELOG.md", "second", "the second, reworded"))
    push("feat: third")
    landed["1.3.0"] = team.server.merge("merge")
    team.pr(*COMMAND[1:])

    push("fix: fourth")
    landed["1.3.1"] = team.server.merge("squash", "Friday's release", delete_branch=True)
    team.push("feat!: fifth")
    assert run_killed_at_each_step(team, tmp_path) >= 9

    team.push("fix: sixth")
    job = team.job()
    team.author.commit({"late": ""}, "feat: seventh")
    job.hook("pre-push", f"unset $(git rev-parse --local-env-vars); git -C {team.author.path} push -q")
    team.pr(*COMMAND[1:], job=job)
    team.pr(*COMMAND[1:])
    team.edit("docs: guide", lambda work: work.write({"guide.md": "How to upgrade\n"}))
    landed["2.0.0"] = team.server.merge("rebase")
    push("fix: eighth")
    landed["2.0.1"] = team.server.merge("squash")
    for _ in range(2):
        team.pr(*COMMAND[1:])

    held = {
        "1.3.0": ["first", "second, reworded", "third"],
        "1.3.1": ["fourth"],
        "2.0.0": ["fifth", "sixth", "seventh"],
        "2.0.1": ["eighth"],
    }
    updates = (tmp_path / "updates").read_text().split()
    assert team.remote.git("tag", "--list", "v*.*.*").split() == [
        "v1.2.3",
        *(f"v{version}" for version in held),
    ]
    assert [release.tag for release in team.server.releases] == [f"v{version}" for version in held]
    for version, changes in held.items():
        assert (team.at(f"v{version}"), updates.count(f"refs/tags/v{version}")) == (landed[version], 1)
        assert json.loads(team.file(f"v{version}", "package.json"))["version"] == version
        notes = team.server.published[f"v{version}"].notes
        assert [words for others in held.values() for words in others if words in notes] == changes
    assert (team.at("v1"), team.at("v2")) == (landed["1.3.1"], landed["2.0.1"])
    assert team.file("v2.0.0", "guide.md") == "How to upgrade"
    assert [pull.state for pull in team.server.pulls] == ["merged"] * 4


def traces(team, job):
    """What a run can leave behind, but for git's objects, which change no later run."""
    files = (path for repo in (job, team.remote) for path in repo.path.rglob("*") if path.is_file())
    kept = {path: path.stat().st_size for path in files if "objects" not in path.parts}
    return kept, team.proposed(), len(team.server.pulls), len(team.server.releases)


def test_run_killed_before_any_one_process_or_write_is_finished_by_the_next(team, tmp_path):
    team.pr()
    landed = team.server.merge("squash")
    team.edit("docs: guide", lambda work: work.write({"guide.md": ""}))
    team.push("fix: later")
    job, server, pulls = team.job(), team.server, copy.deepcopy(team.server.pulls)
    saved = {
        repo.path: shutil.copytree(repo.path, tmp_path / f"saved-{n}")
        for n, repo in enumerate([job, team.remote])
    }
    command = [sys.executable, "-m", "tests.support.faults_driver"]
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    env = os.environ | server.env | {"PYTHONPATH": str(PROJECT), "TMPDIR": str(tmp_path)}
    untouched, seen = traces(team, job), []
    with subprocess.Popen(command, env=env, **pipes) as driver:
        for step in itertools.count(1):
            asked = {"folder": str(job.path), "args": COMMAND, "fault": "kill", "step": step}
            print(json.dumps(asked), file=driver.stdin, flush=True)
            fired = json.loads(driver.stdout.readline())["fired"]
            if (left := traces(team, job)) == untouched and fired:
                continue
            if left not in seen:
                seen.append(left)
                team.pr(*COMMAND[1:], job=job)
                assert (team.at("v1.3.0"), team.at("v1")) == (landed, landed), step
                assert team.proposed() == ["chore(release): v1.3.1", "docs: guide"], step
                assert ([made.tag for made in server.releases], team.pull.number) == (["v1.3.0"], 2), step
            if not fired:
                break
            server.pulls, server.releases = copy.deepcopy(pulls), []
            for path, original in saved.items():
                shutil.rmtree(path)
                shutil.copytree(original, path)
    assert (step > 50, len(seen) > 5) == (True, True)
