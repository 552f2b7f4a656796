"""Go modules in one repository."""

import pytest

ROOT = "example.com/m"
OUTSIDE = "example.com/other v1.2.0"


def module(folder, version=None, replace=True, more=""):
    up = "/".join([".."] * len(folder.split("/")))
    text = f"module {ROOT}/{folder}\n\nrequire (\n\t{ROOT} v{version} // indirect\n\t{OUTSIDE}\n)\n{more}"
    return {f"{folder}/go.mod": text + (f"replace {ROOT} => {up}\n" if replace else "")}


def start(repo, files):
    return repo.commit({"go.mod": f"module {ROOT}\n"} | files, tags="v1.2.0")


def release(repo, *arguments):
    return repo.semrel("bump", *(arguments or ["minor"]), "-p", ROOT)


@pytest.mark.parametrize("folder", ["sub", "examples/demo", "a/b/c/d"])
def test_a_require_line_that_followed_the_last_release_follows_this_one(repo, folder):
    release(start(repo, module(folder, "1.2.0")))
    assert {f"{folder}/go.mod": repo.read(f"{folder}/go.mod")} == module(folder, "1.3.0")
    assert repo.git("status", "--porcelain") == ""


@pytest.mark.parametrize(
    "files",
    [
        module("sub", "1.1.0"),
        module("sub", "0.0.0-00010101000000-000000000000"),
        module("testdata/one", "1.2.0"),
    ],
)
def test_older_minimums_placeholders_and_test_data_stay(repo, files):
    release(start(repo, files))
    assert {path: repo.read(path) for path in files} == files


def test_a_line_that_skipped_a_prerelease_follows_only_stable_releases(repo):
    start(repo, module("sub", "1.2.0")).commit(tags="v1.3.0-rc.1")
    release(repo, "prerelease")
    assert f"{ROOT} v1.2.0" in repo.read("sub/go.mod")
    release(repo, "release")
    assert f"{ROOT} v1.3.0 " in repo.read("sub/go.mod")


def test_a_line_that_is_raised_only_after_each_release_stays(repo):
    start(repo, module("sub", "1.1.0", replace=False)).commit(module("sub", "1.2.0", replace=False))
    release(repo)
    assert f"{ROOT} v1.2.0" in repo.read("sub/go.mod")


@pytest.mark.parametrize(
    ("folder", "version", "expected"),
    [("examples/a", "1.2.0", "1.3.0"), ("examples/a", "1.1.0", "1.1.0"), ("extra", "1.1.0", "1.3.0")],
)
def test_a_new_module_follows_unless_it_is_an_example_that_trails(repo, folder, version, expected):
    release(start(repo, {}).commit(module(folder, version)))
    assert f"{ROOT} v{expected} " in repo.read(f"{folder}/go.mod")


def test_a_module_that_uses_a_follower_from_its_folder_follows_too(repo):
    uses = f"require {ROOT}/sub v0.0.0\nreplace {ROOT}/sub => ../../sub\n"
    release(start(repo, module("sub", "1.2.0") | module("examples/demo", "1.0.0", more=uses)))
    assert f"{ROOT} v1.3.0" in repo.read("examples/demo/go.mod")


def test_quotes_line_ends_and_a_replace_of_one_version_are_kept(repo):
    text = f'module "{ROOT}/sub"\r\nrequire "{ROOT}" v1.2.0\r\nreplace (\r\n\t{ROOT} v1.2.0 => ../\r\n)\r\n'
    release(start(repo, {"sub/go.mod": text}))
    assert repo.read("sub/go.mod") == text.replace("1.2.0", "1.3.0")


def test_checksums_and_vendored_copies_get_their_commands(repo):
    generated = {"sub/go.sum": f"{ROOT} v1.2.0 h1:x=\n", "sub/vendor/modules.txt": f"# {ROOT} v1.2.0\n"}
    said = release(start(repo, module("sub", "1.2.0", replace=False) | generated)).err
    assert "run in sub: go mod tidy" in said
    assert "run in sub: go mod vendor" in said


def test_a_version_that_go_will_not_take_is_never_required(repo):
    start(repo, module("sub", "1.2.0")).commit(tags="v2.0.0").commit(module("new", "2.0.0"))
    release(repo, "minor")
    assert "v2.1.0" in repo.tags
    assert f"{ROOT} v2.0.0" in repo.read("new/go.mod")


@pytest.mark.parametrize("path", ["go.mod", "go.work"])
@pytest.mark.parametrize("text", ["<<<<<<< HEAD\nmodule a\n=======\nmodule b\n>>>>>>> x\n", "use (\n\t.\n"])
def test_a_file_that_does_not_parse_is_refused_and_reported(repo, path, text):
    start(repo, {path: text})
    assert f"{path}:1" in repo.semrel("bump", "patch", code=2).err
    assert [(one["rule"], one["path"]) for one in repo.findings()] == [("invalid-manifest", path)]
