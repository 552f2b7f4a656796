"""What to do when the remote's branch has moved on, or refuses the release."""

from collections.abc import Mapping

from semrel.action.identity import own_email
from semrel.action.inputs import Event
from semrel.action.report import Report
from semrel.apply.pushing import PushError
from semrel.errors import ReleaseError
from semrel.git import fetching, log, refs
from semrel.git.repository import Repository
from semrel.plan.plan import Plan

_ACCESS = (
    "The job needs credentials from actions/checkout, and:\n  permissions:\n    contents: write\n"
    "If the branch is protected, give actions/checkout a `token:` that may bypass the protection, "
    "or release through a pull request with `commit: false`."
)


def has_moved(repository: Repository, tip: str) -> bool:
    return not repository.is_ancestor(tip, "HEAD")


def moved_by_other_packages(repository: Repository, tip: str, plan: Plan) -> bool:
    """Whether all that is new on the branch are the releases of sibling jobs, which this one may follow."""
    if not repository.head or not repository.is_ancestor(repository.head, tip):
        return False
    new = log.graph(repository, [tip], without=repository.head).keys()
    own = {tag.commit for release in plan.releases for tag in release.bump.unit.tags}
    tags = fetching.tags_between(repository, repository.head, tip)
    return new <= {tag.commit for tag in tags if tag.tagger == own_email()} - own


def superseded(report: Report, tip: str, event: Event) -> Report:
    """After a push, the newer push has a run of its own. Any other request would be lost, and so fails."""
    moved = f"The branch has moved on to {tip[:7]} since this run's commit, so nothing was released."
    report = report._replace(state="superseded", headline="Nothing was released: the branch has moved on")
    if event.name == "push":
        return report.warned(f"{moved} A run for the newer commit can release.")
    return report._replace(error=ReleaseError(moved, "Start a new run. A re-run has the same old commit."))


def take_back(repository: Repository, plan: Plan, tags: Mapping[str, tuple[str, str]]) -> None:
    """Undo a release that was not pushed, lest a later step or a kept workspace take it for real.

    `tags` are the tag objects as they were before it.
    """
    now = refs.tag_objects(repository)
    made = [f"refs/tags/{name}" for name in (*plan.tags, *plan.floating)]
    refs.move(repository, {ref: (now[ref][0], tags[ref][0] if ref in tags else None) for ref in made})
    if repository.head and repository.resolve("HEAD") != repository.head:
        fetching.move_checkout(repository, repository.head)


def rejection(error: PushError) -> ReleaseError:
    said = error.message.partition("\n")[2]
    remedy = "The branch has moved on. Start a new run." if error.behind else _ACCESS
    return ReleaseError(f"The push failed, so nothing was released.\n{said}", remedy)
