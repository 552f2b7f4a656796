"""What the past shows in a repository of several packages."""

import pytest

from tests.support.releases import VERSIONS, changed
from tests.support.repo import cargo_toml, package_json

ROOT = {"package.json": {"name": "root", "private": True, "workspaces": ["packages/*"]}}


def member(name, version, **fields):
    return {f"packages/{name}/package.json": package_json(name, version, **fields)}


def crates(repo, versions=VERSIONS):
    for version in versions:
        needs = f'[dependencies]\napp-derive = {{ path = "derive", version = "={version}" }}\n'
        files = {
            "Cargo.toml": cargo_toml("app", version, f'[workspace]\nmembers = ["derive"]\n{needs}'),
            "derive/Cargo.toml": cargo_toml("app-derive", version),
        }
        repo.commit(files, f"Release {version}", tags=[f"v{version}", f"app-derive-v{version}"])
    return repo.commit({"src/lib.rs": ""}, "fix: mend")


def new_tags(repo):
    return repo.git("tag", "--points-at", "HEAD").split()


def test_siblings_that_are_always_tagged_together_move_together_each_with_its_tag(repo):
    crates(repo).semrel("bump")
    assert new_tags(repo) == ["app-derive-v1.2.4", "v1.2.4"]
    assert repo.read("Cargo.toml").count("1.2.4") == 2
    assert "1.2.4" in repo.read("derive/Cargo.toml")
    assert repo.git("log", "-1", "--format=%s") == "Release 1.2.4"


def test_siblings_that_were_once_released_apart_or_are_set_apart_stay_so(repo):
    repo.commit(ROOT | member("a", "1.1.0") | member("b", "1.0.4"), tags=["a@1.1.0", "b@1.0.4"])
    for version in VERSIONS[1:]:
        repo.commit(member("a", version) | member("b", version), tags=[f"a@{version}", f"b@{version}"])
    assert repo.semrel("bump", "patch", "-p", "a", "--dry-run", "--json").json["tags"] == ["a@1.2.4"]
    repo.commit(member("a", "1.3.0") | member("b", "1.3.0"), tags=["a@1.3.0", "b@1.3.0"])
    assert len(repo.semrel("bump", "patch", "-p", "a", "--dry-run", "--json").json["tags"]) == 2
    repo.commit({"semrel.toml": "independent = true"}).semrel("bump", "patch", "-p", "a")
    assert new_tags(repo) == ["a@1.3.1"]


def test_go_modules_get_their_tags_and_their_require_lines_follow(repo):
    for version in VERSIONS:
        needs = f"require (\n\texample.com/app v{version}\n\texample.com/other v1.2.3\n)\n"
        files = {
            "go.mod": "module example.com/app\n",
            "version.go": f'package app\n\nconst Version = "{version}"\n',
            "otel/go.mod": f"module example.com/app/otel\n\nreplace example.com/app => ../\n\n{needs}",
        }
        repo.commit(files, tags=[f"v{version}", f"otel/v{version}"])
    repo.commit({"app.go": ""}, "feat: add").semrel("bump")
    assert new_tags(repo) == ["otel/v1.3.0", "v1.3.0"]
    assert "app v1.3.0\n\texample.com/other v1.2.3" in repo.read("otel/go.mod")
    assert "1.3.0" in repo.read("version.go")


def test_a_line_follows_its_own_package_where_versions_are_equal(repo):
    for version in VERSIONS:
        for name in "ab":
            readme = f"npm i a@{version}\n\n\n---\n---\n---\nnpm i b@{version}\n"
            files = {f"packages/{name}/version.js": f'const VERSION = "{version}";\n', "README.md": readme}
            repo.commit(ROOT | member(name, version) | files, tags=f"{name}@{version}")
    repo.semrel("bump", "minor", "-p", "a")
    assert changed(repo) == ["README.md", "packages/a/package.json", "packages/a/version.js"]
    assert repo.read("README.md").split()[2::6] == ["a@1.3.0", "b@1.2.3"]


def test_a_line_outside_the_packages_follows_the_one_whose_whole_name_it_has(repo):
    page = "npm i web-ui-kit@{}\n.\n.\nnpm i web-ui-docs@{}\n"
    for version in VERSIONS:
        files = ROOT | member("web-ui-kit", version) | member("web-ui-docs", version)
        repo.commit(
            files | {"README.md": page.format(version, version), "semrel.toml": "independent = true"},
            tags=[f"web-ui-kit@{version}", f"web-ui-docs@{version}"],
        )
    repo.semrel("bump", "minor", "-p", "web-ui-docs")
    assert repo.read("README.md") == page.format("1.2.3", "1.3.0")


def test_a_range_that_rose_with_its_own_packages_releases_waits_for_the_next(repo):
    for version, own in zip(VERSIONS, ["0.1.0", "0.1.1", "0.1.2"], strict=True):
        plugin = member("plugin", own, peerDependencies={"core": f">={version}"})
        repo.commit(ROOT | member("core", version) | plugin, tags=[f"core@{version}", f"plugin@{own}"])
    repo.semrel("bump", "patch", "-p", "core")
    assert changed(repo) == ["packages/core/package.json"]


def test_a_range_that_rose_with_its_siblings_releases_alone_rises_again(repo):
    for version in VERSIONS:
        plugin = member("plugin", "0.1.0", dependencies={"core": f"workspace:^{version}"})
        repo.commit(ROOT | member("core", version) | plugin, tags=f"core@{version}")
    repo.tag("plugin@0.1.0").semrel("bump", "patch", "-p", "core")
    assert "workspace:^1.2.4" in repo.read("packages/plugin/package.json")


