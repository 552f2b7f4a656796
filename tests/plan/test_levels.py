import pytest

from tests.support.repo import cargo_toml, package_json, pyproject


def npm(repo, version, tags=None):
    return repo.commit(
        {"package.json": package_json("app", version)}, tags=f"v{version}" if tags is None else tags
    )


def python(repo, version, tags=None):
    return repo.commit(
        {"pyproject.toml": pyproject("app", version)}, tags=f"v{version}" if tags is None else tags
    )


@pytest.mark.parametrize(
    ("current", "arguments", "wanted"),
    [
        ("1.2.3", "major", "2.0.0"),
        ("1.2.3", "minor", "1.3.0"),
        ("1.2.3", "patch", "1.2.4"),
        ("1.2.3", "premajor", "2.0.0-0"),
        ("1.2.3", "preminor --preid beta", "1.3.0-beta.0"),
        ("1.2.3", "prepatch --preid rc -n 1", "1.2.4-rc.1"),
        ("1.2.3", "prerelease --preid rc -n false", "1.2.4-rc"),
        ("1.3.0-rc.1", "prerelease", "1.3.0-rc.2"),
        ("1.3.0-beta.4", "prerelease --preid rc", "1.3.0-rc.0"),
        ("1.3.0-rc.1", "release", "1.3.0"),
        ("1.3.0-rc.1", "minor", "1.3.0"),
        ("1.2.3", "v4.5.6", "4.5.6"),
        ("1.2.3", "4.5.6+build.7", "4.5.6+build.7"),
    ],
)
def test_a_level_is_node_semvers_increment(repo, current, arguments, wanted):
    assert npm(repo, current).semrel("next", *arguments.split()).out == f"{wanted}\n"


@pytest.mark.parametrize(
    ("current", "arguments", "wanted"),
    [
        ("1.2.3", "prerelease", "1.2.4rc0"),
        ("1.2.3", "preminor --preid alpha -n 1", "1.3.0a1"),
        ("1.2.3", "premajor --preid b", "2.0.0b0"),
        ("1.2.3", "prepatch --preid dev", "1.2.4.dev0"),
        ("1.3.0b1", "prerelease", "1.3.0b2"),
        ("1.3.0b1", "prerelease --preid b", "1.3.0b2"),
        ("1.3.0b1", "prerelease --preid rc", "1.3.0rc0"),
        ("1.2", "minor", "1.3"),
        ("1.2", "major", "2.0"),
        ("1.2", "patch", "1.2.1"),
        ("1.2", "preminor", "1.3rc0"),
        ("2024.01", "minor", "2024.02"),
        ("2024.10.1", "major", "2025.0.0"),
        ("1.2.3.4", "patch", "1.2.4.0"),
        ("1.2.3.post1", "patch", "1.2.4"),
        ("1.2.3", "1.3.0-rc.1", "1.3.0rc1"),
        ("1.2.3", "1.2.3.post1", "1.2.3.post1"),
    ],
)
def test_python_keeps_its_spelling_and_shape(repo, current, arguments, wanted):
    python(repo, current).semrel("bump", *arguments.split())
    assert repo.read("pyproject.toml") == pyproject("app", wanted)
    assert f"v{wanted}" in repo.tags


@pytest.mark.parametrize("arguments", ["prerelease --preid nightly", "preminor --preid post", "1.2.4-0"])
@pytest.mark.parametrize("beside", [{}, {"Cargo.toml": cargo_toml("app", "1.2.3")}])
def test_a_prerelease_that_pep_440_cannot_spell_is_refused(repo, arguments, beside):
    before = python(repo.write(beside), "1.2.3").state()
    assert "alpha, beta, rc" in repo.semrel("bump", *arguments.split(), code=1).err
    assert repo.state() == before


