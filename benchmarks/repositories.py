"""Generated repositories for benchmarks/commands.py. The same arguments give the same repository."""

import hashlib
import json
import subprocess
from collections.abc import Callable, Iterable
from pathlib import Path

Files = dict[str, str]
Commit = tuple[str, Files, str]  # The message, the files that change, and a tag or "".

MEGABYTE = 1_000_000
_NEEDS = 8  # Registry dependencies of each member.

_PEER_SETTINGS = """
[tool.commitizen]
version_provider = "pep621"
tag_format = "v$version"
annotated_tag = true

[tool.bumpversion]
commit = true
tag = true

[tool.semantic_release]
version_toml = ["pyproject.toml:project.version"]
"""


def version(number: int) -> str:
    return f"{1 + number // 100}.{number // 10 % 10}.{number % 10}"


def single(folder: Path, tags: int, unreleased: int = 5) -> None:
    """One Python package, set up for every peer, with a commit for each tag."""

    def manifest(number: int) -> Files:
        return {"pyproject.toml": f'[project]\nname = "app"\nversion = "{version(number)}"\n{_PEER_SETTINGS}'}

    releases = [(f"fix: fault {n}", manifest(n), f"v{version(n)}") for n in range(tags)]
    create_repository(
        folder, [*releases, *((f"feat: thing {n}", {"code": str(n)}, "") for n in range(unreleased))]
    )


def minor_after(tags: int) -> str:
    """The next version of a `single` repository."""
    major, minor, _ = version(tags - 1).split(".")
    return f"{major}.{int(minor) + 1}.0"


def workspace(folder: Path, kind: str, packages: int, tags: int, lock_size: int) -> None:
    """Members with tags of their own, each of which needs a sibling and some packages from a registry."""
    rounds = tags // packages
    files = _WORKSPACES[kind](packages, version(rounds - 1), lock_size)
    releases = [
        (f"fix: fault {n}", {f"packages/p{p}/code": str(n)}, f"p{p}@{version(n)}")
        for n in range(rounds)
        for p in range(packages)
    ]
    create_repository(
        folder, [("chore: start", files, ""), *releases, ("feat!: change", {"packages/p0/code": ""}, "")]
    )


def _needs(member: int) -> list[str]:
    return [f"dep{(member * 3 + n) % 200}" for n in range(_NEEDS)]


def _ranges(member: int, current: str, sibling: str = "^") -> dict[str, str]:
    outside = dict.fromkeys(_needs(member), f"^1.{member % 5}.0")
    return outside | ({f"p{member // 2}": sibling + current} if member else {})


def _filled(entry: Callable[[str, str], str], size: int) -> list[str]:
    """Entries for the members' dependencies, and then for others until the size is reached."""
    entries: list[str] = []
    while size > 0 or len(entries) < 200:
        name = f"dep{len(entries)}"
        entries.append(entry(name, hashlib.sha512(name.encode()).hexdigest()[:88]))
        size -= len(entries[-1])
    return entries


def _npm_members(packages: int, current: str, sibling: str) -> dict[str, dict[str, object]]:
    return {
        f"packages/p{p}": {"name": f"p{p}", "version": current, "dependencies": _ranges(p, current, sibling)}
        for p in range(packages)
    }


def _npm(packages: int, current: str, size: int) -> Files:
    def entry(name: str, digest: str) -> str:
        fields = {"version": "1.5.0", "integrity": f"sha512-{digest}", "license": "MIT"}
        fields |= {"dependencies": {"dep0": "^1.0.0", "dep1": "^1.0.0"}, "engines": {"node": ">=18"}}
        return f'"node_modules/{name}": {json.dumps(fields, indent=2)},\n'

    root = {"name": "root", "private": True, "workspaces": ["packages/*"]}
    members = _npm_members(packages, current, "^")
    links = {f"node_modules/{m['name']}": {"resolved": path, "link": True} for path, m in members.items()}
    local = json.dumps({"": root, **links, **members}, indent=2)[1:]
    lock = f'{{"lockfileVersion": 3, "packages": {{\n{"".join(_filled(entry, size - len(local)))}{local}}}\n'
    manifests = {f"{path}/package.json": json.dumps(m, indent=2) for path, m in members.items()}
    return manifests | {"package.json": json.dumps(root), "package-lock.json": lock}


