"""Small Ruby, Dart, Elixir and Deno projects, and ways to run Deno and pub with no network."""

import json

from tests.support.samples import V
from tests.support.tools import need

# Deno writes no lockfile for a workspace without outside dependencies, but keeps one up to date.
SEED_LOCK = {"version": "5", "remote": {"https://example.invalid/mod.ts": "0" * 64}}
PUB_HOST = "example.invalid"


def deno(repo, *args):
    env = {"DENO_DIR": str(repo.path.parent / "deno-cache"), "DENO_NO_UPDATE_CHECK": "1", "NO_COLOR": "1"}
    return repo.run(need("deno"), "run", "--cached-only", *args, env=env)


def pub_get(repo, *args, cwd="."):
    """Its cache is `pub-cache` beside the repository."""
    home = repo.path.parent
    env = {"HOME": str(home), "PUB_CACHE": str(home / "pub-cache"), "PUB_HOSTED_URL": f"https://{PUB_HOST}"}
    command = need("dart"), "--suppress-analytics", "pub", "get", "--offline"
    return repo.run(*command, *args, cwd=cwd, env=env | {"CI": "true"})


def gemspec(name, version, *lines, before=""):
    """`version` is a Ruby expression."""
    body = [
        f's.name = "{name}"',
        f"s.version = {version}",
        's.summary = "A gem"',
        's.authors = ["A"]',
        *lines,
    ]
    return f"{before}\nGem::Specification.new do |s|\n" + "".join(f"  {line}\n" for line in body) + "end\n"


def gem(constants=f'VERSION = "{V}"', *lines, version="Acme::VERSION"):
    return {
        "acme.gemspec": gemspec("acme", version, *lines, before='require_relative "lib/acme/version"'),
        "lib/acme/version.rb": f"module Acme\n  {constants}\nend\n",
    }


def gemfile_lock(*specs, remote=".", more=""):
    """Each of `specs` is a line under the PATH section's `specs:`."""
    return f"PATH\n  remote: {remote}\n  specs:\n" + "".join(f"    {spec}\n" for spec in specs) + f"\n{more}"


def pubspec(name, version=None, more=""):
    own = f"version: {version}\n" if version else ""
    return f"name: {name}\n{own}environment:\n  sdk: ^3.6.0\n{more}"


def pubspec_lock(name, version, path=None):
    source = f'      path: "{path}"\n    source: path' if path else f"      name: {name}\n    source: hosted"
    return f'packages:\n  {name}:\n    description:\n{source}\n    version: "{version}"\n'


def mix_exs(app, version, *, before="", deps="", more="package: []"):
    """`version` is an Elixir expression."""
    return (
        f"defmodule {app.title()}.MixProject do\n  use Mix.Project\n  {before}\n"
        f"  def project do\n    [app: :{app}, version: {version}, deps: deps(), {more}]\n  end\n\n"
        f"  defp deps do\n    [{deps}]\n  end\nend\n"
    )


def umbrella(more=""):
    project = f'[{more}apps_path: "apps"]'
    return f"defmodule All.MixProject do\n  use Mix.Project\n  def project, do: {project}\nend\n"


def deno_json(name=None, version=None, **fields):
    own = {"name": name, "version": version, "exports": "./mod.ts"} if name else {}
    return json.dumps(own | fields, indent=2, ensure_ascii=False) + "\n"