@pytest.mark.parametrize(
    ("current", "arguments", "code", "said"),
    [
        ("1.3.0-rc.1", "prerelease --preid beta", 1, "1.3.0-beta.0 is below the current version"),
        ("1.2.3", "1.2.2", 1, "1.2.2 is below the current version"),
        ("1.2.3", "1.2.3", 1, "tag v1.2.3 already exists"),
        ("1.2.3", "release", 1, "1.2.3 is no prerelease"),
        ("1.2.3", "minr", 2, "Did you mean minor?"),
        ("1.2.3", "1.02.3", 2, "leading zero in the minor number"),
        ("1.2.3", "1.3", 2, "'1.3' is not a version"),
        ("1.2.3", "preminor --preid r/c", 2, "cannot be a preid"),
        ("1.2.3", "preminor -n 2", 2, "Use 0, 1 or false"),
        ("1.2", "patch", 2, "package.json:3: the version '1.2' is not valid"),
    ],
)
def test_a_wrong_request_names_its_cause_and_changes_nothing(repo, current, arguments, code, said):
    before = npm(repo, current).state()
    result = repo.semrel("bump", *arguments.split(), code=code)
    assert said in result.err
    assert result.out == ""
    assert repo.state() == before


@pytest.mark.parametrize(
    ("current", "messages", "arguments", "wanted"),
    [
        ("1.2.3", ["fix: a", "docs: b"], "", "1.2.4"),
        ("1.2.3", ["perf: a"], "", "1.2.4"),
        ("1.2.3", ["fix: a", "feat(ui): b"], "", "1.3.0"),
        ("1.2.3", ["refactor!: a"], "", "2.0.0"),
        ("1.2.3", ["fix: a\n\nBREAKING CHANGE: b"], "", "2.0.0"),
        ("0.4.1", ["feat!: a"], "", "0.5.0"),
        ("0.4.1", ["feat: a"], "", "0.5.0"),
        ("1.2.3", ["Squashed (#4)\n\n* fix: a\n* feat: b"], "", "1.3.0"),
        ("1.2.3", ["feat: a"], "--preid rc", "1.3.0-rc.0"),
        ("1.2.3", ["fix: a"], "--preid rc -n 1", "1.2.4-rc.1"),
        ("1.3.0-rc.0", ["fix: a"], "", "1.3.0-rc.1"),
        ("1.3.0-rc.0", ["feat: a"], "--preid rc", "1.3.0-rc.1"),
        ("1.3.0-beta.2", ["fix: a"], "--preid rc", "1.3.0-rc.0"),
        ("1.2.4-rc.1", ["feat: a"], "--preid rc", "1.3.0-rc.0"),
        ("1.3.0-beta.2", ["feat!: a"], "", "2.0.0-beta.0"),
        ("2.0.0-0", ["feat!: a"], "", "2.0.0-1"),
    ],
)
def test_auto_takes_the_level_from_the_commits(repo, current, messages, arguments, wanted):
    npm(repo, current)
    for message in messages:
        repo.commit(message=message)
    assert repo.semrel("next", *arguments.split()).out == f"{wanted}\n"
    assert repo.semrel("bump", "--json", *arguments.split()).json["version"] == wanted


def test_auto_stays_on_a_python_line(repo):
    python(repo, "1.3.0b1").commit(message="fix: a")
    assert repo.semrel("next").out == "1.3.0b2\n"
    assert repo.commit(message="feat!: b").semrel("next").out == "2.0.0b0\n"


def test_a_reverted_commit_counts_for_nothing(repo):
    npm(repo, "1.2.3").commit({"a": "1"}, "fix: a").commit({"b": "1"}, "feat!: b")
    repo.git("revert", "--no-edit", "HEAD")
    assert repo.semrel("next").out == "1.2.4\n"


def test_commits_of_a_merged_branch_count_though_they_are_older_than_the_tag(repo):
    npm(repo, "1.2.2").git("switch", "-c", "topic")
    repo.commit({"a": "1"}, "feat: a").git("switch", "main")
    npm(repo, "1.2.3").git("merge", "--no-edit", "topic")
    assert repo.semrel("next").out == "1.3.0\n"


def test_types_are_configurable(repo):
    npm(repo.write({"semrel.toml": '[types]\ndocs = "patch"\nfeat = "none"\n'}), "1.2.3")
    assert repo.commit(message="feat: a").semrel("next").out == "1.2.3\n"
    assert repo.commit(message="docs: a").semrel("next").out == "1.2.4\n"


def test_a_configured_preid_names_prereleases_but_starts_none(repo):
    npm(repo.write({"semrel.toml": 'preid = "next"\nidentifier-base = 1\n'}), "1.2.3").commit(
        message="feat: a"
    )
    assert repo.semrel("next").out == "1.3.0\n"
    assert repo.semrel("next", "preminor").out == "1.3.0-next.1\n"


