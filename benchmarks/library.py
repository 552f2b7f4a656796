"""Times semrel.semver beside its peers: python benchmarks/library.py [--rounds N]

Needs `pip install semver node-semver semantic-version`, and `npm install --prefix tests/node` for npm's.
Every round starts a new process for each library, so nothing is left in a cache. The process first runs the
jobs on other data, to let the interpreter warm up. Exits 1 if a target is missed.
"""

import argparse
import json
import random
import statistics
import subprocess
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
PYTHON_PEERS = ("semver", "node-semver", "semantic-version")
WORKERS = {
    **{name: [sys.executable, HERE / "library_worker.py", name] for name in ("semrel", *PYTHON_PEERS)},
    "npm semver": ["node", HERE / "library_worker.js"],
}
# How many times as fast as the fastest Python peer each job must be.
TARGETS = {
    "parse": 2,
    "sort text": 1.5,
    "sort parsed": 1.5,
    "sort with <": 1,
    "satisfies text": 10,
    "satisfies parsed": 10,
}
RANGES_PER_VERSION = 5


def numbers(rng):
    major = rng.randint(2015, 2026) if rng.random() < 0.02 else int(rng.expovariate(1 / 6))
    return major, int(rng.expovariate(1 / 8)), int(rng.expovariate(1 / 8))


def version(rng, prerelease):
    text = "{}.{}.{}".format(*numbers(rng))
    if prerelease:
        name = rng.choice(["alpha", "beta", "rc", "next", "canary"])
        number, date, commit = rng.randrange(30), rng.randint(20200101, 20261231), rng.getrandbits(28)
        text += rng.choice([*[f"-{name}.{number}"] * 4, f"-{name}", f"-dev.{date}", f"-{name}.g{commit:07x}"])
    return text + f"+build.{rng.randrange(999)}" * (rng.random() < 0.02)


def npm_range(rng):
    major, minor, _ = numbers(rng)
    start = version(rng, prerelease=rng.random() < 0.1).partition("+")[0]
    above = int(start.partition(".")[0]) + rng.randint(1, 3)
    return rng.choice(
        [
            *[f"^{start}"] * 4,
            f"~{start}",
            f">={start}",
            f">={start} <{above}.0.0",
            f"{start} - {above}.0.0",
            f"{major}.{minor}.x",
            f"^{major}.{minor}.0 || ^{major + 1}.0.0 || >={major + 3}.0.0",
        ]
    )


def distinct(count, make, taken):
    found = []
    while len(found) < count:
        if (text := make(len(found))) not in taken:
            taken.add(text)
            found.append(text)
    return found


def workload(rng, size, taken):
    versions = distinct(size, lambda at: version(rng, prerelease=at % 5 == 0), taken)
    rng.shuffle(versions)
    ranges = distinct(200, lambda _: npm_range(rng), taken)
    pairs = [(at, rng.randrange(200)) for _ in range(RANGES_PER_VERSION) for at in range(size)]
    return {"versions": versions, "ranges": ranges, "pairs": pairs}


def measure(rounds):
    """For each round, library and job: nanoseconds of CPU time per item, and a digest of the answers."""
    rng, taken = random.Random(0), set()
    timed = workload(rng, 20_000, taken)
    data = json.dumps([workload(rng, 4_000, taken), timed]).encode()
    return [
        {
            name: json.loads(subprocess.run(command, input=data, stdout=subprocess.PIPE, check=True).stdout)
            for name, command in WORKERS.items()
        }
        for _ in range(rounds)
    ]


def ratio(rounds, job, peers):
    """The median, over rounds, of the fastest peer's time divided by ours."""
    return statistics.median(
        min(each[peer][job]["ns"] for peer in peers if job in each[peer]) / each["semrel"][job]["ns"]
        for each in rounds
    )


def cell(rounds, name, job):
    if job not in rounds[0][name]:
        return "-"
    agrees = rounds[0][name][job]["answer"] == rounds[0]["npm semver"][job]["answer"]
    return f"{statistics.median(each[name][job]['ns'] for each in rounds):,.0f}{'' if agrees else '*'}"


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rounds", type=int, default=5)
    rounds = measure(parser.parse_args().rounds)
    print(f"| ns per item | {' | '.join(WORKERS)} | lead on Python | lead on npm |")
    print("|---" * (len(WORKERS) + 3) + "|")
    missed = []
    for job, target in TARGETS.items():
        lead = ratio(rounds, job, PYTHON_PEERS)
        cells = " | ".join(cell(rounds, name, job) for name in WORKERS)
        print(f"| {job} | {cells} | {lead:.1f} | {ratio(rounds, job, ['npm semver']):.1f} |")
        if lead < target or "*" in cell(rounds, "semrel", job):
            missed.append(job)
    print("\n* marks answers that differ from npm's.")
    return f"Below target, or wrong: {', '.join(missed)}" if missed else 0


if __name__ == "__main__":
    sys.exit(main())
