"""Runs the jobs of library.py with one Python library, each in the fastest way that its interface offers."""

import gc
import json
import sys
import time
from functools import cmp_to_key
from operator import attrgetter
from pathlib import Path


def semrel():
    sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
    from semrel import semver

    return {
        "parse": semver.parse,
        "sort text": semver.sort,
        "sort parsed": semver.sort,
        "satisfies": semver.satisfies,
        "matcher": lambda text: semver.Range(text).test,
    }


def python_semver():
    from semver import Version

    return {
        "parse": Version.parse,
        "sort text": lambda texts: sorted(texts, key=Version.parse),
        "sort parsed": sorted,
    }


def node_semver():
    import nodesemver

    return {
        "parse": lambda text: nodesemver.SemVer(text, False, False),
        "sort text": lambda texts: nodesemver.sort(list(texts), False),
        "sort parsed": lambda versions: sorted(versions, key=cmp_to_key(nodesemver.SemVer.compare)),
        "satisfies": nodesemver.satisfies,
        "matcher": lambda text: nodesemver.make_range(text, False).test,
    }


def semantic_version():
    from semantic_version import NpmSpec, Version

    return {
        "parse": Version,
        "sort text": lambda texts: sorted(texts, key=lambda text: Version(text).precedence_key),
        "sort parsed": lambda versions: sorted(versions, key=attrgetter("precedence_key")),
        "satisfies": lambda version, range: NpmSpec(range).match(Version(version)),
        "matcher": lambda text: NpmSpec(text).match,
    }


LIBRARIES = {
    "semrel": semrel,
    "semver": python_semver,
    "node-semver": node_semver,
    "semantic-version": semantic_version,
}


def timed(job, digest):
    gc.collect()
    start = time.process_time_ns()
    results = job()
    return {"ns": (time.process_time_ns() - start) / len(results), "answer": digest(results)}


def order(versions):
    return [str(getattr(version, "version", version)).partition("+")[0] for version in versions]


def admitted(answers):
    return [at for at, answer in enumerate(answers) if answer]


def run(library, versions, ranges, pairs):
    parse = library["parse"]
    times = {"parse": timed(lambda: [parse(text) for text in versions], order)}
    parsed = [parse(text) for text in versions]
    times["sort text"] = timed(lambda: library["sort text"](versions), order)
    times["sort parsed"] = timed(lambda: library["sort parsed"](parsed), order)
    if "__lt__" in vars(type(parsed[0])):
        times["sort with <"] = timed(lambda: sorted(parsed), order)
    if satisfies := library.get("satisfies"):
        texts = [(versions[version], ranges[range]) for version, range in pairs]
        times["satisfies text"] = timed(
            lambda: [satisfies(version, range) for version, range in texts], admitted
        )
        matchers = [library["matcher"](text) for text in ranges]
        values = [(parsed[version], matchers[range]) for version, range in pairs]
        times["satisfies parsed"] = timed(lambda: [test(version) for version, test in values], admitted)
    return times


if __name__ == "__main__":
    library = LIBRARIES[sys.argv[1]]()
    warm_up, workload = json.load(sys.stdin)
    run(library, **warm_up)
    json.dump(run(library, **workload), sys.stdout)
