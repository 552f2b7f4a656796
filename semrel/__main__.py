"""The `semrel` command."""

import sys

from semrel.commands import everyday, terminal


def main() -> int:
    return terminal.run(lambda: _run(sys.argv[1:]))


def _run(arguments: list[str]) -> int:
    if line := everyday.read(arguments):
        return everyday.run(line)
    if arguments[:1] == ["semver"]:
        from semrel.cli import library_semver

        return library_semver.main(arguments[1:])
    from semrel.cli.app import run

    return run(arguments)


if __name__ == "__main__":
    sys.exit(main())
