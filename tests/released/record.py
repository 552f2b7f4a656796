"""Records what a release promises, in a folder named for it. Run it with that release installed:

    python -m tests.released.record NAME

Then add a `semrel.toml` there that uses each setting which is new in the release.
"""

import json
import os
import sys
import tempfile
from pathlib import Path

from tests.released import interface, snapshot
from tests.support.faults import Gate, make_dirty, project
from tests.support.repo import Repo

_TAGGED = '[ "$1" = committed ] && git rev-parse -q --verify v1.3.0 >/dev/null'
_KILLS = {
    "before-the-commit": ("pre-commit", "true", []),
    "after-the-commit-of-a-dirty-tree": ("post-commit", "true", ["--allow-dirty"]),
    "between-the-tags": ("reference-transaction", _TAGGED, ["--floating-tags", "--changelog"]),
}


def record(folder, scratch):
    folder.mkdir(exist_ok=True)
    known = {line for path in folder.parent.glob("*/facts.txt") for line in path.read_text().splitlines()}
    new = sorted(interface.facts(scratch) - known)
    with (folder / "facts.txt").open("a") as file:
        file.writelines(f"{fact}\n" for fact in new)
    for name, (hook, when, options) in _KILLS.items():
        repo = project(Repo.create(scratch / name))
        repo.git("tag", "v1", "v1.2.3")
        before = snapshot.visible_state(make_dirty(repo) if "--allow-dirty" in options else repo)
        Gate(repo, hook, when).kill(*options)
        text = json.dumps({"before": before, "killed": snapshot.dump(repo)}, indent=1)
        (folder / f"killed-{name}.json").write_text(f"{text}\n")


if __name__ == "__main__":
    for role in ("AUTHOR", "COMMITTER"):
        os.environ |= {f"GIT_{role}_NAME": "Test", f"GIT_{role}_EMAIL": "test@example.com"}
    with tempfile.TemporaryDirectory() as place:
        record(Path(__file__).parent / sys.argv[1], Path(place))
