"""Releases in repositories, and under settings, that are out of the ordinary."""

import os

import pytest

from tests.support.faults import (
    SEMREL,
    assert_released,
    committed_paths,
    fails_cleanly,
    overtake,
    project,
    workspace,
)
from tests.support.repo import Repo, package_json

ODD_SETTINGS = """
[color]\nui = always\n[column]\nui = always\n[core]\nquotePath = true\nabbrev = 4\npager = false
commentChar = c
[log]\nshowSignature = true\ndecorate = full\nshowRoot = false\nfollow = true\ndate = relative
abbrevCommit = true\ndiffMerges = combined\n[format]\npretty = oneline
[diff]\nnoprefix = true\nrenames = copies\nrelative = true\nexternal = false\nignoreSubmodules = all
[status]\nbranch = true\nshort = true\nshowStash = true\nshowUntrackedFiles = all\nrenames = copies
[commit]\ncleanup = strip\nverbose = true\n[grep]\npatternType = perl\nlineNumber = true\ncolumn = true
[i18n]\ncommitEncoding = ISO-8859-1\nlogOutputEncoding = UTF-16\n[tag]\nsort = -creatordate
[submodule]\nrecurse = true
"""


def configured(*settings):
    def build(path):
        repo = Repo.create(path)
        for setting in settings:
            repo.git("config", *setting.split("="))
        return project(repo)

    return build


def sparse(path):
    repo = project(Repo.create(path), {"far/away.txt": ""})
    repo.git("sparse-checkout", "set", "--sparse-index", "near")
    return repo


def linked(path):
    project(Repo.create(path / "main")).git("worktree", "add", "-q", path / "linked")
    return Repo(path / "linked")


def with_submodule(path):
    inner, outer = project(Repo.create(path / "inner")), project(Repo.create(path / "outer"))
    outer.git("-c", "protocol.file.allow=always", "submodule", "add", "-q", inner.path, "sub")
    return outer.commit()


def odd_settings(path):
    repo = project(Repo.create(path))
    return repo.write({".git/config": repo.read(".git/config") + ODD_SETTINGS})


def odd_tags(path):
    repo = project(Repo.create(path))
    repo.git("tag", "v0.1.0", "HEAD^{tree}")
    repo.git("tag", "-am", "key", "v9.0.0", "HEAD:notes.txt")
    repo.git("tag", "-am", "inner", "inner", "v1.2.3")
    repo.git("tag", "-fam", "outer", "v1.2.3", "inner")
    return repo.tag("main", os.fsdecode(b"caf\xe9"), "line\u2028break")


def partial(kind):
    def build(path):
        origin = project(Repo.create(path / "origin")).commit({"package.json": package_json("app", "1.2.3")})
        origin.git("config", "uploadpack.allowFilter", "true")
        clone = origin.clone(path / "clone", f"--filter={kind}")
        origin.path.rename(path / "out of reach")
        return clone

    return build


def files_named_like_revisions(path):
    return project(Repo.create(path), {"HEAD": "", "v1.3.0": "", "main": ""})


KINDS = {
    "sha256": lambda path: project(Repo.create(path, "--object-format=sha256")),
    "index version 4": configured("feature.manyFiles=true"),
    "split index": configured("core.splitIndex=true"),
    "no file modes": configured("core.fileMode=false", "core.checkStat=minimal", "core.trustCtime=false"),
    "all assumed unchanged": configured("core.ignoreStat=true"),
    "sparse index": sparse,
    "linked worktree": linked,
    "has a submodule": with_submodule,
    "is a submodule": lambda path: Repo(with_submodule(path).path / "sub"),
    "odd folder": lambda path: project(Repo.create(path / "-caf\u00e9 a\nb")),
    "odd settings": odd_settings,
    "odd tags": odd_tags,
    "odd files": files_named_like_revisions,
    "blobless": partial("blob:none"),
    "treeless": partial("tree:0"),
}


