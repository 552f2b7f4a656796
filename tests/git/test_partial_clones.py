"""A partial clone releases what a full clone would. If it lacks what decides that, it refuses."""

import shlex

import pytest

from tests.support.faults import fails_cleanly
from tests.support.repo import Repo, cargo_toml, package_json, pyproject

_HATCH = """[build-system]
requires = ["hatchling"]
build-backend = "hatchling.build"
[project]
name = "demo"
dynamic = ["version"]
[tool.hatch.version]
path = "src/demo/__init__.py"
"""
_ROOT = package_json("root", private=True, workspaces=["p/*"])
_FEATURE = ({"code.txt": "new\n"}, "feat: add paging")


def dependent_sibling(repo):
    files = {"package.json": _ROOT, "p/a/package.json": package_json("a", "1.2.3")}
    files["p/b/package.json"] = package_json("b", "0.4.0", dependencies={"a": "^1.2.3"})
    repo.commit(files, tags=["a@1.2.3", "b@0.4.0"])
    return ["major", "-p", "a"]


def version_in_a_module(repo):
    files = {"pyproject.toml": _HATCH, "src/demo/__init__.py": '__version__ = "1.2.3"\n'}
    repo.commit(files, tags="v1.2.3").commit(*_FEATURE)
    return []


def copy_in_a_module(repo):
    files = {"pyproject.toml": pyproject("demo", "1.2.3"), "demo/__init__.py": '__version__ = "1.2.3"\n'}
    repo.commit(files, tags="v1.2.3").commit(*_FEATURE)
    return []


def example_with_a_lockfile(repo):
    lock = 'version = 3\n\n[[package]]\nname = "a"\nversion = "1.2.3"\n'
    demo = cargo_toml("demo", "0.0.0", '[workspace]\n[dependencies]\na = { path = "../.." }\n')
    files = {"Cargo.toml": cargo_toml("a", "1.2.3"), "examples/demo/Cargo.toml": demo}
    repo.commit(files | {"examples/demo/Cargo.lock": lock}, tags="v1.2.3")
    return ["minor"]


def extra_file(repo):
    files = {"package.json": package_json("app", "1.2.3"), "docs/use.md": "rev: 1.2.3\n"}
    settings = 'extra-files = [{ path = "docs/use.md", pattern = "rev: {version}" }]\n'
    repo.commit(files | {"semrel.toml": settings}, tags="v1.2.3")
    return ["minor"]


def learned_line(repo):
    for version in ("1.2.2", "1.2.3"):
        files = {"package.json": package_json("app", version), "src/meta.js": f"const V = '{version}'\n"}
        repo.commit(files, f"Release {version}", tags=f"v{version}")
    return ["minor"]


def line_at_one_release(repo):
    files = {
        "package.json": package_json("app", "1.2.3"),
        "src/version.js": 'export const VERSION = "1.2.3";\n',
    }
    repo.commit(files, tags="v1.2.3")
    return ["minor"]


def member_that_is_equal_by_chance(repo):
    root = package_json("root", "1.2.2", workspaces=["p/*"])
    repo.commit({"package.json": root, "p/b/package.json": package_json("b", "1.2.3")}, tags="v1.2.2")
    repo.commit({"p/b/package.json": package_json("b", "1.2.3", license="MIT")})
    repo.replace("package.json", "1.2.2", "1.2.3").commit(tags="v1.2.3").commit(*_FEATURE)
    return []


def copy_left_behind_by_hand(repo):
    copy_in_a_module(repo)
    repo.commit({"pyproject.toml": pyproject("demo", "1.3.0")})
    module = '__version__ = "1.2.3"\nNAME = "demo"\n'
    repo.commit({"pyproject.toml": pyproject("demo", "1.3.0", "# More\n"), "demo/__init__.py": module})
    return []


def manifests_that_agreed(repo):
    files = {"package.json": package_json("app", "1.2.3"), "Cargo.toml": cargo_toml("app", "1.2.3")}
    repo.commit(files, tags="v1.2.3").commit({"Cargo.toml": cargo_toml("app", "1.3.0")}, "feat: add paging")
    return ["2.0.0"]


def one_release(repo):
    repo.commit({"package.json": package_json("app", "1.2.3"), "src/a.js": "1\n"}, tags="v1.2.3")
    repo.commit({"src/a.js": "2\n"}, "feat: add paging")
    return []


def many_releases(repo):
    for version in ("1.2.1", "1.2.2", "1.2.3"):
        repo.commit({"src/a.js": f"{version[-1]}\n"}, "fix: mend")
        repo.commit({"package.json": package_json("app", version)}, f"Release {version}", tags=f"v{version}")
    repo.commit({"src/a.js": "4\n"}, "feat: add paging")
    return []


def manifest_edited_since(repo):
    many_releases(repo)
    repo.commit({"package.json": package_json("app", "1.2.3", license="MIT")})
    return []


def members_with_own_tags(repo):
    dependent_sibling(repo)
    repo.commit({"p/a/package.json": package_json("a", "1.2.4")}, tags="a@1.2.4")
    repo.commit({"p/a/package.json": package_json("a", "1.2.4", license="MIT")}, "feat: add paging")
    return ["-p", "a"]


def tags_alone(repo):
    repo.commit({"src/a.c": "1\n"}, tags="v1.2.2").commit({"src/a.c": "2\n"}, tags="v1.2.3")
    repo.commit({"src/a.c": "3\n"}, "feat: add paging")
    return []


