"""`semrel semver` prints what node-semver's command prints, and exits as it does."""

import shlex
import subprocess

import pytest

from semrel.cli.library_semver import main
from tests.support.oracle import SCALE
from tests.support.oracle_inputs import Inputs
from tests.support.tools import need, need_npm_package

COMMANDS = [
    "2.0.0 junk v1.0.0+b =1.5.0 1.0.0-a",
    "junk",
    "-v 1.0.0 --version 3.0.0 2.0.0 --reverse",
    "1.0.0 2.0.0 3.0.0 -r '>1' --range='<3'",
    "1.0.0 -r 'not a range'",
    "1.0.0 -r",
    "1.1.0-a -r 1.x -p",
    "-l 01.2.3 1.2.3beta -r '>=1.2.3alpha'",
    "-c 'v2 beta' 1.2.3.4 --rtl",
    "-c --rtl --ltr -p 1.2.3.4 3-rc.1",
    "-i 1.2.3",
    "1.2.3 -i nonsense",
    "1.2.3 --inc=premajor --preid rc -n 1",
    "1.2.3 -i prerelease --preid beta -n false",
    "1.2.4-beta.1 --increment release",
    "1.2.3 1.2.4 -i",
    "1.2.3 -r 1 -i",
]
LEGACY_COMMANDS = [
    "-v 1.2.3-4 -v v1.2.3 1.2.3beta junk",
    "-v 1.2.3 --version 2.0.0 -r '>1.0.0' --range '~1.2'",
    "-v 1.2.3 -r 2",
]
FLAGS = [
    "-l",
    "-p",
    "-c",
    "--rtl",
    "--ltr",
    "-rv",
    "-rev",
    "-v",
    "-i",
    "-i prerelease",
    "--preid=rc",
    "-n 1",
    "-n x",
    "--",
]


def generated(seed):
    make = Inputs(seed)
    groups = [flag.split() for flag in make.sample(FLAGS, make.randint(0, 3))]
    groups += [[make.messy(make.version(), 0.3)] for _ in range(make.choice([1, 1, 5]))]
    groups += [["-r", make.range()]] * make.chance(0.3)
    make.shuffle(groups)
    return [word for group in groups for word in group]


def real(package, script, argv):
    done = subprocess.run(
        [need("node"), need_npm_package(package) / "bin" / script, *argv], capture_output=True, text=True
    )
    return (1, "") if done.stdout == "null\n" else (done.returncode, done.stdout)


@pytest.mark.parametrize("argv", [*map(shlex.split, COMMANDS), *map(generated, range(12 * SCALE))], ids=ascii)
def test_matches_node(argv, capsys):
    assert (main(argv), capsys.readouterr().out) == real("semver", "semver.js", argv)


@pytest.mark.parametrize("argv", list(map(shlex.split, LEGACY_COMMANDS)), ids=ascii)
def test_legacy_matches_node_semver_1(argv, capsys):
    assert (main(["--legacy", *argv]), capsys.readouterr().out) == real("semver-1", "semver", argv)


def test_a_failed_increment_is_an_error(capsys):
    assert main(["1.2.3", "-i", "release"]) == 1
    output = capsys.readouterr()
    assert output.out == ""
    assert "not a prerelease" in output.err


@pytest.mark.parametrize("argv", [[], ["-h"], ["1.2.3", "-?"], ["--legacy"], ["--legacy", "--help"]])
def test_help_is_printed_on_request_or_with_no_arguments(argv, capsys):
    assert main(argv) == 0
    assert capsys.readouterr().out.startswith("Usage: semrel semver")
