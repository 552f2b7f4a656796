"""Where each ecosystem writes versions and requirements, and how it spells them."""

from importlib import import_module
from typing import cast

from semrel.ecosystems.model import Ecosystem

# The files that mark a folder as a project. An ecosystem is imported only where one is found.
MARKERS = {
    "cargo": ("Cargo.toml",),
    "python": ("pyproject.toml", "setup.cfg", "setup.py"),
    "npm": ("package.json", "pnpm-workspace.yaml"),
    "go": ("go.mod", "go.work"),
    "composer": ("composer.json",),
    "helm": ("Chart.yaml",),
}


def ecosystem(name: str) -> Ecosystem:
    return cast(Ecosystem, import_module(f"{__name__}.{name}"))
