"""The real .NET SDK reads what a release wrote, and judges properties, conditions and imports."""

import random
import re
import zipfile

import pytest

from semrel.ecosystems.dotnet.evaluation import Evaluation
from semrel.ecosystems.dotnet.paths import Paths
from tests.support.dotnet import dotnet, project, properties, sdk_folder
from tests.support.tool_settings import MemoryFiles

pytestmark = pytest.mark.slow

PROJECTS = 300
NAMES = ["A", "B", "C", "D"]


def condition(chance):
    def comparison():
        return (
            f"'$({chance.choice(NAMES)})' {chance.choice(['==', '!='])} '{chance.choice(['', '', 'x', 'Y'])}'"
        )

    shape = chance.choice(["@", "@", "@ and @", "@ Or @", "!(@)", "(@ or @) AND @", "Exists('absent') or @"])
    return f' Condition="{re.sub("@", lambda _: comparison(), shape)}"'


def group(chance):
    def sometimes():
        return condition(chance) if chance.random() < 0.4 else ""

    def value():
        return chance.choice(["x", "y", "", "1.2", "$(@)", "$(@)-$(@)", "1.$(@)"]).replace(
            "@", chance.choice("AbCd")
        )

    names = chance.choices(NAMES, k=chance.randint(1, 4))
    inner = "".join(f"<{name}{sometimes()}>{value()}</{name}>" for name in names)
    return f"<PropertyGroup{sometimes()}>{inner}</PropertyGroup>"


def body(chance, imported):
    parts = [group(chance) for _ in range(3)]
    when, otherwise = f"<When{condition(chance)}>{group(chance)}</When>", group(chance)
    parts += [f"<Choose>{when}<Otherwise>{otherwise}</Otherwise></Choose>"]
    if imported:
        parts += [f'<Import Project="{imported}"{condition(chance)} />']
    chance.shuffle(parts)
    return "\n".join(parts)


def test_properties_have_the_values_that_msbuild_gives_them(repo):
    chance = random.Random(1)
    shown = "|".join(f"$({name})" for name in NAMES)
    files = {}
    for n in range(PROJECTS):
        target = f'<Target Name="Show"><Message Text="values {n} {shown}" Importance="high" /></Target>'
        files[f"{n}.props"] = f"<Project>{body(chance, None)}</Project>"
        files[f"{n}.csproj"] = f"<Project>{body(chance, f'{n}.props')}{target}</Project>"
    builds = "".join(f'<MSBuild Projects="{n}.csproj" Targets="Show" />' for n in range(PROJECTS))
    files["all.proj"] = f'<Project><Target Name="All">{builds}</Target></Project>'
    said = dotnet(repo.write(files), "msbuild", "-v:m", "-tl:off", "all.proj")
    paths = Paths(MemoryFiles(files))
    ours = {str(n): "|".join(map(Evaluation(paths, f"{n}.csproj").text, NAMES)) for n in range(PROJECTS)}
    assert ours == dict(re.findall(r"values (\d+) (\S+)", said))


def test_solution_is_restored_with_its_lockfiles_and_packed_after_a_release(repo):
    shared = properties(
        TargetFramework=f"net{sdk_folder().name.partition('.')[0]}.0",
        RestorePackagesWithLockFile="true",
        NuGetAudit="false",
        VersionPrefix="1.2.3",
        VersionSuffix="",
        AssemblyVersion="1.0.0.0",
    )

    def needing(name):
        return project(f'<ItemGroup><ProjectReference Include="../{name}/{name}.csproj" /></ItemGroup>')

    files = {
        ".gitignore": "obj\nbin\n",
        "nuget.config": "<configuration><packageSources><clear /></packageSources></configuration>",
        "Directory.Build.props": '<Project><Import Project="eng/Shared.props" /></Project>',
        "eng/Shared.props": f"<Project>{shared}</Project>",
        "Core/Core.csproj": project(),
        "Web/Web.csproj": needing("Core"),
        "App/App.csproj": needing("Web"),
    }
    dotnet(repo.write(files), "restore", "App")
    assert repo.commit(tags="v1.2.3").findings() == []
    repo.semrel("bump", "preminor")
    assert '"Core": "[1.3.0-rc.0, )"' in repo.read("App/packages.lock.json")
    dotnet(repo, "restore", "App", "--locked-mode")
    dotnet(repo, "restore", "App", "--force-evaluate")
    assert repo.git("status", "--short") == ""
    assert dotnet(repo, "msbuild", "Core", "-getProperty:Version").strip() == "1.3.0-rc.0"
    dotnet(repo, "pack", "Web", "--no-restore")
    with zipfile.ZipFile(repo.path / "Web/bin/Release/Web.1.3.0-rc.0.nupkg") as package:
        assert b'id="Core" version="1.3.0-rc.0"' in package.read("Web.nuspec")
