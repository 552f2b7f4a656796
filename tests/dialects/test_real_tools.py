"""The npm and Cargo dialects against the installed package managers."""

import json
import subprocess
from itertools import product
from pathlib import Path

import pytest

from semrel.dialects import RangeError, dialect
from tests.support.tools import need

NPM_VERDICTS = """
const fromNpm = require("module").createRequire(process.argv[1])
const [readSpec, semver] = [fromNpm("npm-package-arg"), fromNpm("semver")]
const {texts, versions} = JSON.parse(require("fs").readFileSync(0, "utf8"))
const verdict = text => {
  let spec
  try { spec = readSpec.resolve("a", text) } catch { return "refused" }
  spec = spec.subSpec ?? spec
  if (spec.type !== "range" && spec.type !== "version") return "skipped"
  return versions.map(version => spec.fetchSpec === "*" || semver.satisfies(version, spec.fetchSpec, true))
}
console.log(JSON.stringify(texts.map(verdict)))
"""


def verdict(name, text, versions):
    try:
        constraint = dialect(name).parse(text)
    except RangeError:
        return "refused"
    return "skipped" if constraint is None else list(map(constraint.admits, versions))


def test_npm_refuses_skips_and_admits_the_same():
    starts = ["", "^", "~ ", ">=", "=v", "<", "=>", "npm:b@^", "npm:@s/b@"]
    middles = ["1", "1.2", "1.x", "*", "1.2.3", "01.2.3", "1.2.3-rc.1", "1.2.3rc", "1.2.3.4.5", "next"]
    ends = ["", " <", ",2", " <2", " || 2", " | 2", " - 2", "+b", "!", "#b", "-"]
    texts = ["".join(parts) for parts in product(starts, middles, ends)]
    versions = ["0.9.0", "1.2.3-rc.2", "1.2.3", "1.3.0", "2.0.0-0", "2.0.0"]
    printed = subprocess.check_output(
        [need("node"), "-e", NPM_VERDICTS, Path(need("npm")).resolve()],
        input=json.dumps({"texts": texts, "versions": versions}).encode(),
    )
    expected = dict(zip(texts, json.loads(printed), strict=True))
    expected |= {
        text: "refused" for text in texts if text.endswith((" <", ",2"))
    }  # npm may drop a term there.
    assert {text: verdict("npm", text, versions) for text in texts} == expected


def cargo_verdict(folder, text, version):
    for name, number, more in (
        (".", "0.0.0", f"[workspace]\n[dependencies]\ndep = {{ path = 'dep', version = '{text}' }}"),
        ("dep", version, ""),
    ):
        (folder / name).mkdir(exist_ok=True)
        package = f"[package]\nname = '{name.replace('.', 'app')}'\nversion = '{number}'\n"
        (folder / name / "Cargo.toml").write_text(f"{package}[lib]\npath = 'lib.rs'\n{more}")
    command = [need("cargo"), "generate-lockfile", "--offline"]
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True)
    if "failed to parse the version requirement" in done.stderr:
        return "refused"
    assert done.returncode == 0 or "failed to select a version" in done.stderr, done.stderr
    return [done.returncode == 0]


@pytest.mark.parametrize(
    ("text", "version"),
    [
        ("0.2", "0.3.0"),
        ("0", "0.9.0"),
        ("0.0.3", "0.0.4"),
        ("1.2.*", "1.3.0"),
        ("^1.2.x", "1.3.0"),
        ("~1", "1.9.0"),
        ("=1.2", "1.2.9"),
        (">1.2", "1.2.9"),
        ("<=1.2", "1.2.9"),
        ("=1.2.3+a", "1.2.3+b"),
        ("*", "1.0.0-rc.1"),
        ("1.0.0-rc.1", "1.0.0-rc.2"),
        ("1.0.0-rc.1", "1.0.1-rc.1"),
        ("^1.2, >=1.2.0-a", "1.2.0-b"),
        ("~1.2, >=1.2.5-a", "1.2.5-b"),
        (">=1.2, <1.2.5-c", "1.2.5-b"),
        (">=2.0.0-a, <2", "2.0.0-b"),
        (">=2.0.0-a, <2.0.0", "2.0.0-b"),
        *((text, "1.2.3") for text in ["", "v1", "1,", "*, 1", ">=*", "1 - 2", "1.2.3.4", "1.2+b", "!=2"]),
    ],
)
def test_cargo_refuses_and_admits_the_same(tmp_path, text, version):
    assert verdict("cargo", text, [version]) == cargo_verdict(tmp_path, text, version)
