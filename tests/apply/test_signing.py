"""Signed releases, with real SSH and GPG keys."""

import subprocess
import tempfile

import pytest

from tests.support.faults import fails_cleanly, project, workspace
from tests.support.tools import need

WAYS = {
    "flag": (["--sign"], []),
    "settings": ([], ["commit.gpgSign", "tag.gpgSign"]),
    "tags only": ([], ["tag.forceSignAnnotated"]),
}


@pytest.fixture(scope="module", params=["ssh", "gpg"])
def signing(request):
    """git's settings for a new key. The folder's name is short, since gpg puts a socket there."""
    with tempfile.TemporaryDirectory() as home, pytest.MonkeyPatch.context() as patch:
        if request.param == "ssh":
            key = f"{home}/key"
            subprocess.run([need("ssh-keygen"), "-q", "-t", "ed25519", "-N", "", "-f", key], check=True)
            with open(f"{key}.pub") as public, open(f"{home}/signers", "w") as signers:
                signers.write(f"test@example.com {public.read()}")
            patch.delenv("SSH_AUTH_SOCK", raising=False)
            yield {"gpg.format": "ssh", "user.signingKey": key, "gpg.ssh.allowedSignersFile": signers.name}
            return
        patch.setenv("GNUPGHOME", home)
        make = ["--batch", "--passphrase", "", "--quick-generate-key", "test@example.com", "ed25519"]
        subprocess.run([need("gpg"), *make], check=True, capture_output=True)
        yield {"user.signingKey": "test@example.com"}
        subprocess.run(["gpgconf", "--kill", "gpg-agent"], check=True)


@pytest.mark.parametrize("build", [project, workspace])
@pytest.mark.parametrize("way", WAYS)
def test_a_release_is_signed_or_not_made(repo, signing, build, way):
    flags, switches = WAYS[way]
    old = build(repo).tags
    for name, value in (signing | dict.fromkeys(switches, "true") | {"user.signingKey": "/missing"}).items():
        repo.git("config", name, value)
    fails_cleanly(repo, "--all", *flags, says="sign")
    repo.git("config", "user.signingKey", signing["user.signingKey"])
    repo.semrel("bump", "--all", *flags)
    new = set(repo.tags) - set(old)
    assert len(new) == len(old)
    repo.git("verify-tag", *new)
    assert (repo.run("git", "verify-commit", "HEAD").code == 0) == (way != "tags only")
