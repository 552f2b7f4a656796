"""A renamed package keeps its earlier tags and commits."""

import pytest

from tests.support.histories import change, listed
from tests.support.repo import cargo_toml, package_json, pyproject

ROOT = {"package.json": {"private": True, "workspaces": ["packages/*"]}}


def workspace(repo, name, prefix):
    files = {
        "packages/core/package.json": package_json(name, "1.4.0"),
        "packages/web/package.json": package_json("web", "0.7.2"),
    }
    repo.commit(ROOT | files, "feat!: start", tags=[f"{prefix}1.4.0", "web@0.7.2"])
    change(repo, "feat: add paging", "packages/core")
    return repo


def rename(repo, old, new, folder="core", was_in="core"):
    repo.replace(f"packages/{was_in}/package.json", f'"{old}"', f'"{new}"')
    (repo.path / "packages" / was_in).rename(repo.path / "packages" / folder)
    return repo


def tags_of(repo, command="next"):
    return sorted(release["tag"] for release in repo.semrel(command, "--all", "--json").json["releases"])


@pytest.mark.parametrize(
    ("old", "prefix", "new", "folder", "wanted"),
    [
        ("@old/core", "@old/core@", "@new/core", "core", "@new/core@1.5.0"),
        ("@old/core", "@old/core@", "@new/engine", "engine", "@new/engine@1.5.0"),
        ("core", "core@", "engine", "core", "engine@1.5.0"),
        ("@acme/core", "core-v", "@acme/engine", "motor", "engine-v1.5.0"),
        ("@old/core", "core@", "@new/core", "core", "core@1.5.0"),
        ("sdk", "packages/core/v", "sdk", "engine", "packages/engine/v1.5.0"),
        ("sdk", "core@", "kit", "core", "core@1.5.0"),
    ],
)
def test_the_next_tag_names_it_as_the_last_one_did(repo, old, prefix, new, folder, wanted):
    rename(workspace(repo, old, prefix), old, new, folder).commit(message="fix: rename")
    assert tags_of(repo, "bump") == [wanted]
    assert listed(repo, wanted) == ["add paging", "rename"]
    assert tags_of(repo) == []


def test_it_keeps_the_tags_of_every_earlier_name(repo):
    rename(workspace(repo, "@a/core", "@a/core@"), "@a/core", "@b/core").commit().semrel("bump", "--all")
    rename(repo, "@b/core", "@c/core").commit(message="fix: rename")
    assert tags_of(repo) == ["@c/core@1.5.1"]
    owners = {tag["name"]: tag["package"] for tag in repo.semrel("tags", "--json").json["tags"]}
    assert owners["@a/core@1.4.0"] == owners["@b/core@1.5.0"] == "@c/core"


@pytest.mark.parametrize("versions", [("1.4.0", "1.4.0"), ("1.4.0", "0.7.2")])
def test_all_members_may_be_renamed_at_once(repo, versions):
    members = dict(zip("ab", versions, strict=True))
    files = {f"packages/{name}/package.json": package_json(f"@old/{name}", v) for name, v in members.items()}
    repo.commit(ROOT | files, tags=[f"@old/{name}@{version}" for name, version in members.items()])
    change(repo, "feat: add paging", "packages/a")
    for name in members:
        folder = name if len(set(versions)) == 1 else f"new-{name}"
        rename(repo, f"@old/{name}", f"@new/{name}", folder, name)
    assert tags_of(repo.commit()) == ["@new/a@1.5.0"]


@pytest.mark.parametrize(("file", "manifest"), [("Cargo.toml", cargo_toml), ("pyproject.toml", pyproject)])
def test_the_only_package_may_be_renamed(repo, file, manifest):
    repo.commit({file: manifest("store", "1.4.0")}, tags="store-v1.4.0")
    assert tags_of(repo.commit({file: manifest("depot", "1.4.0")}, "feat: rename")) == ["depot-v1.5.0"]


def test_a_new_package_does_not_get_the_tags_of_one_that_was_removed(repo):
    workspace(repo, "core", "core@").git("rm", "-qr", "packages/core")
    repo.commit().commit({"packages/cli/package.json": package_json("cli", "1.4.0")}, "feat: add cli")
    assert tags_of(repo) == ["cli@1.4.0"]
