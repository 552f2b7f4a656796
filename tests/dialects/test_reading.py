import subprocess
import sys

import pytest

from semrel.dialects import RangeError, dialect
from semrel.dialects.npm import target
from semrel.dialects.syntax import MAX_LENGTH

NAMES = ["npm", "cargo", "pep440", "poetry", "composer", "helm"]

# dialect, range, versions that it admits, versions that it excludes
MEANINGS = [
    ("npm", "^1.2.3", "1.2.3 1.9.0 v1.2.4 1.2.3+b", "1.2.2 2.0.0 1.3.0-rc.1"),
    ("npm", "*", "0.0.0 2.0.0-rc.1", ""),
    ("npm", "", "0.0.0 2.0.0-rc.1", ""),
    ("npm", "x", "1.0.0", "2.0.0-rc.1"),
    ("npm", ">=01.2.3beta", "1.2.3-beta 1.2.3", "1.2.3-alpha"),
    ("npm", "workspace:^1.2.3", "1.3.0", "2.0.0"),
    ("npm", "workspace:@acme/core@^1", "1.3.0", "2.0.0"),
    ("npm", "npm:core@1.2.3 || 2", "1.2.3 2.5.0", "1.2.4"),
    ("npm", "npm:core@*", "2.0.0-rc.1", ""),
    ("npm", "npm:^1.2.3", "1.3.0", "2.0.0"),
    ("cargo", "1.2.3", "1.2.3 1.9.0 1.2.3+b", "1.2.2 2.0.0 1.3.0-rc.1"),
    ("cargo", "0.0", "0.0.9", "0.1.0"),
    ("cargo", ">= 1.2, < 1.5", "1.2.0 1.4.9", "1.5.0"),
    ("cargo", "*", "0.0.0", "1.0.0-rc.1"),
    ("cargo", "1.0.0-alpha", "1.0.0-beta 1.1.0", "1.0.1-alpha"),
    ("pep440", "", "0 2.0rc1", ""),
    ("pep440", "(>=1.2, <2)", "1.2 1.5rc1 1.5+cpu", "1.2rc1 2.0rc1 2"),
    ("pep440", "~=1.2", "1.9", "2.0"),
    ("pep440", "~=1.2.3", "1.2.9", "1.3"),
    ("pep440", "==1.2.*,!=1.2.5", "1.2 1.2.6", "1.2.5 1.3"),
    ("pep440", "==2.1.0", "2.1 2.1.0+cpu", "2.1.0.post1"),
    ("pep440", "===1.0", "1.0", "1.0.0"),
    ("pep440", "===nightly", "nightly", "1.0"),
    ("poetry", "^1.2", "1.2 1.9 1.5rc1", "2.0rc1 2.0"),
    ("poetry", "^0.2.3", "0.2.9", "0.3"),
    ("poetry", "^0.0.3", "0.0.3", "0.0.4"),
    ("poetry", "^0.0", "0.0.9", "0.1"),
    ("poetry", "^0", "0.9", "1"),
    ("poetry", "~1", "1.9", "2"),
    ("poetry", "~1.2", "1.2.9", "1.3"),
    ("poetry", "~=1.2", "1.9", "2"),
    ("poetry", "1.2", "1.2.0 1.2+cpu", "1.2.1"),
    ("poetry", "1.2.*", "1.2.9", "1.3"),
    ("poetry", ">=1.2.*", "1.2 3", "1.1"),
    ("poetry", ">= 1.2 < 1.5 || 3.* | ^5,!=5.1,", "1.4 3.1 5.2", "1.5 4 5.1"),
    ("poetry", "*", "0 1rc1", ""),
    ("composer", "~1.2", "1.2.0 v1.9.9 1.2.0-beta1", "2.0.0-RC1 2.0.0"),
    ("composer", "~1.2.3", "1.2.9", "1.3.0"),
    ("composer", "~1.2.3.4", "1.2.3.9", "1.2.3.3 1.2.4"),
    ("composer", "^0.3", "0.3.9", "0.4.0"),
    ("composer", "^1|^3 || v5.0.*", "1.1 3.1 5.0.1", "2.0 5.1"),
    ("composer", "1.0 - 2.0", "1.0 2.0.9", "2.1"),
    ("composer", "1.0.0 - 2.1.0", "2.1.0", "2.1.1"),
    ("composer", "1.2", "1.2.0.0", "1.2.1"),
    ("composer", ">1.2 <=1.3", "1.2.0-p1 1.3.0-rc.1", "1.2.0 1.3.0-p1"),
    ("composer", ">=1.2-stable", "1.2.0", "1.2.0-RC1"),
    ("composer", ">=1.2@beta", "1.2.0-beta1", "1.2.0-alpha1"),
    ("composer", "^1.2@dev", "1.3.0", "2.0.0"),
    ("composer", "@stable", "1.3.0", ""),
    ("helm", "1.2.*", "1.2.0 v1.2.9", "1.3.0 1.2.1-rc.1"),
    ("helm", "1.2", "1.2.9 1.2", "1.3.0"),
    ("helm", ">= 1.2, < 3.0.0 != 1.5.x || >= 4.2.3", "1.2.0 5.0.0", "1.5.1 3.0.0"),
    ("helm", "1.2 - 1.4.5", "1.2.0 1.4.5", "1.4.6"),
    ("helm", "~1", "1.9.0", "2.0.0"),
    ("helm", "^0.2", "0.2.9", "0.3.0"),
    ("helm", ">=1.2.3-0", "1.2.3-rc.1 9.0.0-rc.1", "1.2.2"),
    ("helm", "1.x-0", "1.0.0-rc.1 1.5.0-rc.1", "2.0.0-rc.1"),
    ("helm", "*", "0.0.0", "1.0.0-rc.1"),
    ("helm", "~0.0.0", "0.0.0 7.0.0", ""),
]

