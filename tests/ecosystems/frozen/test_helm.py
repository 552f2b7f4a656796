"""Helm builds a release's dependencies from Chart.lock, once the command that semrel names has renewed it."""

import pytest

pytestmark = pytest.mark.slow

UPDATE = "helm dependency update"


def chart(folder, version, needs=""):
    text = f"apiVersion: v2\nname: {folder.rpartition('/')[2]}\nversion: {version}\n"
    return {f"{folder}/Chart.yaml": text + (f"dependencies:\n  - {{name: a, {needs}}}\n" if needs else "")}


A = chart("charts/a", "1.2.3")
B = chart("charts/b", "0.4.0", 'version: ^1.2.0, repository: "file://../a"')


@pytest.mark.parametrize("level", ["major", "patch"])
def test_a_chart_that_needs_its_neighbour(repo, frozen, level):
    frozen.release(repo, "helm", A | B, bump=f"{level} -p a", folders=["charts/b"], renewed_by=UPDATE)


def test_a_charts_own_version_is_not_in_its_lockfile(repo, frozen):
    repo.write(A | B)
    frozen.run(repo, "helm", "dependency update", "charts/b")
    repo.commit({".gitignore": "*.tgz\n"})
    assert UPDATE not in repo.semrel("bump", "major", "-p", "b").err
    frozen.run(repo, "helm", "dependency build", "charts/b")


def test_a_chart_that_lists_its_dependencies_in_the_old_file(repo, frozen):
    old = {"charts/b/Chart.yaml": "apiVersion: v1\nname: b\nversion: 0.4.0\n"}
    old["charts/b/requirements.yaml"] = (
        "dependencies:\n- {name: a, version: ^1.2.0, repository: file://../a}\n"
    )
    frozen.release(repo, "helm", A | old, folders=["charts/b"], renewed_by=UPDATE)


def test_an_example_chart(repo, frozen):
    demo = chart("examples/demo", "0.1.0", 'version: ^1.2.0, repository: "file://../../charts/a"')
    frozen.release(repo, "helm", A | demo, folders=["examples/demo"], renewed_by=UPDATE)
