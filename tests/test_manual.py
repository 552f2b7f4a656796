"""The manual's examples are real. Those of the library, rules, hooks and Action are tested beside them."""

import re

import pytest

from semrel.settings.reading import Settings
from tests.support.manual import assert_sessions_are_real, blocks
from tests.support.repo import package_json
from tests.support.tools import PROJECT

PAGES = [PROJECT / "README.md", *sorted((PROJECT / "docs").glob("*.md"))]


@pytest.fixture
def app(repo):
    manifest = package_json("app", "1.2.3")
    lock = {"name": "app", "version": "1.2.3", "lockfileVersion": 3, "packages": {"": manifest}}
    return repo.commit({"package.json": manifest, "package-lock.json": lock}, tags="v1.2.3")


def test_the_readmes_examples(app):
    assert_sessions_are_real(app.commit(message="feat: add paging"), "README.md")


def test_the_readmes_first_command(source, wheels, tmp_path):
    clone = source.clone(tmp_path / "clone")
    command = blocks("README.md", "sh")[0].splitlines()[1]
    result = clone.run("sh", "-c", command, env={"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": str(wheels)})
    assert result.code == 0, result.text
    assert "+++ b/pyproject.toml" in result.out
    assert "+++ b/semrel/__init__.py" in result.out


def test_ci_runs_the_readmes_test_command():
    assert blocks("README.md", "sh")[0].splitlines()[3] in (PROJECT / ".ci" / "run").read_text()


def test_the_workspace_example(repo):
    files = {
        "package.json": {"name": "acme", "private": True, "workspaces": ["packages/*"]},
        "packages/core/package.json": package_json("core", "1.4.0"),
        "packages/web/package.json": package_json("web", "0.7.2", dependencies={"core": "^1.4.0"}),
    }
    repo.commit(files, tags=["core@1.4.0", "web@0.7.2", "nightly"])
    repo.commit({"packages/core/index.js": ""}, "feat!: drop the callback interface")
    assert_sessions_are_real(repo, "docs/commands.md")


@pytest.mark.parametrize(("block", "follows"), [(0, "README.md"), (1, "docs/use.md")])
def test_the_configuration_examples(app, block, follows):
    settings = blocks("docs/configuration.md", "toml")[block]
    app.commit({"semrel.toml": settings, "README.md": "rev: v1.2.3\n", "docs/use.md": "app@1.2.3\n"})
    app.semrel("bump", "minor")
    assert "1.3.0" in app.read(follows)


def test_every_setting_is_documented():
    documented = re.findall(r"(?m)^\| `([a-z-]+)", (PROJECT / "docs" / "configuration.md").read_text())
    assert set(documented) == {name.replace("_", "-") for name in Settings._fields} - {"path"}


@pytest.mark.parametrize("command", ["status", "current", "next", "bump", "tags", "notes"])
def test_every_json_key_is_documented(app, command):
    def keys(value):
        if isinstance(value, dict):
            return {*value, *keys(list(value.values()))}
        return {key for item in value for key in keys(item)} if isinstance(value, list) else set()

    text = (PROJECT / "docs" / "commands.md").read_text()
    row = re.search(rf"(?m)^\| `{command}` \|(.*)", text)[1]
    row += re.search(r"Each of `releases` has (.*?)\.", text)[1] if "`releases`" in row else ""
    assert keys(app.commit(message="feat: a").semrel(command, "--json").json) == set(
        re.findall(r"`(\w+)`", row)
    )


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_readme_lists_each_page_and_no_link_is_dead(page):
    prose = re.sub(r"(?s)```.*?```|`[^`\n]*`", "", page.read_text())
    for target in re.findall(r"\]\((?!https?:)([^)#]+)", prose):
        assert (page.parent / target).exists()
    assert page.name == "README.md" or f"(docs/{page.name})" in PAGES[0].read_text()
