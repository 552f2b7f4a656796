"""Which addresses may get a token, and which certificates are believed."""

import ipaddress
import os
import ssl
from urllib.parse import urlsplit

from semrel.errors import InputError
from semrel.forge.model import ForgeError

_CA_VARIABLES = (
    "REQUESTS_CA_BUNDLE",
    "CURL_CA_BUNDLE",
    "SSL_CERT_FILE",
    "GIT_SSL_CAINFO",
    "CI_SERVER_TLS_CA_FILE",
)


def origin_of(url: str) -> tuple[str, str, int] | None:
    try:
        parts = urlsplit(url)
        port = parts.port or (443 if parts.scheme == "https" else 80)
    except ValueError:
        return None
    # Parsers disagree on the host of a URL that has one of these.
    return (parts.scheme, parts.hostname, port) if parts.hostname and not {*"@\\"} & {*parts.netloc} else None


def safe_origin(base: str) -> tuple[str, str, int]:
    origin = origin_of(base)
    if origin is None:
        raise InputError("The address of the forge's API is not valid.", "Give it as https://HOST/PATH.")
    scheme, host, _ = origin
    if scheme != "https" and not (scheme == "http" and _is_loopback(host)):
        raise InputError(f"semrel sends no token to {scheme}://{host}.", "Give the forge's https:// address.")
    return origin


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"


def ca_bundle() -> str | bool:
    """The one that is named, else the system's, where a company installs its own, or else the library's."""
    for name in _CA_VARIABLES:
        if path := os.environ.get(name):
            if not os.path.exists(path):
                raise ForgeError(f"{name} names {path}, which does not exist.", "Name a CA bundle there.")
            return path
    return ssl.get_default_verify_paths().cafile or True
