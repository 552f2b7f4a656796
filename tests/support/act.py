"""Runs a workflow with act, on this machine and without a network."""

import json
import os
import socket
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple
from urllib.parse import urlsplit

import yaml

from tests.support.action import ACTION, Command
from tests.support.forge import TOKEN
from tests.support.tools import need, unavailable

_SETUP_PYTHON = next(step["uses"] for step in ACTION["runs"]["steps"] if "uses" in step)
_OFFLINE = (
    "--action-offline-mode",
    "--no-cache-server",
    "--artifact-server-addr=127.0.0.1",
    "--cache-server-addr=127.0.0.1",
)


class Job(NamedTuple):
    code: int
    records: list
    log: str

    @property
    def annotations(self):
        found = (r for r in self.records if r.get("command") in ("error", "warning", "notice"))
        return [Command(record["command"], record["kvPairs"], record["arg"]) for record in found]

    @property
    def summary(self):
        return "".join(record["content"] for record in self.records if record.get("command") == "summary")


def run_job(folder, steps, *, action, wheels, python, event=None, path=(), forge=None):
    """Run `steps` on a copy of `folder`. `action` is OWNER/semrel@REF, and setup-python gives `python`."""
    command = [need("act"), "push", "--json", *_OFFLINE]
    scratch = folder.with_name("act")
    scratch.mkdir()
    workflow = {"on": "push", "jobs": {"job": {"runs-on": "ubuntu-latest", "steps": steps}}}
    (scratch / "workflow.yml").write_text(yaml.safe_dump(workflow))
    (scratch / "event.json").write_text(json.dumps(event or {"ref": "refs/heads/main"}))
    # act would name the real GitHub.
    named = (
        forge.env if forge else dict.fromkeys(("GITHUB_API_URL", "GITHUB_SERVER_URL"), "http://127.0.0.1:9")
    )
    command += [
        f"--workflows={scratch / 'workflow.yml'}",
        f"--eventpath={scratch / 'event.json'}",
        "--platform=ubuntu-latest=-self-hosted",
        f"--secret=GITHUB_TOKEN={TOKEN}",
        *(f"--env={name}={value}" for name, value in named.items() if name != "GITHUB_TOKEN"),
        "--env=PIP_NO_INDEX=1",
        f"--env=PIP_FIND_LINKS={wheels}",
        f"--local-repository=OWNER/semrel@REF={action}",
        f"--local-repository={_SETUP_PYTHON}={_setup_python(scratch / 'setup-python', python)}",
    ]
    env = os.environ | {
        "ACT_DISABLE_VERSION_CHECK": "1",
        "GIT_CONFIG_GLOBAL": os.devnull,
        "PATH": os.pathsep.join([*map(str, path), os.environ["PATH"]]),
        **{f"XDG_{kind}_HOME": str(scratch / kind.lower()) for kind in ("CACHE", "CONFIG", "DATA")},
    }
    options = {"cwd": folder, "env": env, "stdin": subprocess.DEVNULL, "text": True}
    options |= {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
    with _start_without_network(command, forge, options) as done:
        lines = done.communicate()[0].split("\n")
    records = [json.loads(line) for line in lines if line.startswith("{")]
    log = [record["msg"].rstrip() for record in records] + [line for line in lines if line[:1] != "{"]
    return Job(done.returncode, records, "\n".join(log))


def _start_without_network(command, forge, options):
    if forge is None:
        return subprocess.Popen([*_without_network(), *command], **options)
    ours, theirs = socket.socketpair()
    with ours:
        with theirs:
            script = Path(__file__).with_name("forge_listener.py")
            listen = [sys.executable, "-I", script, str(theirs.fileno()), str(urlsplit(forge.url).port)]
            command = [*_without_network(), *listen, *command]
            process = subprocess.Popen(command, pass_fds=[theirs.fileno()], **options)
        (listener,) = socket.recv_fds(ours, 1, 1)[1]
    forge.move_to(socket.socket(fileno=listener))
    return process


def _without_network():
    """act opens a socket towards a public address whenever it starts, so it gets an empty namespace."""
    for options in (["--net"], ["--net", "--map-root-user"]):
        if subprocess.run([need("unshare"), *options, "true"], capture_output=True).returncode == 0:
            return [need("unshare"), *options]
    return unavailable("no network namespace can be made here")


def _setup_python(folder, python):
    """act downloads every action that a composite names, even one that it then skips."""
    step = {
        "id": "find",
        "shell": "bash",
        "env": {"UPDATE": "${{ inputs.update-environment }}", "FOUND": str(python)},
        "run": 'test "$UPDATE" = false; echo "setup-python ran"; echo "path=$FOUND" >>"$GITHUB_OUTPUT"',
    }
    action = {
        "name": "setup-python",
        "description": "A stand-in.",
        "inputs": {name: {"description": name} for name in ("python-version", "update-environment")},
        "outputs": {"python-path": {"description": "path", "value": "${{ steps.find.outputs.path }}"}},
        "runs": {"using": "composite", "steps": [step]},
    }
    folder.mkdir()
    (folder / "action.yml").write_text(yaml.safe_dump(action))
    return folder