def _pnpm(packages: int, current: str, size: int) -> Files:
    def entry(name: str, digest: str) -> str:
        return (
            f"  {name}@1.5.0:\n    resolution: {{integrity: sha512-{digest}}}\n"
            "    engines: {node: '>=18'}\n\n"
        )

    members = _npm_members(packages, current, "workspace:^")
    lock = "lockfileVersion: '9.0'\n\nimporters:\n"
    for member in range(packages):
        lock += f"  packages/p{member}:\n    dependencies:\n"
        for name, wanted in _ranges(member, current, "workspace:^").items():
            got = f"link:../{name}" if name.startswith("p") else "1.5.0"
            lock += f"      {name}:\n        specifier: {wanted}\n        version: {got}\n"
    lock += "\npackages:\n" + "".join(_filled(entry, size - len(lock)))
    manifests = {f"{path}/package.json": json.dumps(m, indent=2) for path, m in members.items()}
    root = {"package.json": '{"private": true}', "pnpm-workspace.yaml": "packages: [packages/*]\n"}
    return manifests | root | {"pnpm-lock.yaml": lock}


def _cargo(packages: int, current: str, size: int) -> Files:
    def entry(name: str, digest: str) -> str:
        head = f'[[package]]\nname = "{name}"\nversion = "1.5.0"\nsource = "registry+local"\n'
        return f'{head}checksum = "{digest[:64]}"\ndependencies = [\n "dep0",\n "dep1",\n]\n\n'

    files, lock = {"Cargo.toml": '[workspace]\nmembers = ["packages/*"]\n'}, "version = 4\n\n"
    for member in range(packages):
        head, ranges = f'name = "p{member}"\nversion = "{current}"\n', _ranges(member, current)
        lines = [
            f'{name} = {{ path = "../{name}", version = "{text}" }}'
            if name[0] == "p"
            else f'{name} = "{text}"'
            for name, text in ranges.items()
        ]
        files[f"packages/p{member}/Cargo.toml"] = "\n".join([f"[package]\n{head}[dependencies]", *lines])
        lock += f"[[package]]\n{head}dependencies = {json.dumps(list(ranges), indent=1)}\n\n"
    return files | {"Cargo.lock": lock + "".join(_filled(entry, size - len(lock)))}


_WORKSPACES = {"package-lock.json": _npm, "Cargo.lock": _cargo, "pnpm-lock.yaml": _pnpm}
LOCKFILES = tuple(_WORKSPACES)


def git(folder: Path, *arguments: str, stdin: bytes | None = None) -> str:
    done = subprocess.run(["git", *arguments], cwd=folder, input=stdin, check=True, capture_output=True)
    return done.stdout.decode().strip()


def create_repository(folder: Path, commits: Iterable[Commit]) -> None:
    def data(text: str) -> str:
        return f"data {len(text.encode())}\n{text}\n"

    stream = []
    for mark, (message, files, tag) in enumerate(commits, 1):
        who = f"Bench <bench@example.com> {1_600_000_000 + mark * 60} +0000"
        stream.append(f"commit refs/heads/main\nmark :{mark}\ncommitter {who}\n{data(message)}")
        stream += [f"M 100644 inline {path}\n{data(text)}" for path, text in files.items()]
        if tag:
            stream.append(f"tag {tag}\nfrom :{mark}\ntagger {who}\n{data(tag)}")
    folder.mkdir(parents=True)
    git(folder, "init", "-q", "-b", "main")
    git(folder, "fast-import", "--quiet", stdin="".join(stream).encode())
    git(folder, "reset", "-q", "--hard")
    git(folder, "pack-refs", "--all")  # As in a fresh clone.
    git(folder, "config", "gc.auto", "0")  # Else the commits that are made and taken back start one.
    git(folder, "config", "user.name", "Bench")
    git(folder, "config", "user.email", "bench@example.com")
    git(
        folder, "remote", "add", "origin", "https://example.com/acme/app.git"
    )  # One peer insists on a remote.