@pytest.mark.parametrize(
    "dirty", [pytest.param(False, id="clean", marks=pytest.mark.slow), pytest.param(True, id="dirty")]
)
@pytest.mark.parametrize("kind", KINDS)
def test_a_release_is_rolled_back_and_made_in_any_repository(tmp_path, monkeypatch, kind, dirty):
    monkeypatch.delenv("GIT_NO_LAZY_FETCH", raising=False)
    repo = KINDS[kind](tmp_path / "kind")
    if dirty:
        repo.replace("package.json", '"app"', '"app" ').write({"notes.txt": "mine\n"}).git("add", "notes.txt")
    status, marks = repo.git("status", "--porcelain"), repo.git("ls-files", "-v")
    repo.git("update-ref", "refs/tags/v1.3.0/in-the-way", "HEAD")
    fails_cleanly(repo, "--allow-dirty", says="Everything was put back")
    repo.git("update-ref", "-d", "refs/tags/v1.3.0/in-the-way")
    repo.semrel("bump", "--allow-dirty", "--message", "c \u00e9")
    assert (repo.git("status", "--porcelain"), repo.git("ls-files", "-v")) == (status, marks)
    assert committed_paths(repo) == ["package-lock.json", "package.json"]
    old = repo.git("cat-file", "blob", "HEAD^:package.json")
    assert repo.git("cat-file", "blob", "refs/tags/v1.3.0:package.json") == old.replace("1.2.3", "1.3.0")
    assert repo.git("cat-file", "commit", "HEAD").endswith("\n\nc \u00e9")
    assert "encoding" not in repo.git("cat-file", "commit", "HEAD")


def test_a_manifest_outside_the_sparse_checkout_is_refused(repo):
    workspace(repo).git("sparse-checkout", "set", "--sparse-index", "packages/p0")
    fails_cleanly(repo, "--all", says="packages/p1/package.json is outside the sparse checkout")
    repo.semrel("bump", "-p", "p0")
    assert committed_paths(repo) == ["packages/p0/package.json"]


@pytest.mark.parametrize("mark", ["--assume-unchanged", "--skip-worktree"])
def test_changes_that_git_overlooks_stay_out_and_stay_overlooked(repo, mark):
    project(repo).git("update-index", mark, "package.json")
    marks = repo.replace("package.json", "plain", "local").git("ls-files", "-v")
    repo.semrel("bump")
    assert_released(repo)
    assert ("local" in repo.git("show", "HEAD:package.json"), repo.git("ls-files", "-v")) == (False, marks)
    assert repo.load("package.json")["description"] == "local"


@pytest.mark.parametrize("dirty", [False, True], ids=["clean", "dirty"])
@pytest.mark.parametrize(
    ("setting", "attributes"),
    [
        ("core.autocrlf=true", ""),
        ("core.safecrlf=true", "*.json text eol=crlf"),
        ("core.safecrlf=true", "*.json working-tree-encoding=UTF-16LE-BOM"),
        ("filter.loud.smudge=sed s/plain/PLAIN/", "*.json filter=loud"),
    ],
)
def test_filters_apply_as_they_do_for_git_commit(repo, setting, attributes, dirty):
    project(repo).write({".git/info/attributes": attributes, "package.json": None, "package-lock.json": None})
    repo.git("config", *setting.split("="))
    repo.git("config", "filter.loud.clean", "sed s/PLAIN/plain/")
    repo.git("checkout", ".")
    manifest, codec = repo.path / "package.json", "utf-16-le" if "UTF-16" in attributes else "ascii"
    assert manifest.read_bytes().strip() != repo.git("show", "HEAD:package.json").encode()
    if dirty:
        manifest.write_bytes(manifest.read_bytes().replace("MIT".encode(codec), "ISC".encode(codec)))
    expected = manifest.read_bytes().replace("1.2.3".encode(codec), "1.3.0".encode(codec))
    repo.semrel("bump", "--allow-dirty")
    assert manifest.read_bytes() == expected
    assert repo.git("show", "HEAD:package.json") == repo.git("show", "HEAD^:package.json").replace(
        "1.2.3", "1.3.0"
    )
    assert repo.git("status", "--short") == ("M package.json" if dirty else "")


