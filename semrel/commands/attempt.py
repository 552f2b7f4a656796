"""How an unattended release ended."""

from collections.abc import Iterator, Sequence
from typing import Any, Literal, NamedTuple

from semrel.commands.releasing import Outcome, bump_json
from semrel.errors import SemrelError
from semrel.hosted.forge_releases import Published
from semrel.plan.plan import Plan
from semrel.words import listed


class Attempt(NamedTuple):
    """`outcome` has the plan, also of a release that was not made. `notes` has one text for each release."""

    state: Literal["planned", "released", "already-released", "nothing-to-release", "superseded", "failed"]
    outcome: Outcome
    log: Sequence[str] = ()
    warnings: Sequence[str] = ()
    error: SemrelError | None = None
    notes: Sequence[str] = ()
    published: Published = Published()

    @property
    def headline(self) -> str:
        plan = self.outcome.plan
        return {
            "planned": f"Dry run: would release {tag_names(plan)}",
            "released": f"{'Released' if plan.request.commit else 'Prepared'} {tag_names(plan)}",
            "already-released": f"Already released: {tag_names(plan)}",
            "nothing-to-release": "Nothing to release",
            "superseded": "Nothing was released: the branch has moved on",
            "failed": "Nothing was released",
        }[self.state]

    @property
    def notices(self) -> list[str]:
        return [*self.outcome.plan.notices, *self.outcome.notices]

    def json(self) -> dict[str, Any]:
        json = bump_json(self.outcome) | {"forge_releases": self.published.json()}
        return json if self.state == "released" else json | {"released": False}


def tag_names(plan: Plan) -> str:
    return listed([tag for release in plan.releases for tag in release.tags.values()])


def idle_reasons(plan: Plan) -> list[str]:
    idle = () if plan.releases else plan.idle
    return [f"{bump.unit.name} stays at {bump.previous}: {bump.reason}" for bump in idle]


def steps_taken(outcome: Outcome) -> Iterator[str]:
    plan = outcome.plan
    yield from (f"Wrote {path}" for path in (*(edit.path for edit in plan.edits), *outcome.built))
    if outcome.commit and outcome.committed:
        yield f"Committed {outcome.commit[:7]} {plan.message.splitlines()[0]}"
    yield from (f"Tagged {tag}" for tag in plan.tags)
    yield from (f"Moved {tag}" for tag in plan.floating)
    if outcome.next_commit and plan.after:
        yield f"Committed {outcome.next_commit[:7]} {plan.after.message.splitlines()[0]}"
    yield f"Pushed to {outcome.remote}" if outcome.remote else "Nothing was pushed"
