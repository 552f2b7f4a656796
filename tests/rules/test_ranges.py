import pytest

from tests.support.findings import cargo_workspace, needing, npm_workspace, the_finding
from tests.support.repo import pyproject


@pytest.mark.parametrize(
    ("dialect", "text", "says"),
    [
        ("npm", "^1.2.3.4", "neither a range nor a tag"),
        ("npm", "npm:other@^one", "neither a range nor a tag"),
        ("cargo", ">=1 <2", "comma"),
        ("cargo", "^1 || ^2", "|"),
        ("pep508", "^1.2", "^"),
        ("pep508", "~=1", "~="),
        ("pep508", ">=1; python < 3", "marker"),
        ("poetry", "^one", "one"),
        ("composer", "^one", "one"),
        ("helm", ">=one", "one"),
    ],
)
def test_invalid_range(repo, dialect, text, says):
    files = needing(dialect, text)
    the_finding(repo.commit(files), "invalid-range", next(iter(files)), text, says=says, remedy=text)


@pytest.mark.parametrize(
    ("dialect", "text"),
    [
        ("npm", ">=2.0.0 <1.0.0"),
        ("npm", "^1.0.0 ^2.0.0"),
        ("npm", ">1.0.0 <1.0.1"),
        ("cargo", "1.2, >=2"),
        ("pep508", ">=2,<2"),
        ("pep508", "==1.5,!=1.*"),
        ("poetry", "^1.2,>=2"),
        ("composer", ">=2.0 <1.0"),
        ("helm", ">2.0.0, <1.0.0"),
    ],
)
def test_empty_range(repo, dialect, text):
    files = needing(dialect, text)
    the_finding(repo.commit(files), "empty-range", next(iter(files)), text, says=text, remedy="bounds")


_HEALTHY = {
    "npm": ["", "latest", "user/repo#main", "file:../dep", "jsr:^1", "future:thing", "catalog:", "${DEP}",
            ">=2.0.0 <1.0.0 || ^3", ">1.0.0 <1.0.1-rc.1", ">=1.0.0 <=1.0.0"],
    "cargo": ["*", "1.2.*", ">= 1.2, < 1.5", "=1.0.0-rc.1"],
    "pep508": ["", "[extra] (>=1,<2)", " @ https://example.com/dep.zip", ">1.0,<1.0.1", "===odd",
               '>=1; python_version < "3"'],
    "poetry": ["*", "1.2", "^1.2 || ^2", "~=1.2"],
    "composer": ["dev-main", "2.x-dev", "self.version", "^1.2@beta", "1.0 as 2.0", "^1|^2"],
    "helm": ["1.x.x", "~1.2.3-0", ">= 1.2, < 2", "1.2 - 1.4"],
}  # fmt: skip


@pytest.mark.parametrize(("dialect", "text"), [(name, text) for name in _HEALTHY for text in _HEALTHY[name]])
def test_odd_or_unknown_requirement_is_no_finding(repo, dialect, text):
    repo.write(needing(dialect, text)).git("add", ".")
    assert repo.findings() == []


def test_catalog_entry_is_reported_once_where_it_is_written(repo):
    members = {name: {"dependencies": {"dep": "catalog:"}} for name in "ab"}
    settings = "packages: [packages/*]\ncatalog:\n  dep: '>2 <1'\n"
    repo.commit(npm_workspace(**members) | {"pnpm-workspace.yaml": settings})
    the_finding(repo, "empty-range", "pnpm-workspace.yaml", ">2 <1")


def test_inherited_cargo_range_is_reported_once_where_it_is_written(repo):
    members = dict.fromkeys("ab", ("1.0.0", "[dependencies]\ndep.workspace = true\n"))
    repo.commit(cargo_workspace('[workspace.dependencies]\ndep = "1..2"\n', **members))
    the_finding(repo, "invalid-range", "Cargo.toml", "1..2")


@pytest.mark.parametrize("table", ["project.optional-dependencies", "dependency-groups"])
def test_python_extras_and_groups_are_read(repo, table):
    repo.commit({"pyproject.toml": pyproject("app", "1.0.0", f'[{table}]\ntest = ["dep=1.0"]\n')})
    the_finding(repo, "invalid-range", "pyproject.toml", "dep=1.0")
