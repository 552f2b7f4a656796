"""`semrel-hook` by itself, and the definitions that name it."""

import re
import sys

import pytest
import yaml

from semrel.ecosystems import MARKERS, plain
from tests.support.findings import manifest
from tests.support.tools import PROJECT, need

_STALE = manifest("package.json", "1.1.0") | {"package-lock.json": {"version": "1.0.0"}}
_READ = [
    *(name for names in MARKERS.values() for name in names),
    *plain.VERSION_FILES,
    plain.RELEASE_PLEASE,
    *("package-lock.json", "npm-shrinkwrap.json", "pnpm-lock.yaml", "Cargo.lock", "uv.lock", "poetry.lock"),
    *(
        "composer.lock",
        "Chart.lock",
        "lerna.json",
        "CITATION.cff",
        "semrel.toml",
        "__init__.py",
        "_version.py",
    ),
]


def hooks(name):
    settings = yaml.safe_load((PROJECT / name).read_text())
    listed = (
        settings
        if isinstance(settings, list)
        else [hook for repo in settings["repos"] for hook in repo["hooks"]]
    )
    return {hook["id"]: hook for hook in listed}


@pytest.mark.parametrize("hook", ["semrel-check", "semrel-fix"])
def test_files_that_semrel_reads_are_relevant(hook):
    relevant = re.compile(hooks(".pre-commit-hooks.yaml")[hook]["files"]).search
    assert [name for name in _READ if not (relevant(name) and relevant(f"packages/a/{name}"))] == []
    assert not any(map(relevant, ["README.md", "src/conversion.py", "my-package.json", "package.json.md"]))


def test_native_hook_reads_what_is_being_committed(repo):
    repo.hook("pre-commit", "exec semrel-hook").write(_STALE).git("add", ".")
    repo.write({"package-lock.json": {"version": "1.1.0"}})
    assert repo.run("semrel-hook").code == 0
    assert "error[stale-lockfile]" in repo.run("git", "commit", "-m", "Bad").text
    repo.git("commit", "-am", "Good")


@pytest.mark.parametrize("options", [["--fix"], ["--fix", "--strict"]])
def test_fixer_fails_only_when_it_changed_a_file(repo, options):
    first = repo.commit(_STALE).run("semrel-hook", *options)
    assert (first.code, "commit again" in first.err) == (1, True)
    assert repo.run("semrel-hook", *options).code == 0


def test_hook_starts_without_typer(repo):
    result = repo.commit(_STALE).run(sys.executable, "-X", "importtime", "-m", "semrel.hook")
    assert "semrel.rules" in result.err
    assert not re.search(r"\| +(typer|rich)$", result.err, re.MULTILINE)


def test_this_repository_uses_its_own_hook(repo, tmp_path):
    own = hooks(".pre-commit-config.yaml")["semrel-check"]
    files = {name: (PROJECT / name).read_bytes() for name in (".pre-commit-config.yaml", "pyproject.toml")}
    repo.commit(files | {"semrel/__init__.py": (PROJECT / "semrel" / "__init__.py").read_bytes()})
    command = (need("pre-commit"), "run", own["id"], "--all-files")
    home = {"PRE_COMMIT_HOME": str(tmp_path / "home")}
    assert "Passed" in repo.run(*command, env=home).out
    repo.replace("pyproject.toml", '\nversion = "', '\nversion = "9')
    assert "error[version-mismatch]" in repo.run(*command, env=home).out
