"""Where a Go module has a major-version folder, a tag's major number tells whose it is."""

import pytest


def start(repo, folder, *versions):
    above = "" if folder == "." else f"{folder}/"
    name = f"example.com/m/{above}".rstrip("/")
    files = {"go.mod": "module example.com/m\n", f"{above}go.mod": f"module {name}\n"}
    repo.commit(files | {f"{above}v2/go.mod": f"module {name}/v2\n"}, tags=[above + v for v in versions])
    return above


@pytest.mark.parametrize("folder", [".", "sub"])
def test_each_module_goes_on_from_its_own_tags(repo, folder):
    above = start(repo, folder, "v1.4.0", "v2.0.0")
    repo.commit({f"{above}v2/a.go": ""}, "feat: page").commit({f"{above}a.go": ""}, "fix: mend")
    new, old = (repo.semrel("bump", "--json", cwd=cwd) for cwd in (f"{above}v2", folder))
    assert (new.json["tags"], old.json["tags"]) == ([f"{above}v2.1.0"], [f"{above}v1.4.1"])
    assert "warning" not in new.err + old.err
    assert repo.findings("--tag", f"{above}v2.1.0") == []


@pytest.mark.parametrize(("level", "tag"), [("auto", "v2.0.0"), ("prerelease --preid rc", "v2.0.0-rc.0")])
def test_a_new_major_folder_starts_at_its_number(repo, level, tag):
    start(repo, ".", "v1.4.0")
    repo.commit({"v2/a.go": ""}, "feat: page")
    assert repo.semrel("bump", *level.split(), "--json", cwd="v2").json["tags"] == [tag]


@pytest.mark.parametrize(("cwd", "level"), [(".", "major"), (".", "2.5.0"), ("v2", "major")])
def test_a_tag_that_would_not_be_the_modules_own_is_refused(repo, cwd, level):
    start(repo, ".", "v1.4.0", "v2.0.0-rc.1", "v2.1.0")
    before = repo.state()
    assert "tag of example.com/m/v2" in repo.semrel("bump", level, cwd=cwd, code=1).err
    assert repo.state() == before


def test_a_major_folder_needs_no_module_above_it(repo):
    repo.commit({"v2/go.mod": "module example.com/m/v2\n"}, tags="v2.3.0")
    assert repo.commit({"v2/a.go": ""}, "fix: mend").semrel("bump", "--json").json["tags"] == ["v2.3.1"]
