"""GitLab, wherever it is hosted."""

from typing import Any
from urllib.parse import quote

from semrel.forge.http import Client, Reply, Timing
from semrel.forge.model import ForgeError, ForgeRelease, NewRelease, PullRequest

JOB_TOKEN = "CI_JOB_TOKEN"


class GitLab:
    name = "GitLab"
    pull_request_noun = "merge request"
    max_body = 1_000_000
    max_notes = 1_000_000

    def __init__(self, api: str, project: str, variable: str, token: str, timing: Timing) -> None:
        """`project` is an id or a path. `variable` is where the token came from."""
        headers = {"JOB-TOKEN" if variable == JOB_TOKEN else "PRIVATE-TOKEN": token}
        self._project = project
        self._variable = variable
        self._client = Client(f"{api.rstrip('/')}/projects/{quote(project, safe='')}", token, headers, timing)

    def find_pull_request(self, branch: str, base: str) -> PullRequest | None:
        query = {"source_branch": branch, "target_branch": base, "state": "opened"}
        for reply in self._client.pages("/merge_requests", **query):
            for data in self._client.items(self._accepted(reply, "list the merge requests")):
                found = self._merge_request(data)
                # A fork may have a branch of the same name.
                if data.get("source_project_id") == data.get("target_project_id"):
                    return found
        return None

    def open_pull_request(self, branch: str, base: str, title: str, body: str) -> PullRequest:
        fields = {"source_branch": branch, "target_branch": base, "title": title, "description": body}
        reply = self._client.call("POST", "/merge_requests", fields)
        if reply.status == 409 and (other := self.find_pull_request(branch, base)):
            return other
        return self._merge_request(self._accepted(reply, "open the merge request"))

    def update_pull_request(self, number: int, title: str, body: str) -> PullRequest:
        reply = self._client.call("PUT", f"/merge_requests/{number}", {"title": title, "description": body})
        return self._merge_request(self._accepted(reply, f"update merge request !{number}"))

    def close_pull_request(self, number: int) -> None:
        reply = self._client.call("PUT", f"/merge_requests/{number}", {"state_event": "close"})
        self._accepted(reply, f"close merge request !{number}")

    def find_release(self, tag: str) -> ForgeRelease | None:
        reply = self._client.call("GET", f"/releases/{quote(tag, safe='')}")
        if reply.status == 404:
            return None
        return ForgeRelease(tag, self._url(reply, f"show the release {tag}"), "existing")

    def make_release(self, release: NewRelease) -> ForgeRelease:
        """GitLab has no drafts, and no mark for a prerelease or the latest release."""
        tag = release.tag
        reply = self._client.call(
            "POST", "/releases", {"tag_name": tag, "name": tag, "description": release.notes}
        )
        if reply.status == 409 and (other := self.find_release(tag)):
            return other
        return ForgeRelease(tag, self._url(reply, f"make the release {tag}"), "created")

    def _merge_request(self, data: Any) -> PullRequest:
        return PullRequest(*self._client.fields(data, iid=int, web_url=str, title=str, description=str))

    def _url(self, reply: Reply, action: str) -> str:
        data = self._accepted(reply, action)
        self._client.fields(data, tag_name=str)
        links = data.get("_links")
        return str(links.get("self", "")) if isinstance(links, dict) else ""

    def _accepted(self, reply: Reply, action: str) -> Any:
        if reply.ok:
            return reply.data
        message = f"GitLab did not {action} (HTTP {reply.status}). {reply.reason}".strip()
        raise ForgeError(message, self._remedy(reply.status))

    def _remedy(self, status: int) -> str:
        token = f"The token from {self._variable}"
        if status == 401:
            return f"{token} is wrong or has expired. Give a new one."
        if status in (403, 404):
            return (
                f"{token} needs the scope `api` and at least the role Developer in project {self._project}.\n"
                "A protected tag needs the role that may create it. GitLab says 404 for a project that the "
                "token cannot see."
            )
        if status in (405, 409, 422):
            return f"Check that the remote is project {self._project}, and that it has not been moved."
        return "GitLab may be having trouble. Wait a little." if status >= 500 else ""
