import pytest

from tests.support.jvm import android_app, files_at
from tests.support.repo import package_json

OTHERS = """plugins { id("org.other") version "1.2.3" }
// version = "1.2.3"
/* version = "1.2.3" { */
dependencies { implementation("org.other:lib:1.2.3") { version { strictly("1.2.3") } } }
checkstyle { version = "1.2.3" }
println("version = '0.1' ${mapOf("}" to 1)["}"]}")
"""
ANDROID = "android {\n  defaultConfig {\n    %s\n  }\n}\n"


def filled(files, version):
    major, minor, patch = version.split(".")
    values = {"@V": version, "@MAJOR": major, "@MINOR": minor, "@PATCH": patch}
    for mark, value in values.items():
        files = {name: text.replace(mark, value) for name, text in files.items()}
    return files


@pytest.mark.parametrize(
    "files",
    [
        {"gradle.properties": "kotlinVersion=1.2.3\nversion=@V\n"},
        {"gradle.properties": "VERSION_NAME : @V\n", "build.gradle": "version = computed()\n"},
        {"build.gradle": "group 'org.acme'\nversion '@V'\n"},
        {"build.gradle": 'def name = ~/it\'s {/\nallprojects {\n  project.version = "@V" }\n'},
        {"build.gradle.kts": f'{OTHERS}version = "@V"\n'},
        {"build.gradle": "version = '@V'\n", "gradle.properties": "version=0.1.0\n"},
        {"build.gradle": "version = '@V'\n", "gradle.properties": "version=@V\n"},
        {"build.gradle": "version = '@V' + (ci ? '' : '-local')\nif (x) { version = '0.1' }\n"},
        {"build.gradle": "buildscript { ext { own = '@V'; other = '1.2.3' } }\nversion = \"$own\"\n"},
        {"build.gradle": "ext.versions = [other: '1.2.3',\n own: '@V']\nsetVersion(versions.own)\n"},
        {"build.gradle": 'apply from: "$rootDir/v.gradle"\nversion = own\n', "v.gradle": "ext.own = '@V'\n"},
        {"build.gradle": "buildscript { apply from: 'v.gradle' }\nversion = v", "v.gradle": "ext.v = '@V'"},
        {"build.gradle": 'def a = @MAJOR\ndef b = @MINOR\ndef c = @PATCH\nversion = "$a.$b.${c}"\n'},
        {
            "build.gradle": "version = a + '.' + b + '.' + c",
            "gradle.properties": "a=@MAJOR\nb=@MINOR\nc=@PATCH",
        },
        {"build.gradle": "version = project.mod_version\n", "gradle.properties": "mod_version=@V\n"},
        {"build.gradle": "version = file('own.txt').text.trim()\n", "own.txt": "@V\n"},
        {"build.gradle": "p.load(file('v.properties'))\nversion = p['own']\n", "v.properties": "own=@V\n"},
        {"build.gradle.kts": "val own: String by project\nversion = own\n", "gradle.properties": "own=@V\n"},
        {
            "build.gradle.kts": 'version = providers.gradleProperty("own")\n  .get()',
            "gradle.properties": "own=@V",
        },
        {"build.gradle": "version = project.hasProperty('v') ? v : '@V'\n"},
        {"build.gradle": "def own = '@V'\nversion = isRelease() ? own : own + '-SNAPSHOT'\n"},
        {"build.gradle.kts": 'val own = "@V"\nversion = if (isRelease()) own else "$own-SNAPSHOT"\n'},
        {"build.gradle": 'version = "$mc-${mod_version}"', "gradle.properties": "mc=1.2.3\nmod_version=@V"},
        {"build.gradle": "version = mc + '-' + modVersion", "gradle.properties": "mc=1.2.3\nmodVersion=@V"},
        {"build.gradle": 'version = "$own+$mc"', "gradle.properties": "mc=1.2.3\nown=@V"},
        {"build.gradle.kts": 'version = System.getenv("VERSION") ?: "@V"\n'},
        {"build.gradle.kts": 'extra["own"] = "@V"\nversion = extra["own"] as String\n'},
        {"build.gradle.kts": 'mavenPublishing {\n  coordinates("org.acme", "lib", "@V")\n}\n'},
        {
            "build.gradle.kts": "version = libs.versions.my.lib.get()\n",
            "gradle/libs.versions.toml": '[versions]\nother = "1.2.3"\nmy-lib = "@V"\n',
        },
        {
            "build.gradle.kts": "version = Own.NAME\n",
            "buildSrc/src/main/kotlin/Own.kt": 'object Own {\n  const val NAME = "@V"\n}\n',
        },
        {"settings.gradle": "", "buildSrc/src/main/groovy/shared.gradle": "version = '@V'\n"},
        {"settings.gradle": "", "a/build.gradle": "version = '@V'\n", "b/build.gradle": "version = '@V'\n"},
        {
            "settings.gradle": "",
            "gradle.properties": "group=org.acme\nversion=@V\n",
            "a/build.gradle": "version = rootProject.version\n",
            "b/build.gradle": "dependencies { api 'org.acme:a:@V'; api 'org.other:a:1.2.3' }\n",
            "sample/build.gradle": "version = '1.0.0'\n",
        },
        {
            "settings.gradle": "",
            "lib/build.gradle": "apply plugin: 'maven-publish'\nversion = '@V'\n",
            "app/build.gradle": ANDROID % "applicationId 'a'; versionCode 1; versionName '1.0'",
        },
    ],
    ids=lambda files: " ".join(next(iter(files.values())).split())[-40:],
)
def test_only_the_place_that_has_the_version_changes(repo, files):
    repo.commit(filled(files, "1.2.3"), tags="1.2.3").commit()
    assert repo.findings() == []
    assert repo.semrel("bump", "minor", "--json").json["tags"] == ["1.3.0"]
    assert files_at(repo, "HEAD", files) == filled(files, "1.3.0")


