import pytest

from tests.support.jvm import coordinates, dependencies, files_at, pom, properties, reactor


def released(repo, version, names, *options):
    [tag] = repo.semrel("bump", version, "--json", *options).json["tags"]
    return tag, files_at(repo, tag, names)


def findings(repo):
    return [(finding["rule"], finding["severity"], finding["path"]) for finding in repo.findings()]


def test_modules_move_together_under_one_tag_that_names_the_root(repo):
    repo.commit(reactor("1.2.3"))
    assert released(repo, "minor", reactor("")) == ("acme-1.3.0", reactor("1.3.0"))


def test_only_the_projects_own_version_changes(repo):
    def project(version):
        others = f"""<!-- <version>1.2.3</version> -->
          {properties(lib="1.2.3")}{dependencies("org.other:core:1.2.3", "org.other:lib:${lib}")}
          <build><plugins><plugin><artifactId>acme</artifactId><version>1.2.3</version></plugin></plugins></build>"""
        return {"pom.xml": pom("acme", version, parent="org.other:base:1.2.3", more=others)}

    repo.commit(project("1.2.3"))
    assert released(repo, "major", ["pom.xml"])[1] == project("2.0.0")


def test_boms_profiles_properties_examples_and_unlisted_modules_follow(repo):
    def project(version):
        parent = f"acme:{version}"
        managed = f"<dependencyManagement>{dependencies('core:${core.version}')}</dependencyManagement>"
        profile = (
            "<profiles><profile><modules><module>extra/other.xml</module></modules></profile></profiles>"
        )
        return {
            "pom.xml": pom("acme", version, modules=["core", "bom", "examples/one"], more=profile),
            "core/pom.xml": pom("core", version, parent=parent),
            "bom/pom.xml": pom("bom", version, more=properties(**{"core.version": version}) + managed),
            "extra/other.xml": pom("extra", parent=parent, more=dependencies("core:${project.version}")),
            "examples/one/pom.xml": pom("one", version, more=dependencies(f"core:{version}")),
            "unlisted/pom.xml": pom("unlisted", version, parent=parent),
        }

    repo.commit(project("1.2.3"), tags="v1.2.3").commit()
    assert released(repo, "patch", project("")) == ("v1.2.4", project("1.2.4"))


def test_property_that_an_outside_dependency_shares_stays(repo):
    def project(version):
        shared = properties(v="1.2.3") + dependencies("core:${v}", "org.other:lib:${v}")
        return reactor(version) | {"app/pom.xml": pom("app", parent=f"acme:{version}", more=shared)}

    repo.commit(project("1.2.3"))
    assert released(repo, "patch", project(""))[1] == project("1.2.4")


@pytest.mark.parametrize(
    ("template", "before", "after"),
    [
        ("${revision}", {"revision": "1.2.3"}, {"revision": "1.3.0"}),
        ("${a}", {"a": "${b}", "b": "1.2.3"}, {"a": "${b}", "b": "1.3.0"}),
        ("${a}.${b}.${c}", {"a": 1, "b": 2, "c": 3}, {"a": 1, "b": 3, "c": 0}),
        (
            "${revision}${sha1}${changelist}",
            {"revision": "1.2.4", "sha1": "", "changelist": "-SNAPSHOT"},
            {"revision": "1.3.0", "sha1": "", "changelist": ""},
        ),
    ],
)
def test_version_is_written_to_the_properties_that_make_it(repo, template, before, after):
    repo.commit(reactor(template, properties(**before)))
    assert released(repo, "1.3.0", reactor(""))[1] == reactor(template, properties(**after))


def test_revision_in_maven_config_wins(repo):
    files = reactor("${revision}", properties(revision="0.1.0"))
    repo.commit(files | {".mvn/maven.config": "-B\n-Drevision=1.2.3\n"})
    after = files | {".mvn/maven.config": "-B\n-Drevision=1.2.4\n"}
    assert released(repo, "patch", after)[1] == after


