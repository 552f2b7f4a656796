"""The rule `stale-copy`: a release made by hand has left a learned line behind."""

import pytest

from tests.support.releases import release, released

FILES = {"README.md": "Install:\nnpm i app@<V> pad@1.2.3\n", "CHANGELOG.md": "## <V>\n"}


@pytest.fixture
def forgotten(repo):
    return release(released(repo, FILES), "1.3.0")


def test_it_warns_of_the_line(forgotten):
    (finding,) = forgotten.findings("--tag", "v1.3.0")
    assert [finding[key] for key in ("rule", "severity", "path", "line")] == [
        "stale-copy",
        "warning",
        "README.md",
        2,
    ]
    assert "1.2.3" in finding["message"]
    assert forgotten.findings() == []


def test_a_whole_release_passes_and_later_work_does_not_matter(forgotten):
    assert forgotten.findings("--tag", "v1.2.3") == []


@pytest.mark.parametrize(
    "setting", ["learn = false", 'keep-files = ["README.md"]', 'rules.stale-copy = "off"']
)
def test_todays_settings_silence_it(forgotten, setting):
    assert forgotten.commit({"semrel.toml": setting}).findings("--tag", "v1.3.0") == []


def test_a_line_that_skips_prereleases_is_not_stale_at_one(repo):
    release(release(released(repo, FILES), "1.3.0-rc.0"), "1.3.0-rc.1")
    assert repo.findings("--tag", "v1.3.0-rc.1") == []


def test_the_pre_push_hook_warns_and_lets_the_push_go(repo):
    remote = released(repo, FILES).add_remote()
    release(repo, "1.3.0").semrel("install-hook")
    assert "README.md:2: warning[stale-copy]" in repo.run("git", "push", "origin", "v1.3.0").text
    assert "v1.3.0" in remote.tags
