"""Where each ecosystem writes versions and requirements, and how it spells them."""

from importlib import import_module
from typing import NamedTuple, cast

from semrel.ecosystems.model import Ecosystem

# The files that mark a folder as a project. An ecosystem is imported only where one is found.
MARKERS = {
    "cargo": ("Cargo.toml",),
    "python": ("pyproject.toml", "setup.cfg", "setup.py"),
    "npm": ("package.json", "pnpm-workspace.yaml"),
    "go": ("go.mod", "go.work"),
    "composer": ("composer.json",),
    "helm": ("Chart.yaml",),
    "maven": ("pom.xml",),
    "gradle": (
        "build.gradle",
        "build.gradle.kts",
        "settings.gradle",
        "settings.gradle.kts",
        "gradle.properties",
    ),
    "dotnet": ("*.csproj", "*.fsproj", "*.vbproj", "*.nuspec", "Directory.Build.props", "*.sln", "*.slnx"),
    "ruby": ("*.gemspec",),
    "dart": ("pubspec.yaml",),
    "elixir": ("mix.exs",),
    "deno": ("deno.json", "deno.jsonc", "jsr.json", "jsr.jsonc"),
}


class FolderHabits(NamedTuple):
    """They decide whether a manifest is read at all, so they stand here and not among its traits."""

    packages: str | None = None  # Each folder in one of this name is a package, whatever it is called.
    platforms: str | None = None  # One of this name has a program's packages for each platform, at any depth.


FOLDER_HABITS = {"helm": FolderHabits(packages="charts"), "npm": FolderHabits(platforms="npm")}


def ecosystem(name: str) -> Ecosystem:
    return cast(Ecosystem, import_module(f"{__name__}.{name}"))
