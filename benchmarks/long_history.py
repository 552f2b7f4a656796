"""Times `semrel next` on 2,000 and 20,000 unreleased commits: python benchmarks/long_history.py"""

import json
import tempfile
from collections.abc import Callable
from pathlib import Path

from processes import run_semrel
from repositories import git

SIZES = (2000, 20000)
RUNS = 3


class History:
    """A stream for git fast-import, which starts with 1.2.3 on main. Commits are known by their marks."""

    def __init__(self) -> None:
        self.lines: list[str] = []
        self._mark = 0
        self.release("main", "1.2.3")

    def fork(self, branch: str) -> None:
        self.lines.append(f"reset refs/heads/{branch}\nfrom :1\n")

    def commit(self, branch: str, message: str, files: dict[str, str], *merged: int) -> int:
        self._mark += 1
        self.lines += [
            f"commit refs/heads/{branch}\nmark :{self._mark}",
            f"committer A <a@example.com> {1_500_000_000 + self._mark} +0000",
            f"data {len(message)}\n{message}",
            *(f"merge :{mark}" for mark in merged),
            *(f"M 644 inline {path}\ndata {len(text)}\n{text}" for path, text in files.items()),
        ]
        return self._mark

    def change(self, branch: str, number: int, message: str = "", *merged: int) -> int:
        path = f"src/{number // 1000}/{number // 40 % 25}/{number % 40}"
        return self.commit(branch, message or f"fix: fault {number}", {path: f"{number}\n"}, *merged)

    def release(self, branch: str, version: str) -> int:
        manifest = json.dumps({"name": "app", "version": version})
        mark = self.commit(branch, f"chore(release): v{version}", {"package.json": manifest})
        self.lines.append(f"reset refs/tags/v{version}\nfrom :{mark}\n")
        return mark


def straight(history: History, size: int) -> int:
    for number in range(size):
        history.change("main", number)
    return size


def merges(history: History, size: int) -> int:
    """Each fix is merged from a branch, and all have one title."""
    history.fork("topic")
    for number in range(size // 2):
        fix = history.change("topic", number, "fix: typo")
        history.change("main", number, f"Merge pull request #{number} from a/topic", fix)
    return size // 2


def squashes(history: History, size: int) -> int:
    for number in range(size):
        message = f"Work (#{number})\n\n* fix: fault {number}\n\n* docs: more"
        history.change("main", number, message)
    return size


def backports(history: History, size: int) -> int:
    """Every other fix has a copy in 1.2.4, whose branch was merged."""
    history.fork("1.2.x")
    for number in range(size):
        history.change("main", number)
        if number % 2:
            history.change("1.2.x", number)
    manifest = {"package.json": json.dumps({"name": "app", "version": "1.2.4"})}
    history.commit("main", "Merge branch '1.2.x'", manifest, history.release("1.2.x", "1.2.4"))
    return size // 2


def rebased(history: History, size: int) -> int:
    """1.2.4 was released on a branch with half of the fixes, which was then rebased."""
    history.fork("release")
    history.commit("main", "docs: meanwhile", {"README": "app"})
    for number in range(size):
        history.change("main", number)
        if number < size // 2:
            history.change("release", number)
    history.release("release", "1.2.4")
    manifest = json.dumps({"name": "app", "version": "1.2.4"})
    history.commit("main", "chore(release): v1.2.4", {"package.json": manifest})
    return size // 2


# Each builds its commits, and returns how many changes must count.
SHAPES: tuple[Callable[[History, int], int], ...] = (straight, merges, squashes, backports, rebased)


def measure(shape: Callable[[History, int], int], size: int) -> tuple[float, int]:
    history = History()
    wanted = shape(history, size)
    with tempfile.TemporaryDirectory() as name:
        folder, trace = Path(name), Path(name, ".git", "trace")
        git(folder, "init", "-q", "-b", "main")
        git(folder, "fast-import", "--quiet", stdin="\n".join(history.lines).encode())
        git(folder, "read-tree", "main")
        git(folder, "checkout-index", "package.json")
        changes = json.loads(run_semrel(folder, "notes", "--json")[0])["changes"]
        assert len(changes) == wanted, f"{shape.__name__} has {len(changes)} changes, not {wanted}"
        run_semrel(folder, "next", GIT_TRACE=str(trace))
        processes = trace.read_text().count("trace: built-in: git")
        return min(run_semrel(folder, "next")[1] for _ in range(RUNS)), processes


def main() -> None:
    print(f"history        {SIZES[0]:7}  {SIZES[1]:7}  ratio  git processes")
    for shape in SHAPES:
        (small, few), (large, many) = (measure(shape, size) for size in SIZES)
        print(f"{shape.__name__:13}  {small:5.2f} s  {large:5.2f} s  {large / small:5.1f}  {few}, {many}")


if __name__ == "__main__":
    main()
