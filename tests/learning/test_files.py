"""Learned lines and the files around them: bytes, the transaction, and the settings that switch them off."""

import codecs

import pytest

from semrel.formats import MAX_BYTES
from tests.support.releases import VERSIONS, changed, filled, release, released

TEXT = "Café\n\n\tapp <V> \nend"
SAVED = {
    "crlf.txt": lambda text: text.replace("\n", "\r\n").encode(),
    "cr.txt": lambda text: text.replace("\n", "\r").encode(),
    "mixed.txt": lambda text: text.replace("\n", "\r\n", 1).encode(),
    "bom.txt": lambda text: codecs.BOM_UTF8 + text.encode(),
    "utf16.rc": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf16be.txt": lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
    "latin1.txt": lambda text: text.encode("latin-1"),
    "latin1-same-line.txt": lambda text: text.replace("\n", " ").encode("latin-1"),
    "shift-jis.txt": lambda text: text.replace("Café\n\n", "表示").encode("shift-jis"),
    "form-feed.txt": lambda text: text.replace("Café", "\f\u2028\x85").encode(),
}
FILES = {"README.md": "app <V>\n", "docs/old/use.md": "app <V>\n"}


def test_files_keep_their_encoding_and_line_ends(repo):
    for version in VERSIONS[1:]:
        release(repo, version, {name: save(filled(TEXT, version)) for name, save in SAVED.items()})
    repo.semrel("bump", "minor")
    assert {name: (repo.path / name).read_bytes() for name in SAVED} == {
        name: save(filled(TEXT, "1.3.0")) for name, save in SAVED.items()
    }


def test_a_checkout_with_other_line_ends_than_git_stores_keeps_them(repo):
    released(repo, FILES | {".gitattributes": "*.md text eol=crlf\n"}).write({"README.md": None})
    repo.git("checkout", "README.md")
    repo.semrel("bump")
    assert repo.read("README.md") == "app 1.2.4\r\n"
    assert repo.git("status", "--porcelain") == ""


def test_binary_files_links_and_large_files_are_left(repo, tmp_path):
    outside = tmp_path / "outside.txt"
    outside.write_text("app 1.2.3\n")
    (repo.path / "out").symlink_to(outside)
    (repo.path / "in").symlink_to("README.md")
    for version in VERSIONS[1:]:
        (repo.path / "latest").unlink(missing_ok=True)
        (repo.path / "latest").symlink_to(f"app-{version}")
        release(
            repo, version, {"README.md": "app <V>\n", "blob": "\0\1\2 app <V>\n", "large.txt": "app <V>\n"}
        )
    with (repo.path / "large.txt").open("a") as large:
        large.write("\n" * MAX_BYTES)
    repo.commit().semrel("bump", "minor")
    assert changed(repo) == ["README.md", "package.json"]
    assert outside.read_text() == "app 1.2.3\n"
    assert (repo.path / "in").is_symlink()


def test_a_failed_release_takes_learned_lines_back(repo):
    before = released(repo, FILES).hook("pre-commit", "exit 1").state()
    repo.semrel("bump", code=1)
    assert repo.state() == before


def test_a_dry_run_marks_each_learned_line(repo):
    before = released(repo, FILES).state()
    out = repo.semrel("bump", "--dry-run").out
    assert "+app 1.2.4\nlearned: line 1: it had the version at v1.2.3 and v1.1.2" in out
    assert out.count("learned:") == len(FILES)
    assert repo.state() == before


@pytest.mark.parametrize(
    ("settings", "written"),
    [
        ("learn = false", []),
        ('keep-files = ["docs/old/*"]', ["README.md"]),
        ('keep-files = ["docs"]', ["README.md"]),
        ('learn = false\nextra-files = [{ path = "README.md", pattern = "app {version}" }]', ["README.md"]),
        (
            'keep-files = ["*"]\nextra-files = [{ path = "README.md", pattern = "app {version}" }]',
            ["README.md"],
        ),
    ],
)
def test_settings_win_over_the_past(repo, settings, written):
    released(repo, FILES, VERSIONS[1:]).commit({"semrel.toml": settings}).semrel("bump")
    assert changed(repo) == [*written, "package.json"]


def test_a_bundle_is_told_by_its_content_and_a_build_command_silences_the_warning(repo):
    released(repo, {"action/deps.js": '// This code was bundled by a tool\nconst VERSION = "<V>";\n'})
    assert "action/deps.js had the new version at past releases" in repo.semrel("bump", "--dry-run").err
    repo.commit({"semrel.toml": '[commands]\nafter-write = [["true"]]\n'})
    assert "deps.js" not in repo.semrel("bump").text
    assert changed(repo) == ["package.json"]


def test_a_learned_line_among_conflict_markers_stops_the_release(repo):
    released(repo, FILES).commit({"README.md": "<<<<<<< ours\napp 1.2.3\n=======\n>>>>>>> theirs\n"})
    assert "README.md:1: has merge-conflict markers" in repo.semrel("bump", code=1).err


def test_a_hook_revision_that_a_tool_lists_may_name_the_repository(repo):
    settings = "[bumpversion]\ncurrent_version = <V>\n[bumpversion:file:use.md]\n"
    hooks = "- repo: https://example.com/acme/project\n  rev: v<V>\n- repo: other/lint\n  rev: v1.2.3\n"
    release(repo, "1.2.3", {".bumpversion.cfg": settings, "use.md": hooks}).semrel("bump", "minor")
    assert repo.read("use.md") == filled(hooks, "1.3.0")
