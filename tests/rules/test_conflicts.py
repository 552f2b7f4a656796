import pytest

from tests.support.findings import cargo_workspace, npm_workspace, the_finding, uv_workspace


def npm(*texts, root=None):
    return npm_workspace(
        root, **{name: {"dependencies": {"dep": text}} for name, text in zip("abcde", texts, strict=False)}
    )


def cargo(first, second):
    return cargo_workspace(a=("1.0.0", f'[dependencies]\ndep = "{first}"\n'), b=("1.0.0", second))


def uv(first, second, root=""):
    return uv_workspace(
        root, a=("1.0.0", f"dependencies = {[first]}\n"), b=("1.0.0", f"dependencies = {[second]}\n")
    )


@pytest.mark.parametrize(
    ("files", "path", "on_line", "witness"),
    [
        (npm("^1.0.0", "^2.1.0"), "packages/b/package.json", "^2.1.0", "2.1.0"),
        (cargo("0.1", '[dev-dependencies]\ndep = "0.2"\n'), "crates/b/Cargo.toml", "0.2", "0.2.0"),
        (uv("My_Dep<2", "my-dep>=2.1"), "packages/b/pyproject.toml", ">=2.1", "2.1"),
        (
            uv("dep<2; os_name == 'nt'", "dep>=2.1; python_version > '3.9'"),
            "packages/b/pyproject.toml",
            ">=2.1",
            "2.1",
        ),
    ],
)
def test_members_with_no_version_in_common(repo, files, path, on_line, witness):
    says = f"which excludes {witness}"
    finding = the_finding(repo.commit(files), "range-conflict", path, on_line, severity="warning", says=says)
    assert path.replace("/b/", "/a/") in finding["message"]


def test_the_roots_tool_is_compared_with_what_a_member_ships(repo):
    repo.commit(npm_workspace({"devDependencies": {"dep": "^8"}}, a={"dependencies": {"dep": "^6"}}))
    assert [finding["rule"] for finding in repo.findings()] == ["range-conflict"]


def test_the_minority_is_reported_once(repo):
    repo.commit(npm("^2.0.0", "^1.0.0", "^1.0.0", "^2.0.0", "^1.0.0"))
    the_finding(
        repo, "range-conflict", "packages/a/package.json", "^2", severity="warning", says="one of 2 places"
    )


_CATALOGS = "packages: [packages/*]\ncatalogs:\n  old: {dep: ^1.0.0}\n  new: {dep: ^2.0.0}\n"


@pytest.mark.parametrize(
    "files",
    [
        npm("^1.0.0", "~1.4.0", ">=1.4.2 <3"),
        npm("^1.0.0", "latest"),
        npm("^1.0.0", "^2.0.0", root={"overrides": {"dep": "2.0.0"}}),
        npm("catalog:old", "catalog:new") | {"pnpm-workspace.yaml": _CATALOGS},
        npm_workspace(a={"dependencies": {"dep": "^1"}}, b={"dependencies": {"dep2": "npm:dep@^2"}}),
        npm_workspace(a={"dependencies": {"dep": "^1"}}, b={"peerDependencies": {"dep": "^2"}}),
        npm_workspace({"devDependencies": {"lint": "^8"}}, a={"devDependencies": {"lint": "^6"}}),
        cargo("1.2", '[dependencies]\ndep = "1.9"\n'),
        cargo("1", '[dependencies]\ndep2 = { package = "dep", version = "2" }\n'),
        cargo("1", "[target.'cfg(windows)'.dependencies]\ndep = \"2\"\n"),
        uv("dep<2", "dep>=1.9"),
        uv("dep<2; python_version < '3.12'", "dep>=2; python_version >= '3.12'"),
        uv("dep<2", "dep>=2", '[tool.uv]\nconflicts = [[{ package = "a" }, { package = "b" }]]\n'),
        uv_workspace(
            a=("1.0.0", '[dependency-groups]\nold = ["dep<2"]\nnew = ["dep>=2"]\n'), b=("1.0.0", "")
        ),
    ],
)
def test_ranges_that_meet_or_differ_on_purpose(repo, files):
    assert repo.commit(files).findings() == []
