import pytest

from tests.support.repo import package_json, pyproject


def workspace(repo, members, root=None, tags=None):
    """`members` maps a name to its version and its further fields. Each is tagged unless `tags` is given."""
    files = {
        f"packages/{name}/package.json": package_json(name, version, **fields)
        for name, (version, fields) in members.items()
    }
    files["package.json"] = {"name": "root", "private": True, "workspaces": ["packages/*"], **(root or {})}
    return repo.commit(
        files, tags=[f"{name}@{version}" for name, (version, _) in members.items()] if tags is None else tags
    )


def needs(section="dependencies", **ranges):
    return {section: ranges}


def released(repo, *arguments, cwd="."):
    return {
        r["name"]: r["version"] for r in repo.semrel("bump", "--json", *arguments, cwd=cwd).json["releases"]
    }


def touch(repo, name, message):
    return repo.commit({f"packages/{name}/index.js": message}, message)


@pytest.fixture
def three(repo):
    return workspace(
        repo, {"a": ("1.2.3", {}), "b": ("0.4.0", needs(a="^1.2.3")), "c": ("2.0.0", needs(b="0.4.0"))}
    )


def test_a_choice_lists_the_packages(three):
    result = three.semrel("bump", "minor", code=2)
    assert "a  1.2.3  packages/a" in result.err
    assert "--package" in result.err


def test_the_package_is_the_one_whose_folder_the_user_is_in(three):
    assert released(three, "minor", cwd="packages/c") == {"c": "2.1.0"}


def test_an_unknown_package_suggests_the_nearest(repo):
    workspace(repo, {"core": ("1.0.0", {}), "web": ("2.0.0", {})})
    assert "Did you mean core?" in repo.semrel("bump", "-p", "cor", code=2).err


def test_several_packages_make_one_commit_with_a_tag_each(three):
    before = three.head
    assert released(three, "minor", "-p", "a", "-p", "packages/b") == {"a": "1.3.0", "b": "0.5.0"}
    assert three.git("rev-parse", "HEAD^") == before
    assert three.git("tag", "--points-at", "HEAD").split() == ["a@1.3.0", "b@0.5.0"]
    assert three.git("cat-file", "-t", "b@0.5.0") == "tag"
    assert three.git("log", "-1", "--format=%s") == "chore(release): a@1.3.0, b@0.5.0"
    assert three.load("packages/b/package.json")["dependencies"] == {"a": "^1.3.0"}
    assert three.load("packages/c/package.json") == package_json("c", "2.0.0", **needs(b="0.5.0"))


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ("^1.2.3", "^2.0.0"),
        ("~1.2.0", "~2.0.0"),
        ("1.2.3", "2.0.0"),
        ("workspace:^1.0.0", "workspace:^2.0.0"),
        (">=1.0.0", ">=1.0.0"),
        ("^0.9.0", "^0.9.0"),
        *((text, text) for text in ("*", "workspace:*", "workspace:^", "file:../a", "link:../a", "latest")),
    ],
)
def test_a_range_follows_with_its_operator_or_stays(repo, before, after):
    workspace(repo, {"a": ("1.2.3", {}), "b": ("0.4.0", needs(a=before))})
    assert released(repo, "major", "-p", "a") == {"a": "2.0.0"}
    assert repo.load("packages/b/package.json")["dependencies"] == {"a": after}


def test_all_releases_what_changed_and_the_dependents_that_must(three):
    touch(three, "a", "feat!: new")
    assert three.semrel("next", "--all").out == "a 2.0.0\nb 0.4.1\nc 2.0.1\n"
    assert released(three, "--all") == {"a": "2.0.0", "b": "0.4.1", "c": "2.0.1"}
    assert three.findings() == []
    assert released(three, "--all") == {}


def test_a_dependent_that_was_left_unreleased_is_named_and_follows_later(three):
    assert "dependency ranges of b change" in three.semrel("bump", "major", "-p", "a").err
    assert "`a` 2.0.0" in three.semrel("notes", "-p", "b").out
    assert released(three, "--all", "--changelog") == {"b": "0.4.1", "c": "2.0.1"}
    assert "`a` 2.0.0" in three.read("packages/b/CHANGELOG.md")
    three.semrel("bump", "major", "-p", "a")
    assert "`a` 2.0.0" in three.semrel("notes", "b@0.4.1").out


