"""JSON over HTTPS to one host, with timeouts, retries and paging. No other module imports requests."""

import json
import time
from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, NamedTuple
from urllib.parse import urlencode, urljoin

from semrel import progress
from semrel.forge.model import ForgeError
from semrel.forge.trust import ca_bundle, origin_of, safe_origin

if TYPE_CHECKING:
    import requests

_ATTEMPTS = 4
_MAX_REDIRECTS = 5
_MAX_PAGES = 200
_MAX_WAIT = 300
_SHOWN = 300


class Timing(NamedTuple):
    """`timeout` is for the connection, and then for each part of the answer, in seconds."""

    timeout: float = 30
    sleep: Callable[[float], None] = time.sleep


class Reply(NamedTuple):
    """`data` is None if the body is not JSON. `reason` is the forge's own account of a refusal."""

    status: int
    headers: Mapping[str, str]
    data: Any
    reason: str
    next_page: str | None

    @property
    def ok(self) -> bool:
        return 200 <= self.status < 300


class Client:
    """`headers` hold `token`, and are sent to the host of `base` alone. Writes are `pause` seconds apart."""

    def __init__(
        self, base: str, token: str, headers: Mapping[str, str], timing: Timing, pause: float = 0
    ) -> None:
        self._base = base.rstrip("/")
        self._origin = safe_origin(base)
        self.host = self._origin[1]
        self._token = token
        self._headers = {"User-Agent": "semrel", **headers}
        self._timing = timing
        self._pause = pause
        self._next_write = 0.0

    def call(self, method: str, path: str, body: Mapping[str, Any] | None = None, **query: str) -> Reply:
        return self._retried(method, f"{self._base}{path}{'?' if query else ''}{urlencode(query)}", body)

    def pages(self, path: str, **query: str) -> Iterator[Reply]:
        reply = self.call("GET", path, None, **query, per_page="100")
        for _ in range(_MAX_PAGES):
            yield reply
            if not reply.next_page:
                return
            reply = self._retried("GET", reply.next_page, None)
        raise ForgeError(f"{self.host} lists more than {_MAX_PAGES} pages under {path}, which is too many.")

    def fields(self, data: Any, **types: type) -> list[Any]:
        """These keys of an answer. A text that is null reads as empty."""
        record = data if isinstance(data, dict) else {}
        values = [(record.get(key) or "") if kind is str else record.get(key) for key, kind in types.items()]
        if not record or not all(map(isinstance, values, types.values())):
            raise self._not_an_api()
        return values

    def items(self, data: Any) -> list[Any]:
        if not isinstance(data, list):
            raise self._not_an_api()
        return data

    def _not_an_api(self) -> ForgeError:
        return ForgeError(
            f"The answer from {self._base} is not what the forge's API gives.",
            "Check that address. A proxy or a sign-in page may have answered in its place.",
        )

    def _retried(self, method: str, url: str, body: Mapping[str, Any] | None) -> Reply:
        """A write is safe to repeat: the forge refuses a second pull request or release."""
        for attempt in range(_ATTEMPTS - 1):
            try:
                reply = self._followed(method, url, body)
            except _NoAnswerError:
                self._timing.sleep(2**attempt)
                continue
            wait = _rate_limit_wait(reply, attempt)
            if wait is None and reply.status < 500:
                return reply
            if wait is not None and wait > _MAX_WAIT:
                raise self._rate_limited(wait)
            progress.step(f"Waiting for {self.host}")
            self._timing.sleep(2**attempt if wait is None else wait)
        reply = self._followed(method, url, body)
        if (wait := _rate_limit_wait(reply, 0)) is not None:
            raise self._rate_limited(wait)
        return reply

    def _rate_limited(self, wait: float) -> ForgeError:
        minutes = max(1, round(wait / 60))
        return ForgeError(f"The token has reached the rate limit of {self.host}.", f"Wait {minutes} min.")

    def _followed(self, method: str, url: str, body: Mapping[str, Any] | None) -> Reply:
        """requests would turn a redirected write into a GET, and would follow it to any host."""
        for _ in range(_MAX_REDIRECTS):
            if (origin := origin_of(url)) != self._origin:
                where = "{}://{}:{}".format(*origin) if origin else "an invalid address"
                raise ForgeError(
                    f"{self.host} redirected to {self._hidden(where)}, which the token is not for.",
                    "If the project has moved there, change the remote's URL: git remote set-url",
                )
            reply = self._send(method, url, body)
            if reply.status not in (301, 302, 307, 308) or "location" not in reply.headers:
                return reply
            url = _joined(url, reply.headers["location"])
        raise ForgeError(f"{self.host} redirects without end.", f"Check the address {self._base}.")

    def _send(self, method: str, url: str, body: Mapping[str, Any] | None) -> Reply:
        import requests

        if method != "GET" and (early := self._next_write - time.monotonic()) > 0:
            self._timing.sleep(early)
        secure = self._origin[0] == "https"
        adapter = requests.adapters.HTTPAdapter()
        try:
            response = adapter.send(
                # A session would add the password from ~/.netrc, and read redirects itself.
                requests.Request(method, url, self._headers, json=body).prepare(),
                timeout=self._timing.timeout,
                verify=ca_bundle() if secure else True,
                # Without TLS, a proxy would see the token.
                proxies=requests.utils.get_environ_proxies(url) if secure else {},
            )
            return self._read(response)
        except requests.RequestException as error:
            raise self._unreachable(error) from None
        finally:
            adapter.close()
            if method != "GET":
                self._next_write = time.monotonic() + self._pause

    def _unreachable(self, error: "requests.RequestException") -> ForgeError:
        """The library's own words are left out, since they may hold the proxy's password."""
        from requests import exceptions

        if isinstance(error, exceptions.SSLError):
            return ForgeError(
                f"No secure connection to {self.host} could be made, or its certificate is not trusted.",
                "If your company signs it, name the CA bundle in REQUESTS_CA_BUNDLE.",
            )
        if isinstance(error, exceptions.ProxyError | exceptions.InvalidSchema | exceptions.InvalidURL):
            return _NoAnswerError(
                f"The proxy gave no connection to {self.host}.", "Check HTTPS_PROXY and NO_PROXY."
            )
        if isinstance(error, exceptions.Timeout):
            message = f"{self.host} did not answer within {self._timing.timeout:g} seconds."
        else:
            message = f"The connection to {self.host} failed."
        return _NoAnswerError(message, "Check the network. Behind a proxy, set HTTPS_PROXY.")

    def _read(self, response: "requests.Response") -> Reply:
        try:
            data = json.loads(response.content)
        except (ValueError, RecursionError):
            data = None
        reason = "" if response.ok else self._hidden("; ".join(_reasons(data)))[:_SHOWN]
        following = response.links.get("next", {}).get("url")
        next_page = _joined(response.url, following) if following else None
        return Reply(response.status_code, response.headers, data, reason, next_page)

    def _hidden(self, text: str) -> str:
        return text.replace(self._token, "***")


class _NoAnswerError(ForgeError):
    """Worth another try."""


def _joined(url: str, link: str) -> str:
    """A link that is no URL is kept, and is refused when its turn comes."""
    try:
        return urljoin(url, link)
    except ValueError:
        return link


def _rate_limit_wait(reply: Reply, attempt: int) -> float | None:
    if reply.status not in (403, 429):
        return None
    if (after := reply.headers.get("retry-after", "")).isdecimal():
        return int(after)
    reset = reply.headers.get("x-ratelimit-reset", "")
    if reply.headers.get("x-ratelimit-remaining") == "0" and reset.isdecimal():
        return max(int(reset) - time.time(), 1)
    return 60 << attempt if reply.status == 429 or "rate limit" in reply.reason.lower() else None


def _reasons(data: Any) -> Iterator[str]:
    if isinstance(data, str):
        yield data
    elif isinstance(data, list):
        for item in data:
            yield from _reasons(item)
    elif isinstance(data, dict):
        known = ("message", "error", "error_description", "errors", "field", "code")
        yield from _reasons([data[key] for key in known if key in data] or list(data.values()))
