"""Tag formats, commit messages and notes, as they are read from other release tools' settings."""

import subprocess
import sys

import pytest

from semrel.settings.tools import read_tools
from tests.support.tool_settings import MemoryFiles
from tests.support.tools import PROJECT

CRATE = '[package]\nname = "app"\nversion = "1.2.3"\n'
PLEASE = "release-please-config.json"

# The files; then the tool, its tag format and its message. A star marks what the user set.
WORDINGS = [
    (
        {".bumpversion.cfg": "[bumpversion]\ncurrent_version = 1.2.3\n"},
        ("bump-my-version", "v{version}", "Bump version: {previous} → {version}"),
    ),
    (
        {"pyproject.toml": '[tool.bumpversion]\ntag_name = "{new_version}"\nmessage = "Cut {new_version}"'},
        ("bump-my-version", "*{version}", "*Cut {version}"),
    ),
    (
        {".cz.yaml": "commitizen:\n  tag_format: v$major.$minor.${patch}$prerelease\n"},
        ("commitizen", "*v{version}", "bump: version {previous} → {version}"),
    ),
    (
        {"cz.json": {"commitizen": {"bump_message": "release ${new_version}"}}},
        ("commitizen", "{version}", "*release {version}"),
    ),
    (
        {"pyproject.toml": '[tool.semantic_release]\ncommit_message = "chore: {version}\\n\\nBody"'},
        ("python-semantic-release", "v{version}", "*chore: {version}\n\nBody"),
    ),
    (
        {"setup.cfg": "[semantic_release]\nversion_variable = a.py:v\ncommit_message = Body\n"},
        ("python-semantic-release", "v{version}", "{version}"),
    ),
    (
        {"tbump.toml": '[git]\nmessage_template = "Bump to {new_version}"\ntag_template = "r{new_version}"'},
        ("tbump", "*r{version}", "*Bump to {version}"),
    ),
    (
        {PLEASE: {"packages": {".": {}}}, "package.json": {"name": "@acme/app"}},
        ("release-please", "app-v{version}", None),
    ),
    ({PLEASE: {"packages": {".": {"release-type": "go"}}}}, ("release-please", "v{version}", None)),
    (
        {
            PLEASE: {
                "include-v-in-tag": False,
                "pull-request-title-pattern": "chore: release${component} ${version}",
                "packages": {".": {"component": "x", "tag-separator": "@"}},
            }
        },
        ("release-please", "*x@{version}", "*chore: release x {version}"),
    ),
    ({"Cargo.toml": CRATE, "release.toml": ""}, ("cargo-release", "v{version}", "chore: Release")),
    (
        {
            "Cargo.toml": CRATE + '[package.metadata.release]\ntag-name = "{{version}}"',
            "release.toml": 'tag-name = "x{{version}}"\n'
            'pre-release-commit-message = "{{crate_name}} {{version}}"',
        },
        ("cargo-release", "*{version}", "*{name} {version}"),
    ),
    (
        {
            "knope.toml": '[package]\nversioned_files = ["Cargo.toml"]\n[[workflows]]\n[[workflows.steps]]\n'
            """command = 'git commit -m "chore: prepare $version"'"""
        },
        ("knope", "v{version}", "*chore: prepare {version}"),
    ),
    ({".versionrc": {"tagPrefix": ""}}, ("standard-version", "*{version}", "chore(release): {version}")),
    (
        {"package.json": {"commit-and-tag-version": {"releaseCommitMessageFormat": "v{{currentTag}}"}}},
        ("standard-version", "v{version}", "*v{version}"),
    ),
    ({"package.json": {"release-it": {}}}, ("release-it", None, "Release {version}")),
    (
        {".release-it.yml": "git:\n  tagName: ${npm.name}@${version}\n  commitMessage: Ship ${version}\n"},
        ("release-it", "*{name}@{version}", "*Ship {version}"),
    ),
    ({"bump.config.json": {"commit": "ship ", "tag": True}}, ("bumpp", "v{version}", "*ship {version}")),
    ({".npmrc": 'tag-version-prefix=""\nmessage = Cut %s ; why\n'}, ("npm", "*{version}", "*Cut {version}")),
    (
        {"lerna.json": {"version": "1.2.3", "command": {"publish": {"message": "chore: %s (%v)"}}}},
        ("lerna", "v{version}", "*chore: {tag} ({version})"),
    ),
    ({"lerna.json": {"version": "independent"}}, ("lerna", "{name}@{version}", "Publish")),
    ({".releaserc": "tagFormat: ${version}\n"}, ("semantic-release", "*{version}", None)),
    (
        {".releaserc": '{\n\t"plugins": [["@semantic-release/git", {"assets": []}]]\n}'},
        ("semantic-release", "v{version}", "chore(release): {version} [skip ci]"),
    ),
]

