"""action.yml, this repository's workflows and those in the manual."""

import re
import subprocess
from typing import get_args

import pytest
import yaml

from semrel.action.report import State
from tests.support.action import ACTION
from tests.support.tools import PROJECT, need

MANUAL = (PROJECT / "docs" / "action.md").read_text()
OWN = sorted((PROJECT / ".github" / "workflows").glob("*.yml"))
EXAMPLES = re.findall(r"(?s)```yaml\n(.*?)```", MANUAL + (PROJECT / "docs" / "pull-requests.md").read_text())
(PIPELINE,) = (text for text in EXAMPLES if "CI_COMMIT_BRANCH" in text)
WORKFLOWS = [*(text for text in EXAMPLES if text != PIPELINE), *(path.read_text() for path in OWN)]


def assert_passes(program, *arguments):
    done = subprocess.run([need(program), *arguments], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr


def documented(heading):
    """The first two columns of the manual's table with that heading."""
    table = MANUAL.partition(f"\n\n| {heading} |")[2].partition("\n\n")[0]
    return {name: about.strip(" `") for name, about in re.findall(r"(?m)^\| `(\S+)` \|([^|]*)", table)}


def test_zizmor_has_no_findings():
    assert_passes("zizmor", "--offline", PROJECT / "action.yml")
    # Its one lesser finding is `uses: ./`, by which a pull request tries its own Action.
    assert_passes("zizmor", "--offline", "--min-severity=medium", *OWN)


def test_action_and_workflows_fit_githubs_schemas(tmp_path):
    for number, text in enumerate(WORKFLOWS):
        (tmp_path / f"{number}.yml").write_text(text)
    assert_passes("check-jsonschema", "--builtin-schema=vendor.github-workflows", *tmp_path.iterdir())
    assert_passes("check-jsonschema", "--builtin-schema=vendor.github-actions", PROJECT / "action.yml")


def test_pipeline_fits_gitlabs_schema(tmp_path):
    (tmp_path / "pipeline.yml").write_text(PIPELINE)
    assert_passes("check-jsonschema", "--builtin-schema=vendor.gitlab-ci", tmp_path / "pipeline.yml")


def test_pipeline_makes_git_push_with_the_access_token_and_not_the_jobs(repo):
    """GitLab's runner puts the job's token into the project's URL by `insteadOf`, or into a helper."""
    server = "https://gitlab.invalid"
    url = f"{server}/acme/app"
    runners = f"""[url "https://gitlab-ci-token:job@gitlab.invalid"]\ninsteadOf = {server}
        [credential "{server}"]\nusername = gitlab-ci-token\nhelper = "!echo password=job; :"
    """
    repo.write({".git/runner.conf": runners}).git("config", "credential.interactive", "never")
    repo.git("config", "include.path", "runner.conf")
    repo.git("remote", "add", "origin", f"{url}.git")
    env = {
        "CI_SERVER_URL": server,
        "CI_PROJECT_URL": url,
        "CI_SERVER_PROTOCOL": "https",
        "GITLAB_TOKEN": "own",
    }
    script = [line for line in yaml.safe_load(PIPELINE)["release"]["script"] if line.startswith("git ")]
    assert repo.run("sh", "-ec", "\n".join(script), env=env).code == 0
    pushed_to = repo.git("remote", "get-url", "--push", "origin")
    assert pushed_to == "https://semrel@gitlab.invalid/acme/app.git"
    assert "password=own" in repo.git("credential", "fill", stdin=f"url={pushed_to}\n".encode(), env=env)


@pytest.mark.parametrize("text", WORKFLOWS, ids=range(len(WORKFLOWS)))
def test_workflow_uses_only_what_the_action_has(text):
    steps = [step for job in yaml.safe_load(text)["jobs"].values() for step in job["steps"]]
    ours = [step for step in steps if step.get("uses") in ("./", "OWNER/semrel@REF")]
    assert ours
    assert {name for step in ours for name in step.get("with", ())} <= ACTION["inputs"].keys()
    assert set(re.findall(r"steps\.semrel\.outputs\.([\w-]+)", text)) <= ACTION["outputs"].keys()


def test_manual_has_every_input_output_and_state():
    assert documented("Input") == {name: about.get("default", "") for name, about in ACTION["inputs"].items()}
    assert documented("Output").keys() == ACTION["outputs"].keys()
    assert documented("`state`").keys() == set(get_args(State))


def test_every_input_and_output_is_passed_through():
    passed = ACTION["runs"]["steps"][-1]["env"]
    for name in ACTION["inputs"]:
        assert passed[f"SEMREL_INPUT_{name.upper().replace('-', '_')}"] == f"${{{{ inputs.{name} }}}}"
    for name, about in ACTION["outputs"].items():
        assert about["value"].startswith(f"${{{{ steps.semrel.outputs.{name} ")
