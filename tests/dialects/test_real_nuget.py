"""Order and ranges, compared with NuGet's own code on generated inputs."""

import random
import shutil
from pathlib import Path

import pytest

from semrel.dialects import RangeError, nuget, nuget_order
from tests.support.dotnet import dotnet, sdk_folder
from tests.support.repo import Repo

pytestmark = pytest.mark.slow

CASES = 20_000
NUMBERS = ["0", "0", "1", "1", "1", "2", "2", "10", "01"]
LABELS = [
    "alpha",
    "Alpha",
    "beta",
    "rc",
    "RC",
    "rc2",
    "rc10",
    "0",
    "1",
    "2",
    "10",
    "a-b",
    "-1",
    "-",
    "3000000000",
]
FAULTS = ["", "x", "01", "_", "2147483648"]


@pytest.fixture(scope="module")
def ask(tmp_path_factory):
    """The compiler is called directly, since a project would need a restore."""
    sdk, folder = sdk_folder(), Repo(tmp_path_factory.mktemp("nuget"))
    runtime = max(sdk.parents[1].glob("shared/Microsoft.NETCore.App/*"))
    libraries = [shutil.copy(sdk / "NuGet.Versioning.dll", folder.path)]
    libraries += [runtime / f"System.{name}.dll" for name in ("Private.CoreLib", "Runtime", "Console")]
    source, compiler = Path(__file__).with_name("NuGetOracle.cs"), sdk / "Roslyn" / "bincore" / "csc.dll"
    dotnet(folder, compiler, "-out:oracle.dll", *(f"-r:{library}" for library in libraries), source)
    options = {"runtimeOptions": {"framework": {"name": runtime.parent.name, "version": runtime.name}}}
    folder.write({"oracle.runtimeconfig.json": options})

    def answers(kind, pairs):
        lines = "".join(f"{kind}\t{left}\t{right}\n" for left, right in pairs)
        return dotnet(folder, "oracle.dll", stdin=lines.encode()).splitlines()

    return answers


def version(chance, faults=0.0):
    def dotted(words, counts):
        count = chance.choice(counts)
        return ".".join(chance.choice(FAULTS if chance.random() < faults else words) for _ in range(count))

    text = dotted(NUMBERS, [1, 2, 2, 3, 3, 3, 3, 4, *[5] * bool(faults)])
    text += f"-{dotted(LABELS, [1, 1, 2, 3])}" if chance.random() < 0.5 else ""
    return text + (f"+{dotted(LABELS, [1, 2])}" if chance.random() < 0.1 else "")


def requirement(chance):
    floating = [
        "*",
        "1.*",
        "1.1.*",
        "1.0.0.*",
        "1.1*",
        "1.0.0-*",
        "1.1-rc*",
        "1.1.0-rc.*",
        "*-*",
        "1.*-*",
        "1.*-rc.*",
    ]
    low = chance.choice(floating) if chance.random() < 0.2 else version(chance, 0.01)
    shape = chance.choice(
        ["L", "L", "L", "<L>", "<L,H>", "<L,H>", "< L, H >", "<L,>", "<L, >", "<,H>", "<L,H,H>", "<L,H"]
    )
    marks = {"<": chance.choice("[[("), ">": chance.choice("])"), "L": low, "H": version(chance, 0.01)}
    return "".join(marks.get(mark, mark) for mark in shape)


def our_order(left, right):
    try:
        one, other = nuget_order.parse(left), nuget_order.parse(right)
    except RangeError:
        return "invalid"
    return f"{(one.key > other.key) - (one.key < other.key)} {one.normal}"


def our_range(text, candidate):
    try:
        return str(nuget.parse(text).admits(candidate))
    except RangeError:
        return "invalid"


def differences(pairs, ours, theirs):
    return [(pair, real) for pair, real in zip(pairs, theirs, strict=True) if ours(*pair) != real]


def test_versions_are_read_and_ordered_as_nuget_does(ask):
    chance = random.Random(1)
    pairs = [(version(chance, 0.02), version(chance, 0.02)) for _ in range(CASES)]
    pairs += [(f"1.0-{one}", f"1.0.0-{other}") for one in LABELS for other in LABELS]
    answers = ask("order", pairs)
    assert {answer.split()[0] for answer in answers} == {"-1", "0", "1", "invalid"}
    assert differences(pairs, our_order, answers)[:10] == []


def test_ranges_admit_what_nuget_admits(ask):
    chance = random.Random(2)
    pairs = [(requirement(chance), version(chance)) for _ in range(CASES)]
    answers = ask("range", pairs)
    assert set(answers) == {"True", "False", "invalid"}
    assert differences(pairs, our_range, answers)[:10] == []


def test_nuget_finds_the_version_in_a_raised_range(ask):
    chance = random.Random(3)
    wanted = [(requirement(chance), version(chance)) for _ in range(CASES // 4)]
    pairs = [
        (text, new)
        for old, new in wanted
        if "." in new.partition("+")[0] and (text := nuget.raised(old, new))
    ]
    assert len(pairs) > len(wanted) / 2
    assert differences(pairs, lambda *_: "True", ask("range", pairs))[:10] == []
