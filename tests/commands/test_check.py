import errno

import pytest

from semrel.apply import disk
from tests.support.findings import assert_fix, manifest, npm_workspace, rules_of, the_finding
from tests.support.repo import package_json

_STALE = manifest("package.json", "1.1.0") | {"package-lock.json": {"name": "app", "version": "1.0.0"}}
_EMPTY = {"dependencies": {"@types/node": ">2 <1", "left": ">2 <1"}}


def test_healthy_repository_prints_nothing_to_stdout(repo):
    assert repo.commit(manifest("package.json", "1.0.0")).semrel("check") == (0, "", "No findings.\n")


def test_warnings_fail_only_when_strict(repo):
    repo.commit(manifest("package.json", "v1.0.0"))
    assert repo.semrel("check").out == repo.semrel("check", "--strict", code=1).out != ""


def test_paths_are_from_the_root_wherever_it_runs(repo, tmp_path):
    repo.commit(_STALE | {"src/a.js": ""})
    assert repo.semrel("check", cwd="src", code=1).out.startswith("package-lock.json:3: ")
    assert repo.semrel("check", "-C", repo.path, cwd="..", code=1).out.startswith("package-lock.json:3: ")


def test_untracked_manifest_gets_a_note(repo):
    assert "git add" in repo.write(_STALE).semrel("check").err


def test_staged_reads_the_index_and_not_the_work_tree(repo):
    repo.write(_STALE).git("add", ".")
    repo.write(manifest("package.json", "1.0.0"))
    assert (rules_of(repo), rules_of(repo, "--staged")) == ([], ["stale-lockfile"])
    repo.git("add", ".")
    repo.write(_STALE)
    assert (rules_of(repo), rules_of(repo, "--staged")) == (["stale-lockfile"], [])


def test_staged_leaves_out_a_file_that_is_only_intended(repo):
    repo.commit(npm_workspace(a={})).write({"packages/b/package.json": package_json("b", "1.0.0")})
    repo.git("add", "--intent-to-add", ".")
    assert repo.findings("--staged") == []


def test_fix_and_staged_exclude_each_other(repo):
    assert "Use one of the two" in repo.commit(_STALE).semrel("check", "--fix", "--staged", code=2).err


def test_fix_mends_what_it_can_and_fails_for_the_rest(repo):
    repo.commit(_STALE | {"package.json": package_json("app", "1.1.0", dependencies={"dep": ">2 <1"})})
    result = repo.semrel("check", "--fix", code=1)
    assert "Fixed package-lock.json" in result.err
    assert "stale-lockfile" not in result.out
    assert repo.git("diff", "--name-only") == "package-lock.json"


def test_fix_keeps_a_files_mode(repo):
    (repo.commit(_STALE).path / "package-lock.json").chmod(0o751)
    assert_fix(repo, {"package-lock.json": ("1.0.0", "1.1.0")})


def test_fix_writes_nothing_if_one_file_is_read_only(repo):
    repo.commit(_STALE | manifest("package.json", "v1.1.0"))
    (repo.path / "package.json").chmod(0o444)
    before = repo.state()
    assert "package.json is read-only" in repo.semrel("check", "--fix", code=1).err
    assert repo.state() == before


def test_fix_puts_files_back_if_a_write_fails(repo, monkeypatch):
    before = repo.commit(_STALE | manifest("package.json", "v1.1.0")).state()
    write = disk.write

    def write_until_full(target, content):
        if target.name == "package.json":
            raise OSError(errno.ENOSPC, "No space left on device", str(target))
        write(target, content)

    monkeypatch.setattr(disk, "write", write_until_full)
    assert "No space left on device. Nothing was changed." in repo.semrel("check", "--fix", code=1).err
    assert repo.state() == before


def test_fix_does_not_follow_a_link_out_of_the_repository(repo, tmp_path):
    outside = tmp_path / "lock.json"
    outside.write_text('{"version": "1.0.0"}')
    (repo.path / "package-lock.json").symlink_to(outside)
    repo.commit(manifest("package.json", "1.1.0")).semrel("check", "--fix", code=1)
    assert outside.read_text() == '{"version": "1.0.0"}'


@pytest.mark.parametrize(
    ("files", "setting", "severities"),
    [
        (_STALE, 'stale-lockfile = "warning"', ["warning"]),
        (_STALE, 'stale-lockfile = "off"', []),
        (manifest("package.json", "v1.0.0"), 'unclean-version = "error"', ["error"]),
    ],
)
def test_rules_setting_gives_the_severity(repo, files, setting, severities):
    repo.commit(files | {"pyproject.toml": f"[tool.semrel.rules]\n{setting}\n"})
    result = repo.semrel("check", "--json", code=int("error" in severities))
    assert [finding["severity"] for finding in result.json["findings"]] == severities


@pytest.mark.parametrize(
    ("entry", "left"),
    [
        ('rule = "empty-range"', []),
        ('rule = "invalid-range"', ["a @types/node", "a left", "b @types/node", "b left"]),
        ('path = "packages/a"', ["b @types/node", "b left"]),
        ('path = "**/b/package.json"', ["a @types/node", "a left"]),
        ('dependency = "@types/*"', ["a left", "b left"]),
        (
            'rule = "empty-range", path = "packages/a/", dependency = "Left"',
            ["a @types/node", "b @types/node", "b left"],
        ),
    ],
)
def test_ignore_silences_what_meets_every_part_of_an_entry(repo, entry, left):
    repo.commit(npm_workspace(a=_EMPTY, b=_EMPTY) | {"semrel.toml": f"ignore = [{{ {entry} }}]\n"})
    assert [f"{f['path'].split('/')[1]} {f['message'].split()[3]}" for f in repo.findings()] == left


def test_silenced_finding_is_not_fixed(repo):
    assert_fix(repo.commit(_STALE | {"semrel.toml": 'ignore = [{ path = "package-lock.json" }]\n'}), {})


@pytest.mark.parametrize("setting", ['rules = { stale-lock = "off" }', 'ignore = [{ rule = "stale-lock" }]'])
def test_misspelt_rule_is_a_configuration_error(repo, setting):
    result = repo.commit(_STALE | {"semrel.toml": setting}).semrel("check", code=2)
    assert "semrel.toml:1" in result.err
    assert "Did you mean stale-lockfile?" in result.err


def test_findings_are_the_same_in_a_sparse_checkout(repo):
    repo.commit(npm_workspace(a={"version": "1.02.0"})).git("sparse-checkout", "set", "other")
    assert rules_of(repo) == ["invalid-version"]
    repo.git("sparse-checkout", "disable")
    the_finding(repo, "invalid-version", "packages/a/package.json", "1.02.0")