def test_with_nothing_to_release_it_says_so_and_names_the_levels(repo):
    before = npm(repo, "1.2.3").commit(message="docs: a").state()
    result = repo.semrel("bump")
    assert "Nothing to release: no commit since v1.2.3" in result.err
    assert "patch, minor or major" in result.err
    assert repo.semrel("next").out == "1.2.3\n"
    assert repo.state() == before


def test_a_written_version_is_tagged_as_it_stands(repo):
    head = npm(npm(repo, "1.2.3"), "1.4.0", tags=()).commit(message="fix: a").head
    (release,) = repo.semrel("bump", "--json").json["releases"]
    assert (release["version"], release["diff"], release["tag"]) == ("1.4.0", "minor", "v1.4.0")
    assert repo.git("rev-parse", "v1.4.0^{}") == repo.head == head


@pytest.mark.parametrize(
    ("make", "written", "arguments", "wanted"),
    [
        (python, "3.2.0.dev", "", "3.2.0"),
        (python, "3.2.0.dev0", "--preid rc", "3.2.0rc0"),
        (python, "3.2.0b1", "--preid b", "3.2.0b1"),
        (npm, "3.2.0-dev", "", "3.2.0"),
        (npm, "3.2.0-SNAPSHOT", "", "3.2.0"),
        (npm, "3.2.0-dev", "prerelease --preid beta", "3.2.0-beta.0"),
        (npm, "3.2.0", "--preid rc", "3.2.0-rc.0"),
        (npm, "3.2.0-beta.1", "--preid rc", "3.2.0-rc.0"),
    ],
)
def test_an_unreleased_version_leads_to_its_own_release(repo, make, written, arguments, wanted):
    make(make(repo, "3.1.0"), written, tags=())
    assert repo.semrel("next", *arguments.split()).out == f"{wanted}\n"


def test_a_level_is_refused_while_manifests_of_one_version_disagree(repo):
    python(repo.write({"Cargo.toml": cargo_toml("app", "1.2.3")}), "1.2.3")
    python(repo, "1.3.0", tags=())
    assert "share one version" in repo.semrel("bump", "patch", code=1).err
    repo.semrel("bump", "1.3.0")
    assert repo.read("Cargo.toml") == cargo_toml("app", "1.3.0")


@pytest.mark.parametrize(
    ("message", "wanted"), [("fix: a", "0.0.1"), ("feat: a", "0.1.0"), ("feat!: a", "0.1.0")]
)
def test_a_first_release_counts_from_zero(repo, message, wanted):
    repo.commit(message=message).semrel("bump")
    assert repo.tags == [f"v{wanted}"]


def test_auto_is_refused_in_a_shallow_clone_that_hides_the_tag(repo, tmp_path):
    clone = npm(repo, "1.2.3").commit(message="feat: a").clone(tmp_path / "clone", "--depth=1")
    assert "git fetch --unshallow --tags" in clone.semrel("next", code=1).err
    assert clone.semrel("next", "patch").out == "1.2.4\n"
    clone.git("fetch", "--unshallow", "--tags")
    assert clone.semrel("next").out == "1.3.0\n"


@pytest.mark.parametrize("command", ["current", "next patch", "bump patch"])
def test_a_shallow_clone_does_not_take_a_placeholder_for_the_version(repo, tmp_path, command):
    clone = npm(repo, "0.0.0", tags="v1.2.3").commit().clone(tmp_path / "clone", "--depth=1")
    assert "git fetch --unshallow" in clone.semrel(*command.split(), code=1).err


def test_a_first_release_brings_along_a_copy_that_was_left_behind(repo):
    python(repo.write({"app/__init__.py": '__version__ = "0.1.0"\n'}), "0.1.0", tags=())
    python(repo, "0.2.0", tags=()).commit().semrel("bump")
    assert repo.git("show", "v0.2.0:app/__init__.py") == '__version__ = "0.2.0"'


def test_a_given_version_below_the_last_tag_is_warned_of(repo):
    assert (
        "warning: 1.3.0 is below the tag v1.5.0"
        in npm(repo, "1.2.3", tags="v1.5.0").semrel("bump", "1.3.0").err
    )


def test_of_two_tags_on_one_commit_the_manifest_tells_which_holds(repo):
    assert npm(repo, "0.5.0", tags=["v1.0.0-beta", "v0.5.0"]).semrel("next", "patch").out == "0.5.1\n"
