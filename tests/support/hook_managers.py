"""pre-commit and prek, set up to install semrel from a git URL without the network."""

import os
import sys
from pathlib import Path

from tests.support.tools import need


class Manager:
    """pre-commit or prek, which installs semrel from a git URL as it would for a user."""

    def __init__(self, name, source):
        self.name = name
        self._program = need(name)
        self._source = source

    def run(self, repo, *args):
        return repo.run(self._program, *args)

    def configure(self, repo, *hooks):
        """Each hook is an id, or the inside of its YAML mapping."""
        entries = "".join(f"      - {{id: {hook}}}\n" for hook in hooks)
        origin = f"  - repo: {self._source.path.as_uri()}\n    rev: {self._source.head}\n"
        return repo.write({".pre-commit-config.yaml": f"repos:\n{origin}    hooks:\n{entries}"})

    def install(self, repo, *kinds):
        result = self.run(repo, "install", *(f"--hook-type={kind}" for kind in kinds))
        assert result.code == 0, result.text
        return repo


def offline_settings(home, wheels):
    need("uv")
    # The wheels are for this Python. prek passes over a virtual environment's, and takes the next on PATH.
    own = Path(sys.executable)
    return {
        "PATH": os.pathsep.join([str(own.parent), str(own.resolve().parent), os.environ["PATH"]]),
        "PRE_COMMIT_HOME": home / "pre-commit",
        "PREK_HOME": home / "prek",
        "PREK_UV_SOURCE": "pip",
        "PIP_NO_INDEX": 1,
        "PIP_FIND_LINKS": wheels,
        "PIP_NO_COMPILE": 0,  # pip reads this one backwards. Bytecode is cached on first use instead.
        "PYTHONDONTWRITEBYTECODE": "",
        "UV_OFFLINE": 1,
        "UV_FIND_LINKS": wheels,
        "UV_CACHE_DIR": home / "uv",
        "UV_PYTHON_DOWNLOADS": "never",
        "VIRTUALENV_NO_PERIODIC_UPDATE": 1,
    }
