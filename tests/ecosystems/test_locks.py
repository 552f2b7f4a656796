"""The lockfiles that need more than a new value in a parsed file."""

import hashlib

import pytest

from tests.support.marked import assert_bumps, filled, npm_members
from tests.support.repo import cargo_toml, package_json

WORKSPACE = npm_members({"a": "<V>"}) | {
    "packages/b/package.json": package_json(
        "b", "0.1.0", devDependencies={"a": "^<V>"}, peerDependencies={"a": "~<V>"}
    )
}
MAJOR = ("major", "-p", "a")
YARN = """\
__metadata:
  version: 8

"a@{npm}^<V>, {more}a@workspace:packages/a":
  version: 0.0.0-use.local
  resolution: "a@workspace:packages/a"

"b@workspace:packages/b":
  resolution: "b@workspace:packages/b"
  dependencies:
    a: {range}
    z: "npm:^1.2.3"
  peerDependencies:
    a: ~<V>
"""
YARN_4 = YARN.format(npm="npm:", range='"npm:^<V>"', more="")


@pytest.mark.parametrize(
    "lock",
    [YARN_4, YARN_4.replace("\n", "\r\n"), YARN.format(npm="", range="^<V>", more="a@workspace:^, ")],
    ids=["Yarn 4", "CRLF", "Yarn 3"],
)
def test_yarn_ranges_and_keys_follow(repo, lock):
    assert_bumps(repo, WORKSPACE | {"yarn.lock": lock}, *MAJOR, new="2.0.0")


def test_yarn_keeps_a_descriptor_that_another_member_still_has(repo):
    other = '\n"c@workspace:packages/c":\n  resolution: "c@workspace:packages/c"\n'
    other += '  dependencies:\n    a: "npm:^1.2.3"\n'
    c = {"packages/c/package.json": package_json("c", "0.1.0", dependencies={"a": "^1.2.3"})}
    repo.commit(filled(WORKSPACE | c | {"yarn.lock": YARN_4 + other}, "1.2.3"))
    repo.semrel("bump", "minor", "-p", "a", "-p", "b")
    assert '\n"a@npm:^1.2.3, a@npm:^1.3.0, a@workspace:packages/a":\n' in repo.read("yarn.lock")


@pytest.mark.parametrize(
    "lock",
    [
        YARN_4 + '\n"z@npm:^1.2.3":\n  dependencies:\n    a: "npm:^1.2.3"\n',
        YARN_4 + '\n"a@npm:^1.9.0":\n  version: 1.9.0\n',
        YARN_4.replace("a@npm:^<V>, ", ""),
    ],
    ids=["a registry package has the range", "entries would change places", "the range is not linked"],
)
def test_yarn_is_left_to_do_what_only_it_can(repo, lock):
    repo.commit(filled(WORKSPACE | {"yarn.lock": lock}, "1.2.3"))
    assert "yarn install --mode update-lockfile" in repo.semrel("bump", *MAJOR).err


BUN = """\
{
  "lockfileVersion": 1,
  "workspaces": {
    "": {},
    "packages/a": {
      "name": "a",
      "version": "<V>",
    },
    "packages/b": {
      "name": "b",
      "version": "0.1.0",
      "devDependencies": {
        "a": "^<V>",
        "z": "^1.2.3",
      },
      "peerDependencies": {
        "a": "~<V>",
      },
    },
  },
  "packages": {
    "a": ["a@workspace:packages/a"],

    "z": ["z@1.2.3", "", {}, ""],
  }
}
"""


def test_bun_versions_and_ranges_follow(repo):
    assert_bumps(repo, WORKSPACE | {"bun.lock": BUN}, *MAJOR, new="2.0.0")


def test_a_lerna_member_has_a_lockfile_of_its_own(repo):
    files = {
        "package.json": {"private": True},
        "lerna.json": {"version": "<V>"},
        "packages/a/package.json": package_json("a", "<V>"),
        "packages/a/package-lock.json": {"version": "<V>", "packages": {"": {"version": "<V>"}}},
        "packages/b/package.json": package_json("b", "<V>", dependencies={"a": "^<V>"}),
    }
    assert_bumps(repo, files)


def test_a_lockfile_that_npm_workspaces_ignore_is_ignored(repo):
    leftover = {"packages/a/package-lock.json": {"version": "0.0.1"}}
    assert_bumps(repo, npm_members({"a": "<V>"}) | leftover)


COMPOSER = {
    "version": "<V>",
    "name": "x/ë",
    "description": "not hashed",
    "require": {"x/b": "^1.2.3", "php": ">=8"},
    "extra": {},
    "config": {"platform": {"php": "8.1"}, "sort-packages": True},
}
AS_PHP_WRITES_IT = (
    r'{"config":{"platform":{"php":"8.1"}},"extra":[],"name":"x\/\u00eb",'
    r'"require":{"x\/b":"^1.2.3","php":">=8"},"version":"%s"}'
)


def content_hash(version):
    return hashlib.md5((AS_PHP_WRITES_IT % version).encode()).hexdigest()


def test_composer_checksum_is_renewed(repo):
    lock = {"content-hash": content_hash("1.2.3")}
    repo.commit(filled({"composer.json": COMPOSER, "composer.lock": lock}, "1.2.3")).semrel("bump", "minor")
    assert repo.load("composer.lock") == {"content-hash": content_hash("1.3.0")}


def test_a_stale_composer_checksum_stays_stale(repo):
    repo.commit(filled({"composer.json": COMPOSER, "composer.lock": {"content-hash": "0"}}, "1.2.3"))
    assert "composer update --lock" in repo.semrel("bump", "minor").err
    assert repo.load("composer.lock") == {"content-hash": "0"}


def test_a_fuzzers_lockfile_follows_only_if_it_was_up_to_date(repo):
    lock = '[[package]]\nname = "a"\nversion = "{}"\n'.format
    sides = {"fuzz/Cargo.lock": lock("<V>"), "benches/Cargo.lock": lock("0.9.0"), "tests/x/Cargo.lock": "["}
    assert_bumps(repo, {"Cargo.toml": cargo_toml("a", "<V>")} | sides)
