"""GitLab's merge requests and releases."""

from types import MappingProxyType

from tests.support.forge import PROJECT_PATH, TOKEN, Answer, Release, Server

JOB_TOKEN = "the-job-token"


class GitLabServer(Server):
    prefix = "/api/v4/projects/(?:7|acme%2Fapp)"

    @property
    def env(self):
        """What a job on this forge has."""
        return {
            "CI_API_V4_URL": f"{self.url}/api/v4",
            "CI_SERVER_URL": self.url,
            "CI_PROJECT_ID": "7",
            "CI_PROJECT_PATH": PROJECT_PATH,
            "CI_JOB_TOKEN": JOB_TOKEN,
            "GITLAB_TOKEN": TOKEN,
        }

    def merge_subject(self, pull):
        return f"Merge branch '{pull.branch}' into '{pull.base}'\n\n{pull.title}"

    def refusal(self, request):
        for_job = request.method == "GET" or "/releases" in request.path
        job = for_job and request.headers.get("job-token") == JOB_TOKEN
        if not job and request.headers.get("private-token") != TOKEN:
            return Answer(401, {"message": "401 Unauthorized"})
        if request.raw and len(request.body.get("description", "")) > 1_000_000:
            return Answer(400, {"message": {"description": ["is too long"]}})
        return None

    def _pull(self, pull):
        return {
            "iid": pull.number,
            "web_url": f"{self.url}/{PROJECT_PATH}/-/merge_requests/{pull.number}",
            "title": pull.title,
            "description": pull.body.strip() or None,
            "source_project_id": 8 if pull.fork else 7,
            "target_project_id": 7,
        }

    def _release(self, tag):
        return {"tag_name": tag, "_links": {"self": f"{self.url}/{PROJECT_PATH}/-/releases/{tag}"}}

    def list_pulls(self, request):
        assert request.query["state"] == "opened"
        found = self.find_open(request.query["source_branch"], request.query["target_branch"])
        return self.page(request, [self._pull(pull) for pull in found])

    def create_pull(self, request):
        body = request.body
        branch, base = body["source_branch"], body["target_branch"]
        if not self.has(f"refs/heads/{branch}"):
            return Answer(400, {"message": {"source_branch": ["does not exist"]}})
        if any(not pull.fork for pull in self.find_open(branch, base)):
            return Answer(
                409, {"message": ["Another open merge request already exists for this source branch"]}
            )
        return Answer(201, self._pull(self.add_pull(branch, base, body["title"], body["description"])))

    def update_pull(self, request, number):
        pull, body = self.pulls[int(number) - 1], request.body
        pull.title, pull.body = body.get("title", pull.title), body.get("description", pull.body)
        if body.get("state_event") == "close":
            pull.state = "closed"
        return Answer(200, self._pull(pull))

    def get_release(self, _, tag):
        return Answer(200, self._release(tag)) if tag in self.published else Answer(404, {"message": "404"})

    def create_release(self, request):
        tag = request.body["tag_name"]
        if tag in self.published:
            return Answer(409, {"message": "Release already exists"})
        if not self.has(f"refs/tags/{tag}"):
            return Answer(422, {"message": "Ref is not specified"})
        self.releases.append(Release(tag, request.body["name"], request.body["description"]))
        return Answer(201, self._release(tag))

    routes = MappingProxyType(
        {
            ("GET", "/merge_requests"): list_pulls,
            ("POST", "/merge_requests"): create_pull,
            ("PUT", r"/merge_requests/(\d+)"): update_pull,
            ("GET", "/releases/([^/]+)"): get_release,
            ("POST", "/releases"): create_release,
        }
    )
