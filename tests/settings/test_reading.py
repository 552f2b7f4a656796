import pytest

from tests.support.marked import assert_bumps, column, filled, new_tags, npm_members
from tests.support.repo import package_json, pyproject

APP = {"package.json": package_json("app", "<V>")}
THREE = npm_members({"a": "1.0.0", "b": "1.0.0", "c": "2.0.0"})


@pytest.mark.parametrize(
    ("setting", "expected"),
    [
        ('packages = ["packages/[ab]"]', ["packages/a", "packages/b"]),
        ('packages = ["examples/x", "infra"]', ["examples/x", "infra"]),
        ('exclude = ["packages/b", "package.json"]', ["packages/a", "packages/c"]),
    ],
)
def test_packages_can_be_listed_and_excluded(repo, setting, expected):
    more = {"examples/x/package.json": package_json("x", "1.0.0"), "infra/main.tf": ""}
    assert list(column(repo.commit(THREE | more | {"semrel.toml": setting}), "name")) == expected


def test_an_excluded_folder_may_be_broken(repo):
    assert (
        repo.commit(THREE | {"packages/b/package.json": "{", "semrel.toml": 'exclude = ["*/b"]'}).findings()
        == []
    )


@pytest.mark.parametrize(
    ("setting", "moved"),
    [("", "ab"), ("independent = true", "a"), ('independent = ["b"]', "a"), ('groups = [["a", "c"]]', "abc")],
)
def test_groups_can_be_set(repo, setting, moved):
    repo.commit(THREE | {"semrel.toml": setting}, tags="v1.0.0").semrel("bump", "3.0.0", "-p", "a")
    assert "".join(row["name"] for row in repo.packages() if row["version"] == "3.0.0") == moved


@pytest.mark.parametrize(
    ("setting", "prefix"),
    [
        ('tag-format = "rel/{name}/{version}"', "rel/c/"),
        ('tag-format = "{path}/v{version}"', "packages/c/v"),
        ('tag-format = "{name}@{version}"\n[package.c]\ntag-format = "sea{version}"', "sea"),
    ],
)
def test_a_tag_format_is_written_and_read_back(repo, setting, prefix):
    repo.commit(THREE | {"semrel.toml": setting})
    assert new_tags(repo, "minor", "-p", "c") == [f"{prefix}2.1.0"]
    assert column(repo, "last_tag")["packages/c"] == f"{prefix}2.1.0"


@pytest.mark.parametrize("setting", ["independent = true", 'tag-format = "{name}@{version}"'])
def test_settings_can_keep_unreleased_equals_apart(repo, setting):
    repo.commit(npm_members({"a": "1.0.0", "b": "1.0.0"}) | {"semrel.toml": setting})
    assert "several packages" in repo.semrel("bump", code=2).err
    assert new_tags(repo, "--all") == ["a@1.0.0", "b@1.0.0"]


def test_a_hidden_settings_file_is_not_silently_ignored(repo):
    assert "Rename it" in repo.commit({".semrel.toml": "sign = true"}).semrel("status", code=2).err


def test_settings_can_be_in_pyproject(repo):
    settings = '[tool.semrel]\ntag-format = "stable-{version}"\nignore-tags = ["v9.*"]\n'
    repo.commit({"pyproject.toml": pyproject("a", "1.0.0", settings)}, tags=["v1.0.0", "v9.0.0"])
    assert new_tags(repo, "patch") == ["stable-1.0.1"]


def test_settings_in_both_files_are_refused(repo):
    repo.commit({"pyproject.toml": "[tool.semrel]\nsign = true\n", "semrel.toml": "sign = false\n"})
    assert "one of the two" in repo.semrel("status", code=2).err


