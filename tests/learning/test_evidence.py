"""How much of the past it takes to write a line, and what the user is told where there is too little."""

import re

import pytest

from tests.support.releases import changed, filled, release, released
from tests.support.repo import package_json, pyproject

README = {"README.md": "npm install app@<V>\n"}
CONSTANT = {"version.js": 'export const VERSION = "<V>";\n'}


def test_one_release_is_enough_for_code_that_sets_the_version(repo):
    files = {
        "version.h": "#define APP_MAJOR <X>\n#define APP_MINOR <Y>\n#define APP_PATCH <Z>\n",
        "info.py": "VERSION_INFO = (<X>, <Y>, <Z>)\n",
        "main.go": 'const Version = "<V>"\n',
        "compat.py": "if version >= (<X>, <Y>, <Z>):\n    pass\n",
        "message.py": 'raise Error("Add a line such as version: <V>")\n',
        "tests/fixture.js": 'const version = "<V>";\n',
    }
    released(repo, files | CONSTANT | README, ["1.2.3"]).commit({"main.go": 'const Version = "1.3.0-dev"\n'})
    warnings = repo.semrel("bump", "minor").err
    assert changed(repo) == ["info.py", "main.go", "package.json", "version.h", "version.js"]
    assert "README.md:1 may be a copy of the version" in warnings
    assert "fixture" not in warnings


def test_one_release_is_enough_if_its_commit_moved_the_line(repo):
    repo.commit({"package.json": package_json("app", "1.2.2"), "use.md": "Get 1.2.2\n\nNeeds zlib 1.2.3\n"})
    repo.commit({"package.json": package_json("app", "1.2.3"), "use.md": "Get 1.2.3\n\nNeeds zlib 1.2.3\n"})
    repo.commit(message="docs: notes", tags="v1.2.3").semrel("bump", "minor")
    assert repo.read("use.md") == "Get 1.3.0\n\nNeeds zlib 1.2.3\n"


@pytest.mark.parametrize("versions", [[], ["1.1.2", "1.2.3"]], ids=["no release", "new since the last"])
def test_thin_evidence_is_told_before_the_release_is_made(repo, versions):
    files = {"package.json": package_json("app", "1.2.3"), "version.js": 'const VERSION = "1.2.3";\n'}
    released(repo, versions=versions).commit(files).hook("pre-commit", "exit 1")
    result = repo.semrel("bump", "minor", code=1)
    assert "version.js:1 may be a copy of the version, and is not written" in result.err
    assert "extra-files" in result.err
    assert "version.js" not in repo.semrel("bump", "minor", "--dry-run").out


def test_a_constant_that_the_last_release_forgot_is_told_with_a_setting_that_mends_it(repo):
    warning = release(released(repo, CONSTANT | README), "1.3.0").semrel("bump", "patch", "--dry-run").err
    assert "version.js:1 may be a copy of the version, and is not written" in warning
    assert "README.md" not in warning
    repo.commit({"semrel.toml": re.search(r"extra-files = .*\]", warning)[0]}).semrel("bump", "patch")
    assert repo.read("version.js") == 'export const VERSION = "1.3.1";\n'


def test_a_line_that_skipped_a_prerelease_skips_the_next_and_takes_the_stable_release(repo):
    released(repo, README | CONSTANT | {"short.md": "app ~> <X>.<Y>\n"})
    release(repo, "1.3.0-rc.0", CONSTANT).commit(message="fix: mend")
    repo.semrel("bump", "prerelease")
    assert changed(repo) == ["package.json", "version.js"]
    repo.semrel("bump", "release")
    assert [repo.read(name) for name in ("README.md", "short.md", "version.js")] == [
        "npm install app@1.3.0\n",
        "app ~> 1.3\n",
        'export const VERSION = "1.3.0";\n',
    ]


def test_a_line_that_skipped_a_prerelease_long_ago_skips_them_still(repo):
    release(repo, "1.0.4", README | CONSTANT)
    release(repo, "1.1.0-rc.0", CONSTANT)
    released(repo, README | CONSTANT, ["1.1.0"])
    released(repo, README | CONSTANT | {"README.fr.md": "app <V>\n"}, ["1.1.2", "1.2.3"])
    assert "README.fr.md:1 may be a copy" in repo.semrel("bump", "preminor").err
    assert changed(repo) == ["package.json", "version.js"]


