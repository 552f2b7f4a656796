"""All that an earlier release made public, or stored, still works. Each release has a folder of data here."""

import json
from pathlib import Path

import pytest

from tests.released import interface, snapshot
from tests.support.marked import npm_members

HERE = Path(__file__).parent


def recorded(pattern):
    paths = sorted(HERE.glob(f"*/{pattern}"))
    assert paths
    return pytest.mark.parametrize("path", paths, ids=lambda path: f"{path.parent.name}/{path.stem}")


@recorded("facts.txt")
def test_the_public_interface_is_kept(path, tmp_path):
    assert sorted(set(path.read_text().splitlines()) - interface.facts(tmp_path)) == []


@recorded("killed-*.json")
def test_abort_undoes_a_release_that_was_killed(path, tmp_path):
    case = json.loads(path.read_text())
    repo = snapshot.restore(tmp_path / "project", case["killed"])
    assert snapshot.visible_state(repo) != case["before"]
    assert "--abort" in repo.semrel("bump", code=1).err
    repo.semrel("bump", "--abort")
    assert snapshot.visible_state(repo) == case["before"]
    assert not (repo.path / ".git/semrel/journal.json").exists()


@pytest.mark.parametrize("home", ["semrel.toml", "pyproject.toml"])
def test_settings_of_format_1_keep_their_meaning(repo, home):
    settings = (HERE / "1cf5d0b/semrel.toml").read_text()
    if home == "pyproject.toml":
        settings = "[tool.semrel]\n" + settings.replace("\n[[", "\n<<").replace("\n[", "\n[tool.semrel.")
        settings = settings.replace("\n<<", "\n[[tool.semrel.")
    members = npm_members({"a": "1.0.0", "b": "1.0.0", "c": "1.0.0", "old": "1.0.0"})
    members["packages/a/package.json"] |= {"dependencies": {"x": "1 2", "y": "^1.x.y.z !"}}
    repo.commit(members | {home: settings, "README.md": "a@1.0.0\n"}, tags=["a/1.0.0", "c_1.0.0", "a/9.0.0"])
    repo.commit({"packages/a/x": "", "packages/c/x": ""}, "deps: raise x")
    assert [row["name"] for row in repo.packages()] == ["a", "b", "c"]
    assert [(one["rule"], one["severity"]) for one in repo.findings()] == [("empty-range", "warning")]
    assert repo.semrel("next", "preminor", "-p", "a").out == "1.1.0-beta.1\n"
    made = repo.semrel("bump", "--all", "--json").json
    assert made["tags"] == ["a/1.1.0", "b/1.1.0", "c_1.1.0"]
    assert made["floating_tags"][:2] == ["a/1", "a/1.1"]
    assert {"README.md", "packages/CHANGELOG.md", "packages/c/NEWS.md"} <= set(made["files"])
    assert repo.git("log", "-1", "--format=%s") == "release a, c"


def test_settings_for_learning_snapshots_and_commands_keep_their_meaning(repo):
    repo.commit({"semrel.toml": (HERE / "c190ac2/semrel.toml").read_text()})
    pom = "<project><groupId>org.acme</groupId><artifactId>app</artifactId><version>{}</version></project>\n"
    for version in ("1.1.2", "1.2.3"):
        pages = dict.fromkeys(("README.md", "OLD.md"), f"Get app {version}\n")
        repo.commit(pages | {"pom.xml": pom.format(version)}, f"Release {version}", tags=f"v{version}")
    repo.commit({"pom.xml": pom.format("1.2.4-SNAPSHOT")}, "fix: mend").git("switch", "-c", "topic")
    assert "topic" in repo.semrel("bump", code=1).err
    repo.git("switch", "main")
    repo.semrel("bump")
    assert [repo.read(page) for page in pages] == ["Get app 1.2.4\n", "Get app 1.2.3\n"]
    assert repo.read("pom.xml") == pom.format("1.3.0-SNAPSHOT")
    assert repo.git("log", "-1", "--format=%s") == "start the next one"
    assert repo.git("config", "--get-regexp", "^ran").split() == ["ran.before", "yes", "ran.after", "yes"]
