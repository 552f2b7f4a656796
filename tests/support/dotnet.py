"""Small .NET projects, and the real SDK, which is kept off the network."""

import re

from tests.support.tools import PROJECT, unavailable

_INSTALLED = PROJECT / ".venv-tools" / "dotnet" / "lib" / "dotnet"


def project(*parts):
    return "\n".join(['<Project Sdk="Microsoft.NET.Sdk">', *parts, "</Project>\n"])


def properties(condition="", **values):
    lines = [f"  <{name}>{value}</{name}>" for name, value in values.items()]
    start = f'<PropertyGroup Condition="{condition}">' if condition else "<PropertyGroup>"
    return "\n".join([start, *lines, "</PropertyGroup>"])


def reference(name, version):
    return f'<ItemGroup><PackageReference Include="{name}" Version="{version}" /></ItemGroup>'


def side(files, new):
    return {path: re.sub(r"«(.*?)\|(.*?)»", r"\2" if new else r"\1", text) for path, text in files.items()}


def sdk_folder():
    return max(_INSTALLED.glob("sdk/*"), default=None) or unavailable(
        "the .NET SDK is not installed: see .ci/install/dotnet.sh"
    )


def dotnet(repo, *arguments, stdin=None):
    """What the command prints. It must succeed, and it leaves no process behind."""
    home = repo.path.parent / "home"
    home.mkdir(exist_ok=True)
    switches = (
        "DOTNET_CLI_TELEMETRY_OPTOUT DOTNET_CLI_WORKLOAD_UPDATE_NOTIFY_DISABLE DOTNET_NOLOGO "
        "DOTNET_SKIP_WORKLOAD_INTEGRITY_CHECK DOTNET_SYSTEM_GLOBALIZATION_INVARIANT MSBUILDDISABLENODEREUSE"
    )
    env = dict.fromkeys(switches.split(), "1") | {
        "HOME": str(home),
        "DOTNET_GENERATE_ASPNET_CERTIFICATE": "false",
        "DOTNET_EnableDiagnostics": "0",
        "UseSharedCompilation": "false",
    }
    result = repo.run(sdk_folder().parents[1] / "dotnet", *arguments, env=env, stdin=stdin)
    assert result.code == 0, result.text
    return result.out