SKIPPED = {
    "npm": [
        *("latest", "next", "1.2.3.4.5", "user/repo#v1", "github:user/repo", "git@example.com:a/b.git"),
        *("https://example.com/a.tgz", "../x", "~/x", ".", "a 1.tgz", "file:../x", "link:x", "portal:x"),
        *("patch:a@1.0.0#x.patch", "jsr:@std/fs@^1", "catalog:", "catalog:old", "$react", "$@acme/x"),
        *("new+kind:^1", "workspace:*", "workspace:^", "workspace:~", "workspace:../x", "workspace:a@*"),
        *("workspace:packages/x", "npm:core", "npm:@acme/core", "npm:core@latest"),
    ],
    "cargo": ["99999999999999999"],
    "poetry": ["", "1.x", "^2.0.0+cu118", "<>1.0", "https://example.com/a.whl"],
    "composer": ["dev-main", "2.x-dev", "^1 || dev-main#abc", "self.version", "1.0.0 as 2.0.0", "2024-01-15"],
    "helm": ["", "{{ .Version }}", "${VERSION}"],
}

FAULTS = [
    ("npm", "^1.2.3.4.5", "1.2.3.4.5"),
    ("npm", "1.2.3,2", "1.2.3,2"),
    ("npm", "workspace:^1.2.3.4.5", "1.2.3.4.5"),
    ("npm", "npm:core@>=", ">="),
    ("cargo", "", "a version is missing"),
    ("cargo", "1.02", "leading zero in the minor number"),
    ("cargo", ">=1 <2", "a comma is missing before '<2'"),
    ("cargo", "v1.2.3", "'v'"),
    ("cargo", "1 || 2", "||"),
    ("cargo", "==1.2.3", "'==' is not an operator"),
    ("cargo", "1.2-rc.1", "all three numbers"),
    ("cargo", "1.*.3", "wildcard"),
    ("pep440", "1.2", "an operator such as == or >= is missing before '1.2'"),
    ("pep440", "^1.2", "'^' is not an operator"),
    ("pep440", ">=1 <2", "a comma is missing before '<2'"),
    ("pep440", ">=1,<", "a version is missing after '<'"),
    ("pep440", ">=1.*", ".* needs == or !="),
    ("pep440", ">=1+cpu", "a local version needs"),
    ("pep440", "~=1", "at least two numbers"),
    ("pep440", "==1.2.x", "'1.2.x' is not a PEP 440 version"),
    ("poetry", "latest", "'latest' is not a PEP 440 version"),
    ("poetry", "^1 ||", "a version is missing"),
    ("poetry", "=>1", "'=>' is not an operator"),
    ("composer", "~>1.2", "'~>' is not an operator"),
    ("composer", "^ 1.2", "no space may follow '^'"),
    ("composer", "1.2.3.4.5", "'1.2.3.4.5' is not a Composer version"),
    ("composer", "^1.0@beta||latest", "'latest' is not a Composer version"),
    ("helm", "latest", "'latest' is not a version"),
    ("helm", "==1.2.3", "'==' is not an operator"),
    ("helm", ">=1.0.0 <", "a version is missing after '<'"),
]


