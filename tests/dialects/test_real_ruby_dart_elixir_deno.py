"""Order and ranges against the installed RubyGems, Elixir, Deno and pub."""

import json
import random
import subprocess
from itertools import product

import pytest
import yaml

from semrel.dialects import jsr, pub, rubygems_order
from tests.dialects.test_real_tools import verdict
from tests.dialects.test_ruby_dart_elixir_deno import parsed, texts, versions
from tests.support.gems import PUB_HOST, SEED_LOCK, deno, pub_get, pubspec
from tests.support.repo import Repo
from tests.support.tools import need

pytestmark = pytest.mark.slow

RUBY_ORDER = """
all = JSON.parse(STDIN.read).map { |text| Gem::Version.new(text) if Gem::Version.correct?(text) }
puts JSON.generate(all.map { |one| one && all.compact.map { |other| one <=> other } })
"""
RUBY_RANGES = """
texts, versions = JSON.parse(STDIN.read)
puts JSON.generate(texts.map { |text|
  requirement = Gem::Requirement.new(text.split(",")) rescue nil
  next "refused" unless requirement
  versions.map { |version| requirement.satisfied_by?(Gem::Version.new(version)) }
})
"""
ELIXIR_RANGES = """
[versions | texts] = IO.read(:stdio, :eof) |> String.split("\\n")
for text <- texts do
  case Version.parse_requirement(text) do
    {:ok, range} -> IO.puts("[#{Enum.map_join(String.split(versions), ",", &Version.match?(&1, range))}]")
    :error -> IO.puts(~s("refused"))
  end
end
"""


def ruby(script, data):
    return json.loads(
        subprocess.check_output([need("ruby"), "-rjson", "-e", script], input=json.dumps(data).encode())
    )


def test_rubygems_reads_and_orders_the_same():
    chance = random.Random(0)
    pieces = [
        ".0",
        ".0",
        ".1",
        ".2",
        ".10",
        ".01",
        ".rc",
        "rc",
        ".RC",
        ".a",
        ".pre",
        "1",
        "-",
        "-1",
        "-a",
        "+b",
        ".",
    ]
    all_ = [
        chance.choice("012") + "".join(chance.choices(pieces, k=chance.randint(0, 5))) for _ in range(600)
    ]
    keys = list(map(rubygems_order.key, all_))
    ours = [one and [(one > other) - (one < other) for other in keys if other] for one in keys]
    assert dict(zip(all_, ours, strict=True)) == dict(zip(all_, ruby(RUBY_ORDER, all_), strict=True))


def test_rubygems_refuses_and_admits_the_same():
    ranges = [
        *texts("rubygems", 1500),
        "^1",
        "== 1",
        "=> 1",
        "> 1 < 2",
        "1.x",
        "1.*",
        "v1",
        "~>1",
        " = 1 ",
        "1+b",
    ]
    expected = ruby(RUBY_RANGES, [ranges, versions("rubygems")])
    ours = {text: verdict("rubygems", text, versions("rubygems")) for text in ranges}
    assert ours == dict(zip(ranges, expected, strict=True))


def test_elixir_refuses_and_admits_the_same():
    ranges = [
        *texts("hex", 1500),
        "^1.0.0",
        "= 1.0.0",
        "v1.0.0",
        "1.0.0+b",
        "~> 1.0+b",
        "01.0.0",
        "1.0.0 or",
        "*",
    ]
    lines = "\n".join([" ".join(versions("hex")), *ranges])
    done = subprocess.run([need("elixir"), "-e", ELIXIR_RANGES], input=lines.encode(), capture_output=True)
    expected = dict(zip(ranges, map(json.loads, done.stdout.splitlines()), strict=True))
    assert {text: verdict("hex", text, versions("hex")) for text in ranges} == expected


