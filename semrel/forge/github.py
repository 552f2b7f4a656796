"""GitHub and GitHub Enterprise Server."""

from functools import cached_property
from itertools import islice
from typing import Any
from urllib.parse import quote

from semrel.forge.http import Client, Reply, Timing
from semrel.forge.model import ForgeError, ForgeRelease, NewRelease, PullRequest

_PULLS = "pull-requests: write"
_CONTENTS = "contents: write"
_PAGES = 10  # GitHub refuses to list more than the newest 1,000 releases.
_ALLOW = (
    'Switch on Settings > Actions > General > "Allow GitHub Actions to create and approve pull requests", '
    "or use the token of a GitHub App."
)
_WORKFLOWS = (
    "If .github/workflows has changed since the tag's commit, it also needs the `workflows` permission, "
    "which a workflow's own GITHUB_TOKEN cannot have."
)


class GitHub:
    name = "GitHub"
    pull_request_noun = "pull request"
    max_body = 65_536
    max_notes = 125_000

    def __init__(self, api: str, project: str, variable: str, token: str, timing: Timing) -> None:
        """`variable` is where the token came from."""
        headers = {
            "Authorization": f"Bearer {token}",
            "Accept": "application/vnd.github+json",
            "X-GitHub-Api-Version": "2022-11-28",
        }
        self._project = project
        self._variable = variable
        self._client = Client(f"{api.rstrip('/')}/repos/{quote(project)}", token, headers, timing, pause=1)

    def find_pull_request(self, branch: str, base: str) -> PullRequest | None:
        head = f"{self._project.partition('/')[0]}:{branch}"
        found = self._list("/pulls", "list the pull requests", _PULLS, head=head, base=base, state="open")
        return self._pull_request(found[0]) if found else None

    def open_pull_request(self, branch: str, base: str, title: str, body: str) -> PullRequest:
        reply = self._client.call(
            "POST", "/pulls", {"head": branch, "base": base, "title": title, "body": body}
        )
        if reply.status == 422 and (other := self.find_pull_request(branch, base)):
            return other
        return self._pull_request(self._accepted(reply, "open the pull request", _PULLS))

    def update_pull_request(self, number: int, title: str, body: str) -> PullRequest:
        reply = self._client.call("PATCH", f"/pulls/{number}", {"title": title, "body": body})
        return self._pull_request(self._accepted(reply, f"update pull request #{number}", _PULLS))

    def close_pull_request(self, number: int) -> None:
        reply = self._client.call("PATCH", f"/pulls/{number}", {"state": "closed"})
        self._accepted(reply, f"close pull request #{number}", _PULLS)

    def find_release(self, tag: str) -> ForgeRelease | None:
        reply = self._client.call("GET", f"/releases/tags/{quote(tag, safe='')}")
        if reply.status == 404:
            return None
        return ForgeRelease(tag, self._url(reply, f"show the release {tag}"), "existing")

    def make_release(self, release: NewRelease) -> ForgeRelease:
        tag = release.tag
        fields = {
            "tag_name": tag,
            "name": tag,
            "body": release.notes,
            "draft": False,
            "prerelease": release.prerelease,
            "make_latest": "true" if release.latest and not release.prerelease else "false",
        }
        if draft := self._drafts.get(tag):
            number, name, body = self._client.fields(draft, id=int, name=str, body=str)
            written = {"name": name or tag, "body": body if body.strip() else release.notes}
            reply = self._client.call("PATCH", f"/releases/{number}", fields | written)
            return ForgeRelease(tag, self._url(reply, f"publish the draft of {tag}"), "published")
        reply = self._client.call("POST", "/releases", fields)
        if reply.status == 422 and (other := self.find_release(tag)):
            return other
        return ForgeRelease(tag, self._url(reply, f"make the release {tag}"), "created")

    @cached_property
    def _drafts(self) -> dict[str, Any]:
        """By tag. Only the list of all releases has them."""
        found: dict[str, Any] = {}
        for release in self._list("/releases", "list the releases", _CONTENTS):
            tag, draft = self._client.fields(release, tag_name=str, draft=bool)
            if draft:
                found.setdefault(tag, release)
        return found

    def _list(self, path: str, action: str, permission: str, **query: str) -> list[Any]:
        replies = islice(self._client.pages(path, **query), _PAGES)
        pages = (self._accepted(reply, action, permission) for reply in replies)
        return [item for page in pages for item in self._client.items(page)]

    def _pull_request(self, data: Any) -> PullRequest:
        return PullRequest(*self._client.fields(data, number=int, html_url=str, title=str, body=str))

    def _url(self, reply: Reply, action: str) -> str:
        return str(self._client.fields(self._accepted(reply, action, _CONTENTS), html_url=str)[0])

    def _accepted(self, reply: Reply, action: str, permission: str) -> Any:
        if reply.ok:
            return reply.data
        message = f"GitHub did not {action} (HTTP {reply.status}). {reply.reason}".strip()
        raise ForgeError(message, self._remedy(reply, permission))

    def _remedy(self, reply: Reply, permission: str) -> str:
        token = f"The token from {self._variable}"
        if reply.status == 401:
            return f"{token} is wrong or has expired. Give a new one."
        if "not permitted to create" in reply.reason:
            return _ALLOW
        if reply.status in (403, 404):
            lines = [f"{token} needs `{permission}` on {self._project}."]
            if accepted := reply.headers.get("x-accepted-github-permissions"):
                lines.append(f"GitHub asks for: {accepted}")
            if reply.status == 404:
                lines.append("GitHub also says 404 for a private repository that the token cannot see.")
            return "\n".join([*lines, *([_WORKFLOWS] if permission == _CONTENTS else [])])
        if reply.status in (409, 422):
            return f"Check that the remote is {self._project}, and that no ruleset there forbids this."
        return "GitHub may be having trouble. Wait a little." if reply.status >= 500 else ""
