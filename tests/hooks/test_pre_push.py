"""`semrel install-hook`, and its script on the way to a bare remote."""

import json
import os
import sys

import pytest

from tests.support.findings import manifest, npm_workspace
from tests.support.repo import Repo, package_json


@pytest.fixture
def remote(repo):
    return repo.commit(manifest("package.json", "1.0.0"), tags="v1.0.0").add_remote()


@pytest.fixture
def guarded(repo, remote):
    assert repo.semrel("install-hook").out == "Installed .git/hooks/pre-push\n"
    return repo


def refusal(repo, *args, **options):
    result = repo.run("git", "push", "origin", *args, **options)
    assert result.code != 0, result.text
    return result.text


def import_history(repo, releases):
    """One commit for each `(tag, path, manifest)`, by one git process."""
    steps = (
        f"commit refs/heads/main\nmark :{mark}\ncommitter T <t@example.com> {mark} +0000\ndata 0\n"
        + (f"from {repo.head}\n" if mark == 1 else "")
        + f"M 100644 inline {path}\ndata <<END\n{json.dumps(content)}\nEND\n"
        + f"reset refs/tags/{tag}\nfrom :{mark}\n"
        for mark, (tag, path, content) in enumerate(releases, 1)
    )
    repo.git("fast-import", "--quiet", stdin="".join(steps).encode())
    repo.git("reset", "-q", "--hard")


def test_lone_tag_on_a_pushed_commit(guarded, remote):
    said = refusal(guarded.tag("v1.1.0"), "v1.1.0")
    assert "package.json:3: error[tag-mismatch] has 1.0.0 at the tag v1.1.0" in said
    assert remote.tags == ["v1.0.0"]


def test_one_wrong_tag_among_several_stops_them_all(guarded, remote):
    for version, tag in [("1.1.0", "v1.1.0"), ("1.1.1", "v1.2.0"), ("1.3.0", "v1.3.0")]:
        guarded.commit(manifest("package.json", version)).git("tag", "-am", tag, tag)
    assert refusal(guarded, "--tags").count("error[tag-mismatch]") == 1
    guarded.git("tag", "-d", "v1.2.0")
    assert guarded.run("git", "push", "-q", "origin", "main", "--tags") == (0, "", "")
    assert remote.tags == ["v1.0.0", "v1.1.0", "v1.3.0"]


def test_tag_is_judged_by_the_name_that_it_gets_on_the_remote(guarded):
    assert "at the tag v2.0.0" in refusal(guarded, "HEAD:refs/tags/v2.0.0")


def test_deletions_branches_and_tags_of_no_release_pass(guarded, remote):
    guarded.tag("v9.0.0").git("push", "--no-verify", "origin", "v9.0.0")
    guarded.git("tag", "v8.0.0", "HEAD:package.json")
    guarded.commit({"package.json": "{ broken"}, tags=["v7.0.0"]).git("push", "origin", "main")
    guarded.git("tag", "v1", "v1.0.0")
    assert guarded.run("git", "push", "-q", "origin", ":v9.0.0", "v8.0.0", "v1") == (0, "", "")
    assert remote.tags == ["v1", "v1.0.0", "v8.0.0"]


def test_warning_lets_the_tag_through(guarded):
    guarded.tag("v1.1.0").write({"semrel.toml": 'rules = { tag-mismatch = "warning" }\n'})
    result = guarded.run("git", "push", "origin", "v1.1.0")
    assert (result.code, "warning[tag-mismatch]" in result.text) == (0, True)


def test_push_from_a_linked_worktree(guarded, tmp_path):
    guarded.git("worktree", "add", "-q", tmp_path / "linked")
    linked = Repo(tmp_path / "linked").commit(manifest("package.json", "1.1.0"), tags=["v1.1.0", "v1.2.0"])
    assert "at the tag v1.2.0" in refusal(linked, "v1.2.0")
    linked.git("push", "origin", "v1.1.0")


