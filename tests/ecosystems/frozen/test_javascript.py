"""npm, pnpm, Yarn and Bun install a release from its lockfile. `a` is released, and `b` needs it."""

import pytest

from tests.support.repo import package_json

pytestmark = pytest.mark.slow

YARN = "yarn install --mode update-lockfile"
BOTH = {"bump": "minor", "tags": "v1.2.3"}


def members(needs, root=None, b="0.4.0", section="dependencies"):
    return {
        "package.json": {"name": "root", "private": True, "workspaces": ["p/*"], **(root or {})},
        "p/a/package.json": package_json("a", "1.2.3"),
        "p/b/package.json": package_json("b", b, **{section: {"a": needs}}),
    }


def pnpm(needs, settings="", **more):
    files = members(needs, **more) | {"pnpm-workspace.yaml": f"packages: [p/*]\n{settings}"}
    del files["package.json"]["workspaces"]
    return files


def yarn(needs, root=None, settings="", **more):
    return members(needs, root, **more) | {"yarn.lock": "", ".yarnrc.yml": f"enableColors: false\n{settings}"}


def example(needs, **siblings):
    return {"examples/demo/package.json": package_json("demo", dependencies={"a": needs, **siblings})}


def cases(**table):
    return [pytest.param(files, options, id=name) for name, (files, options) in table.items()]


EXTENSION = 'packageExtensions:\n  "root@*":\n    dependencies:\n      a: "workspace:^1.2.3"\n'
LINKED = "linkWorkspacePackages: true\n"
EXAMPLE = {"folders": (".", "examples/demo")}


@pytest.mark.parametrize(
    ("files", "options"),
    cases(
        range=(members("^1.2.3"), {}),
        shrinkwrap=(members("~1.2.0") | {"npm-shrinkwrap.json": {"lockfileVersion": 3}}, {}),
        nested=(members("^1.2.3", {"overrides": {"b": {"a": "^1.2.3"}}}), {}),
        dot=(members("^1.2.3", {"overrides": {"b": {"a": {".": "~1.2.0"}}}}), {}),
        selector=(members("^1.2.3", {"overrides": {"b": {"a@^1.0.0": "1.2.3"}}}), {}),
        lockstep=(members("1.2.3", {"overrides": {"b": {"a": "1.2.3"}}}, b="1.2.3"), BOTH),
        example=(members("^1.2.3") | example("file:../../p/a"), EXAMPLE),
        example_of_both=(members("^1.2.3") | example("file:../../p/a", b="file:../../p/b"), EXAMPLE),
    ),
)
def test_npm(repo, frozen, files, options):
    frozen.release(repo, "npm", files, **options)


@pytest.mark.parametrize("tool", ["pnpm", "pnpm-10"])
@pytest.mark.parametrize(
    ("files", "options"),
    cases(
        range=(pnpm("workspace:^1.2.3"), {}),
        linked_catalog=(pnpm("catalog:", f"{LINKED}catalog:\n  a: ^1.2.3\n"), {}),
        wide_catalog=(pnpm("catalog:", f"{LINKED}catalog:\n  a: '>=1'\n"), {}),
        exact_catalog=(pnpm("catalog:", f"{LINKED}catalog:\n  a: 1.2.3\n"), {}),
        own_lockfiles=(pnpm("workspace:^1.2.3", "sharedWorkspaceLockfile: false\n"), {}),
        override=(pnpm("^1.2.3", 'overrides:\n  a: "workspace:^1.2.3"\n'), {}),
        any_version=(pnpm("^1.2.3", 'overrides:\n  a: "workspace:*"\n'), {}),
        parent=(pnpm("^1.2.3", 'overrides:\n  "b>a": workspace:~1.2.0\n'), {}),
        selector=(pnpm("^1.2.3", "overrides:\n  a@^1.2.3: workspace:^1.2.3\n"), {}),
        parent_selector=(
            pnpm("^1.2.3", "overrides:\n  b@1.2.3>a: workspace:1.2.3\n", b="1.2.3"),
            BOTH,
        ),
        unmoved_override=(pnpm("workspace:^1.2.3", "overrides:\n  a: workspace:^1.2.3\n", b="1.2.3"), BOTH),
        override_and_own_lockfiles=(
            pnpm("^1.2.3", "sharedWorkspaceLockfile: false\noverrides:\n  a: workspace:^1.2.3\n"),
            {},
        ),
        injected=(pnpm("workspace:^1.2.3", "injectWorkspacePackages: true\n"), {}),
        folder=(pnpm("file:../a"), {}),
        copied_peer=(
            pnpm("^1.2.3", LINKED, section="peerDependencies")
            | {
                "p/c/package.json": package_json(
                    "c", "0.1.0", dependencies={"a": "workspace:*", "b": "file:../b"}
                )
            },
            {},
        ),
    ),
)
def test_pnpm(repo, frozen, tool, files, options):
    frozen.release(repo, tool, files, **options)


