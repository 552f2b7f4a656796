import pytest

from tests.support.findings import (
    MANIFESTS,
    assert_fix,
    assert_no_fix,
    cargo_workspace,
    chart,
    manifest,
    npm_workspace,
    the_finding,
    uv_workspace,
)
from tests.support.repo import package_json


@pytest.mark.parametrize(
    ("name", "text", "on_line"),
    [
        ("package.json", '{\n  "name": "app",\n  "version": 1.2.3\n}\n', "1.2.3"),
        ("package.json", '{\n<<<<<<< HEAD\n"version": "1.0.0"\n=======\n>>>>>>> topic\n}\n', "<<<<<<<"),
        ("package.json", "[]\n", "[]"),
        ("Cargo.toml", '[package]\nname = "app"\nversion = "1.2.3\n', "1.2.3"),
        ("pyproject.toml", '[project]\nname = "app"\nname = "twice"\n', "twice"),
        ("setup.cfg", "[metadata]\nname = app\nstray\n", "stray"),
        ("composer.json", '{\n  "name": "acme/app"\n  "type": "library"\n}\n', "type"),
        ("Chart.yaml", "name: app\nversion: 1.2.3\nkey: a: b\n", "key"),
    ],
)
def test_manifest_that_does_not_parse(repo, name, text, on_line):
    the_finding(repo.commit({name: text}), "invalid-manifest", name, on_line)


@pytest.mark.parametrize(
    ("name", "lock"),
    [
        ("package.json", "package-lock.json"),
        ("package.json", "npm-shrinkwrap.json"),
        ("package.json", "pnpm-lock.yaml"),
        ("Cargo.toml", "Cargo.lock"),
        ("pyproject.toml", "uv.lock"),
        ("pyproject.toml", "poetry.lock"),
        ("composer.json", "composer.lock"),
        ("Chart.yaml", "Chart.lock"),
    ],
)
def test_lockfile_with_conflict_markers(repo, name, lock):
    repo.commit(manifest(name, "1.2.3") | {lock: "\n<<<<<<< HEAD\na: 1\n=======\na: 2\n>>>>>>> topic\n"})
    the_finding(repo, "invalid-manifest", lock, "<<<<<<<", remedy="renew")


@pytest.mark.parametrize(
    ("files", "broken"),
    [
        (npm_workspace(a={}), "packages/b/package.json"),
        (cargo_workspace(a=("1.0.0", "")), "crates/b/Cargo.toml"),
        (uv_workspace(a=("1.0.0", "")), "packages/b/pyproject.toml"),
    ],
)
def test_member_that_does_not_parse(repo, files, broken):
    the_finding(repo.commit(files | {broken: "{ oops\n"}), "invalid-manifest", broken, "oops")


@pytest.mark.parametrize("name", MANIFESTS)
def test_broken_fixtures_and_examples_are_no_finding(repo, name):
    broken = {f"{folder}/{name}": "{ oops\n" for folder in ("tests/fixtures/a", "examples/b", "vendor/c")}
    assert repo.commit(manifest(name, "1.2.3") | broken).findings() == []


def test_lockfile_kept_in_git_lfs_is_no_finding(repo):
    pointer = f"version https://git-lfs.github.com/spec/v1\noid sha256:{'0' * 64}\nsize 12345\n"
    repo.commit(manifest("package.json", "1.2.3") | {"package-lock.json": pointer})
    assert repo.findings("--staged") == []


@pytest.mark.parametrize(
    ("name", "version", "says"),
    [
        ("package.json", "1.02.3", "leading zero in the minor"),
        ("package.json", "1.2", "patch"),
        ("Cargo.toml", "1.2.3.4", "1.2.3.4"),
        ("Cargo.toml", "1.2.3-rc.01", "leading zero"),
        ("pyproject.toml", "1.2.3-nightly", "'-nightly'"),
        ("setup.cfg", "1.2.3.final", "'.final'"),
        ("setup.py", "one", "does not start with a number"),
        ("composer.json", "1.2.y", "patch"),
        ("Chart.yaml", "1.2.3_4", "1.2.3_4"),
    ],
)
def test_invalid_version(repo, name, version, says):
    repo.commit(manifest(name, version))
    the_finding(repo, "invalid-version", name, version, says=says, remedy="1.2.3")
    assert_no_fix(repo)


