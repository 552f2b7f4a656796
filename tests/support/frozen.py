"""Has a real package manager write a lockfile, makes a release, and runs the manager's frozen check.

No tool reaches a network: its registry is a server on the loopback interface, or is switched off.
"""

import re
import shlex
import sys
from typing import NamedTuple

from tests.support.tools import PROJECT, need, need_npm_package, unavailable

_INSTALLED = PROJECT / ".venv-tools"
_PROGRAMS = {
    "pnpm": "node/node_modules/.bin/pnpm",
    "yarn": "node/node_modules/@yarnpkg/cli-dist/bin/yarn.js",
    "yarn-1": "node/node_modules/yarn-1/bin/yarn.js",
    "bun": "node/node_modules/.bin/bun",
    "poetry": "python/bin/poetry",
    "pdm": "python/bin/pdm",
    "helm": "helm/bin/helm",
}
_IGNORED = "node_modules\ntarget\n.yarn\n.pnp.*\n.venv\n.pdm-python\n__pypackages__\n/vendor\n/p/*/vendor\n"
_IGNORED += "*.tgz\n"
_ADVICE = r"To bring it up to date, run(?: in (\S+))?: (.*)"


class Tool(NamedTuple):
    """The arguments that write a lockfile, and those of each command that fails on a stale one."""

    program: str
    lock: str
    checks: tuple[str, ...]


_PNPM = ("install -r --no-frozen-lockfile", ("install -r --frozen-lockfile",))
TOOLS = {
    "npm": Tool("npm", "install --package-lock-only", ("ci",)),
    "pnpm": Tool("pnpm", *_PNPM),
    "pnpm-10": Tool("pnpm-10", *_PNPM),
    "yarn": Tool("yarn", "install --no-immutable", ("install --immutable",)),
    "yarn-1": Tool("yarn-1", "install --offline", ("install --offline --frozen-lockfile",)),
    "bun": Tool("bun", "install", ("install --frozen-lockfile",)),
    "cargo": Tool("cargo", "metadata --format-version 1", ("metadata --locked --format-version 1",)),
    "uv": Tool("uv", "lock", ("lock --check",)),
    "poetry": Tool("poetry", "lock", ("check --lock",)),
    "pdm": Tool("pdm", "lock --update-reuse", ("lock --check",)),
    "composer": Tool("composer", "update", ("install", "validate --no-check-publish")),
    "helm": Tool("helm", "dependency update --skip-refresh", ("dependency build --skip-refresh", "lint .")),
    "go": Tool("go", "mod tidy", ("vet ./...",)),
}


class Frozen:
    def __init__(self, home, registry):
        self._env = {
            "HOME": str(home),
            **{f"XDG_{kind}_HOME": str(home / kind) for kind in ("CACHE", "CONFIG", "DATA", "STATE")},
            **{f"{tool}_config_registry": registry for tool in ("npm", "pnpm")},
            **dict.fromkeys(("NPM_CONFIG_REGISTRY", "BUN_CONFIG_REGISTRY", "PDM_PYPI_URL"), registry),
            **{f"npm_config_{name}": "false" for name in ("audit", "fund", "update_notifier")},
            "pnpm_config_update_notifier": "false",
            "NO_PROXY": "127.0.0.1",
            "YARN_ENABLE_NETWORK": "0",
            "YARN_ENABLE_TELEMETRY": "0",
            "YARN_ENABLE_HARDENED_MODE": "0",
            "YARN_ENABLE_IMMUTABLE_INSTALLS": "0",
            "DO_NOT_TRACK": "1",
            "UV_OFFLINE": "1",
            "UV_NO_CONFIG": "1",
            "UV_PYTHON": sys.executable,
            "PDM_CHECK_UPDATE": "false",
            "PDM_PYTHON": sys.executable,
            "POETRY_VIRTUALENVS_CREATE": "false",
            "POETRY_KEYRING_ENABLED": "false",
            "COMPOSER_DISABLE_NETWORK": "1",
            "COMPOSER_NO_INTERACTION": "1",
            "COMPOSER_NO_AUDIT": "1",
            "COMPOSER_ALLOW_SUPERUSER": "1",
            "GOPROXY": "off",
            "GOSUMDB": "off",
            "GOTOOLCHAIN": "local",
            "GOFLAGS": "",
        }

    def run(self, repo, program, arguments, cwd="."):
        # rustup finds its toolchains through HOME.
        env = {"CARGO_NET_OFFLINE": "true"} if program == "cargo" else self._env
        result = repo.run(_path(program), *shlex.split(arguments), cwd=cwd, env=env)
        assert result.code == 0, f"{program} {arguments}\n{result.text}"

    def release(self, repo, name, files, *, bump="major -p a", folders=(".",), tags=(), renewed_by=None):
        """With `renewed_by`, semrel must name that command. Else the tool must find nothing to change."""
        tool = TOOLS[name]
        repo.write({".gitignore": _IGNORED} | files)
        for folder in folders:
            self.run(repo, tool.program, tool.lock, folder)
        assert [one for one in repo.commit(tags=tags).findings() if one["severity"] == "error"] == []
        advice = re.findall(_ADVICE, repo.semrel("bump", *bump.split()).err)
        assert {command for _, command in advice} == ({renewed_by} if renewed_by else set())
        for folder, command in advice:
            self.run(repo, tool.program, command.partition(" ")[2], folder or ".")
        if advice:
            repo.commit()
        repo.git("clean", "-xdfq")
        for folder in folders:
            for arguments in (*tool.checks, *(() if advice else (tool.lock,))):
                self.run(repo, tool.program, arguments, folder)
        assert not (left := repo.git("diff")), left
        assert [one for one in repo.findings() if one["severity"] == "error"] == []


def _path(program):
    if program == "pnpm-10":
        return need_npm_package("pnpm") / "bin" / "pnpm.cjs"
    if program not in _PROGRAMS:
        return need(program)
    path = _INSTALLED / _PROGRAMS[program]
    return path if path.exists() else unavailable(f"{program} is not installed: see .ci/install")
