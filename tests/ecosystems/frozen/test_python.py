"""uv, Poetry and PDM take a release's lockfile, or the one that the named command makes of it."""

import pytest

from tests.support.repo import pyproject

pytestmark = pytest.mark.slow

PDM = "pdm lock --update-reuse"


def project(folder, name, version, *needs, more=""):
    text = pyproject(name, version, f'requires-python = ">=3.11"\ndependencies = {list(needs)!r}\n{more}')
    return {f"{folder}/pyproject.toml": text}


def uv_path(**paths):
    return "[tool.uv.sources]\n" + "".join(f'{name} = {{ path = "{to}" }}\n' for name, to in paths.items())


A = project("p/a", "a", "1.2.3")
UV = '[tool.uv.workspace]\nmembers = ["p/*"]\n[tool.uv.sources]\na = { workspace = true }\n'
TAG = {"tags": "a-v1.2.3"}


@pytest.mark.parametrize("setting", ["", "override-dependencies", "constraint-dependencies"])
def test_uv_workspace(repo, frozen, setting):
    more = f'[tool.uv]\n{setting} = ["a>=1.2,<2"]\n' if setting else ""
    frozen.release(repo, "uv", A | project(".", "app", "0.1.0", "a>=1.2.3,<2", more=more + UV), **TAG)


def test_uv_example_with_a_lockfile_of_its_own(repo, frozen):
    demo = project("examples/demo", "demo", "0.1.0", "a~=1.2", more=uv_path(a="../.."))
    frozen.release(repo, "uv", project(".", "a", "1.2.3") | demo, folders=(".", "examples/demo"))


def test_uv_neighbour_that_reaches_the_package_through_another(repo, frozen):
    b = project("p/b", "b", "0.4.0", "a>=1.2,<2", more=uv_path(a="../a"))
    c = project("p/c", "c", "0.5.0", "b", more=uv_path(b="../b"))
    frozen.release(repo, "uv", A | b | c, folders=("p/b", "p/c"))


def test_poetry_package(repo, frozen):
    frozen.release(repo, "poetry", project(".", "a", "1.2.3"))


def test_poetry_path_dependency(repo, frozen):
    b = project("p/b", "b", "0.4.0", more='[tool.poetry.group.dev.dependencies]\na = { path = "../a" }\n')
    frozen.release(repo, "poetry", A | b, folders=["p/b"])


def test_poetry_range_on_a_path_dependency(repo, frozen):
    b = project("p/b", "b", "0.4.0", "a>=1.2,<2", more='[tool.poetry.dependencies]\na = { path = "../a" }\n')
    frozen.release(repo, "poetry", A | b, folders=["p/b"], renewed_by="poetry lock")


def test_pdm_package(repo, frozen):
    frozen.release(repo, "pdm", project(".", "a", "1.2.3"))


@pytest.mark.parametrize("level", ["major", "minor"])
def test_pdm_workspace(repo, frozen, level):
    root = project(".", "app", "0.1.0", "a>=1.2.3,<2", more='[tool.pdm.workspace]\nmembers = ["p/*"]\n')
    renewed_by = PDM if level == "major" else None
    frozen.release(repo, "pdm", A | root, bump=f"{level} -p a", renewed_by=renewed_by, **TAG)


def test_pdm_path_dependency(repo, frozen):
    root = project(".", "app", "0.1.0", "a @ file:///${PROJECT_ROOT}/p/a")
    frozen.release(repo, "pdm", A | root, **TAG)
