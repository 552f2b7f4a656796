"""What a CI job's variables say about it. Outside CI they say nothing."""

import os


def is_rerun() -> bool:
    return os.environ.get("GITHUB_RUN_ATTEMPT", "1") != "1"


def started_by_push() -> bool:
    return "push" in (os.environ.get("GITHUB_EVENT_NAME"), os.environ.get("CI_PIPELINE_SOURCE"))


def job_commit() -> str | None:
    """The commit that the job was started for."""
    return os.environ.get("GITHUB_SHA") or os.environ.get("CI_COMMIT_SHA") or None


def job_branch(head: str) -> str | None:
    """GitLab's runners check out a commit, and name its branch in a variable."""
    name = os.environ.get("CI_COMMIT_BRANCH")
    return f"refs/heads/{name}" if name and job_commit() in (None, head) else None
