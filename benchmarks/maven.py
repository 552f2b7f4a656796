"""`semrel check` on a Maven project of 500 modules, beside `cz bump --get-next` at 5,000 tags. Needs Linux.

python benchmarks/maven.py [--modules N] [--rounds N] [--keep FOLDER]

It fails if `check` takes more than twice as long as commitizen, or 100 MB.
"""

import argparse
import sys
from pathlib import Path

from commands import YARDSTICK, print_costs, started
from processes import measure
from repositories import Files, create_repository, version

TAGS = 5000
MOST_TIMES = 2
MOST_MEGABYTES = 100
_LIBRARIES = 200
_NEEDS = 8


def _named(group: str, artifact: str, number: str = "", indent: int = 6) -> str:
    fields = {"groupId": group, "artifactId": artifact, "version": number}
    return "".join(f"\n{' ' * indent}<{name}>{text}</{name}>" for name, text in fields.items() if text)


def _dependencies(names: list[str]) -> str:
    listed = "".join(f"\n    <dependency>{name}\n    </dependency>" for name in names)
    return f"<dependencies>{listed}\n  </dependencies>"


def _pom(*parts: str) -> str:
    lines = "".join(f"  {part}\n" for part in ("<modelVersion>4.0.0</modelVersion>", *parts))
    return f'<project xmlns="http://maven.apache.org/POM/4.0.0">\n{lines}</project>\n'


def reactor(modules: int, number: str) -> Files:
    """Each module writes the version out for its parent and two siblings, and the root for each module."""
    managed = [_named("org.acme", f"m{n}", number) for n in range(modules)]
    managed += [_named("org.other", f"lib{n}", f"${{lib{n}.version}}") for n in range(_LIBRARIES)]
    properties = "".join(f"\n    <lib{n}.version>1.{n}.0</lib{n}.version>" for n in range(_LIBRARIES))
    listed = "".join(f"\n    <module>m{n}</module>" for n in range(modules))
    files = {
        "pom.xml": _pom(
            _named("org.acme", "acme", number, 2),
            "<packaging>pom</packaging>",
            f"<modules>{listed}\n  </modules>",
            f"<properties>{properties}\n  </properties>",
            f"<dependencyManagement>{_dependencies(managed)}</dependencyManagement>",
        )
    }
    for module in range(modules):
        needs = [_named("org.acme", f"m{n}", number) for n in sorted({module // 2, module // 3} - {module})]
        needs += [_named("org.other", f"lib{(module * 3 + n) % _LIBRARIES}") for n in range(_NEEDS)]
        plugin = _named("org.apache.maven.plugins", "maven-jar-plugin", "3.4.2")
        files[f"m{module}/pom.xml"] = _pom(
            f"<parent>{_named('org.acme', 'acme', number, 4)}\n  </parent>",
            f"<artifactId>m{module}</artifactId>",
            _dependencies(needs),
            f"<build><plugins><plugin>{plugin}\n  </plugin></plugins></build>",
        )
    return files


def create(folder: Path, modules: int, *, snapshot: bool) -> None:
    """As many tags as commitizen gets. Only the last two have the modules, to keep the set-up quick."""
    commits = [
        (
            f"fix: fault {n}",
            reactor(modules, version(n)) if n >= TAGS - 2 else {"code": str(n)},
            f"acme-{version(n)}",
        )
        for n in range(TAGS)
    ]
    changed = reactor(modules, f"{version(TAGS)}-SNAPSHOT") if snapshot else {"code": ""}
    create_repository(folder, [*commits, ("feat: more", changed, "")])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--modules", type=int, default=500)
    with started(parser) as (bench, arguments):
        jobs = {YARDSTICK: bench.job(bench.single(TAGS), YARDSTICK)}
        for state in ("release", "snapshot"):
            folder = bench.folder / f"maven-{arguments.modules}-{state}"
            if not folder.exists():
                create(folder, arguments.modules, snapshot=state == "snapshot")
            jobs[f"semrel check, at a {state}"] = bench.job(folder, "semrel check", "No findings")
        costs = measure(jobs, bench.rounds)
    print_costs(f"{arguments.modules} Maven modules", "Command", costs)
    longest = MOST_TIMES * costs.pop(YARDSTICK).seconds
    return any(cost.seconds > longest or cost.megabytes >= MOST_MEGABYTES for cost in costs.values())


if __name__ == "__main__":
    sys.exit(main())
