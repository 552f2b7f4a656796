"""What a job does when the remote's branch has moved on, or refuses the release."""

from semrel.apply.pushing import PushError
from semrel.errors import ReleaseError
from semrel.git import fetching, log
from semrel.git.repository import Repository
from semrel.hosted.remote import push_remedy
from semrel.hosted.reruns import own_email
from semrel.plan.plan import Plan

_PROTECTED = "If the branch is protected, use a token that may bypass that, or release with `semrel pr`."


def moved_by_other_packages(repository: Repository, tip: str, plan: Plan) -> bool:
    """Whether all that is new on the branch are the releases of sibling jobs, which this one may follow."""
    if not repository.head or not repository.is_ancestor(repository.head, tip):
        return False
    new = log.graph(repository, [tip], without=repository.head).keys()
    own = {tag.commit for release in plan.releases for tag in release.bump.unit.tags}
    tags, email = fetching.tags_between(repository, repository.head, tip), own_email(repository)
    return new <= {tag.commit for tag in tags if tag.tagger == email} - own


def rejection(error: PushError) -> ReleaseError:
    said = error.message.partition("\n")[2]
    remedy = push_remedy(said, "the branch and its tags", _PROTECTED)
    return ReleaseError(
        f"The push failed, so nothing was released.\n{said}",
        "The branch has moved on. Start a new run." if error.behind else remedy,
    )
