"""The real Maven and Gradle read the version at the tag, and the snapshot after it. Both run offline."""

import re

import pytest

from tests.support.jvm import dependencies, gradle_home, pom, properties, reactor
from tests.support.tools import need

pytestmark = pytest.mark.slow

QUICK_START = "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"


def versions_in_maven(repo):
    cache = f"-Dmaven.repo.local={repo.path.parent / 'cache'}"
    result = repo.run(
        need("mvn"), "--offline", "--batch-mode", cache, "validate", env={"MAVEN_OPTS": QUICK_START}
    )
    assert result.code == 0, result.text
    return dict(re.findall(r"Building (\S+) (\S+)", result.out))


@pytest.mark.parametrize(
    "files",
    [
        reactor("1.2.4-SNAPSHOT"),
        reactor("${revision}${changelist}", properties(revision="1.2.4", changelist="-SNAPSHOT")),
        reactor("${revision}", properties(revision="0.1"))
        | {".mvn/maven.config": "-Drevision=1.2.4-SNAPSHOT\n"},
    ],
    ids=["written out", "properties", "maven.config"],
)
def test_maven_reads_the_release_and_the_next_snapshot(repo, files):
    repo.commit(files).semrel("bump", "1.3.0")
    assert versions_in_maven(repo) == dict.fromkeys(["acme", "core", "app"], "1.3.1-SNAPSHOT")
    repo.git("checkout", "-q", "acme-1.3.0")
    assert versions_in_maven(repo) == dict.fromkeys(["acme", "core", "app"], "1.3.0")


def test_maven_finds_a_bom_of_the_same_build_after_a_release(repo):
    """`validate` looks for no dependency, but it must import a BOM, and offline only this build has it."""
    imported = dependencies("bom:1.2.3").replace(
        "</version>", "</version><type>pom</type><scope>import</scope>"
    )
    files = {
        "pom.xml": pom("acme", "1.2.3", modules=["bom", "app"]),
        "bom/pom.xml": pom("bom", "1.2.3"),
        "app/pom.xml": pom(
            "app", parent="acme:1.2.3", more=f"<dependencyManagement>{imported}</dependencyManagement>"
        ),
    }
    repo.commit(files, tags="v1.2.3").commit().semrel("bump", "preminor")
    assert versions_in_maven(repo) == dict.fromkeys(["acme", "bom", "app"], "1.3.0-rc.0")


def test_gradle_reads_the_release(repo):
    """One build has each way to write the version, since Gradle is slow to start."""
    old = "1.3.0-SNAPSHOT"
    scripts = {
        "inherits/build.gradle": "",
        "groovy/build.gradle": f"version '{old}'\n",
        "kotlin/build.gradle.kts": f'version = "{old}"\n',
        "applies/build.gradle": 'apply from: "$rootDir/gradle/own.gradle"\nversion = own\n',
        "catalog/build.gradle": "version = libs.versions.own.get()\n",
    }
    names = [path.partition("/")[0] for path in scripts]
    files = scripts | {
        ".gitignore": ".gradle\n.kotlin\nbuild\n",
        "settings.gradle": f"rootProject.name = 'acme'\ninclude({', '.join(map(repr, names))})\n",
        "build.gradle": 'allprojects { afterEvaluate { println "read $it.name $it.version" } }\n',
        "gradle.properties": f"version={old}\n",
        "gradle/own.gradle": f"ext.own = '{old}'\n",
        "gradle/libs.versions.toml": f'[versions]\nown = "{old}"\n',
    }

    repo.commit(files).semrel("bump", "1.3.0")
    repo.git("checkout", "-q", *repo.tags)
    need("java")
    env = {"GRADLE_USER_HOME": str(repo.path.parent / "home"), "JAVA_TOOL_OPTIONS": QUICK_START}
    result = repo.run(
        gradle_home() / "bin" / "gradle", "--offline", "--no-daemon", "--quiet", "help", env=env
    )
    assert result.code == 0, result.text
    assert dict(re.findall(r"(?m)^read (\S+) (\S+)", result.out)) == dict.fromkeys(["acme", *names], "1.3.0")
