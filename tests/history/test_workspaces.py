"""Which commits count for which member of a workspace."""

import pytest

from tests.support.histories import change, listed, upcoming
from tests.support.repo import cargo_toml, package_json


def members(repo, more=None, **web):
    files = {
        "package.json": {"private": True, "workspaces": ["packages/*", "libs/*"], **(more or {})},
        "packages/core/package.json": package_json("core", "1.4.0"),
        "packages/web/package.json": package_json("web", "0.7.2", **web),
    }
    return repo.commit(files, tags=["core@1.4.0", "web@0.7.2"])


def move(repo, old, new, message="chore: move"):
    (repo.path / new).parent.mkdir(exist_ok=True)
    repo.git("mv", old, new)
    return repo.commit(message=message)


def released(repo):
    return sorted(repo.semrel("bump", "--all", "--json").json["tags"])


@pytest.mark.parametrize("folders", [["libs/core"], ["packages/engine"], ["libs/core", "packages/engine"]])
def test_a_package_keeps_the_commits_of_its_earlier_folders(repo, folders):
    change(members(repo), "feat: add paging", "packages/core")
    for old, new in zip(["packages/core", *folders], folders, strict=False):
        move(repo, old, new)
    change(repo, "fix: close the socket", folders[-1])
    assert upcoming(repo, "-p", "core") == "1.5.0"
    assert released(repo) == ["core@1.5.0"]
    assert listed(repo, "core@1.5.0") == ["add paging", "close the socket"]


def test_packages_that_move_and_change_folder_names_at_once_are_told_apart(repo):
    change(members(repo), "feat: add paging", "packages/core")
    repo.git("mv", "packages/core", "packages/one")
    move(repo, "packages/web", "packages/two")
    assert released(repo) == ["core@1.5.0"]


def test_a_root_package_that_became_a_member_keeps_its_commits(repo):
    change(
        repo.commit({"package.json": package_json("core", "1.4.0")}, tags="core@1.4.0"), "feat: paging", "src"
    )
    files = {
        "package.json": {"private": True, "workspaces": ["packages/*"]},
        "packages/core/package.json": package_json("core", "1.4.0"),
        "packages/web/package.json": package_json("web", "0.7.2"),
    }
    change(repo.commit(files), "feat!: change the tooling", "tools")
    assert upcoming(repo, "-p", "core") == "1.5.0"


@pytest.mark.parametrize(
    ("text", "message", "wanted"),
    [
        ("workspace:^", "feat!: a", ["core@2.0.0", "web@0.7.3"]),
        ("workspace:^", "feat: a", ["core@1.5.0"]),
        ("workspace:~", "feat: a", ["core@1.5.0", "web@0.7.3"]),
        ("workspace:~", "fix: a", ["core@1.4.1"]),
        ("workspace:*", "fix: a", ["core@1.4.1", "web@0.7.3"]),
        ("workspace:../core", "fix: a", ["core@1.4.1", "web@0.7.3"]),
    ],
)
@pytest.mark.parametrize("one_by_one", [False, True])
def test_a_shorthand_is_judged_by_the_range_that_it_is_published_as(repo, text, message, wanted, one_by_one):
    change(members(repo, dependencies={"core": text}), message, "packages/core")
    assert ("also releases web 0.7.3" in repo.semrel("status").err) == (len(wanted) == 2)
    first = repo.semrel("bump", "-p", "core", "--json").json["tags"] if one_by_one else []
    assert first + released(repo) == wanted
    assert repo.load("packages/web/package.json")["dependencies"] == {"core": text}
    assert released(repo) == []


def test_a_shorthand_for_development_releases_nothing(repo):
    change(members(repo, devDependencies={"core": "workspace:*"}), "feat!: a", "packages/core")
    assert released(repo) == ["core@2.0.0"]


@pytest.mark.parametrize(
    ("entry", "wanted"),
    [
        ('serde = "1.0.200"', ["store-v1.4.1"]),
        ('serde = { version = "1.0.100", features = ["rc"] }', ["store-v1.4.1"]),
        ('serde = { version = "1.0.100" }', []),
        ('serde = "1.0.100"\nunused = "2"', []),
    ],
)
def test_a_change_to_a_shared_range_touches_the_crates_that_ship_it(repo, entry, wanted):
    root = '[workspace]\nmembers = ["store", "cli"]\n[workspace.dependencies]\nserde = "1.0.100"\n'
    files = {
        "Cargo.toml": root,
        "store/Cargo.toml": cargo_toml("store", "1.4.0", "[dependencies]\nserde = { workspace = true }\n"),
        "cli/Cargo.toml": cargo_toml("cli", "0.7.2", "[dev-dependencies]\nserde = { workspace = true }\n"),
    }
    repo.commit(files, tags=["store-v1.4.0", "cli-v0.7.2"])
    repo.replace("Cargo.toml", 'serde = "1.0.100"', entry).commit(message="fix: raise serde")
    assert released(repo) == wanted


@pytest.mark.parametrize("file", ["pnpm-workspace.yaml", ".yarnrc.yml"])
def test_a_change_to_a_catalog_touches_the_members_that_ship_it(repo, file):
    repo.write({file: "packages: [packages/*]\ncatalog:\n  react: ^18.0.0\n"})
    members(repo, dependencies={"react": "catalog:"})
    repo.replace(file, "18", "19").commit(message="feat: use React 19")
    assert released(repo) == ["web@0.8.0"]


@pytest.mark.parametrize(
    ("bullets", "wanted"),
    [
        ("* fix(web): a\n* feat(core)!: b", ["core@2.0.0", "web@0.7.3"]),
        ("* fix(Web): a\n\n* feat(core/io): b\n\nBREAKING CHANGE: c", ["core@2.0.0", "web@0.7.3"]),
        ("* docs(web): a\n* fix(core): b", ["core@1.4.1"]),
        ("* feat(web, core): a", ["core@1.5.0", "web@0.8.0"]),
        ("* feat(api): a\n* fix(web): b", ["core@1.5.0", "web@0.8.0"]),
    ],
)
def test_a_bullet_whose_scope_names_a_touched_package_is_that_packages(repo, bullets, wanted):
    members(repo).commit({"packages/core/a": "", "packages/web/a": ""}, f"Tidy up (#5)\n\n{bullets}")
    assert released(repo) == wanted


def test_a_bullet_that_names_an_untouched_package_is_not_lost(repo):
    members(repo).commit({"packages/web/a": ""}, "Tidy up (#5)\n\n* feat(core): a")
    assert released(repo) == ["web@0.8.0"]


def test_packages_that_were_released_together_are_tagged_before_the_next_change_to_any(repo):
    members(repo).commit({"packages/core/a": "", "packages/web/a": ""}, "fix: both")
    repo.semrel("bump", "--all", "--no-tag", "--changelog")
    release = repo.head
    change(repo, "fix: web", "packages/web")
    change(repo, "fix: core", "packages/core")
    assert released(repo) == ["core@1.4.1", "web@0.7.3"]
    assert repo.git("tag", "--points-at", release).split() == ["core@1.4.1", "web@0.7.3"]


def test_a_refusal_advises_a_command_that_names_the_package(repo):
    members(repo).replace("packages/web/package.json", "0.7.2", "0.7.3").commit()
    change(repo, "feat!: drop callbacks", "packages/web")
    assert "semrel bump 0.8.0 -p web\n" in repo.semrel("bump", "--all", code=1).err
