"""What holds for all four: encodings, broken and computed manifests, `extra-files`, and start-up."""

import re
import sys

import pytest
import yaml

from tests.support.findings import manifest, the_finding
from tests.support.gems import deno_json, gem, gemfile_lock, gemspec, mix_exs, pubspec, pubspec_lock
from tests.support.marked import column, new_tags
from tests.support.samples import V, assert_released, side
from tests.support.tools import PROJECT

PROJECTS = {
    "ruby": gem(f'# Zoë\n  VERSION = "{V}"') | {"Gemfile.lock": gemfile_lock(f"acme ({V})")},
    "dart": {"pubspec.yaml": f"# Zoë\n{pubspec('a', V)}", "example/pubspec.lock": pubspec_lock("a", V, "..")},
    "elixir": {"mix.exs": mix_exs("acme", f'"{V}"', before="# Zoë")},
    "deno": {"deno.jsonc": f"// Zoë\n{deno_json('@a/b', V)}"},
}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "latin-1"])
def test_encoding_and_line_ends_are_kept(repo, encoding):
    files = {path: text for project in PROJECTS.values() for path, text in project.items()}

    def saved(new):
        return {path: text.replace("\n", "\r\n").encode(encoding) for path, text in side(files, new).items()}

    repo.commit(saved(new=False), tags="v1.2.3").semrel("bump", "minor")
    assert {path: (repo.path / path).read_bytes() for path in files} == saved(new=True)


@pytest.mark.parametrize(
    ("files", "path", "on_line", "says"),
    [
        (gem('VERSION = "1.2.3"\n  def ) x'), "lib/acme/version.rb", "def )", "not valid Ruby"),
        (gem('VERSION = "1.0"\n<<<<<<< HEAD\n  A = 1\n=======\n'), "lib/acme/version.rb", "<<<", "conflict"),
        ({"mix.exs": mix_exs("a", '"1.2.3"', deps="{:a,, 1}")}, "mix.exs", ",,", "not valid Elixir"),
        ({"pubspec.yaml": "name: a\nversion: 1.2.3\n  b: c\n"}, "pubspec.yaml", "b: c", "not valid YAML"),
        ({"pubspec.yaml": "version: 1.2.3\nversion: 1.2.4\n"}, "pubspec.yaml", "1.2.4", "second version"),
        ({"deno.jsonc": '{\n"version": "1.2.3"\n/* open\n}'}, "deno.jsonc", "/* open", "left open"),
    ],
)
def test_broken_manifest_has_its_file_line_and_cause(repo, files, path, on_line, says):
    before = repo.commit(files).state()
    the_finding(repo, "invalid-manifest", path, on_line, says=says)
    assert path in repo.semrel("bump", "minor", code=2).err
    assert repo.state() == before


@pytest.mark.parametrize(
    "files",
    [
        {"a.gemspec": gemspec("a", '"1.2.3+4"')},
        {"pubspec.yaml": pubspec("a", "1.2")},
        {"mix.exs": mix_exs("a", '"1.2"')},
        {"deno.json": deno_json("@a/b", "1.2")},
    ],
)
def test_invalid_version_is_found(repo, files):
    the_finding(repo.commit(files), "invalid-version", next(iter(files)), "1.2")


@pytest.mark.parametrize(
    "files",
    [
        {"a.gemspec": gemspec("a", "`touch ran`.strip")},
        {"a.gemspec": gemspec("a", "v", before='v = "1.2.3"\nv += ".java" if RUBY_ENGINE == "jruby"')},
        {"mix.exs": mix_exs("a", 'elem(System.cmd("touch", ["ran"]), 0)')},
    ],
)
def test_computed_version_is_named_and_taken_from_tags(repo, files):
    result = assert_released(repo, files, "minor")
    assert f"cannot be read without running {next(iter(files))}" in " ".join(result.text.split())
    assert column(repo, "version") == {".": "1.3.0"}
    assert not (repo.path / "ran").exists()


@pytest.mark.parametrize(
    ("name", "path", "pattern"),
    [
        ("ruby", "lib/acme/version.rb", 'VERSION = "{version}"'),
        ("ruby", "Gemfile.lock", "acme ({version})"),
        ("dart", "pubspec.yaml", "version: {version}"),
        ("elixir", "mix.exs", 'version: "{version}"'),
        ("deno", "deno.jsonc", '"version": "{version}"'),
    ],
)
def test_file_that_extra_files_lists_is_written_once(repo, name, path, pattern):
    settings = f"extra-files = [{{ path = '{path}', pattern = '{pattern}' }}]\n"
    assert_released(repo, PROJECTS[name] | {"semrel.toml": settings}, "minor")


def test_ecosystem_spells_a_version_that_extra_files_lists_too(repo):
    files = gem('VERSION = "«1.2.3|1.3.0.rc0»"') | {
        "package.json": '{"name": "acme", "version": "«1.2.3|1.3.0-rc.0»"}',
        "pubspec.yaml": pubspec("acme", "«1.2.3+4|1.3.0-rc.0+5»", "publish_to: none\n"),
        "semrel.toml": """extra-files = [
            { path = "lib/acme/version.rb", pattern = 'VERSION = "{version}"' },
            { path = "pubspec.yaml", pattern = "version: {version}" },
        ]""",
    }
    assert_released(repo, files, "preminor", "--preid", "rc")


@pytest.mark.parametrize("name", PROJECTS)
def test_commits_choose_the_version(repo, name):
    repo.commit(side(PROJECTS[name], new=False), tags="1.2.3").commit({"code": ""}, "feat: more")
    assert column(repo, "ecosystem") == {".": name}
    assert repo.semrel("next").out == "1.3.0\n"
    assert new_tags(repo) == ["1.3.0"]


def test_hook_runs_for_each_file_that_is_read():
    relevant = re.compile(yaml.safe_load((PROJECT / ".pre-commit-hooks.yaml").read_text())[0]["files"]).search
    read = [path for files in PROJECTS.values() for path in files]
    read += ["lib/acme.rb", "lib/a/gem_version.rb", "gemfiles/rails_7.lock", "gems.locked", "mix.lock"]
    read += ["melos.yaml", "pubspec_overrides.yaml", "lib/src/version.dart", "deno.lock", "import_map.json"]
    assert [path for path in read if not relevant(path)] == []
    assert not any(map(relevant, ["lib/acme/client.rb", "lib/a.ex", "lib/main.dart", "mod.ts"]))


def test_repository_without_these_files_imports_none_of_this(repo):
    repo.commit(manifest("package.json", "1.2.3"), tags="v1.2.3").commit(message="feat: more")
    script = "from semrel.__main__ import main; import sys; main(); print(*sys.modules)"
    loaded = repo.run(sys.executable, "-c", script, "bump").out
    assert "semrel.ecosystems.npm" in loaded
    assert re.findall(r"tree_sitter|semrel\S*(?:ruby|dart|pub|elixir|hex|deno|jsr|jsonc)", loaded) == []
