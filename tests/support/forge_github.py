"""GitHub's pull requests and releases, under the path that Enterprise Server has."""

from types import MappingProxyType

from tests.support import forge_api
from tests.support.forge import PROJECT_PATH, TOKEN, Answer, Release, Server


def _invalid(**error):
    return Answer(422, {"message": "Validation Failed", "errors": [error]})


class GitHubServer(Server):
    prefix = f"/api/v3/repos/{PROJECT_PATH}"

    @property
    def env(self):
        """What a job on this forge has."""
        return {
            "GITHUB_API_URL": f"{self.url}/api/v3",
            "GITHUB_SERVER_URL": self.url,
            "GITHUB_REPOSITORY": PROJECT_PATH,
            "GITHUB_TOKEN": TOKEN,
        }

    def merge_subject(self, pull):
        return f"Merge pull request #{pull.number} from acme/{pull.branch}\n\n{pull.title}"

    def refusal(self, request):
        assert request.headers["user-agent"] == "semrel"
        assert request.headers["accept"] == "application/vnd.github+json"
        assert request.headers["x-github-api-version"] == "2022-11-28"
        # tests/forge/test_description.py skips, or in CI fails, where the description is not installed.
        if forge_api.DESCRIPTION.exists():
            path = request.path.removeprefix("/api/v3")
            forge_api.check_request(request.method, path, request.query, request.raw)
        if request.headers.get("authorization") != f"Bearer {TOKEN}":
            return Answer(401, {"message": "Bad credentials"})
        limit = 125_000 if "/releases" in request.path else 65_536
        if request.raw and len(request.body.get("body", "")) > limit:
            return _invalid(code="custom", message=f"body is too long (maximum is {limit} characters)")
        return None

    def _pull(self, pull):
        url = f"{self.url}/{PROJECT_PATH}/pull/{pull.number}"
        return {"number": pull.number, "html_url": url, "title": pull.title, "body": pull.body or None}

    def _release(self, release):
        return {
            "id": self.releases.index(release) + 1,
            "html_url": f"{self.url}/{PROJECT_PATH}/releases/tag/{release.tag}",
            "tag_name": release.tag,
            "name": release.name or None,
            "body": release.notes or None,
            "draft": release.draft,
        }

    def list_pulls(self, request):
        owner, _, branch = request.query["head"].partition(":")
        found = [p for p in self.find_open(branch, request.query["base"]) if p.fork == (owner != "acme")]
        return self.page(request, [self._pull(pull) for pull in found])

    def create_pull(self, request):
        head, base = request.body["head"], request.body["base"]
        if not self.has(f"refs/heads/{head}"):
            return _invalid(field="head", code="invalid")
        if any(not pull.fork for pull in self.find_open(head, base)):
            return _invalid(code="custom", message=f"A pull request already exists for acme:{head}.")
        if not self.remote.git("rev-list", f"{base}..{head}"):
            return _invalid(code="custom", message=f"No commits between {base} and {head}")
        return Answer(201, self._pull(self.add_pull(head, base, request.body["title"], request.body["body"])))

    def update_pull(self, request, number):
        pull = self.pulls[int(number) - 1]
        vars(pull).update(request.body)
        return Answer(200, self._pull(pull))

    def list_releases(self, request):
        if int(request.query.get("page", 1)) * int(request.query["per_page"]) > 1000:
            return Answer(422, {"message": "Only the first 1000 results are available."})
        return self.page(request, [self._release(release) for release in reversed(self.releases)])

    def get_release(self, _, tag):
        found = self.published.get(tag)
        return Answer(200, self._release(found)) if found else Answer(404, {"message": "Not Found"})

    def create_release(self, request):
        if request.body["tag_name"] in self.published:
            return _invalid(field="tag_name", code="already_exists")
        self.releases.append(Release(request.body["tag_name"]))
        return self.update_release(request, len(self.releases))._replace(status=201)

    def update_release(self, request, number):
        release, body = self.releases[int(number) - 1], request.body
        assert self.has(f"refs/tags/{release.tag}"), "GitHub would have made the tag, on the default branch"
        release.name, release.notes = body["name"], body["body"]
        release.draft, release.prerelease = body["draft"], body["prerelease"]
        if body.get("make_latest", "true") == "true" and not release.prerelease:
            for other in self.releases:
                other.latest = other is release
        return Answer(200, self._release(release))

    routes = MappingProxyType(
        {
            ("GET", "/pulls"): list_pulls,
            ("POST", "/pulls"): create_pull,
            ("PATCH", r"/pulls/(\d+)"): update_pull,
            ("GET", "/releases"): list_releases,
            ("GET", "/releases/tags/([^/]+)"): get_release,
            ("POST", "/releases"): create_release,
            ("PATCH", r"/releases/(\d+)"): update_release,
        }
    )