def test_a_stable_release_that_needs_a_prerelease_is_warned_of(three):
    assert "warning" not in touch(three, "a", "feat!: new").semrel("bump", "--all", "--preid", "rc").err
    assert (
        "stable release of b depends on a prerelease, a 2.0.0-rc.0"
        in three.semrel("bump", "release", "-p", "b").err
    )
    assert "warning" not in three.semrel("bump", "release", "--all").err


def test_nothing_to_release_names_the_package_and_points_to_the_others(three):
    said = touch(three, "a", "fix: it").semrel("bump", cwd="packages/c").err
    assert "Nothing to release in c" in said
    assert "--all" in said


def test_ranges_follow_a_version_that_was_raised_by_hand(three):
    three.replace("packages/a/package.json", "1.2.3", "2.0.0").commit()
    assert released(three, "--all") == {"a": "2.0.0", "b": "0.4.1", "c": "2.0.1"}
    assert three.findings() == []


def test_a_range_that_still_admits_the_version_forces_nothing(three):
    touch(three, "a", "feat: new")
    assert three.semrel("bump", "--all", "--json").json["files"] == ["packages/a/package.json"]


def test_a_candidates_dependents_get_candidates(three):
    touch(three, "a", "feat: new")
    assert released(three, "--all", "--preid", "rc") == {
        "a": "1.3.0-rc.0",
        "b": "0.4.1-rc.0",
        "c": "2.0.1-rc.0",
    }


def test_release_ends_every_prerelease_and_passes_over_the_rest(repo):
    workspace(
        repo, {"a": ("2.0.0-rc.1", {}), "b": ("0.4.0", {}), "c": ("1.0.1-rc.0", needs(a="^2.0.0-rc.1"))}
    )
    assert released(repo, "release", "--all") == {"a": "2.0.0", "c": "1.0.1"}
    assert repo.load("packages/c/package.json")["dependencies"] == {"a": "^2.0.0"}


def test_private_and_development_dependents_follow_without_a_release(repo):
    members = {
        "a": ("1.0.0", {}),
        "app": ("3.0.0", {"private": True, **needs(a="1.0.0")}),
        "b": ("2.0.0", needs("devDependencies", a="1.0.0")),
    }
    touch(workspace(repo, members), "a", "fix: it")
    assert released(repo, "--all") == {"a": "1.0.1"}
    assert repo.load("packages/app/package.json")["dependencies"] == {"a": "1.0.1"}
    assert repo.load("packages/b/package.json")["devDependencies"] == {"a": "1.0.1"}


def test_a_peer_range_is_not_narrowed_while_it_admits_the_version(repo):
    workspace(repo, {"a": ("8.2.0", {}), "plugin": ("1.0.0", needs("peerDependencies", a="^8.0.0"))})
    for level, wanted in (("minor", "^8.0.0"), ("major", "^9.0.0")):
        repo.semrel("bump", level, "--all")
        assert repo.load("packages/plugin/package.json")["peerDependencies"] == {"a": wanted}


def test_a_cycle_ends(repo):
    touch(
        workspace(repo, {"a": ("1.0.0", needs(b="2.0.0")), "b": ("2.0.0", needs(a="1.0.0"))}), "a", "feat: it"
    )
    assert released(repo, "--all") == {"a": "1.1.0", "b": "2.0.1"}
    assert repo.findings() == []


def test_each_package_counts_its_own_commits_since_its_own_tag(three):
    touch(three, "a", "feat: first").semrel("bump", "-p", "a")
    touch(touch(three, "c", "feat: second"), "a", "fix: third").commit({"README": "x"}, "feat!: elsewhere")
    assert {row["name"]: (row["commits"], row["next"]) for row in three.packages() if not row["private"]} == {
        "a": (1, "1.3.1"),
        "b": (0, None),
        "c": (1, "2.1.0"),
    }


