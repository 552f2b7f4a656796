"""The host and project that a remote's URL names."""

import re
from typing import NamedTuple
from urllib.parse import unquote

_URL = re.compile(
    r"(?:git\+)?(?P<scheme>https?|ssh|git)(?:\+git)?://(?:[^/]*@)?(?P<host>[\w.-]+)(?::(?P<port>\d*))?"
    r"(?:/(?P<path>.*))?"
    r"|(?:[^/:]*@)?(?P<scp_host>[\w.-]{2,}):(?!//)(?P<scp_path>.+)",
    re.IGNORECASE | re.ASCII,
)
# Hosts for SSH alone, and the usual aliases in ~/.ssh/config for a second account.
_PUBLIC = re.compile(r"(?:(?:www|ssh|altssh)\.)?(github|gitlab)(?:\.com)?(?:[-_][\w-]+)?")


class Address(NamedTuple):
    """Where the project's web pages are. It holds no credentials."""

    scheme: str
    host: str
    port: str
    path: str

    @property
    def site(self) -> str:
        return f"{self.scheme}://{self.host}{f':{self.port}' if self.port else ''}"

    @property
    def host_words(self) -> list[str]:
        return re.split(r"[.-]", self.host)


def parse_address(url: str) -> Address | None:
    """None for a folder, and for a URL that cannot be told from its credentials."""
    if not (match := _URL.fullmatch(url.strip())):
        return None
    scheme = (match["scheme"] or "ssh").lower()
    web = scheme in ("http", "https")
    host = (match["host"] or match["scp_host"]).lower()
    if (public := _PUBLIC.fullmatch(host)) and (not web or host.endswith(".com")):
        host = f"{public[1]}.com"
    written = match["path"] or match["scp_path"] or ""
    path = unquote(re.split(r"[?#]", written)[0]).strip("/").removesuffix(".git")
    parts = path.split("/") if path else []
    # A stray "@" or ":" may be part of a password.
    if "@" in written or not all(re.fullmatch(r"(?!\.+$)[\w.+-]+", part, re.ASCII) for part in parts):
        return None
    return Address(scheme if web else "https", host, (match["port"] or "") if web else "", path)
