"""Gems: where the version is written, Ruby's spelling of it, siblings, and Bundler's lockfiles."""

import pytest

from semrel.ecosystems.ruby.schemes import GEM, RUBY
from semrel.ecosystems.schemes import VersionError
from tests.support.findings import assert_fix, the_finding
from tests.support.gems import gem, gemfile_lock, gemspec
from tests.support.marked import column, new_tags
from tests.support.samples import UNLEARNED, V, assert_released, side

PARTS = """module VERSION
    MAJOR = 1
    MINOR = «2|3»
    TINY  = «3|0»
    PRE   = nil
    STRING = [MAJOR, MINOR, TINY, PRE].compact.join(".")
  end"""

SEARCH = r"""name = File.basename(__FILE__, ".gemspec")
version = ["lib", "."].find do |dir|
  break File.foreach(File.join(__dir__, dir, "#{name}.rb")) do |line|
    /^\s*VERSION\s*=\s*"(.*)"/ =~ line and break $1
  end rescue nil
end"""

SAMPLES = {
    "a constant, and not its look-alikes": gem(
        f'# VERSION = "1.2.3"\n  PROTOCOL = "1.2.3"\n  VERSION = \'{V}\'.freeze\n'
        '  module Engine\n    VERSION = "1.2.3"\n  end',
        's.add_dependency "rack", "1.2.3"',
    ),
    "a file whose path is not the gem's name, found by the load path": {
        "acme-rails.gemspec": gemspec(
            "acme-rails", "Top::VERSION.dup", before='$:.push File.expand_path("lib", __dir__)\nrequire "a/b"'
        ),
        "lib/a/b.rb": f'class Top\n  VERSION = Gem::Version.new("{V}")\nend\n',
    },
    "parts": gem(PARTS, version="Acme::VERSION::STRING"),
    "parts in a string": gem(
        'MAJOR, MINOR, PATCH = 1, «2, 3|3, 0»\n  VERSION = "#{MAJOR}.#{MINOR}.#{PATCH}"'
    ),
    "parts in a list": gem('VERSION = [1, «2, 3|3, 0»].join(".")'),
    "a method": gem(f'def self.version\n    Gem::Version.new "{V}"\n  end', version="Acme.version"),
    "parts in methods": gem(
        'def self.major = 1\n  def self.rest = [«2, 3|3, 0»]\n  def self.to_s = [major, *rest].join(".")',
        version="Acme",
    ),
    "a specification with no block": {
        "acme.gemspec": f'spec = Gem::Specification.new\nspec.name = "acme"\nspec.version = "{V}"\nspec\n'
    },
    "a specification that is tapped": {
        "acme.gemspec": f'Gem::Specification.new.tap {{ |g| g.name = "acme"; g.version = "{V}" }}\n'
    },
    "a literal, with a constant that repeats it": gem(version=f'"{V}"'),
    "a local variable": {"acme.gemspec": gemspec("acme", "version", before=f'version = "{V}"')},
    "a VERSION file": {
        "acme.gemspec": gemspec("acme", 'File.read(File.expand_path("VERSION", __dir__)).strip'),
        "VERSION": f"{V}\n",
    },
    "a search of the source": {
        "acme.gemspec": gemspec("acme", 'File.read("lib/acme.rb")[/VERSION = "(.+)"/, 1]'),
        "lib/acme.rb": f'module Acme\n  VERSION = "{V}"\nend\n',
    },
    "a search of a file whose path is computed, as in Ruby's own gems": {
        "acme.gemspec": gemspec("acme", "version", before=SEARCH),
        "lib/acme.rb": f'module Acme\n  VERSION = "{V}"\nend\n',
    },
    "a constant that is loaded into a module of its own": gem(
        f'VERSION = -"{V}"',
        version='Module.new.tap { |own| own.module_eval(File.read("lib/acme/version.rb")) }::Acme::VERSION',
    ),
    "a constant with Sorbet's type": gem(
        f'module T\n    def self.let(value, _) = value\n  end\n  VERSION = T.let("{V}", String)'
    ),
    "code with syntax that the grammar lacks": {
        "acme.gemspec": gemspec("acme", "Acme::VERSION", before='require_relative "lib/acme"'),
        "lib/acme.rb": f'module Acme\n  VERSION = "{V}"\n  def a = raise NotImplementedError, "b"\nend\n',
    },
    "a broken gemspec among the tests": gem() | {"spec/support/bad.gemspec": "def )"},
    "a default for the environment": gem(version='ENV["GEM_VERSION"] || Acme::VERSION'),
    "lockfiles": gem()
    | {
        "Gemfile.lock": gemfile_lock(
            f"acme ({V})",
            f"acme ({V}-java)",
            more="GEM\n  specs:\n    rack (1.2.3)\n    plugin (1.2.3)\n      acme (>= 1.2.3)\n\n"
            f"CHECKSUMS\n  acme ({V})\n  rack (1.2.3) sha256=00\n\nBUNDLED WITH\n   1.2.3\n",
        ),
        "gemfiles/rails_7.gemfile.lock": gemfile_lock(f"acme ({V})", remote=".."),
        "test/dummy/Gemfile.lock": gemfile_lock(f"acme ({V})", remote="../.."),
        "examples/old/Gemfile.lock": gemfile_lock("acme (0.1.0)", remote="../.."),
        "docs/Gemfile.lock": "GEM\n  specs:\n    acme (1.2.3)\n",
    },
    "gems that read one file and pin each other": {
        "ACME_VERSION": f"{V}\n",
        "acme.gemspec": gemspec(
            "acme", "v", 's.add_dependency "core", v', before='v = File.read("#{__dir__}/ACME_VERSION").strip'
        ),
        "core/core.gemspec": gemspec("core", 'File.read(File.expand_path("../ACME_VERSION", __dir__)).strip'),
        "Gemfile.lock": gemfile_lock(f"acme ({V})", f"  core (= {V})", f"core ({V})"),
    },
    "a development dependency that is made from the version, or overruled by the Gemfile": {
        "acme.gemspec": gemspec("acme", f'"{V}"', 's.add_development_dependency "kit", s.version'),
        "kit/kit.gemspec": gemspec("kit", f'"{V}"'),
        **{
            path: gemfile_lock(f"acme ({V})", f"kit ({V})", more=f"DEPENDENCIES\n  kit ({needs})!\n")
            for path, needs in [("Gemfile.lock", f"= {V}"), ("Gemfile.next.lock", ">= 1.0")]
        },
    },
    "a range on either of two gems in one folder": {
        "a.gemspec": gemspec("a", f'"{V}"', f's.add_dependency "core", "~> {V}"'),
        "core.gemspec": gemspec("core", f'"{V}"'),
        "extras.gemspec": gemspec("extras", f'"{V}"', f's.add_dependency "a", "~> {V}"'),
    },
    "a sibling's range, raised in the lockfile too": {
        "acme.gemspec": gemspec("acme", f'"{V}"', f's.add_dependency "core", "~> {V}"'),
        "core/core.gemspec": gemspec("core", f'"{V}"'),
        "Gemfile.lock": gemfile_lock(f"acme ({V})", f"  core (~> {V})", f"core ({V})"),
    },
}