def test_a_merge_counts_for_the_packages_that_it_changes(three):
    three.git("switch", "-c", "topic")
    touch(three, "c", "work").git("switch", "main")
    three.git("merge", "--no-ff", "-m", "Merge pull request #1 from x/topic\n\nfeat: the work", "topic")
    assert released(three, "--all") == {"c": "2.1.0"}


def test_packages_of_one_version_move_together_with_their_private_root(repo):
    members = {"a": ("3.5.0", {}), "b": ("3.5.0", needs(a="3.5.0")), "site": ("0.0.0", {"private": True})}
    workspace(repo, members, root={"version": "3.5.0"}, tags="v3.5.0")
    assert repo.semrel("next", "patch", "--all").out == "a 3.5.1\nb 3.5.1\n"
    assert released(repo, "patch") == {"a": "3.5.1", "b": "3.5.1", "root": "3.5.1"}
    assert repo.git("tag", "--points-at", "HEAD") == "v3.5.1"
    assert repo.load("packages/b/package.json")["dependencies"] == {"a": "3.5.1"}


def test_lernas_fixed_mode_brings_trailing_members_along(repo):
    repo.write({"lerna.json": {"version": "30.4.2"}})
    workspace(repo, {"a": ("30.4.2", needs(b="^30.0.1")), "b": ("30.0.1", {})}, tags="v30.4.2")
    result = repo.semrel("bump", "minor")
    assert "Lerna also manages" in result.err
    versions = [
        repo.load(name)["version"]
        for name in ("lerna.json", "packages/a/package.json", "packages/b/package.json")
    ]
    assert versions == ["30.5.0"] * 3
    assert repo.load("packages/a/package.json")["dependencies"] == {"b": "^30.5.0"}


def test_release_pleases_manifest_stays_true(repo):
    repo.write({".release-please-manifest.json": {"packages/a": "1.0.0", "packages/b": "2.0.0"}})
    workspace(repo, {"a": ("1.0.0", {}), "b": ("2.0.0", {})}, tags=["a-v1.0.0", "b-v2.0.0"])
    assert "release-please also manages" in repo.semrel("bump", "minor", "-p", "b").err
    assert repo.load(".release-please-manifest.json") == {"packages/a": "1.0.0", "packages/b": "2.1.0"}
    assert "b-v2.1.0" in repo.tags


def test_changesets_is_mentioned(three):
    three.commit({".changeset/config.json": {"fixed": []}})
    assert "changesets also manages" in three.semrel("bump", "patch", "-p", "c").err


def test_a_lockfile_that_cannot_be_edited_gets_its_command(three):
    lock = three.commit(
        {"yarn.lock": '__metadata:\n  version: 8\n\n"a@npm:^1.2.3, a@workspace:packages/a":\n'}
    ).read("yarn.lock")
    assert "yarn install" in three.semrel("bump", "major", "-p", "a").err
    assert three.read("yarn.lock") == lock


@pytest.mark.parametrize(
    ("files", "dependent", "before", "after"),
    [
        (
            {"charts/a/Chart.yaml": "name: a\nversion: 1.2.3\n"},
            (
                "charts/b/Chart.yaml",
                'name: b\nversion: 0.1.0\ndependencies:\n  - name: a\n    version: "%s"\n    repository: file://../a\n',
            ),
            "1.2.*",
            "2.0.*",
        ),
        (
            {"a/composer.json": package_json("acme/a", "1.2.3")},
            ("b/composer.json", '{"name": "acme/b", "version": "0.1.0", "require": {"acme/a": "%s"}}'),
            "^1.2",
            "^2.0",
        ),
        (
            {"a/pyproject.toml": pyproject("a", "1.2.3")},
            (
                "b/pyproject.toml",
                '[tool.poetry]\nname = "b"\nversion = "0.1.0"\n[tool.poetry.dependencies]\na = "%s"\n',
            ),
            "^1.2.3",
            "^2.0.0",
        ),
        (
            {"a/pyproject.toml": pyproject("a", "1.2.3")},
            (
                "b/pyproject.toml",
                pyproject("b", "0.1.0", """dependencies = ["A[x] %s ; os_name == 'nt'"]\n"""),
            ),
            "~=1.2",
            "~=2.0",
        ),
    ],
)
def test_ranges_follow_in_every_dialect(repo, files, dependent, before, after):
    path, text = dependent
    repo.commit(files | {path: text % before}).semrel("bump", "major", "-p", "a")
    assert repo.read(path) == text % after


