"""`semrel-hook`: `semrel check` for git hooks, which starts without Typer unless it is given options."""

import os
import sys
from pathlib import Path

from semrel.commands import everyday, terminal


def main() -> int:
    return terminal.run(lambda: _run(sys.argv[1:]))


def _run(options: list[str]) -> int:
    if options[:1] == ["--pre-push"]:
        from semrel.commands.pre_push import check_push

        return check_push(Path())
    fix = "--fix" in options
    # git names the index for the hooks of a commit. Run by hand, the hook checks what the user sees.
    staged = "GIT_INDEX_FILE" in os.environ and not fix
    if options in ([], ["--fix"]):
        with everyday.reading_ahead(Path()) as repository:
            from semrel.commands.check import check

            return check(repository, fix=fix, staged=staged, fail_on_fix=fix)
    from semrel.cli.app import run

    return run(["check", *options, *(["--staged"] if staged else []), *(["--fail-on-fix"] if fix else [])])


if __name__ == "__main__":
    sys.exit(main())
