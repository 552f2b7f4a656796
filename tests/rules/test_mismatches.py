import pytest

from tests.support.findings import (
    assert_fix,
    assert_no_fix,
    cargo_workspace,
    chart,
    manifest,
    npm_workspace,
    the_finding,
    uv_workspace,
)

_EXTRA = 'extra-files = [{ path = "README.md", pattern = "rev: v{version}" }]\n'
_COPIES = [
    ("pyproject.toml", {"src/app/__init__.py": '"""App."""\r\n\r\n__version__ = \'1.2.3\'  # ë'}),
    ("setup.cfg", {"app/_version.py": '__version__ = "1.2.3"\n', "app/__init__.py": ""}),
    ("package.json", {"VERSION": "v1.2.3\n"}),
    ("package.json", {"lerna.json": '{\n\t"version": "1.2.3"\n}'}),
    ("Cargo.toml", {"CITATION.cff": "cff-version: 1.2.0\n# Cite this.\nversion: 1.2.3\n"}),
    ("composer.json", {".release-please-manifest.json": {".": "1.2.3"}}),
    ("Chart.yaml", {"README.md": "Install:\n\n    rev: v1.2.3\n", "semrel.toml": _EXTRA}),
]
_LOCKSTEP = [
    (npm_workspace(a={}, b={}, c={}), "packages/b/package.json"),
    (cargo_workspace(**dict.fromkeys("abc", ("1.0.0", ""))), "crates/b/Cargo.toml"),
    (uv_workspace(**dict.fromkeys("abc", ("1.0.0", ""))), "packages/b/pyproject.toml"),
    ({f"charts/{name}/Chart.yaml": chart(name, "1.0.0") for name in "abc"}, "charts/b/Chart.yaml"),
]


@pytest.mark.parametrize("tags", [(), "v1.2.3"])
@pytest.mark.parametrize(("name", "files"), _COPIES)
def test_forgotten_copy_follows_the_manifest(repo, name, files, tags):
    copy = next(iter(files))
    assert repo.commit(manifest(name, "1.2.3") | files, tags=tags).findings() == []
    repo.replace(name, "1.2.3", "1.3.0")
    the_finding(repo, "version-mismatch", copy, "1.2.3", says=name, remedy="change it to 1.3.0")
    assert_fix(repo, {copy: ("1.2.3", "1.3.0")})


def test_manifest_wins_over_an_edited_copy(repo):
    repo.commit(manifest("pyproject.toml", "1.2.3") | {"app/__init__.py": '__version__ = "1.2.3"\n'})
    repo.replace("app/__init__.py", "1.2.3", "1.3.0")
    assert_fix(repo, {"app/__init__.py": ("1.3.0", "1.2.3")})


def test_mismatch_stays_a_finding_once_it_is_committed(repo):
    repo.commit(
        manifest("pyproject.toml", "1.2.3") | {"app/__init__.py": '__version__ = "1.2.3"\n'}, tags="v1.2.3"
    )
    repo.commit(manifest("pyproject.toml", "1.3.0")).commit()
    the_finding(repo, "version-mismatch", "app/__init__.py", "1.2.3")


@pytest.mark.parametrize("other", ["package.json", "pyproject.toml", "composer.json", "Chart.yaml"])
def test_two_manifests_that_part_are_not_fixed_by_guessing(repo, other):
    repo.commit(manifest("Cargo.toml", "1.2.3") | manifest(other, "1.2.3"), tags="v1.2.3")
    repo.write(manifest(other, "1.3.0"))
    the_finding(repo, "version-mismatch", other, "1.3.0", says="Cargo.toml:3", remedy="independent")
    assert_no_fix(repo)
    assert repo.write({"semrel.toml": f'independent = ["{other}"]\n'}).findings() == []


def test_copy_is_not_fixed_while_the_manifests_disagree(repo):
    files = manifest("Cargo.toml", "1.2.3") | manifest("package.json", "1.2.3") | {"VERSION": "1.2.3\n"}
    repo.commit(files, tags="v1.2.3").write(manifest("Cargo.toml", "1.3.0"))
    assert_no_fix(repo)


@pytest.mark.parametrize(("files", "edited"), _LOCKSTEP)
def test_one_member_of_a_group_is_edited_alone(repo, files, edited):
    repo.commit(files, tags="v1.0.0").replace(edited, "1.0.0", "1.1.0")
    the_finding(repo, "version-mismatch", edited, "1.1.0", says="1.0.0")


