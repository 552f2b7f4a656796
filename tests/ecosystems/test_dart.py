"""Dart and Flutter: pubspec.yaml, workspaces, lockfiles and build numbers."""

import pytest

from tests.support.findings import assert_fix, the_finding
from tests.support.gems import pubspec, pubspec_lock
from tests.support.marked import column, new_tags
from tests.support.samples import UNLEARNED, V, assert_released

APP = "publish_to: none\n"
MEMBER = "resolution: workspace\n"

SAMPLES = {
    "the version, and not its look-alikes": {
        "pubspec.yaml": pubspec("acme", f"'{V}' # was 1.2.3", "dependencies:\n  b:\n    version: 1.2.3\n"),
        "pubspec.lock": pubspec_lock("b", "1.2.3"),
    },
    "an example's lockfile": {
        "pubspec.yaml": pubspec("acme", V),
        "example/pubspec.yaml": pubspec("demo", "1.2.3+1", f"{APP}dependencies:\n  acme:\n    path: ../\n"),
        "example/pubspec.lock": pubspec_lock("acme", V, ".."),
        "examples/old/pubspec.lock": pubspec_lock("acme", "0.1.0", "../.."),
        "examples/published/pubspec.lock": pubspec_lock("acme", "1.2.3"),
    },
    "an example's range on the path": {
        "pubspec.yaml": pubspec("acme", V),
        "example/pubspec.yaml": pubspec("demo", more=f"dependencies:\n  acme: {{path: .., version: {V}}}\n"),
    },
    "what build_version generates": {
        "pubspec.yaml": pubspec("acme", V),
        "lib/src/version.dart": f"const packageVersion = '{V}';\n",
    },
    "an app's build number rises": {
        "pubspec.yaml": pubspec("acme", f"{V}+«41|42»", APP),
        "widgetbook/pubspec.lock": pubspec_lock("acme", f"{V}+«41|42»", ".."),
    },
    "a build number that spells the version": {"pubspec.yaml": pubspec("acme", f"{V}+«10203|10300»", APP)},
    "a workspace": {
        "pubspec.yaml": pubspec("_", more=f"{APP}workspace:\n  - pkgs/*\n"),
        "pkgs/core/pubspec.yaml": pubspec("core", V, MEMBER),
        "pkgs/web/pubspec.yaml": pubspec("web", V, f"{MEMBER}dependencies:\n  core: {V}\n"),
    },
    "Melos": {
        "pubspec.yaml": pubspec("all", more=APP),
        "melos.yaml": "packages:\n  - a/b/c/*\n",
        "a/b/c/core/pubspec.yaml": pubspec("core", V),
    },
}


@pytest.mark.parametrize("name", SAMPLES)
def test_release_changes_the_version_and_nothing_else(repo, name):
    assert_released(repo, SAMPLES[name] | UNLEARNED, "minor")
    assert repo.tags == ["v1.2.3", "v1.3.0"]


def test_build_of_a_library_is_a_release_and_goes_at_the_next(repo):
    repo.commit({"pubspec.yaml": pubspec("acme", "1.2.3")}, tags="v1.2.3").commit(message="docs: more")
    assert new_tags(repo, "1.2.3+1") == ["v1.2.3+1"]
    assert column(repo.commit(message="fix: more"), "last_tag") == {".": "v1.2.3+1"}
    assert new_tags(repo) == ["v1.2.4"]
    assert repo.read("pubspec.yaml") == pubspec("acme", "1.2.4")


@pytest.mark.parametrize(("written", "tag"), [("1.3.0-wip", "v1.3.0"), ("1.3.0-dev.1", "v1.3.0-dev.1")])
def test_work_in_progress_is_released_without_its_suffix(repo, written, tag):
    repo.commit({"pubspec.yaml": pubspec("acme", "1.2.3")}, tags="v1.2.3")
    assert new_tags(repo.commit({"pubspec.yaml": pubspec("acme", written)}, "feat: more")) == [tag]


def test_tag_of_an_app_has_the_build_number_if_the_last_one_had(repo):
    assert_released(repo, {"pubspec.yaml": pubspec("acme", f"{V}+«41|42»", APP)}, "minor", tag="v1.2.3+41")
    assert repo.tags == ["v1.2.3+41", "v1.3.0+42"]


def test_app_may_release_a_higher_build_of_the_same_version(repo):
    for version in ("1.2.3+9", "1.2.3+10"):
        repo.commit({"pubspec.yaml": pubspec("acme", version, APP)}, tags=f"v{version}")
    assert column(repo.commit(message="fix: more"), "last_tag") == {".": "v1.2.3+10"}
    assert "v1.2.3+10 already exists" in repo.semrel("bump", "1.2.3+8", code=1).err
    assert new_tags(repo, "1.2.3+11") == ["v1.2.3+11"]
    assert repo.read("pubspec.yaml") == pubspec("acme", "1.2.3+11", APP)


def test_build_number_may_be_given(repo):
    assert_released(repo, {"pubspec.yaml": pubspec("acme", f"{V}+«41|50»", APP)}, "1.3.0+50")


def test_build_number_that_releases_never_raised_stays_and_is_named(repo):
    repo.commit({"pubspec.yaml": pubspec("acme", "1.2.2+1", APP)}, tags="v1.2.2")
    result = assert_released(repo, {"pubspec.yaml": pubspec("acme", f"{V}+1", APP)}, "minor")
    assert "keeps the build number 1" in result.text


@pytest.mark.parametrize("joint", ["-v", "_v"])
def test_member_is_tagged_as_before_and_ranges_on_it_are_raised(repo, joint):
    files = {
        "pubspec.yaml": pubspec("_", more=f"{APP}workspace: [core, web]\n"),
        "core/pubspec.yaml": pubspec("core", "«1.2.3|2.0.0»", MEMBER),
        "web/pubspec.yaml": pubspec("web", more=f"{MEMBER}dependencies:\n  core: ^«1.0.0|2.0.0»\n"),
    }
    assert_released(repo, files, "major", "-p", "core", tag=f"core{joint}1.2.3")
    assert f"core{joint}2.0.0" in repo.tags


def test_stale_lockfile_of_the_example_is_found_and_fixed(repo):
    repo.commit(
        {"pubspec.yaml": pubspec("a", "1.3.0"), "example/pubspec.lock": pubspec_lock("a", "1.2.3", "..")}
    )
    the_finding(repo, "stale-lockfile", "example/pubspec.lock", "1.2.3")
    assert_fix(repo, {"example/pubspec.lock": ("1.2.3", "1.3.0")})


def test_range_that_excludes_a_member_is_found_and_fixed(repo):
    repo.commit(
        {
            "pubspec.yaml": pubspec("web", "1.0.0", "workspace: [core]\ndependencies:\n  core: ^0.0.3\n"),
            "core/pubspec.yaml": pubspec("core", "0.1.0", MEMBER),
        }
    )
    the_finding(repo, "workspace-range", "pubspec.yaml", "^0.0.3")
    assert_fix(repo, {"pubspec.yaml": ("^0.0.3", "^0.1.0")})


@pytest.mark.parametrize(("needs", "rule"), [("^1.2", "invalid-range"), ("^2.0.0", "locked-outside-range")])
def test_faulty_range_is_found(repo, needs, rule):
    manifest = pubspec("a", "1.0.0", f"dependencies:\n  b: {needs}\n")
    repo.commit({"pubspec.yaml": manifest, "pubspec.lock": pubspec_lock("b", "1.2.0")})
    the_finding(repo, rule, "pubspec.yaml", needs)
