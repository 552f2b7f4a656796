"""Installed outside the checkout, semrel makes a release."""

import sys

import pytest

from tests.support.repo import package_json
from tests.support.tools import need


@pytest.mark.slow
@pytest.mark.parametrize("origin", ["wheel", "git URL"])
def test_an_installed_semrel_makes_a_release(repo, source, wheels, tmp_path, origin):
    def run(*command):
        offline = {"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": str(wheels)}
        result = repo.run(*command, env=offline)
        assert result.code == 0, result.text
        return result

    wanted = f"git+{source.path.as_uri()}"
    if origin == "wheel":
        run(
            need("uv"),
            "build",
            "--offline",
            "--no-index",
            "--find-links",
            wheels,
            "--python",
            sys.executable,
            "-o",
            tmp_path / "dist",
            source.path,
        )
        (wanted,) = (tmp_path / "dist").glob("*.whl")
    run(sys.executable, "-m", "venv", "--without-pip", tmp_path / "venv")
    scripts = tmp_path / "venv" / "bin"
    run(sys.executable, "-m", "pip", "--python", scripts / "python", "install", "-q", "--no-compile", wanted)

    repo.commit({"package.json": package_json("app", "1.2.3")}, tags="v1.2.3")
    assert run(scripts / "semrel", "bump", "minor", "--json").json["released"]
    assert repo.git("show", "v1.3.0:package.json").count("1.3.0") == 1
    assert run(scripts / "semrel-hook").err == "No findings.\n"
