"""A small repository as JSON, with its objects, refs, reflog, index and journal."""

import base64

from tests.support.repo import Repo

_GIT_FILES = ("logs/HEAD", "semrel/journal.json")


def visible_state(repo):
    paths = (path.relative_to(repo.path) for path in repo.path.rglob("*") if path.is_file())
    return {
        "files": {str(path): repo.read(path) for path in sorted(paths) if path.parts[0] != ".git"},
        "index": repo.git("ls-files", "--stage").splitlines(),
        "refs": repo.git("for-each-ref", "--format=%(refname) %(objectname)").splitlines(),
    }


def dump(repo):
    listing = repo.git("cat-file", "--batch-all-objects", "--batch-check=%(objecttype) %(objectname)")
    objects = [
        [kind, base64.b64encode(repo.run("git", "cat-file", kind, sha).out.encode(errors="surrogateescape"))]
        for kind, sha in map(str.split, listing.splitlines())
    ]
    return visible_state(repo) | {
        "git files": {name: repo.read(f".git/{name}") for name in _GIT_FILES},
        "objects": [[kind, content.decode()] for kind, content in objects],
    }


def restore(path, dumped):
    repo = Repo.create(path)
    for kind, content in dumped["objects"]:
        repo.git("hash-object", "-w", "-t", kind, "--stdin", stdin=base64.b64decode(content))
    repo.git("update-ref", "--stdin", stdin="".join(f"create {ref}\n" for ref in dumped["refs"]).encode())
    repo.git("update-index", "--index-info", stdin="".join(f"{row}\n" for row in dumped["index"]).encode())
    return repo.write(dumped["files"]).write({f".git/{k}": text for k, text in dumped["git files"].items()})
