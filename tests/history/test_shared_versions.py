"""A commit that changes a version which members share counts for those that ship it. Here `a` ships 3.0.0."""

import pytest

from tests.support.histories import change

CSPROJ = '<Project Sdk="Microsoft.NET.Sdk"><PropertyGroup><Version>{}</Version></PropertyGroup>{}</Project>'
POM = "<project><groupId>g</groupId><artifactId>{}</artifactId><version>{}</version>{}</project>"
PARENT = "<parent><groupId>g</groupId><artifactId>all</artifactId><version>5.0.0</version></parent>"
NEEDS = (
    "<dependencies><dependency><groupId>x</groupId><artifactId>y</artifactId>{}</dependency></dependencies>"
)
SCRIPT = 'plugins {{ `maven-publish` }}\nversion = "{}"\ndependencies {{\n    {}\n}}\n'


def dotnet(version, properties=""):
    shared = f'<ItemGroup><PackageVersion Include="Serilog" Version="{version}" /></ItemGroup>'
    return {
        "Directory.Packages.props": f"<Project>{properties}{shared}</Project>",
        "a/a.csproj": CSPROJ.format("1.4.0", '<ItemGroup><PackageReference Include="Serilog" /></ItemGroup>'),
        "b/b.csproj": CSPROJ.format("0.7.2", ""),
    }


def maven(version, properties=""):
    managed = f"<dependencyManagement>{NEEDS.format(f'<version>{version}</version>')}</dependencyManagement>"
    modules = "<packaging>pom</packaging><modules><module>a</module><module>b</module></modules>"
    return {
        "pom.xml": POM.format("all", "5.0.0", modules + properties + managed),
        "a/pom.xml": POM.format("a", "1.4.0", PARENT + NEEDS.format("")),
        "b/pom.xml": POM.format("b", "0.7.2", PARENT + NEEDS.format("<scope>test</scope>")),
    }


def gradle(use):
    return {
        "gradle/libs.versions.toml": '[versions]\nok = "3.0.0"\n[bundles]\nio = ["okio-core"]\n[libraries]\n'
        'okio-core = { module = "x:okio", version.ref = "ok" }\n',
        "settings.gradle.kts": 'include("a", "b")\n',
        "a/build.gradle.kts": SCRIPT.format("1.4.0", use),
        "b/build.gradle.kts": SCRIPT.format("0.7.2", "testImplementation(libs.okio.core)"),
    }


def members_released(repo):
    releases = repo.semrel("next", "--json", "-p", "a", "-p", "b").json["releases"]
    return [release["tag"] for release in releases]


@pytest.mark.parametrize(
    "files",
    [
        dotnet("3.0.0"),
        dotnet("$(Log)", "<PropertyGroup><Log>3.0.0</Log></PropertyGroup>"),
        maven("3.0.0"),
        maven("${y.version}", "<properties><y.version>3.0.0</y.version></properties>"),
        gradle("implementation(libs.okio.core)"),
        gradle("api(libs.bundles.io)"),
    ],
)
def test_it_counts_for_the_members_that_ship_it(repo, files):
    change(repo.commit(files, tags=["a-v1.4.0", "b-v0.7.2"]), "feat: tooling", "scripts")
    repo.replace(next(iter(files)), "3.0.0", "3.1.0").commit(message="fix: raise a dependency")
    assert members_released(repo) == ["a-v1.4.1"]


def test_an_entry_that_only_moved_down_counts_for_no_member(repo):
    repo.commit(dotnet("3.0.0"), tags=["a-v1.4.0", "b-v0.7.2"])
    repo.replace(
        "Directory.Packages.props", "<ItemGroup>", '<ItemGroup><PackageVersion Include="X" Version="1" />'
    )
    assert members_released(repo.commit(message="feat: list another")) == []
