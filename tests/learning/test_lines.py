"""Which lines a release writes. One repository has every case, each in a file of its own."""

import pytest

from tests.support.releases import VERSIONS, filled, release
from tests.support.repo import Repo

HASHES = ["a1" * 32, "b2" * 32, "c3" * 32]
FENCE = "Words that stand between two parts of a page.\n" * 5

# A text that follows every release.
FOLLOWING = {
    "constant.go": 'package app\n\nconst Version = "<V>"\n',
    "src/Client.php": "<?php\nclass Client {\n    public const SDK_VERSION = '<V>';\n}\n",
    "README.md": "-   repo: https://example.com/acme/app\n    rev: v<V>\n",
    "src/lib.rs": '#![doc(html_root_url = "https://example.com/app/<V>")]\n',
    "install": "#!/bin/sh\nversion=<V>\n",
    "twice.md": "wget https://example.com/v<V>/app_<V>_amd64.deb\n",
    "archive.md": "curl -O https://example.com/app-<V>.tar.gz\nThe latest is <V>.\n",
    "platform.md": "app-<V>-x86_64.zip, app-<V>-arm64.zip and app-<V>-macos.zip\n",
    "badge.md": "![version](https://example.com/badge/version-<V>-blue.svg)\n",
    "parts.h": "#define APP_VER_MAJOR <X>\n#define APP_VER_MINOR <Y>\n#define APP_VER_PATCH <Z>\n",
    "parts.rb": "module App\n  MAJOR = <X>\n  MINOR = <Y>\n  TINY = <Z>\nend\n",
    "parts.go": "const (\n\tMajor uint = <X>\n\tMinor uint = <Y>\n\tPatch uint = <Z>\n)\n",
    "parts.cmake": 'set(VERSION_MAJOR "<X>")\nset(VERSION_MINOR "<Y>")\nset(VERSION_PATCH "<Z>")\n',
    "parts.mk": "VERSION_MAJOR := <X>\nVERSION_MINOR ?= <Y>\nVERSION_PATCH = <Z>\n",
    "parts.xml": "<Major><X></Major>\n<Minor><Y></Minor>\n<Patch><Z></Patch>\n",
    "parts.json": '{"major": <X>, "minor": <Y>, "patch": <Z>}\n',
    "tuple.py": "VERSION = (<X>, <Y>, <Z>)\n",
    "strings.py": 'VERSION = ("<X>", "<Y>", "<Z>")\n',
    "resource.rc": 'FILEVERSION <X>,<Y>,<Z>,0\nVALUE "FileVersion", "<V>.0"\n',
    "short.md": 'gem "app", "~> <X>.<Y>"\n',
    "conf.py": 'version = "<X>.<Y>"\nrelease = "<V>"\n',
    "tests/test_version.py": 'assert app.VERSION == "<V>"\n',
    "with space/üñí.txt": "app <V>\n",
    "no-newline.txt": "app <V>",
    "src/history.c": 'const char *version = "<V>";\n',
    "src/upgrade.php": "<?php\nconst VERSION = '<V>';\n",
}
# The text at each of the three releases, today, and after the release.
WRITTEN = {
    "development.go": [
        *['const Version = "<V>"\n'] * 3,
        'const Version = "1.3.0-dev"\n',
        'const Version = "1.3.0"\n',
    ],
    "development.py": [*['V = "<V>"\n'] * 3, 'V = "1.2.4.dev0"\n', 'V = "1.3.0"\n'],
    "development.c": [*['#define V "<V>"\n'] * 3, '#define V "1.2.3+dev"\n', '#define V "1.3.0"\n'],
    "development.h": [*['#define V "<V>"\n'] * 3, '#define V "1.2.3-git"\n', '#define V "1.3.0"\n'],
    "man/app.1": [f'.TH app 1 "{date}" "app <V>"\n' for date in ("Jan 2024", "Mar 2025", *["May 2026"] * 3)],
    "counted.txt": [f"app <V> (build {number})\n" for number in (7, 19, 230, 230, 230)],
    "moved.md": [*[f"app <V>\n{FENCE}"] * 2, *[f"{FENCE}app <V>\n"] * 3],
    "reworded.md": [*["Install app <V> with npm\n"] * 2, *["Now install app <V> with npm or Yarn\n"] * 3],
    "snapshot.md": [
        *["use app:<V>\n"] * 2,
        *[f"Stable:\n  use app:<V>\n{FENCE}  use app:1.3.0-SNAPSHOT\n"] * 3,
    ],
    "young.js": [None, None, *['export const VERSION = "<V>";\n'] * 3],
    "one-more.md": [
        *["uses: acme/app@v<V>\n"] * 3,
        *[f"uses: acme/app@v<V>\n{FENCE}uses: acme/app@v<V>\n"] * 2,
    ],
    "same-line.md": ["npm i app@<V> left-pad@1.2.3\n"] * 5,
    "same-line-first.md": [
        f"pip install six=={six} app==<V>\n" for six in ("0.9.0", "1.0.0", *["1.2.3"] * 3)
    ],
    "same-line-twice.md": [f"npm i app@<V> pad@{pad}\n" for pad in ("1.0.0", "1.1.2", *["1.2.3"] * 3)],
    "same-file.py": ['VERSION = "<V>"\nZLIB_VERSION = "1.2.3"\n'] * 5,
    "two-hooks.md": ["- repo: acme/app\n  rev: v<V>\n- repo: other/lint\n  rev: v1.2.3\n"] * 5,
    "top-and-list.md": [
        f"Latest: app <V>\n{FENCE}{past}"
        for past in ("- 1.0.4\n", "- 1.1.2\n- 1.0.4\n", *["- 1.2.3\n- 1.1.2\n- 1.0.4\n"] * 3)
    ],
}


