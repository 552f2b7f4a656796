"""Lockfiles that the package managers wrote, and that they must accept again after `--fix`."""

import pytest

from tests.support.findings import (
    assert_no_fix,
    cargo_workspace,
    npm_workspace,
    rules_of,
    the_finding,
    uv_workspace,
)
from tests.support.registry import Managers, npm_registry
from tests.support.repo import cargo_toml, package_json, pyproject

pytestmark = pytest.mark.slow

NPM, PNPM = "npm install --package-lock-only", "pnpm install --lockfile-only"
CARGO, UV = "cargo generate-lockfile", "uv lock"
_PNPM_MEMBERS = "packages: [packages/*]\n"
_FROM_WORKSPACE = "[tool.uv.sources]\na = { workspace = true }\n"


@pytest.fixture(scope="module")
def managers(tmp_path_factory):
    with npm_registry() as url:
        yield Managers(tmp_path_factory.mktemp("managers"), url)


def npm_app(**fields):
    return {"package.json": package_json("app", "0.3.0", **{"dependencies": {"dep": "^1.0.0"}} | fields)}


def crate(more):
    return {"Cargo.toml": cargo_toml("app", "0.3.0", more), "src/lib.rs": ""}


def distribution(more):
    return {"pyproject.toml": pyproject("app", "0.3.0", f'requires-python = ">=3.11"\n{more}')}


def assert_fixed_as_the_tool_would(repo, managers, command):
    repo.semrel("check", "--fix", "--strict")
    fixed = repo.commit().head
    result = managers.run(repo, command)
    assert result.code == 0, result.text
    assert repo.git("diff", fixed) == ""


@pytest.mark.parametrize(
    ("files", "command", "lock", "old", "new"),
    [
        (npm_app(), NPM, "package-lock.json", "^1.0.0", "^2.0.0"),
        (npm_app(), f"{NPM} --lockfile-version=1", "package-lock.json", "^1.0.0", "^2.0.0"),
        (crate('[dependencies]\ndep = "1.0"\n'), CARGO, "Cargo.lock", '"1.0"', '"2.0"'),
        (distribution('dependencies = ["dep<2"]\n'), UV, "uv.lock", "dep<2", "dep>=2"),
        (distribution('[dependency-groups]\nMy_Tests = ["Dep<2"]\n'), UV, "uv.lock", "Dep<2", "Dep>=2"),
    ],
    ids=["npm", "npm-lockfile-1", "cargo", "uv", "uv-group"],
)
def test_manifest_is_edited_and_the_lockfile_forgotten(repo, managers, files, command, lock, old, new):
    name = next(iter(files))
    assert managers.lock(repo, files, command).findings() == []

    repo.replace(name, "0.3.0", "0.4.0")
    the_finding(repo, "stale-lockfile", lock, "0.3.0", says=f"{name} has 0.4.0", remedy="change it to 0.4.0")
    assert_fixed_as_the_tool_would(repo, managers, command)

    repo.replace(name, old, new)
    finding = the_finding(
        repo, "locked-outside-range", name, new, says="has 1.5.0", remedy=command.split()[0]
    )
    line = int(finding["message"].partition(f"{lock}:")[2].split()[0])
    assert "1.5.0" in repo.read(lock).splitlines()[line - 1]
    assert_no_fix(repo)

    renewal = finding["remedy"].removeprefix("run: ")
    assert managers.run(repo, renewal).code == 0
    assert repo.findings() == []


def test_pnpm_members_catalogs_and_aliases(repo, managers):
    files = npm_workspace(
        a={"dependencies": {"dep": "~1.0.0"}},
        b={"devDependencies": {"dep": "catalog:"}},
        c={"dependencies": {"renamed": "npm:dep@^2.0.0"}},
    )
    settings = f"{_PNPM_MEMBERS}catalog:\n  dep: ^1.0.0\n"
    assert managers.lock(repo, files | {"pnpm-workspace.yaml": settings}, PNPM).findings() == []
    for path, old, new in [
        ("packages/a/package.json", "~1.0.0", "~1.9.0"),
        ("pnpm-workspace.yaml", "^1.0.0", "~0.9.0"),
        ("packages/c/package.json", "^2.0.0", "^3.0.0"),
    ]:
        repo.replace(path, old, new).write({"semrel.toml": 'rules = { range-conflict = "off" }\n'})
        the_finding(repo, "locked-outside-range", path, new, says="pnpm-lock.yaml:", remedy=PNPM)
        repo.replace(path, new, old)


def test_npm_member_is_held_to_its_own_copy_and_not_the_hoisted_one(repo, managers):
    files = npm_workspace(a={"dependencies": {"dep": "^1.0.0"}}, b={"dependencies": {"dep": "^2.0.0"}})
    assert rules_of(managers.lock(repo, files, NPM)) == ["range-conflict"]
    repo.replace("packages/b/package.json", "^2.0.0", "^1.0.0")
    the_finding(repo, "locked-outside-range", "packages/b/package.json", "^1.0.0", says="has 2.0.0")


_PATCH = "diff --git a/x b/x\nnew file mode 100644\n--- /dev/null\n+++ b/x\n@@ -0,0 +1 @@\n+x\n"
_FORK = {"fork/Cargo.toml": cargo_toml("dep", "1.7.0"), "fork/src/lib.rs": ""}
_FORKED = "dependencies = ['dep<2; python_version < \"3.12\"', 'dep>=2; python_version >= \"3.12\"']\n"


