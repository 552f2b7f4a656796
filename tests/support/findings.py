"""What the tests of `semrel check` share: small manifests, and ways to state what is found."""

from tests.support.repo import cargo_toml, package_json, pyproject


def the_finding(repo, rule, path, on_line, *options, severity="error", says="", remedy=""):
    """The only finding. Its line in `path` must hold the text `on_line`."""
    findings = repo.findings(*options)
    assert [(f["rule"], f["severity"], f["path"]) for f in findings] == [(rule, severity, path)], findings
    finding = findings[0]
    assert on_line in repo.read(path).splitlines()[finding["line"] - 1]
    assert says in finding["message"]
    assert finding["remedy"]
    assert remedy in finding["remedy"]
    return finding


def rules_of(repo, *options):
    return [finding["rule"] for finding in repo.findings(*options)]


def assert_fix(repo, changes):
    """`--fix` replaces each `path: (old, new)`, touches no other byte, and leaves nothing to find or fix."""
    expected = repo.state()
    for path, (old, new) in changes.items():
        content, mode = expected["files"][str(repo.path / path)]
        assert old.encode() in content
        expected["files"][str(repo.path / path)] = content.replace(old.encode(), new.encode()), mode
    assert repo.semrel("check", "--fix", "--json").json == {"findings": [], "fixed": sorted(changes)}
    assert repo.state() == expected
    assert repo.semrel("check", "--fix", "--json").json == {"findings": [], "fixed": []}


def assert_no_fix(repo):
    before = repo.state()
    findings = repo.findings("--fix")
    assert findings
    assert not any(finding["fixable"] for finding in findings)
    assert repo.state() == before


def chart(name, version, more=""):
    return f"apiVersion: v2\nname: {name}\nversion: {version}\n{more}"


def poetry(name, version, more=""):
    return f'[tool.poetry]\nname = "{name}"\nversion = "{version}"\n{more}'


MANIFESTS = {
    "package.json": lambda version: package_json("app", version),
    "Cargo.toml": lambda version: cargo_toml("app", version),
    "pyproject.toml": lambda version: pyproject("app", version),
    "setup.cfg": lambda version: f"[metadata]\nname = app\nversion = {version}\n",
    "setup.py": lambda version: f'from setuptools import setup\nsetup(name="app",\n version="{version}")\n',
    "composer.json": lambda version: package_json("acme/app", version),
    "Chart.yaml": lambda version: chart("app", f'"{version}"'),
    "VERSION": lambda version: f"{version}\n",
}


def manifest(name, version):
    return {name: MANIFESTS[name](version)}


def needing(dialect, text):
    """The files of a package that requires `dep` in a range; the manifest comes first."""
    helm = f'dependencies:\n  - name: dep\n    version: "{text}"\n    repository: https://example.com\n'
    return {
        "npm": {"package.json": package_json("app", "1.0.0", dependencies={"dep": text})},
        "cargo": {"Cargo.toml": cargo_toml("app", "1.0.0", f'[dependencies]\ndep = "{text}"\n')},
        "pep508": {"pyproject.toml": pyproject("app", "1.0.0", f"dependencies = [\n  'dep{text}',\n]\n")},
        "poetry": {"pyproject.toml": poetry("app", "1.0.0", f'[tool.poetry.dependencies]\ndep = "{text}"\n')},
        "composer": {"composer.json": package_json("acme/app", "1.0.0", require={"acme/dep": text})},
        "helm": {"Chart.yaml": chart("app", "1.0.0", helm)},
    }[dialect]


def npm_workspace(root=None, **members):
    """Each member is given as the fields of its package.json, whose version is 1.0.0 unless it is set."""
    files = {"package.json": {"name": "root", "private": True, "workspaces": ["packages/*"], **(root or {})}}
    return files | {
        f"packages/{name}/package.json": package_json(name, "1.0.0") | fields
        for name, fields in members.items()
    }


def cargo_workspace(root="", **members):
    """Each member is given as its version and the rest of its manifest."""
    files = {"Cargo.toml": f'[workspace]\nmembers = ["crates/*"]\nresolver = "2"\n{root}'}
    for name, (version, more) in members.items():
        files |= {
            f"crates/{name}/Cargo.toml": cargo_toml(name, version, more),
            f"crates/{name}/src/lib.rs": "",
        }
    return files


def uv_workspace(root="", **members):
    """Each member is given as its version and the rest of its manifest."""
    files = {"pyproject.toml": f'[tool.uv.workspace]\nmembers = ["packages/*"]\n{root}'}
    return files | {
        f"packages/{name}/pyproject.toml": pyproject(name, version, f'requires-python = ">=3.11"\n{more}')
        for name, (version, more) in members.items()
    }