def partial_clone(repo, cone=None, kind="blob:none"):
    """With `cone`, only the root's files and that folder are fetched and checked out."""
    remote = repo.add_remote()
    remote.git("config", "uploadpack.allowFilter", "true")
    clone = remote.clone(repo.path.with_name("clone"), f"--filter={kind}", *(["--sparse"] if cone else []))
    if cone:
        clone.git("sparse-checkout", "set", cone)
    return remote, clone


def assert_releases_alike(repo, clone, args):
    repo.semrel("bump", *args)
    clone.semrel("bump", *args)
    released = ("log", "-1", "--format=%T %s")
    assert (clone.git(*released), clone.tags) == (repo.git(*released), repo.tags)


@pytest.fixture
def repo(tmp_path):
    return Repo.create(tmp_path / "project", "--template=")


@pytest.mark.parametrize(
    ("history", "cone"),
    [
        (dependent_sibling, "p/a"),
        (version_in_a_module, "none"),
        (copy_in_a_module, "none"),
        (example_with_a_lockfile, "none"),
        (extra_file, "none"),
        (learned_line, "none"),
        (learned_line, None),
        (line_at_one_release, "none"),
        (member_that_is_equal_by_chance, None),
        (copy_left_behind_by_hand, None),
        (manifests_that_agreed, None),
    ],
)
def test_a_clone_that_lacks_what_matters_is_refused_until_it_is_fetched(repo, history, cone):
    args = history(repo)
    remote, clone = partial_clone(repo, cone)
    pushed = remote.git("for-each-ref")
    said = fails_cleanly(clone, *args, *(["--push"] if cone else []), says="partial clone").err
    assert remote.git("for-each-ref") == pushed
    clone.git(*shlex.split(said.partition(": git ")[2].splitlines()[0]))
    if cone:
        clone.git("sparse-checkout", "disable")
    assert_releases_alike(repo, clone, args)


@pytest.mark.parametrize(
    ("history", "cone", "kind"),
    [
        (one_release, None, "blob:none"),
        (one_release, "none", "blob:none"),
        (many_releases, None, "blob:none"),
        (many_releases, None, "tree:0"),
        (manifest_edited_since, None, "blob:none"),
        (members_with_own_tags, None, "blob:none"),
        (version_in_a_module, "src", "blob:none"),
        (copy_in_a_module, None, "blob:none"),
        (tags_alone, None, "blob:none"),
        (tags_alone, None, "tree:0"),
        (learned_line, None, "blob:limit=1m"),
    ],
)
def test_a_clone_that_lacks_nothing_that_matters_releases_without_fetching(repo, history, cone, kind):
    args = history(repo)
    remote, clone = partial_clone(repo, cone, kind)
    remote.path.rename(remote.path.with_name("gone"))
    assert_releases_alike(repo, clone, args)


@pytest.mark.parametrize(
    ("history", "kind"),
    [
        (member_that_is_equal_by_chance, "blob:none"),
        (copy_left_behind_by_hand, "blob:none"),
        (learned_line, "tree:0"),
    ],
)
def test_a_release_that_is_to_be_pushed_fetches_the_past_files_that_it_needs(repo, history, kind):
    args = history(repo)
    remote, clone = partial_clone(repo, kind=kind)
    repo.semrel("bump", *args)
    clone.semrel("bump", *args, "--push")
    released = ("log", "-1", "--format=%T %s")
    assert (remote.git(*released), remote.tags) == (repo.git(*released), repo.tags)


def test_a_past_file_that_cannot_be_fetched_is_not_taken_for_absent(repo):
    member_that_is_equal_by_chance(repo)
    remote, clone = partial_clone(repo)
    remote.path.rename(remote.path.with_name("gone"))
    fails_cleanly(clone, "--push", says="partial clone")


def test_a_treeless_clone_is_refused_where_a_line_may_follow_the_version(repo):
    args = learned_line(repo)
    repo.commit(*_FEATURE)
    fails_cleanly(partial_clone(repo, kind="tree:0")[1], *args, says="what src/meta.js held")


def test_a_sparse_checkout_is_searched_beyond_its_cone(repo):
    args = line_at_one_release(repo)
    repo.git("sparse-checkout", "set", "--sparse-index", "none")
    fails_cleanly(repo, *args, says="git sparse-checkout add src")


def test_a_damaged_clone_is_refused(repo):
    args = member_that_is_equal_by_chance(repo)
    blob = repo.git("rev-parse", "v1.2.2:p/b/package.json")
    repo.write({f".git/objects/{blob[:2]}/{blob[2:]}": None})
    fails_cleanly(repo, *args, says="git fsck")


def test_a_folder_that_was_a_submodule_had_no_files(repo):
    repo.commit({"package.json": package_json("root", "1.2.2", workspaces=["p/*"])})
    repo.git("update-index", "--add", "--cacheinfo", f"160000,{'1' * 40},p/b")
    repo.git("commit", "-m", "Add b")
    repo.tag("v1.2.2").git("rm", "--cached", "p/b")
    repo.replace("package.json", "1.2.2", "1.2.3")
    repo.commit({"p/b/package.json": package_json("b", "1.2.3")}, tags="v1.2.3")
    assert repo.semrel("bump", "minor", "--json").json["files"] == ["p/b/package.json", "package.json"]


def test_check_names_a_manifest_that_was_not_fetched(repo):
    _, clone = partial_clone(repo.commit({"web/package.json": package_json("web", "1.02.3")}), "none")
    assert "partial clone, so web/package.json could not be checked" in clone.semrel("check").err


def test_check_names_a_past_that_was_not_fetched(repo):
    copy_left_behind_by_hand(repo)
    assert "the past of demo/__init__.py" in partial_clone(repo)[1].semrel("check").err
