"""Composer installs a release from its lockfile, and Go builds it without a change to go.mod."""

import pytest

pytestmark = pytest.mark.slow


def composer(folder, name, version, paths=(), **more):
    repositories = [{"packagist.org": False}, *({"type": "path", "url": path} for path in paths)]
    manifest = {"name": f"acme/{name}", "version": version, "repositories": repositories, **more}
    return {f"{folder}/composer.json": manifest}


def test_composer_package(repo, frozen):
    frozen.release(repo, "composer", composer(".", "a", "1.2.3", extra={"é": {}}), bump="minor")


@pytest.mark.parametrize(
    ("level", "section"), [("major", "require"), ("minor", "require"), ("major", "require-dev")]
)
def test_composer_path_repository(repo, frozen, level, section):
    b = composer("p/b", "b", "0.4.0", ["../a"], **{section: {"acme/a": "^1.2"}})
    options = {"bump": f"{level} -p acme/a", "folders": ["p/b"], "renewed_by": "composer update acme/a"}
    frozen.release(repo, "composer", composer("p/a", "a", "1.2.3") | b, **options)


def test_composer_path_repositories_that_need_each_other(repo, frozen):
    files = composer("p/a", "a", "1.2.3") | composer("p/b", "b", "0.4.0", require={"acme/a": "^1.2"})
    files |= composer("p/c", "c", "0.5.0", ["../a", "../b"], require={"acme/b": "^0.4"})
    options = {"bump": "major -p acme/a", "folders": ["p/c"], "renewed_by": "composer update acme/a acme/b"}
    frozen.release(repo, "composer", files, **options)


def test_composer_example(repo, frozen):
    demo = composer("examples/demo", "demo", "0.1.0", ["../../p/a"], require={"acme/a": "^1.2"})
    options = {"bump": "major", "folders": ["examples/demo"], "renewed_by": "composer update acme/a"}
    frozen.release(repo, "composer", composer("p/a", "a", "1.2.3") | demo, **options)


def go(folder, name, *needs):
    up = "../" * len(folder.split("/"))
    manifest = f"module example.com/{name}\n\ngo 1.19\n"
    for other, version in needs:
        manifest += f"\nrequire example.com/{other} v{version}\n"
        manifest += f"\nreplace example.com/{other} => {up}{other.removeprefix('m').lstrip('/')}\n"
    imports = "".join(f'import _ "example.com/{other}"\n' for other, _ in needs)
    return {f"{folder}/go.mod": manifest, f"{folder}/code.go": f"package code\n{imports}"}


def test_go_modules_that_require_each_other(repo, frozen):
    files = go(".", "m") | go("sub", "m/sub", ("m", "1.2.3"))
    repo.commit(files, tags="v1.2.3")
    files |= go("examples/demo", "demo", ("m", "1.2.3"), ("m/sub", "0.1.0"))
    frozen.release(repo, "go", files, bump="minor -p example.com/m", folders=["sub", "examples/demo"])
    assert "example.com/m v1.3.0" in repo.read("examples/demo/go.mod")
