"""Times whole processes, in interleaved rounds so that a busy moment falls on all of them."""

import os
import resource
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

from repositories import git

# A child inherits its parent's peak memory, so a fresh, small process starts each command and reports on it.
_MEASURE = """
import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawn(sys.argv[2], sys.argv[2:], os.environ), 0)
open(sys.argv[1], "w").write(f"{time.perf_counter() - start} {usage.ru_maxrss}")
sys.exit(os.waitstatus_to_exitcode(status))
"""
_TIMED_ONCE_ABOVE = 10  # seconds


class Job(NamedTuple):
    """`answer` must be in the command's output or, if it `releases`, in a tag that it made."""

    folder: Path
    command: list[str]
    answer: str = ""
    releases: bool = False


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    git_processes: int


def measure(jobs: Mapping[str, Job], rounds: int) -> dict[str, Cost]:
    """Median time and peak memory. A first round warms the disk cache and counts git processes."""
    first = {name: _run(job, count=True) for name, job in jobs.items()}
    slow = {name: cost for name, cost in first.items() if cost.seconds > _TIMED_ONCE_ABOVE}
    samples = [{name: slow.get(name) or _run(job) for name, job in jobs.items()} for _ in range(rounds)]
    return {
        name: Cost(
            statistics.median(sample[name].seconds for sample in samples),
            max(sample[name].megabytes for sample in samples),
            first[name].git_processes,
        )
        for name in jobs
    }


def run_semrel(folder: Path, *arguments: str, **env: str) -> tuple[str, float]:
    """Its output, and the processor time of semrel and of the git that it starts."""
    command = [sys.executable, "-m", "semrel", *arguments, "-C", str(folder)]
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    done = subprocess.run(command, check=True, capture_output=True, text=True, env=os.environ | env)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return done.stdout, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def _run(job: Job, *, count: bool = False) -> Cost:
    head = git(job.folder, "rev-parse", "HEAD") if job.releases else ""
    with tempfile.TemporaryDirectory() as scratch:
        report, trace = Path(scratch, "report"), Path(scratch, "trace")
        trace.touch()
        env = os.environ | ({"GIT_TRACE": str(trace)} if count else {})
        command = [sys.executable, "-S", "-c", _MEASURE, str(report), *job.command]
        done = subprocess.run(
            command, cwd=job.folder, env=env, capture_output=True, text=True, stdin=subprocess.DEVNULL
        )
        seconds, kilobytes = report.read_text().split()
        processes = trace.read_text(errors="replace").count("trace: built-in: git")
    said = done.stdout + done.stderr
    if job.releases:
        made = git(
            job.folder, "for-each-ref", f"--no-merged={head}", "--format=%(refname)", "refs/tags"
        ).split()
        git(job.folder, "update-ref", "--stdin", stdin="".join(f"delete {ref}\n" for ref in made).encode())
        git(job.folder, "reset", "-q", "--hard", head)
    if done.returncode or job.answer not in (" ".join(made) if job.releases else said):
        raise SystemExit(f"{job.command} did not give {job.answer!r} in {job.folder}:\n{said}")
    return Cost(float(seconds), int(kilobytes) / 1024, processes)
