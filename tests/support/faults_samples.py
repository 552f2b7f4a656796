"""A project of each kind. `<V>` is the version that a release moves. A plain 1.2.3 must stay."""

import json

AUTHOR = "Zo\u00eb"


def _json(value):
    return json.dumps(value, indent=2, ensure_ascii=False) + "\n"


_ROOT = {
    "name": "app",
    "version": "<V>",
    "workspaces": ["libs/*"],
    "dependencies": {"lib": "^<V>", "x": "^1.2.3"},
}
_LIB = {
    "name": "lib",
    "version": "<V>",
    "peerDependencies": {"x": "^1.0.0"},
    "devDependencies": {"x": "^1.2.3"},
}
_NPM_LOCK = {
    "name": "app",
    "version": "<V>",
    "lockfileVersion": 3,
    "packages": {
        "": _ROOT,
        "libs/lib": _LIB,
        "node_modules/lib": {"resolved": "libs/lib", "link": True},
        "node_modules/x": {"version": "1.2.3"},
    },
}

SAMPLES = {
    "npm": {
        "package.json": _json({"author": AUTHOR, **_ROOT, "overrides": {"y": "1.2.3"}}),
        "libs/lib/package.json": _json(_LIB),
        "package-lock.json": _json(_NPM_LOCK),
        "lerna.json": _json({"version": "<V>", "packages": ["libs/*"]}),
        ".release-please-manifest.json": _json({".": "<V>"}),
    },
    "pnpm": {
        "package.json": _json(
            {"name": "app", "version": "<V>", "dependencies": {"lib": "workspace:^<V>", "x": "catalog:"}}
        ),
        "libs/lib/package.json": _json({"name": "lib", "version": "<V>"}),
        "pnpm-workspace.yaml": f"# {AUTHOR}\npackages:\n  - 'libs/*'\ncatalog:\n  x: ^1.2.3\n",
        "pnpm-lock.yaml": """lockfileVersion: '9.0'
catalogs:
  default:
    x: {specifier: ^1.2.3, version: 1.2.3}
importers:
  .:
    dependencies:
      lib:
        specifier: workspace:^<V>
        version: link:libs/lib
      x: {specifier: 'catalog:', version: 1.2.3}
""",
    },
    "uv": {
        "pyproject.toml": f"""[project]
authors = [{{ name = "{AUTHOR}" }}]
name = "app"
version = "<V>"
dependencies = ["x>=1.2.3"]
optional-dependencies.more = ["y"]
[dependency-groups]
dev = ["z", {{ include-group = "more" }}]
[tool.uv]
workspace = {{ members = ["libs/*"], exclude = ["old"] }}
sources.y = {{ path = "../y" }}
[tool.semrel]
preid = "rc"
""",
        "app/__init__.py": f'"""By {AUTHOR}."""\n\n__version__ = "<V>"\n',
        "uv.lock": """version = 1

[[package]]
name = "app"
version = "<V>"
source = { editable = "." }
dependencies = [{ name = "x" }]

[package.metadata]
requires-dist = [{ name = "x", specifier = ">=1.2.3" }]

[[package]]
name = "x"
version = "1.2.3"
source = { registry = "https://example.com/simple" }
""",
    },
    "poetry": {
        "pyproject.toml": f"""[tool.poetry]
authors = ["{AUTHOR}"]
name = 'app'
version = '<V>'
packages = [{{ include = "app", from = "src" }}]
[tool.poetry.dependencies]
x = {{ version = "^1.2.3", python = ">=3.8" }}
y = [{{ version = "^1", markers = "os_name == 'nt'" }}]
[tool.poetry.group.dev.dependencies]
z = "*"
""",
        "poetry.lock": '[[package]]\nname = "x"\nversion = "1.2.3"\n',
    },
    "hatch": {
        "pyproject.toml": """[build-system]
requires = ["hatchling"]
build-backend = "hatchling.build"
[project]
name = "app"
dynamic = ["version"]
[tool.hatch.version]
path = "about.py"
""",
        "about.py": f"# {AUTHOR}\n__version__ = '<V>'\n",
    },
    "setup.cfg": {
        "setup.cfg": f"""[metadata]
author = {AUTHOR}
name = app
version = <V>
[options]
install_requires =
  x>=1.2.3
"""
    },
    "setup.py": {
        "setup.py": f'import setuptools\nsetuptools.setup(\n  author="{AUTHOR}", version="<V>",\n)\n'
    },
    "cargo": {
        "Cargo.toml": f"""[workspace]
members = ["lib"]
exclude = ["old"]
[workspace.package]
authors = ["{AUTHOR}"]
version = "<V>"
[workspace.dependencies]
lib = {{ path = "lib", version = "<V>" }}
[package]
name = "app"
version.workspace = true
[dependencies]
lib.workspace = true
[target.'cfg(unix)'.dependencies]
x = "1.2.3"
""",
        "lib/Cargo.toml": '[package]\nname = "lib"\nversion = { workspace = true }\npublish = true\n',
        "Cargo.lock": """version = 4

[[package]]
name = "app"
version = "<V>"
dependencies = [
  "lib",
  "x",
]

[[package]]
name = "lib"
version = "<V>"

[[package]]
name = "x"
version = "1.2.3"
source = "registry+https://example.com/index"
""",
    },
    "helm": {
        "Chart.yaml": f"""description: {AUTHOR}
name: app
version: <V>
dependencies:
  - name: x
    version: ^1.2.3
    repository: https://example.com
""",
        "Chart.lock": "dependencies:\n  - name: x\n    repository: https://example.com\n    version: 1.2.3\n",
    },
    "composer": {
        "composer.json": _json(
            {"description": AUTHOR, "name": "a/app", "version": "<V>", "require": {"a/x": "^1.2.3"}}
        )
    },
    "plain": {
        "VERSION": "<V>\n",
        "CITATION.cff": f'cff-version: 1.2.0\ntitle: "{AUTHOR}"\nversion: <V>\n',
        "go.mod": "module example.com/app\n\nrequire example.com/x v1.2.3\n",
        "README.md": f"# {AUTHOR}\n\n  rev: v<V>\n",
        "semrel.toml": f"""# {AUTHOR}
extra-files = [{{ path = "README.md", pattern = "rev: v{{version}}" }}]
exclude = ["old"]
tag-format = "v{{version}}"
ignore = [{{ rule = "peer-range" }}]
types.docs = "patch"
rules.behind-tag = "error"
""",
    },
}
