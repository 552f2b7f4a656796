""".NET repositories. In a sample, «old|new» is text that a release changes."""

import json

import pytest

from tests.support.dotnet import project, properties, reference, side

V = "«1.2.3|1.3.0»"
APP = "src/App/App.csproj"
MINVER = '<ItemGroup><PackageReference Include="MinVer" Version="6.0.0" /></ItemGroup>'


def nuspec(name, version, **needs):
    listed = "".join(f'<dependency id="{other}" version="{text}" />' for other, text in needs.items())
    metadata = f"<id>{name}</id>\n<version>{version}</version>\n<dependencies>{listed}</dependencies>"
    return f"<package><metadata>{metadata}</metadata></package>"


def lock(**entries):
    return json.dumps({"version": 1, "dependencies": {"net8.0": entries}}, indent=2, ensure_ascii=False)


def assert_released(repo, files, *arguments, tag="v1.2.3"):
    repo.commit(side(files, new=False), tags=tag)
    assert repo.findings() == []
    result = repo.semrel("bump", *arguments)
    assert {path: repo.read(path) for path in files} == side(files, new=True)
    assert repo.findings() == []
    return result


SAMPLES = {
    "Version, and not its look-alikes": {
        APP: project(
            "<!-- <Version>1.2.3</Version> -->",
            properties(Version=V, VersionSuffix="unused", PackageValidationBaselineVersion="1.2.3"),
            '<ItemGroup><PackageReference Include="B">',
            "<Version>1.2.3</Version></PackageReference></ItemGroup>",
            f'<Target Name="T">{properties(Version="1.2.3")}</Target>',
        )
    },
    "Directory.Build.props, with a suffix for local builds": {
        "Directory.Build.props": project(
            properties(VersionPrefix=V),
            properties("'$(VersionSuffix)' == ''", VersionSuffix="dev"),
            properties("$(MSBuildProjectName.EndsWith('Tests'))", Version="1.2.3"),
        ),
        APP: project(),
        "src/B/B.fsproj": project(),
        "src/App.Tests/App.Tests.csproj": project(),
        "src/LoadTests/LoadTests.csproj": project(properties(PackageVersion="1.2.3")),
        "samples/S/S.vbproj": project(properties(Version="1.2.3")),
    },
    "an import, in another case, behind a property": {
        "eng/Versions.props": project(properties(Mine=V, Theirs="1.2.3")),
        APP: project(r'<Import Project="..\..\ENG\versions.props" />', properties(version="$(MINE)")),
    },
    "an import from the solution's folder": {
        "All.sln": "",
        "Version.props": project(properties(Version=V)),
        APP: project('<Import Project="$(SolutionDir)Version.props" />'),
    },
    "settings that import those above them": {
        "Directory.Build.props": project(properties(Version=V)),
        "src/Directory.Build.props": project(
            "<Import Project=\"$([MSBuild]::GetPathOfFileAbove('Directory.Build.props', "
            "'$(MSBuildThisFileDirectory)../'))\" />"
        ),
        APP: project(),
    },
    "the last one in force": {
        APP: project(
            properties(Version="1.2.3"),
            "<Choose><When Condition=\"'$(Configuration)' == 'Debug'\">",
            properties(Version="1.2.3"),
            f"</When><Otherwise>{properties(Version=V)}</Otherwise></Choose>",
            properties("'$(Version)' == ''", Version="1.2.3"),
        )
    },
    "parts": {APP: project(properties(A="1", B="«2|3»", C="«3|0»", VersionPrefix="$(A).$(B).$(C)"))},
    "a build number after it": {APP: project(properties(Version=f"{V}.$(BuildNumber)"))},
    "a text file": {
        "eng/number": f"{V}\n",
        APP: project(properties(Version="$([System.IO.File]::ReadAllText('../../eng/number').Trim())")),
    },
    "copies": {
        APP: project(
            properties(PackageVersion=V, Version=V, FileVersion=f"{V}.0", AssemblyVersion="1.0.0.0")
        ),
        "pack/App.nuspec": nuspec("app", V, Other="1.2.3"),
        "Directory.Build.props": project(),
    },
    "a project that is packed by its nuspec": {APP: project(), "src/App/App.nuspec": nuspec("App", V)},
    "siblings in nuspecs": {
        "A.nuspec": nuspec("A", V),
        "b/B.nuspec": nuspec("B", V, A=f"[{V}]", C="[1.2.3]"),
    },
    "siblings in lockfiles": {
        "Directory.Build.props": project(properties(Version=V)),
        APP: project(),
        "src/B/B.csproj": project(reference("App", "1.2.3")),
        "test/T/T.csproj": project(),
        "test/T/packages.lock.json": lock(
            app={"type": "Project"},
            b={"type": "Project", "dependencies": {"App": f"[{V}, )", "Other": "[1.2.3, )"}},
        ),
    },
    "Nerdbank's three numbers": {
        "version.json": f'{{\n  // A comment\n  "version": "{V}"\n}}',
        APP: project(reference("Nerdbank.GitVersioning", "3.6.0"), properties(Version="1.0.0")),
    },
    "MinVer": {APP: project(MINVER, properties(MinVerTagPrefix="v", Version="1.2.3"))},
    "a placeholder": {APP: project(properties(Version="0.0.0-dev"))},
    "zeros that CI fills in": {APP: project(properties(VersionPrefix="0.0.0.0", FileVersion="0.0.0.0"))},
    "extra-files that name the same place": {
        "semrel.toml": f'extra-files = [{{path = "{APP}", pattern = "<Version>{{version}}"}}]',
        APP: project(properties(Version=V)),
    },
}


