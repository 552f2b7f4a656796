"""Files with a mark where the version stands, and short views of what `status` finds."""

import json

MARK = "<V>"


def filled(files, version):
    texts = {name: json.dumps(v, indent=2) + "\n" if isinstance(v, dict) else v for name, v in files.items()}
    return {name: text.replace(MARK, version) for name, text in texts.items()}


def assert_bumps(repo, files, *args, old="1.2.3", new="1.3.0"):
    """A release changes each mark from `old` to `new`, and no other byte."""
    repo.commit(filled(files, old))
    repo.semrel("bump", *(args or ["minor"]))
    assert {name: repo.read(name) for name in files} == filled(files, new)
    assert repo.git("status", "--porcelain") == ""
    assert [finding for finding in repo.findings() if finding["severity"] == "error"] == []


def column(repo, key):
    """One column of `status`, by each package's folder."""
    return {package["path"]: package[key] for package in repo.packages()}


def new_tags(repo, *args, **options):
    before = set(repo.tags)
    repo.semrel("bump", *args, **options)
    return sorted(set(repo.tags) - before)


def npm_members(versions, root=None):
    """A workspace with a package for each name, under packages/."""
    manifests = {
        f"packages/{name}/package.json": {"name": name, "version": v} for name, v in versions.items()
    }
    return {"package.json": {"private": True, "workspaces": ["packages/*"], **(root or {})}, **manifests}
