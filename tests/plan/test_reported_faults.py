"""Faults that users of other release tools have met. Those of lockfiles are in test_package_managers."""

import pytest

from tests.support.repo import Repo, cargo_toml, package_json, pyproject


def test_a_higher_tag_on_another_branch_is_not_the_last(repo):
    repo.commit(tags="v1.10.4").git("switch", "-c", "next")
    repo.commit({"a": "1"}, tags="v1.14.3").git("switch", "main")
    assert repo.semrel("next", "patch").out == "1.10.5\n"


@pytest.mark.parametrize(
    ("first", "second", "wanted"), [("v0.1.1", "0.1.2", "0.1.3"), ("v1.0.0", "v1", "v1.0.1")]
)
def test_tags_of_mixed_and_floating_styles_are_read_by_version(repo, first, second, wanted):
    repo.commit(tags=first).commit(tags=second).commit().semrel("bump", "patch")
    assert repo.git("tag", "--points-at", "HEAD") == wanted


@pytest.mark.parametrize("command", ["current", "next patch", "bump patch", "bump"])
def test_a_shallow_tag_only_clone_is_refused_with_the_remedy(repo, tmp_path, command):
    clone = repo.commit(tags="v1.4.0").commit(message="fix: a").clone(tmp_path / "clone", "--depth=1")
    result = clone.semrel(*command.split(), code=1)
    assert "git fetch --unshallow --tags" in result.err
    assert (result.out, clone.tags) == ("", [])


def test_each_package_sees_its_own_tags(repo):
    repo.commit(
        {f"{name}/go.mod": f"module example.com/m/{name}\n" for name in ("foo", "bar")},
        tags=["foo/v0.1.0", "bar/v0.1.1"],
    )
    repo.commit().semrel("bump", "patch", "-p", "foo")
    assert repo.git("tag", "--points-at", "HEAD") == "foo/v0.1.1"
    assert repo.semrel("next", "patch", cwd="bar").out == "0.1.2\n"


def test_dependencies_that_look_like_the_version_do_not_change(repo):
    def files(version):
        manifest = package_json("app", version, dependencies={"big": "^20.1.0", "twin": "0.1.0"})
        packages = {
            "": manifest,
            "node_modules/big": {"version": "20.1.0"},
            "node_modules/twin": {"version": "0.1.0"},
        }
        return {"package.json": manifest, "package-lock.json": {"version": version, "packages": packages}}

    repo.commit(files("0.1.0")).semrel("bump", "minor")
    assert {name: repo.load(name) for name in files("")} == files("0.2.0")


def test_release_leaves_no_trace_of_the_prerelease(repo):
    manifest = (
        '[project]\nname = "rele"\ndynamic = ["version"]\n[tool.hatch.version]\npath = "rele/__init__.py"\n'
    )
    repo.commit({"pyproject.toml": manifest, "rele/__init__.py": '__version__ = "1.17.0b1"\n'}).semrel(
        "bump", "release"
    )
    assert repo.read("rele/__init__.py") == '__version__ = "1.17.0"\n'


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("package.json", '{\r\n\t"name": "zoë",\r\n\t"files": ["a", "b"],\r\n\t"version" : "1.2.3"\r\n}'),
        ("pyproject.toml", "[project]\r\nname\t= 'zoe'  # Zoë\r\nkeywords = ['a','b']\r\nversion='1.2.3'"),
        ("Chart.yaml", "# About\napiVersion: v2\nname: app\n\n# Raise this\nversion: 1.2.3 # here\n"),
    ],
)
def test_only_the_bytes_of_the_version_change(repo, name, text):
    repo.commit({name: text}).semrel("bump", "minor")
    assert repo.read(name) == text.replace("1.2.3", "1.3.0")


def test_one_version_is_spelled_for_each_manifest(repo):
    repo.commit({"pyproject.toml": pyproject("app", "1.2.3"), "Cargo.toml": cargo_toml("app", "1.2.3")})
    repo.semrel("bump", "preminor", "--preid", "rc")
    assert repo.read("pyproject.toml") == pyproject("app", "1.3.0rc0")
    assert repo.read("Cargo.toml") == cargo_toml("app", "1.3.0-rc.0")
    assert repo.tags == ["v1.3.0-rc.0"]
    assert repo.findings() == []