@pytest.mark.parametrize(
    ("script", "told"),
    [
        ("\nversion = describe('1.2.3')\n", "build.gradle:2 computes the version"),
        ('def base = "1.2"\nversion = "$base.${count()}"\n', "computes the version"),
        ("def a = b\ndef b = a\nversion = a\n", "computes the version"),
        ("if (ci) { version = '1.2.3' } else { version = '0.1' }\n", "computes the version"),
        ("version = ci ? '1.2.3' : '0.1'\n", "computes the version"),
        ('def a = "1.20"\ndef b = "1.2"\nversion = "$a-$b"\n', "computes the version"),
        ("project(':a') { version = '1.2.3' }\n", "computes the version"),
        ("plugins { id 'pl.allegro.tech.build.axion-release' }\n", "takes the version from tags"),
        (ANDROID % "versionName '1.2 (beta)'", "no version to raise"),
    ],
)
def test_version_that_takes_a_build_is_named_and_left(repo, script, told):
    repo.commit({"build.gradle": script}, tags="v2.0").commit()
    assert told in repo.semrel("status").text
    assert repo.findings() == []
    result = repo.semrel("bump", "minor", "--json").json
    assert (result["tags"], result["files"]) == (["v2.1"], [])


def test_computed_version_of_a_module_is_named_once(repo):
    repo.commit({"settings.gradle": "", "lib/build.gradle": "version = computed()\n"}, tags="v2.0")
    assert repo.semrel("status").text.count("lib/build.gradle:1 computes") == 1


@pytest.mark.parametrize(
    ("past", "now", "level", "expected"),
    [
        ([], ("1.0", 1), "minor", ("1.1", 2)),
        ([("3.4", 79)], ("3.4.1", 80), "patch", ("3.4.2", 81)),
        ([("0.28.2", 1007), ("0.28.3", 1008)], ("0.28.4", 1009), "minor", ("0.29.0", 1010)),
        ([("1.0", 10), ("1.1", 20)], ("1.2", 30), "minor", ("1.3", 40)),
        ([("4.3.0", 40300)], ("4.3.1", 40301), "major", ("5.0.0", 50000)),
        ([("3.11.2", 3110295)], ("3.11.4", 3110495), "minor", ("3.12.0", 3120095)),
        ([("1.2.0", "1_02_00")], ("1.2.3", "1_02_03"), "minor", ("1.3.0", "1_03_00")),
        ([("1.2.3", 10203)], ("1.3.0-rc.0", 10300), "release", ("1.3.0", 10301)),
        ([("1.0", 1)], ("1.1", 1), "minor", ("1.2", 1)),
    ],
)
def test_version_code_rises_as_it_has_before(repo, past, now, level, expected):
    for name, code in [*past, now]:
        repo.commit(android_app(name, code), tags=f"v{name}")
    repo.commit().semrel("bump", level)
    assert files_at(repo, "HEAD", android_app("", 0)) == android_app(*expected)


@pytest.mark.parametrize(("written", "expected"), [(8, 8), (7, 8)])
def test_version_code_of_a_version_written_ahead_rises_once(repo, written, expected):
    repo.commit(android_app("1.0", 7), tags="v1.0").commit(android_app("1.1", written)).semrel("bump", "1.1")
    assert files_at(repo, "v1.1", android_app("", 0)) == android_app("1.1", expected)


def test_flavor_that_repeats_the_version_follows_it(repo):
    def app(name, code):
        own = f"versionCode {code}; versionName '{name}'"
        flavors = f"free {{ {own} }}\nold {{ versionCode 2; versionName '0.1' }}"
        return {"build.gradle": ANDROID % own + f"android {{ productFlavors {{ {flavors} }} }}"}

    repo.commit(app("1.0", 7), tags="v1.0").commit().semrel("bump", "minor")
    assert files_at(repo, "HEAD", app("", 0)) == app("1.1", 8)


def test_version_code_past_the_limit_is_refused(repo):
    before = repo.commit(android_app("1.0", 2100000000), tags="v1.0").commit().state()
    assert "app/build.gradle:4" in repo.semrel("bump", "minor", code=2).err
    assert repo.state() == before


@pytest.mark.parametrize(("name", "after"), [("1.2.3", ("1.3.0", 6)), ("1.0", ("1.0", 5))])
def test_android_folder_of_a_react_native_app_follows_only_if_it_did(repo, name, after):
    def nested(*values):
        return {f"android/{path}": text for path, text in android_app(*values).items()}

    repo.commit({"package.json": package_json("app", "1.2.3"), **nested(name, 5)}, tags="v1.2.3").commit()
    assert repo.semrel("bump", "minor", "--json").json["tags"] == ["v1.3.0"]
    assert files_at(repo, "HEAD", nested("", 0)) == nested(*after)


@pytest.mark.parametrize(
    ("files", "rule", "line"),
    [
        ({"build.gradle": "version = '1.0'\nandroid {\n"}, "invalid-manifest", 2),
        ({"gradle.properties": "a=1\nversion=1.2.3 # next\n"}, "invalid-version", 2),
        ({"build.gradle": "version = '1.0'\ndependencies {\n api 'a:b:[2,1]'\n}"}, "empty-range", 3),
        (
            {"build.gradle": "", "gradle/libs.versions.toml": '[libraries]\na = "a:b:[1,2"'},
            "invalid-range",
            2,
        ),
    ],
)
def test_fault_gets_its_rule_and_line(repo, files, rule, line):
    assert [(finding["rule"], finding["line"]) for finding in repo.commit(files).findings()] == [(rule, line)]
