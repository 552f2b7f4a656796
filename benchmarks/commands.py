"""semrel's commands beside commitizen, bump-my-version, python-semantic-release and git-cliff. Needs Linux.

python benchmarks/commands.py [peers] [large] [growth] [--repository PATH]... [--rounds N] [--keep FOLDER]
"""

import argparse
import os
import subprocess
import sys
import tempfile
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

import repositories
from processes import Cost, Job, measure
from repositories import MEGABYTE

PROJECT = Path(__file__).resolve().parent.parent
PEERS = {
    "cz": "commitizen",
    "bump-my-version": "bump-my-version",
    "semantic-release": "python-semantic-release",
    "git-cliff": "git-cliff",
}
YARDSTICK = "cz bump --get-next"


class Bench:
    """Each tool in an environment of its own, installed as a user would, and the repositories to run in."""

    def __init__(self, folder: Path, rounds: int) -> None:
        self.folder = folder
        self.rounds = rounds
        self.programs = {program: self._install(name, name) / program for program, name in PEERS.items()}
        own = self._install("semrel", str(PROJECT))
        self.programs |= {program: own / program for program in ("semrel", "semrel-hook")}

    def job(self, folder: Path, line: str, answer: str = "") -> Job:
        program, *arguments = line.split()
        releases = arguments[:1] == ["bump"] and "--get-next" not in arguments
        return Job(folder, [str(self.programs[program]), *arguments], answer, releases)

    def single(self, tags: int, unreleased: int = 5) -> Path:
        folder = self.folder / f"single-{tags}-{unreleased}"
        if not folder.exists():
            repositories.single(folder, tags, unreleased)
        return folder

    def workspace(self, lockfile: str, packages: int, tags: int, lock_size: int) -> Path:
        folder = self.folder / f"{lockfile}-{packages}-{tags}-{lock_size}"
        if not folder.exists():
            repositories.workspace(folder, lockfile, packages, tags, lock_size)
        return folder

    def _install(self, name: str, source: str) -> Path:
        scripts = self.folder / "tools" / name / "bin"
        if not scripts.exists():
            subprocess.run([sys.executable, "-m", "venv", scripts.parent], check=True)
        subprocess.run([scripts / "pip", "install", "-qq", source], check=True)
        asked = f"import importlib.metadata as m; print({name!r}, m.version({name!r}))"
        subprocess.run([scripts / "python", "-c", asked], check=True)
        return scripts


@contextmanager
def started(parser: argparse.ArgumentParser) -> Iterator[tuple[Bench, argparse.Namespace]]:
    """Reads the command line, with the options that every script on a Bench has."""
    parser.add_argument("--rounds", type=int, default=21)
    parser.add_argument("--keep", type=Path, help="a folder in which tools and repositories outlast the run")
    arguments = parser.parse_args()
    for name in ("PYTHONDONTWRITEBYTECODE", "PYTHONPYCACHEPREFIX"):
        os.environ.pop(name, None)
    with tempfile.TemporaryDirectory() as scratch:
        yield Bench((arguments.keep or Path(scratch)).resolve(), arguments.rounds), arguments


def peers(bench: Bench) -> None:
    queries = [
        YARDSTICK,
        "semrel next",
        "semrel next --json",
        "git-cliff --bumped-version",
        "bump-my-version show new_version --increment minor",
        "semantic-release version --print",
    ]
    releases = ["cz bump", "semrel bump", "bump-my-version bump minor"]
    for tags in (100, 5000):
        folder, answer = bench.single(tags), repositories.minor_after(tags)
        jobs = {line: bench.job(folder, line, answer) for line in [*queries, *releases]}
        costs = measure(jobs | {"semrel-hook": bench.job(folder, "semrel-hook", "No findings")}, bench.rounds)
        print_costs(f"{tags} tags", "Command", costs, releases)


def large(bench: Bench, others: Sequence[Path]) -> None:
    jobs = {YARDSTICK: bench.job(bench.single(5000), YARDSTICK)}
    for lockfile in repositories.LOCKFILES:
        jobs[lockfile] = bench.job(
            bench.workspace(lockfile, 500, 5000, 5 * MEGABYTE), "semrel check", "No findings"
        )
    jobs |= {folder.name: bench.job(folder, "semrel check") for folder in others}
    print_costs("semrel check: 500 packages, 5,000 tags, 5 MB", "Case", measure(jobs, bench.rounds))


def growth(bench: Bench) -> None:
    lock = repositories.LOCKFILES[0]
    pairs = {
        "1,000 tags": [bench.single(tags) for tags in (1000, 10_000)],
        "2,000 commits": [bench.single(10, commits) for commits in (2000, 20_000)],
        "100 packages": [bench.workspace(lock, packages, 1000, MEGABYTE) for packages in (100, 1000)],
        "2 MB of lockfile": [bench.workspace(lock, 10, 10, size * MEGABYTE) for size in (2, 20)],
    }
    rows = []
    for name, folders in pairs.items():
        for line in ("semrel check", "semrel status", "semrel bump major --all --changelog"):
            jobs = {str(folder): bench.job(folder, line) for folder in folders}
            small, big = measure(jobs, min(bench.rounds, 3)).values()
            factors = (f"{big.seconds / small.seconds:.1f}x", f"{big.megabytes / small.megabytes:.1f}x")
            rows.append((name, f"`{line}`", *factors, f"{small.git_processes}, {big.git_processes}"))
    _print_table("Ten times the input", ("From", "Command", "Time", "Memory", "git runs"), rows)


def print_costs(title: str, label: str, costs: Mapping[str, Cost], releases: Collection[str] = ()) -> None:
    """The `releases` are compared with commitizen's release, and the rest with its query."""
    rows = (
        _cost_row(name, cost, costs["cz bump" if name in releases else YARDSTICK])
        for name, cost in costs.items()
    )
    _print_table(title, (label, "Seconds", "Time relative to cz", "MB", "git runs"), rows)


def _cost_row(name: str, cost: Cost, yardstick: Cost) -> Sequence[str]:
    ratio = cost.seconds / yardstick.seconds
    return (
        f"`{name}`",
        f"{cost.seconds:.3f}",
        f"{ratio:.2f}x",
        f"{cost.megabytes:.0f}",
        str(cost.git_processes),
    )


def _print_table(title: str, heading: Sequence[str], rows: Iterable[Sequence[str]]) -> None:
    lines = (f"| {' | '.join(row)} |" for row in (heading, ["---"] * len(heading), *rows))
    print(f"\n{title}\n", *lines, sep="\n", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("parts", nargs="*", default=["peers", "large", "growth"])
    parser.add_argument(
        "--repository", type=Path, action="append", default=[], help="a clone to add to `large`"
    )
    with started(parser) as (bench, arguments):
        parts = {"peers": peers, "large": lambda bench: large(bench, arguments.repository), "growth": growth}
        for part in arguments.parts:
            parts[part](bench)


if __name__ == "__main__":
    main()
