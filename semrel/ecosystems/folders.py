"""Paths within the repository, workspace globs, and the folders that hold no real package."""

import posixpath
import re
from collections.abc import Container, Iterable, Iterator

# Never a package's home, whatever a workspace declares.
_FOREIGN = frozenset({"node_modules", "bower_components", "site-packages"})
# Not a package's home either.
_COLLECTIONS = frozenset({
    "vendor", "vendored", "_vendor", "third_party", "third-party", "thirdparty", "3rdparty", "tests",
    "__tests__", "testdata", "test-data", "test_data", "e2e", "fixture", "fixtures", "__fixtures__",
    "__testfixtures__", "__mocks__", "examples", "_examples", "samples", "demos", "playgrounds",
})  # fmt: skip
# Nor these, though a published member may be named so itself: `packages/test`.
_SIDE = _COLLECTIONS | {"test", "example", "sample", "demo", "playground", "template", "templates"}
# Where nothing declares a folder as a package, a word of its name is enough to doubt it.
_DOUBTFUL = _SIDE | {
    "bench", "benches", "benchmark", "benchmarks", "build", "dist", "doc", "docs", "documentation",
    "website", "deps", "external", "extern", "fuzz", "hack", "scripts", "testing", "tools", "tutorial",
    "tutorials", "venv", "xtask",
}  # fmt: skip
_DOUBTFUL_WORDS = _DOUBTFUL - {"tools", "build", "deps"}


def join(folder: str, *names: str) -> str:
    return posixpath.normpath(posixpath.join(folder, *(name.replace("\\", "/") for name in names)))


def parent(path: str) -> str:
    return path.rpartition("/")[0] or "."


def base(path: str) -> str:
    return path.rpartition("/")[2]


def relative(path: str, folder: str) -> str:
    if folder == ".":
        return path
    return posixpath.relpath(f"/{path}", f"/{folder}")


def depth(folder: str) -> int:
    return 0 if folder == "." else folder.count("/") + 1


def upwards(path: str) -> Iterator[str]:
    """The path, and then each folder above it."""
    yield path
    while path != ".":
        path = parent(path)
        yield path


def is_side_folder(folder: str, root: str, *, public: bool) -> bool:
    """Whether a declared member is a test, example or the like rather than a package."""
    *above, own = relative(folder, root).lower().split("/")
    return not _SIDE.isdisjoint(above) or own in (_COLLECTIONS if public and above else _SIDE)


def _is_specimen(folder: str, members: Container[str]) -> bool:
    """Whether it is a template or example that a member carries, as `create-app/template-vue` is."""
    return parent(folder) in members and re.split("[-_]", base(folder).lower())[0] in _SIDE - {"test"}


def is_doubtful(folder: str) -> bool:
    """Whether a manifest that nothing declares should be passed over."""
    return any(map(_is_doubtful_name, folder.lower().split("/")))


def _is_doubtful_name(name: str) -> bool:
    if name.startswith((".", "_")) or "{{" in name or name in _FOREIGN or name in _DOUBTFUL:
        return True
    return not _DOUBTFUL_WORDS.isdisjoint(re.split("[-_.]", name))


def matching(folders: Iterable[str], root: str, patterns: Iterable[object]) -> list[str]:
    """The folders that globs relative to `root` select. A glob that starts with `!` takes away."""
    globs = [pattern for pattern in patterns if isinstance(pattern, str)]
    if not globs:
        return []
    wanted = Globs(root, [glob for glob in globs if not glob.startswith("!")])
    unwanted = Globs(root, [glob[1:] for glob in globs if glob.startswith("!")])
    found = [
        folder
        for folder in folders
        if folder in wanted and folder not in unwanted and _FOREIGN.isdisjoint(folder.split("/"))
    ]
    members = set(found) - {root}
    return [folder for folder in found if not _is_specimen(folder, members)]


class Globs:
    """`*`, `?`, `[a-z]`, `{a,b}` and `**`. A folder is in them if any one matches all of it."""

    def __init__(self, root: str, globs: Iterable[str]) -> None:
        joined = {join(root, glob.lstrip("/")) for glob in globs}
        self._exact = joined
        sources = [_translate(glob) for glob in joined if re.search(r"[*?\[{]", glob)]
        self._pattern = re.compile("|".join(sources)) if sources else None

    def __contains__(self, path: str) -> bool:
        return path in self._exact or bool(
            path != "." and self._pattern and self._pattern.fullmatch(f"{path}/")
        )

    def cover(self, path: str) -> bool:
        """Whether the path or a folder above it matches."""
        return path in self or any(folder in self for folder in upwards(path) if folder != ".")


def _translate(glob: str) -> str:
    steps = re.sub(r"(\*\*/)+(?=\*\*(/|$))", "", glob).split("/")
    return "".join("(?:[^/]+/)*" if step == "**" else f"{_translate_name(step)}/" for step in steps)


def _translate_name(name: str) -> str:
    return re.sub(r"\*+|\?|\[!?(?:\w-\w|\w)+\]|\{[^{}]*\}|.", _translate_token, name, flags=re.DOTALL)


def _translate_token(match: re.Match[str]) -> str:
    token = match[0]
    if token[0] in "*?":
        return "[^/]*" if token[0] == "*" else "[^/]"
    if len(token) == 1:
        return re.escape(token)
    if token[0] == "{":
        return f"(?:{'|'.join(map(_translate_name, token[1:-1].split(',')))})"
    ordered = all(low <= high for low, high in re.findall(r"(\w)-(\w)", token))
    return token.replace("[!", "[^") if ordered else re.escape(token)
