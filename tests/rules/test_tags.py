import pytest

from tests.support.findings import MANIFESTS, manifest, npm_workspace, the_finding


def released(repo, *versions, name="package.json"):
    for version in versions:
        repo.commit(manifest(name, version), tags=f"v{version}")
    return repo


@pytest.mark.parametrize("name", MANIFESTS)
def test_manifest_that_fell_behind_its_tags_is_an_error(repo, name):
    released(repo, "1.2.3", "1.10.0", name=name).write(manifest(name, "1.9.0"))
    the_finding(repo, "behind-tag", name, "1.9.0", says="v1.10.0", remedy="1.10.0 or above")


@pytest.mark.parametrize("name", MANIFESTS)
def test_manifest_at_or_ahead_of_its_tags(repo, name):
    assert released(repo, "1.2.3", name=name).commit({"a.txt": "a"}, "feat: no bump").findings() == []
    assert repo.commit(manifest(name, "2.0.0")).findings() == []


def test_tag_made_without_a_bump_is_an_error(repo):
    released(repo, "1.2.3").commit(tags="v1.5.0")
    the_finding(repo, "behind-tag", "package.json", "1.2.3", says="v1.5.0")


def test_manifest_that_never_followed_the_tags_is_a_warning(repo):
    repo.commit(manifest("package.json", "1.2.3"), tags="v1.5.0")
    the_finding(repo, "behind-tag", "package.json", "1.2.3", severity="warning", remedy="ignore-tags")
    assert repo.write({"semrel.toml": 'ignore-tags = ["v1.5.*"]\n'}).findings() == []


def test_stray_tag_that_later_releases_passed_over_is_a_warning(repo):
    released(repo, "0.1.0", "9.0.0", "0.2.0")
    the_finding(repo, "behind-tag", "package.json", "0.2.0", severity="warning")


def test_development_version_of_a_release_that_is_out(repo):
    released(repo, "1.3.0", name="pyproject.toml").write(manifest("pyproject.toml", "1.3.0.dev0"))
    the_finding(repo, "behind-tag", "pyproject.toml", "1.3.0.dev0")


def test_member_is_held_to_its_own_tags(repo):
    repo.commit(npm_workspace(a={"version": "3.0.0"}, b={}), tags=["a@3.0.0", "b@1.0.0"])
    assert repo.findings() == []
    repo.replace("packages/a/package.json", "3.0.0", "2.0.0")
    the_finding(repo, "behind-tag", "packages/a/package.json", "2.0.0", says="a@3.0.0")


def test_unreachable_tag(repo):
    released(repo, "1.10.4").git("branch", "maintenance")
    released(repo, "1.14.3").git("switch", "-q", "maintenance")
    assert repo.findings() == []


def test_old_mismatch(repo):
    repo.commit(manifest("package.json", "0.9.0"), tags="v1.0.0")
    assert released(repo, "1.1.0").findings() == []


@pytest.mark.parametrize("tag", ["v2", "v2.1", "2.3.x", "v2.0.0-rc.1", "nightly-2024", "other-v5.0.0"])
def test_higher_tag_that_is_no_stable_release(repo, tag):
    assert released(repo, "1.2.3").commit(tags=tag).findings() == []


@pytest.mark.parametrize("version", ["0.0.0", "0.0.0-development"])
def test_placeholder_below_the_tags(repo, version):
    assert repo.commit(manifest("package.json", version), tags="v4.0.0").findings() == []


def test_shallow_clone_that_hides_the_tag_says_so(repo, tmp_path):
    released(repo, "1.2.3").commit(manifest("package.json", "1.0.0"))
    result = repo.clone(tmp_path / "clone", "--depth=1").semrel("check")
    assert "behind-tag was skipped" in result.err
    assert "git fetch --unshallow --tags" in result.err


def test_shallow_clone_that_has_the_tag_is_checked(repo, tmp_path):
    released(repo, "1.0.0", "1.2.3").commit(manifest("package.json", "1.0.0"))
    result = repo.clone(tmp_path / "clone", "--depth=2").semrel("check", code=1)
    assert "error[behind-tag]" in result.out
    assert "skipped" not in result.err
