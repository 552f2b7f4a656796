from tests.support.tools import need


def release(hub, gh, job=None, **options):
    return hub.run(job, command="bump", github_release="true", env=gh.env, **options)


def test_release_has_the_notes_and_only_gh_gets_the_token(hub, gh):
    job = hub.checkout().hook("pre-commit", "! env | grep the-token")
    step = release(hub, gh, job)
    notes = step.outputs["notes"]
    assert gh.releases == {
        "v1.3.0": {
            "title": "v1.3.0",
            "notes": notes,
            "prerelease": False,
            "latest": None,
            "token": "the-token",
        }
    }
    assert "add export" in notes


def test_candidate_is_marked(hub, gh):
    release(hub, gh, preid="rc")
    assert gh.releases["v1.3.0-rc.0"]["prerelease"]


def test_release_of_an_older_line_is_not_the_latest(hub, gh):
    hub.author.commit(tags="v2.0.0").git("push", "-q", "origin", "v2.0.0")
    release(hub, gh)
    assert gh.releases["v1.3.0"]["latest"] == "false"


def test_each_package_gets_its_own(monorepo, gh):
    release(monorepo, gh, all="true")
    assert {tag: "mend the page" in made["notes"] for tag, made in gh.releases.items()} == {
        "core@1.1.0": False,
        "web@2.0.1": True,
    }


def test_rerun_completes_a_release_that_was_not_made(hub, gh):
    start = hub.remote.head
    gh.refuse("HTTP 403")
    failed = release(hub, gh, code=1)
    assert failed.pick("released", "tag") == ("true", "v1.3.0")
    assert "HTTP 403" in failed.said("error")
    gh.refuse("")
    assert "Created the GitHub Release" in release(hub, gh, hub.checkout(start), attempt=2).summary
    assert "exists already" in release(hub, gh, hub.checkout(start), attempt=3).summary
    assert gh.releases["v1.3.0"]["notes"] == failed.outputs["notes"]
    assert hub.remote.tags == ["v1.2.3", "v1.3.0"]


def test_dry_run_makes_none(hub, gh):
    release(hub, gh, dry_run="true")
    assert gh.releases == {}


def test_missing_gh_is_found_before_the_release(hub, tmp_path):
    (tmp_path / "bin").mkdir()
    (tmp_path / "bin" / "git").symlink_to(need("git"))
    step = hub.run(command="bump", github_release="true", env={"PATH": str(tmp_path / "bin")}, code=2)
    assert "gh is not on PATH" in step.said("error")
    assert hub.remote.tags == ["v1.2.3"]
