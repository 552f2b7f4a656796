import pytest

from tests.support.repo import package_json

MANIFEST = {"package.json": package_json("app", "1.2.3")}
SAME = ("version", "previous-version", "tag", "diff", "commit", "notes")


@pytest.mark.parametrize(
    ("files", "inputs"),
    [(MANIFEST, {}), ({}, {}), (MANIFEST, {"level": "patch"}), ({}, {"level": "prerelease", "preid": "rc"})],
    ids=["manifest", "tag-only", "manifest-patch", "tag-only-candidate"],
)
def test_rerun_reports_the_release_and_makes_no_other(host, files, inputs):
    hub = host(files, "feat: more")
    start = hub.remote.head
    first = hub.run(command="bump", **inputs)
    refs = hub.remote.git("for-each-ref")
    job = hub.checkout(start)
    again = hub.run(job, command="bump", attempt=2, **inputs)
    assert (first.outputs["released"], *again.pick("released", "state")) == (
        "true",
        "false",
        "already-released",
    )
    assert again.pick(*SAME) == first.pick(*SAME)
    assert hub.remote.git("for-each-ref") == refs
    assert (job.head, job.git("status", "--short")) == (first.outputs["commit"], "")


@pytest.mark.parametrize("files", [MANIFEST, {}], ids=["manifest", "tag-only"])
def test_second_run_for_the_same_commit_and_level_makes_no_release(host, files):
    hub = host(files, "feat: more")
    one, other = hub.checkout(), hub.checkout()
    hub.run(one, command="bump", level="minor")
    assert hub.run(other, command="bump", level="minor").pick("state", "tag") == (
        "already-released",
        "v1.3.0",
    )


def test_rerun_long_after_finds_its_own_release(hub):
    start = hub.remote.head
    first = hub.run(command="bump", level="patch")
    hub.push("feat: later")
    hub.run(command="bump")
    for commit in (start, hub.remote.head):  # The second is a checkout of `ref: main`.
        again = hub.run(
            hub.checkout(commit), command="bump", level="patch", attempt=2, env={"GITHUB_SHA": start}
        )
        assert again.pick("state", *SAME) == ("already-released", *first.pick(*SAME))
    assert hub.remote.tags == ["v1.2.3", "v1.2.4", "v1.3.0"]


def test_next_answers_a_rerun_as_it_did_the_first_attempt(host):
    hub = host({}, "feat: more")
    hub.run(command="bump", level="patch")
    assert hub.run(command="next", level="patch", attempt=2).outputs["version"] == "1.2.4"
    assert hub.run(command="next", level="patch").outputs["version"] == "1.2.5"


def test_candidate_is_promoted_on_its_own_commit_even_by_a_rerun(host):
    hub = host({}, "feat: more")
    hub.run(command="bump", preid="rc")
    states = [
        hub.run(command="bump", level="release", attempt=attempt).outputs["state"] for attempt in (2, 3)
    ]
    assert states == ["released", "already-released"]
    assert hub.run(command="bump", preid="rc", attempt=2).outputs["tag"] == "v1.3.0-rc.0"
    assert hub.remote.tags == ["v1.2.3", "v1.3.0", "v1.3.0-rc.0"]


def test_someone_elses_tag_on_the_commit_is_no_earlier_attempt(host):
    hub = host({}, tags=())
    hub.author.git("tag", "-m", "First", "v1.0.0")
    hub.author.git("push", "-q", "--tags")
    assert hub.run(command="bump", level="major").pick("released", "tag") == ("true", "v2.0.0")


def test_rerun_goes_on_with_the_package_that_was_not_reached(monorepo):
    start = monorepo.remote.head
    monorepo.run(command="bump", package="core")
    job, env = monorepo.checkout(start), {"GITHUB_SHA": start}
    steps = [monorepo.run(job, command="bump", package=name, attempt=2, env=env) for name in ("core", "web")]
    assert [step.pick("state", "tag") for step in steps] == [
        ("already-released", "core@1.1.0"),
        ("released", "web@2.0.1"),
    ]
