import select
import socket
import socketserver
import ssl
import subprocess
import sys
import threading
import time

import pytest
import trustme

from semrel.errors import InputError
from semrel.forge.model import ForgeError, NewRelease
from tests.support.forge import TOKEN, Answer
from tests.support.forge_github import GitHubServer

BRANCHES = ("semrel/main", "main")


def failure(forge):
    with pytest.raises(ForgeError) as caught:
        forge.find_pull_request(*BRANCHES)
    return f"{caught.value.message}\n{caught.value.remedy}"


@pytest.mark.parametrize(
    ("status", "message", "headers", "expected"),
    [
        (429, "", {"retry_after": 7}, [7, 7]),
        (403, "", {"retry_after": 7, "x_ratelimit_remaining": 0, "x_ratelimit_reset": 1}, [7, 7]),
        (403, "", {"x_ratelimit_remaining": 0, "x_ratelimit_reset": 1}, [1, 1]),
        (403, "You have exceeded a secondary rate limit.", {}, [60, 120]),
        (429, "", {}, [60, 120]),
        (502, "", {}, [1, 2]),
        (None, "", {}, [1, 2]),
    ],
)
def test_passing_trouble_is_waited_out(server, client, waits, status, message, headers, expected):
    server.fail("GET", status, message, times=2, **headers)
    assert client(server).find_pull_request(*BRANCHES) is None
    assert waits == expected


def test_rate_limit_that_lasts_an_hour_is_not_waited_for(github, client, waits):
    github.fail("GET", 403, x_ratelimit_remaining=0, x_ratelimit_reset=int(time.time()) + 3600)
    assert "Wait 60 min." in failure(client(github))
    assert waits == []


@pytest.mark.parametrize(("status", "words"), [(503, "HTTP 503"), (429, "rate limit"), (None, "connection")])
def test_lasting_trouble_ends_after_four_tries(server, client, status, words):
    server.fail("GET", status, times=9)
    assert words in failure(client(server))
    assert len(server.requests) == 4


def test_silent_server_times_out(github, client):
    over = threading.Event()
    github.on("GET", lambda _: over.wait() and Answer(None), times=4)
    said = failure(client(github, timeout=0.05))
    over.set()
    assert "did not answer within 0.05 seconds" in said


def test_writes_to_github_are_spaced(github, client, waits):
    forge = client(github)
    forge.open_pull_request(*BRANCHES, "Title", "")
    assert waits == []
    forge.close_pull_request(1)
    assert [0 < wait <= 1 for wait in waits] == [True]


@pytest.mark.parametrize("status", [301, 302, 307])
def test_write_to_a_renamed_repository_is_followed_as_a_write(github, client, status):
    github.fail("POST .*/old/", status, location=f"{github.prefix}/pulls")
    client(github, GITHUB_REPOSITORY="acme/old").open_pull_request(*BRANCHES, "Title", "Body")
    assert github.pulls[0].body == "Body"


@pytest.mark.parametrize("how", ["redirect", "page"])
def test_token_does_not_follow_to_another_server(server, client, remote, how):
    with GitHubServer(remote) as other:
        moved = Answer(307, {}, (("Location", other.url),))
        paged = Answer(200, [], (("Link", f'<{other.url}>; rel="next"'),))
        server.on("GET", moved if how == "redirect" else paged)
        assert "which the token is not for" in failure(client(server))
    assert other.requests == []


def test_redirect_that_is_no_address_is_named(github, client):
    github.fail("GET", 302, location="http://[")
    assert "an invalid address" in failure(client(github))


def test_endless_redirects_stop(github, client):
    github.fail("GET", 302, times=9, location="/again")
    assert "redirects without end" in failure(client(github))


def test_token_that_the_server_repeats_is_not_shown(server, client):
    server.fail("GET", 401, f"{TOKEN} is no good")
    assert "*** is no good" in failure(client(server))


@pytest.mark.parametrize("data", [b"<html>Sign in</html>", {}, [[]], [{"number": "1", "iid": "1"}]], ids=str)
def test_answer_that_is_not_the_apis_is_named(server, client, data):
    server.on("GET", Answer(200, data))
    assert "is not what the forge's API gives" in failure(client(server))


def test_netrc_does_not_replace_the_token(github, client, tmp_path, monkeypatch):
    (tmp_path / "netrc").write_text("machine 127.0.0.1 login me password other\n")
    monkeypatch.setenv("NETRC", str(tmp_path / "netrc"))
    assert client(github).find_pull_request(*BRANCHES) is None


@pytest.mark.parametrize(
    "api", ["http://forge.invalid/api/v3", "ftp://127.0.0.1", "https://a:pw@x.invalid", "x"]
)
def test_address_that_is_unfit_for_a_token_is_refused_before_any_call(github, client, api):
    with pytest.raises(InputError) as caught:
        client(github, GITHUB_API_URL=api)
    assert "https://" in caught.value.remedy
    assert "pw" not in caught.value.message


def test_http_library_is_not_imported_before_a_call():
    script = "import sys, semrel.forge.tokens; sys.exit('requests' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


@pytest.fixture
def secure(remote, tmp_path):
    """A forge whose certificate is signed by the CA in tmp_path/ca.pem."""
    authority, context = trustme.CA(), ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    authority.issue_cert("127.0.0.1").configure_cert(context)
    authority.cert_pem.write_to_path(tmp_path / "ca.pem")
    with GitHubServer(remote, context) as server:
        yield server


@pytest.mark.parametrize("variable", ["REQUESTS_CA_BUNDLE", "SSL_CERT_FILE", "CI_SERVER_TLS_CA_FILE"])
def test_companys_ca_bundle_is_honoured(secure, client, tmp_path, monkeypatch, variable):
    assert "REQUESTS_CA_BUNDLE" in failure(client(secure))
    monkeypatch.setenv(variable, str(tmp_path / "gone.pem"))
    assert f"{variable} names" in failure(client(secure))
    assert secure.requests == []
    monkeypatch.setenv(variable, str(tmp_path / "ca.pem"))
    assert client(secure).make_release(NewRelease("v1.0.0", "")).state == "created"


class Tunnel(socketserver.BaseRequestHandler):
    def handle(self):
        opening = self.request.recv(4096).decode()
        self.server.seen.append(opening)
        with socket.create_connection(("127.0.0.1", int(opening.split()[1].rpartition(":")[2]))) as far:
            self.request.sendall(b"HTTP/1.1 200 OK\r\n\r\n")
            while data := (ready := select.select([self.request, far], [], [])[0][0]).recv(65536):
                (far if ready is self.request else self.request).sendall(data)


def test_proxy_carries_https_and_never_sees_the_token(secure, github, client, tmp_path, monkeypatch):
    monkeypatch.setenv("REQUESTS_CA_BUNDLE", str(tmp_path / "ca.pem"))
    with socketserver.TCPServer(("127.0.0.1", 0), Tunnel) as proxy:
        proxy.seen = []
        for name in ("HTTPS_PROXY", "HTTP_PROXY"):
            monkeypatch.setenv(name, f"http://me:hush@127.0.0.1:{proxy.server_address[1]}")
        threading.Thread(target=proxy.handle_request, daemon=True).start()
        for server in (github, secure):
            client(server).find_pull_request(*BRANCHES)
    (opening,) = proxy.seen
    assert opening.startswith(f"CONNECT {secure.url.removeprefix('https://')} ")
    assert TOKEN not in opening
    said = failure(client(secure))
    assert "HTTPS_PROXY" in said
    assert "hush" not in said
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    assert client(secure).find_pull_request(*BRANCHES) is None
