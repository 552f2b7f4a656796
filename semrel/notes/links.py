"""Web addresses for a repository on GitHub or GitLab."""

import re
from typing import NamedTuple
from urllib.parse import quote, unquote

_URL = re.compile(
    r"(?:git\+)?(?P<scheme>https?|ssh|git)(?:\+git)?://(?:[^/]*@)?(?P<host>[\w.-]+)(?::(?P<port>\d*))?/(?P<path>.+)"
    r"|(?:[^/:]*@)?(?P<scp_host>[\w.-]+):(?!//)(?P<scp_path>.+)",
    re.IGNORECASE | re.ASCII,
)
# Hosts for SSH alone, and the usual aliases in ~/.ssh/config for a second account.
_PUBLIC = re.compile(r"(?:(?:www|ssh|altssh)\.)?(github|gitlab)(?:\.com)?(?:[-_][\w-]+)?")


class Links(NamedTuple):
    base: str  # the repository's home page
    gitlab: bool = False

    def commit(self, sha: str) -> str:
        return self._page(f"commit/{quote(sha)}")

    def compare(self, old_tag: str, new_tag: str) -> str:
        return self._page(f"compare/{quote(old_tag)}...{quote(new_tag)}")

    def tag(self, tag: str) -> str:
        return self._page(f"tags/{quote(tag, safe='')}" if self.gitlab else f"releases/tag/{quote(tag)}")

    def issue(self, number: int | str) -> str:
        return self._page(f"issues/{number}")

    def _page(self, path: str) -> str:
        return f"{self.base}/-/{path}" if self.gitlab else f"{self.base}/{path}"


def links_for(remote_url: str) -> Links | None:
    """None unless the host's name says GitHub or GitLab. Only host, port and path are kept."""
    if not (match := _URL.fullmatch(remote_url.strip())):
        return None
    scheme = (match["scheme"] or "ssh").lower()
    web = scheme in ("http", "https")
    host = (match["host"] or match["scp_host"]).lower()
    if (public := _PUBLIC.fullmatch(host)) and (not web or host.endswith(".com")):
        host = f"{public[1]}.com"
    words = re.split(r"[.-]", host)
    gitlab = "gitlab" in words
    if not (gitlab or "github" in words or host.endswith(".ghe.com")):
        return None
    path = re.split(r"[?#]", match["path"] or match["scp_path"])[0]
    parts = unquote(path).strip("/").removesuffix(".git").split("/")
    # A stray "@" or ":" may be part of a password, so such a path gives no links at all.
    if len(parts) < 2 or not all(re.fullmatch(r"(?!\.+$)[\w.+-]+", part, re.ASCII) for part in parts):
        return None
    if "@" in (match["path"] or match["scp_path"]) or (len(parts) > 2 and not gitlab):
        return None
    port = f":{match['port']}" if web and match["port"] else ""
    return Links(f"{scheme if web else 'https'}://{host}{port}/{'/'.join(parts)}", gitlab)