@pytest.mark.parametrize("name", SAMPLES)
def test_a_release_changes_the_version_and_nothing_else(repo, name):
    assert_released(repo, SAMPLES[name], "minor")
    assert repo.tags == ["v1.2.3", "v1.3.0"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_encoding_and_line_ends_are_kept(repo, encoding):
    text = project(properties(Authors="Zoë", VersionPrefix="1.2.3")).replace("\n", "\r\n")
    repo.commit({APP: text.encode(encoding)}, tags="v1.2.3").semrel("bump", "minor")
    assert (repo.path / APP).read_bytes() == text.replace("1.2.3", "1.3.0").encode(encoding)


@pytest.mark.parametrize(
    "values",
    [
        {"VersionPrefix": V, "VersionSuffix": "«|rc.0»", "FileVersion": "$(VersionPrefix)"},
        {"VersionPrefix": "«1.2.3|1.3.0-rc.0»"},
        {"Version": "«1.2.3|1.3.0-rc.0»", "FileVersion": V},
        {"N": V, "S": "«|-rc.0»", "Version": "$(N)$(S)"},
    ],
)
def test_a_prerelease_is_written_and_then_ended(repo, values):
    assert_released(repo, {APP: project(properties(**values))}, "preminor")
    repo.semrel("bump", "release")
    assert repo.read(APP) == side({APP: project(properties(**values))}, new=False)[APP].replace(
        "1.2.3", "1.3.0"
    )
    assert repo.tags == ["v1.2.3", "v1.3.0", "v1.3.0-rc.0"]


@pytest.mark.parametrize(
    ("values", "level", "said"),
    [
        (
            {"VersionPrefix": "1.2.0", "FileVersion": "$(VersionPrefix)"},
            "preminor",
            "add an empty <VersionSuffix>",
        ),
        ({"N": "1.2", "Version": "$(N).0"}, "patch", "from N, which cannot spell 1.2.1"),
    ],
)
def test_a_version_that_the_properties_cannot_hold_is_refused(repo, values, level, said):
    before = repo.commit({APP: project(properties(**values))}, tags="v1.2.0").state()
    result = repo.semrel("bump", level, code=None)
    assert result.code
    assert said in result.err
    assert repo.state() == before


@pytest.mark.parametrize(
    ("past", "level", "expected"),
    [
        ({"1.9.0": "1.0.0.0", "2.0.0": "2.0.0.0"}, "minor", "2.0.0.0"),
        ({"1.9.0": "1.0.0.0", "2.0.0": "2.0.0.0"}, "major", "3.0.0.0"),
        ({"1.1.4": "1.1.0", "1.2.1": "1.2.0"}, "minor", "1.3.0"),
        ({"1.2.2": "1.2.2.0", "1.2.3": "1.2.3.0"}, "patch", "1.2.4.0"),
        ({"1.1.0": "1.0.0", "1.2.0": "1.0.0"}, "major", "1.0.0"),
        ({"1.0.0": "1.0.0.0"}, "minor", "1.0.0.0"),
    ],
)
def test_assembly_version_moves_as_it_has_at_past_releases(repo, past, level, expected):
    for version, assembly in past.items():
        repo.commit({APP: project(properties(Version=version, AssemblyVersion=assembly))}, tags=f"v{version}")
    result = repo.semrel("bump", level)
    assert f"<AssemblyVersion>{expected}<" in repo.read(APP)
    assert ("AssemblyVersion stays" in result.text) == (len(past) == 1)


@pytest.mark.parametrize(
    ("old", "new", "tag", "new_tag"),
    [
        ("3.10", "3.11", "3.10", "3.11"),
        ("2.18.4.1", "2.19.0.0", "v2.18.4.1", "v2.19.0.0"),
        ("1.2.3.0", "1.3.0.0", "v1.2.3", "v1.3.0"),
        ("1.2.3", "1.3.0", "App_1.2.3", "App_1.3.0"),
    ],
)
def test_tags_keep_their_style(repo, old, new, tag, new_tag):
    assert_released(repo, {APP: project(properties(Version=f"«{old}|{new}»"))}, "minor", tag=tag)
    assert set(repo.tags) == {tag, new_tag}


@pytest.mark.parametrize("prefix", ["", "v", "core-"])
def test_the_first_tag_is_one_that_minver_reads(repo, prefix):
    settings = project(MINVER, properties(MinVerTagPrefix=prefix))
    repo.commit({"Directory.Build.props": settings, APP: project(), "src/B/B.csproj": project()})
    repo.semrel("bump", "1.0.0")
    repo.commit(message="fix: a fault").commit({"src/B/a.cs": ""}, "feat: more").semrel("bump")
    assert repo.tags == [f"{prefix}1.0.0", f"{prefix}1.1.0"]


def test_projects_with_their_own_versions_are_released_apart(repo):
    files = {
        "All.sln": "",
        APP: project(properties(Version="1.2.3")),
        "src/B/B.csproj": project(properties(Version="0.4.0")),
    }
    repo.commit(files, tags=["App-v1.2.3", "B-v0.4.0"]).semrel("bump", "patch", "-p", "B")
    assert [(package["name"], package["version"]) for package in repo.packages()] == [
        ("App", "1.2.3"),
        ("B", "0.4.1"),
    ]
    assert "B-v0.4.1" in repo.tags


@pytest.mark.parametrize(
    "version", ["$([System.DateTime]::Now.ToString('yyyy.M.d'))", "1.2.$(Build)", "$(FromCi)", "$(A39)"]
)
def test_a_version_that_only_a_build_can_tell_is_named_and_left(repo, version):
    doubling = {f"A{n + 1}": f"$(A{n})$(A{n})" for n in range(39)}
    files = {APP: project(properties(A0="x", **doubling), properties(Version=version))}
    assert f"{APP}:45: only a build can tell this Version" in assert_released(repo, files, "minor").text


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        ({APP: project("<PropertyGroup>")}, ("invalid-manifest", APP, 3)),
        ({APP: project(properties(Version="1.2.3.4.5"))}, ("invalid-version", APP, 3)),
        ({APP: project(properties(Version="1.2.3"), reference("B", "^1.0"))}, ("invalid-range", APP, 5)),
        ({APP: project(properties(Version="1.2.3"), reference("B", "(1.0,1.0)"))}, ("empty-range", APP, 5)),
        (
            {
                APP: project(
                    properties(Version="1.2.3"), '<ItemGroup><PackageReference Include="B" /></ItemGroup>'
                ),
                "Directory.Packages.props": project(
                    '<ItemGroup><PackageVersion Include="b" Version="2.0" /></ItemGroup>'
                ),
                "src/App/packages.lock.json": lock(B={"type": "Direct", "resolved": "1.5.0"}),
            },
            ("locked-outside-range", "Directory.Packages.props", 2),
        ),
        (
            {
                "Directory.Build.props": "<Project>",
                APP: project(),
                "src/B/B.csproj": project(),
                "tests/x.csproj": "<",
            },
            ("invalid-manifest", "Directory.Build.props", 1),
        ),
    ],
)
def test_check_names_the_file_and_line(repo, files, expected):
    found = repo.commit(files).findings()
    assert [(finding["rule"], finding["path"], finding["line"]) for finding in found] == [expected]


def test_fix_mends_a_nuspec_that_fell_behind(repo):
    files = {APP: project(properties(Version=V)), "src/App/App.nuspec": nuspec("App", V)}
    repo.commit(side(files, new=False), tags="v1.2.3").commit({APP: side(files, new=True)[APP]})
    assert [finding["rule"] for finding in repo.findings()] == ["version-mismatch"]
    repo.semrel("check", "--fix", code=None)
    assert {path: repo.read(path) for path in files} == side(files, new=True)
