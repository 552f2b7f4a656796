"""`semrel undo`."""

import pytest

from tests.support.faults import make_dirty, package_lock, project, settings, sh, workspace
from tests.support.repo import package_json


def refuses(repo, *args, says):
    before = repo.state()
    said = repo.semrel("undo", *args, code=1).err
    assert says in said
    assert repo.state() == before
    return said


def plain(repo):
    project(repo)


def dirty(repo):
    make_dirty(project(repo))


def ignored_lockfile(repo):
    project(repo, {".gitignore": "package-lock.json\n"})


def annotated_floating_tag(repo):
    project(repo).git("tag", "-am", "mine", "v1", "v1.2.3")


def only_tags(repo):
    repo.commit({"main.go": ""}, tags=["v1.2.3", "v1"]).commit(message="feat: mine")


def written_ahead(repo):
    project(repo).commit(
        {"package.json": package_json("app", "1.3.0"), "package-lock.json": package_lock("1.3.0")}
    )


def built(repo):
    build = "echo {version} >dist/a; rm dist/b; echo >dist/c; chmod +x notes.txt; git add dist"
    project(repo, {"dist/a": "\0", "dist/b": "", "semrel.toml": settings(after_write=[sh(build)])})
    repo.write({"dist/mine": "never added"})


def hooked(repo):
    project(repo).hook("pre-commit", "echo >>package.json; echo 2 >notes.txt; git add -u")
    repo.hook("post-commit", "rm $0; git commit -q --allow-empty -m more")


def converted_line_endings(repo):
    project(repo).git("config", "core.autocrlf", "true")
    repo.write({"package.json": None}).git("checkout", "package.json")
    (repo.path / "package.json").chmod(0o600)


def hidden_change(repo):
    project(repo).replace("package.json", "MIT", "ISC").git("update-index", "--skip-worktree", "package.json")


def detached(repo):
    project(repo).git("switch", "-q", "--detach")


@pytest.mark.parametrize(
    "scenario",
    [
        plain,
        dirty,
        ignored_lockfile,
        annotated_floating_tag,
        only_tags,
        written_ahead,
        built,
        hooked,
        converted_line_endings,
        hidden_change,
        detached,
        workspace,
    ],
)
def test_everything_is_as_it_was_before_the_release(repo, scenario):
    scenario(repo)
    before = repo.state()
    changelog = [] if scenario in (only_tags, written_ahead) else ["--changelog"]
    repo.semrel("bump", "--all", "--allow-dirty", "--floating-tags", *changelog)
    released = repo.state()
    assert "Would delete" in repo.semrel("undo", "--dry-run").out
    assert repo.state() == released != before
    repo.semrel("undo")
    assert repo.state() == before


def test_the_json_names_all_that_goes(repo):
    start, old = project(repo).tag("v1").head, repo.head
    commit = repo.semrel("bump", "--floating-tags", "--json").json["commit"]
    assert repo.semrel("undo", "--json").json == {
        "undone": True,
        "dry_run": False,
        "head": start,
        "commits": [commit],
        "tags": ["v1.3.0", "v1.3"],
        "floating_tags": {"v1": old},
        "files": ["package-lock.json", "package.json"],
    }


def test_releases_are_undone_one_after_another(repo):
    states = [project(repo).state()]
    for options in ([], ["--no-tag"], []):
        repo.semrel("bump", "patch", *options)
        states.append(repo.state())
    for state in reversed(states[:-1]):
        repo.semrel("undo")
        assert repo.state() == state
    refuses(repo, says="The last release, v1.2.3, is on")


def test_work_since_the_release_stays_even_on_the_next_line(repo):
    before = make_dirty(project(repo)).state()
    repo.write({"loose.txt": None}).git("reset", "-q", "--hard")
    repo.semrel("bump")
    make_dirty(repo).semrel("undo")
    assert repo.state() == before


def test_a_change_to_the_releases_own_line_is_refused(repo):
    project(repo).semrel("bump")
    refuses(repo.replace("package.json", "1.3.0", "1.4.0"), says="package.json has uncommitted changes")


def test_an_ignored_lockfile_that_has_changed_since_is_named(repo):
    ignored_lockfile(repo)
    repo.semrel("bump")
    assert "package-lock.json changed after" in repo.write({"package-lock.json": "{}"}).semrel("undo").err
    assert (repo.read("package-lock.json"), repo.tags) == ("{}", ["v1.2.3"])


@pytest.mark.parametrize("scenario", [plain, only_tags])
@pytest.mark.parametrize("push", ["origin main v1.3.0", "origin v1.3.0", "other v1.3.0"])
def test_a_pushed_release_is_refused_with_the_way_forward(repo, scenario, push):
    scenario(repo)
    other = repo.add_remote().clone(repo.path.with_name("other.git"), "--bare")
    repo.git("remote", "add", "other", other.path)
    repo.semrel("bump")
    repo.git("push", "-q", *push.split())
    assert "semrel bump patch" in refuses(repo, says="v1.3.0 has been pushed")


def test_a_commit_that_was_pushed_by_url_counts_as_pushed(repo):
    remote = project(repo).add_remote()
    repo.semrel("bump")
    repo.git("push", "-q", remote.path.as_uri(), "main")  # Newer git would know the path for origin.
    refuses(repo, says="v1.3.0 has been pushed to origin")


def test_a_tag_on_a_pushed_commit_is_taken_back(repo):
    only_tags(repo)
    repo.add_remote()
    before = repo.state()
    repo.semrel("bump")
    repo.semrel("undo")
    assert repo.state() == before


def test_a_remote_that_does_not_answer_is_not_taken_for_an_empty_one(repo):
    remote = project(repo).add_remote()
    repo.semrel("bump")
    remote.path.rename(remote.path.with_name("away"))
    refuses(repo, says="semrel undo --offline")
    repo.semrel("undo", "--offline")
    assert repo.tags == ["v1.2.3"]


@pytest.mark.parametrize(
    ("since", "says"),
    [
        ("commit -q --allow-empty -m later", "The last release, v1.3.0, is on"),
        ("commit -q --amend -m reworded", "git tag --delete v1.3.0"),
        ("switch -qc other", "was made on main"),
        ("tag mine", "also has the tag mine"),
    ],
)
def test_a_release_that_was_built_on_is_refused(repo, since, says):
    project(repo).semrel("bump")
    repo.git(*since.split())
    refuses(repo, says=says)


def test_files_that_were_only_written_are_not_taken_for_the_release_before(repo):
    project(repo).add_remote()
    repo.semrel("bump", "--no-commit")
    refuses(repo, says="The version in package.json is not committed")


def test_a_release_from_elsewhere_is_refused(repo, tmp_path):
    refuses(repo.commit({"VERSION": "1.0.0\n"}), says="There is no release to undo")
    refuses(repo.tag("v1.0.0"), says="no record of making v1.0.0")
    refuses(repo.clone(tmp_path / "clone"), says="v1.0.0 has been pushed")
