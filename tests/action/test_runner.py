"""Runners that are not GitHub's own machines."""

import pytest

from tests.support.tools import PROJECT

ANOTHERS = {"GIT_TEST_ASSUME_DIFFERENT_OWNER": "1"}
# Like the Python of actions/setup-python, it starts only if it finds its library.
PYTHON = """#!/bin/bash
IFS=: read -ra folders <<<"$LD_LIBRARY_PATH"
[[ -e ${folders[0]}/libpython3.13.so.1.0 ]] || { echo "libpython3.13.so.1.0: cannot open" >&2; exit 127; }
if [[ $3 == venv ]]; then mkdir -p "$5/bin" && cp "$0" "$5/bin/python"; fi
"""


def test_checkout_of_another_user_is_trusted_for_this_step_alone(hub, tmp_path):
    job, settings = hub.checkout(), tmp_path / "gitconfig"
    text = f"[user]\nname = Own\nemail = own@example.com\n[safe]\ndirectory = {hub.remote.path}\n"
    settings.write_text(text)
    env = ANOTHERS | {"GIT_CONFIG_GLOBAL": str(settings)}
    assert hub.run(job, command="bump", env=env).outputs["released"] == "true"
    assert hub.remote.git("log", "-1", "--format=%an") == "Own"
    assert settings.read_text() == text
    assert "safe.directory" in job.run("git", "status", env=env).err


@pytest.mark.parametrize("has_library", [True, False])
def test_python_from_setup_python_gets_its_library_or_its_error_is_shown(repo, has_library):
    repo.write({"py/bin/python": PYTHON, "output": ""})
    if has_library:
        repo.write({"py/lib/libpython3.13.so.1.0": ""})
    (repo.path / "py/bin/python").chmod(0o755)
    env = dict.fromkeys(("RUNNER_TEMP", "GITHUB_ACTION_PATH"), str(repo.path))
    env |= {"GITHUB_OUTPUT": str(repo.path / "output"), "LD_LIBRARY_PATH": ""}
    done = repo.run("bash", PROJECT / "semrel/action/install.sh", repo.path / "py/bin/python", env=env)
    assert done.code == 0, done.text
    assert ("cannot open" in done.out) != has_library
    assert (f"libraries={repo.path}/py/bin/../lib\n" in repo.read("output")) == has_library