@pytest.mark.parametrize(
    ("files", "command"),
    [
        (npm_workspace({"overrides": {"dep": "2.0.0"}}, a={"dependencies": {"dep": "^1.0.0"}}), NPM),
        (npm_app(devDependencies={"dep": "^2.0.0"}), NPM),
        (npm_app(resolutions={"dep": "2.0.0"}), PNPM),
        (npm_app() | {"pnpm-workspace.yaml": "overrides:\n  dep@1: 2.0.0\n"}, PNPM),
        (npm_app(pnpm={"patchedDependencies": {"dep@1.5.0": "dep.patch"}}) | {"dep.patch": _PATCH}, PNPM),
        (crate('[dependencies]\ndep = "1"\n[patch.crates-io]\ndep = { path = "fork" }\n') | _FORK, CARGO),
        (crate('[dependencies]\ndep = "1"\nnew = { package = "dep", version = "2" }\n'), CARGO),
        (distribution('dependencies = ["dep<2"]\n[tool.uv]\noverride-dependencies = ["Dep==2.0.0"]\n'), UV),
        (distribution(_FORKED), UV),
        (distribution('dependencies = [\'dep<2; python_version < "3"\', "dep>=2"]\n'), UV),
    ],
    ids=[
        *("npm-overrides", "npm-two-sections", "pnpm-resolutions", "pnpm-overrides", "pnpm-patch"),
        *("cargo-patch", "cargo-two-versions", "uv-override", "uv-fork", "uv-marker-never-holds"),
    ],
)
def test_fresh_lockfile_of_an_odd_project(repo, managers, files, command):
    assert managers.lock(repo, files, command).findings() == []


_USES_A = '[dependencies]\na = { path = "../a", version = "1.0.0" }\n'


@pytest.mark.parametrize(
    ("files", "command"),
    [
        (npm_workspace(a={}, b={"dependencies": {"a": "^1.0.0"}}), NPM),
        (npm_workspace(a={}, b={"devDependencies": {"a": "1.0.0"}}), f"{NPM} --lockfile-version=2"),
        (
            npm_workspace(a={}, b={"dependencies": {"a": "workspace:^1.0.0"}})
            | {"pnpm-workspace.yaml": _PNPM_MEMBERS},
            PNPM,
        ),
        (cargo_workspace(a=("1.0.0", ""), b=("0.1.0", _USES_A)), CARGO),
        (uv_workspace(_FROM_WORKSPACE, a=("1.0.0", ""), b=("0.1.0", 'dependencies = ["a<2"]\n')), UV),
    ],
    ids=["npm", "npm-lockfile-2", "pnpm", "cargo", "uv"],
)
def test_member_gets_a_major_version_by_hand(repo, managers, files, command):
    managers.lock(repo, files, command)
    repo.replace(next(path for path in files if "/a/" in path), "1.0.0", "2.0.0")
    stale = [] if command == PNPM else ["stale-lockfile"]  # pnpm does not record a member's version.
    assert sorted(rules_of(repo)) == [*stale, "workspace-range"]
    assert_fixed_as_the_tool_would(repo, managers, command)


def test_private_sibling_must_resolve_locally(repo, managers):
    managers.lock(repo, npm_workspace(a={"private": True}, b={"dependencies": {"a": "^1.0.0"}}), NPM)
    repo.replace("packages/b/package.json", "^1.0.0", "^0.9.0").replace(
        "package-lock.json", "^1.0.0", "^0.9.0"
    )
    the_finding(repo, "workspace-range", "packages/b/package.json", "^0.9.0")


def test_published_copy_of_a_sibling_is_not_switched_by_fix(repo, managers):
    managers.lock(repo, npm_workspace(dep={"version": "3.0.0"}, b={"dependencies": {"dep": "^1.0.0"}}), NPM)
    the_finding(
        repo, "workspace-range", "packages/b/package.json", "^1.0.0", severity="warning", remedy="renew"
    )
    assert_no_fix(repo)
    assert repo.replace("packages/dep/package.json", '"name"', '"private": true, "name"').findings() == []


def test_fix_carries_a_cargo_workspace_and_its_examples_along(repo, managers):
    def member(name, more=""):
        return f'[package]\nname = "{name}"\nversion.workspace = true\nedition = "2021"\n{more}'

    old = 'old = { package = "dep", version = "1" }\n'
    files = {
        "Cargo.toml": '[workspace]\nmembers = ["dep", "examples/*"]\n'
        '[workspace.package]\nversion = "3.0.0"\n',
        "dep/Cargo.toml": member("dep"),
        "examples/demo/Cargo.toml": member(
            "demo", f'[dependencies]\n{old}dep = {{ path = "../../dep", version = "3" }}\n'
        ),
        "dep/src/lib.rs": "",
        "examples/demo/src/lib.rs": "",
    }
    managers.lock(repo, files, CARGO).replace("Cargo.toml", "3.0.0", "4.0.0")
    assert '"dep 3.0.0"' in repo.read("Cargo.lock")
    the_finding(repo, "stale-lockfile", "Cargo.lock", "3.0.0")
    assert_fixed_as_the_tool_would(repo, managers, "cargo metadata --format-version=1 --locked")
