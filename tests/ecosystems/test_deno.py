"""Deno and JSR: deno.json, deno.jsonc, jsr.json, workspaces and deno.lock."""

import json

import pytest

from tests.support.findings import assert_fix, the_finding
from tests.support.gems import deno_json
from tests.support.samples import UNLEARNED, V, assert_released


def lock(root=(), **members):
    listed = {name: {"dependencies": needs} for name, needs in members.items()}
    whole = {"version": "5", "workspace": {"dependencies": root, "members": listed}}
    return json.dumps(whole, indent=2, ensure_ascii=False)


SAMPLES = {
    "comments and trailing commas": {
        "deno.jsonc": f'{{\n  // "version": "1.2.3",\n  "name": "@a/b", /* 1.2.3 */ "version": "{V}",\n'
        '  "imports": {"c": "jsr:@a/c@1.2.3", "d": "https://example.com/d@1.2.3/mod.ts",},\n}\n'
    },
    "beside package.json": {
        "jsr.json": deno_json("@a/b", V),
        "package.json": f'{{"name": "b", "version": "{V}"}}',
    },
    "deno.json and jsr.json": {"deno.json": deno_json("@a/b", V), "jsr.json": deno_json("@a/b", V)},
    "a deno.json that only configures": {
        "deno.json": deno_json(tasks={}),
        "package.json": f'{{"name": "b", "version": "{V}"}}',
    },
    "an empty deno.json": {"deno.json": "// To come\n", "package.json": f'{{"name": "b", "version": "{V}"}}'},
    "a workspace": {
        "deno.json": deno_json(workspace=["./pkgs/*"], imports={"core": "jsr:@a/core@~«1.2.0|1.3.0»"}),
        "pkgs/core/deno.json": deno_json("@a/core", V),
        "pkgs/web/deno.json": deno_json("@a/web", V, imports={"core/x": f"jsr:@a/core@{V}/x"}),
        "deno.lock": lock(["jsr:@a/core@«1.2|1.3»"], **{"pkgs/web": [f"jsr:@a/core@{V}"]}),
    },
    "an import map": {
        "deno.json": deno_json(workspace={"members": ["core"]}, importMap="./import_map.json"),
        "import_map.json": deno_json(imports={"core": f"jsr:@a/core@{V}"}),
        "core/deno.json": deno_json("@a/core", V),
    },
}


@pytest.mark.parametrize("name", SAMPLES)
def test_release_changes_the_version_and_nothing_else(repo, name):
    assert_released(repo, SAMPLES[name] | UNLEARNED, "minor")
    assert repo.tags == ["v1.2.3", "v1.3.0"]


def test_range_that_passes_a_member_over_is_found_and_fixed_in_the_lockfile_too(repo):
    repo.commit(
        {
            "deno.json": deno_json(workspace=["core"], imports={"core": "jsr:@a/core@^1.0.0"}),
            "core/deno.json": deno_json("@a/core", "2.0.0"),
            "deno.lock": lock(["jsr:@a/core@1"]),
        }
    )
    the_finding(repo, "workspace-range", "deno.json", "^1.0.0", severity="warning")
    assert_fix(repo, {"deno.json": ("^1.0.0", "^2.0.0"), "deno.lock": ("core@1", "core@2")})


def test_lockfile_that_was_out_of_date_is_named(repo):
    files = {
        "deno.json": deno_json(workspace=["core"], imports={"core": f"jsr:@a/core@{V}"}),
        "core/deno.json": deno_json("@a/core", V),
        "deno.lock": lock(["jsr:@a/core@1.0.0"]),
    }
    assert "run: deno install" in assert_released(repo, files, "minor").text


def test_range_that_deno_refuses_is_found(repo):
    repo.commit({"deno.json": deno_json("@a/b", "1.0.0", imports={"c": "jsr:@a/c@>=1.0.0"})})
    the_finding(repo, "invalid-range", "deno.json", ">=1.0.0")
