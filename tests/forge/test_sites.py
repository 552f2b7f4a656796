"""Which forge a remote is on, and which token it gets. Nothing here opens a connection."""

import pytest

from semrel.errors import InputError
from semrel.forge.sites import find_site
from semrel.forge.tokens import connect, find_token

ACTIONS = {
    "GITHUB_API_URL": "https://api.github.com",
    "GITHUB_SERVER_URL": "https://github.com",
    "GITHUB_REPOSITORY": "o/r",
}
ENTERPRISE = ACTIONS | {"GITHUB_API_URL": "https://c.test/api/v3", "GITHUB_SERVER_URL": "https://c.test"}
PIPELINE = {
    "CI_API_V4_URL": "https://c.test/lab/api/v4",
    "CI_SERVER_URL": "https://c.test/lab",
    "CI_PROJECT_ID": "7",
    "CI_PROJECT_PATH": "g/r",
}
NAMES = ("GH_TOKEN", "GITHUB_TOKEN", "GH_ENTERPRISE_TOKEN", "GITLAB_TOKEN", "CI_JOB_TOKEN")


@pytest.mark.parametrize(
    ("url", "env", "expected"),
    [
        ("git@github.com:o/r.git", {}, "github https://api.github.com o/r"),
        ("git@github.com-work:o/r.git", {}, "github https://api.github.com o/r"),
        ("http://me:pw@github.com/o/r", {}, "github https://api.github.com o/r"),
        ("https://acme.ghe.com/o/r", {}, "github https://api.acme.ghe.com o/r"),
        ("https://github.c.test:8443/o/r", {}, "github https://github.c.test:8443/api/v3 o/r"),
        ("ssh://git@c.test:2222/o/r.git", {"GH_HOST": "c.test"}, "github https://c.test/api/v3 o/r"),
        ("https://gitlab.com/g/sub/r.git", {}, "gitlab https://gitlab.com/api/v4 g/sub/r"),
        (
            "https://c.test/lab/g/r",
            {"GITLAB_HOST": "https://c.test/lab/"},
            "gitlab https://c.test/lab/api/v4 g/r",
        ),
        ("git@c.test:g/r", {"GITLAB_HOST": "c.test:8443"}, "gitlab https://c.test:8443/api/v4 g/r"),
        ("/srv/r.git", ACTIONS, "github https://api.github.com o/r"),
        ("https://github.com/other/repo", ACTIONS, "github https://api.github.com other/repo"),
        ("https://gitlab.com/o/r", ACTIONS, "gitlab https://gitlab.com/api/v4 o/r"),
        ("https://c.test/o/r", ENTERPRISE, "github https://c.test/api/v3 o/r"),
        ("https://gitlab-ci-token:pw@c.test/lab/g/r.git", PIPELINE, "gitlab https://c.test/lab/api/v4 7"),
        ("http://inner/g/r.git", PIPELINE, "gitlab https://c.test/lab/api/v4 7"),
        ("https://c.test/lab/g/other.git", PIPELINE, "gitlab https://c.test/lab/api/v4 g/other"),
        ("/srv/r.git", {}, None),
        ("C:\\repos\\r.git", {}, None),
        ("https://bitbucket.org/o/r", {}, None),
        ("https://bitbucket.org/o/r", ACTIONS, None),
        ("https://c.test/o/r", ENTERPRISE | {"GITHUB_API_URL": "https://c.test/api/v1"}, None),
    ],
)
def test_site(url, env, expected):
    site = find_site(url, env)
    assert (site and " ".join(site[:3])) == expected


@pytest.mark.parametrize(
    ("host", "env", "expected"),
    [
        ("github.com", {}, "GH_TOKEN"),
        ("github.com", {"GH_TOKEN": " "}, "GITHUB_TOKEN"),
        ("github.com", ACTIONS, "GH_TOKEN"),
        ("github.com", ENTERPRISE, None),
        ("github.com.c.test", {}, None),
        ("github.c.test", {"GH_HOST": "c.test"}, None),
        ("c.test", {"GH_HOST": "c.test"}, "GH_ENTERPRISE_TOKEN"),
        ("c.test", ENTERPRISE | {"GH_ENTERPRISE_TOKEN": "", "GH_TOKEN": ""}, "GITHUB_TOKEN"),
        ("gitlab.com", {}, "GITLAB_TOKEN"),
        ("gitlab.com", {"GITLAB_HOST": "c.test"}, None),
        ("gitlab.com", PIPELINE, None),
        ("gitlab.c.test", {}, None),
        ("gitlab.c.test", {"GITLAB_HOST": "gitlab.c.test"}, "GITLAB_TOKEN"),
        ("c.test", PIPELINE, "GITLAB_TOKEN"),
        ("c.test", PIPELINE | {"GITLAB_TOKEN": ""}, "CI_JOB_TOKEN"),
    ],
)
def test_token_is_only_for_its_own_host(host, env, expected):
    env = {name: name.lower() for name in NAMES} | env
    found = find_token(find_site(f"https://{host}/o/r", env), env)
    assert found == (expected and (expected, expected.lower()))


def test_gh_is_asked_for_its_login_and_not_for_the_variables(tmp_path):
    (tmp_path / "gh").write_text('#!/bin/sh\necho "${GH_ENTERPRISE_TOKEN:-login}$3"\n')
    (tmp_path / "gh").chmod(0o755)
    env = {"PATH": str(tmp_path), "GH_ENTERPRISE_TOKEN": "anothers"}
    assert find_token(find_site("git@github.c.test:o/r", env), env)[1] == "login--hostname=github.c.test"


@pytest.mark.parametrize(
    ("host", "env", "words"),
    [
        ("github.com", {}, "Set GH_TOKEN, or run: gh auth login"),
        ("github.com", ACTIONS, "Set GITHUB_TOKEN"),
        ("github.c.test", {}, "Set GH_HOST to github.c.test and GH_ENTERPRISE_TOKEN"),
        ("gitlab.c.test", {"GITLAB_TOKEN": "hush"}, "Set GITLAB_HOST to gitlab.c.test and GITLAB_TOKEN"),
        ("c.test", PIPELINE | {"CI_JOB_TOKEN": "hush"}, "CI_JOB_TOKEN cannot open a merge request"),
        ("github.com", {"GH_TOKEN": "hush\nhush"}, "an invalid character"),
    ],
)
def test_missing_or_unfit_token_is_explained(host, env, words):
    with pytest.raises(InputError) as caught:
        connect(find_site(f"https://{host}/o/r", env), env, pull_requests=True)
    said = f"{caught.value.message} {caught.value.remedy}"
    assert words in said
    assert "hush" not in said