def growing(entry, *, newest_first=True, kept=3):
    lists = [VERSIONS[:count][-kept:] for count in (1, 2, 3, 3)]
    return ["".join(filled(entry, one) for one in (own[::-1] if newest_first else own)) for own in lists]


# The text at each of the three releases, and today.
STAYING = {
    "CHANGELOG.md": ["## <V>\n"] * 4,
    "docs/release-notes/latest.md": ["# app <V>\n"] * 4,
    "debian/changelog": growing("app (<V>) unstable; urgency=low\n\n  * Changes.\n\n"),
    "story.md": growing(f"## <V>\n\n{FENCE}\n"),
    "table.md": growing("| <V> | supported |\n"),
    "ascending.md": growing("| <V> | supported |\n", newest_first=False),
    "last-two.md": growing("| <V> | supported |\n", kept=2),
    "in-one-line.js": growing('"<V>", '),
    "in-one-line-ascending.js": growing('"<V>", ', newest_first=False),
    "app.metainfo.xml": growing('<release version="<V>" date="2026-01-01"/>\n'),
    "links.md": [
        "[1.0.4]: /v1.0.4\n",
        "[1.1.2]: /v1.0.4...v1.1.2\n",
        *["[1.2.3]: /v1.1.2...v1.2.3\n[1.1.2]: /v1.0.4...v1.1.2\n"] * 2,
    ],
    "SECURITY.md": growing("| app <X>.<Y>.x | yes |\n"),
    "requirements.txt": ["six==0.9.0\n", *["six==<V>\n"] * 3],
    "Dockerfile": ["FROM base:0.9.0\n", *["FROM base:<V>\n"] * 3],
    "workflow.yml": ["- uses: other/tool@v0.9.0\n", *["- uses: other/tool@v<V>\n"] * 3],
    "patched.txt": [*["app <V>\n"] * 3, "app <V>-patched\n"],
    "renamed-plan.md": ["Available since app 1.1.2\n"] * 2 + ["Available since app 1.2.3\n"] * 2,
    "relinked.md": [*growing("- old/<V>\n")[:2], *growing("- new/<V>\n")[2:]],
    "unmoved.txt": ["needs zlib 1.2.3\n"] * 4,
    "by-chance.txt": ["zlib 1.2.1\n", "zlib 1.2.2\n", *["zlib 1.2.3\n"] * 2],
    "stopped.md": ["app <V>\n", *["app 1.1.2\n"] * 3],
    "pinned-since.md": [*["app <V>\n"] * 3, "app 1.1.2\n"],
    "trailing.md": ["from app 1.0.0\n", "from app 1.0.4\n", "from app 1.1.2\n", "from app 1.2.3\n"],
    "since.js": ["", "/** @since <V> */\n", *["/** @since <V> */\n"] * 2],
    "deprecated.py": [None, None, *['@deprecated(version="<V>")\n'] * 2],
    "other.py": [None, None, *['PROTOCOL_VERSION = "<V>"\n'] * 2],
    "zlib.h": [
        None,
        None,
        *["#define ZLIB_VERSION_MAJOR 1\n#define ZLIB_VERSION_MINOR 2\n#define ZLIB_VERSION_PATCH 3\n"] * 2,
    ],
    "minimum.py": [None, None, *["MIN_SERVER_VERSION = (1, 2, 3)\n"] * 2],
    "numbers.py": ["x = (0, 0, 0)\n", "x = (1, 1, 1)\n", *["x = (1, 2, 3)\n"] * 2],
    "ratio.css": ["line-height: 1.0;\n", "line-height: 1.1;\n", *["line-height: 1.2;\n"] * 2],
    "address.txt": ["10.<V>\n<V>.7\n"] * 4,
    "formula.rb": [f'url "app-<V>.tgz", sha256: "{one}"\n' for one in (*HASHES, HASHES[-1])],
    "formula-two-lines.rb": [f'url "app-<V>.tgz"\nsha256 "{one}"\n' for one in (*HASHES, HASHES[-1])],
    "headline.md": ["## What's new in <V>\n"] * 4,
    "vendor/lib/version.go": ['const Version = "<V>"\n'] * 4,
    "dist/app.js": ["/*! app v<V> */\n"] * 4,
    "app.min.js": ["/*! app v<V> */\n"] * 4,
    "lib/packed.js": ["/*! app v<V> */\n" + "var a=1;" * 400] * 4,
    "picture.png": ["\x89PNG\0\0\0app <V>\n"] * 4,
}
HISTORIES = {path: [text] * 5 for path, text in FOLLOWING.items()} | WRITTEN | STAYING


