"""After a release, the real package managers find nothing to change in the lockfile, offline."""

import sys

import pytest

from tests.support.repo import cargo_toml, package_json, pyproject
from tests.support.tools import need

pytestmark = pytest.mark.slow

RELEASES = ["major", "minor", "preminor --preid rc"]
UV = {"UV_OFFLINE": "1", "UV_PYTHON": sys.executable, "UV_NO_CONFIG": "1", "UV_PYTHON_DOWNLOADS": "never"}


def run(repo, program, *arguments, **options):
    result = repo.run(need(program), *arguments, **options)
    assert result.code == 0, result.text


def npm_install(repo, *options):
    run(repo, "npm", "install", "--package-lock-only", "--offline", "--ignore-scripts", *options)


def uv_lock(repo, *options, cwd="."):
    run(repo, "uv", "lock", *options, env=UV, cwd=cwd)


def cargo_metadata(repo, *options):
    run(repo, "cargo", "metadata", "--offline", "--format-version=1", *options)


def assert_settled(repo):
    assert repo.git("status", "--porcelain") == ""
    assert repo.findings() == []


def python_member(name, version, *needs, more=""):
    return pyproject(name, version, f'requires-python = ">=3.9"\ndependencies = {list(needs)!r}\n{more}')


def test_npm_accepts_a_single_package(repo):
    npm_install(repo.write({"package.json": package_json("app", "1.2.3")}))
    repo.commit().semrel("bump", "minor")
    assert repo.load("package-lock.json")["version"] == "1.3.0"
    npm_install(repo)
    assert_settled(repo)


@pytest.mark.parametrize(("release", "lockfile"), [*((release, 3) for release in RELEASES), ("major", 2)])
def test_npm_accepts_a_workspace(repo, release, lockfile):
    repo.write(
        {
            "package.json": {"name": "root", "private": True, "workspaces": ["packages/*", "examples/*"]},
            "packages/a/package.json": package_json("a", "1.2.3"),
            "packages/b/package.json": package_json("b", "0.4.0", dependencies={"a": "^1.2.3"}),
            "packages/c/package.json": package_json(
                "c", "2.0.0", devDependencies={"a": "1.2.3"}, peerDependencies={"a": "~1.2.0"}
            ),
            "examples/demo/package.json": package_json("demo", "1.0.0", dependencies={"a": "1.2.3"}),
        }
    )
    npm_install(repo, f"--lockfile-version={lockfile}")
    version = repo.commit().semrel("bump", *release.split(), "-p", "a", "--json").json["version"]
    wanted = "^1.2.3" if release == "minor" else f"^{version}"
    assert repo.load("package-lock.json")["packages"]["packages/b"]["dependencies"] == {"a": wanted}
    npm_install(repo)
    assert_settled(repo)


@pytest.mark.parametrize("release", RELEASES)
def test_pnpm_accepts_a_workspace(repo, release, tmp_path):
    def pnpm_install(*options):
        run(
            repo,
            "pnpm",
            "install",
            "--offline",
            "--ignore-scripts",
            f"--store-dir={tmp_path / 'store'}",
            *options,
        )

    repo.write(
        {
            ".gitignore": "node_modules\n",
            "package.json": {"private": True},
            "pnpm-workspace.yaml": "packages: [packages/*]\nlinkWorkspacePackages: true\n"
            "catalog:\n  a: ^1.2.3\n",
            "packages/a/package.json": package_json("a", "1.2.3"),
            "packages/b/package.json": package_json("b", "0.4.0", dependencies={"a": "workspace:^1.2.3"}),
            "packages/c/package.json": package_json(
                "c", "2.0.0", dependencies={"a": "1.2.3", "b": "workspace:*"}
            ),
            "packages/d/package.json": package_json("d", "3.0.0", devDependencies={"a": "catalog:"}),
        }
    )
    pnpm_install("--no-frozen-lockfile")
    version = repo.commit().semrel("bump", *release.split(), "-p", "a", "--json").json["version"]
    assert repo.load("packages/c/package.json")["dependencies"] == {"a": version, "b": "workspace:*"}
    pnpm_install("--frozen-lockfile")
    assert_settled(repo)


def test_uv_accepts_a_single_package(repo):
    uv_lock(repo.write({"pyproject.toml": python_member("My_App", "2024.01")}))
    repo.commit().semrel("bump", "minor")
    assert 'version = "2024.2"' in repo.read("uv.lock")
    uv_lock(repo, "--check")
    assert_settled(repo)


