"""What cannot be read is never taken for absent, and guessed text never reaches a commit."""

import pytest

from tests.support.faults import SEMREL, fails_cleanly, project, workspace
from tests.support.repo import package_json, pyproject

_SETUP = 'from setuptools import setup\nsetup(name="demo", version="1.2.3")\n'
_MODULE = '__version__ = "1.2.3"\n'
_LONG = "# padding\n" * 420_000
_CONFLICT = "<<<<<<< HEAD\na = 1\n=======\na = 2\n>>>>>>> other\n"
_DEMO = {"pyproject.toml": pyproject("demo", "1.2.3")}
_APP = {"package.json": package_json("app", "1.2.3")}


@pytest.mark.parametrize(
    ("others", "path", "content"),
    [
        pytest.param({}, "setup.py", _SETUP + _LONG, id="long setup.py"),
        pytest.param({}, "setup.py", _SETUP + _CONFLICT, id="conflict in setup.py"),
        pytest.param({}, "setup.py", _SETUP + "\0", id="binary setup.py"),
        pytest.param(
            {}, "setup.cfg", f"[metadata]\nname = demo\nversion = 1.2.3\n{_CONFLICT}", id="setup.cfg"
        ),
        pytest.param(_DEMO, "demo/__init__.py", _MODULE + _LONG, id="long module"),
        pytest.param(_DEMO, "demo/__init__.py", _MODULE + _CONFLICT, id="conflict in a module"),
        pytest.param({}, "VERSION", "<<<<<<< HEAD\n1.2.3\n=======\n1.3.0\n>>>>>>> other\n", id="VERSION"),
        pytest.param({}, "Chart.yaml", "apiVersion: v2\nname: demo\n", id="chart with no version"),
        pytest.param({}, "Chart.yaml", 'name: demo\nversion: ""\n', id="chart with an empty version"),
        pytest.param({}, "Chart.yaml", "name: demo\nversion:\n", id="chart with a null version"),
    ],
)
def test_the_file_with_the_version_is_refused_by_name(repo, others, path, content):
    repo.commit(others | {path: content})
    fails_cleanly(repo, "patch", says=path, code=2)
    assert [(one["severity"], one["path"]) for one in repo.findings()] == [("error", path)]


@pytest.mark.parametrize(
    ("path", "content"),
    [
        ("VERSION", "<<<<<<< HEAD\n1.2.3\n=======\n1.3.0\n>>>>>>> other\n"),
        ("CITATION.cff", "version: 1.2.3\ntitle: a: b\n"),
        (".release-please-manifest.json", '{".": "1.2.3",}'),
        ("bower.json", '{"version": "1.2.3"'),
    ],
)
def test_a_broken_file_that_may_hold_a_copy_stops_the_release_unless_it_is_kept(repo, path, content):
    repo.commit(_APP | {path: content}, tags="v1.2.3")
    assert "keep-files" in fails_cleanly(repo, "patch", says=f"error: {path}").err
    repo.commit({"semrel.toml": f'keep-files = ["{path}"]\n'}).semrel("bump", "patch")
    assert repo.read(path) == content


def test_a_broken_file_without_the_version_does_not_matter(repo):
    repo.commit(_APP | {"CITATION.cff": "title: a: b\nneeds: ^1.2.3\n"}, tags="v1.2.3").semrel(
        "bump", "patch"
    )
    assert repo.tags == ["v1.2.3", "v1.2.4"]


@pytest.mark.parametrize("path", ["package.json", "package-lock.json"])
@pytest.mark.parametrize("staged", [False, True])
def test_a_deletion_that_is_not_committed_does_not_hide_a_file(repo, path, staged):
    project(repo).write({path: None})
    if staged:
        repo.git("add", "-A")
    fails_cleanly(repo, "minor", "--allow-dirty", says=f"{path} is deleted here but not in HEAD")


def test_a_deleted_sibling_is_not_left_behind(repo):
    workspace(repo).write({"packages/p1/package.json": None, "packages/p0/index.js": None})
    fails_cleanly(repo, "major", "-p", "p0", "--allow-dirty", says="packages/p1/package.json is deleted")
    repo.git("restore", "packages/p1")
    repo.semrel("bump", "major", "-p", "p0", "--allow-dirty")


@pytest.mark.parametrize(
    ("path", "text", "encoding"),
    [
        ("semrel.toml", 'commit-message = "Выпуск {tag}"\n', "cp1251"),
        ("semrel.toml", 'tag-format = "发布-{version}"\n', "gbk"),
        ("semrel.toml", '[commands]\nbefore = [["echo", "é"]]\n', "cp1252"),
        ("pyproject.toml", '[tool.semrel]\ncommit-message = "发布 {tag}"\n', "gbk"),
    ],
)
def test_settings_in_a_code_page_are_refused(repo, path, text, encoding):
    project(repo, {path: text.encode(encoding)})
    assert "Save it as UTF-8" in fails_cleanly(repo, says=path, code=2).err
    assert path in repo.semrel("check", code=2).err


@pytest.mark.parametrize(
    ("args", "settings"), [(["-m", "Release %s"], ""), ([], 'commit-message = "Release %s"\n')]
)
def test_npms_placeholder_is_the_version(repo, args, settings):
    project(repo, {"semrel.toml": settings}).semrel("bump", "patch", *args)
    assert repo.git("log", "-1", "--format=%s") == "Release 1.2.4"


@pytest.mark.parametrize("text", ["{new_version}", "{ver}", "${version}", "{{version}}", "$version", "{tag}"])
def test_another_tools_placeholder_gets_a_warning(repo, text):
    repo.commit({"VERSION": "1.2.3\n"}, tags="v1.2.3")
    said = repo.semrel("bump", "patch", "--dry-run", "-m", f"Release {text}").err
    assert (f"has {text}, which is not one of semrel's placeholders" in said) == (text != "{tag}")


def test_piped_output_is_utf8_whatever_the_code_page(repo):
    subject = "добавить 分页 café"
    project(repo).commit(message=f"feat: {subject}")
    assert subject in repo.run(*SEMREL, "notes", env={"PYTHONIOENCODING": "cp1252"}).out
