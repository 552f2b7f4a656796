"""Small Maven and Gradle projects."""

from tests.support.tools import PROJECT, unavailable


def pom(artifact, version=None, *, parent=None, modules=(), more="", group="org.acme"):
    """`parent` is `artifact:version`, or `group:artifact:version`."""
    lines = [
        "<modelVersion>4.0.0</modelVersion>",
        f"<parent>{coordinates(parent)}</parent>" if parent else f"<groupId>{group}</groupId>",
        f"<artifactId>{artifact}</artifactId>",
        f"<version>{version}</version>" if version else "",
        "<packaging>pom</packaging>",
        f"<modules>{''.join(f'<module>{name}</module>' for name in modules)}</modules>" if modules else "",
        more,
    ]
    return "<project>\n" + "".join(f"  {line}\n" for line in lines if line) + "</project>\n"


def coordinates(name):
    group, artifact, version = ["org.acme", *name.split(":")][-3:]
    return f"<groupId>{group}</groupId><artifactId>{artifact}</artifactId><version>{version}</version>"


def dependencies(*names):
    listed = "".join(f"\n    <dependency>{coordinates(name)}</dependency>" for name in names)
    return f"<dependencies>{listed}\n  </dependencies>"


def properties(**values):
    return f"<properties>{''.join(f'<{name}>{text}</{name}>' for name, text in values.items())}</properties>"


def reactor(version, more=""):
    """A parent, a library, and an app that needs the library."""
    return {
        "pom.xml": pom("acme", version, modules=["core", "app"], more=more),
        "core/pom.xml": pom("core", parent=f"acme:{version}"),
        "app/pom.xml": pom("app", parent=f"acme:{version}", more=dependencies(f"core:{version}")),
    }


def android_app(name, code):
    config = f'        versionCode {code}\n        versionName "{name}"\n'
    return {
        "settings.gradle": "include ':app'\n",
        "app/build.gradle": "apply plugin: 'com.android.application'\n"
        f"android {{\n    defaultConfig {{\n{config}    }}\n}}\n",
    }


def files_at(repo, revision, names):
    return {name: repo.run("git", "show", f"{revision}:{name}").out for name in names}


def gradle_home():
    return max((PROJECT / ".venv-tools" / "gradle").glob("share/gradle-*"), default=None) or unavailable(
        "Gradle is not installed: see .ci/install/jvm.sh"
    )
