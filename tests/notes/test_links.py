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
    ("host", "pages"),
    [
        ("github.com", ["commit/abc", "compare/v1...%40s/n%402", "releases/tag/%40s/n%402", "issues/3"]),
        ("gitlab.com", ["-/commit/abc", "-/compare/v1...%40s/n%402", "-/tags/%40s%2Fn%402", "-/issues/3"]),
    ],
)
def test_each_host_has_its_own_pages(host, pages):
    links = links_for(f"git@{host}:o/r")
    found = [links.commit("abc"), links.compare("v1", "@s/n@2"), links.tag("@s/n@2"), links.issue(3)]
    assert found == [f"https://{host}/o/r/{page}" for page in pages]