NOTES = [
    ({".release-it.ts": "export default {}"}, ".release-it.ts:1: the settings of release-it are code"),
    ({"release.config.mjs": ""}, "release.config.mjs:1: the settings of semantic-release are code"),
    ({".releaserc.json": {"extends": "x"}}, ".releaserc.json:2: extends names code"),
    ({".releaserc.json": {"plugins": ["x"]}}, ".releaserc.json:3: plugins[0] is the plugin x"),
    ({".versionrc": {"bumpFiles": [{"filename": "a", "updater": "u.js"}]}}, "bumpFiles[0].updater is code"),
    ({"tbump.toml": "[git"}, "tbump.toml:1: tbump's settings file is not valid TOML"),
    ({"tbump.toml": '[[before_commit]]\ncmd = "make"'}, "before_commit runs a command"),
    ({".versionrc": "[]"}, "does not hold keys and values"),
    ({".versionrc": {"tagPrefix": 1}}, ".versionrc:2: tagPrefix is not text"),
    ({".cz.toml": '[tool.commitizen]\ntag_format = "$version-x"'}, "tag_format is not a prefix and then"),
    ({".bumpversion.cfg": "[bumpversion]\nmessage = {now:%Y}"}, ":2: bumpversion.message holds {now:%Y}"),
    ({".npmrc": "message=${WHO}"}, ".npmrc:1: message depends on the environment"),
]


def shown(template):
    return template and "*" * template.explicit + template.text


@pytest.mark.parametrize(("files", "expected"), WORDINGS, ids=[row[1][0] for row in WORDINGS])
def test_tag_format_and_message_are_converted(files, expected):
    [settings] = read_tools(MemoryFiles(files), ".")
    assert (settings.tool, shown(settings.tag_format), shown(settings.commit_message)) == expected
    assert settings.notes == ()


@pytest.mark.parametrize(("files", "expected"), NOTES)
def test_what_cannot_be_read_gets_a_note(files, expected):
    [settings] = read_tools(MemoryFiles(files), ".")
    [note] = settings.notes
    assert expected in str(note)


def test_files_with_other_uses_are_no_sign_of_a_tool():
    files = {
        "pyproject.toml": "[broken",
        "package.json": {"release": "x"},
        ".npmrc": "a=b",
        "release.toml": "",
    }
    assert read_tools(MemoryFiles(files), ".") == []


def test_a_member_has_the_settings_that_the_root_gives_it():
    files = MemoryFiles(
        {
            PLEASE: {"packages": {"crates/a": {"release-type": "rust"}}},
            ".release-please-manifest.json": {"crates/a": "1.2.3"},
            "knope.toml": '[packages.first]\nversioned_files = ["crates/a/Cargo.toml"]',
            "Cargo.toml": "[workspace.metadata.release]\n",
            "crates/a/Cargo.toml": CRATE,
        }
    )
    found = read_tools(files, "crates/a")
    assert [tool.tag_format.text for tool in found] == ["{name}-v{version}"] * 2 + ["first/v{version}"]
    assert found[0].version == "1.2.3"
    assert read_tools(files, "crates/b") == []


def test_reading_settings_does_not_import_the_pattern_engine():
    script = (
        "import sys; from semrel.settings.tools import read_tools;"
        "from tests.support.tool_settings import MemoryFiles;"
        "assert read_tools(MemoryFiles({'tbump.toml': '[[file]]'}), '.'); assert 'regex' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", script], check=True, cwd=PROJECT)
