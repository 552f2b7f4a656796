"""Elixir: mix.exs, umbrellas and mix.lock."""

import pytest

from tests.support.findings import assert_fix, the_finding
from tests.support.gems import mix_exs, umbrella
from tests.support.samples import UNLEARNED, V, assert_released

SAMPLES = {
    "an attribute, and not its look-alikes": {
        "mix.exs": mix_exs(
            "acme",
            "@version",
            before=f'# @version "1.2.3"\n  @nif_version "1.2.3"\n  @version "{V}"',
            deps='{:plug, "1.2.3"}',
            more='releases: [acme: [version: "1.2.3"]], docs: [source_ref: "v#{@version}"]',
        )
    },
    "a literal": {"mix.exs": mix_exs("acme", f'"{V}"')},
    "a function": {"mix.exs": mix_exs("acme", "version()", before=f'defp version, do: "{V}"')},
    "a file": {
        "mix.exs": mix_exs(
            "acme", "@v", before='@v __DIR__ |> Path.join("VSN") |> File.read!() |> String.trim()'
        ),
        "VSN": f"{V}\n",
    },
    "a default for the environment": {"mix.exs": mix_exs("acme", f'System.get_env("VERSION", "{V}")')},
    "an example's range on the path": {
        "mix.exs": mix_exs("acme", f'"{V}"'),
        "examples/a/mix.exs": mix_exs("a", '"1.2.3"', deps=f'{{:acme, "== {V}", path: "../.."}}'),
    },
    "an umbrella that is not published": {
        "mix.exs": umbrella(),
        **{f"apps/{app}/mix.exs": mix_exs(app, f'"{V}"', more="") for app in ("core", "web")},
    },
    "an umbrella with no version": {
        "mix.exs": umbrella(),
        "apps/core/mix.exs": mix_exs("core", f'"{V}"'),
        "apps/web/mix.exs": mix_exs("web", f'"{V}"', deps='{:core, "~> «1.2.0|1.3.0»", in_umbrella: true}'),
    },
    "an umbrella whose apps never moved": {
        "mix.exs": umbrella(f'version: "{V}", '),
        "apps/core/mix.exs": mix_exs("core", '"0.1.0"', more=""),
    },
}


@pytest.mark.parametrize("name", SAMPLES)
def test_release_changes_the_version_and_nothing_else(repo, name):
    assert_released(repo, SAMPLES[name] | UNLEARNED, "minor")
    assert repo.tags == ["v1.2.3", "v1.3.0"]


def test_version_in_development_is_released_from_head(repo):
    repo.commit({"mix.exs": mix_exs("acme", '"1.2.3"')}, tags="v1.2.3")
    repo.commit({"mix.exs": mix_exs("acme", '"1.3.0-dev"')}, "feat: more").semrel("bump")
    assert repo.git("show", "v1.3.0:mix.exs") == mix_exs("acme", '"1.3.0"').strip()


def test_range_that_excludes_an_app_of_the_umbrella_is_found_and_fixed(repo):
    web = mix_exs("web", '"1.0.0"', deps='{:core, "~> 0.5", in_umbrella: true}')
    repo.commit(
        {"mix.exs": umbrella(), "apps/core/mix.exs": mix_exs("core", '"1.1.0"'), "apps/web/mix.exs": web}
    )
    the_finding(repo, "workspace-range", "apps/web/mix.exs", "~> 0.5")
    assert_fix(repo, {"apps/web/mix.exs": ("~> 0.5", "~> 1.1")})


@pytest.mark.parametrize(("needs", "rule"), [("~> 1", "invalid-range"), ("~> 2.0", "locked-outside-range")])
def test_faulty_range_is_found(repo, needs, rule):
    lock = '%{\n  "plug": {:hex, :plug, "1.2.3", "00", [:mix], [], "hexpm", "00"},\n}\n'
    repo.commit({"mix.exs": mix_exs("acme", '"1.0.0"', deps=f'{{:plug, "{needs}"}}'), "mix.lock": lock})
    the_finding(repo, rule, "mix.exs", needs)
