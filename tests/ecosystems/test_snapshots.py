"""A release from a snapshot, and the commit that starts the next one."""

import re
import sys

import pytest

from tests.support import faults
from tests.support.jvm import android_app, dependencies, files_at, pom, reactor
from tests.support.repo import package_json

SECOND_COMMIT = "git diff --cached | grep -q '^+.*SNAPSHOT'"


def maven(version):
    return {"pom.xml": pom("acme", version)}


def gradle(version):
    return {"gradle.properties": f"version={version}\n"}


def history(repo, project, versions):
    """Each version in a commit of its own. Those that are no snapshots are tagged."""
    for version in versions.split():
        is_release = "SNAPSHOT" not in version
        message = f"Release {version}" if is_release else f"Begin {version}"
        repo.commit(project(version), message, tags=[f"v{version}"] * is_release)
    return repo.commit({"code": "new"}, "fix: a fault")


@pytest.fixture
def ready(repo):
    return history(repo, reactor, "1.2.3 1.2.4-SNAPSHOT")


@pytest.mark.parametrize(
    ("project", "past", "request_", "released", "following"),
    [
        (maven, "1.3.0-SNAPSHOT", "release", "1.3.0", "1.3.1-SNAPSHOT"),
        (gradle, "1.3.0-SNAPSHOT", "release", "1.3.0", "1.4.0-SNAPSHOT"),
        (maven, "1.2.0 1.3.0-SNAPSHOT", "minor", "1.3.0", "1.4.0-SNAPSHOT"),
        (gradle, "1.2.3 1.2.4-SNAPSHOT", "minor", "1.3.0", "1.3.1-SNAPSHOT"),
        (gradle, "1.2.3 1.3.0-SNAPSHOT", "1.2.4", "1.2.4", "1.3.0-SNAPSHOT"),
        (gradle, "1.2.3 1.3.0-SNAPSHOT", "patch", "1.2.4", "1.3.0-SNAPSHOT"),
        (maven, "1.2.3 1.3.0-SNAPSHOT", "1.3.0-rc.1", "1.3.0-rc.1", "1.3.0-SNAPSHOT"),
        (maven, "13.9 13.10-SNAPSHOT", "release", "13.10", "13.11-SNAPSHOT"),
        (maven, "39 40-SNAPSHOT", "release", "40", "41-SNAPSHOT"),
        (maven, "4.1.8.Final 4.1.9.Final-SNAPSHOT", "patch", "4.1.9.Final", "4.1.10.Final-SNAPSHOT"),
        (reactor, "1.2.3 HEAD-SNAPSHOT", "minor", "1.3.0", "HEAD-SNAPSHOT"),
        (reactor, "1.2.3 999-SNAPSHOT", "patch", "1.2.4", "999-SNAPSHOT"),
    ],
)
def test_tag_is_on_the_release_and_the_next_snapshot_follows(
    repo, project, past, request_, released, following
):
    start = history(repo, project, past).head
    [tag] = repo.semrel("bump", request_, "--json").json["tags"]
    assert repo.git("rev-parse", f"{tag}^{{commit}}", "HEAD~2").split() == [
        repo.git("rev-parse", "HEAD~"),
        start,
    ]
    assert files_at(repo, tag, project("")) == project(released)
    assert files_at(repo, "HEAD", project("")) == project(following)
    assert (repo.git("status", "--short"), repo.findings()) == ("", [])


@pytest.mark.parametrize("version", ["1.2.3", "1.2.2"])
def test_last_tag_is_the_floor(repo, version):
    faults.fails_cleanly(history(repo, gradle, "1.2.3 1.3.0-SNAPSHOT"), version, says="1.2.3")


@pytest.mark.parametrize(
    ("snapshot", "message", "expected"),
    [("1.3.0-SNAPSHOT", "fix: more", "1.3.0"), ("1.2.4-SNAPSHOT", "feat: more", "1.3.0")],
)
def test_snapshot_is_released_unless_the_commits_call_for_more(repo, snapshot, message, expected):
    assert (
        history(repo, maven, f"1.2.3 {snapshot}").commit(message=message).semrel("next").out
        == f"{expected}\n"
    )


def test_project_without_snapshots_gets_one_commit(repo):
    history(repo, maven, "1.2.3").semrel("bump")
    assert repo.git("describe") == "v1.2.4"


