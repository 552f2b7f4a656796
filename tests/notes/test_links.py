import pytest

from semrel.notes.links import links_for


@pytest.mark.parametrize(
    ("remote", "base"),
    [
        ("https://github.com/o/r.git", "https://github.com/o/r"),
        ("git+https://GitHub.com/o/r/", "https://github.com/o/r"),
        ("git@github.com:o/r.git", "https://github.com/o/r"),
        ("git@github.com-work:o/r.git", "https://github.com/o/r"),
        ("ssh://git@ssh.github.com:443/o/r.git", "https://github.com/o/r"),
        ("https://me:s3@cret@github.com/o/r?token=x#y", "https://github.com/o/r"),
        ("https://github.example.com/o/r", "https://github.example.com/o/r"),
        ("http://oauth2:secret@gitlab.example.com:8080/a/b/c.git", "http://gitlab.example.com:8080/a/b/c"),
        ("ssh://git@gitlab.example.com:2222/a/b/c.git", "https://gitlab.example.com/a/b/c"),
        ("https://me@bitbucket.org/o/r.git", "https://bitbucket.org/o/r"),
        ("https://bitbucket.example.com/scm/ab/r.git", "https://bitbucket.example.com/projects/AB/repos/r"),
        ("ssh://git@bitbucket.example.com:7999/~me/r.git", "https://bitbucket.example.com/users/me/repos/r"),
        ("git@codeberg.org:o/r.git", "https://codeberg.org/o/r"),
        ("git@ssh.dev.azure.com:v3/o/My%20App/r", "https://dev.azure.com/o/My%20App/_git/r"),
        ("https://o@tfs.example.com/c/p/_git/r", "https://tfs.example.com/c/p/_git/r"),
        ("https://gitlab:12/secret@example.com/o/r", None),
        ("https://github.com@example.com/o/r", None),
        ("https://example.com/github.com/r", None),
        ("https://github.com/o/r)[x](y", None),
        ("https://github.com/o", None),
        ("/srv/github.com/o/r", None),
        ("", None),
    ],
)
def test_a_remote_gives_its_home_page_without_credentials(remote, base):
    links = links_for(remote)
    assert (links and links.base) == base


@pytest.mark.parametrize(
    ("home", "pages"),
    [
        ("github.com/o/r", "/commit/abc /compare/v1...%40s/n /releases/tag/%40s/n /issues/3"),
        ("gitea.com/o/r", "/commit/abc /compare/v1...%40s/n /releases/tag/%40s/n /issues/3 /pulls/4"),
        (
            "gitlab.com/o/r",
            "/-/commit/abc /-/compare/v1...%40s/n /-/tags/%40s%2Fn /-/issues/3 /-/merge_requests/4",
        ),
        (
            "bitbucket.org/o/r",
            "/commits/abc /branches/compare/%40s/n%0Dv1 /src/%40s/n /issues/3 /pull-requests/4",
        ),
        (
            "dev.azure.com/o/p/_git/r",
            "/commit/abc /branchCompare?baseVersion=GTv1&targetVersion=GT%40s/n ?version=GT%40s/n "
            "https://dev.azure.com/o/p/_workitems/edit/3 /pullrequest/4",
        ),
    ],
)
def test_each_host_has_its_own_pages(home, pages):
    links = links_for(f"https://{home}")
    found = [links.commit("abc"), links.compare("v1", "@s/n"), links.tag("@s/n")]
    found += filter(None, map(links.reference, ["#3", "!4"]))
    assert [url.removeprefix(f"https://{home}") for url in found] == pages.split()
