"""A forge on loopback, over a real bare repository: the server, its scripted failures, and merging."""

import json
import re
import threading
from dataclasses import dataclass
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple
from urllib.parse import parse_qsl, unquote, urlsplit

TOKEN = "the-forge-token"
PROJECT_PATH = "acme/app"
WAYS = ("merge", "squash", "rebase")


class Request(NamedTuple):
    method: str
    path: str
    query: dict
    headers: dict
    raw: bytes

    @property
    def body(self):
        return json.loads(self.raw)


class Answer(NamedTuple):
    """With the status None, the connection is closed without a word."""

    status: int | None
    data: object = None
    headers: tuple = ()


@dataclass
class Pull:
    number: int
    branch: str
    base: str
    title: str
    body: str
    state: str = "open"
    fork: bool = False


@dataclass
class Release:
    tag: str
    name: str = ""
    notes: str = ""
    draft: bool = False
    prerelease: bool = False
    latest: bool = False


class Server:
    """Use it in a `with` block. A subclass has `routes`, `prefix`, `env` and `refusal`."""

    page_size = 100

    def __init__(self, remote, tls=None):
        self.remote = remote
        self.pulls, self.releases, self.requests = [], [], []
        self._scripts, self._faults = [], []
        self._http = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
        self._http.forge = self
        if tls:
            self._http.socket = tls.wrap_socket(self._http.socket, server_side=True)
        self.url = f"{'https' if tls else 'http'}://127.0.0.1:{self._http.server_port}"

    def __enter__(self):
        threading.Thread(target=self._http.serve_forever, args=(0.02,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self._http.shutdown()
        self._http.server_close()
        assert self._faults == []

    def move_to(self, listener):
        """Serve on a socket from another network namespace."""
        self._http.shutdown()
        self._http.socket.close()
        self._http.socket = listener
        self.__enter__()

    @property
    def open_pulls(self):
        return [pull for pull in self.pulls if pull.state == "open"]

    @property
    def published(self):
        return {release.tag: release for release in self.releases if not release.draft}

    @property
    def writes(self):
        return [request for request in self.requests if request.method != "GET"]

    def on(self, pattern, action, times=1):
        """For the next requests that match `METHOD /path`: an Answer, or a function that may give one."""
        self._scripts += [(pattern, action)] * times

    def forget_scripts(self):
        self._scripts.clear()

    def fail(self, pattern, status, message="", times=1, **headers):
        named = tuple((name.replace("_", "-"), str(value)) for name, value in headers.items())
        self.on(pattern, Answer(status, {"message": message}, named), times)

    def answer(self, request):
        self.requests.append(request)
        try:
            for script in self._scripts:
                if re.search(script[0], f"{request.method} {request.path}"):
                    self._scripts.remove(script)
                    scripted = script[1](request) if callable(script[1]) else script[1]
                    return scripted if isinstance(scripted, Answer) else self.serve(request)
            return self.serve(request)
        except Exception as error:
            self._faults.append(f"{request.method} {request.path}: {error!r}")
            return Answer(400, {"message": repr(error)})

    def serve(self, request):
        if refusal := self.refusal(request):
            return refusal
        for (method, pattern), handler in self.routes.items():
            if method == request.method and (found := re.fullmatch(self.prefix + pattern, request.path)):
                return handler(self, request, *map(unquote, found.groups()))
        return Answer(404, {"message": "Not Found"})

    def page(self, request, items):
        size, page = (
            min(int(request.query.get("per_page", 30)), self.page_size),
            int(request.query.get("page", 1)),
        )
        query = "&".join(f"{name}={value}" for name, value in (request.query | {"page": page + 1}).items())
        link = (
            [("Link", f'<{self.url}{request.path}?{query}>; rel="next"')] if len(items) > size * page else []
        )
        return Answer(200, items[size * (page - 1) : size * page], tuple(link))

    def has(self, ref):
        return self.remote.run("git", "show-ref", "--verify", "--quiet", ref).code == 0

    def find_open(self, branch, base):
        return [pull for pull in self.open_pulls if (pull.branch, pull.base) == (branch, base)]

    def add_pull(self, branch, base, title, body, **more):
        self.pulls.append(Pull(len(self.pulls) + 1, branch, base, title, body, **more))
        return self.pulls[-1]

    def merge(self, way, title=None, *, delete_branch=False):
        """Merge the one open pull request as the forge's button does, and return the base's new tip."""
        (pull,) = self.open_pulls
        work = self.remote.clone(self.remote.path.with_name(f"merge-{pull.number}"), "--branch", pull.base)
        work.git("config", "user.name", "Forge")
        head = f"origin/{pull.branch}"
        if way == "merge":
            work.git("merge", "-q", "--no-ff", "-m", title or self.merge_subject(pull), head)
        elif way == "squash":
            work.git("merge", "-q", "--squash", head)
            work.git("commit", "-q", "--allow-empty", "-m", title or f"{pull.title} (#{pull.number})")
        else:
            work.git("checkout", "-q", "--detach", head)
            work.git("rebase", "-q", "--force-rebase", "--no-keep-empty", pull.base)
        work.git("push", "-q", "origin", f"HEAD:{pull.base}", *([f":{pull.branch}"] if delete_branch else []))
        pull.state = "merged"
        return work.head


class _Handler(BaseHTTPRequestHandler):
    def handle_any(self):
        url = urlsplit(self.path)
        raw = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        headers = {name.lower(): value for name, value in self.headers.items()}
        request = Request(self.command, url.path, dict(parse_qsl(url.query)), headers, raw)
        status, data, more = self.server.forge.answer(request)
        if status is None:
            return
        content = data if isinstance(data, bytes) else json.dumps(data).encode()
        self.send_response(status)
        for name, value in (("Content-Type", "application/json"), ("Content-Length", len(content)), *more):
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(content)

    do_GET = do_POST = do_PATCH = do_PUT = handle_any

    def log_message(self, *_):
        pass