def test_deno_links_a_sibling_for_the_same_ranges_and_locks_them_alike(tmp_path):
    chance = random.Random(0)
    ranges = sorted({text for text in texts("jsr", 600) if parsed("jsr", text)} | {"*", "^*"})
    near = {text: [v for v in versions("jsr") if v[0] in text[:2] or "*" in text] for text in ranges}
    pairs = [(text, chance.choice(near[text])) for text, _ in product(ranges, range(4))]
    repo = Repo.create(tmp_path / "repo")
    for n, (_, version) in enumerate(pairs):
        member = {"name": f"@s/p{n}", "version": version, "exports": "./mod.ts"}
        repo.write({f"p{n}/deno.json": member, f"p{n}/mod.ts": "export {}"})
    imports = {f"i{n}": f"jsr:@s/p{n}@{text}" for n, (text, _) in enumerate(pairs)}
    attempt = "await import(`i${n}`).then(() => true, () => false)"
    script = f"for (let n = 0; n < {len(pairs)}; n++) console.log({attempt})"
    root = {"workspace": [f"p{n}" for n in range(len(pairs))], "imports": imports}
    repo.write({"deno.json": root, "deno.lock": SEED_LOCK, "main.js": script})
    linked = map(json.loads, deno(repo, "-A", "main.js").out.split())
    assert {pair: parsed("jsr", pair[0]).admits(pair[1]) for pair in pairs} == dict(
        zip(pairs, linked, strict=True)
    )
    locked = {f"jsr:@s/p{n}@{jsr.as_locked(text)}" for n, (text, _) in enumerate(pairs)}
    assert locked == set(repo.load("deno.lock")["workspace"]["dependencies"])


def admitted_by_pub(tmp_path, pairs):
    """For each pair, the cache has a package whose 2.0.0 needs the range. Pub falls back on its 1.0.0."""
    repo, targets = Repo.create(tmp_path / "repo"), {}
    cache = {}
    for n, (text, version) in enumerate(pairs):
        target = targets.setdefault(version, f"t{len(targets)}")
        cache[f"p{n}-1.0.0"] = pubspec(f"p{n}", "1.0.0")
        cache[f"p{n}-2.0.0"] = pubspec(f"p{n}", "2.0.0", f"dependencies:\n  {target}: '{text}'\n")
        cache[f"{target}-{version}"] = pubspec(target, version)
    repo.write({f"../pub-cache/hosted/{PUB_HOST}/{name}/pubspec.yaml": text for name, text in cache.items()})
    needs = "".join(f"  p{n}: any\n" for n in range(len(pairs)))
    done = pub_get(repo.write({"pubspec.yaml": pubspec("root", more=f"dependencies:\n{needs}")}))
    assert done.code == 0, done.text
    locked = yaml.safe_load(repo.read("pubspec.lock"))["packages"]
    return {pair: locked[f"p{n}"]["version"] == "2.0.0" for n, pair in enumerate(pairs)}


def test_pub_orders_the_same(tmp_path):
    suffixes = [
        "",
        "+0",
        "+2",
        "+10",
        "+a",
        "+2.1",
        "-0",
        "-2",
        "-10",
        "-dev",
        "-dev.1",
        "-dev+1",
        "-RC",
        "-a-b",
    ]
    pairs = list(product([f"1.2.3{suffix}" for suffix in suffixes], repeat=2))
    ours = {(f">={low}", high): pub.key(high) >= pub.key(low) for low, high in pairs}
    assert ours == admitted_by_pub(tmp_path, list(ours))


def test_pub_admits_the_same(tmp_path):
    chance = random.Random(0)
    ranges = sorted({text for text in texts("pub", 160) if parsed("pub", text)})
    near = {text: [v for v in versions("pub") if v[:3] in text or text == "any"] for text in ranges}
    pairs = sorted({(text, chance.choice(near[text])) for text, _ in product(ranges, range(2))})
    assert {pair: parsed("pub", pair[0]).admits(pair[1]) for pair in pairs} == admitted_by_pub(
        tmp_path, pairs
    )


@pytest.mark.parametrize("text", ["^1.2", "~1.2.3", "=1.2.3", "1.x", "^1.0.0 <1.5.0", "^1.0.0 || ^2.0.0"])
def test_pub_refuses_the_same(repo, text):
    repo.write({"pubspec.yaml": pubspec("a", more=f"dependencies:\n  b: '{text}'\n")})
    assert "Invalid version constraint" in pub_get(repo).text
    assert parsed("pub", text) is None
