"""The real action.yml under act. Each job installs semrel, so there are few, with many steps."""

import json
import os
import shlex
import shutil
import sys
from pathlib import Path

import pytest

from tests.support.act import run_job
from tests.support.action import ACTION, BOT
from tests.support.repo import package_json

pytestmark = pytest.mark.slow

AWKWARD = """it's "$(touch made)" ::set-output name=version::9"""
CHECKOUT = {"uses": "actions/checkout@v7"}


def semrel(name, uses="OWNER/semrel@REF", **inputs):
    return {"id": name, "uses": uses, "with": inputs, "continue-on-error": True}


def keep(folder):
    """A step that saves what later steps of a job would see."""
    script = f"""cd "$GITHUB_WORKSPACE"; kept={shlex.quote(str(folder))}
        printf %s "$STEPS" >"$kept/steps"
        printf %s "$PATH" >"$kept/path-after"
        git status --short --ignored >"$kept/status"
    """
    return {"run": script, "env": {"STEPS": "${{ toJSON(steps) }}"}}


def kept_steps(folder):
    return json.loads((folder / "steps").read_text())


@pytest.fixture
def old_python(tmp_path):
    """A folder whose `python3` and `python` will not do: 3.10 where that is installed, else broken ones."""
    pyenv = Path(os.environ.get("PYENV_ROOT", Path.home() / ".pyenv"))
    found = filter(None, [*pyenv.glob("versions/3.10*/bin/python3"), shutil.which("python3.10")])
    python = next(found, shutil.which("false"))
    (tmp_path / "old").mkdir()
    for name in ("python", "python3"):
        (tmp_path / "old" / name).symlink_to(python)
    return tmp_path / "old"


def test_job_checks_computes_and_releases(hub, github, source, wheels, tmp_path):
    trap = "raise SystemExit('imported from the repository')\n"
    traps = dict.fromkeys(("semrel/__init__.py", "git.py", "yaml.py", "venv.py", "pip.py"), trap)
    hub.push(f"fix: {AWKWARD}", {**traps, "package.json": package_json("app", "v1.2.3")})
    steps = [
        CHECKOUT,
        {"run": f'printf %s "$PATH" >{shlex.quote(str(tmp_path / "path-before"))}'},
        semrel("check", strict=True) | {"env": {"PYTHONPATH": "${{ github.workspace }}"}},
        semrel("next", command="next", preid="rc", **{"identifier-base": 1}),
        semrel("bump", command="bump", message=f"{AWKWARD}\n\n{{tag}}", **{"github-release": True}),
        keep(tmp_path),
    ]
    folder = hub.checkout().path
    job = run_job(folder, steps, action=source.path, wheels=wheels, python="unused", forge=github)
    assert job.code == 0, job.log
    done = kept_steps(tmp_path)
    assert [done[name]["outcome"] for name in ("check", "next", "bump")] == [
        "failure",
        "success",
        "success",
    ], job.log
    check, coming, bump = (done[name]["outputs"] for name in ("check", "next", "bump"))

    assert json.loads(check["json"])["findings"][0]["rule"] == "unclean-version"
    (warning,) = job.annotations
    assert (warning.name, warning.properties["file"], warning.properties["line"]) == (
        "warning",
        "package.json",
        "3",
    )
    assert (coming["version"], coming["prerelease"], coming["released"]) == ("1.3.0-rc.1", "true", "false")
    assert (bump["released"], bump["version"], bump["commit"]) == ("true", "1.3.0", hub.remote.head)
    assert all(bump[name] for name in ACTION["outputs"] if not name.startswith("pull-request"))
    assert AWKWARD in bump["notes"]
    assert all(
        text in job.summary for text in ("1 warning", "next release is v1.3.0-rc.1", "Released v1.3.0")
    )

    assert hub.remote.tags == ["v1.2.3", "v1.3.0"]
    assert hub.remote.git("log", "-1", "--format=%an <%ae>%n%B") == f"{BOT}\n{AWKWARD}\n\nv1.3.0"
    assert github.published["v1.3.0"].notes == bump["notes"]

    assert job.log.count("Installed semrel on") == 1
    assert "setup-python ran" not in job.log.split("\n")
    assert (tmp_path / "path-after").read_text() == (tmp_path / "path-before").read_text()
    assert (tmp_path / "status").read_text() == ""


def test_job_tags_the_merged_pull_request_and_opens_the_next(hub, github, source, wheels, tmp_path):
    hub.run(command="pr", env=github.variables)
    landed = github.merge("squash", "Ship it")
    hub.push("fix: mend it")
    steps = [CHECKOUT, semrel("pr", command="pr", **{"github-release": True}), keep(tmp_path)]
    job = run_job(
        hub.checkout().path, steps, action=source.path, wheels=wheels, python="unused", forge=github
    )
    done = kept_steps(tmp_path)["pr"]
    assert (job.code, done["outcome"]) == (0, "success"), job.log
    names = ("state", "released", "tag", "commit", "pull-request-number")
    assert [done["outputs"][name] for name in names] == ["released", "true", "v1.3.0", landed, "2"]
    assert hub.remote.git("rev-parse", "v1.3.0^{}") == landed
    assert [pull.title for pull in github.open_pulls] == ["chore(release): v1.3.1"]
    assert list(github.published) == ["v1.3.0"]
    assert (tmp_path / "status").read_text() == ""


def test_own_folder_checks_a_tag_on_a_runner_with_an_old_python(source, wheels, old_python, tmp_path):
    project = source.clone(tmp_path / "job" / "work").tag("v99.0.0")
    steps = [
        CHECKOUT,
        semrel("tag", "./"),
        semrel("next", "./", command="next", level="100.0.0"),
        keep(tmp_path),
    ]
    options = {"python": sys.executable, "path": [old_python], "event": {"ref": "refs/tags/v99.0.0"}}
    job = run_job(project.path, steps, action=source.path, wheels=wheels, **options)
    assert job.code == 0, job.log
    done = kept_steps(tmp_path)
    assert (done["tag"]["outcome"], done["next"]["outputs"]["tag"]) == ("failure", "v100.0.0"), job.log
    faults = {(error.properties["title"], error.properties["file"]) for error in job.annotations}
    assert ("semrel tag-mismatch", "pyproject.toml") in faults
    assert job.log.split("\n").count("setup-python ran") == 1
    assert (tmp_path / "status").read_text() == ""
