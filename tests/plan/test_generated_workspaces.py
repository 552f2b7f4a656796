"""A release of a generated workspace is refused whole, or changes only versions and ranges."""

import json
import random
import re
import tomllib

import pytest

from tests.support.repo import cargo_toml, package_json, pyproject

VERSIONS = ["0.0.3", "0.4.1", "1.2.3", "1.2.3", "1.10.0", "2.0.0-rc.1"]
LEVELS = [
    "auto",
    "auto",
    "auto --preid rc",
    "major",
    "minor",
    "patch",
    "premajor --preid beta",
    "prerelease",
    "release",
    "1.5.0",
]
SPELLED = re.compile(r"[\w:@ ]*?[\^~=<>]*\d[\w.*-]*(, ?<[\d.]+)?")


def npm_files(rng, members):
    files = {"package.json": {"name": "root", "private": True, "workspaces": ["packages/*"]}}
    lock = {"": files["package.json"]}
    for name, (version, private, needs) in members.items():
        manifest = package_json(name, version, description=f"since {version}", private=private)
        for other in needs:
            section = rng.choice(["dependencies", "devDependencies", "peerDependencies"])
            spelled = rng.choice(["^{}", "~{}", "{}", ">={}", "workspace:^{}", "workspace:*", "*"])
            manifest.setdefault(section, {})[other] = spelled.format(members[other][0])
        manifest.setdefault("dependencies", {})[f"outside-{name}"] = version
        files[f"packages/{name}/package.json"] = lock[f"packages/{name}"] = manifest
        lock[f"node_modules/{name}"] = {"resolved": f"packages/{name}", "link": True}
        lock[f"node_modules/outside-{name}"] = {"version": version}
    return files | {"package-lock.json": {"lockfileVersion": 3, "packages": lock}}


def entry(name, version, more):
    return f'[[package]]\nname = "{name}"\nversion = "{version}"\n{more}\n'


def cargo_files(rng, members):
    files, lock = {"Cargo.toml": '[workspace]\nmembers = ["packages/*"]\n'}, "version = 4\n"
    for name, (version, private, needs) in members.items():
        more = f'description = "since {version}"\npublish = {str(not private).lower()}\n'
        more += f'[dependencies]\noutside-{name} = "{version}"\n'
        for other in needs:
            wanted = rng.choice(["", "=", "~", ">="]) + members[other][0]
            more += f'{other} = {{ path = "../{other}", version = "{wanted}" }}\n'
        files[f"packages/{name}/Cargo.toml"] = cargo_toml(name, version, more)
        lock += entry(name, version, f"dependencies = {[f'outside-{name}', *needs]}")
        lock += entry(f"outside-{name}", version, 'source = "registry+x"')
    return files | {"Cargo.lock": lock}


def python_files(rng, members):
    sources = "".join(f"{name} = {{ workspace = true }}\n" for name in members)
    files = {"pyproject.toml": f'[tool.uv.workspace]\nmembers = ["packages/*"]\n[tool.uv.sources]\n{sources}'}
    lock = "version = 1\n"
    spelled = {name: member[0].replace("-rc.", "rc") for name, member in members.items()}
    for name, (_, private, needs) in members.items():
        lines = [
            other + rng.choice(["=={}", ">={}", "~={}", ">={},<3"]).format(spelled[other]) for other in needs
        ]
        more = f'description = "since {spelled[name]}"\n'
        more += f"dependencies = {[f'outside-{name}=={spelled[name]}', *lines]}\n"
        more += 'classifiers = ["Private :: Do Not Upload"]\n' if private else ""
        files[f"packages/{name}/pyproject.toml"] = pyproject(name, spelled[name], more)
        lock += entry(name, spelled[name], f'source = {{ editable = "packages/{name}" }}')
        lock += entry(f"outside-{name}", spelled[name], 'source = { registry = "x" }')
    return files | {"uv.lock": lock}


def leaves(value, key=()):
    if not isinstance(value, dict | list):
        return {key: value}
    # An entry of a list goes by its name, so that a change to a package from the registry can be told.
    steps = value.items() if isinstance(value, dict) else enumerate(value)
    named = (
        (inner.get("name", step) if isinstance(step, int) and isinstance(inner, dict) else step, inner)
        for step, inner in steps
    )
    return {path: leaf for step, inner in named for path, leaf in leaves(inner, (*key, step)).items()}


def assert_only_versions_and_ranges_changed(name, before, after):
    parse = json.loads if name.endswith(".json") else tomllib.loads
    old, new = leaves(parse(before)), leaves(parse(after))
    assert old.keys() == new.keys()
    changed = [key for key in old if old[key] != new[key]]
    for key in changed:
        assert key[-1] == "version" or "ependencies" in str(key[-2])
        assert "outside" not in f"{key} {old[key]}"
        assert SPELLED.fullmatch(new[key])
    quoted = re.compile(r"""(["']).*?\1""")
    assert quoted.sub(r"\1", before) == quoted.sub(r"\1", after)


@pytest.mark.parametrize("seed", range(60))
def test_a_release_is_refused_whole_or_leaves_the_workspace_true(repo, seed):
    rng = random.Random(seed)
    names = ["aa", "bb", "cc", "dd"][: rng.randint(2, 4)]
    lockstep = rng.choice(VERSIONS) if rng.random() < 0.25 else None
    members = {
        name: (
            lockstep or rng.choice(VERSIONS),
            rng.random() < 0.2,
            [n for n in names if n != name and rng.random() < 0.4],
        )
        for name in names
    }
    files = [npm_files, cargo_files, python_files][seed % 3](rng, members)
    tags = (
        [f"v{lockstep}"]
        if lockstep
        else [f"{name}@{members[name][0]}" for name in names if rng.random() < 0.9]
    )
    repo.commit(files, tags=tags)
    for name in rng.sample(names, 2):
        repo.commit({f"packages/{name}/code": name}, rng.choice(["fix: a", "feat: b", "feat!: c", "docs: d"]))
    assert repo.findings() == []
    before, texts = repo.state(), {name: repo.read(name) for name in files}

    chosen = rng.choice([["--all"], ["--all"], ["-p", names[0]], ["-p", names[0], "-p", names[1]]])
    result = repo.semrel("bump", *rng.choice(LEVELS).split(), *chosen, "--json", code=None)

    if result.code or not result.json["released"]:
        assert result.code in (0, 1), result.text
        assert repo.state() == before
        return
    assert repo.findings() == []
    assert repo.git("status", "--porcelain") == ""
    current = {row["name"]: row["version"] for row in repo.packages()}
    for release in result.json["releases"]:
        assert current[release["name"]] == release["version"]
        assert repo.git("rev-parse", f"{release['tag']}^{{}}") == repo.head
    for name, text in texts.items():
        assert_only_versions_and_ranges_changed(name, text, repo.read(name))
