"""The manual's examples are real. Those of the library, rules, hooks and Action are tested beside them."""

import re

import pytest
from typer.main import get_command

from semrel.cli.app import app as command_line
from semrel.settings.reading import Settings
from tests.support.manual import assert_sessions_are_real, blocks
from tests.support.repo import package_json
from tests.support.tools import PROJECT, need

PAGES = [PROJECT / "README.md", *sorted((PROJECT / "docs").glob("*.md"))]
RECIPES = "docs/recipes.md"


def npm_files(version):
    manifest = package_json("app", version)
    lock = {"name": "app", "version": version, "lockfileVersion": 3, "packages": {"": manifest}}
    return {"package.json": manifest, "package-lock.json": lock}


@pytest.fixture
def app(repo):
    return repo.commit(npm_files("1.2.3"), tags="v1.2.3").commit({"paging.js": ""}, "feat: add paging")


@pytest.fixture
def app_with_a_past(repo):
    for version in ("1.2.2", "1.2.3"):
        meta = {"src/meta.js": f'export const VERSION = "{version}";\n'}
        repo.commit({"src/socket.js": f"// {len(repo.tags)}"}, "fix: close the socket")
        repo.commit(npm_files(version) | meta, f"Release {version}", tags=f"v{version}")
    return repo.commit({"src/paging.js": ""}, "feat: add paging")


@pytest.fixture
def monorepo(repo):
    files = {
        "package.json": {"name": "acme", "private": True, "workspaces": ["packages/*"]},
        "packages/core/package.json": package_json("core", "1.4.0"),
        "packages/web/package.json": package_json("web", "0.7.2", dependencies={"core": "^1.4.0"}),
    }
    repo.commit(files, tags=["core@1.4.0", "web@0.7.2", "nightly"])
    return repo.commit({"packages/core/index.js": ""}, "feat!: drop the callback interface")


def test_the_readmes_examples(app_with_a_past):
    for heading in ("Before you trust it", "In a terminal", "As a pre-commit hook"):
        assert_sessions_are_real(app_with_a_past, "README.md", heading)


@pytest.mark.slow
def test_the_readmes_first_command(source, wheels, tmp_path):
    clone = source.clone(tmp_path / "clone")
    command = blocks("README.md", "sh")[0].splitlines()[1]
    result = clone.run("sh", "-c", command, env={"PIP_NO_INDEX": "1", "PIP_FIND_LINKS": str(wheels)})
    assert result.code == 0, result.text
    assert "+++ b/pyproject.toml" in result.out
    assert "+++ b/semrel/__init__.py" in result.out


def test_ci_runs_the_readmes_test_command():
    assert blocks("README.md", "sh")[0].splitlines()[3] in (PROJECT / ".ci" / "run").read_text()


def test_the_walkthrough(app_with_a_past):
    remote = app_with_a_past.add_remote()
    assert_sessions_are_real(app_with_a_past, "docs/walkthrough.md")
    assert "1.3.0" in remote.git("show", "v1.3.0:src/meta.js")


def test_a_release_can_be_pushed_later_as_the_walkthrough_says(app):
    remote = app.add_remote()
    app.semrel("bump")
    app.git("push", "--follow-tags")
    assert remote.git("rev-parse", "v1.3.0^{commit}") == remote.git("rev-parse", "main") == app.head


def test_the_recipe_for_prereleases(app):
    assert_sessions_are_real(app, RECIPES, "A prerelease line")
    assert app.tags == ["v1.2.3", "v1.3.0", "v1.3.0-rc.0", "v1.3.0-rc.1"]


def test_the_recipe_for_a_hotfix(app):
    app.semrel("bump")
    remote = app.commit({"socket.js": ""}, "fix: close the socket").add_remote()
    assert_sessions_are_real(app, RECIPES, "A hotfix on an old version")
    assert remote.git("rev-parse", "v1.2.4^{commit}") == remote.git("rev-parse", "1.2.x")
    assert "semrel bump patch" in app.commit(message="feat: more").semrel("bump", code=1).err


def test_the_recipe_for_a_monorepo(monorepo):
    assert_sessions_are_real(monorepo, RECIPES, "A monorepo")


@pytest.mark.parametrize(("block", "released"), [(0, {"core", "web"}), (1, {"web"})])
def test_the_settings_of_the_recipe_for_a_monorepo(monorepo, block, released):
    monorepo.commit({"semrel.toml": blocks(RECIPES, "toml", "A monorepo")[block]})
    releases = monorepo.semrel("bump", "2.0.0", "-p", "web", "--json").json["releases"]
    assert {release["name"] for release in releases} == released


