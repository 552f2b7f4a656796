"""After a release the real tools read the new version, offline and with their lockfiles frozen."""

import json

import pytest

from tests.ecosystems import test_elixir, test_ruby
from tests.support.gems import SEED_LOCK, deno, deno_json, gem, gemspec, mix_exs, pub_get, pubspec, umbrella
from tests.support.repo import package_json
from tests.support.samples import side
from tests.support.tools import need

pytestmark = pytest.mark.slow

MIX_VERSION = (
    "run",
    "--no-start",
    "--no-compile",
    "--no-deps-check",
    "-e",
    "IO.puts Mix.Project.config()[:version]",
)


def bundle(repo, *args, **env):
    return repo.run(need("bundle"), *args, env={"BUNDLE_USER_HOME": str(repo.path.parent / "bundle"), **env})


def mix(repo, *args, cwd="."):
    return repo.run(need("mix"), *args, cwd=cwd, env={"MIX_HOME": str(repo.path.parent / "mix")})


def with_old(repo, path, run):
    """The exit code of a tool when one file is as it was before the release."""
    repo.git("checkout", "v1.2.3", "--", path)
    return run().code


@pytest.mark.parametrize("name", test_ruby.SAMPLES)
def test_rubygems_reads_each_sample_as_semrel_does(repo, name):
    repo.commit(side(test_ruby.SAMPLES[name], new=False), tags="v1.2.3").semrel("bump", "minor")
    script = 'puts Gem::Specification.load(File.expand_path(Dir["*.gemspec"][0])).version'
    assert repo.run(need("ruby"), "-e", script).out == "1.3.0\n"


@pytest.mark.parametrize(("wanted", "version"), [("major", "2.0.0"), ("1.3.0-rc.1", "1.3.0.rc1")])
def test_frozen_bundler_takes_the_release(repo, wanted, version):
    needs = 's.add_dependency "core", Acme::VERSION', 's.add_dependency "extra", ">= 1.2", "< 1.3.a"'
    core = gemspec("core", "Acme::VERSION", before='require_relative "../lib/acme/version"')
    repo.write(gem('VERSION = "1.2.3"', *needs, 's.add_development_dependency "kit", Acme::VERSION'))
    repo.write({"core/core.gemspec": core, "kit/kit.gemspec": core.replace('"core"', '"kit"')})
    repo.write({"extra/extra.gemspec": gemspec("extra", '"1.2.3"'), "Gemfile": 'path(".") { gemspec }'})
    repo.write({"gemfiles/a.gemfile": 'path("..") { gemspec path: ".." }'})
    gemfiles = [{"BUNDLE_GEMFILE": name} for name in ("Gemfile", "gemfiles/a.gemfile")]
    assert [bundle(repo, "install", "--local", **env).code for env in gemfiles] == [0, 0]
    repo.commit(tags="v1.2.3").semrel("bump", wanted)
    for env in gemfiles:
        listed = bundle(repo, "list", BUNDLE_FROZEN="true", **env).text
        assert all(f"{name} ({version})" in listed for name in ("acme", "core", "extra", "kit")), listed
        assert bundle(repo, "lock", "--local", **env).code == 0
    assert repo.git("status", "--porcelain") == ""
    assert (
        with_old(repo, "Gemfile.lock", lambda: bundle(repo, "install", "--local", BUNDLE_FROZEN="true")) == 16
    )


@pytest.mark.parametrize("name", [name for name in test_elixir.SAMPLES if "umbrella" not in name])
def test_mix_reads_each_sample_as_semrel_does(repo, name):
    files = side(test_elixir.SAMPLES[name], new=False)
    # Mix would ask for Hex to look at an outside dependency.
    repo.commit(files | {"mix.exs": files["mix.exs"].replace("deps: deps(), ", "")}, tags="v1.2.3")
    repo.semrel("bump", "minor")
    assert mix(repo, *MIX_VERSION).out == "1.3.0\n"


