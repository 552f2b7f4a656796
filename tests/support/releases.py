"""Repositories with past releases to learn from."""

import re

from tests.support.repo import package_json

VERSIONS = ("1.0.4", "1.1.2", "1.2.3")


def filled(text, version):
    """`<V>` is the version, and `<X>`, `<Y>` and `<Z>` are its three numbers."""
    numbers = re.findall("[0-9]+", version)[:3]
    for mark, value in zip(("<V>", "<X>", "<Y>", "<Z>"), (version, *numbers), strict=True):
        text = text.replace(mark, value)
    return text


def release(repo, version, files=None, message="Release <V>"):
    """A release of the npm package `app`, made by hand. The marks of `filled` hold in text files."""
    texts = {
        path: filled(text, version) if isinstance(text, str) else text for path, text in (files or {}).items()
    }
    manifest = {"package.json": package_json("app", version)}
    return repo.commit(manifest | texts, filled(message, version), tags=f"v{version}")


def released(repo, files=None, versions=VERSIONS, message="Release <V>"):
    """The files follow each release, and a fix waits for the next."""
    for version in versions:
        release(repo, version, files, message)
    return repo.commit(message="fix: mend")


def changed(repo):
    """The files of the last commit."""
    return repo.git("diff", "--name-only", "HEAD~", "HEAD").splitlines()
