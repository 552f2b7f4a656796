"""Runs the Action's Python as a runner would, on checkouts such as actions/checkout makes."""

import json
import os
import re
import sys
import tempfile
from contextlib import ExitStack, chdir, redirect_stderr, redirect_stdout
from typing import NamedTuple
from unittest.mock import patch

import yaml

from semrel.action.__main__ import main
from tests.support.forge import TOKEN
from tests.support.repo import Repo
from tests.support.tools import PROJECT

ACTION = yaml.safe_load((PROJECT / "action.yml").read_text())
BOT = "github-actions[bot] <41898282+github-actions[bot]@users.noreply.github.com>"


class Command(NamedTuple):
    """A workflow command that the runner would obey."""

    name: str
    properties: dict
    message: str


class Step(NamedTuple):
    code: int
    outputs: dict
    commands: list
    summary: str
    log: str

    @property
    def json(self):
        return json.loads(self.outputs["json"])

    def said(self, level):
        return "\n".join(command.message for command in self.commands if command.name == level)

    def pick(self, *names):
        return tuple(self.outputs[name] for name in names)


class Hub:
    """A bare repository in GitHub's place, the clone where people work, and the jobs' checkouts."""

    def __init__(self, author):
        self.author = author
        self.remote = author.add_remote()
        self._jobs = 0

    def push(self, message, files=None):
        self.author.git("pull", "-q", "--no-rebase", "--tags", "--force")
        self.author.commit(files, message).git("push", "-q", "origin", "main")
        return self.author.head

    def checkout(self, commit=None, ref="refs/heads/main", *, deep=False):
        """One commit and no tags unless `deep`. A tag arrives as a lightweight one, as before v6.0.2."""
        self._jobs += 1
        job = Repo.create(self.author.path.with_name(f"job-{self._jobs}") / "work")
        commit = commit or self.remote.git("rev-parse", f"{ref}^{{commit}}")
        local = ref.replace("refs/heads/", "refs/remotes/origin/").replace("refs/pull/", "refs/remotes/pull/")
        job.git("remote", "add", "origin", self.remote.path.as_uri())
        if deep:
            job.git("fetch", "-q", "--tags", "origin")
        job.git("fetch", "-q", "--no-tags", *([] if deep else ["--depth=1"]), "origin", f"+{commit}:{local}")
        branch = ["-B", ref.removeprefix("refs/heads/")] if ref.startswith("refs/heads/") else []
        job.git("checkout", "-q", "--force", *branch, local)
        return job

    def run(self, job=None, *, code=0, env=None, attempt=1, **inputs):
        """One step, by default on a new checkout. Inputs have their defaults from action.yml."""
        job = job or self.checkout()
        output, summary = job.path.with_name("output"), job.path.with_name("summary")
        for file in (output, summary):
            file.write_text("")
        given = {name: about.get("default", "") for name, about in ACTION["inputs"].items()}
        given |= {"token": TOKEN} | {name.replace("_", "-"): text for name, text in inputs.items()}
        variables = {
            variable: given[named[1]]
            for variable, value in ACTION["runs"]["steps"][-1]["env"].items()
            if (named := re.fullmatch(r"\$\{\{ inputs\.(\S+) \}\}", value))
        }
        variables |= {
            "GIT_CONFIG_GLOBAL": os.devnull,
            "GITHUB_WORKSPACE": str(job.path),
            "GITHUB_OUTPUT": str(output),
            "GITHUB_STEP_SUMMARY": str(summary),
            "GITHUB_EVENT_NAME": "push",
            "GITHUB_REF": "refs/heads/main",
            "GITHUB_SHA": job.run("git", "rev-parse", "HEAD").out.strip(),
            "GITHUB_RUN_ATTEMPT": str(attempt),
        }
        ended, log = _run_step(job.path, variables | (env or {}))
        assert ended == code, log
        outputs = _read_outputs(output.read_bytes().decode())
        assert outputs.keys() == ACTION["outputs"].keys()
        return Step(ended, outputs, list(_obeyed(log)), summary.read_text(), log)


def _run_step(folder, variables):
    """In this process, which is quicker. The log also has what other programs print."""
    with ExitStack() as stack:
        log = stack.enter_context(tempfile.TemporaryFile())
        for descriptor, redirect in ((1, redirect_stdout), (2, redirect_stderr)):
            saved = os.dup(descriptor)
            stack.callback(os.close, saved)
            stack.callback(os.dup2, saved, descriptor)
            os.dup2(log.fileno(), descriptor)
            stream = stack.enter_context(open(descriptor, "w", encoding="utf-8", closefd=False))
            stack.enter_context(redirect(stream))
        stack.enter_context(chdir(folder))
        stack.enter_context(patch.dict(os.environ, variables))
        code = main()
        sys.stdout.flush()
        log.seek(0)
        return code, os.fsdecode(log.read())


def _read_outputs(text):
    records = list(re.finditer(r"(?s)([\w-]+)<<([^\n]+)\n(.*?)\n\2\n", text))
    assert "".join(record[0] for record in records) == text
    return {record[1]: record[3] for record in records}


def _obeyed(log):
    resume = None
    for line in re.split(r"\r\n?|\n", log):
        command = re.match(r"\s*::([^\s:]+) ?(.*?)::(.*)", line) or re.search(
            r"##\[([\w-]+) ?(.*?)\](.*)", line
        )
        if not command:
            continue
        name, listed, message = command.groups()
        if resume:
            resume = None if name == resume else resume
        elif name == "stop-commands":
            resume = message
        else:
            pairs = (pair.split("=", 1) for pair in listed.split(",") if pair)
            yield Command(name, {key: _unescaped(value) for key, value in pairs}, _unescaped(message))
    assert resume is None


def _unescaped(text):
    return re.sub(r"%(0D|0A|3A|2C|25)", lambda code: chr(int(code[1], 16)), text)
