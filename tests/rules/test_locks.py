"""Lockfiles of tools, and of releases of tools, that the tests do not run. Each is cut down to its shape."""

import pytest

from tests.support.findings import assert_fix, manifest, needing, npm_workspace, poetry, the_finding
from tests.support.repo import package_json, pyproject

_POETRY = """\
[[package]]
name = "dep"
version = "1.5.0"
optional = false
files = []

[metadata]
lock-version = "2.1"
content-hash = "00"
"""
_CARGO_1 = """\
[[package]]
name = "app"
version = "1.0.0"
dependencies = [
 "dep 1.5.0 (registry+https://example.com/index)",
]

[[package]]
name = "dep"
version = "1.5.0"
source = "registry+https://example.com/index"

[metadata]
"checksum dep 1.5.0 (registry+https://example.com/index)" = "00"
"""
_PNPM_5 = "lockfileVersion: 5.4\nspecifiers:\n  dep: ^1.0.0\ndependencies:\n  dep: 1.5.0_peer@2.0.0\n"
_PNPM_6 = (
    "lockfileVersion: '6.0'\ndependencies:\n  dep:\n    specifier: ^1.0.0\n    version: 1.5.0(peer@2.0.0)\n"
)
_CHART = (
    "dependencies:\n- name: dep\n  repository: https://example.com\n  version: 1.5.0\ndigest: sha256:00\n"
)
_COMPOSER = {"content-hash": "00", "packages": [{"name": "acme/dep", "version": "v1.5.0"}]}
_SHRINKWRAP = {"lockfileVersion": 3, "packages": {"": {}, "node_modules/dep": {"version": "1.5.0"}}}
_LOCKS = [
    ("poetry", {"poetry.lock": _POETRY}, "poetry lock"),
    ("pep508", {"poetry.lock": _POETRY}, "poetry lock"),
    ("cargo", {"Cargo.lock": _CARGO_1}, "cargo update"),
    ("npm", {"pnpm-lock.yaml": _PNPM_5}, "pnpm install"),
    ("npm", {"pnpm-lock.yaml": _PNPM_6}, "pnpm install"),
    ("npm", {"npm-shrinkwrap.json": _SHRINKWRAP}, "npm install"),
    ("composer", {"composer.lock": _COMPOSER}, "composer update acme/dep"),
    ("helm", {"Chart.lock": _CHART}, "helm dependency update"),
]


@pytest.mark.parametrize(("dialect", "lock", "command"), _LOCKS)
def test_range_is_changed_past_the_locked_version(repo, dialect, lock, command):
    assert repo.commit(needing(dialect, ">=1.5.0") | lock).findings() == []
    files = needing(dialect, ">=1.5.1")
    repo.write(files)
    the_finding(repo, "locked-outside-range", *files, ">=1.5.1", says="1.5.0", remedy=command)


@pytest.mark.parametrize(
    "entry",
    [
        '{ version = "^2", python = "<3" }',
        '[{ version = "^1", python = "<3.12" }, { version = "^2", python = ">=3.12" }]',
        '{ git = "https://example.com/dep.git" }',
    ],
)
def test_poetry_requirement_that_the_lock_need_not_meet(repo, entry):
    project = poetry("app", "1.0.0", f'[tool.poetry.dependencies]\npython = "^3.9"\ndep = {entry}\n')
    assert repo.commit({"pyproject.toml": project, "poetry.lock": _POETRY}).findings() == []


def test_pnpmfile_may_have_rewritten_any_range(repo):
    assert (
        repo.commit(needing("npm", "^2") | {"pnpm-lock.yaml": _PNPM_6, ".pnpmfile.cjs": ""}).findings() == []
    )


def test_missing_or_ignored_lockfile(repo):
    stale = {"package-lock.json": {"name": "app", "version": "0.9.0"}}
    assert repo.commit(needing("npm", "^1.0.0") | {".gitignore": "package-lock.json\n"}).findings() == []
    assert repo.write(stale).findings() == []


def test_lockfile_deleted_from_the_work_tree(repo):
    repo.commit(manifest("package.json", "1.0.0") | {"package-lock.json": {"version": "0.9.0"}})
    assert repo.write({"package-lock.json": None}).findings() == []


def test_remedy_names_the_folder_of_a_sub_project(repo):
    files = needing("npm", "^2") | {"pnpm-lock.yaml": _PNPM_6}
    repo.commit({f"frontend/{name}": content for name, content in files.items()})
    the_finding(repo, "locked-outside-range", "frontend/package.json", "^2", remedy="run in frontend: pnpm")


def test_fix_keeps_every_other_byte_and_a_dependency_of_the_same_version(repo):
    lock = (
        '\ufeff{\r\n\t"name": "äpp", "version": "VERSION",\r\n'
        '\t"packages": {\r\n\t\t"": {"version":"VERSION"},\r\n'
        '\t\t"node_modules/dep": { "version": "1.5.0" }\r\n\t}\r\n}'
    )
    repo.commit(
        {"package.json": package_json("äpp", "1.6.0"), "package-lock.json": lock.replace("VERSION", "1.5.0")}
    )
    repo.semrel("check", "--fix")
    assert repo.read("package-lock.json") == lock.replace("VERSION", "1.6.0")


def test_uv_lock_has_the_normal_name_and_spelling(repo):
    lock = (
        'version = 1\n\n[[package]]\nname = "my-app"\nversion = "3.2.0.dev0"\nsource = { editable = "." }\n'
    )
    assert repo.commit({"pyproject.toml": pyproject("My_App", "3.2.0.dev"), "uv.lock": lock}).findings() == []
    repo.replace("pyproject.toml", "3.2.0.dev", "3.2.0-RC.1")
    assert_fix(repo, {"uv.lock": ("3.2.0.dev0", "3.2.0rc1")})


def test_lockfile_of_a_fixture_is_not_read(repo):
    stale = {
        "test/fixtures/a/package.json": package_json("a", "2.0.0"),
        "test/fixtures/a/package-lock.json": "{",
    }
    assert repo.commit(npm_workspace({"workspaces": ["**"]}, b={}) | stale).findings() == []


def test_member_in_a_bun_lockfile(repo):
    member = '    "packages/a": {\n      "name": "a",\n      "version": "1.0.0",\n    },\n'
    lock = f'{{\n  "lockfileVersion": 1,\n  "workspaces": {{\n{member}  }},\n}}\n'
    assert repo.commit(npm_workspace(a={}) | {"bun.lock": lock}).findings() == []
    repo.replace("packages/a/package.json", "1.0.0", "1.1.0")
    the_finding(repo, "stale-lockfile", "bun.lock", "1.0.0")
    assert_fix(repo, {"bun.lock": ("1.0.0", "1.1.0")})


@pytest.mark.parametrize("name", ["bun.lock", "yarn.lock"])
def test_lockfile_that_is_read_by_lines_may_be_empty_but_not_damaged(repo, name):
    assert repo.commit(npm_workspace(a={}) | {name: b""}).findings() == []
    for damaged in (b"\x00\xff\xfe\x01", b"<<<<<<< HEAD\na:\n=======\nb:\n>>>>>>> other\n"):
        found = repo.write({name: damaged}).findings()
        assert [(one["rule"], one["path"]) for one in found] == [("invalid-manifest", name)]