@pytest.mark.parametrize(
    ("content", "told"),
    [
        (pom("acme", "${revision}"), "only a build can work out"),
        (pom("acme", "${a}", more=properties(a="${a}")), "only a build can work out"),
        (pom("acme", "1.2.${build}", more=properties(other="1")), "only a build can work out"),
        (pom("acme", "HEAD-SNAPSHOT"), "the placeholder HEAD-SNAPSHOT"),
        (pom("acme", parent="org.other:base:3.1.0"), "version of its parent base"),
    ],
)
def test_version_that_is_not_written_here_is_named_and_left(repo, content, told):
    repo.commit({"pom.xml": content}, tags="v1.0.0").commit()
    assert told in repo.semrel("status").text
    assert findings(repo) == []
    assert released(repo, "patch", ["pom.xml"]) == ("v1.0.1", {"pom.xml": content})


@pytest.mark.parametrize(
    ("last", "level", "tag"),
    [
        ("13.14", "minor", "13.15"),
        ("acme-13.14", "13.14.1", "acme-13.14.1"),
        ("v2.18.4", "2.18.4.1", "v2.18.4.1"),
        ("acme-4.1.9.Final", "patch", "acme-4.1.10.Final"),
        ("v1.2.3", "prerelease", "v1.2.4-rc.0"),
        ("rel/acme-1.2.3", "patch", "rel/acme-1.2.4"),
        ("acme-39", "major", "acme-40"),
        ("20250107", "20250517", "20250517"),
    ],
)
def test_tags_are_read_and_written_as_the_project_writes_them(repo, last, level, tag):
    repo.commit({"pom.xml": pom("acme", last.rpartition("acme-")[2].lstrip("v"))}, tags=last).commit()
    assert repo.packages()[0]["last_tag"] == last
    assert released(repo, level, [])[0] == tag


def test_tag_with_one_number_is_no_release_of_a_longer_version(repo):
    repo.commit({"pom.xml": pom("acme", "1.2.3")}, tags=["v1.2.3", "v2", "acme-3"])
    assert repo.packages()[0]["last_tag"] == "v1.2.3"


def test_relocation_may_name_the_last_release(repo):
    def project(version, moved_to):
        moved = f"<distributionManagement><relocation>{coordinates(f'core:{moved_to}')}</relocation>"
        return reactor(version) | {
            "app/pom.xml": pom("app", parent=f"acme:{version}", more=f"{moved}</distributionManagement>")
        }

    repo.commit(project("1.2.3", "1.2.3"), tags="v1.2.3").commit(project("1.2.4-SNAPSHOT", "1.2.3"))
    assert findings(repo) == []
    assert released(repo, "patch", reactor(""))[1] == project("1.2.4", "1.2.4")


def test_stale_parent_is_an_error_even_without_history(repo):
    repo.commit(reactor("1.2.3") | {"core/pom.xml": pom("core", parent="acme:1.0.0")})
    assert findings(repo) == [("version-mismatch", "error", "core/pom.xml")]


def test_fix_brings_parents_and_siblings_up_to_a_version_that_was_raised_by_hand(repo):
    repo.commit(reactor("1.2.3"), tags="acme-1.2.3").replace("pom.xml", "1.2.3", "1.3.0-SNAPSHOT")
    repo.semrel("check", "--fix", code=None)
    assert findings(repo) == []
    assert repo.read("core/pom.xml") == reactor("1.3.0-SNAPSHOT")["core/pom.xml"]
    assert repo.read("app/pom.xml") == reactor("1.3.0-SNAPSHOT")["app/pom.xml"]


def test_old_release_of_a_sibling_stays_however_the_list_changes(repo):
    def project(version, *needs):
        return reactor(version) | {
            "app/pom.xml": pom("app", parent=f"acme:{version}", more=dependencies(*needs))
        }

    repo.commit(project("1.2.3", "acme:1.2.3"), tags="acme-1.2.3")
    repo.commit(project("1.2.3", "core:0.9", "acme:1.2.3"))
    assert findings(repo) == []
    assert released(repo, "patch", reactor(""))[1] == project("1.2.4", "core:0.9", "acme:1.2.4")