@pytest.mark.parametrize("by_the_release", [True, False])
def test_a_range_that_still_fits_rises_only_if_release_commits_raised_it(repo, by_the_release):
    for version in VERSIONS:
        repo.write(ROOT | member("demo", "0.0.0", private=True, dependencies={"core": f"^{version}"}))
        if not by_the_release:
            repo.commit(message="feat: use what is new")
        repo.commit(member("core", version), tags=f"core@{version}")
    repo.semrel("bump", "minor", "-p", "core")
    assert ("packages/demo/package.json" in changed(repo)) == by_the_release


def test_a_range_that_past_releases_left_behind_stays_until_it_must_change(repo):
    for version in VERSIONS:
        ranges = {"peerDependencies": {"core": "^1.0.0"}, "devDependencies": {"core": f"^{version}"}}
        repo.commit(ROOT | member("core", version) | member("plugin", version, **ranges), tags=f"v{version}")
    for level, peer, dev in [("minor", "^1.0.0", "^1.3.0"), ("major", "^2.0.0", "^2.0.0")]:
        repo.semrel("bump", level)
        plugin = repo.load("packages/plugin/package.json")
        assert (plugin["peerDependencies"], plugin["devDependencies"]) == ({"core": peer}, {"core": dev})


def test_a_wording_without_a_version_serves_for_several_packages(repo):
    for version in VERSIONS:
        files = ROOT | member("core", version) | member("web", f"1{version}")
        repo.commit(files, "Version Packages", tags=[f"core@{version}", f"web@1{version}"])
    repo.semrel("bump", "patch", "--all")
    assert repo.git("log", "-1", "--format=%s") == "Version Packages"


def lerna(repo, **settings):
    """`web` needs `core`, which has changed. `cli` needs neither."""
    files = (
        member("core", "1.2.3")
        | member("cli", "1.2.3")
        | member("web", "1.2.3", dependencies={"core": "^1.2.3"})
    )
    repo.commit(ROOT | files | {"lerna.json": {"version": "1.2.3", **settings}}, tags="v1.2.3")
    return repo.commit({"packages/core/index.js": "", "packages/cli/README.md": ""}, "fix: mend")


@pytest.mark.parametrize(
    ("settings", "level", "moved"),
    [
        ({"ignoreChanges": ["*.md"]}, "minor", "core web"),
        ({}, "minor", "cli core web"),
        ({"ignoreChanges": ["*.md"]}, "major", "cli core web"),
        (
            {"ignoreChanges": ["*.md"], "command": {"version": {"forcePublish": True}}},
            "minor",
            "cli core web",
        ),
    ],
)
def test_lerna_moves_the_changed_members_and_their_dependents(repo, settings, level, moved):
    lerna(repo, **settings).semrel("bump", level)
    assert changed(repo) == ["lerna.json", *(f"packages/{name}/package.json" for name in moved.split())]
    assert repo.findings() == []


def test_a_test_package_that_lerna_moved_twice_has_not_followed_the_releases(repo):
    for version in VERSIONS:
        files = member("core", version) | member("test", version, private=True) | member("cli", "1.0.4")
        repo.commit(ROOT | files | {"lerna.json": {"version": version}}, tags=f"v{version}")
    repo.commit({"packages/core/index.js": ""}, "fix: mend").semrel("bump")
    assert changed(repo) == ["lerna.json", "packages/core/package.json"]


def test_lerna_moves_all_where_a_script_tells_it_to(repo):
    scripts = {"scripts": {"release": "lerna publish --force-publish"}}
    lerna(repo, ignoreChanges=["*.md"]).commit({"package.json": ROOT["package.json"] | scripts}).semrel(
        "bump"
    )
    assert "packages/cli/package.json" in changed(repo)


def test_a_version_file_that_a_build_plugin_names_is_found(repo):
    manifest = (
        '[project]\nname = "app"\ndynamic = ["version"]\n'
        '[tool.hatch.version]\nsource = "regex_commit"\npath = "src/about.py"\n'
    )
    repo.commit({"pyproject.toml": manifest, "src/about.py": '__version__ = "1.2.3"\n'}).semrel(
        "bump", "minor"
    )
    assert repo.read("src/about.py") == '__version__ = "1.3.0"\n'


@pytest.mark.parametrize("with_old_tags", [True, False])
def test_a_shallow_clone_does_not_release_one_sibling_alone(repo, tmp_path, with_old_tags):
    for version in VERSIONS:
        repo.commit(ROOT | member("a", version) | member("b", version), tags=[f"a@{version}", f"b@{version}"])
    clone = repo.commit(message="fix: mend").clone(tmp_path / "clone", "--depth=2")
    if with_old_tags:
        clone.git("fetch", "-q", "--depth=1", "origin", "refs/tags/*1.1.2:refs/tags/*1.1.2")
        clone.semrel("bump", "patch", "-p", "a")
        assert new_tags(clone) == ["a@1.2.4", "b@1.2.4"]
    else:
        assert "git fetch --unshallow" in clone.semrel("bump", "patch", "-p", "a", code=1).err
        clone.semrel("bump", "patch", "--all")


def test_an_open_range_in_an_unlisted_manifest_rises_only_if_release_commits_raised_it(repo):
    for version in VERSIONS:
        needs = {"require": {"acme/app": f"^{version[:3]}|^2.0"}}
        repo.commit({"tests/extra/composer.json": needs}, "feat: use what is new")
        repo.commit({"package.json": package_json("app", version)}, tags=f"v{version}")
    repo.semrel("bump", "minor")
    assert changed(repo) == ["package.json"]