@pytest.mark.parametrize(
    ("settings", "version", "subject"),
    [
        ("", "1.2.5-SNAPSHOT", "Begin 1.2.5-SNAPSHOT"),
        ("next-snapshot = false", "1.2.4", "Release 1.2.4"),
        (
            'next-snapshot = "major"\nsnapshot-message = "{next} after {tag}"',
            "2.0.0-SNAPSHOT",
            "2.0.0 after v1.2.4",
        ),
    ],
)
def test_settings_overrule_past_releases(ready, settings, version, subject):
    ready.commit({"semrel.toml": settings}).semrel("bump")
    assert files_at(ready, "HEAD", reactor("")) == reactor(version)
    assert ready.git("log", "-1", "--format=%s") == subject


def test_scm_tag_goes_back_and_a_readme_keeps_the_release(repo):
    def project(version, shown):
        tag = "HEAD" if "SNAPSHOT" in version else f"v{version}"
        scm = f"<scm><tag>{tag}</tag></scm>"
        return {"pom.xml": pom("acme", version, more=scm), "README.md": f"Use org.acme:acme:{shown}\n"}

    for version in ("1.0.0", "1.0.1"):
        repo.commit(project(version, version), tags=f"v{version}")
    repo.commit(project("1.0.2-SNAPSHOT", "1.0.1")).semrel("bump", "patch")
    assert files_at(repo, "v1.0.2", project("", "")) == project("1.0.2", "1.0.2")
    assert files_at(repo, "HEAD", project("", "")) == project("1.0.3-SNAPSHOT", "1.0.2")


def test_exact_range_on_a_sibling_follows_both_commits(repo):
    def project(version):
        needs = dependencies(f"core:[{version}]")
        return reactor(version) | {"app/pom.xml": pom("app", parent=f"acme:{version}", more=needs)}

    history(repo, project, "1.2.3 1.2.4-SNAPSHOT").semrel("bump")
    assert files_at(repo, "v1.2.4", project("")) == project("1.2.4")
    assert files_at(repo, "HEAD", project("")) == project("1.2.5-SNAPSHOT")


def test_version_code_rises_at_the_release_only(repo):
    repo.commit(android_app("1.0", 7), tags="v1.0").commit(android_app("1.1-SNAPSHOT", 7)).semrel(
        "bump", "1.1"
    )
    assert files_at(repo, "HEAD", android_app("", 0)) == android_app("1.2-SNAPSHOT", 8)


def test_dry_run_shows_both_commits_and_makes_none(ready):
    before = ready.state()
    assert re.search(r"(?s)\+.*1\.2\.4<.*\+.*1\.2\.5-SNAPSHOT<", ready.semrel("bump", "--dry-run").out)
    assert ready.state() == before


def test_nothing_is_left_to_release_after_the_snapshot_commit(ready):
    ready.semrel("bump")
    before = ready.state()
    ready.semrel("bump", code=None)
    assert ready.state() == before


def test_undo_takes_back_both_commits(ready):
    before = ready.write({"code": "unfinished"}).state()
    ready.semrel("bump", "--allow-dirty")
    assert ready.read("pom.xml") == reactor("1.2.5-SNAPSHOT")["pom.xml"]
    ready.semrel("undo")
    assert ready.state() == before


def test_hook_that_refuses_the_second_commit_takes_back_the_first(ready):
    ready.hook("pre-commit", f"if {SECOND_COMMIT}; then echo no snapshots; exit 1; fi")
    faults.fails_cleanly(ready, says="no snapshots")


def test_abort_takes_back_a_release_that_was_killed_between_its_commits(ready):
    gate = faults.Gate(ready, "pre-commit", when=SECOND_COMMIT)
    before = ready.state()
    gate.kill()
    assert "v1.2.4" in ready.tags
    ready.semrel("bump", "--abort")
    assert ready.state() == before


def test_push_sends_both_commits_and_undo_then_refuses(ready):
    remote = ready.add_remote()
    ready.semrel("bump", "--push")
    assert remote.git("rev-parse", "main", "v1.2.4^{commit}") == ready.git("rev-parse", "HEAD", "HEAD~")
    assert "pushed" in ready.semrel("undo", code=1).err


def test_repository_without_these_files_imports_none_of_this(repo):
    repo.commit({"package.json": package_json("app", "1.2.3")}, tags="v1.2.3").commit(message="feat: more")
    script = "from semrel.__main__ import main; import sys; main(); print(*sys.modules)"
    for command in ("check", "status", "bump"):
        loaded = repo.run(sys.executable, "-c", script, command).out
        assert "semrel.ecosystems.npm" in loaded
        ours = "maven|gradle|jvm|dotnet|nuget|msbuild|xml|pom|properties|next_snapshot|past_snapshots"
        assert re.findall(rf"pyexpat|semrel\S*(?:{ours})", loaded) == []