@pytest.mark.parametrize(("name", "text", "inside", "outside"), MEANINGS)
def test_range_admits_what_its_package_manager_does(name, text, inside, outside):
    constraint = dialect(name).parse(text)
    expected = dict.fromkeys(inside.split(), True) | dict.fromkeys(outside.split(), False)
    assert {version: constraint.admits(version) for version in expected} == expected


@pytest.mark.parametrize(("name", "text"), [(name, text) for name in SKIPPED for text in SKIPPED[name]])
def test_what_is_no_known_range_is_skipped(name, text):
    assert dialect(name).parse(text) is None
    assert dialect(name).raised(text, "2.0.0") is None


@pytest.mark.parametrize(("name", "text", "reason"), FAULTS)
def test_fault_is_named(name, text, reason):
    with pytest.raises(RangeError) as caught:
        dialect(name).parse(text)
    assert reason in str(caught.value)
    assert dialect(name).raised(text, "2.0.0") is None


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("version", ["dev-main", "", "9" * 5000], ids=["word", "empty", "huge"])
def test_unreadable_version_gets_no_verdict(name, version):
    assert dialect(name).parse(">=1.0.0").admits(version) is None


@pytest.mark.parametrize("name", NAMES)
def test_range_past_the_limit_is_refused(name):
    assert dialect(name).parse(">=1.0.0".ljust(MAX_LENGTH)).admits("1.0.0")
    with pytest.raises(RangeError, match="the limit is 4096"):
        dialect(name).parse(">=1.0.0".ljust(MAX_LENGTH + 1))


def test_long_url_is_still_skipped():
    assert dialect("npm").parse("https://example.com/" + "a" * MAX_LENGTH) is None


@pytest.mark.parametrize(
    ("name", "text", "example"),
    [
        ("npm", "^1.2", "1.2.0"),
        ("npm", ">1.0.0 <1.0.1", None),
        ("cargo", ">1.2.3", "1.2.4"),
        ("cargo", "1, 2", None),
        ("pep440", ">1.2", "1.2.1"),
        ("pep440", ">1.0.0,<1.0.1", "1.0.0.1"),
        ("pep440", "==2.0rc1", "2.0rc1"),
        ("pep440", ">=2,<2", None),
        ("poetry", "^1.2", "1.2.0"),
        ("poetry", "^1 ^2", None),
        ("composer", "2.0.0-rc.1", "2.0.0-RC1"),
        ("composer", ">=2 <2", None),
        ("helm", "1.2.x", "1.2.0"),
        ("helm", "1.2.3 !=1.x", None),
    ],
)
def test_example_is_plain_and_missing_only_for_an_empty_range(name, text, example):
    constraint = dialect(name).parse(text)
    assert (constraint.example(), constraint.is_empty()) == (example, example is None)


def test_poetry_and_pep440_ranges_compare_with_each_other():
    caret, specifiers = dialect("poetry").parse("^1.2"), dialect("pep440").parse(">=1.5,<3")
    assert caret.overlaps(specifiers)
    assert not caret.overlaps(dialect("pep440").parse(">=2"))
    assert (caret.example_outside(specifiers), specifiers.example_outside(caret)) == ("1.2.0", "2.0.0")


@pytest.mark.parametrize(
    ("text", "real_name"),
    [
        ("^1.2.3", "alias"),
        ("npm:core@^1", "core"),
        ("npm:@acme/core@latest", "@acme/core"),
        ("npm:@acme/core", "@acme/core"),
        ("npm:core", "core"),
        ("npm:^1.2.3", "alias"),
        ("npm:1.2.3", "alias"),
        ("workspace:core@*", "core"),
        ("workspace:*", "alias"),
        ("workspace:../core", "alias"),
        ("workspace:core", "alias"),
        ("git@example.com:a/b.git", "alias"),
    ],
)
def test_target_is_the_package_behind_an_alias(text, real_name):
    assert target("alias", text) == real_name


def test_ordinary_requirements_do_not_import_packaging():
    program = """
import sys
from semrel.dialects import dialect, pep508
for name in ("npm", "cargo", "helm"):
    dialect(name).parse("^1.2").admits("1.2.0")
pep508.split("a[b] >=1.2, !=1.3.*; python_version < '3.12'")
print("packaging" in sys.modules)
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "False\n"
