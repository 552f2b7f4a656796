"""Properties, conditions and imports, compared with Mono's MSBuild engine on generated projects."""

import random
import re
import subprocess

import pytest

from semrel.ecosystems.dotnet.evaluation import Evaluation
from semrel.ecosystems.dotnet.paths import Paths
from tests.support.tool_settings import MemoryFiles
from tests.support.tools import need

pytestmark = pytest.mark.slow

PROJECTS = 60
NAMES = ["A", "B", "C", "D"]
START = '<Project xmlns="http://schemas.microsoft.com/developer/msbuild/2003">'


def condition(chance):
    def comparison():
        return (
            f"'$({chance.choice(NAMES)})' {chance.choice(['==', '!='])} '{chance.choice(['', '', 'x', 'Y'])}'"
        )

    shape = chance.choice(["@", "@", "@ and @", "@ Or @", "!(@)", "(@ or @) AND @", "Exists('absent') or @"])
    return f' Condition="{re.sub("@", lambda _: comparison(), shape)}"'


def group(chance):
    """The group has no condition, since this engine tests a false one again once all properties are set."""

    def sometimes():
        return condition(chance) if chance.random() < 0.4 else ""

    def value():
        return chance.choice(["x", "y", "", "1.2", "$(@)", "$(@)-$(@)", "1.$(@)"]).replace(
            "@", chance.choice("AbCd")
        )

    names = chance.choices(NAMES, k=chance.randint(1, 4))
    return f"<PropertyGroup>{''.join(f'<{n}{sometimes()}>{value()}</{n}>' for n in names)}</PropertyGroup>"


def body(chance, imported):
    parts = [group(chance) for _ in range(3)]
    if imported:
        parts += [f'<Import Project="{imported}"{condition(chance)} />']
    chance.shuffle(parts)
    return "\n".join(parts)


def test_properties_have_the_values_that_msbuild_gives_them(tmp_path):
    chance = random.Random(1)
    shown = "|".join(f"$({name})" for name in NAMES)
    files = {}
    for n in range(PROJECTS):
        target = f'<Target Name="Show"><Message Text="values {n} {shown}" Importance="high" /></Target>'
        files[f"{n}.props"] = f"{START}{body(chance, None)}</Project>"
        files[f"{n}.csproj"] = f"{START}{body(chance, f'{n}.props')}{target}</Project>"
    builds = "".join(f'<MSBuild Projects="{n}.csproj" Targets="Show" />' for n in range(PROJECTS))
    files["all.proj"] = f'{START}<Target Name="All">{builds}</Target></Project>'
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    done = subprocess.run([need("xbuild"), "/v:m", "all.proj"], cwd=tmp_path, text=True, capture_output=True)
    assert done.returncode == 0, done.stdout
    paths = Paths(MemoryFiles(files))
    ours = {str(n): "|".join(map(Evaluation(paths, f"{n}.csproj").text, NAMES)) for n in range(PROJECTS)}
    assert ours == dict(re.findall(r"values (\d+) (\S+)", done.stdout))
