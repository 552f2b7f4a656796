"""The places that other release tools' settings list. In a sample, « and » surround each one."""

import json
import re

import pytest

from semrel.settings.tools import listed_places, patterns, read_tools
from tests.support.tool_settings import MemoryFiles

CRATE = '[package]\nname = "app"\n'


def bumpversion(entry):
    return {".bumpversion.toml": f"[tool.bumpversion]\n[[tool.bumpversion.files]]\n{entry}"}


def commitizen(*entries):
    return {".cz.json": {"commitizen": {"version_files": entries}}}


def please(*entries):
    return {"release-please-config.json": {"packages": {".": {"extra-files": entries}}}}


def cargo_release(search, replace, more=""):
    entry = f"file = 'a'\nsearch = '{search}'\nreplace = '{replace}'\n{more}"
    return {"Cargo.toml": CRATE, "release.toml": f"[[pre-release-replacements]]\n{entry}"}


def bumper(*entries):
    return {".release-it.json": {"plugins": {"@release-it/bumper": {"out": entries}}}}


SAMPLES = {
    "bump2version": {
        "setup.cfg": "[bumpversion]\ncurrent_version = «1.2.3»\n[bumpversion:file (x):a]\n"
        "search = name: app\n  v: {current_version}\nreplace = name: app\n  v: {new_version}\n"
        "[bumpversion:glob:docs/**/*.md]\n",
        "a": "name: b\nv: 1.2.3\nname: app\nv: «1.2.3»\n",
        "docs/x/é.md": "Café v«1.2.3», app-«1.2.3».zip, not 11.2.3, 0.1.2.3 or 1.2.30\n",
    },
    "a pattern with groups": bumpversion(
        r"""filename = "a"
        regex = true
        search = '^(\w+) = {{{current_version}}}'
        replace = '\1 = {{{new_version}}}'"""
    )
    | {"a": "x = {«1.2.3»}\n y = {1.2.3}\n"},
    "a spelling of its own": bumpversion('filename = "a"\nserialize = ["{major}, {minor}, {patch}"]')
    | {"a": "(«1», «2», «3»)"},
    "a key path": bumpversion('filename = "a.toml"\nkey_path = "x.v"')
    | {"a.toml": 'v = "1.2.3"\n[x]\nv = "«1.2.3»"'},
    "commitizen": commitizen("*.py:^__version__", "b")
    | {"a.py": '__version__ = "«1.2.3»"\nx = "1.2.3"', "b": "«1.2.3»"},
    "python-semantic-release": {
        "pyproject.toml": '[project]\nversion = "«1.2.3»"\n[tool.semantic_release]\n'
        'version_toml = ["pyproject.toml:project.version"]\n'
        'version_variables = ["a.py:V", "b.yml:tag:tf", "c:*"]',
        "a.py": 'V: str = "«1.2.3»"\nOLD_V = "1.2.3"',
        "b.yml": "tag: v«1.2.3»",
        "c": "«1.2.3»\n",
    },
    "tbump": {
        "tbump.toml": r"""
            version = {current = "«1.2.3»", regex = '(?P<year>\d+) \. (?P<month>\d+) \. (?P<n>\d+)'}
            file = [
                {src = "a", search = 'v = "{current_version}"'},
                {src = "b", version_template = "{year}.{month}"},
            ]""",
        "a": 'v = "«1.2.3»"\nw = "1.2.3"',
        "b": "docs/«1.2»/",
    },
    "release-please's markers": please("a")
    | {
        ".release-please-manifest.json": '{".": "«1.2.3»", "b": "1.2.3"}',
        "a": "3.11 «1.2.3» 1.2.3 # x-release-please-version\n1.2.3\nv«1» # x-release-please-major\n"
        "x-release-please-start-minor\nH264 = «2»\nx-release-please-end\n2\n",
    },
    "release-please's paths": please(
        "a.yaml",
        {"type": "json", "path": "*.jsn", "glob": True, "jsonpath": "$..images[*]['ref']"},
        {"type": "toml", "path": "/c", "jsonpath": "$.package[?(@.name.value=='app')].version"},
        {"type": "xml", "path": "d", "xpath": "//*[local-name()='w'][@id='a']/@v"},
        {"type": "pom", "path": "e"},
    )
    | {
        "a.yaml": "version: «1.2.3»\nother: 1.2.3\n",
        "b.jsn": '{"v":"1.2.3","x":{"images":[{"ref":"app:«1.2.3»"}]}}',
        "c": '[[package]]\nname = "b"\nversion = "1.2.3"\n[[package]]\nname = "app"\nversion = "«1.2.3»"',
        "d": '<r>\n<w id="b" v="1.2.3"/>\n<w id="a" v="«1.2.3»"/></r>',
        "e": "<project><parent><version>1.2.3</version></parent>\n<version>«1.2.3»</version></project>",
    },
    "cargo-release": cargo_release(r'(?<at>docs.rs)/app/[^"]+', "${at}/{{crate_name}}/{{version}}")
    | {"a": '"docs.rs/app/«1.2.3»" "docs.rs/b/1.2.3"'},
    "knope": {
        "knope.toml": "[package]\nversioned_files = ['x/tauri.conf.json',"
        "{path = 'a', regex = 'v(?<version>.+)'}]",
        "x/tauri.conf.json": '{"version": "«1.2.3»"}',
        "a": "v«1.2.3»\n1.2.3",
    },
    "standard-version": {
        ".versionrc": {"bumpFiles": ["openapi.yaml", {"filename": "V", "type": "plain-text"}]},
        "openapi.yaml": "openapi: 1.2.3\ninfo:\n  version: '«1.2.3»'",
        "V": "«1.2.3»",
    },
    "release-it": bumper("a", {"file": "b.json", "path": ["x.0", "y"]}, {"file": "c.xml", "path": "r > v"})
    | {
        "a": "«1.2.3» «1.2.3»",
        "b.json": '{"x": ["«1.2.3»", "1.2.3"], "y": "^«1.2.3»"}',
        "c.xml": "<r><v>«1.2.3»</v><d><v>1.2.3</v></d></r>",
    },
    "bumpp": {
        "bump.config.json": {"files": ["x/*", "!x/b"]},
        "x/package.json": '{"version": "«1.2.3»", "v": "1.2.3"}',
        "x/a": "«1.2.3»",
        "x/b": "1.2.3",
    },
    "lerna": {"lerna.json": '{"version": "«1.2.3»"}'},
    "semantic-release": {
        ".releaserc": "plugins:\n- - semantic-release-replace-plugin\n  - replacements:\n"
        "    - {files: [a], from: '(V) = .*', to: '$1 = ${nextRelease.version}'}",
        "a": "V = «1.2.3»\nW = 1.2.3\n",
    },
}