def test_mix_compiles_an_umbrella_whose_range_was_raised(repo):
    web = mix_exs("web", '"1.2.3"', deps='{:core, "~> 1.2", in_umbrella: true}')
    repo.write({"mix.exs": umbrella(), "apps/core/mix.exs": mix_exs("core", '"1.2.3"')})
    repo.commit({"apps/web/mix.exs": web}, tags="v1.2.3").semrel("bump", "major")
    assert mix(repo, "compile", cwd="apps/web").code == 0
    assert mix(repo, *MIX_VERSION, cwd="apps/web").out == "2.0.0\n"
    assert with_old(repo, "apps/web/mix.exs", lambda: mix(repo, "compile", cwd="apps/web")) == 1


def test_frozen_deno_takes_the_release(repo):
    repo.write(
        {
            "deno.json": deno_json(workspace=["core", "web"], imports={"web": "jsr:@a/web@^1.0.0"}),
            "deno.lock": json.dumps(SEED_LOCK),
            "core/deno.json": deno_json("@a/core", "1.2.3"),
            "core/mod.ts": 'import me from "./deno.json" with { type: "json" };\nconsole.log(me.version);\n',
            "web/deno.jsonc": "// Web\n" + deno_json("@a/web", "1.2.3", imports={"c": "jsr:@a/core@~1.2.1"}),
            "web/mod.ts": 'import "c";\n',
            "main.ts": 'import "web";\n',
        }
    )
    assert deno(repo, "main.ts").out == "1.2.3\n"
    repo.commit(tags="v1.2.3").semrel("bump", "major")
    assert deno(repo, "--frozen", "main.ts") == (0, "2.0.0\n", "")
    assert with_old(repo, "deno.lock", lambda: deno(repo, "--frozen", "main.ts")) == 1


@pytest.mark.parametrize("root", ["package.json", "deno.json"])
def test_frozen_deno_takes_a_range_that_was_raised_in_package_json(repo, root):
    members = {"private": True, "workspaces" if root == "package.json" else "workspace": ["core", "web"]}
    repo.write({root: members, "deno.lock": json.dumps(SEED_LOCK), "main.ts": ""})
    repo.write({"core/package.json": package_json("core", "1.2.3")})
    repo.write({"web/package.json": package_json("web", "1.2.3", dependencies={"core": "^1.2.3"})})
    assert deno(repo, "main.ts").code == 0
    repo.commit(tags="v1.2.3").semrel("bump", "major")
    assert repo.load("web/package.json")["dependencies"] == {"core": "^2.0.0"}
    assert deno(repo, "--frozen", "main.ts") == (0, "", "")
    assert with_old(repo, "deno.lock", lambda: deno(repo, "--frozen", "main.ts")) == 1


@pytest.mark.parametrize(
    ("old", "new", "more"), [("1.2.3", "2.0.0", ""), ("1.2.3+7", "2.0.0+8", "publish_to: none\n")]
)
def test_pub_takes_the_lockfile_of_the_example(repo, old, new, more):
    example = pubspec("demo", more="dependencies:\n  acme:\n    path: ..\n")
    repo.write({"pubspec.yaml": pubspec("acme", old, more), "example/pubspec.yaml": example})
    assert pub_get(repo.write({".gitignore": ".dart_tool\n"}), cwd="example").code == 0
    repo.commit(tags="v1.2.3").semrel("bump", "major")
    assert f'version: "{new}"' in repo.read("example/pubspec.lock")
    assert pub_get(repo, "--enforce-lockfile", cwd="example").code == 0
    assert (
        with_old(repo, "example/pubspec.lock", lambda: pub_get(repo, "--enforce-lockfile", cwd="example"))
        == 65
    )


def test_pub_resolves_a_workspace_whose_range_was_raised(repo):
    member = "resolution: workspace\n"
    repo.write({"pubspec.yaml": pubspec("_", more="workspace: [core, web]\n")})
    repo.write({"web/pubspec.yaml": pubspec("web", "1.2.3", f"{member}dependencies:\n  core: ^1.2.0\n")})
    repo.commit({"core/pubspec.yaml": pubspec("core", "1.2.3", member)}, tags="v1.2.3").semrel(
        "bump", "major"
    )
    assert pub_get(repo).code == 0
    assert with_old(repo, "web/pubspec.yaml", lambda: pub_get(repo)) == 1
