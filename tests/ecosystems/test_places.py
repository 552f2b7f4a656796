import pytest

from tests.support.marked import assert_bumps, filled, new_tags
from tests.support.repo import cargo_toml, package_json, pyproject

NPM = {"package.json": package_json("a", "<V>", dependencies={"b": "1.2.3"})}
NPM_LOCK = {"version": "<V>", "packages": {"": {"version": "<V>"}, "node_modules/b": {"version": "1.2.3"}}}
GO = {"go.mod": "module example.com/a\n"}
CARGO_LOCK = """\
[[package]]
name = "a"
version = "<V>"
dependencies = ["old"]

[[package]]
name = "a"
version = "0.9.0"
source = "registry+https://example.com"

[[package]]
name = "old"
version = "1.2.3"
source = "registry+https://example.com"
dependencies = ["a 0.9.0", "a <V>"]
"""
PLACES = {
    "package.json": NPM,
    "package.json as people save it": {
        "package.json": '\ufeff{\r\n\t"name":"ë", "version" : "<V>","x":[1, 2]}'
    },
    "package-lock.json": NPM | {"package-lock.json": NPM_LOCK},
    "npm-shrinkwrap.json": NPM | {"npm-shrinkwrap.json": NPM_LOCK},
    "the first lockfile version": NPM
    | {"package-lock.json": {"version": "<V>", "dependencies": {"b": {"version": "1.2.3"}}}},
    "Yarn 1": NPM | {"yarn.lock": '# yarn lockfile v1\n\nb@1.2.3:\n  version "1.2.3"\n'},
    "a lockfile that a shrinkwrap overrules": NPM
    | {"npm-shrinkwrap.json": NPM_LOCK, "package-lock.json": {"version": "0.1.0"}},
    "commitizen's settings": {
        "pyproject.toml": pyproject(
            "a", "<V>", '[tool.commitizen]\nversion = "<V>"\ntag_format = "v$version"\n'
        )
    },
    "bumpversion's settings": NPM | {".bumpversion.cfg": "[bumpversion]\ncurrent_version = <V>\n"},
    "another package manager's leftover": {
        "package.json": package_json("a", "<V>", packageManager="pnpm@10.0.0"),
        "pnpm-lock.yaml": "lockfileVersion: '9.0'\n",
        "package-lock.json": {"version": "0.1.0"},
    },
    "a private package": {"package.json": package_json("a", "<V>", private=True)},
    "jsr.json": NPM | {"jsr.json": {"version": "<V>"}},
    "an abandoned bower.json": NPM | {"bower.json": {"version": "0.3.0"}},
    "Cargo": {
        "Cargo.toml": cargo_toml("a", "<V>", '[dependencies]\nold = "1.2.3"\n'),
        "Cargo.lock": CARGO_LOCK,
    },
    "Cargo, inherited": {
        "Cargo.toml": 'workspace.package.version="<V>"\n[package]\nname = "a"\nversion.workspace = true\n',
        "Cargo.lock": CARGO_LOCK,
    },
    "a chart": {"Chart.yaml": "name: a\n# The chart's own.\nversion: <V> # 1.2.3\nappVersion: 9.0.0\n"},
    "a chart with its application": {"Chart.yaml": 'name: a\nversion: <V>\nappVersion: "v<V>"\n'},
    "Composer": {"composer.json": {"name": "x/a", "version": "v<V>", "require": {"x/b": "1.2.3"}}},
    "VERSION": {"VERSION": "<V>\r\n"},
    "version.txt": {"version.txt": "v<V>"},
    "VERSION beside go.mod": GO | {"VERSION": "<V>\n"},
    "VERSION beside a manifest": NPM | {"VERSION": "<V>\n"},
    "another thing's VERSION": NPM | {"VERSION": "8.0.1\n"},
    "CITATION.cff": NPM | {"CITATION.cff": "cff-version: 1.2.3\nversion: <V>\n"},
    "release-please": NPM | {".release-please-manifest.json": {".": "<V>"}},
    "release-please under .github": NPM | {".github/release-please/manifest.json": {".": "<V>"}},
    "release-please alone": {".release-please-manifest.json": {".": "<V>"}},
    "two manifests that agree": NPM | {"Cargo.toml": cargo_toml("a", "<V>")},
}