def test_line_ends_that_were_committed_as_crlf_stay_under_autocrlf(repo):
    repo.commit({"package.json": '{\r\n"name": "app",\r\n"version": "1.2.3"\r\n}\r\n'})
    repo.git("config", "core.autocrlf", "true")
    repo.semrel("bump", "minor")
    assert repo.git("diff", "--numstat", "HEAD^", "HEAD") == "1\t1\tpackage.json"


def test_a_link_is_followed_and_modes_are_kept(repo):
    repo.write({"real/manifest.json": package_json("app", "1.2.3")})
    (repo.path / "real/manifest.json").chmod(0o750)
    (repo.path / "package.json").symlink_to("real/manifest.json")
    repo.commit(tags="v1.2.3").semrel("bump", "minor")
    assert (repo.path / "package.json").is_symlink()
    assert (repo.path / "real/manifest.json").stat().st_mode & 0o777 == 0o750
    assert repo.git("diff", "--numstat", "--summary", "HEAD^", "HEAD") == "1\t1\treal/manifest.json"


@pytest.mark.parametrize(
    ("link", "target", "says"),
    [
        ("package.json", "../outside.json", "leads out of the work tree"),
        ("package.json", ".git/inside.json", "leads out of the work tree"),
        ("package.json", "ignored.json", "git does not track ignored.json"),
        ("CHANGELOG.md", "../missing.md", "leads out of the work tree"),
    ],
)
def test_a_link_to_what_git_cannot_commit_is_refused(repo, link, target, says):
    manifest = package_json("app", "1.2.3")
    repo.write({".gitignore": "ignored.json", target if link == "package.json" else "package.json": manifest})
    (repo.path / link).symlink_to(target)
    fails_cleanly(repo.commit(), "minor", "--changelog", says=says)
    assert repo.load("package.json") == manifest


@pytest.mark.parametrize("dirty", [False, True], ids=["clean", "dirty"])
def test_names_are_never_taken_for_options_patterns_or_lines(repo, dirty):
    names = ["-dash", "a b", "caf\u00e9", "new\nline", 'quo"te', ":(top)*", os.fsdecode(b"caf\xe9")]
    paths = [f"{name}/package.json" for name in names]
    repo.write({path: package_json(f"p{n}", "1.2.3", license="MIT") for n, path in enumerate(paths)})
    repo.commit({"package.json": package_json("root", private=True, workspaces=["*"])}, tags="v1.2.3")
    repo.commit({f"{names[3]}/index.js": ""}, "feat: add index")
    for path in paths if dirty else ():
        repo.replace(path, "MIT", "ISC")
    repo.hook("reference-transaction", "! grep -q refs/tags")
    fails_cleanly(repo, "--allow-dirty", says="put back")
    repo.hook("reference-transaction", "true").semrel("bump", "--allow-dirty")
    assert sorted(committed_paths(repo)) == sorted(paths)
    assert {repo.load(path)["version"] for path in paths} == {"1.3.0"}


def test_the_environment_may_name_the_repository(repo):
    project(repo, {"folder/file": ""})
    env = {"GIT_DIR": "../.git", "GIT_WORK_TREE": ".."}
    assert repo.run(*SEMREL, "bump", cwd="folder", env=env).code == 0
    assert_released(repo)


def test_git_may_speak_another_language(repo, monkeypatch, tmp_path):
    remote = project(repo).add_remote()
    overtake(repo, remote.clone(tmp_path / "other").commit())
    monkeypatch.setenv("LC_ALL", "C.UTF-8")
    monkeypatch.setenv("LANGUAGE", "de")
    if "On branch" in repo.git("status"):
        pytest.skip("git has no German here")
    assert "git pull" in repo.semrel("bump", "--push", code=1).err
    assert_released(repo)
