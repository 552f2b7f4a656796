"""Real package managers, offline, with a registry of one package: `dep`, in three versions."""

import base64
import hashlib
import io
import json
import tarfile
import threading
import zipfile
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from tests.support.repo import cargo_toml
from tests.support.tools import need

VERSIONS = ("1.0.0", "1.5.0", "2.0.0")


class Managers:
    """Runs npm, pnpm, cargo and uv with their caches and their registry in one folder."""

    def __init__(self, folder, npm_url):
        _write_wheels(folder / "wheels")
        _write_crates(folder / "crates")
        self._cargo_source = (
            *("--config", 'source.crates-io.replace-with="local"'),
            *("--config", f"source.local.directory={json.dumps(str(folder / 'crates'))}"),
        )
        self._env = {
            "npm_config_registry": npm_url,
            "npm_config_noproxy": "127.0.0.1",
            "npm_config_cache": str(folder / "npm"),
            "npm_config_cache_dir": str(folder / "pnpm-cache"),
            "npm_config_store_dir": str(folder / "pnpm-store"),
            "npm_config_audit": "false",
            "npm_config_update_notifier": "false",
            "NODE_COMPILE_CACHE": str(folder / "node"),
            "CARGO_NET_OFFLINE": "true",
            "UV_OFFLINE": "1",
            "UV_CACHE_DIR": str(folder / "uv"),
            "UV_FIND_LINKS": str(folder / "wheels"),
            "UV_PYTHON_DOWNLOADS": "never",
        }

    def run(self, repo, command):
        program, *args = command.split()
        options = {"cargo": self._cargo_source, "uv": ("--no-index",)}.get(program, ())
        return repo.run(need(program), *args, *options, env=self._env)

    def lock(self, repo, files, command):
        """Commit the files with the lockfile that the command writes for them."""
        result = self.run(repo.write(files | {".gitignore": "node_modules\ntarget\n"}), command)
        assert result.code == 0, result.text
        return repo.commit()


@contextmanager
def npm_registry():
    """The address of a server on the loopback interface."""
    answers = {}

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            body = answers.get(self.path, b"{}")
            self.send_response(200 if self.path in answers else 404)
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        url = f"http://127.0.0.1:{server.server_port}"
        answers.update(_npm_answers(url))
        threading.Thread(target=server.serve_forever, daemon=True).start()
        try:
            yield url
        finally:
            server.shutdown()


def _npm_answers(url):
    answers, versions = {}, {}
    for version in VERSIONS:
        manifest, path = {"name": "dep", "version": version}, f"/dep/-/dep-{version}.tgz"
        answers[path] = _tarball(json.dumps(manifest).encode())
        digest = base64.b64encode(hashlib.sha512(answers[path]).digest()).decode()
        versions[version] = manifest | {"dist": {"tarball": url + path, "integrity": f"sha512-{digest}"}}
    listing = {"name": "dep", "dist-tags": {"latest": VERSIONS[-1]}, "versions": versions}
    return answers | {"/dep": json.dumps(listing).encode()}


def _tarball(manifest):
    packed, entry = io.BytesIO(), tarfile.TarInfo("package/package.json")
    entry.size = len(manifest)
    with tarfile.open(fileobj=packed, mode="w:gz") as archive:
        archive.addfile(entry, io.BytesIO(manifest))
    return packed.getvalue()


def _write_wheels(folder):
    folder.mkdir()
    for version in VERSIONS:
        with zipfile.ZipFile(folder / f"dep-{version}-py3-none-any.whl", "w") as wheel:
            wheel.writestr(
                f"dep-{version}.dist-info/METADATA", f"Metadata-Version: 2.1\nName: dep\nVersion: {version}\n"
            )


def _write_crates(folder):
    for version in VERSIONS:
        crate = folder / f"dep-{version}"
        (crate / "src").mkdir(parents=True)
        (crate / "src" / "lib.rs").touch()
        (crate / "Cargo.toml").write_text(cargo_toml("dep", version))
        (crate / ".cargo-checksum.json").write_text(json.dumps({"files": {}, "package": "0" * 64}))
