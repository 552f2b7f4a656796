"""Cargo takes a release's lockfiles as they are."""

import pytest

from tests.support.repo import cargo_toml

pytestmark = pytest.mark.slow


def crate(folder, name, version, more=""):
    return {f"{folder}/Cargo.toml": cargo_toml(name, version, more), f"{folder}/src/lib.rs": ""}


def workspace(more="", folder=".", members='"a", "b"'):
    return {f"{folder}/Cargo.toml": f'[workspace]\nresolver = "2"\nmembers = [{members}]\n{more}'}


def apart(folder, needs):
    return crate(folder, "demo", "0.0.0", f"publish = false\n[workspace]\n{needs}\n")


A = crate("a", "a", "1.2.3")
B = crate("b", "b", "0.4.0", '[dependencies]\na = "1.2.3"\n')


@pytest.mark.parametrize(
    "patch",
    [
        'a = { path = "a" }',
        'a = { path = "a", version = "1.2.3" }',
        'ours = { package = "a", path = "a", version = "=1.2.3" }',
    ],
)
def test_a_patch_follows(repo, frozen, patch):
    frozen.release(repo, "cargo", workspace(f"[patch.crates-io]\n{patch}\n") | A | B)


def test_a_patch_in_cargos_configuration_follows(repo, frozen):
    patch = {".cargo/config.toml": '[patch.crates-io]\na = { path = "a", version = "1.2" }\n'}
    frozen.release(repo, "cargo", workspace() | A | B | patch)


def test_a_path_dependency_follows(repo, frozen):
    needs = crate("b", "b", "0.4.0", '[dependencies]\na = { path = "../a", version = "1.2.3" }\n')
    frozen.release(repo, "cargo", workspace() | A | needs)


@pytest.mark.parametrize("version", ["", ', version = "1.2.3"'])
def test_an_unused_patch_follows(repo, frozen, version):
    root = workspace(f'exclude = ["a"]\n[patch.crates-io]\na = {{ path = "a"{version} }}\n', members='"b"')
    frozen.release(repo, "cargo", root | A | crate("b", "b", "0.4.0"), tags="a-v1.2.3")
    assert '[[patch.unused]]\nname = "a"\nversion = "2.0.0"' in repo.read("Cargo.lock")


@pytest.fixture(autouse=True)
def vendored(repo):
    """An empty folder stands in for the registry."""
    source = '[source.crates-io]\nreplace-with = "none"\n[source.none]\ndirectory = "crates"\n'
    repo.write({"../.cargo/config.toml": source, "../crates/.keep": ""})


@pytest.mark.parametrize(
    ("home", "folder", "needs"),
    [
        (".", "examples/demo", '[dependencies]\na = { path = "../..", version = "1.2.3" }'),
        (".", "tests/one/two/three", '[dev-dependencies.a]\npath = "../../../.."\nversion = "~1.2"'),
        (".", "examples/demo", '[dependencies]\na = "1.2.3"\n[patch.crates-io]\na = { path = "../.." }'),
        (".", "other", '[dependencies]\na = { path = "..", version = "1" }'),
        ("crates/a", "crates/a/examples/demo", '[dependencies]\na = { path = "../.." }'),
        ("rust", "rust/fuzz", '[dependencies]\na = { path = ".." }'),
    ],
)
def test_an_example_with_a_workspace_of_its_own_follows(repo, frozen, home, folder, needs):
    files = crate(home, "a", "1.2.3") | apart(folder, needs)
    frozen.release(repo, "cargo", files, folders=(home, folder))


def test_an_example_that_reaches_the_crate_through_another_follows(repo, frozen):
    b = crate("b", "b", "0.4.0", '[dependencies]\na = { path = "../a", version = "1.2.3" }\n')
    files = workspace() | A | b | apart("b/fuzz", '[dependencies]\nb = { path = ".." }')
    frozen.release(repo, "cargo", files, folders=(".", "b/fuzz"))