@pytest.fixture(scope="module")
def bumped(tmp_path_factory):
    repo = Repo.create(tmp_path_factory.mktemp("lines") / "project")
    for step, version in enumerate(VERSIONS):
        files = {path: texts[step] for path, texts in HISTORIES.items() if texts[step] is not None}
        # A file's first text comes before the release, so that the release commit is no evidence for it.
        new = {path: filled(text, version) for path, text in files.items() if not (repo.path / path).exists()}
        release(repo.commit(new), version, files)
    repo.commit({path: filled(texts[3], "1.2.3") for path, texts in HISTORIES.items()})
    return repo, repo.semrel("bump", "minor")


@pytest.mark.parametrize("path", [*FOLLOWING, *WRITTEN])
def test_a_line_that_followed_the_version_moves_with_it(bumped, path):
    assert bumped[0].read(path) == filled(HISTORIES[path][4], "1.3.0")


@pytest.mark.parametrize("path", STAYING)
def test_a_look_alike_stays(bumped, path):
    assert bumped[0].read(path) == filled(STAYING[path][3], "1.2.3")


def test_learned_lines_are_in_the_tagged_commit(bumped):
    repo, _ = bumped
    assert repo.git("status", "--porcelain") == ""
    assert "1.3.0" in repo.git("show", "v1.3.0:constant.go")


def test_what_a_build_makes_is_named(bumped):
    warning = next(line for line in bumped[1].err.splitlines() if "commands.after-write" in line)
    assert all(path in warning for path in ("dist/app.js", "app.min.js", "lib/packed.js"))
