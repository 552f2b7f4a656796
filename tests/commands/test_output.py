"""What the commands print, as text and as JSON."""

import pytest

from semrel import __version__
from tests.support.repo import package_json


@pytest.fixture
def app(repo):
    manifest = package_json("app", "1.2.3")
    lock = {"name": "app", "version": "1.2.3", "lockfileVersion": 3, "packages": {"": manifest}}
    repo.commit({"package.json": manifest, "package-lock.json": lock, "src/a.js": ""}, tags="v1.2.3")
    return repo.commit(message="fix: close files").commit(message="feat: add paging")


def test_status_shows_the_package_and_the_commits_that_decide(app):
    assert app.semrel("status").out.splitlines() == [
        "Package  Version  Written in                       Last tag  Commits  Next",
        "app      1.2.3    package.json, package-lock.json  v1.2.3    2        1.3.0",
        "",
        "app 1.3.0: minor",
        f"  {app.head[:7]} feat: add paging",
    ]


def test_status_as_json(app):
    wanted = {"name": "app", "path": ".", "ecosystem": "npm", "version": "1.2.3", "last_tag": "v1.2.3"}
    (package,) = app.semrel("status", "--json", cwd="src").json["packages"]
    assert package.items() >= wanted.items()
    assert package["files"] == ["package.json", "package-lock.json"]


def test_status_goes_on_where_bump_would_refuse(app):
    result = app.tag("v1.5.0").semrel("status")
    assert "v1.5.0" in result.out
    assert "behind the tag" in result.err


def test_current_and_next_print_the_version_alone(app):
    before = app.state()
    assert app.semrel("current")[1:] == ("1.2.3\n", "")
    assert app.semrel("next")[1:] == ("1.3.0\n", "")
    assert app.semrel("current", "--json").json["version"] == "1.2.3"
    assert app.semrel("next", "major", "--json").json["releases"][0]["tag"] == "v2.0.0"
    assert app.state() == before


def test_bump_says_what_it_did(app):
    decisive = app.head[:7]
    assert app.semrel("bump").out.splitlines() == [
        "app 1.2.3 -> 1.3.0 (minor)",
        f"  {decisive} feat: add paging",
        "Wrote package-lock.json, package.json",
        f"Committed {app.head[:7]} chore(release): v1.3.0",
        "Tagged v1.3.0",
    ]


def test_bump_as_json(app):
    result = app.semrel("bump", "--json").json
    assert (result["released"], result["commit"]) == (True, app.head)
    assert result["files"] == ["package-lock.json", "package.json"]
    wanted = {"name": "app", "previous": "1.2.3", "version": "1.3.0", "diff": "minor", "tag": "v1.3.0"}
    assert result["releases"] == [wanted | {"path": "."}]


@pytest.mark.parametrize("options", [[], ["--changelog"]])
def test_a_dry_run_shows_the_diff_of_the_real_one(app, options):
    before = app.state()
    shown = app.semrel("bump", "--dry-run", *options).out
    assert app.state() == before
    assert "Would tag v1.3.0" in shown
    app.git("apply", "--index", stdin=shown.encode())
    patched = app.git("write-tree")
    app.git("reset", "--hard")
    app.semrel("bump", *options)
    assert app.git("rev-parse", "HEAD^{tree}") == patched


def test_a_dry_run_tells_what_would_stop_the_real_one(app):
    result = app.write({"src/a.js": "changed"}).semrel("bump", "--dry-run", "--json")
    assert (result.json["released"], result.json["version"]) == (False, "1.3.0")
    assert "a real run would stop" in result.err
    assert "src/a.js" in result.err


def test_a_run_that_can_do_nothing_says_so(repo):
    result = repo.commit(tags="v1.0.0").semrel("bump", "minor", "--no-tag", "--json")
    assert result.json["released"] is False
    assert "no tag was asked for" in result.err


def test_a_preid_that_has_no_effect_is_pointed_out(app):
    said = app.semrel("next", "minor", "--preid", "rc").err
    assert said.endswith("For a prerelease: preminor --preid rc\n")


def test_the_message_may_name_the_release_and_stays_text(app):
    app.semrel("bump", "-m", "# {name} {previous} to {version} ({tag}) {other} $(date) %s")
    assert app.git("log", "-1", "--format=%s") == "# app 1.2.3 to 1.3.0 (v1.3.0) {other} $(date) %s"


def test_tags_are_in_version_order_with_the_reason_for_each_that_is_ignored(app):
    app.tag("v1.10.0", "v1.9.0", "v1", "2.3.x", "nightly", "v1.02.3", "other@1.0.0")
    rows = app.semrel("tags", "--json").json["tags"]
    assert [(row["version"], row["package"]) for row in rows[:3]] == [
        ("1.2.3", "app"),
        ("1.9.0", "app"),
        ("1.10.0", "app"),
    ]
    reasons = {row["name"]: row["ignored"] for row in rows[3:]}
    wanted = {
        "2.3.x": "branch",
        "nightly": "not a version",
        "other@1.0.0": "named other",
        "v1": "floating",
        "v1.02.3": "leading zero",
    }
    assert reasons.keys() == wanted.keys()
    assert all(wanted[name] in reason for name, reason in reasons.items())
    assert "last release" in app.semrel("tags").out.splitlines()[3]


@pytest.mark.parametrize("command", ["status", "bump --dry-run", "notes"])
def test_a_commit_subject_cannot_steer_the_terminal(app, command):
    text = app.commit(message="feat: \x1b[2Jbold [red]move[/red]").semrel(*command.split()).text
    assert "\x1b" not in text
    assert "move" in text


@pytest.mark.parametrize("arguments", [["-C", "project", "current"], ["current", "-C", "project/src"]])
def test_a_folder_may_be_named_before_or_after_the_command(app, arguments):
    assert app.semrel(*arguments, cwd="..").out == "1.2.3\n"


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ("current -C missing", "missing is not a folder"),
        ("bump --all -p app", "exclude each other"),
        ("bump minor --abort", "no level"),
    ],
)
def test_wrong_usage_exits_2(app, arguments, said):
    assert said in app.semrel(*arguments.split(), code=2).err


def test_an_untracked_manifest_is_not_passed_over(repo):
    repo.commit().write({"package.json": package_json("app", "1.2.3")})
    assert "git add package.json" in repo.semrel("bump", "minor", code=2).err


def test_a_broken_manifest_names_the_file_and_line(app):
    said = app.commit({"package.json": '{\n  "version": "1.2.3",\n}'}).semrel("bump", "minor", code=2).err
    assert said.startswith("error: package.json:")
    assert "JSON" in said


def test_a_push_with_nothing_to_release_says_that_nothing_was_pushed(app):
    remote = app.add_remote()
    app.semrel("bump")
    command = app.semrel("bump", "--push").err.partition("Nothing was pushed")[2].partition(": git ")[2]
    app.git(*command.split())
    assert "v1.3.0" in remote.tags


@pytest.mark.parametrize(
    ("words", "offered"), [("bump prem", "premajor preminor"), ("bump -p a", "app"), ("notes v", "v1.2.3")]
)
def test_a_shell_completes_levels_packages_and_tags(app, words, offered):
    asked = {
        "_SEMREL_COMPLETE": "complete_bash",
        "COMP_WORDS": f"semrel {words}",
        "COMP_CWORD": str(len(words.split())),
    }
    assert app.tag("v$(x)1.0.0").run("semrel", env=asked).out.split() == offered.split()


def test_version_and_help(repo):
    assert repo.semrel("--version").out == f"semrel {__version__}\n"
    assert "--dry-run" in repo.semrel("bump", "--help").out
