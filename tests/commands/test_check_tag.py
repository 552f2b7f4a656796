import pytest

from tests.support.findings import MANIFESTS, chart, manifest, npm_workspace, rules_of, the_finding
from tests.support.repo import package_json


@pytest.fixture
def ahead(repo):
    """Released as 1.0.0, and since set to 1.2.0."""
    return repo.commit(manifest("package.json", "1.0.0"), tags="v1.0.0").commit(
        manifest("package.json", "1.2.0")
    )


@pytest.mark.parametrize("name", MANIFESTS)
def test_tag_is_held_to_the_manifest(repo, name):
    repo.commit(manifest(name, "1.2.0"), tags=["v1.1.0", "v1.2.0"])
    assert repo.findings("--tag", "v1.2.0") == []
    says, remedy = "has 1.2.0 at the tag v1.1.0", "git tag -d v1.1.0"
    the_finding(repo, "tag-mismatch", name, "1.2.0", "--tag", "v1.1.0", says=says, remedy=remedy)


def test_existing_tag_is_held_to_its_own_commit(ahead):
    assert ahead.semrel("check", "--tag", "refs/tags/v1.0.0").text == "No findings.\n"


def test_annotated_tag(ahead):
    ahead.git("tag", "-am", "Right", "v1.2.0")
    ahead.git("tag", "-am", "Wrong", "v1.1.0")
    assert (rules_of(ahead, "--tag", "v1.2.0"), rules_of(ahead, "--tag", "v1.1.0")) == ([], ["tag-mismatch"])


def test_tag_that_is_not_yet_made_is_held_to_the_present_files(ahead):
    assert "has no tag v1.2.0" in ahead.semrel("check", "--tag", "v1.2.0").err
    ahead.write(manifest("package.json", "1.3.0"))
    the_finding(ahead, "tag-mismatch", "package.json", "1.3.0", "--tag", "v1.2.0", remedy="set it to 1.2.0")
    assert ahead.findings("--tag", "v1.2.0", "--staged") == []


@pytest.mark.parametrize("tag", ["v1", "v1.1", "1.1.x", "latest", "other-v0.1.0"])
def test_tag_of_no_release_is_passed_with_a_note(ahead, tag):
    assert "was not checked" in ahead.tag(tag).semrel("check", "--tag", tag).err


@pytest.mark.parametrize("tag", ["", "v1.0.0~1", "v1 0", "a\nb"])
def test_name_that_no_tag_can_have(ahead, tag):
    assert "cannot be the name of a tag" in ahead.semrel("check", "--tag", tag, code=2).err


@pytest.mark.parametrize(
    ("name", "version", "tag", "right"),
    [
        ("pyproject.toml", "1.3.0rc1", "v1.3.0-rc.1", True),
        ("pyproject.toml", "1.3.0rc1", "v1.3.0", False),
        ("pyproject.toml", "1.3", "v1.3.0", True),
        ("pyproject.toml", "1.3", "1.2", False),
        ("pyproject.toml", "1.3.1", "v1.3", True),
        ("package.json", "1.3.0", "v1.3.0-rc.1", False),
        ("package.json", "1.3.0", "release-1.2.0", False),
        ("package.json", "0.0.0-development", "v1.3.0", True),
        ("package.json", "${VERSION}", "v1.3.0", True),
        ("package.json", "1.03.0", "v1.3.0", False),
    ],
)
def test_spellings(repo, name, version, tag, right):
    repo.commit(manifest(name, version), tags=tag)
    assert ("tag-mismatch" not in rules_of(repo, "--tag", tag)) == right


def test_project_whose_tags_hold_the_version(repo):
    repo.commit({"go.mod": "module example.com/app\n"}, tags="v1.0.0")
    assert repo.semrel("check", "--tag", "v1.0.0").text == "No findings.\n"