def processes_to_push(repo, tmp_path):
    trace = tmp_path / "trace"
    said = refusal(repo, "--tags", env={"GIT_TRACE": str(trace)})
    return said, trace.read_text().count("built-in: git")


def test_hundreds_of_tags_take_a_few_processes_and_the_wrong_one_is_found(guarded, tmp_path):
    written = {number: f"1.{number}.{int(number == 37)}" for number in range(1, 201)}
    import_history(guarded, [(f"v1.{n}.0", "package.json", package_json("app", written[n])) for n in written])
    said, processes = processes_to_push(guarded, tmp_path)
    assert said.count("error[tag-mismatch]") == said.count("has 1.37.1 at the tag v1.37.0") == 1
    assert processes < 50


def test_hundreds_of_members_tags_take_a_few_processes(guarded, tmp_path):
    guarded.commit(npm_workspace())
    releases = [
        (f"{name}@1.{number}.0", f"packages/{name}/package.json", package_json(name, f"1.{number}.0"))
        for number in range(10)
        for name in "abcdefghijklmnopqrst"
    ]
    releases[25][2]["version"] = "1.1.1"
    import_history(guarded, releases)
    said, processes = processes_to_push(guarded, tmp_path)
    assert said.count("error[tag-mismatch]") == said.count("at the tag f@1.1.0") == 1
    assert processes < 50


def test_hundreds_of_wrong_tags_are_not_all_read(guarded, tmp_path):
    import_history(
        guarded, [(f"v1.{n}.0", "package.json", package_json("app", f"1.{n}.1")) for n in range(1, 201)]
    )
    said, processes = processes_to_push(guarded, tmp_path)
    assert "Stopped after 10 wrong tags" in said
    assert processes < 70


def test_installing_again_renews_the_script(guarded):
    script = guarded.read(".git/hooks/pre-push")
    guarded.replace(".git/hooks/pre-push", sys.executable, "/gone/python").semrel("install-hook")
    assert guarded.read(".git/hooks/pre-push") == script


def test_script_names_its_shell_so_that_pre_commit_finds_it_on_windows(guarded):
    assert guarded.read(".git/hooks/pre-push").startswith("#!/usr/bin/env sh\n")


def test_script_outlives_the_environment_that_wrote_it(guarded):
    guarded.replace(".git/hooks/pre-push", sys.executable, "/gone/python").commit(tags="v1.1.0")
    assert "error[tag-mismatch]" in refusal(guarded, "v1.1.0")
    folders = os.environ["PATH"].split(os.pathsep)
    without = {"PATH": os.pathsep.join(f for f in folders if not os.path.exists(f"{f}/semrel-hook"))}
    assert "semrel was not found" in refusal(guarded, "v1.1.0", env=without)
    guarded.git("push", "origin", "main", env=without)


def test_somebody_elses_hook_is_kept_and_the_advice_works(repo, remote):
    theirs = "cat > .git/seen"
    script = repo.hook("pre-push", theirs).read(".git/hooks/pre-push")
    cause, _, *lines = repo.semrel("install-hook", code=1).err.splitlines()
    assert "somebody else's hook" in cause
    assert repo.read(".git/hooks/pre-push") == script

    repo.hook("pre-push", "\n".join([*map(str.strip, lines), theirs]))
    assert "already runs semrel" in repo.semrel("install-hook").out
    assert "error[tag-mismatch]" in refusal(repo.tag("v1.1.0"), "v1.1.0")
    before = repo.head
    repo.commit().git("push", "origin", "main")
    assert repo.read(".git/seen") == f"refs/heads/main {repo.head} refs/heads/main {before}\n"


def test_hooks_path_is_followed_only_inside_the_repository(repo, remote, tmp_path):
    repo.git("config", "core.hooksPath", tmp_path / "shared")
    assert "outside the repository" in repo.semrel("install-hook", code=1).err
    assert not (tmp_path / "shared").exists()
    repo.git("config", "core.hooksPath", "tools/hooks")
    repo.semrel("install-hook")
    assert "error[tag-mismatch]" in refusal(repo.tag("v1.1.0"), "v1.1.0")
