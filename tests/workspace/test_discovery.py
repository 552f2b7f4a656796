import pytest

from tests.support.marked import assert_bumps, column, new_tags, npm_members
from tests.support.repo import cargo_toml, package_json, pyproject


def npm(*folders, **fields):
    return {f"{f}/package.json": package_json(f.rpartition("/")[2], "1.0.0", **fields) for f in folders}


def crates(*folders):
    return {f"{f}/Cargo.toml": cargo_toml(f.rpartition("/")[2], "1.0.0") for f in folders}


def dists(*folders):
    return {f"{f}/pyproject.toml": pyproject(f.rpartition("/")[2], "1.0.0") for f in folders}


def modules(*folders):
    return {f"{f}/go.mod": f"module example.com/x/{f}\n" for f in folders}


def charts(*folders):
    return {f"{f}/Chart.yaml": f"name: {f.rpartition('/')[2]}\nversion: 1.0.0\n" for f in folders}


THREE = npm("libs/a", "libs/b", "other/c")
LAYOUTS = {
    "npm": (THREE | {"package.json": {"workspaces": ["libs/*"]}}, ". libs/a libs/b"),
    "Yarn": (THREE | {"package.json": {"workspaces": {"packages": ["./libs/{a,b}/"]}}}, ". libs/a libs/b"),
    "pnpm": (THREE | {"pnpm-workspace.yaml": "packages:\n- '**'\n- '!libs/b'\n"}, "libs/a other/c"),
    "Lerna": (THREE | {"package.json": {}, "lerna.json": {"packages": ["other/*"]}}, ". other/c"),
    "Lerna's default": (THREE | npm("packages/d") | {"package.json": {}, "lerna.json": {}}, ". packages/d"),
    "Cargo": (
        crates("c/a", "c/b", "d") | {"Cargo.toml": '[workspace]\nmembers = ["c/*"]\nexclude = ["c/b"]\n'},
        "c/a",
    ),
    "Cargo by path": (
        crates("a", "b") | {"Cargo.toml": cargo_toml("r", "2.0.0", '[dependencies]\na = { path = "a" }\n')},
        ". a",
    ),
    "uv": (
        dists("p/a", "p/b")
        | {"pyproject.toml": '[tool.uv.workspace]\nmembers = ["p/*"]\nexclude = ["p/b"]\n'},
        "p/a",
    ),
    "go.work": (modules("a", "tools/b") | {"go.work": "use (\n\t./a\n\t./tools/b\n)\n"}, "a tools/b"),
    "nested Go modules": (modules(".", "sdk", "sdk/log", "example/x"), ". sdk sdk/log"),
    "charts": (
        charts("charts/a", "charts/test-runner", "charts/a/charts/sub"),
        "charts/a charts/test-runner",
    ),
    "no root": (dists("libs/a", "libs/b", "docs", "a/b/c/d"), "libs/a libs/b"),
    "a root that only configures tools": (dists("a") | {"pyproject.toml": "[tool.ruff]\n"}, "a"),
    "other ecosystems": (
        {"Cargo.toml": cargo_toml("r", "2.0.0")} | npm("frontend") | dists("bindings/python"),
        ". bindings/python frontend",
    ),
    "being tracked is not enough": (THREE | {"package.json": package_json("r", "1.0.0")}, "."),
    "release-please": (
        THREE
        | {"package.json": package_json("r", "2.0.0"), ".release-please-manifest.json": {"libs/a": "1.0.0"}},
        ". libs/a",
    ),
    "a member that only looks like a test": (
        npm_members({"test-utils": "1.0.0", "test": "1.0.0"}),
        ". packages/test packages/test-utils",
    ),
}


@pytest.mark.parametrize(("files", "expected"), LAYOUTS.values(), ids=LAYOUTS)
def test_packages_are_found(repo, files, expected):
    assert [package["path"] for package in repo.commit(files).packages()] == expected.split()


def test_side_folders_are_skipped_within_globs_even_when_broken(repo):
    sides = [
        "node_modules",
        "vendor",
        "test",
        "a/__tests__",
        "fixtures",
        "examples",
        "playground",
        "templates",
    ]
    broken = {f"{side}/broken/package.json": "{" for side in sides}
    repo.commit({"package.json": {"workspaces": ["**"]}} | npm("a", *(f"{s}/x" for s in sides)) | broken)
    assert list(column(repo, "name")) == [".", "a"]
    assert repo.findings() == []


def test_an_untracked_member_is_not_a_package(repo):
    repo.commit(npm_members({"a": "1.0.0"})).write(npm("packages/b"))
    assert list(column(repo, "name")) == [".", "packages/a"]


def test_a_nested_project_with_tags_of_its_own_is_a_package(repo):
    files = {
        "pyproject.toml": pyproject("app", "2.0.0"),
        "backend/pyproject.toml": pyproject("engine", "1.0.0"),
    }
    repo.commit(files | dists("spare"), tags=["app-v2.0.0", "engine-v1.0.0"])
    assert column(repo, "last_tag") == {".": "app-v2.0.0", "backend": "engine-v1.0.0"}


def test_a_nested_dependency_at_the_same_version_is_released_along(repo):
    files = {
        "pyproject.toml": pyproject("app", "<V>", 'dependencies = ["app_core >=<V>"]\n'),
        "core/pyproject.toml": pyproject("app-core", "<V>"),
        "spare/pyproject.toml": pyproject("spare", "1.2.3"),
    }
    assert_bumps(repo, files)


def test_tags_declare_a_module_at_any_depth(repo):
    tags = ["v1.0.0", "a/b/c/d/v0.3.0", "a/b/v0.1.0", "example/x/v0.1.0", "gone/v0.1.0"]
    repo.commit(modules(".", "a/b/c/d", "example/x"), tags=tags)
    assert column(repo, "version") == {".": "1.0.0", "a/b/c/d": "0.3.0"}


def test_tags_declare_folders_that_have_no_manifest(repo):
    repo.commit({"foo/main.tf": "", "bar/main.tf": ""}, tags=["foo/v0.1.0", "bar/v0.1.1"]).commit()
    assert column(repo, "version") == {"bar": "0.1.1", "foo": "0.1.0"}
    assert new_tags(repo, "patch", cwd="foo") == ["foo/v0.1.1"]


def test_platform_packages_are_released_with_their_program(repo):
    files = {
        "package.json": package_json("app", "<V>", optionalDependencies={"app-linux": "<V>"}),
        "npm/linux/package.json": package_json("app-linux", "<V>"),
        "npm/darwin/package.json": package_json("app-darwin", "<V>"),
        "npm/retired/package.json": package_json("app-retired", "0.2.0"),
    }
    assert_bumps(repo, files)


def test_a_uv_workspaces_root_without_a_backend_is_private(repo):
    root = pyproject("all", "0.1.0", '[tool.uv.workspace]\nmembers = ["a"]\n')
    assert column(repo.commit(dists("a") | {"pyproject.toml": root}), "private") == {".": True, "a": False}