@pytest.fixture
def app(repo):
    return repo.commit({"package.json": package_json("app", "1.2.3"), "notes": "old"}, tags="v1.2.3")


def test_a_failed_commit_hook_restores_everything_and_the_next_run_gives_the_same_version(app):
    before = app.hook("pre-commit", "echo lint failed; exit 1").state()
    assert "lint failed" in app.semrel("bump", "minor", code=1).err
    assert app.state() == before
    assert app.hook("pre-commit", "true").semrel("bump", "minor", "--json").json["version"] == "1.3.0"


@pytest.mark.parametrize("tag", ["v1.3.0", "1.3.0"])
def test_a_version_that_is_tagged_on_another_branch_is_refused(app, tag):
    app.git("switch", "-c", "other")
    app.commit({"a": "1"}, tags=tag).git("switch", "main")
    before = app.state()
    said = app.semrel("bump", "minor", code=1).err
    assert f"tag {tag} already exists" in said
    assert "not on this branch" in said
    assert "semrel bump patch" in said
    assert app.state() == before


def test_an_unrelated_change_is_refused_or_left_out(app):
    before = app.write({"notes": "new"}).state()
    assert "notes" in app.semrel("bump", "patch", code=1).err
    assert app.state() == before
    app.semrel("bump", "patch", "--allow-dirty")
    assert app.git("show", "--name-only", "--format=") == "package.json"
    assert app.git("status", "--porcelain") == "M notes"


def test_a_tag_only_project_gets_no_empty_commit(repo):
    head = repo.commit(tags="v1.0.0").commit().head
    repo.semrel("bump", "minor")
    assert repo.git("rev-parse", "v1.1.0^{}") == repo.head == head
    assert repo.git("cat-file", "-t", "v1.1.0") == "tag"


def test_a_branch_behind_its_remote_pushes_nothing(app, tmp_path):
    remote = app.add_remote()
    remote.clone(tmp_path / "other").commit({"b": "1"}).git("push")
    before = remote.git("for-each-ref")
    assert "git pull" in app.semrel("bump", "patch", "--push", code=1).err
    assert remote.git("for-each-ref") == before
    assert "v1.2.4" not in app.tags


def test_a_job_run_again_releases_nothing_and_reports_the_version(app, tmp_path):
    remote = app.commit(message="feat: a").add_remote()
    app.semrel("bump", "--push")
    again = Repo(remote.path).clone(tmp_path / "again").semrel("bump", "--push", "--json").json
    assert (again["released"], again["version"]) == (False, "1.3.0")
    assert remote.tags == ["v1.2.3", "v1.3.0"]


def test_a_detached_head_answers_queries_and_refuses_to_push(app):
    app.add_remote()
    app.git("switch", "--detach")
    before = app.state()
    assert (app.semrel("current").out, app.semrel("next", "minor").out) == ("1.2.3\n", "1.3.0\n")
    assert "detached" in app.semrel("bump", "minor", "--push", code=1).err
    assert app.state() == before


def test_ranges_that_a_sibling_meets_raise_no_alarm(repo):
    repo.commit(
        {
            "package.json": {"private": True, "workspaces": ["*"]},
            "a/package.json": package_json("a", "1.2.3"),
            "b/package.json": package_json("b", "2.0.0", dependencies={"a": "workspace:*"}),
            "c/package.json": package_json("c", "3.0.0", dependencies={"a": "^1.0.0"}),
        }
    )
    assert repo.findings() == []


def test_a_manifest_behind_its_tag_is_refused_and_reported(app):
    before = app.commit(tags="v1.5.0").state()
    assert "behind the tag v1.5.0" in app.semrel("bump", "patch", code=1).err
    assert app.state() == before
    assert [(finding["rule"], finding["severity"]) for finding in app.findings()] == [("behind-tag", "error")]
