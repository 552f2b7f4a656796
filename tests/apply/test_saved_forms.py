"""Every kind of manifest, lockfile and configuration, as people save them and as they get them wrong."""

import json
import random
import re
import tomllib

import pytest
import yaml

from tests.support.faults import SEMREL, package_lock, project
from tests.support.faults_samples import SAMPLES


def mixed_line_ends(text):
    return "".join(line + ("\n", "\r\n")[number % 2] for number, line in enumerate(text.splitlines()))


def odd_spacing(text):
    return re.sub(r'( =|":) ', "\\1\t  ", text).replace("\n", "  \n") + "\n\n"


FORMS = {
    "notepad": lambda text: text.replace("\n", "\r\n").rstrip().encode("utf-8-sig"),
    "powershell": lambda text: ("\ufeff" + text.replace("\n", "\r\n")).encode("utf-16-le"),
    "code page": lambda text: mixed_line_ends(text).encode("cp1252"),
    "by hand": lambda text: odd_spacing(text).encode(),
}


def saved(sample, version, form=str.encode):
    return {path: form(text.replace("<V>", version)) for path, text in SAMPLES[sample].items()}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("sample", SAMPLES)
def test_only_the_version_changes(repo, sample, form):
    repo.commit(saved(sample, "1.2.3", FORMS[form]), tags="v1.2.3")
    assert repo.findings() == []
    version = "1.3.0" if "go.mod" in SAMPLES[sample] else "2.0.0"  # For a v2, a Go module must be renamed.
    repo.semrel("bump", version)
    expected = saved(sample, version, FORMS[form])
    assert {path: (repo.path / path).read_bytes() for path in expected} == expected


WRONG = [0, -1.5, True, "", "\u00e9 *", "../..", [], [1], ["a"], [[]], [{}], {}, {"a": 1}, {"a": {}}]


def as_toml(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(key)} = {as_toml(item)}" for key, item in value.items()) + "}"
    return f"[{', '.join(map(as_toml, value))}]" if isinstance(value, list) else json.dumps(value)


def replacements(data, wrong):
    """`data` with each of its values in turn, itself included, replaced."""
    yield wrong
    for key in data if isinstance(data, dict) else range(len(data)) if isinstance(data, list) else ():
        for replaced in replacements(data[key], wrong):
            changed = data.copy()
            changed[key] = replaced
            yield changed


def mutations(sample):
    for path, raw in saved(sample, "1.2.3").items():
        if path.endswith((".toml", "uv.lock", "poetry.lock", "Cargo.lock")):
            for wrong in WRONG:
                for table in list(replacements(tomllib.loads(raw.decode()), wrong))[1:]:
                    yield path, "".join(f"{key} = {as_toml(item)}\n" for key, item in table.items())
        elif path.endswith((".json", ".yaml", ".cff", "Chart.lock")):
            for wrong in [*WRONG, None]:
                yield from ((path, json.dumps(data)) for data in replacements(yaml.safe_load(raw), wrong))


@pytest.mark.parametrize("sample", [name for name in SAMPLES if not name.startswith("setup.")])
def test_a_value_of_the_wrong_type_gives_a_result_or_a_message(repo, sample):
    sound = saved(sample, "1.2.3")
    repo.commit(sound, tags="v1.2.3")
    for path, text in random.Random(0).sample(list(mutations(sample)), 8):
        repo.write(sound | {path: text})
        for command in (["check"], ["bump", "major", "--dry-run"]):
            result = repo.semrel(*command, code=None)
            assert result.code == 0 or "error" in result.text, (path, text)


ALIASES = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(40))
EXCESSES = {
    "size": ("package-lock.json", json.dumps(package_lock("1.2.3")), "256 MiB|memory"),
    "json nesting": ("package.json", '{"a":' + "[" * 100_000 + "]" * 100_000 + "}", "nested deeper"),
    "toml nesting": ("pyproject.toml", "a = " + "[" * 100_000 + "]" * 100_000, "nested deeper"),
    "yaml nesting": ("Chart.yaml", "a: " + "[" * 100_000 + "]" * 100_000, "nested deeper|nesting depth"),
    "yaml aliases": ("Chart.yaml", ALIASES, "aliases"),
}


@pytest.mark.parametrize("case", EXCESSES)
def test_input_past_a_limit_is_refused_in_little_memory(repo, case):
    path, text, says = EXCESSES[case]
    project(repo, {path: text})
    if case == "size":
        with (repo.path / path).open("ab") as file:
            file.truncate(4 << 30)  # A hole, which takes no room on the disk.
    for command in (["check"], ["bump", "minor"]):
        result = repo.run("sh", "-c", 'ulimit -v 200000; exec "$@"', "sh", *SEMREL, *command)
        assert result.code in (1, 2)
        assert re.search(f"{path}.*({says})", result.text)
        assert "Traceback" not in result.text
