"""What GitHub and GitLab do behind the one protocol."""

import pytest

from semrel.forge.model import ForgeError, NewRelease
from tests.support.forge import Answer, Release
from tests.support.forge_gitlab import JOB_TOKEN, GitLabServer

BRANCHES = ("semrel/main", "main")


def test_pull_request_is_opened_found_updated_and_closed(server, client):
    forge = client(server)
    assert forge.find_pull_request(*BRANCHES) is None
    opened = forge.open_pull_request(*BRANCHES, "Release 1.1.0", "Ünïcode `$(text)`")
    assert forge.find_pull_request(*BRANCHES) == opened
    assert (opened.number, opened.body, opened.url.startswith(server.url)) == (1, "Ünïcode `$(text)`", True)
    assert forge.update_pull_request(1, "Release 2.0.0", "")[2:] == ("Release 2.0.0", "")
    forge.close_pull_request(1)
    assert (forge.find_pull_request(*BRANCHES), server.pulls[0].state) == (None, "closed")


def test_pull_request_that_another_run_just_opened_is_taken(server, client):
    server.add_pull(*BRANCHES, "Theirs", "")
    assert client(server).open_pull_request(*BRANCHES, "Ours", "").title == "Theirs"
    assert len(server.pulls) == 1


def test_pull_request_from_a_forks_branch_of_the_same_name_is_not_ours(server, client):
    server.page_size = 1
    server.add_pull(*BRANCHES, "A stranger's", "", fork=True)
    assert client(server).find_pull_request(*BRANCHES) is None
    server.add_pull(*BRANCHES, "Ours", "")
    assert client(server).find_pull_request(*BRANCHES).title == "Ours"


def test_refusal_of_a_pull_request_gives_the_forges_reason(server, client):
    with pytest.raises(ForgeError, match=r"head; invalid|does not exist"):
        client(server).open_pull_request("gone", "main", "Title", "")


@pytest.mark.parametrize("tag", ["v1.0.0", "web/v2.0.0"])
def test_release_is_made_once(server, client, tag):
    forge = client(server)
    assert forge.find_release(tag) is None
    made = forge.make_release(NewRelease(tag, "Notes"))
    assert (made.state, made.url.endswith(tag)) == ("created", True)
    assert (
        forge.find_release(tag)
        == forge.make_release(NewRelease(tag, "Others"))
        == (tag, made.url, "existing")
    )
    assert [(release.name, release.notes) for release in server.releases] == [(tag, "Notes")]


def test_release_whose_answer_was_lost_is_not_made_twice(server, client):
    server.on("POST", lambda request: server.serve(request) and Answer(None))
    client(server).make_release(NewRelease("v1.0.0", "Notes"))
    assert (len(server.writes), len(server.releases)) == (2, 1)


@pytest.mark.parametrize(
    ("marks", "expected"),
    [({}, (False, True)), ({"latest": False}, (False, False)), ({"prerelease": True}, (True, False))],
)
def test_github_release_is_marked(github, client, marks, expected):
    client(github).make_release(NewRelease("v1.0.0", "", **marks))
    assert (github.releases[0].prerelease, github.releases[0].latest) == expected


@pytest.mark.parametrize(("drafted", "notes"), [("By hand", "By hand"), ("", "Ours")])
def test_draft_on_a_later_page_is_published_with_its_own_text(github, client, drafted, notes):
    github.releases += [Release("v1.0.0", "Spring", drafted, draft=True)]
    github.releases += [Release(f"v0.{minor}.0") for minor in range(150)]
    assert client(github).make_release(NewRelease("v1.0.0", "Ours")).state == "published"
    assert (github.published["v1.0.0"].name, github.published["v1.0.0"].notes) == ("Spring", notes)
    assert len(github.releases) == 151


def test_project_with_more_releases_than_github_lists_gets_another(github, client):
    github.releases += [Release(f"v0.{minor}.0") for minor in range(1001)]
    assert client(github).make_release(NewRelease("v1.0.0", "")).state == "created"


@pytest.mark.parametrize(
    ("status", "message", "remedy"),
    [
        (401, "Bad credentials", "GITHUB_TOKEN is wrong or has expired"),
        (403, "Resource not accessible by integration", "`pull-requests: write` on acme/app"),
        (403, "GitHub Actions is not permitted to create or approve pull requests.", "Settings > Actions"),
        (404, "Not Found", "private repository"),
        (409, "Git Repository is empty.", "the remote is acme/app"),
        (422, "Validation Failed", "ruleset"),
    ],
)
def test_githubs_refusal_names_what_mends_it(github, client, status, message, remedy):
    github.fail("POST", status, message)
    with pytest.raises(ForgeError) as caught:
        client(github).open_pull_request(*BRANCHES, "Title", "")
    assert f"(HTTP {status}). {message}" in caught.value.message
    assert remedy in caught.value.remedy
    assert len(github.writes) == 1


def test_refused_release_names_the_permissions(server, client):
    server.fail("POST", 403, x_accepted_github_permissions="contents=write,workflows=write")
    with pytest.raises(ForgeError) as caught:
        client(server).make_release(NewRelease("v1.0.0", ""))
    wanted = (
        ["`api`", "Developer"]
        if isinstance(server, GitLabServer)
        else ["`contents: write`", "workflows=write"]
    )
    assert all(words in caught.value.remedy for words in wanted)


def test_gitlabs_job_token_makes_a_release(remote, client):
    with GitLabServer(remote) as server:
        client(server, GITLAB_TOKEN="").make_release(NewRelease("v1.0.0", ""))
    assert server.writes[0].headers["job-token"] == JOB_TOKEN
    assert list(server.published) == ["v1.0.0"]
