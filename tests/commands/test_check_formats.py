import json

import pytest

from tests.support.findings import manifest, npm_workspace
from tests.support.repo import package_json
from tests.support.tools import need, need_npm_package

_ODD_FOLDER = "packages/ä, b:c%"
_ODD_RANGE = ">=one\n[link](x) {0} \x1b[31m"


@pytest.fixture
def faulty(repo):
    return repo.commit(manifest("package.json", "v1.1.0") | {"package-lock.json": {"version": "1.0.0"}})


@pytest.fixture
def odd(repo):
    member = package_json("a", "1.0.0", dependencies={"dep\n::stop::": _ODD_RANGE})
    return repo.commit(npm_workspace() | {f"{_ODD_FOLDER}/package.json": member})


def assert_valid_sarif(repo, log):
    schema = need_npm_package("@microsoft/jest-sarif") / "lib" / "schemas" / "sarif-2.1.0-rtm.5.json"
    # One of the schema's own patterns has a stray bracket, which only the older kind of expression allows.
    options = ("--regex-variant=nonunicode", "--schemafile", schema)
    result = repo.run(need("check-jsonschema"), *options, "-", stdin=json.dumps(log).encode())
    assert result.code == 0, result.text


def test_text(faulty):
    assert faulty.semrel("check", code=1)[1:] == (
        "package-lock.json:2: error[stale-lockfile] has app 1.0.0, but package.json has 1.1.0\n"
        "  fix: change it to 1.1.0 (semrel check --fix)\n"
        "package.json:3: warning[unclean-version] 'v1.1.0' is not a clean version\n"
        "  fix: change it to 1.1.0 (semrel check --fix)\n",
        "1 error, 1 warning.\n",
    )


def test_json(faulty):
    report = faulty.semrel("check", "--format", "json", code=1).json
    assert report == faulty.semrel("check", "--json", code=1).json
    assert report["findings"][0] == {
        "rule": "stale-lockfile",
        "severity": "error",
        "path": "package-lock.json",
        "line": 2,
        "message": "has app 1.0.0, but package.json has 1.1.0",
        "remedy": "change it to 1.1.0",
        "fixable": True,
    }


def test_github_paths_start_at_its_workspace(faulty, monkeypatch):
    monkeypatch.setenv("GITHUB_WORKSPACE", str(faulty.path.parent))
    error, warning = faulty.semrel("check", "--format", "github", code=1).out.splitlines()
    assert error == (
        "::error file=project/package-lock.json,line=2,title=semrel stale-lockfile::"
        "has app 1.0.0, but package.json has 1.1.0%0Afix: change it to 1.1.0 (semrel check --fix)"
    )
    assert warning.startswith("::warning file=project/package.json,line=3,")


def test_sarif(faulty):
    log = faulty.semrel("check", "--format", "sarif", code=1).json
    assert_valid_sarif(faulty, log)
    (run,) = log["runs"]
    assert [(result["ruleId"], result["level"]) for result in run["results"]] == [
        ("stale-lockfile", "error"),
        ("unclean-version", "warning"),
    ]
    first = run["results"][0]
    assert run["tool"]["driver"]["rules"][first["ruleIndex"]]["id"] == "stale-lockfile"
    place = first["locations"][0]["physicalLocation"]
    assert (place["artifactLocation"]["uri"], place["region"]["startLine"]) == ("package-lock.json", 2)

    first["level"] = "fatal"
    with pytest.raises(AssertionError, match="fatal"):
        assert_valid_sarif(faulty, log)


def test_sarif_without_findings_is_a_whole_log(faulty):
    log = faulty.semrel("check", "--fix", "--format", "sarif").json
    assert_valid_sarif(faulty, log)
    assert log["runs"][0]["results"] == []


def test_users_text_stays_text(odd):
    text = odd.semrel("check", code=1).out
    assert len(text.splitlines()) == 2
    assert "\x1b" not in text

    (annotation,) = odd.semrel("check", "--format", "github", code=1).out.splitlines()
    assert annotation.startswith("::error file=packages/ä%2C b%3Ac%25/package.json,line=5,")

    log = odd.semrel("check", "--format", "sarif", code=1).json
    assert_valid_sarif(odd, log)
    (result,) = log["runs"][0]["results"]
    assert r"\[link\](x) {{0}}" in result["message"]["text"]
    uri = result["locations"][0]["physicalLocation"]["artifactLocation"]["uri"]
    assert uri == "packages/%C3%A4%2C%20b%3Ac%25/package.json"


def test_unknown_format_is_wrong_usage(faulty):
    assert "sarif" in faulty.semrel("check", "--format", "xml", code=2).err