def test_a_line_keeps_its_own_spelling_of_a_prerelease(repo):
    for version, other in [("1.2.3", "1.2.3"), ("1.3.0rc1", "1.3.0-rc.1")]:
        files = {"pyproject.toml": pyproject("app", version), "web.js": f'const VERSION = "{other}";\n'}
        repo.commit(files, tags=f"v{version}")
    repo.commit(message="fix: mend").semrel("bump", "prerelease")
    assert "1.3.0rc2" in repo.read("pyproject.toml")
    assert repo.read("web.js") == 'const VERSION = "1.3.0-rc.2";\n'


def test_numbers_that_fit_a_prerelease_and_its_release_have_not_followed_them(repo):
    release(repo, "1.2.3")
    released(repo, {"grid.py": 'SIZE = (1, 3, 0)\nVERSION = "<V>"\n'}, ["1.3.0-rc.0", "1.3.0"])
    repo.semrel("bump", "minor")
    assert repo.read("grid.py") == 'SIZE = (1, 3, 0)\nVERSION = "1.4.0"\n'


def test_shortened_versions_are_judged_by_the_releases_that_changed_them(repo):
    files = {"short.md": 'app = "<X>.<Y>"\n', "major.md": "uses: acme/app@v<X>\nuses: other/tool@v2\n"}
    released(repo, files, ["1.9.0", "2.0.0", "2.0.1", "2.0.2"]).semrel("bump", "patch")
    assert changed(repo) == ["package.json"]
    repo.semrel("bump", "major")
    assert repo.read("short.md") == 'app = "3.0"\n'
    assert repo.read("major.md") == "uses: acme/app@v3\nuses: other/tool@v2\n"


def test_another_name_that_has_followed_four_releases_is_no_chance(repo):
    released(repo, {"pins.txt": "engine==<V>\n"}, ["1.0.0", "1.0.4", "1.1.2", "1.2.3"]).semrel("bump")
    assert repo.read("pins.txt") == "engine==1.2.4\n"


def test_a_language_that_kept_pace_with_the_minor_number_stays(repo):
    files = {"ci.yml": 'name: app\nmatrix:\n  - elixir: "<X>.<Y>"\n', ".tool-versions": "go <X>.<Y>\n"}
    result = released(repo, files, ["1.16.0", "1.17.0", "1.18.0", "1.19.0"]).semrel("bump", "minor")
    assert changed(repo) == ["package.json"]
    assert "may be a copy" not in result.err


def test_a_line_that_skipped_the_last_patch_release_skips_the_next(repo):
    assembly = {"Info.cs": 'AssemblyVersion("<X>.<Y>.0.0")\n'}
    released(repo, assembly | README, ["1.1.0", "1.1.1", "1.2.0", "1.3.0"]).semrel("bump", "patch")
    assert changed(repo) == ["README.md", "package.json"]


def test_a_file_that_was_moved_keeps_its_past(repo):
    released(repo, {"old/use.md": "Get <V>\n"}).commit({"old/use.md": None, "docs/use.md": "Get 1.2.3\n"})
    repo.semrel("bump")
    assert repo.read("docs/use.md") == "Get 1.2.4\n"


def test_a_maintenance_branch_learns_from_its_own_releases(repo):
    released(repo, README)
    release(repo, "2.0.0", {"README.md": "Rewritten\n"}).git("switch", "-qc", "1.x", "v1.2.3")
    repo.commit(message="fix: mend").semrel("bump")
    assert repo.read("README.md") == "npm install app@1.2.4\n"


def test_a_project_with_tags_alone_gets_a_commit_for_its_lines(repo):
    for version in ("1.1.2", "1.2.3"):
        repo.commit({"app.sh": f"version={version}\n"}, f"Release {version}", tags=f"v{version}")
    repo.commit(message="fix: mend").semrel("bump")
    assert repo.git("show", "v1.2.4:app.sh") == "version=1.2.4"


def test_lines_go_on_following_the_releases_that_semrel_makes(repo):
    released(repo, README | CONSTANT)
    for level in ("patch", "preminor", "release", "major"):
        repo.commit(message="fix: mend").semrel("bump", level)
    assert {name: repo.read(name) for name in README | CONSTANT} == {
        name: filled(text, "2.0.0") for name, text in (README | CONSTANT).items()
    }


def test_a_line_takes_build_metadata_once(repo):
    files = CONSTANT | {"README.md": "app <X>.<Y>.<Z>\n"}
    released(repo, files, ["1.1.2+build.4", "1.2.3+build.7"]).semrel("bump", "1.3.0+build.8")
    assert repo.read("README.md") == "app 1.3.0\n"
    assert repo.read("version.js") == 'export const VERSION = "1.3.0+build.8";\n'