@pytest.mark.parametrize("name", SAMPLES)
def test_release_changes_the_version_and_nothing_else(repo, name):
    assert_released(repo, SAMPLES[name] | UNLEARNED, "minor")
    assert repo.tags == ["v1.2.3", "v1.3.0"]


def test_prerelease_has_rubys_spelling_in_files_and_tags(repo):
    files = gem() | {"Gemfile.lock": gemfile_lock(f"acme ({V})")}
    repo.commit(side(files, new=False), tags="v1.2.3")
    for request, version in [("1.3.0-rc.1", "1.3.0.rc1"), ("prerelease", "1.3.0.rc2"), ("minor", "1.3.0")]:
        assert new_tags(repo.commit(message="fix: more"), request) == [f"v{version}"]
        assert f'"{version}"' in repo.read("lib/acme/version.rb")
        assert f"acme ({version})" in repo.read("Gemfile.lock")


def test_prerelease_takes_the_place_of_nil_and_gives_it_back(repo):
    repo.commit(side(gem(PARTS, version="Acme::VERSION::STRING"), new=False), tags="v1.2.3")
    repo.semrel("bump", "1.3.0.beta1")
    assert 'PRE   = "beta1"' in repo.read("lib/acme/version.rb")
    repo.commit(message="fix: more").semrel("bump", "1.3.0")
    assert repo.read("lib/acme/version.rb") == f"module Acme\n  {side({'': PARTS}, new=True)['']}\nend\n"


def test_parts_that_cannot_spell_the_version_stop_the_release(repo):
    before = repo.commit(gem('VERSION = [1, 2, 3].join(".")'), tags="v1.2.3").state()
    refusal = repo.semrel("bump", "1.3.0.rc1", code=2).err
    assert "lib/acme/version.rb:2" in refusal
    assert "cannot spell '1.3.0.rc1'" in refusal
    assert repo.state() == before


def test_version_in_package_json_stays_semver(repo):
    files = {
        "acme.gemspec": gemspec("acme", 'JSON.parse(File.read("package.json"))["version"]'),
        "package.json": '{"name": "acme", "version": "«1.2.3|1.3.0-rc.0»"}',
        "Gemfile.lock": gemfile_lock("acme («1.2.3|1.3.0.pre.rc.0»)"),
    }
    assert_released(repo, files, "preminor", "--preid", "rc")


def test_dash_is_locked_as_bundler_locks_it(repo):
    files = gem('VERSION = "1.3.0-beta.«1|2»"') | {
        "Gemfile.lock": gemfile_lock("acme (1.3.0.pre.beta.«1|2»)")
    }
    assert_released(repo, files, "prerelease", tag="v1.3.0-beta.1")
    assert "v1.3.0-beta.2" in repo.tags


