"""What tests need to install semrel as a user would: a git URL, and wheels for working offline."""

import shutil
import subprocess
import sys
import tomllib

from tests.support.repo import Repo
from tests.support.tools import PROJECT

_PUBLISHED = ("semrel", "pyproject.toml", "README.md", "LICENSE", ".pre-commit-hooks.yaml", "action.yml")


def source_repository(path):
    """A repository with the product as it is in the work tree, committed or not."""
    repo = Repo.create(path)
    for source in (PROJECT / name for name in _PUBLISHED):
        if source.is_dir():
            shutil.copytree(source, repo.path / source.name, ignore=shutil.ignore_patterns("__pycache__"))
        elif source.exists():
            shutil.copy2(source, repo.path)
    return repo.commit()


def download_wheels(folder):
    """The build backend and the dependencies, for PIP_FIND_LINKS with PIP_NO_INDEX."""
    settings = tomllib.loads((PROJECT / "pyproject.toml").read_text())
    wanted = [*settings["build-system"]["requires"], *settings["project"]["dependencies"]]
    subprocess.run([sys.executable, "-m", "pip", "download", "-q", "-d", folder, *wanted], check=True)
    return folder