@pytest.mark.parametrize("files", PLACES.values(), ids=PLACES)
def test_only_the_version_changes(repo, files):
    assert_bumps(repo, files)
    assert repo.tags == ["v1.3.0"]


@pytest.mark.parametrize("files", [GO, {"composer.json": {"name": "x/a"}}, {"main.c": ""}])
def test_a_project_without_a_written_version_gets_a_tag_alone(repo, files):
    head = repo.commit(files, tags="v1.2.3").commit().head
    assert new_tags(repo, "minor") == ["v1.3.0"]
    assert repo.head == head


@pytest.mark.parametrize(
    ("files", "old", "new"),
    [
        ({"Chart.yaml": "name: a\nversion: <V>\n"}, "2024.01.05", "2024.2.0"),
        ({"composer.json": {"version": "<V>"}}, "1.0.0RC1", "1.0.0"),
        ({"composer.json": {"version": "<V>"}}, "1.0.0-beta.01", "1.0.0"),
    ],
)
def test_helm_and_composer_allow_looser_versions(repo, files, old, new):
    assert_bumps(repo, files, old=old, new=new)


def test_a_package_that_needs_itself_keeps_the_earlier_release(repo):
    own = {"packages/a/package.json": package_json("a", "<V>", devDependencies={"a": "1.2.3"})}
    assert_bumps(repo, {"package.json": {"private": True, "workspaces": ["packages/*"]}} | own)


def test_each_manifest_has_its_own_spelling(repo):
    repo.commit({"pyproject.toml": pyproject("a", "1.2.3"), "Cargo.toml": cargo_toml("a", "1.2.3")})
    repo.semrel("bump", "preminor")
    assert repo.read("pyproject.toml") == pyproject("a", "1.3.0rc0")
    assert repo.read("Cargo.toml") == cargo_toml("a", "1.3.0-rc.0")


def test_a_manifest_that_never_agreed_is_left_alone(repo):
    files = {"Cargo.toml": cargo_toml("a", "<V>"), "package.json": package_json("a", "1.0.0")}
    repo.commit(filled(files, "1.2.3"), tags="v1.2.3")
    assert_bumps(repo, files)


def test_manifests_that_agreed_at_the_last_release_must_still_agree(repo):
    repo.commit(filled(NPM | {"Cargo.toml": cargo_toml("a", "<V>")}, "1.2.3"), tags="v1.2.3")
    repo.commit(filled(NPM, "1.3.0"))
    assert [finding["rule"] for finding in repo.findings()] == ["version-mismatch"]


def test_an_application_version_that_is_equal_by_chance_stays(repo):
    repo.commit({"Chart.yaml": "name: a\nversion: 1.2.2\nappVersion: 1.2.3\n"}, tags="v1.2.2")
    assert_bumps(repo, {"Chart.yaml": "name: a\nversion: <V>\nappVersion: 1.2.3\n"})


def test_version_files_of_ports_move_along_but_not_vendored_ones(repo):
    files = NPM | {"c/VERSION": "<V>\n", "vendor/z/VERSION": "1.2.3\n", "perl/VERSION": "0.5.0\n"}
    repo.commit(filled(files, "1.2.3"), tags="v1.2.3")
    assert_bumps(repo, files)


def test_an_ignored_lockfile_is_updated_but_never_staged(repo):
    assert_bumps(repo, NPM | {"package-lock.json": NPM_LOCK, ".gitignore": "package-lock.json\n"})
    assert "package-lock.json" not in repo.git("ls-files")


@pytest.mark.parametrize("placeholder", ["0.0.0", "0.0.0-development", "0.0.0-semantically-released"])
def test_a_placeholder_beside_higher_tags_is_left_alone(repo, placeholder):
    repo.commit({"package.json": package_json("a", placeholder)}, tags="v2.1.0").commit()
    assert repo.findings() == []
    assert new_tags(repo, "patch") == ["v2.1.1"]
    assert repo.load("package.json")["version"] == placeholder


def test_zero_without_tags_is_a_real_version(repo):
    assert_bumps(repo, NPM, old="0.0.0", new="0.1.0")


def test_a_placeholder_beside_a_real_version_is_left_alone(repo):
    files = {"Cargo.toml": cargo_toml("a", "<V>"), "setup.py": "setup(name='hook', version='0.0.0')\n"}
    repo.commit(filled(files, "1.2.3"), tags="v1.2.3")
    assert_bumps(repo, files)
