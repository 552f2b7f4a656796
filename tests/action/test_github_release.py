from tests.support.forge import TOKEN, Release


def release(hub, github, job=None, env=None, **options):
    return hub.run(job, command="bump", github_release="true", env=github.variables | (env or {}), **options)


def test_release_has_the_notes_and_only_the_forge_gets_the_token(hub, github):
    job = hub.checkout().hook("pre-commit", f"! env | grep {TOKEN}")
    step = release(hub, github, job, env={"GH_TOKEN": "another steps"})
    notes = step.outputs["notes"]
    assert github.releases == [Release("v1.3.0", "v1.3.0", notes, latest=True)]
    assert "add export" in notes
    assert TOKEN not in step.log + step.summary + str(step.outputs)


def test_release_of_an_older_line_is_not_the_latest(hub, github):
    hub.author.commit(tags="v2.0.0").git("push", "-q", "origin", "v2.0.0")
    release(hub, github)
    assert not github.published["v1.3.0"].latest


def test_each_package_gets_its_own(monorepo, github):
    release(monorepo, github, all="true")
    assert {tag: "mend the page" in made.notes for tag, made in github.published.items()} == {
        "core@1.1.0": False,
        "web@2.0.1": True,
    }


def test_draft_is_published(hub, github):
    github.releases.append(Release("v1.3.0", notes="By hand", draft=True))
    assert "Published the draft of v1.3.0" in release(hub, github).summary
    assert github.published["v1.3.0"].notes == "By hand"


def test_remote_named_upstream_is_not_asked(hub, github):
    job = hub.checkout()
    job.git("remote", "add", "upstream", f"{github.url}/other/app.git")
    release(hub, github, job)
    assert list(github.published) == ["v1.3.0"]


def test_rerun_completes_a_release_that_was_not_made(hub, github):
    start = hub.remote.head
    github.fail("POST", 403)
    failed = release(hub, github, code=1)
    assert failed.pick("released", "tag") == ("true", "v1.3.0")
    assert all(words in failed.said("error") for words in ("HTTP 403", "The input `token` needs"))
    assert "Made the release" in release(hub, github, hub.checkout(start), attempt=2).summary
    assert "Made the release" not in release(hub, github, hub.checkout(start), attempt=3).summary
    assert [made.notes for made in github.releases] == [failed.outputs["notes"]]
    assert hub.remote.tags == ["v1.2.3", "v1.3.0"]


def test_missing_token_is_found_before_the_release(hub, github):
    assert "no token" in release(hub, github, token="", code=2).said("error")
    assert hub.remote.tags == ["v1.2.3"]