@pytest.mark.parametrize("release", RELEASES)
@pytest.mark.parametrize("lockstep", [True, False])
def test_uv_accepts_a_workspace(repo, release, lockstep):
    workspace = '[tool.uv.workspace]\nmembers = ["libs/*"]\n[tool.uv.sources]\ncore = { workspace = true }\n'
    repo.write(
        {
            "pyproject.toml": python_member(
                "app", "1.2.3" if lockstep else "0.1.0", "core==1.2.3", more=workspace
            ),
            "libs/core/pyproject.toml": python_member("core", "1.2.3"),
            "libs/cli/pyproject.toml": python_member(
                "cli", "1.2.3" if lockstep else "4.0.0", "Core >=1.2, <2"
            ),
        }
    )
    uv_lock(repo)
    repo.commit(tags="v1.2.3" if lockstep else "core-v1.2.3")
    result = repo.semrel("bump", *release.split(), "-p", "core", "--json").json
    assert len(result["releases"]) == (3 if lockstep else 1)
    assert f"core=={result['version']}" in repo.read("pyproject.toml")
    uv_lock(repo, "--check")
    assert_settled(repo)


def test_uv_accepts_the_lockfile_of_a_neighbour_with_a_path_dependency(repo):
    sources = '[tool.uv.sources]\ncore = { path = "../core", editable = true }\n'
    repo.write(
        {
            "libs/core/pyproject.toml": python_member("core", "1.2.3"),
            "libs/cli/pyproject.toml": python_member("cli", "4.0.0", "core>=1.2,<2", more=sources),
        }
    )
    uv_lock(repo, cwd="libs/cli")
    repo.commit().semrel("bump", "major", "-p", "core")
    assert 'version = "2.0.0"' in repo.read("libs/cli/uv.lock")
    uv_lock(repo, "--check", cwd="libs/cli")
    assert_settled(repo)


def crate(folder, manifest):
    return {f"{folder}/Cargo.toml": manifest, f"{folder}/src/lib.rs": ""}


def test_cargo_accepts_a_single_package(repo):
    cargo_metadata(repo.write(crate(".", cargo_toml("app", "1.2.3"))))
    repo.commit().semrel("bump", "minor")
    assert 'version = "1.3.0"' in repo.read("Cargo.lock")
    cargo_metadata(repo, "--locked")
    assert_settled(repo)


@pytest.mark.parametrize("release", RELEASES)
def test_cargo_accepts_an_inherited_version(repo, release):
    def member(name, more=""):
        return f'[package]\nname = "{name}"\nversion.workspace = true\nedition = "2021"\n{more}'

    root = (
        '[workspace]\nresolver = "2"\nmembers = ["crates/*", "examples/*"]\n'
        '[workspace.package]\nversion = "1.2.3"\n'
        '[workspace.dependencies]\nbase = { path = "crates/base", version = "=1.2.3" }\n'
    )
    repo.write({"Cargo.toml": root} | crate("crates/base", member("base")))
    repo.write(crate("crates/cli", member("cli", "[dependencies]\nbase.workspace = true\n")))
    repo.write(
        crate(
            "examples/demo",
            member("demo", '[dependencies]\ncli = { path = "../../crates/cli", version = "1.2" }\n'),
        )
    )
    cargo_metadata(repo)
    version = repo.commit().semrel("bump", *release.split(), "--json").json["version"]
    assert repo.read("Cargo.toml") == root.replace("1.2.3", version)
    assert repo.tags == [f"v{version}"]
    cargo_metadata(repo, "--locked")
    assert_settled(repo)


@pytest.mark.parametrize("release", RELEASES)
def test_cargo_accepts_a_member_that_shares_its_name_with_a_registry_crate(repo, release):
    vendored = '[source.crates-io]\nreplace-with = "v"\n[source.v]\ndirectory = "vendor"\n'
    needs = '[dependencies]\nbase = { path = "../base", version = "1.2.3" }\n'
    needs += 'old = { package = "base", version = "0.9" }\n'
    repo.write(
        {
            "Cargo.toml": '[workspace]\nresolver = "2"\nmembers = ["base", "cli"]\n',
            ".cargo/config.toml": vendored,
        }
    )
    repo.write(
        crate("vendor/base", cargo_toml("base", "0.9.0"))
        | {"vendor/base/.cargo-checksum.json": {"files": {}}}
    )
    repo.write(crate("base", cargo_toml("base", "1.2.3")) | crate("cli", cargo_toml("cli", "0.1.0", needs)))
    cargo_metadata(repo)
    before = repo.commit().read("Cargo.lock")
    version = repo.semrel("bump", *release.split(), "-p", "base", "--json").json["version"]
    assert '"base 1.2.3"' in before
    assert repo.read("Cargo.lock") == before.replace("1.2.3", version)
    cargo_metadata(repo, "--locked")
    assert_settled(repo)