@pytest.mark.parametrize(
    ("tags", "arguments", "moved"),
    [
        ([], "minor", ["v1", "v1.3"]),
        ([], "preminor", []),
        (["v1.4.0"], "patch", ["v1.2"]),
        (["v2.0.0"], "patch", ["v1", "v1.2"]),
    ],
)
def test_floating_tags_move_only_to_the_highest_stable_release_of_their_line(repo, tags, arguments, moved):
    repo.commit(tags=["v1.2.3", "v1"]).git("switch", "-c", "later")
    repo.commit({"a": "1"}, tags=tags).git("switch", "main")
    result = repo.commit().semrel("bump", arguments, "--floating-tags", "--json").json
    assert result["floating_tags"] == moved
    assert sorted(repo.git("tag", "--points-at", "HEAD").split()) == sorted([*moved, *result["tags"]])


def test_floating_tags_stay_unless_asked_for(repo):
    repo.commit(tags=["v1.2.3", "v1"]).commit().semrel("bump", "minor")
    assert repo.git("tag", "--points-at", "HEAD") == "v1.3.0"


def test_a_package_may_be_named_by_a_path_from_here(three):
    assert released(three, "patch", "-p", ".", "-p", "../c", cwd="packages/a") == {"a": "1.2.4", "c": "2.0.1"}


@pytest.mark.parametrize("files", [{}, {"rollup.config.js": ""}])
def test_any_commit_counts_where_all_packages_move_together(repo, files):
    workspace(repo, {"a": ("1.0.0", {}), "b": ("1.0.0", {})}, tags="v1.0.0").commit(files, "feat: it")
    assert repo.semrel("next").out == "1.1.0\n"


def test_an_empty_commit_counts_for_the_owner_of_the_plain_tags(repo):
    repo.commit({"app/package.json": package_json("app", "1.0.0")}, tags="v1.0.0")
    assert (
        repo.commit({"notes": ""}, "feat: elsewhere").commit(message="fix: it").semrel("next").out
        == "1.0.1\n"
    )


def test_a_plain_tag_beside_the_members_own_takes_the_place_of_none(repo):
    workspace(repo, {"a": ("1.0.0", {}), "b": ("1.0.0", {})}, tags=["v1.0.0", "a@1.0.0", "b@1.0.0"])
    assert sorted(repo.semrel("bump", "patch", "--all", "--json").json["tags"]) == [
        "a@1.0.1",
        "b@1.0.1",
        "v1.0.1",
    ]


@pytest.mark.parametrize("other", ["package.json", "web/package.json"])
def test_a_version_that_the_releases_merely_pass_is_not_taken_along(repo, other):
    repo.commit(
        {"pyproject.toml": pyproject("app", "0.9.0"), other: package_json("tools", "1.0.0")}, tags="v0.9.0"
    )
    repo.semrel("bump", "major")
    assert repo.semrel("bump", "minor", "--dry-run", "--json").json["files"] == ["pyproject.toml"]
    assert repo.write({"pyproject.toml": pyproject("app", "1.1.0")}).findings() == []


def test_templates_and_examples_within_the_globs_are_no_packages(repo):
    files = {
        "packages/a/template-vue/package.json": "{{ broken",
        "packages/examples/package.json": package_json("examples", "next"),
        "packages/template-compiler/package.json": package_json("template-compiler", "2.0.0"),
    }
    workspace(repo.write(files), {"a": ("1.0.0", {})}, root={"workspaces": ["packages/**"]})
    assert [package["name"] for package in repo.packages()] == ["root", "a", "template-compiler"]
    assert repo.findings() == []
