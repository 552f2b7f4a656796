"""Every file and tag of a Plan has a Decision, and no Decision claims what the Plan does not do."""

import random

import pytest

from semrel.git.repository import Repository
from semrel.plan.edits import WRITTEN
from semrel.plan.plan import make_plan
from semrel.plan.request import Request
from semrel.workspace.opening import open_workspace
from tests.plan.test_generated_workspaces import cargo_files, npm_files, python_files


def gradle_files(_, members):
    """Between releases it has a snapshot, so a second commit follows the release."""
    files = {"settings.gradle": "".join(f"include ':packages:{name}'\n" for name in members)}
    return files | {
        f"packages/{name}/build.gradle": f"version = '{own[0]}'\n" for name, own in members.items()
    }


@pytest.mark.parametrize("seed", range(12))
def test_every_file_and_tag_of_a_plan_has_a_decision(repo, seed):
    rng, make_files = random.Random(seed), [npm_files, cargo_files, python_files, gradle_files][seed % 4]
    names, lockstep = ["aa", "bb", "cc"], rng.random() < 0.5
    needs = {name: [other for other in names[:at] if rng.random() < 0.6] for at, name in enumerate(names)}

    def files_at(minor, suffix=""):
        versions = {name: f"{1 if lockstep else at}.{minor}.0{suffix}" for at, name in enumerate(names, 1)}
        members = {name: (versions[name], False, needs[name]) for name in names}
        return versions, make_files(random.Random(seed), members)

    for minor in (1, 2):
        versions, files = files_at(minor)
        files |= {f"packages/{name}/README.md": f"Get {name} {versions[name]}\n" for name in names}
        tags = [f"v{versions['aa']}"] if lockstep else [f"{name}@{versions[name]}" for name in names]
        repo.commit(files, tags=tags)
    snapshots = files_at(3, "-SNAPSHOT")[1] if make_files is gradle_files else {}
    repo.commit(snapshots | {f"packages/{name}/code": "" for name in names}, "feat: add")

    with Repository(repo.path) as repository:
        workspace = open_workspace(repository)
        units = [unit for unit in workspace.units if unit.published]
        for level in ("auto", "major", "preminor"):
            request = Request(level, changelog=rng.random() < 0.5, floating_tags=rng.random() < 0.5)
            plan = make_plan(workspace, request, rng.sample(units, rng.randint(1, len(units))))
            decisions = [*plan.decisions, *(plan.after.decisions if plan.after else ())]
            written = {
                one.subject for one in plan.decisions if (one.topic, one.decision) == ("file", WRITTEN)
            }
            assert written == {edit.path for edit in plan.edits} != set()
            assert {one.subject for one in decisions if one.topic == "tag"} == {*plan.tags, *plan.floating}
            later = {edit.path for edit in plan.after.edits} if plan.after else set()
            assert later <= {one.subject for one in decisions}
            assert {place for edit in plan.edits for place in edit.values} <= {one.place for one in decisions}
            assert all(one.reason for one in decisions)
