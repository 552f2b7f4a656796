"""Web addresses for a repository, by its host."""

import re
from typing import NamedTuple
from urllib.parse import quote, unquote

_URL = re.compile(
    r"(?:git\+)?(?P<scheme>https?|ssh|git)(?:\+git)?://(?:[^/]*@)?(?P<host>[\w.-]+)(?::(?P<port>\d*))?/(?P<path>.+)"
    r"|(?:[^/:]*@)?(?P<scp_host>[\w.-]+):(?!//)(?P<scp_path>.+)",
    re.IGNORECASE | re.ASCII,
)
# Hosts for SSH alone, and the usual aliases in ~/.ssh/config for a second account.
_PUBLIC = re.compile(
    r"(?:(?:www|ssh|altssh)\.)?(github|gitlab|bitbucket|codeberg)(\.com|\.org)?(?:[-_][\w-]+)?"
)
_HOST_WORDS = {
    "gitlab": "gitlab",
    "github": "github",
    "gitea": "gitea",
    "forgejo": "gitea",
    "codeberg": "gitea",
    "bitbucket": "bitbucket-server",
}


class _Pages(NamedTuple):
    commit: str
    compare: str
    tag: str
    issue: str  # for "#12"
    pull: str  # for "!12"


_GITHUB = _Pages("/commit/{}", "/compare/{old}...{new}", "/releases/tag/{}", "/issues/{}", "")
_PAGES = {
    "github": _GITHUB,
    "gitea": _GITHUB._replace(pull="/pulls/{}"),
    "gitlab": _Pages(
        "/-/commit/{}", "/-/compare/{old}...{new}", "/-/tags/{}", "/-/issues/{}", "/-/merge_requests/{}"
    ),
    "bitbucket": _Pages(
        "/commits/{}", "/branches/compare/{new}%0D{old}", "/src/{}", "/issues/{}", "/pull-requests/{}"
    ),
    "bitbucket-server": _Pages(
        "/commits/{}",
        "/compare/commits?sourceBranch=refs/tags/{new}&targetBranch=refs/tags/{old}",
        "/browse?at=refs/tags/{}",
        "",
        "/pull-requests/{}",
    ),
    "azure": _Pages(
        "/commit/{}",
        "/branchCompare?baseVersion=GT{old}&targetVersion=GT{new}",
        "?version=GT{}",
        "/_workitems/edit/{}",
        "/pullrequest/{}",
    ),
}


class Links(NamedTuple):
    base: str  # the repository's home page
    host: str = "github"

    def commit(self, sha: str) -> str:
        return self.base + _PAGES[self.host].commit.format(quote(sha))

    def compare(self, old_tag: str, new_tag: str) -> str | None:
        """None for HEAD on a host whose address must say whether each end is a tag or a branch."""
        page = _PAGES[self.host].compare
        if new_tag == "HEAD" and "?" in page:
            return None
        return self.base + page.format(old=quote(old_tag), new=quote(new_tag))

    def tag(self, tag: str) -> str:
        return self.base + _PAGES[self.host].tag.format(quote(tag, safe="" if self.host == "gitlab" else "/"))

    def reference(self, text: str) -> str | None:
        """The page of "#12", "!12" or "pull request #12", if that means something on this host."""
        pages, number = _PAGES[self.host], re.sub(r"\D", "", text)
        if text.startswith("#"):
            # Azure's work items belong to the project.
            return self.base.partition("/_git/")[0] + pages.issue.format(number) if pages.issue else None
        return self.base + pages.pull.format(number) if pages.pull else None


def links_for(remote_url: str) -> Links | None:
    """None unless the address shows what kind of host it is. Only host, port and path are kept."""
    if not (match := _URL.fullmatch(remote_url.strip())):
        return None
    scheme = (match["scheme"] or "ssh").lower()
    web = scheme in ("http", "https")
    host, path = (match["host"] or match["scp_host"]).lower(), match["path"] or match["scp_path"]
    if (public := _PUBLIC.fullmatch(host)) and (not web or public[2]):
        host = public[1] + (".com" if public[1].startswith("git") else ".org")
    parts = unquote(re.split(r"[?#]", path)[0]).strip("/").removesuffix(".git").split("/")
    # A stray "@" or ":" may be part of a password, so such a path gives no links at all.
    if len(parts) < 2 or "@" in path or not all(re.fullmatch(r"(?!\.+$)[\w .+~-]+", part) for part in parts):
        return None
    if not (place := _place(host, parts, web=web)):
        return None
    kind, host, parts = place
    port = f":{match['port']}" if web and match["port"] else ""
    return Links(f"{scheme if web else 'https'}://{host}{port}/{quote('/'.join(parts), safe='/+')}", kind)


def _place(host: str, parts: list[str], *, web: bool) -> tuple[str, str, list[str]] | None:
    """The kind of host, and the host and path of the home page."""
    if host in ("ssh.dev.azure.com", "vs-ssh.visualstudio.com") and len(parts) == 4:
        return "azure", "dev.azure.com", [*parts[1:3], "_git", parts[3]]
    if parts[-2] == "_git":
        return "azure", host, parts
    kind = next((kind for word, kind in _HOST_WORDS.items() if word in re.split(r"[.-]", host)), None)
    if host == "bitbucket.org":
        kind = "bitbucket"
    elif host.endswith(".ghe.com"):
        kind = "github"
    elif kind == "bitbucket-server" and parts[-3:-2] == (["scm"] if web else []):
        project, name = parts[-2:]
        owner = ["users", project[1:]] if project.startswith("~") else ["projects", project.upper()]
        return kind, host, [*parts[:-3], *owner, "repos", name]
    return (kind, host, parts) if kind and (len(parts) == 2 or kind in ("gitlab", "gitea")) else None