def test_release_that_a_plugin_compares_with_stays(repo):
    def project(version, old):
        plugin = f"<configuration><oldVersion>{coordinates(f'acme:{old}')}</oldVersion></configuration>"
        return {
            "pom.xml": pom(
                "acme", version, more=f"<build><plugins><plugin>{plugin}</plugin></plugins></build>"
            )
        }

    repo.commit(project("1.2.3", "1.2.2"), tags="v1.2.3").commit(project("1.2.3", "1.2.3"))
    assert released(repo, "patch", ["pom.xml"])[1] == project("1.2.4", "1.2.3")


def test_modules_with_tags_of_their_own_are_released_apart_and_ranges_follow(repo):
    def project(core, app, needs):
        return {
            "pom.xml": pom("all", "1", modules=["core", "app"]),
            "core/pom.xml": pom("core", core),
            "app/pom.xml": pom("app", app, more=dependencies(f"core:{needs}")),
        }

    repo.commit(project("1.0.0", "1.0.0", "[1.0,2.0)"), tags="core-1.0.0").commit(tags="app-1.0.0")
    repo.commit({"core/A.java": ""}, "feat!: rename")
    assert repo.semrel("bump", "--all", "--json").json["tags"] == ["core-2.0.0", "app-1.0.1"]
    assert files_at(repo, "HEAD", project("", "", "")) == project("2.0.0", "1.0.1", "[2.0.0,3.0)")


@pytest.mark.parametrize(
    ("needs", "rule"), [("core:[2.0,)", "workspace-range"), ("org.other:lib:[2.0,1.0]", "invalid-range")]
)
def test_range_rules_read_intervals(repo, needs, rule):
    repo.commit(reactor("1.2.3") | {"app/pom.xml": pom("app", parent="acme:1.2.3", more=dependencies(needs))})
    assert [finding["rule"] for finding in repo.findings()] == [rule]


def test_broken_module_gets_its_file_line_and_cause(repo):
    repo.commit(reactor("1.2.3")).replace("core/pom.xml", "</artifactId>\n", "</artifact>\n")
    [finding] = repo.findings()
    assert (finding["path"], finding["line"]) == ("core/pom.xml", 4)
    assert "mismatched tag" in finding["message"]


def test_modules_and_parents_in_a_circle_end(repo):
    repo.commit(
        {
            "pom.xml": pom("a", "1.0", parent="b:1.0", modules=["b"]),
            "b/pom.xml": pom("b", parent="a:1.0", modules=[".."]),
        }
    )
    assert [package["version"] for package in repo.packages()] == ["1.0", "1.0"]


def test_bom_crlf_and_utf16_are_kept(repo):
    def saved(version):
        return {name: text.replace("\n", "\r\n").encode("utf-16") for name, text in reactor(version).items()}

    repo.commit(saved("1.2.3")).semrel("bump", "patch")
    assert {name: (repo.path / name).read_bytes() for name in reactor("")} == saved("1.2.4")


@pytest.mark.parametrize("tags", [["v1.2.3"], []])
def test_pom_that_extra_files_reaches_is_still_released(repo, tags):
    settings = 'extra-files = [{ path = "pom.xml", pattern = "  <version>{version}</version>" }]\n'
    repo.commit({"pom.xml": pom("acme", "1.2.3"), "semrel.toml": settings}, tags=tags).commit()
    assert released(repo, "minor", ["pom.xml"]) == ("v1.3.0", {"pom.xml": pom("acme", "1.3.0")})


def test_dependency_on_an_outside_snapshot_is_pointed_out(repo):
    repo.commit({"pom.xml": pom("acme", "1.2.3", more=dependencies("org.other:lib:2.0-SNAPSHOT"))})
    assert "pom.xml:8 needs org.other:lib 2.0-SNAPSHOT" in repo.semrel("bump", "patch").text


def test_timestamp_that_moved_at_releases_is_pointed_out(repo):
    for version, time in [("1.0.0", 1700000000), ("1.1.0", 1710000000)]:
        stamp = properties(**{"project.build.outputTimestamp": time})
        repo.commit({"pom.xml": pom("acme", version, more=stamp)}, tags=f"v{version}")
    assert "outputTimestamp in pom.xml:7 moved at past releases" in repo.semrel("bump", "patch").text
    assert repo.read("pom.xml") == pom("acme", "1.1.1", more=stamp)