def test_the_recipe_for_a_protected_branch(app):
    remote = app.add_remote()
    assert_sessions_are_real(app, RECIPES, "A protected branch")
    assert remote.git("rev-parse", "v1.3.0^{commit}") == remote.git("rev-parse", "main")


def test_the_recipe_for_a_build_step(app):
    need("make")
    makefile = 'test:\n\t@echo "12 tests passed"\nbundle:\n\t@echo "// app $(VERSION)" >dist/app.js\n'
    settings = blocks(RECIPES, "toml", "A build step")[0]
    app.commit({"semrel.toml": settings, "Makefile": makefile, "dist/app.js": "// app\n"})
    assert_sessions_are_real(app, RECIPES, "A build step")
    assert app.git("show", "v1.3.0:dist/app.js") == "// app 1.3.0"


def test_the_recipe_for_moving_over(app):
    heading = "Moving over from another tool"
    app.commit({".bumpversion.cfg": blocks(RECIPES, "ini", heading)[0], "README.md": "This is app 1.2.3.\n"})
    assert_sessions_are_real(app, RECIPES, heading)
    assert app.read("README.md") == "This is app 1.3.0.\n"


def commands_for_other_tools():
    table = re.findall(r"(?m)^\|.*", (PROJECT / RECIPES).read_text().partition("## Moving over")[2])
    return sorted(set(re.findall(r"`semrel ([^`]+)`", "\n".join(table))))


@pytest.mark.parametrize("command", commands_for_other_tools())
def test_each_command_that_replaces_another_tools_runs(app, command):
    """A plain remote has no releases page, so tests/hosted runs --forge-release."""
    remote = app.add_remote()
    result = app.semrel(*command.replace(" --forge-release", "").split())
    assert ("1.2.3" if command == "changelog" else "1.3.0") in result.text
    assert ("v1.3.0" in remote.tags) == ("--push" in command)


@pytest.mark.parametrize(("block", "follows"), [(0, "README.md"), (1, "docs/use.md")])
def test_the_configuration_examples(app, block, follows):
    settings = blocks("docs/configuration.md", "toml")[block]
    app.commit({"semrel.toml": settings, "README.md": "rev: v1.2.3\n", "docs/use.md": "app@1.2.3\n"})
    app.semrel("bump", "minor")
    assert "1.3.0" in app.read(follows)


def test_every_setting_is_documented():
    documented = re.findall(r"(?m)^\| `([a-z-]+)", (PROJECT / "docs" / "configuration.md").read_text())
    assert set(documented) == {name.replace("_", "-") for name in Settings._fields} - {"path"}


def test_every_command_and_option_of_bump_is_documented():
    code = re.findall(r"`(.*?)`", (PROJECT / "docs" / "commands.md").read_text())
    words = set(re.findall(r"[-\w]+", " ".join(code)))
    commands = get_command(command_line).commands
    options = {name for option in commands["bump"].params for name in option.opts if name.startswith("-")}
    assert {*commands, *options} <= words


@pytest.mark.parametrize(
    "command",
    ["status", "current", "next", "bump", "undo", "tags", "notes", "changelog", "explain", "replay"],
)
def test_every_json_key_is_documented(app, command):
    def keys(value):
        if isinstance(value, dict):
            return {*value, *keys(list(value.values()))}
        return {key for item in value for key in keys(item)} if isinstance(value, list) else set()

    if command == "undo":
        app.semrel("bump")
    if command == "replay":  # A release that differs from semrel's.
        app.commit(npm_files("1.3.0") | {"paging.js": "// 1.2.3\n"}, tags="v1.3.0")
        app.commit({"paging.js": "// 1.3.0\n"})
        app.commit(npm_files("1.4.0") | {"paging.js": "// 1.4.0\n"}, tags="v1.4.0")
    text = (PROJECT / "docs" / "commands.md").read_text()
    row = re.search(rf"(?m)^\| `{command}` \|(.*)", text)[1]
    row += re.search(r"each of `releases` has (.*?)\.", text)[1] if command in ("next", "bump") else ""
    assert keys(app.semrel(command, "--json", code=None).json) == set(re.findall(r"`(\w+)`", row))


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_readme_lists_each_page_and_no_link_is_dead(page):
    prose = re.sub(r"(?s)```.*?```|`[^`\n]*`", "", page.read_text())
    for path, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / (path or page.name)
        assert target.exists()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text().lower())
            assert anchor in [re.sub(r"[^\w -]", "", heading).replace(" ", "-") for heading in headings]
    assert page.name == "README.md" or f"(docs/{page.name})" in PAGES[0].read_text()
