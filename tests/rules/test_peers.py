import pytest

from tests.support.findings import npm_workspace, rules_of, the_finding
from tests.support.repo import package_json


def plugin(developed, peer, locked=None):
    files = {
        "package.json": package_json(
            "app", "1.0.0", devDependencies={"host": developed}, peerDependencies={"host": peer}
        )
    }
    lock = {"lockfileVersion": 3, "packages": {"": {}, "node_modules/host": {"version": locked}}}
    return files | ({"package-lock.json": lock} if locked else {})


@pytest.mark.parametrize(
    ("developed", "peer", "locked", "witness"),
    [
        ("^19.0.0", "^17.0.0 || ^18.0.0", None, "19.0.0"),
        (">=18.1.0", "^18.0.0", None, "19.0.0"),
        ("^18.0.0", "~18.0.0", "18.3.1", "18.3.1"),
        ("*", "^18.0.0", "19.1.0", "19.1.0"),
    ],
)
def test_developed_against_a_version_that_the_peer_range_excludes(repo, developed, peer, locked, witness):
    repo.commit(plugin(developed, peer, locked))
    says = f"excludes {witness}"
    the_finding(repo, "peer-range", "package.json", developed, severity="warning", says=says, remedy="widen")


@pytest.mark.parametrize(
    ("developed", "peer", "locked"),
    [
        ("^18.2.0", "^17.0.0 || ^18.0.0", None),
        ("^18.0.0", "^18.2.0", "18.3.1"),
        ("19.0.0-rc.1", "*", None),
        ("*", "^18.0.0", None),
        ("next", "^18.0.0", None),
        ("npm:fork@^10.0.0", "^18.0.0", None),
    ],
)
def test_development_within_the_peer_range(repo, developed, peer, locked):
    assert repo.commit(plugin(developed, peer, locked)).findings() == []


def test_range_from_a_catalog(repo):
    member = {"devDependencies": {"host": "catalog:"}, "peerDependencies": {"host": "^18.0.0"}}
    repo.commit(
        npm_workspace(a=member)
        | {"pnpm-workspace.yaml": "packages: [packages/*]\ncatalog:\n  host: ^19.0.0\n"}
    )
    the_finding(
        repo, "peer-range", "pnpm-workspace.yaml", "^19.0.0", severity="warning", says="a is developed"
    )


def test_stale_peer_range_on_a_sibling_is_reported_once(repo):
    member = {"devDependencies": {"a": "^2.0.0"}, "peerDependencies": {"a": "^1.0.0"}}
    assert rules_of(repo.commit(npm_workspace(a={"version": "2.0.0"}, b=member))) == ["workspace-range"]


def test_members_with_the_same_fault_get_one_finding(repo):
    member = {"devDependencies": {"host": "^19.0.0"}, "peerDependencies": {"host": "^18.0.0"}}
    repo.commit(npm_workspace(a=member, b=member, c=member))
    path = "packages/a/package.json"
    the_finding(repo, "peer-range", path, "^19.0.0", severity="warning", says="one of 3 packages")