def listed(files, version="1.2.3"):
    files = MemoryFiles(files)
    [settings] = read_tools(files, ".")
    assert settings.notes == ()
    return listed_places(files, settings, version, "app")


@pytest.mark.parametrize(("ending", "encoding"), [("\n", "utf-8"), ("\r\n", "utf-8-sig"), ("\r\n", "utf-16")])
@pytest.mark.parametrize("name", SAMPLES)
def test_listed_places_are_found_and_no_others(name, ending, encoding):
    texts = {path: json.dumps(c) if isinstance(c, dict) else c for path, c in SAMPLES[name].items()}
    plain = {path: re.sub("[«»]", "", text) for path, text in texts.items()}
    found = listed({path: text.replace("\n", ending).encode(encoding) for path, text in plain.items()})
    lines = {path: text.split("\n") for path, text in plain.items()}
    for span in reversed(found.spans):
        line = lines[span.path][span.line - 1]
        lines[span.path][span.line - 1] = f"{line[: span.start]}«{span.text}»{line[span.end :]}"
    assert {path: "\n".join(text) for path, text in lines.items()} == texts
    assert found.notes == ()
    assert not [span for span in found.spans if span.stale or span.doubt]


def test_a_span_tells_its_form_and_whether_it_is_the_tools_own():
    spans = listed({path: re.sub("[«»]", "", text) for path, text in SAMPLES["tbump"].items()}).spans
    assert [(span.form, span.own_copy, span.listed_at) for span in spans] == [
        ("version", False, "tbump.toml:4"),
        ("major.minor", False, "tbump.toml:5"),
        ("version", True, "tbump.toml:2"),
    ]


@pytest.mark.parametrize(("more", "skips"), [("", True), ("prerelease = true", False)])
def test_cargo_release_skips_prereleases_by_default(more, skips):
    [span] = listed(cargo_release("v.*", "v{{version}}", more) | {"a": "v1.2.3"}, "1.3.0-rc.1").spans
    assert (span.text, span.stale, span.skips_prereleases) == ("1.2.3", True, skips)