@pytest.mark.parametrize(("files", "edited"), _LOCKSTEP)
def test_members_with_tags_of_their_own_may_part(repo, files, edited):
    repo.commit(files, tags=["a-v1.0.0", "b-v1.0.0", "c-v1.0.0"]).replace(edited, "1.0.0", "1.1.0")
    assert repo.findings() == []


@pytest.mark.parametrize(
    "files",
    [
        manifest("Cargo.toml", "2.41.5") | manifest("package.json", "1.0.0"),
        manifest("Cargo.toml", "2.41.5") | manifest("package.json", "0.0.0"),
        manifest("pyproject.toml", "2.41.5") | {"app/__init__.py": '__version__ = "0.3"\n'},
        manifest("pyproject.toml", "2.41.5") | {"app/__init__.py": '__version__ = version("app")\n'},
        {"Chart.yaml": chart("app", "2.41.5", 'appVersion: "9.0.0"\n')},
        npm_workspace(a={"version": "2.41.5"}, b={"version": "2.40.0"})
        | {"lerna.json": {"version": "2.41.5"}},
    ],
)
def test_places_that_never_shared_a_version(repo, files):
    assert repo.commit(files, tags="v2.41.5").findings() == []


@pytest.mark.parametrize(("cargo", "python"), [("1.3.0-rc.1", "1.3.0rc1"), ("1.3.0", "1.3")])
def test_one_version_in_two_spellings(repo, cargo, python):
    repo.commit(manifest("Cargo.toml", "1.2.3") | manifest("pyproject.toml", "1.2.3"), tags="v1.2.3")
    assert repo.write(manifest("Cargo.toml", cargo) | manifest("pyproject.toml", python)).findings() == []


def test_copy_is_fixed_in_its_own_spelling(repo):
    files = manifest("Cargo.toml", "1.2.3") | manifest("pyproject.toml", "1.2.3")
    repo.commit(files | {"app/__init__.py": '__version__ = "1.2.3"\n'}, tags="v1.2.3")
    repo.write(manifest("Cargo.toml", "1.3.0-rc.1") | manifest("pyproject.toml", "1.3.0rc1"))
    assert_fix(repo, {"app/__init__.py": ("1.2.3", "1.3.0rc1")})


def test_citation_names_the_last_release_during_development(repo):
    repo.commit(manifest("pyproject.toml", "1.2.3") | {"CITATION.cff": "version: 1.2.3\n"}, tags="v1.2.3")
    assert repo.write(manifest("pyproject.toml", "1.3.0.dev0")).findings() == []


def test_app_version_is_free_to_part_from_the_chart(repo):
    repo.commit({"Chart.yaml": chart("app", "1.2.3", "appVersion: 1.2.3\n")}, tags="v1.2.3")
    assert repo.replace("Chart.yaml", "\nversion: 1.2.3", "\nversion: 1.2.4").findings() == []


def test_member_that_was_left_out_of_an_earlier_release_may_be_again(repo):
    def release(version, b):
        return npm_workspace({"private": False, "version": version}, a={"version": version}, b={"version": b})

    for number in range(8):
        repo.commit(
            release(f"1.{number}.0", "1.0.0" if number == 1 else f"1.{number}.0"), tags=f"v1.{number}.0"
        )
    repo.write(release("1.8.0", "1.7.0"))
    found = [(f["rule"], f["severity"]) for f in repo.findings("--tag", "v1.8.0")]
    assert found == [("version-mismatch", "warning"), ("tag-mismatch", "warning")]
    repo.write({"semrel.toml": 'groups = [["root", "a", "b"]]\n'})
    the_finding(repo, "version-mismatch", "packages/b/package.json", "1.7.0")


def test_copy_that_cannot_spell_the_version_is_left(repo):
    files = manifest("Cargo.toml", "1.2.3") | manifest("pyproject.toml", "1.2.3")
    repo.commit(files | {"app/__init__.py": '__version__ = "1.2.3"\n'}, tags="v1.2.3")
    assert (
        "can be written there" in repo.write(manifest("Cargo.toml", "1.3.0-nightly")).findings()[0]["remedy"]
    )
    assert_no_fix(repo)
