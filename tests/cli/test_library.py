import shlex

import pytest
import typer
from typer.testing import CliRunner

from semrel.cli.library import register
from semrel.errors import InputError


def run(command):
    app = typer.Typer()
    register(app)
    return CliRunner().invoke(app, shlex.split(command), catch_exceptions=False)


@pytest.mark.parametrize(
    ("command", "code", "output"),
    [
        ("valid v1.2.3+b", 0, "1.2.3"),
        ("valid --loose 01.2.3beta", 0, "1.2.3-beta"),
        ("valid =1.2.3", 1, ""),
        ("clean ' =v1.2.3 '", 0, "1.2.3"),
        ("clean '~1.2.3'", 1, ""),
        ("inc 1.2.3", 0, "1.2.4"),
        ("inc 1.2.3 preminor --preid rc", 0, "1.3.0-rc.0"),
        ("inc 1.2.3 preminor --preid rc -n 1", 0, "1.3.0-rc.1"),
        ("inc 1.2.3 preminor --preid rc --identifier-base false", 0, "1.3.0-rc"),
        ("diff 1.2.3 2.0.0-a", 0, "premajor"),
        ("diff 1.2.3 v1.2.3", 0, ""),
        ("satisfies 1.3.0-a ^1.2 -p", 0, "yes: 1.3.0-a satisfies '^1.2'"),
        ("satisfies 1.0.0 ^1.2", 1, "no: 1.0.0 does not satisfy '^1.2', whose lowest version is 1.2.0"),
        ("satisfies 2.0.0 ^1.2", 1, "no: 2.0.0 does not satisfy '^1.2', whose versions are all lower"),
        ("satisfies 2.0.0 '>4 <3'", 1, "no: 2.0.0 does not satisfy '>4 <3', which allows no version"),
        (
            "satisfies 2.0.0 1||3",
            1,
            "no: 2.0.0 does not satisfy '1||3', which allows lower and higher versions, but not this one",
        ),
        ("range subset ~1.2 ^1", 0, "yes: every version that satisfies '~1.2' also satisfies '^1'"),
        ("range subset ^1 ~1.0", 1, "no: 1.1.0 satisfies '^1' but not '~1.0'"),
        ("range subset '>4 <3' 1", 0, "yes: '>4 <3' allows no version, so it lies within any range"),
        ("range intersects >1.0.0 <1.0.1", 1, "no: no version satisfies both '>1.0.0' and '<1.0.1'"),
        ("range intersects >1.0.0 <1.0.1 -p", 0, "yes: 1.0.1-0 satisfies both '>1.0.0' and '<1.0.1'"),
        ("range intersects -l '[red] 1' 1", 0, "yes: 1.0.0 satisfies both '[red] 1' and '1'"),
        ("semver -rv 1.0.0 2.0.0 --range=1", 0, "1.0.0"),
        ("semver junk", 1, ""),
    ],
)
def test_the_answer_is_on_stdout_and_in_the_exit_code(command, code, output):
    result = run(command)
    assert (result.exit_code, result.stdout.removesuffix("\n")) == (code, output)


@pytest.mark.parametrize(
    ("arguments", "lines"),
    [
        ("'>4 <3'", ["It allows no version."]),
        ("1.2.3", ["the release 1.2.3", "no prerelease"]),
        ("1.2.3-a", ["no release", "the prerelease 1.2.3-a"]),
        ("'1.0.0-a - 1.0.0-c'", ["every prerelease from 1.0.0-a up to and including 1.0.0-c"]),
        ("'>=2' -p", ["every release from 2.0.0 on", "every prerelease from 2.0.0-0 on"]),
    ],
)
def test_show_says_what_a_range_allows(arguments, lines):
    assert set(lines) <= {line.strip() for line in run(f"range show {arguments}").stdout.splitlines()}


def test_an_invalid_version_is_explained_as_plain_text():
    assert (
        run("valid '[red]1.2.3'").stderr
        == "invalid version '[red]1.2.3': unexpected '[' in the major number\n"
    )


@pytest.mark.parametrize(
    ("command", "cause", "remedy"),
    [
        ("inc 1.02.3", "leading zero in the minor number", "Write 1.2.3"),
        ("inc 1.2.3 release", "not a prerelease", "another level"),
        ("diff 1.2.3 1.2", "the patch number is missing", "such as 1.2.3"),
        ("satisfies 1.2.3 1.x.3", "a number follows a wildcard", "npm range"),
    ],
)
def test_bad_input_names_the_cause_and_the_remedy(command, cause, remedy):
    with pytest.raises(InputError, match=cause) as caught:
        run(command)
    assert remedy in caught.value.remedy


def test_semver_answers_help_itself():
    assert "--legacy" in run("semver --help").stdout