@pytest.mark.parametrize(
    ("old", "level", "new"), [("2.18.4.1", "patch", "2.18.5"), ("13.14", "minor", "13.15")]
)
def test_tags_with_two_numbers_or_four_are_releases(repo, old, level, new):
    repo.commit(gem(f'VERSION = "{old}"'), tags=f"v{old}").commit(message="fix: more")
    assert column(repo, "last_tag") == {".": f"v{old}"}
    assert new_tags(repo, level) == [f"v{new}"]


@pytest.mark.parametrize(
    ("scheme", "text", "level", "preid", "result"),
    [
        (RUBY, "1.2.3", "preminor", "rc", "1.3.0.rc0"),
        (RUBY, "1.3.0.rc.1", "prerelease", None, "1.3.0.rc.2"),
        (RUBY, "1.3.0.rc", "prerelease", None, "1.3.0.rc1"),
        (RUBY, "1.3.0.beta9", "prerelease", "rc", "1.3.0.rc0"),
        (RUBY, "1.3.pre", "release", None, "1.3"),
        (RUBY, "1.2", "patch", None, "1.2.1"),
        (GEM, "1.3.0-rc1", "prerelease", None, "1.3.0-rc2"),
    ],
)
def test_increment_keeps_the_shape_and_rises(scheme, text, level, preid, result):
    assert scheme.increment(text, level, preid, 0) == result
    assert GEM.parse(result).key > GEM.parse(text).key


@pytest.mark.parametrize(("text", "reason"), [("1.2.3+4", "allows no '\\+4'"), ("1.2.3-1", "with a letter")])
def test_version_that_ruby_cannot_spell_is_refused(text, reason):
    with pytest.raises(VersionError, match=reason):
        RUBY.spell(text)


def test_lockfile_of_a_computed_version_is_named(repo):
    files = {"a.gemspec": gemspec("a", "`git describe`"), "Gemfile.lock": gemfile_lock("a (1.2.3)")}
    assert "run: bundle lock" in assert_released(repo, files, "minor").text


def test_search_that_could_find_either_of_two_constants_is_not_followed(repo):
    files = gem('VERSION = "1.2.3"') | {"acme.gemspec": gemspec("acme", "version", before=SEARCH)}
    result = assert_released(repo, files | {"lib/acme.rb": 'VERSION = "1.2.3"\n'} | UNLEARNED, "minor")
    assert "cannot be read without running acme.gemspec" in result.text


def test_range_in_the_gemfile_that_the_release_does_not_meet_is_named(repo):
    lock = gemfile_lock(f"acme ({V})", more="DEPENDENCIES\n  acme (~> 1.2.0)!\n")
    result = assert_released(repo, gem() | {"Gemfile.lock": lock}, "minor")
    assert "Gemfile.lock:7 needs acme ~> 1.2.0, which 1.3.0 does not meet" in result.text


def test_declared_encoding_is_read_and_kept(repo):
    """The second byte of this character is a backslash."""
    text = gemspec("acme", '"{}"', 's.description = "表"', before="# encoding: Windows-31J")
    repo.commit({"acme.gemspec": text.format("1.2.3").encode("cp932")}, tags="v1.2.3").semrel("bump", "minor")
    assert (repo.path / "acme.gemspec").read_bytes() == text.format("1.3.0").encode("cp932")


def test_stale_lockfile_is_found_and_fixed(repo):
    repo.commit(side(gem(), new=True) | {"Gemfile.lock": gemfile_lock("acme (1.2.3)")})
    the_finding(repo, "stale-lockfile", "Gemfile.lock", "acme (1.2.3)", remedy="1.3.0")
    assert_fix(repo, {"Gemfile.lock": ("1.2.3", "1.3.0")})


def test_range_that_excludes_a_sibling_is_found_and_fixed(repo):
    repo.commit(
        {
            "web.gemspec": gemspec("web", '"1.0.0"', 's.add_dependency "core", "~> 1.4"'),
            "core.gemspec": gemspec("core", '"2.0.0"'),
            "Gemfile.lock": gemfile_lock("core (2.0.0)", "web (1.0.0)", "  core (~> 1.4)"),
        }
    )
    the_finding(repo, "workspace-range", "web.gemspec", "~> 1.4", says="has 2.0.0")
    assert_fix(repo, dict.fromkeys(["web.gemspec", "Gemfile.lock"], ("~> 1.4", "~> 2.0")))


@pytest.mark.parametrize(
    ("needs", "rule"),
    [('"^1.0"', "invalid-range"), ('"> 3", "< 2"', "empty-range"), ('"~> 3.0"', "locked-outside-range")],
)
def test_faulty_range_is_found(repo, needs, rule):
    lock = gemfile_lock("acme (1.0.0)", more="GEM\n  specs:\n    rack (2.2.0)\n")
    repo.commit(
        {"a.gemspec": gemspec("acme", '"1.0.0"', f's.add_dependency "rack", {needs}'), "Gemfile.lock": lock}
    )
    the_finding(repo, rule, "a.gemspec", needs)