@pytest.mark.parametrize(
    ("tool", "files"),
    [
        ("pnpm", pnpm("catalog:", "catalog:\n  a: workspace:^1.2.3\n")),
        ("pnpm", pnpm("catalog:next", "catalogs:\n  next:\n    a: workspace:~1.2.0\n")),
        ("pnpm", pnpm("^1.2.3", 'catalog:\n  a: workspace:^1.2.3\noverrides:\n  a: "catalog:"\n')),
        ("pnpm-10", pnpm("^1.2.3", root={"pnpm": {"overrides": {"a": "workspace:^1.2.3"}}})),
        ("pnpm-10", pnpm("^1.2.3", root={"resolutions": {"a": "workspace:1.2.3"}})),
        (
            "pnpm-10",
            pnpm("^1.2.3", 'overrides:\n  a: "$a"\n', root={"dependencies": {"a": "workspace:^1.2.3"}}),
        ),
        ("pnpm-10", pnpm("workspace:^1.2.3") | {".npmrc": "shared-workspace-lockfile=false\n"}),
    ],
    ids=[
        "catalog",
        "named catalog",
        "override from a catalog",
        "package.json",
        "resolutions",
        "reference",
        "npmrc",
    ],
)
def test_what_only_one_pnpm_reads(repo, frozen, tool, files):
    frozen.release(repo, tool, files)


def test_pnpm_keeps_an_override_that_it_takes_from_the_registry(repo, frozen):
    files = pnpm("*", "overrides:\n  dep: 1.5.0\n") | {
        "p/a/package.json": package_json("dep", "1.5.0"),
        "p/b/package.json": package_json("b", "0.4.0", dependencies={"dep": "^1.0.0"}),
    }
    frozen.release(repo, "pnpm", files, bump="major -p dep")
    assert "dep: 1.5.0" in repo.read("pnpm-workspace.yaml")


@pytest.mark.parametrize(
    ("files", "options"),
    cases(
        range=(yarn("^1.2.3"), {}),
        workspace=(yarn("workspace:~1.2.0", section="devDependencies"), {}),
        peer=(yarn("^1.2.3", section="peerDependencies"), {}),
        catalog=(yarn("catalog:", settings="catalog: {a: ^1.2.3}\n"), {}),
        named_catalog=(yarn("catalog:x", settings='catalogs:\n  x:\n    a: "workspace:^1.2.3"\n'), {}),
        resolution=(yarn("^1.2.3", {"resolutions": {"a": "workspace:^1.2.3"}}), {}),
        exact_resolution=(yarn("^1.2.3", {"resolutions": {"a": "1.2.3"}}), {}),
        parent=(yarn("^1.2.3", {"resolutions": {"b/a": "workspace:^1.2.3"}}), {}),
        any_version=(yarn("^1.2.3", {"resolutions": {"a": "workspace:*"}}), {}),
        selector=(yarn("^1.2.3", {"resolutions": {"a@npm:^1.2.3": "workspace:^1.2.3"}}), {}),
        folder=(yarn("file:../a"), {"renewed_by": YARN}),
        protocol=(yarn("npm:^1.2.3"), {}),
        extension=(yarn("^1.2.3", settings=EXTENSION), {}),
        portal=(yarn("portal:../a"), {}),
        example=(
            yarn("^1.2.3") | example("file:../../p/a") | {"examples/demo/yarn.lock": ""},
            EXAMPLE | {"renewed_by": YARN},
        ),
    ),
)
def test_yarn(repo, frozen, files, options):
    frozen.release(repo, "yarn", files, **options)


@pytest.mark.parametrize(
    ("files", "options"),
    cases(range=(members("^1.2.3"), {}), folder=(members("file:../a"), {})),
)
def test_yarn_1(repo, frozen, files, options):
    frozen.release(repo, "yarn-1", files, **options)


def bun_workspaces(**more):
    return {"workspaces": {"packages": ["p/*"], **more}}


@pytest.mark.parametrize(
    ("files", "options"),
    cases(
        range=(members("^1.2.3"), {}),
        workspace=(members("workspace:~1.2.0", section="devDependencies"), {}),
        catalog=(members("catalog:", {"catalog": {"a": "^1.2.3"}}), {}),
        named_catalog=(members("catalog:x", bun_workspaces(catalogs={"x": {"a": "workspace:^1.2.3"}})), {}),
        unused_catalog=(members("^1.2.3", bun_workspaces(catalog={"a": "~1.2.0"})), {}),
        override=(members("^1.2.3", {"overrides": {"a": "workspace:^1.2.3"}}), {}),
        resolution=(members("^1.2.3", {"resolutions": {"a": "1.2.3"}}), {}),
        folder=(members("file:../a"), {}),
        binary=(
            members("^1.2.3") | {"bunfig.toml": "[install]\nsaveTextLockfile = false\n"},
            {"renewed_by": "bun install --lockfile-only"},
        ),
    ),
)
def test_bun(repo, frozen, files, options):
    frozen.release(repo, "bun", files, **options)