def test_every_manifest_of_a_group_must_agree(repo):
    repo.commit(npm_workspace(a={}, b={}, c={}), tags="v1.0.0")
    repo.commit(npm_workspace(a={"version": "1.1.0"}, b={}, c={"version": "1.1.0"}), tags="v1.1.0")
    repo.commit(npm_workspace(b={"version": "1.1.0"}))
    findings = repo.findings("--tag", "v1.1.0")
    assert [(f["rule"], f["path"]) for f in findings] == [("tag-mismatch", "packages/b/package.json")]


@pytest.mark.parametrize("prefix", ["@acme/a@", "a@", "a-v", "packages/a/v"])
def test_tag_of_a_member(repo, prefix):
    repo.commit(npm_workspace(a={"name": "@acme/a", "version": "2.0.0"}, b={}))
    assert repo.tag(f"{prefix}2.0.0").findings("--tag", f"{prefix}2.0.0") == []
    tag = f"{prefix}1.0.0"
    the_finding(repo.tag(tag), "tag-mismatch", "packages/a/package.json", "2.0.0", "--tag", tag)


def test_member_that_trails_under_lerna(repo):
    repo.commit(npm_workspace(a={"version": "2.0.0"}, b={}) | {"lerna.json": {"version": "2.0.0"}})
    assert repo.findings("--tag", "v2.0.0") == repo.findings("--tag", "b@1.0.0") == []
    assert rules_of(repo, "--tag", "b@2.0.0") == ["tag-mismatch"]


@pytest.mark.parametrize(
    "files",
    [
        {"charts/app/Chart.yaml": chart("app", "0.1.0")},
        {"frontend/package.json": package_json("web", "0.1.0", private=True)},
    ],
)
def test_first_tag_of_a_program_with_no_manifest_of_its_own(repo, files):
    assert "tag-mismatch" not in rules_of(repo.commit(files | {"main.c": ""}), "--tag", "v3.0.0")


def test_shallow_clone_of_a_tag(ahead, tmp_path):
    ahead.tag("v1.1.0").commit(tags="v1.2.0")
    wrong = ahead.clone(tmp_path / "wrong", "--depth=1", "--branch=v1.1.0")
    the_finding(wrong, "tag-mismatch", "package.json", "1.2.0", "--tag", "v1.1.0")
    assert ahead.clone(tmp_path / "right", "--depth=1").findings("--tag", "v1.2.0") == []


def test_shallow_clone_cannot_tell_that_plain_tags_are_a_members(repo, tmp_path):
    root = {"private": False, "version": "0.1.0"}
    repo.commit(npm_workspace(root, a={}), tags="v1.0.0")
    repo.commit(npm_workspace(root, a={"version": "1.1.0"}), tags="v1.1.0")
    assert repo.clone(tmp_path / "clone", "--depth=1").findings("--tag", "v1.1.0") == []


@pytest.mark.parametrize("setting", ['ignore-tags = ["v1.1.*"]', 'rules = { tag-mismatch = "off" }'])
def test_present_configuration_silences_an_older_tag(ahead, setting):
    assert ahead.tag("v1.1.0").write({"semrel.toml": setting}).findings("--tag", "v1.1.0") == []


@pytest.mark.parametrize("broken", [{"semrel.toml": "bygone = 1\n"}, {"package.json": "{"}])
def test_fault_at_the_tags_commit_is_a_note(repo, broken):
    repo.commit(manifest("package.json", "1.0.0") | broken, tags="v1.0.0")
    repo.commit(manifest("package.json", "1.0.0") | {"semrel.toml": ""})
    assert next(iter(broken)) in repo.semrel("check", "--tag", "v1.0.0").err


@pytest.mark.parametrize(
    ("name", "text"), [("app/__init__.py", '__version__ = "1.2.3"\n'), ("VERSION", "1.2.3\n")]
)
def test_a_tag_is_held_to_the_copies_that_the_release_before_had(repo, name, text):
    repo.commit(manifest("pyproject.toml", "1.2.3") | {name: text}, tags="v1.2.3")
    repo.commit(manifest("pyproject.toml", "1.3.0"), tags="v1.3.0")
    assert [(f["rule"], f["path"], f["severity"]) for f in repo.findings("--tag", "v1.3.0")] == [
        ("tag-mismatch", name, "error")
    ]