@pytest.mark.parametrize(("size", "expected"), [("minor", "1.1.0"), ("none", "1.0.0")])
def test_commit_types_can_be_set(repo, size, expected):
    repo.commit({"semrel.toml": f'types.Fix = "{size}"'}, tags="v1.0.0").commit(message="fix: it")
    assert repo.semrel("next").out.strip() == expected


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ("tag_format = 1", "Did you mean tag-format?"),
        ('[package.a]\ntagformat = "x"', "semrel.toml:2: package.a.tagformat is not a setting"),
        ('rules.behind-tags = "off"', "Did you mean behind-tag?"),
        ('rules.behind-tag = "warn"', "Did you mean warning?"),
        ('packages = "a"', "Write a list"),
        ("exclude = [1]", "Write text in quotes"),
        ('groups = ["a", "b"]', "Write a list"),
        ('sign = "yes"', "Write true or false"),
        ("independent = 1", "Write a list"),
        ("identifier-base = 2", "Write 0, 1 or false"),
        ("changelog = 1", "a file's name"),
        ('types = ["fix"]', "Write a table"),
        ("ignore = [{}]", "empty entry"),
        ('tag-format = "{version}-x"', "End it with {version}"),
        ('tag-format = "a b{version}"', "a prefix that git allows"),
        ('groups = [["a", "bee"]]', "no package is named bee"),
        ('independent = ["bee"]', "no package is named bee"),
        ("[package.bee]", "no package is named bee"),
        ('packages = ["nowhere"]', "matches no folder"),
        ('extra-files = [{path = "x"}]', "has no pattern"),
        ('extra-files = [{path = "x", pattern = "v"}]', "Use {version} once"),
        ('extra-files = [{path = "x", pattern = "v{version}"}]', "git tracks no file x"),
        ('extra-files = [{path = "notes", pattern = "w{version}"}]', "has nothing that matches"),
        ('extra-files = [{path = "notes", pattern = "v{version}"}]', "in no package's folder"),
        ('extra-files = [{path = "notes", pattern = "v{version}", package = "a"}]', "several other versions"),
        ('changelog = "true"', "without quotes"),
        ('extra-files = ["notes"]', 'pattern = "rev: v{version}"'),
        ("[types]\nsign = true", "above any table"),
        ('[rules]\npreid = "rc"', "above any table"),
        ("[tool.semrel]\nsign = true", "only for pyproject.toml"),
        ("sign = ", "semrel.toml:1: is not valid TOML"),
    ],
)
def test_a_wrong_setting_is_named_with_its_remedy(repo, setting, message):
    repo.commit(THREE | {"semrel.toml": setting, "notes": "v7.0.0 v8.0.0"})
    assert message in repo.semrel("status", code=2).err


def extra(path, pattern, more=""):
    return {"semrel.toml": f"[[extra-files]]\npath = '{path}'\npattern = '{pattern}'\n{more}"}


def test_an_extra_file_changes_only_where_it_has_this_version(repo):
    readme = {"README.md": "rev: v<V>\r\nrev: v4.5.0\r\nsince 1.2.3\r\nrev: v<V>"}
    assert_bumps(repo, APP | readme | extra("README.md", "rev: v{version}"))


def test_extra_files_can_be_a_glob(repo):
    docs = {"docs/a.md": "app@<V>", "docs/deep/b.md": "app@<V>", "docs/c.md": "", "d.md": "app@1.2.3"}
    assert_bumps(repo, APP | docs | extra("docs/**/*.md", "app@{version}"))


@pytest.mark.parametrize(("path", "more"), [("packages/a/x.h", ""), ("x.h", "package = 'a'")])
def test_an_extra_file_belongs_to_its_folders_package_or_the_named_one(repo, path, more):
    files = npm_members({"a": "<V>", "b": "0.1.0"}) | {path: "V=<V>"} | extra(path, "V={version}", more)
    assert_bumps(repo, files, "minor", "-p", "a")


def test_an_extra_file_of_a_project_that_has_only_tags(repo):
    files = {"main.c": '#define V "<V>"'} | extra("main.c", 'V "{version}"')
    repo.commit(filled(files, "1.2.3"), tags="v1.2.3")
    assert_bumps(repo, files)


def test_an_extra_file_has_the_version_until_the_first_tag(repo):
    settings = 'extra-files = [{ path = "pom.xml", pattern = "<project><version>{version}" }]\n'
    repo.commit({"semrel.toml": settings, "pom.xml": "<project><version>1.2.3</version></project>"})
    repo.semrel("bump", "patch")
    repo.semrel("bump", "minor")
    assert repo.tags == ["v1.2.4", "v1.3.0"]
    assert repo.read("pom.xml") == "<project><version>1.3.0</version></project>"