def test_the_version_is_sought_as_the_tool_spells_it():
    files = {".bumpversion.cfg": "[bumpversion]\ncurrent_version = 2.0.0-rc.1\nfiles = a", "a": "2.0.0-rc.1"}
    assert [(span.path, span.stale) for span in listed(files, "2.0.0rc1").spans] == [
        (".bumpversion.cfg", False),
        ("a", False),
    ]


@pytest.mark.parametrize(
    ("path", "text", "doubted"),
    [
        ("a.txt", "requests>=1.2.3", True),
        ("a.md", "pip install App[x]==1.2.3", False),
        ("a.md", "npm i left-pad@1.2.3", True),
        ("a.md", "uses: acme/app@v1.2.3", False),
        ("a.md", "image: postgres:1.2.3", True),
        ("a.py", 'assert __version__ == "1.2.3"', False),
        ("a.py", ".. versionadded:: 1.2.3", True),
        ("a.md", "1.2.3-beta.1", True),
        ("a.md", "app-1.2.3-linux.zip", False),
        ("a.json", '{\n  "dependencies": {\n    "b": "1.2.3"', True),
        ("a.json", '{\n  "dependencies": {\n  },\n  "version": "1.2.3"', False),
        ("a.toml", '[dependencies.b]\nversion = "1.2.3"', True),
        ("a.toml", '[dependencies]\napp = "1.2.3"', False),
        ("a.md", 'b = { version = "1.2.3" }', True),
        ("a.yaml", "dependencies:\n- name: b\n  version: 1.2.3", True),
        ("a.yaml", "- repo: https://example.com/b\n  rev: v1.2.3", True),
        ("a.yaml", "- repo: https://example.com/app\n  rev: v1.2.3", False),
        ("pom.xml", "<dependency>\n  <artifactId>b</artifactId>\n  <version>1.2.3</version>", True),
        ("uv.lock", 'name = "b"\nversion = "1.2.3"', True),
        ("uv.lock", 'name = "app"\nversion = "1.2.3"', False),
        ("CHANGELOG.md", "## 1.2.3", True),
    ],
)
def test_a_blind_match_that_may_be_anothers_version_is_marked(path, text, doubted):
    [span] = listed(commitizen(path) | {path: text}).spans
    assert bool(span.doubt) == doubted


def test_a_name_that_the_search_spells_out_is_meant():
    spans = listed(commitizen("a:app-core|=") | {"a": "app-core==1.2.3\nother==1.2.3"}).spans
    assert [span.doubt for span in spans] == ["", "it is the version of other"]


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        (commitizen("b"), ".cz.json:4: commitizen.version_files[0] lists b, and git tracks no such file"),
        (commitizen("../a"), "lists ../a, and git tracks no such file"),
        (commitizen("a:^x"), "matches no version in a"),
        (commitizen("a:("), "has a pattern that is not valid"),
        (commitizen("a:(a|aa)+$"), "has a pattern that could take too long"),
        (commitizen("a:((a{999}){999}){999}"), "has a pattern that could take too long"),
        (commitizen("*a*a*a*a*a*a*b"), "could take too long"),
        (commitizen("b") | {"b": b"\0\1\2"}, "lists b, which is binary"),
        (commitizen("b") | {"b": "1.2.3 " * 1001}, "matches more than 1000 places"),
        (cargo_release("^a+", "{{version}}"), "changes other text than the version in a"),
        (cargo_release("1.2.3", "{{prev_version}}{{version}}"), "changes other text than the version in a"),
        (please({"type": "json", "path": "b", "jsonpath": "$[(1)]"}) | {"b": "{}"}, "cannot read [(1)]"),
        (please({"type": "xml", "path": "b", "xpath": "/a[last()]"}) | {"b": "<a/>"}, "cannot read [last()]"),
    ],
)
def test_an_entry_that_cannot_be_followed_gets_a_note(files, expected, monkeypatch):
    monkeypatch.setattr(patterns, "SECONDS_EACH", 0.1)
    found = listed(files | {"a": "a" * 80 + " 1.2.3"})
    [note] = found.notes
    assert expected in str(note)
    assert found.spans == ()


def test_a_date_beside_the_version_is_named_and_left():
    found = listed(cargo_release("^v.*", "v{{version}} of {{date}}") | {"a": "v1.2.3 of 2020-01-01"})
    assert [span.text for span in found.spans] == ["1.2.3"]
    assert "also writes {{date}} in a" in found.notes[0].text
