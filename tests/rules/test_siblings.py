import pytest

from tests.support.findings import (
    assert_fix,
    assert_no_fix,
    cargo_workspace,
    chart,
    npm_workspace,
    rules_of,
    the_finding,
    uv_workspace,
)
from tests.support.repo import cargo_toml, package_json

_A = ("2.0.0", "")


def npm(text, section="dependencies", root=None, **a):
    return npm_workspace(root, a={"version": "2.0.0", **a}, b={section: {"a": text}})


def catalog(text):
    return npm("catalog:") | {"pnpm-workspace.yaml": f"packages: [packages/*]\ncatalog:\n  a: {text}\n"}


def cargo(text):
    return cargo_workspace(
        a=_A, b=("1.0.0", f'[dependencies]\na = {{ path = "../a", version = "{text}" }}\n')
    )


def inherited(text):
    shared = f'[workspace.dependencies]\na = {{ path = "crates/a", version = "{text}" }}\n'
    return cargo_workspace(shared, a=_A, b=("1.0.0", "[dependencies]\na.workspace = true\n"))


def uv(*lines):
    return uv_workspace(
        "[tool.uv.sources]\na = { workspace = true }\n", a=_A, b=("1.0.0", f"dependencies = {[*lines]}\n")
    )


def helm(text):
    needs = f"dependencies:\n  - name: a\n    version: {text}\n    repository: file://../a\n"
    return {"charts/a/Chart.yaml": chart("a", "2.0.0"), "charts/b/Chart.yaml": chart("b", "1.0.0", needs)}


_RANGES = [
    (npm, "packages/b/package.json", "workspace:^1.4.0", "workspace:^2.0.0", "error"),
    (npm, "packages/b/package.json", "~1.4.0", "~2.0.0", "warning"),
    (catalog, "pnpm-workspace.yaml", "^1.4.0", "^2.0.0", "warning"),
    (cargo, "crates/b/Cargo.toml", "1.4", "2.0", "error"),
    (inherited, "Cargo.toml", "=1.4.0", "=2.0.0", "error"),
    (lambda text: uv(f"a{text}"), "packages/b/pyproject.toml", ">=1.4,<2", ">=2.0,<3", "error"),
    (helm, "charts/b/Chart.yaml", "1.4.x", "2.0.x", "error"),
]


@pytest.mark.parametrize(("files", "path", "old", "new", "severity"), _RANGES)
def test_range_that_excludes_the_sibling_is_raised(repo, files, path, old, new, severity):
    repo.commit(files(old))
    the_finding(repo, "workspace-range", path, old, severity=severity, says="has 2.0.0", remedy=new)
    assert_fix(repo, {path: (old, new)})


@pytest.mark.parametrize(
    "files",
    [
        npm("workspace:*"),
        npm("workspace:^"),
        npm("file:../a"),
        npm("^1.0.0", version="1.2.3"),
        npm("*", version="2.0.0-rc.1"),
        npm("^1.0.0 || ^2.0.0", "peerDependencies"),
        npm("npm:a@^1.0.0"),
        npm("^1.0.0", version="0.0.0-development"),
        npm("^1.0.0", root={"resolutions": {"a": "workspace:*"}}),
        catalog("'>=1'"),
        cargo(">=1.4"),
        inherited("2"),
        cargo_workspace(a=_A, b=("1.0.0", '[dev-dependencies]\na = "1"\n')),
        uv("a>=1.4"),
        uv('a<2; python_version < "3.9"', 'a>=2; python_version >= "3.9"'),
        helm("'>=1.0.0'"),
    ],
)
def test_range_that_admits_the_sibling_or_means_the_registry(repo, files):
    assert repo.commit(files).findings() == []


@pytest.mark.parametrize(
    "files",
    [
        {"package.json": package_json("compiler", "2.0.0", devDependencies={"compiler": "^1.9.0"})},
        npm_workspace(a={"version": "2.0.0", "devDependencies": {"a": "^1.9.0"}}),
        npm_workspace({"name": "vue", "version": "0.1.0"}, b={"dependencies": {"vue": "^3.0.0"}}),
        npm("^8.0.0", private=True, devDependencies={"a": "^8.0.0"}),
    ],
    ids=["root-built-with-itself", "member-built-with-itself", "root-namesake", "private-namesake"],
)
def test_package_that_npm_would_not_link(repo, files):
    assert repo.commit(files).findings() == []


def test_patched_crate_that_would_go_unused_is_a_warning(repo):
    patch = '[patch.crates-io]\na = { path = "crates/a" }\n'
    repo.commit(cargo_workspace(patch, a=_A, b=("1.0.0", '[dependencies]\na = "1.4"\n')))
    the_finding(repo, "workspace-range", "crates/b/Cargo.toml", "1.4", severity="warning")


def test_peer_range_gains_an_alternative(repo):
    repo.commit(npm("^0.9.0 || ^1.0.0", "peerDependencies"))
    assert_fix(repo, {"packages/b/package.json": ("|| ^1.0.0", "|| ^1.0.0 || ^2.0.0")})


@pytest.mark.parametrize("files", [uv("a>=1,!=2.0.0"), npm("workspace:^1.0.0", version="0.0.0")])
def test_range_with_no_one_right_answer_is_left(repo, files):
    assert rules_of(repo.commit(files)) == ["workspace-range"]
    assert_no_fix(repo)


def test_range_is_left_while_the_lockfile_could_not_follow(repo):
    repo.commit(npm("^1.0.0") | {"package-lock.json": "{ oops"})
    assert rules_of(repo) == ["invalid-manifest", "workspace-range"]
    assert_no_fix(repo)


def test_range_is_left_while_the_siblings_version_is_in_doubt(repo):
    repo.commit(npm_workspace(a={}, b={"dependencies": {"a": "workspace:^1.0.0"}}, c={}), tags="v1.0.0")
    repo.replace("packages/a/package.json", "1.0.0", "2.0.0")
    assert rules_of(repo) == ["version-mismatch", "workspace-range"]
    assert_no_fix(repo)


def test_fix_names_the_command_for_a_lockfile_that_it_cannot_edit(repo):
    repo.commit(npm("workspace:^1.0.0") | {"yarn.lock": "__metadata:\n  version: 8\n"})
    assert repo.semrel("check", "--fix").err.count("yarn install --mode update-lockfile") == 1


def test_example_gets_no_finding_and_no_fix_of_its_own(repo):
    example = cargo_toml("demo", "0.1.0", '[dependencies]\na = { path = "../../crates/a", version = "1" }\n')
    repo.commit(cargo("2") | {"examples/demo/Cargo.toml": example})
    repo.replace("Cargo.toml", '"crates/*"', '"crates/*", "examples/*"')
    assert_fix(repo, {})


@pytest.mark.parametrize(
    ("section", "found"), [("devDependencies", []), ("dependencies", ["workspace-range"])]
)
def test_pnpm_member_may_be_built_with_an_older_release_of_a_sibling(repo, section, found):
    lock = f"importers:\n  packages/b:\n    {section}:\n      a: {{specifier: ^1.0.0, version: 1.5.0}}\n"
    assert rules_of(repo.commit(npm("^1.0.0", section) | {"pnpm-lock.yaml": lock})) == found