@pytest.mark.parametrize(
    ("name", "text"),
    [("package.json", '{"name": "app", "version": 1.5}'), ("pyproject.toml", "[project]\nversion = 1.5\n")],
)
def test_version_without_quotes(repo, name, text):
    the_finding(repo.commit({name: text}), "invalid-version", name, "1.5", says="quotes")


@pytest.mark.parametrize(
    ("name", "content"),
    [("package.json", package_json("app", "2.0.0~beta", private=True)), ("VERSION", "2.0.0~beta\n")],
)
def test_invalid_version_that_no_tool_reads_is_a_warning(repo, name, content):
    repo.commit({name: content}, tags="first")
    the_finding(repo, "invalid-version", name, "2.0.0~beta", severity="warning")


def test_a_version_file_that_was_valid_until_now_is_an_error(repo):
    repo.commit({"VERSION": "1.2.3\n"}, tags="v1.2.3").write({"VERSION": "1.2.x\n"})
    the_finding(repo, "invalid-version", "VERSION", "1.2.x")


@pytest.mark.parametrize(
    ("name", "version"),
    [
        ("package.json", "1.2.3-rc.1+build.05"),
        ("package.json", "0.0.0-development"),
        ("package.json", "${VERSION}"),
        ("Cargo.toml", "1.2.3+zstd.1.5.6"),
        ("pyproject.toml", "2024.01"),
        ("pyproject.toml", "1!2.0.post1.dev0"),
        ("setup.cfg", "3.2.0.dev"),
        ("setup.py", "1.2-beta"),
        ("composer.json", "v1.2.3"),
        ("composer.json", "2.x-dev"),
        ("Chart.yaml", "v1.2"),
        ("Chart.yaml", "{{ .Version }}"),
        ("VERSION", "v1.2.3"),
    ],
)
def test_odd_but_valid_version(repo, name, version):
    assert repo.commit(manifest(name, version)).findings() == []


def test_chart_version_that_yaml_takes_for_a_number(repo):
    assert repo.commit({"Chart.yaml": chart("app", "1.10")}).findings() == []


@pytest.mark.parametrize(
    ("name", "version"),
    [
        ("package.json", " =v1.2.3"),
        ("package.json", "v1.2.3"),
        ("Cargo.toml", "1.2.3 "),
        ("pyproject.toml", "v1.2.3"),
        ("setup.cfg", "v1.2.3"),
        ("setup.py", " 1.2.3"),
        ("composer.json", " 1.2.3"),
        ("VERSION", "=1.2.3"),
    ],
)
def test_unclean_version_is_cleaned(repo, name, version):
    repo.commit(manifest(name, version))
    the_finding(repo, "unclean-version", name, version, severity="warning", remedy="change it to 1.2.3")
    assert_fix(repo, {name: (version, "1.2.3")})


@pytest.mark.parametrize(
    ("name", "version"),
    [
        ("Cargo.toml", "v1.2.3"),
        ("pyproject.toml", "=1.2.3"),
        ("composer.json", "=1.2.3"),
        ("Chart.yaml", "=1.2.3"),
    ],
)
def test_unclean_version_that_the_package_manager_refuses_is_an_error(repo, name, version):
    repo.commit(manifest(name, version))
    the_finding(repo, "invalid-version", name, version, remedy="change it to 1.2.3")
    assert_fix(repo, {name: (version, "1.2.3")})


def test_cleaning_reaches_the_lockfile(repo):
    lock = {"name": "app", "version": "v1.2.3", "lockfileVersion": 3, "packages": {"": {"version": "v1.2.3"}}}
    repo.commit(manifest("package.json", "v1.2.3") | {"package-lock.json": lock})
    assert_fix(repo, dict.fromkeys(["package.json", "package-lock.json"], ("v1.2.3", "1.2.3")))
